// Advice about jumpers and cards.

import { describe, expect, test } from 'vitest';
import { assemble, checkMachine, Diskette, readMachineFile } from '../../src/index.js';
import { pass, watched } from '../support/machines.js';
import { edited, quoting } from './follow.js';

const conflictsOf = (text) => checkMachine(readMachineFile(text)).conflicts;
const jumpers = (add, remove = '') => `jumpers: { add: [${add}], remove: [${remove}] }`;
const RAM = '{ type: SBC-016, base: 4000H }';
const EARLY = 'cards: [{ type: SBC-016, base: 4000H, aackNs: 50 }]';

// biome-ignore format: a table
test.each([
  ['a ROM that an 80/10 cannot take', 'board: 80/10\nrom: { part: "2716" }', /^Use one of those, or an (80\/10A)$/,
    ['board: 80/10\nrom: { part: "2708" }', 'board: $1\nrom: { part: "2716" }']],
  ['posts that an 80/10 lacks', `board: 80/10\n${jumpers('65-66')}`, /^Remove them, or use an (80\/10A)$/,
    ['board: 80/10', `board: $1\n${jumpers('65-66')}`]],
  ['the jumpers of another ROM', `board: 80/10A\n${jumpers('74-75', '73-74')}`, /fit (73-74), and remove (74-75)$/,
    [`board: 80/10A\n${jumpers('$1', '$2')}`]],
  ['two jumpers on a post', jumpers('16-17'), 'Keep one of them', [jumpers('', '16-17'), jumpers('16-17', '15-16')]],
  ['no jumper on a post', jumpers('', '15-16'), /^Fit (15-16) or (16-17)$/, [jumpers('$1'), jumpers('$2', '15-16')]],
  ['no baud jumper', jumpers('', '4-8, 56-57'), /^Fit (4-5), .* or (4-12)$/, [jumpers('$1', '4-8, 56-57'), jumpers('$2', '4-8, 56-57')]],
  ['no baud jumper, with 56-57', jumpers('', '4-8'), /^Fit (4-8), 4-10, 4-11 or 4-12; or remove (56-57) and fit (4-5), 4-6 or 4-7$/,
    [jumpers('$1'), jumpers('4-12', '4-8'), jumpers('$3', '4-8, $2')]],
  ['no transmit clock', jumpers('', '33-34'), /^Fit (33-34); or remove (25-26) and fit (32-33)$/, [jumpers('$1'), jumpers('$3', '33-34, $2')]],
  ['no receive clock', jumpers('', '35-36'), /^Fit (35-36); or remove (38-39) and fit (36-39)$/, [jumpers('$1'), jumpers('$3', '35-36, $2')]],
  ['56-57 with another tap', jumpers('4-5', '4-8'), /^Remove (56-57)/, [jumpers('4-5', '4-8, $1')]],
  ['J3-14 with two jobs', jumpers('32-33', '33-34'), /^Remove (25-26), or fit (33-34) in place of (32-33)$/,
    [jumpers('32-33', '33-34, $1'), jumpers('$2', '$3')]],
  ['J3-22 with two jobs', jumpers('36-39', '35-36'), /^Remove (38-39), or fit (35-36) in place of (36-39)$/,
    [jumpers('36-39', '35-36, $1'), jumpers('$2', '$3')]],
  ['a card under the ports', 'cards: [{ type: SBC-508, base: E4H }]', /^Move the card$/, ['cards: [{ type: SBC-508, base: 10H }]']],
  ['a card under the memory', 'cards: [{ type: SBC-016, base: 0H }]', 'Move the card, or switch on-board memory off',
    [`cards: [${RAM}]`, 'cards: [{ type: SBC-016, base: 0H }]\nonboardMemory: off']],
  ['cards that overlap', `cards: [${RAM}, ${RAM}]`, 'Move one of them', [`cards: [${RAM}, { type: SBC-016, base: 8000H }]`]],
  ['an early AACK/', `${EARLY}\n${jumpers('52-53')}`, 'Delay its AACK/, or remove jumper 52-53',
    [`${EARLY.replace('50 ', '400 ')}\n${jumpers('52-53')}`, EARLY]],
  ['two masters', 'cards: [{ type: SBC-202 }, { type: SBC-201, base: 88H }]', 'Remove the SBC-201', ['cards: [{ type: SBC-202 }]']],
  ['two bus clocks', `externalBusClocks: true\n${jumpers('61-63')}`, /^Remove jumpers (61-63) and (62-64)$/, [`externalBusClocks: true\n${jumpers('', '$1, $2')}`]],
  ['no bus clock', `cards: [{ type: SBC-202 }]\n${jumpers('', '61-63')}`, /^Fit jumper (61-63)$/, [`cards: [{ type: SBC-202 }]\n${jumpers('$1')}`]],
])('%s', (_, faulty, advice, fixes) => {
  const conflicts = conflictsOf(faulty);
  expect(conflicts).toHaveLength(1);
  const fill = quoting(conflicts[0].mend, advice);
  for (const fixed of fixes) expect(conflictsOf(fill(fixed))).toEqual([]);
});

