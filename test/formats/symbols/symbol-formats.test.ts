import { describe, expect, test } from 'vitest';
import { debugInfoOf } from '../../../src/formats/symbols/debug-info.js';
import { commentsIn, dataLength } from '../../../src/formats/symbols/notes.js';
import { readNotesFile } from '../../../src/formats/symbols/notes-file.js';
import { linesOfStatements, readPlmListing, withSource } from '../../../src/formats/symbols/plm-listing.js';
import { readSymbolFile, writeSymbolFile } from '../../../src/formats/symbols/symbol-file.js';
import { readZ88dkMap } from '../../../src/formats/symbols/z88dk-map.js';

describe('symbol files', () => {
  test('are written in the order of the names', () => {
    expect(
      writeSymbolFile(
        new Map([
          ['B', 1],
          ['C', 0xabc],
          ['A', 2],
        ]),
      ),
    ).toBe('0002 A\r\n0001 B\r\n0ABC C\r\n');
  });

  test.each([
    ['0100 GO  FFFF LAST', { GO: 0x100, LAST: 0xffff }],
    ['g$o: equ $0100 ; a comment\n\nGO = 0x100', { GO: 0x100 }],
    ['1 GO 0100H', { GO: 0x100 }],
    ['START STOP BYTES SEGMENT\n0001H NO\n\nVALUE PUBLIC\n0100H GO\n\nwarning: x', { GO: 0x100 }],
  ])('%j is read', (text, symbols) => {
    expect(Object.fromEntries(readSymbolFile(text))).toEqual(symbols);
  });

  test.each([
    ['GO EQU 10000H', 'line 1: GO is above FFFFH'],
    ['0001 GO\n0002 GO', 'line 2: GO is given two values'],
    ['GO 100', 'is not a symbol'],
    ['GO 100H 5', 'is not a symbol'],
    ['0001 GO 0002', 'is not a symbol'],
    ['; nothing', 'has no symbols'],
  ])('%j is refused', (text, message) => {
    expect(() => readSymbolFile(text)).toThrow(message);
  });
});

describe('notes', () => {
  test.each([
    [{ data: 'bytes' }, 1],
    [{ data: 'words' }, 2],
    [{ data: 'text', to: 7 }, 3],
  ])('%j at 5 is %i long', (note, length) => {
    expect(dataLength({ at: 5, ...note })).toBe(length);
  });

  test('a comment becomes one line', () => {
    expect(commentsIn([{ at: 1, comment: ' a\n b ' }, { at: 2 }])).toEqual(new Map([[1, 'a b']]));
  });

  test.each([
    ['{ at: 1H, label: 1A }', 'no digit first'],
    ['{ at: 1H, to: 1H }', 'to goes with data'],
    ['{ at: 1H, code: true, data: text }', 'not both'],
    ['{ at: 1H, label: GO }, { at: 2H }, { at: 3H, label: go }', 'the label go is given twice'],
  ])('%s is refused', (notes, message) => {
    expect(() => readNotesFile(`notes: [${notes}]`)).toThrow(message);
  });

  test('a comment has at most 1000 characters', () => {
    const read = (length) => readNotesFile(`notes: [{ at: 1H, comment: ${'x'.repeat(length)} }]`);
    expect(read(1000)).toHaveLength(1);
    expect(() => read(1001)).toThrow('at most 1000');
  });
});

test('a small value in an object file is a label only if there is content at it', () => {
  const locals = [0xf, 0x10, 0x11, 0xff, 0x100].map((offset) => ({ name: `N${offset}`, segment: 0, offset }));
  const publics = [
    { name: 'N256', segment: 0, offset: 0x200 },
    { name: 'RELATIVE', segment: 1, offset: 0x300 },
    { name: 'EDGE', segment: 0, offset: 0x100 },
  ];
  const { labels } = debugInfoOf({
    publics,
    debug: [{ locals, statements: [] }],
    contents: [{ offset: 0x10, bytes: [0] }],
  });
  expect(Object.fromEntries(labels)).toEqual({ N256: 0x200, EDGE: 0x100, N16: 0x10 });
});

describe('a z88dk map', () => {
  const MAP = `_go = $0001 ; addr, local, , m, code, m.c:1
_go = $FFFF ; addr, public, , m, code, m.c:2
_go = $0003 ; addr, local, , m, code, m.c:3

size = $0004 ; const, public, , m, code,
far = $10000 ; addr, public, , m, code,
__CDBINFO = $0001 ; const, public, , m, code,
__ASM_LINE_7_m = $0005 ; addr, local, , m, code, m.asm:7
`;

  test('gives symbols, labels and lines of assembly', () => {
    expect(readZ88dkMap(MAP, 'm.map')).toEqual({
      symbols: new Map([
        ['_GO', 0xffff],
        ['SIZE', 4],
      ]),
      labels: new Map([['_GO', 0xffff]]),
      lines: [{ file: 'm.asm', line: 7, text: '', address: 5 }],
    });
  });

  test('gives lines of C alone, if it has any', () => {
    expect(readZ88dkMap(`${MAP}__C_LINE_9_m = $0006 ; addr, local, , m, code, m.c::go::0::1:9`, 'm.map').lines).toEqual(
      [{ file: 'm.c', line: 9, text: '', address: 6 }],
    );
  });

  test('is refused at a line of another kind', () => {
    expect(() => readZ88dkMap(`${MAP}what`, 'm.map')).toThrow('m.map, line 9: "what" is not');
  });
});

describe('a PL/M listing', () => {
  const HEAD = 'ISIS-II PL/M-80 V3.1 COMPILATION OF MODULE MY$MAIN\nCOMPILER INVOKED BY:  PLM80 :F1:M.PLM DEBUG\n';
  const ROWS = `   1          M: DO;
   2   1   =  DECLARE X BYTE;
   3   1      X = 1; X = 2;
   5   1      X = 1;
CROSS-REFERENCE LISTING
   9   1      X`;
  const listing = () => readPlmListing(HEAD + ROWS, 'm.lst');

  test('has a row for each line on which statements begin', () => {
    expect(listing()).toMatchObject({
      module: 'MYMAIN',
      source: 'M.PLM',
      rows: [
        { number: 1, line: 3, text: 'M: DO;', isIncluded: false },
        { number: 2, isIncluded: true },
        { number: 3 },
        { number: 5 },
      ],
    });
  });

  test('needs a statement', () => {
    expect(() => readPlmListing(HEAD, 'm.lst')).toThrow('has no statements');
  });

  test('points at its source, except for included lines', () => {
    const { rows } = withSource(listing(), 'M: DO;\n$INCLUDE(X)\nX=1; X=2;\nX=1;', 'm.plm');
    expect(rows.map(({ file, line }) => `${file}:${line}`)).toEqual(['m.plm:1', 'm.lst:4', 'm.plm:3', 'm.plm:4']);
  });

  test('does not point at another source', () => {
    expect(withSource(listing(), 'M: DO;\nX=1; X=2;', 'm.plm')).toEqual(listing());
  });

  test('gives each statement of its module the line on which it begins', () => {
    const statements = [5, 4, 3].map((number) => ({ module: 'MYMAIN', number, address: number }));
    expect(linesOfStatements(listing(), [...statements, { module: 'OTHER', number: 1, address: 1 }])).toMatchObject([
      { line: 5, address: 3 },
      { line: 5, address: 4 },
      { line: 6, address: 5 },
    ]);
  });
});
