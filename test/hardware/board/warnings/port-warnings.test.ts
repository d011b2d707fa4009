// Mode words are worked out from figures 3-8 and 3-13 of the manual.
import { describe, expect, test } from 'vitest';
import { byteH } from '../../../../src/core/text-format.js';
import { CRT, firmware, settle } from '../../../support/machines.js';

const textsOf = (machine) => machine.warned.map(({ cause, mend }) => `${cause}. ${mend}`);
const warningsOf = (source, config = {}) => textsOf(settle(firmware(`${source}\n JMP $`, config), 20));
const matching = (...patterns) => patterns.map((pattern) => expect.stringMatching(pattern));
const write = (port, ...bytes) => bytes.map((byte) => ` MVI A,0${byteH(byte)}\n OUT 0${byteH(port)}\n`).join('');

describe('the 8255s', () => {
  const [J1, J2] = [0xe7, 0xeb];
  const HANDSHAKES = { A3: '7408', A4: 'SBC-902' };

  test.each([
    ['OUT 0E8H', {}, /^port 4 is an input, as every port is after a reset.*write 80H to EBH first, and fit/],
    ['OUT 0E8H', { sockets: { A11: 'SBC-902' } }, /write 82H to EBH first, and fit/],
    ['OUT 0E8H', { sockets: { A9: 'SBC-902', A11: '7437' } }, /write 88H to EBH first, and fit/],
    ['OUT 0E8H', { sockets: { A10: 'SBC-902' } }, /write 81H to EBH first, and fit/],
    ['OUT 0E9H', { port1: 'input' }, /^port 5 .* write 80H to EBH first, and fit/],
    ['OUT 0E5H', { port1: 'input' }, /^port 2 .* write 90H to E7H first, and fit/],
    ['OUT 0E5H', {}, /write 80H to E7H first, and fit/],
    [
      'OUT 0E8H',
      { sockets: { A7: 'SBC-902', A8: 'SBC-901' } },
      /80H to EBH first, and fit a driver .* at A7 and A8; or/,
    ],
    [`${write(J2, 0x93)} OUT 0E9H`, {}, /^port 5 is programmed as an input.*write 91H to EBH first, and fit/],
    [write(J2, 0x88, 0x09), {}, /^port 6 bit 4 is programmed as an input.*write 80H to EBH/],
    [write(J2, 0x81, 0x07), {}, /^port 6 bit 3 is programmed as an input.*write 80H to EBH/],
    [
      write(J2, 0x8b),
      { sockets: { A7: 'SBC-901' } },
      /To make them inputs, write 9BH to EBH\. .* fit a driver .* at A7$/,
    ],
    [write(J2, 0x9b), { sockets: { A21: '7437' } }, /outputs, write 99H to EBH\. .* terminator at A21$/],
    [write(J1, 0x81), { sockets: { A3: '7437' } }, /both directions.*one way: write 80H to E7H for outputs$/],
    [write(J1, 0xa2), { sockets: { A3: '7408' } }, /handshake inputs, but socket A4 is empty.*A4: SBC-902 }/],
    [write(J1, 0xa2), { sockets: { ...HANDSHAKES, A3: 'SBC-901' } }, /handshake outputs.*terminator.*A3: "7437" }/],
    [
      write(J1, 0xc2),
      { sockets: HANDSHAKES },
      /^port 1 is in mode 2.*41-43 in place of 40-41, as port1: bidirectional/,
    ],
    [write(J1, 0xb2), { sockets: HANDSHAKES }, /^port 1 is an input.*as port1: input/],
    [write(J2, 0x84), {}, /mode 0 alone/],
  ])('%j with %j is explained', (source, config, text) => {
    expect(warningsOf(source, config)).toEqual(matching(text));
  });

  test('a read of a port with no parts names both sockets', () => {
    expect(warningsOf('IN 0E8H')).toEqual(
      matching(/bits 0-3 are inputs, but socket A7 is empty/, /socket A8 is empty/),
    );
  });

  test('a port is checked again after a new mode word', () => {
    const source = `${write(J2, 0x80)} OUT 0E8H\n${write(J2, 0x90)} OUT 0E8H`;
    expect(warningsOf(source, { sockets: { A7: '7437' } })).toEqual(
      matching(/A7 holds a 7437/, /^port 4 is programmed/),
    );
  });

  test.each([
    ['a mode word with no parts fitted', write(J2, 0x80), {}],
    ['port 1 as an input that is never read', write(J1, 0x9b), {}],
    ['half a port', 'IN 0E8H', { sockets: { A8: 'SBC-902' } }],
    ['a read of the control port', 'IN 0EBH', {}],
    ['a bit set of an output', write(J2, 0x88, 0x07), {}],
    ['a write in mode 2', `${write(J1, 0xc2)} OUT 0E4H`, { port1: 'bidirectional', sockets: HANDSHAKES }],
  ])('%s gets no warning', (_, source, config) => {
    expect(warningsOf(source, config)).toEqual([]);
  });

  test('a fight names its pin', () => {
    const config = { sockets: { A7: '7437' }, devices: [{ type: 'switches', pins: 'port4.1', closed: 1 }] };
    expect(warningsOf(write(J2, 0x8b), config)).toEqual(matching(/holds J2-45 high.*open-collector/));
  });
});