test('J3-14 with two jobs, beside the clock from the board', () => {
  expect(conflictsOf(jumpers('32-33')).at(-1).mend).toBe('Remove 32-33');
  expect(conflictsOf(jumpers('', '32-33'))).toEqual([]);
});

test.each([
  ['single', 'SBC-202', 'SBC-201'],
  ['double', 'SBC-201', 'SBC-202'],
])('a %s-density diskette in an %s', (density, wrong, right) => {
  const using = (type) =>
    checkMachine({ cards: [{ type, drives: [{ diskette: Diskette.blank(density) }] }] }).conflicts;
  expect(using(wrong)).toMatchObject([{ mend: `Use an ${right}` }]);
  expect(using(right)).toEqual([]);
});

describe('a diskette controller', () => {
  /** Reads track 0, sector 1 to 4100H, and leaves the result in B. */
  const READ_SECTOR = `
BLOCK   EQU  4000H
        LXI  H,0480H
        SHLD BLOCK
        LXI  H,0001H
        SHLD BLOCK+2
        SHLD BLOCK+4
        LXI  H,4100H
        SHLD BLOCK+5
        MVI  A,LOW BLOCK
        OUT  79H
        MVI  A,HIGH BLOCK
        OUT  7AH
WAIT:   IN   78H
        ANI  4
        JZ   WAIT
        IN   79H
        IN   7BH
        MOV  B,A
        JMP  $`;

  function run(source) {
    const drives = [{ diskette: Diskette.blank('single') }];
    const cards = [
      { type: 'SBC-016', base: 0x4000 },
      { type: 'SBC-201', drives },
    ];
    const machine = watched({ program: assemble(source), cards, warnings: { ignore: ['bus-timeout'] } });
    pass(machine, 500);
    return machine;
  }

  test.each([
    ["a block in the board's RAM", { '4000H': '3D00H' }, 'Put its parameter block and buffer in a RAM card'],
    ['a buffer in no memory', { '4100H': '8100H' }, 'Put its parameter block and buffer in a RAM card'],
    ['a second block at once', { 'WAIT:': ' OUT 7AH\nWAIT:' }, 'Wait for bit 2 of its status'],
    [
      'a time-out during a transfer',
      { 'WAIT:': 'WAIT: IN 10H\n' },
      'Touch no missing port or memory during a transfer',
    ],
  ])('%s is all that stands between a program and its sector', (_, fault, mend) => {
    expect(run(edited(READ_SECTOR, fault)).warned[0]).toMatchObject({ kind: 'card', mend });
    expect(run(READ_SECTOR)).toMatchObject({ warned: [], registers: { b: 0 } });
  });
});
