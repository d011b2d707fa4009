import { describe, expect, test } from 'vitest';
import { assemble } from '../../../src/index.js';
import { decodeAt } from '../../../src/toolchain/disasm/instruction-text.js';
import { instructionsOfLines } from '../../../src/tools/symbols/compiled-lines.js';
import { Symbols } from '../../../src/tools/symbols/symbols.js';

function symbolsOf(source) {
  const symbols = new Symbols();
  symbols.addAssembly(assemble(source, { file: 'a.asm' }));
  return symbols;
}

describe('the lines of a source with macros', () => {
  const SOURCE = `TWO     MACRO
        LXI  B,0
        MVI  A,0
        NOP
        ENDM
FOUR    MACRO
        TWO
        RET
        ENDM

        TWO
        FOUR
        DB   1
        DS   2`;

  test('start only at the first instruction of each', () => {
    const symbols = symbolsOf(SOURCE);
    expect([0, 1, 3, 5, 6, 9, 11, 12, 13].filter((address) => symbols.startsLine(address))).toEqual([0, 6]);
  });

  test.each([
    [1, { line: 2, addresses: [0, 6] }],
    [3, { line: 3, addresses: [3, 9] }],
    [7, { line: 7, addresses: [6] }],
    [8, { line: 8, addresses: [12] }],
    [10, { line: 11, addresses: [0] }],
    [12, { line: 12, addresses: [6] }],
    [13, undefined],
  ])('from line %i on lead to %j', (line, expected) => {
    expect(symbolsOf(SOURCE).addressesOf((file) => file === 'a.asm', line)).toEqual(expected);
  });

  test('are not those of another file', () => {
    expect(symbolsOf(SOURCE).addressesOf((file) => file === 'b.asm', 1)).toBeUndefined();
  });

  test('that hold data are listed', () => {
    expect(symbolsOf(SOURCE).data.map(({ line }) => line)).toEqual([13, 14]);
  });
});

describe('notes', () => {
  function noted() {
    const symbols = symbolsOf('GO: NOP\nNEXT: NOP');
    symbols.addNotes([
      { at: 0, label: 'next', comment: 'why' },
      { at: 5, label: 'far' },
    ]);
    return symbols;
  }
  const firstText = (symbols) => symbols.instructionText(decodeAt(() => 0, 0));

  test('take the place of labels, and add comments', () => {
    const symbols = noted();
    expect(symbols.labelAt(0)).toBe('NEXT');
    expect(symbols.lookUp('next')).toBe(0);
    expect(firstText(symbols)).toBe('NOP  ; why');
  });

  test('that are dropped leave all as it was', () => {
    const symbols = noted();
    symbols.dropNotes();
    expect([0, 5].map((address) => symbols.labelAt(address))).toEqual(['GO', undefined]);
    expect(['next', 'far'].map((name) => symbols.lookUp(name))).toEqual([1, undefined]);
    expect(firstText(symbols)).toBe('NOP');
  });
});

test("a compiler's line does not replace the assembler's", () => {
  const symbols = symbolsOf(' NOP');
  symbols.addDebugInfo({ lines: [0, 1].map((address) => ({ file: 'a.c', line: 7, text: '', address })) });
  expect([0, 1].map((address) => symbols.placeOf(address).file)).toEqual(['a.asm', 'a.c']);
});

test.each([
  [512, 512],
  [513, 1],
])('a compiled line of RETs, with the next line %i bytes on, has %i instructions', (next, length) => {
  const lines = [0, next].map((address, line) => ({ file: 'a.c', line, text: 'x', address }));
  const own = instructionsOfLines(lines, [next, 0], () => 0xc9).filter(({ line }) => line === 0);
  expect(own).toHaveLength(length);
  expect(own[0]).toEqual({ ...lines[0], expanded: false, compiled: true, kind: 'code', bytes: [0xc9] });
});