describe('the 8251', () => {
  const control = (...bytes) => write(0xed, ...bytes);
  const send = (...bytes) => control(...bytes) + write(0xec, 0x43);
  const crt = (terminal) => ({ serial: { ...CRT.serial, terminal } });

  test.each([
    [send(), {}, /no mode instruction. Write a mode to port EDH/],
    [send(0xcf), {}, /no command since mode CFH. Write the command 27H to port EDH/],
    [send(0xcf, 0x04), {}, /TxEN is off. .*write 25H to port EDH/],
    [send(0xcf, 0x05), {}, /CTS is off.*write the command 25H to port EDH/],
    [
      send(0x0e, 0x27),
      CRT,
      /mode instruction 0EH has an invalid number of stop bits. Write 4EH for one .* CEH for two/,
    ],
    [send(0x0c, 0x16, 0x17, 0x27), CRT, /took 0CH as a synchronous mode word, and 16H and 17H as sync characters/],
    [`${control(0x4c, 1, 2, 0x27)} IN 0EDH`, CRT, /took 4CH as a synchronous mode word/],
    [
      send(0x4f, 0x27),
      crt({ baud: 9600 }),
      /sends at 2400 baud, 8N1, .* 9600 baud, 8N1. Write the mode 4EH \(clock \/ 16\) in place of 4FH/,
    ],
    [send(0x4e, 0x27), crt({ baud: 2400 }), /Write the mode 4FH \(clock \/ 64\) in place of 4EH/],
    [send(0x4e, 0x27), crt({ baud: 4800 }), /Fit 4-12 as the only .* baud: 4800, factor: 16 .* far end to 9600 baud$/],
    [
      send(0x4e, 0x27),
      crt({ baud: 9100 }),
      /No jumper gives that rate at clock \/ 16, so set the far end to 9600 baud$/,
    ],
    [send(0x7a, 0x27), crt({ parity: 'odd' }), /sends at 9600 baud, 7E1, .* 7O1. Write the mode 5AH in place of 7AH/],
    [`${send(0xcf, 0x25)} OUT 0ECH`, {}, /not yet sent. Before each OUT, wait for TxRDY with IN 0EDH/],
    [`${send(0xcf, 0x05)} OUT 0ECH`, {}, /CTS is off/],
  ])('%j with %j is explained', (source, config, text) => {
    expect(warningsOf(source, config)).toEqual(matching(text));
  });

  test.each([
    ['27-29', /CTS is off.*Fit jumper 27-29 or 27-28$/],
    ['33-34', /no transmit clock. Fit 33-34/],
    ['1-2', /TxD leads nowhere. Fit jumper 1-2 for the current loop, or 2-3 for RS232$/],
  ])('a byte sent with no jumper %s is explained', (jumper, text) => {
    expect(warningsOf(send(0xcf, 0x25), { jumpers: { remove: [jumper] } }).at(-1)).toMatch(text);
  });

  test.each([
    ['a rate that is 4% out', send(0x4e, 0x27), crt({ baud: 9250 })],
    ['a second stop bit', send(0xce, 0x27), crt({ stopBits: 1 })],
    ['synchronous mode with no terminal', send(0x0c, 0x16, 0x16, 0x27), { serial: { terminal: { type: 'none' } } }],
    ['a poll before any command', `${control(0x4c, 1, 2)} IN 0EDH`, CRT],
  ])('%s gets no warning', (_, source, config) => {
    expect(warningsOf(source, config)).toEqual([]);
  });

  test('a character that arrives at the wrong rate is explained when it is read', () => {
    const machine = firmware(`${control(0x4e, 0x27)}GO: IN 0ECH\n JMP GO`, crt({ baud: 19200 }));
    machine.send('\xff\0');
    expect(textsOf(settle(machine, 50))).toEqual(
      matching(/listens at 9600 baud, 8N1, but the far end is at 19200 baud/),
    );
  });
});
