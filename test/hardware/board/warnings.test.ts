import { describe, expect, test } from 'vitest';
import { checkMachine, saveSnapshot } from '../../../src/index.js';
import { folderWith, sbc80 } from '../../support/command.js';
import {
  CRT,
  code,
  dialogue,
  firmware,
  kinds,
  out,
  PUTC,
  pass,
  settle,
  USART_9600,
  USART_ON,
} from '../../support/machines.js';

test.each([
  ['bus-timeout', 'NOP ! LDA 8000H', {}, 1, /read of 8000H.*9 ms/],
  ['bus-timeout', 'NOP ! OUT 12H', {}, 1, /output to port 12H/],
  ['bus-timeout', 'LXI SP,3C00H ! PUSH B', {}, 3, /stack write to 3BFFH.*LXI SP/],
  ['rom-write', 'NOP ! STA 100H', {}, 1, /0100H is in the ROM range/],
  ['empty-socket', 'LXI SP,4000H ! JMP 800H ! ORG 38H', {}, 0x800, /empty socket A25/],
  ['unwritten-ram', 'STA 3D00H ! LHLD 3D01H', {}, 3, /3D01H.*never written/],
  ['undocumented-opcode', 'NOP ! DB 8', {}, 1, /08H.*NOP/],
  ['endless-halt', 'DI ! HLT', {}, 1, /interrupts are disabled/],
  ['endless-halt', 'EI ! HLT', {}, 1, /no interrupt source/],
  ['endless-halt', 'EI ! HLT', { devices: [{ type: 'lamps', pins: 'J1-49' }] }, 1, /drive J1-49/],
  ['port-setup', out(0xeb, 0x8b), { sockets: { A7: 'SBC-901' } }, 2, /port 4 bits 0-3 are outputs.*A7 holds a SBC-901/],
  ['port-setup', out(0xeb, 0x9b), { sockets: { A9: '7437' } }, 2, /are inputs.*A9 holds a 7437/],
  ['port-setup', `${out(0xeb, 0x80)} ! OUT 0E8H`, { sockets: { A9: '7437', A10: '7437' } }, 4, /socket A7 is empty/],
  ['port-setup', 'NOP ! IN 0E4H', {}, 1, /port 1 is an input.*41-42 in place of 40-41/],
  ['port-setup', out(0xe7, 0x8b), { port1: 'input' }, 2, /port 1 is an output.*40-41 in place of 41-42/],
  ['port-setup', out(0xeb, 0xa0), {}, 2, /mode 0 alone/],
  ['port-setup', out(0xe7, 0xa2), {}, 2, /handshake outputs.*A3 is empty/],
  ['port-setup', 'NOP ! OUT 0E9H', {}, 1, /port 5 is an input, as every port is after a reset/],
  ['port-setup', out(0xeb, 0x05), {}, 2, /port 6 bit 2 is an input/],
  ['cannot-send', `${out(0xed, 0xcf)} ! ${out(0xed, 0x05)} ! OUT 0ECH`, {}, 8, /CTS is off.*Set RTS/],
  [
    'cannot-send',
    `${USART_ON} ! OUT 0ECH`,
    { serial: { interface: 'rs232', terminal: { rts: false } } },
    8,
    /CTS is off.*J3-7/,
  ],
  ['cannot-send', `${USART_ON} ! ${USART_ON} ! OUT 0ECH`, {}, 16, /no command since mode 25H/],
  ['overrun', `${USART_ON} ! OUT 0ECH ! OUT 0ECH`, {}, 10, /not yet sent/],
  ['baud-mismatch', `${USART_ON} ! OUT 0ECH`, { serial: { baud: 300 } }, 8, /300 baud.*110 baud/],
  ['serial-setup', `${USART_ON} ! OUT 0ECH ! ${out(0xed, 0x24)}`, {}, 12, /TxEN was cleared/],
  ['serial-setup', `${USART_ON} ! OUT 0ECH ! ${out(0xed, 0x40)}`, {}, 12, /internal reset.*TxE/],
  ['conflict', 'NOP', { jumpers: { add: ['16-17'] } }, 0, /15-16 and 16-17/],
])('%s: %s', (kind, source, config, pc, text) => {
  const { warned } = settle(firmware(`${source} ! JMP $`, config), 1000);
  expect(new Set(warned.map((warning) => warning.kind))).toEqual(new Set([kind]));
  expect(warned[0].pc).toBe(pc);
  expect(`${warned[0].cause}. ${warned[0].mend}`).toMatch(text);
});

test('a character that is not read in time is an overrun', () => {
  const machine = firmware(`${USART_ON} ! JMP $`);
  machine.type('ABC');
  expect(kinds(settle(machine))).toEqual(['overrun']);
});

