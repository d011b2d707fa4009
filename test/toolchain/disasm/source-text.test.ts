import { describe, expect, test } from 'vitest';
import { assemble, disassemble } from '../../../src/index.js';
import { findCode } from '../../../src/toolchain/disasm/code-search.js';
import { sourceNumber } from '../../../src/toolchain/disasm/instruction-text.js';
import { describePpiWord, describeUsartMode, portComments } from '../../../src/toolchain/disasm/port-comments.js';

const imageOf = (lines) => assemble(lines.map((line) => ` ${line}`).join('\n'));

/** The statements of a disassembly, without comments, ORG and END. */
const statements = (lines, options) =>
  disassemble(imageOf(lines), options)
    .replace(/;.*/g, '')
    .replace(/:\n/g, ':')
    .split('\n')
    .map((line) => line.trim().replace(/\s+/g, ' '))
    .filter((line) => !/^(ORG.*|END|)$/.test(line));

test.each([
  [9, 2, '9'],
  [10, 2, '0AH'],
  [0xa0, 2, '0A0H'],
  [9, 4, '0009H'],
])('%i in %i digits is %s', (value, digits, text) => {
  expect(sourceNumber(value, digits)).toBe(text);
});

describe('comments on ports', () => {
  test.each([
    [0xfb, '7 bits, even parity, 2 stop bits, clock / 64'],
    [0x1c, 'synchronous, 8 bits, odd parity'],
  ])('the 8251 mode %i', (word, text) => {
    expect(describeUsartMode(word)).toBe(text);
  });

  test.each([
    [0x0e, 'reset bit 7 of port 3'],
    [0x9b, 'port 1 in, port 2 in, port 3 in'],
    [0xa5, 'port 1 out strobed, port 2 out strobed, port 3 low in, high out'],
    [0xc0, 'port 1 both ways, port 2 out, port 3 out'],
  ])('the 8255 word %i', (word, text) => {
    expect(describePpiWord(word, 1)).toBe(text);
  });

  test.each([
    ['a port of a card', ['IN 40H'], ['a port on a card']],
    ['a word that is not known', ['MOV A,B', 'OUT 0EDH', 'ANI 1'], []],
    ['data', ['MVI A,1', 'OUT 0E4H', 'OUT 0ECH', 'IN 0ECH', 'ANI 1'], []],
    ['a status that is not masked', ['MVI A,1', 'IN 0EDH', 'RAR'], []],
    ['a masked status', ['IN 0EFH', 'ANI 38H'], ['8251 status: PE OE FE']],
    ['one word for both 8255s', ['XRA A', 'OUT 0E7H', 'OUT 0EBH'], ['reset bit 0 of port 3', 'reset bit 0 of port 6']],
    [
      'three zeros, a reset and a new mode',
      ['XRA A', 'OUT 0EDH', 'OUT 0EDH', 'OUT 0EDH', 'OUT 0EDH', 'MVI A,40H', 'OUT 0EDH', 'OUT 0EDH'],
      [
        '8251 mode: synchronous, 5 bits, no parity',
        'a sync character',
        'a sync character',
        '8251 command: none',
        '8251 command: IR',
        '8251 mode: synchronous, 5 bits, no parity',
      ],
    ],
  ])('%s', (_, lines, comments) => {
    expect([...portComments(findCode(imageOf(lines))).values()]).toEqual(comments);
  });
});

describe('data', () => {
  const noted = (data, to) => ({ notes: [{ at: 0x101, to, data }] });

  test.each([
    ['eight bytes go on a line', ['DB 8,1,2,3,4,5,6,7,8'], {}, ['DB 8,1,2,3,4,5,6,7', 'DB 8']],
    ['fifteen equal bytes are listed', ['DS 15,8'], {}, ['DB 8,8,8,8,8,8,8,8', 'DB 8,8,8,8,8,8,8']],
    ['sixteen equal bytes are repeated', ['DB 16', 'DS 16,8'], {}, ['DB 10H', 'REPT 16', 'DB 8', 'ENDM']],
    ['a quote is doubled', ["DB 8,'IT''S'"], {}, ['DB 8', "DB 'IT''S'"]],
    ['a backslash is a number', ["DB 'ABCD',5CH"], {}, ["DB 'ABCD'", 'DB 5CH']],
    ['forty characters go on a line', [`DB '${'ABCD'.repeat(11)}'`], {}, [`DB '${'ABCD'.repeat(10)}'`, "DB 'ABCD'"]],
    ['a note makes text bytes', ["DB 'ABCD'"], noted('bytes', 0x104), ['DB 41H,42H,43H,44H']],
    ['a note makes two letters text', ["DB 'ABC'"], noted('text', 0x102), ["DB 'AB'", 'DB 43H']],
    ['an odd byte is left after words', ['DB 1,2,3,9,5'], noted('words', 0x105), ['DW 0201H', 'DW 0903H', 'DB 5']],
    ['a comment starts a new line', ['DB 8,8'], { notes: [{ at: 0x102, comment: 'x' }] }, ['DB 8', 'DB 8']],
  ])('%s', (_, lines, options, expected) => {
    expect(statements(['ORG 100H', 'RET', ...lines], options)).toEqual(['START: RET', ...expected]);
  });
});

