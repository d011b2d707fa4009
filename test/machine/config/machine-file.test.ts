import { describe, expect, test } from 'vitest';
import { flatten, InputError, Machine, readMachineFile, writeIntelHex } from '../../../src/index.js';
import { folderWith, sbc80 } from '../../support/command.js';
import { code } from '../../support/machines.js';

const read = (text) => readMachineFile(text, { file: 'm.yaml' });

test('keys and words are read in any case, and part numbers need no quotes', () => {
  expect(read('BOARD: 80/10a\nRom: { Part: 2716 }\nsockets: { a7: 7437, A9: sbc902 }\nserial:\n')).toMatchObject({
    board: '80/10A',
    rom: { part: '2716' },
    sockets: { A7: '7437', A9: 'SBC-902' },
  });
});

test.each([
  ['board: 80/20', 'line 1: board: must be 80/10 or 80/10A, not "80/20"'],
  ['\nserial:\n  speed: 300', 'line 3: serial: unknown key "speed"; the keys here are interface,'],
  ['serial: { baud: 1000 }', 'line 1: no jumper gives 1000 baud'],
  [
    'jumpers:\n  add:\n    - 16-17\n    - 16-18',
    'line 4: jumpers.add[2]: the board has no jumper 16-18; those posts take 15-16, 16-17 or 18-19',
  ],
  ['sockets:\n  A7: 7404', 'line 2: sockets.A7: must be 7400,'],
  ['devices:\n  - type: lamps', 'line 2: devices[1].pins: this is missing'],
  ['devices:\n  - { type: lamps, pins: J1-2 }', 'line 2: devices[1].pins: J1-2 carries no signal'],
  ['devices:\n  - { type: lava }', 'line 2: devices[1].type: the type must be lamps,'],
  ['board: 80/10\nboard: 80/10A', 'line 2, column 1: "board" is given twice'],
  ['rom:\n\tpart: 2716', 'line 2, column 1: not valid YAML: Tabs'],
  ['- 1', 'line 1: expected keys and values'],
  ['version: 2', 'a later version needs a later sbc80'],
])('%j is refused by line', (text, message) => {
  expect(() => read(text)).toThrow(message);
});

test('paths are relative to the file, and a socket takes HEX at either origin', () => {
  const cwd = folderWith({
    'my board/m.yaml': 'rom:\n  part: "2716"\n  sockets: { A23: low.bin, A24: at 1000.hex, A25: at 0.hex }',
    'my board/low.bin': flatten(code('LDA 1001H ! MOV B,A ! LDA 801H ! JMP $')),
    'my board/at 1000.hex': writeIntelHex(code('ORG 1001H ! DB 24')),
    'my board/at 0.hex': writeIntelHex(code('ORG 1 ! DB 25')),
  });
  expect(sbc80(['--machine', 'my board/m.yaml', '--stats'], { cwd }).err).toMatch(/^\{.*"a":25,.*"b":24,/);
});

test('a missing or oversize ROM is blamed on its line', () => {
  const cwd = folderWith({
    'a.yaml': '\nrom: { image: gone.hex }',
    'b.yaml': 'rom:\n  sockets:\n    A24: big.bin',
    'big.bin': new Uint8Array(2048),
  });
  expect(sbc80(['check', 'a.yaml'], { cwd })).toMatchObject({
    status: 2,
    err: expect.stringContaining('a.yaml, line 2: gone.hex: cannot read it'),
  });
  expect(sbc80(['check', 'b.yaml'], { cwd }).err).toContain(
    'b.yaml, line 3: the image for A24 has 2,048 bytes, but a 8708 holds 1 KB',
  );
});

describe('sbc80 check', () => {
  const check = (text) => sbc80(['check', 'm.yaml'], { cwd: folderWith({ 'm.yaml': text }) });

  test('prints the map, the jumpers, the parts, the rate and the currents', () => {
    const { status, out } = check(
      'rom: { part: 2716 }\nserial: { interface: rs232, baud: 9600 }\nsockets: { A7: 7438 }',
    );
    const jumpers = (title) =>
      out
        .split(title)[1]
        .split('\n\n')[0]
        .match(/^ {2}\d+-\d+/gm)
        .join('')
        .trim()
        .split('  ');
    expect(status).toBe(0);
    expect(jumpers('Jumpers to add')).toEqual([
      '2-3',
      '4-11',
      '22-23',
      '27-28',
      '29-30',
      '37-38',
      '66-67',
      '69-70',
      '74-75',
      '77-78',
    ]);
    expect(jumpers('Jumpers to remove')).toEqual([
      '1-2',
      '4-8',
      '23-24',
      '27-29',
      '38-39',
      '56-57',
      '65-66',
      '68-69',
      '73-74',
      '76-78',
    ]);
    for (const text of [
      /1000H-17FFH +ROM A24/,
      /ECH-EFH +8251/,
      /A7 +7438 +driver, inverting, open collector/,
      /9600 at factor 16/,
      /\+5 V +2.9 A.*4.36 A/,
    ]) {
      expect(out).toMatch(text);
    }
  });

  test.each([
    ['jumpers: { add: [11-4] }', 'jumpers 4-8 and 4-11 short'],
    ['jumpers: { remove: [19-20] }', 'interrupts for ever'],
    ['jumpers: { add: [32-33], remove: [33-34] }', 'J3-14 cannot be both'],
    ['board: 80/10\nrom: { part: 2758 }', 'an 80/10 takes only'],
  ])('%j is a conflict', (text, message) => {
    expect(check(text)).toMatchObject({ status: 1, out: expect.stringContaining(message) });
  });
});

test.each([
  [{ rom: { part: '2732' } }, /rom.part must be 8708, .* or 2316E, not "2732"/],
  [{ sockets: { A7: '7404' } }, /sockets.A7 must be 7400, .*, not "7404"/],
  [{ sockets: { A1: '7400' } }, /a key of config.sockets must be A3, .*, not "A1"/],
  [{ devices: [{ type: 'nope' }] }, /devices.0..type must be lamps, .*, not "nope"/],
  [{ devices: [{ type: 'lamps' }] }, /of type lamps, needs pins/],
  [{ cards: [{ type: 'SBC-999', base: 0 }] }, /type must be SBC-016, .*, not "SBC-999"/],
  [{ board: 'x' }, /board must be 80.10 or 80.10A, not "x"/],
  [{ peer: { interrupts: 'rxrdy' } }, /peer.interrupts must be a list/],
])('new Machine(%j) names the bad value and the choices', (config, message) => {
  expect(() => new Machine(config)).toThrow(InputError);
  expect(() => new Machine(config)).toThrow(message);
});