test("PL/M's way of loading a byte is no fault", () => {
  expect(settle(firmware('STA 3D00H ! LHLD 3D00H ! MVI H,0 ! JMP $')).warned).toEqual([]);
});

test('each place is reported once', () => {
  const machine = firmware('GO: LDA 8000H ! LDA 8000H ! LDA 3D00H ! LDA 3D00H ! INX B ! JMP GO');
  pass(machine, 1000);
  expect(machine.warned.map(({ pc }) => pc)).toEqual([0, 3, 6, 9]);
});

test('a run off into empty memory is one warning, not thousands', () => {
  const machine = firmware('JMP 8000H');
  pass(machine, 60_000);
  expect(kinds(machine)).toEqual(['bus-timeout']);
});

test('with no failsafe timer, an unanswered cycle lasts until reset', () => {
  const machine = firmware('INR B ! LDA 8000H ! INR C', { failsafe: false, powerOn: 'zero' });
  expect(machine.run()).toBe('halt');
  machine.reset();
  expect([machine.run(), machine.registers.b, machine.registers.c]).toEqual(['halt', 2, 0]);
});

test('a warning never changes the run', () => {
  const source = 'GO: LDA 3D00H ! STA 0 ! DB 8 ! INX B ! JMP GO';
  const [loud, quiet] = [[], ['unwritten-ram', 'rom-write', 'undocumented-opcode']].map((ignore) =>
    settle(firmware(source, { warnings: { ignore } }), 100),
  );
  expect([loud.warned.length, quiet.warned.length]).toEqual([3, 0]);
  expect(JSON.parse(saveSnapshot(loud)).state).toEqual(JSON.parse(saveSnapshot(quiet)).state);
});

test("the monitor may show unwritten RAM, and a user's program may not read it", () => {
  expect(dialogue({}, 'X\rD3D00,3D20\r').warned).toEqual([]);
  expect(kinds(dialogue({ program: code('ORG 3D00H ! LDA 3E00H ! RST 1') }, ''))).toEqual(['unwritten-ram']);
});

test('--strict fails the run, and --ignore excuses a kind', () => {
  const cwd = folderWith({ 'a.asm': ' STA 0\n JMP $' });
  expect(sbc80(['a.asm'], { cwd })).toMatchObject({
    status: 0,
    out: '',
    err: expect.stringMatching(/^warning: PC 0000H: .*\[rom-write\]\n$/),
  });
  expect(sbc80(['a.asm', '--strict'], { cwd }).status).toBe(1);
  expect(sbc80(['a.asm', '--strict', '--ignore', 'rom-write'], { cwd })).toEqual({ status: 0, out: '', err: '' });
});

test('a halt may wait for J1-49 once the library has driven it, even high', () => {
  const machine = firmware('LXI SP,4000H ! EI ! HLT ! ORG 38H ! MVI B,7 ! JMP $');
  machine.drivePins('J1-49', 1);
  expect(machine.run()).toBe('idle');
  machine.drivePins('J1-49', 0);
  expect([settle(machine).registers.b, machine.warned]).toEqual([7, []]);
});

describe('the 8251 with a byte in its buffer', () => {
  const twoBytes = `LXI SP,4000H ! ${USART_ON} ! MVI C,'A' ! CALL PUTC ! CALL PUTC`;
  const causes = (more) => settle(firmware(`${twoBytes} ! ${more} ! JMP $ ! ${PUTC}`)).warned.map(({ cause }) => cause);
  const WAIT = 'W: IN 0EDH ! ANI 4 ! JZ W';

  test.each([
    ['05H', /RTS was cleared.*stranded/],
    ['35H', /command 35H was written while a byte waited/],
  ])('warns of command %s, unless the byte has gone', (command, cause) => {
    expect(causes(out('0EDH', command))).toEqual([expect.stringMatching(cause)]);
    expect(causes(`${WAIT} ! ${out('0EDH', command)}`)).toEqual([]);
  });
});

test('40H as the first control word is explained as a mode word, and three zeros before it fix that', () => {
  const causes = (first) =>
    settle(firmware(`${first} ! MVI A,40H ! OUT 0EDH ! ${USART_9600} ! OUT 0ECH ! JMP $`, CRT), 100).warned.map(
      ({ cause }) => cause,
    );
  expect(causes('MVI A,40H ! OUT 0EDH')).toEqual([expect.stringMatching(/first 40H.*synchronous mode word/)]);
  expect(causes('XRA A ! OUT 0EDH ! OUT 0EDH ! OUT 0EDH')).toEqual([]);
});

test.each([
  ['4-5', 1],
  ['4-6', 1],
  ['4-7', 1],
  ['4-12', 0],
])('56-57 with tap %s makes %i conflicts', (tap, conflicts) => {
  expect(checkMachine({ jumpers: { add: [tap], remove: ['4-8'] } }).conflicts).toHaveLength(conflicts);
});