describe('names', () => {
  test.each([
    ['a store into an instruction', ['STA 1', 'RET'], {}, ['RESET: STA RESET+1', 'RET']],
    ['data', ['LDA 4', 'RET', 'DB 8'], {}, ['RESET: LDA DATA0004', 'RET', 'DATA0004: DB 8']],
    [
      'text after a new line',
      ['LDA 4', 'RET', "DB 16,8,'ABCD'"],
      {},
      ['RESET: LDA TEXT0004', 'RET', 'TEXT0004: DB 10H,8', "DB 'ABCD'"],
    ],
    ['a small count', ['ORG 40H', 'LXI B,40H', 'RET'], {}, ['START: LXI B,0040H', 'RET']],
    [
      'an address',
      ['ORG 41H', 'LXI B,41H', 'LXI D,42H', 'LXI SP,41H'],
      {},
      ['START: LXI B,START', 'LXI D,0042H', 'LXI SP,0041H'],
    ],
    ['no monitor for firmware', ['JMP 3FAH'], {}, ['RESET: JMP 03FAH']],
    ['the entry points of a monitor', ['ORG 3FAH', 'RET'], { isMonitor: true }, ['CO: RET']],
    [
      'a port that is used twice',
      ['IN 0EDH', 'IN 0EDH'],
      {},
      ['USARTCTL EQU 0EDH', 'RESET: IN USARTCTL', 'IN USARTCTL'],
    ],
    ['a symbol that is a mnemonic', ['RET'], { symbols: new Map([['mov', 0]]) }, ['MOV@2: RET']],
    ['a symbol that is no name', ['RET'], { symbols: new Map([['1+1', 0]]) }, ['SYMBOL: RET']],
    [
      'a note before a symbol',
      ['RET'],
      { symbols: new Map([['ONE', 0]]), notes: [{ at: 0, label: 'two' }] },
      ['TWO: RET'],
    ],
  ])('%s', (_, lines, options, expected) => {
    expect(statements(lines, options)).toEqual(expected);
  });
});

test('comments line up, and a long label has a line of its own', () => {
  const image = imageOf(['ORG 100H', "GO: MVI C,'A'", 'CALL PUT', 'AGAIN: JMP AGAIN', 'PUT: RET', 'END GO']);
  expect(disassemble(image)).toBe(`\tORG\t0100H
START:\tMVI\tC,41H\t\t\t; 0100  'A'
\tCALL\tSUB0108\t\t\t; 0102
L0105:\tJMP\tL0105\t\t\t; 0105

; called from 0102
SUB0108:
\tRET\t\t\t\t; 0108

\tEND\tSTART
`);
});

test('twelve callers go on a line', () => {
  expect(disassemble(imageOf(['REPT 13', 'CALL 40', 'ENDM', 'RET', 'RET']))).toMatch(
    /; called from 0000( \w{4}){10} 0021\n; {13}0024\n/,
  );
});

describe("the monitor's name for 03FAH", () => {
  test('gives way to a symbol', () => {
    const symbols = new Map([['PRINT', 0x3fa]]);
    expect(statements(['ORG 3D00H', 'JMP 3FAH'], { symbols }).at(-1)).toMatch(/JMP PRINT$/);
  });

  test("is not given to a program's own code there", () => {
    expect(statements(['ORG 3F7H', 'JMP 3FAH', 'RET']).at(-1)).toBe('L03FA: RET');
  });
});
