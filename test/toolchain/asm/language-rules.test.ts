import { describe, expect, test } from 'vitest';
import { flatten } from '../../../src/index.js';
import { assembleModule, moduleNameOf } from '../../../src/toolchain/asm/assembler.js';
import { formatDiagnostic } from '../../../src/toolchain/asm/diagnostics.js';
import { formatListing } from '../../../src/toolchain/asm/listing.js';
import { substitute } from '../../../src/toolchain/asm/macros.js';
import { didYouMean, hintOfComment, warningForLabel } from '../../../src/toolchain/asm/spelling.js';

const build = (lines, dialect) => assembleModule(lines.map((line) => ` ${line}`).join('\n'), { dialect });
const bytesOf = (lines, dialect = 'modern') => [...flatten(build(lines, dialect))];
const wordOf = (expression, dialect) => build([`X EQU ${expression}`], dialect).symbols.get('X');

describe('expressions', () => {
  test.each([
    ['6 OR 3', 7],
    ['6 XOR 3', 5],
    ['6 AND 3', 2],
    ['7/2', 3],
    ['7 MOD 4', 3],
    ['1 SHL 15', 0x8000],
    ['1 SHL 32', 0],
    ['8000H SHR 15', 1],
    ['8000H SHR 32', 0],
    ['8-2-1', 5],
    ['1+2*3', 7],
    ['4 OR 2 AND 1', 4],
    ['NOT 1 AND 3', 2],
    ['NOT 1 EQ 2', 0xffff],
    ['-1+2', 1],
    ['+3', 3],
    ['HIGH 1234H+1', 0x13],
    ["'AB'", 0x4142],
    ['17Q+10B+10D', 27],
    ['(MOV A,B)', 0x78],
    ['(JMP 5)+1', 0xc4],
    ['(RST 1)', 0xcf],
    ['(NUL)', 0xffff],
    ['(NUL X)+1', 1],
  ])("%s in Intel's dialect", (expression, value) => {
    expect(wordOf(expression, 'intel')).toBe(value);
  });

  test.each([
    ['6^3', 5],
    ['1|3^3', 1],
    ['7%4', 3],
    ['1<<1+1', 4],
    ['8>>1<5', 1],
    ['2==1<2', 0],
    ['2&&4', 1],
    ['2&&0', 0],
    ['0||4', 1],
    ['0||0', 0],
    ['1||0&&0', 1],
    ['0&&1/0', 0],
    ['1||1/0', 1],
    ['!5', 0],
    ['!0', 1],
    ['~1', 0xfffe],
    ['%101+0b1+$1F+1_0', 47],
    ['TRUE+TRUE+FALSE', 2],
  ])('%s in the modern dialect', (expression, value) => {
    expect(wordOf(expression, 'modern')).toBe(value);
  });

  test.each([
    ['EQ', [0, 255, 0]],
    ['NE', [255, 0, 255]],
    ['LT', [255, 0, 0]],
    ['LE', [255, 255, 0]],
    ['GT', [0, 0, 255]],
    ['GE', [0, 255, 255]],
  ])('%s of a smaller, an equal and a larger value', (word, results) => {
    expect(bytesOf([`DB 1 ${word} 2,2 ${word} 2,3 ${word} 2`], 'intel')).toEqual(results);
  });
});

test.each([
  [["DC 'AB'"], [0x41, 0xc2]],
  [["ASCIIZ 'A'"], [0x41, 0]],
  [[String.raw`DB "\x41\101\e\q"`], [0x41, 0x41, 0x1b, 0x5c, 0x71]],
  [['DB 2 DUP 7'], [7, 7]],
  [
    ['DB 1', 'DB ?,?', 'DW ?', 'DB 2'],
    [1, 255, 255, 255, 255, 2],
  ],
  [['DB 255,-256'], [255, 0]],
  [['FILL 2,7'], [7, 7]],
  [
    ['DB 1', 'ALIGN 4,7', 'ALIGN 4,8', 'ALIGN 0,9'],
    [1, 7, 7, 7],
  ],
  [
    ['DB 1', 'PHASE 10', 'DB $', 'ORG 12', 'DB $', 'DEPHASE', 'DB $'],
    [1, 10, 255, 12, 4],
  ],
  [['.equ N,5', '.RADIX 10', 'CPU 8080', 'DB N'], [5]],
  [
    ['.macro TWO P,Q', 'DB Q,P', '.endm', 'TWO 1,2'],
    [2, 1],
  ],
  [['.COMMENT /', 'DB 1', '/', 'DB 2', 'END', 'DB 3'], [2]],
  [['IF 0', 'DB 1', 'ELIF 2', 'DB 2', 'ELIF 1', 'DB 3', 'ELSE', 'DB 4', 'ENDIF'], [2]],
  [
    ['IRPC X,12', 'DB X', 'ENDM', 'IRP X,<>', 'DB 3 X', 'ENDM'],
    [1, 2, 3],
  ],
  [['REPT 2', 'DB 1', 'IF 1', 'EXITM', 'ENDIF', 'DB 2', 'ENDM'], [1]],
])('the directives of %j', (lines, bytes) => {
  expect(bytesOf(lines)).toEqual(bytes);
});

test.each([
  ['IFE 0', 'IFE 2'],
  ['IFT 2', 'IFT 0'],
  ['IFB <>', 'IFB <X>'],
  ['IFNB <X>', 'IFNB <>'],
  ['IFIDN <X>,<X>', 'IFIDN <X>,<Y>'],
  ['IFDIF <X>,<Y>', 'IFDIF <X>,<X>'],
  ['IFDEF N', 'IFDEF LATER'],
  ['IFNDEF LATER', 'IFNDEF N'],
])('%s is true, and %s is false', (holds, fails) => {
  expect(bytesOf(['N EQU 1', holds, 'DB 1', 'ENDIF', fails, 'DB 2', 'ENDIF', 'LATER EQU 1'], 'intel')).toEqual([1]);
});

test.each([
  [['DB 256'], 5, '0100H does not fit in a byte'],
  [['DB -257'], 5, 'FEFFH does not fit in a byte'],
  [['DB 1F'], 5, 'a hex number ends in H'],
  [['DB FFH'], 5, 'as in 0FFH'],
  [['DB OFFH'], 5, 'where 0FFH has a zero'],
  [['PUSH HL'], 7, 'the pair HL is written H'],
  [['DB 1/0'], 6, 'division by zero'],
  [['DB 1+'], 7, 'expected a value'],
  [['DB (1'], 7, 'expected ")"'],
  [["DW 'ABC'"], 5, 'one or two characters'],
  [["DB 'aé'"], 7, 'is not ASCII'],
  [['DB ‘a’'], 5, 'typographic quote'],
  [['MVI A 5'], 2, 'takes 2 operands, not 1; put a comma'],
  [['RET 1'], 6, 'takes no operand, not 1'],
  [['ADI B'], 6, 'B is a register'],
  [['LDAX H'], 7, 'LDAX takes B or D here'],
  [['X: RIM'], 5, 'of the 8085'],
  [['DC 1'], 5, 'DC takes a string'],
  [['.RADIX 17'], 9, 'from 2 to 16'],
  [['.RADIX 1'], 9, 'from 2 to 16'],
  [['EXITM'], 2, 'only inside a macro'],
  [['ENDM'], 2, 'has no MACRO'],
  [['REPT 2'], 2, 'this REPT has no ENDM'],
  [['IF 1'], 1, 'this IF has no ENDIF'],
  [['IRP X,1,2', 'ENDM'], 10, 'angle brackets'],
  [['INCLUDE'], 2, 'needs a file name'],
  [['CSEG WORD'], 7, 'expected PAGE or INPAGE'],
  [['CSEG', 'DB $'], 5, 'take its HIGH or LOW'],
  [['CSEG', 'DW $*2'], 6, '* cannot be used'],
  [['CSEG', 'DW 1-$'], 6, '- cannot be used'],
  [['CSEG', 'DW -$'], 5, '- cannot be used'],
  [['CSEG', 'DW $ SHR 7'], 7, 'SHR cannot be used'],
  [['CSEG', 'DB LOW HIGH $'], 5, 'LOW cannot be used'],
  [['CSEG', 'DS $'], 5, 'must be a number'],
  [['CSEG', 'PUBLIC X'], 9, 'X is PUBLIC, but is not defined'],
  [['EXTRN X', 'DW X-X'], 6, '- cannot be used'],
  [['EXTRN X', 'ORG X'], 6, 'another segment'],
  [['EXTRN X', 'END X'], 6, 'must be in this module'],
])('%j is an error at column %i', (lines, column, message) => {
  expect(() => build(lines, 'intel')).toThrow(
    expect.objectContaining({ place: { line: expect.any(Number), column }, reason: expect.stringContaining(message) }),
  );
});

test.each([
  [['DS 0,5'], ['empty-fill']],
  [['IF 2', 'ENDIF'], ['even-condition']],
  [['MOV A,1', 'RST 1'], ['number-as-register']],
  [['REPT 1', 'MOV A,1', 'ENDM'], []],
  [[String.raw`DB "\n",'\n'`], ['unread-escape']],
  [['DW 1', 'ORG 0', 'NOP', 'NOP'], ['overlap']],
  [['ONE MACRO P', 'ENDM', 'ONE 1', 'ONE 1,2'], ['extra-arguments']],
])('%j has the warnings %j', (lines, kinds) => {
  expect(build(lines, 'intel').warnings.map(({ kind }) => kind)).toEqual(kinds);
});

test.each([
  ['DW 1+X', [0x35, 0x12], ['word']],
  ['DB X SHR 8', [0x12], ['high']],
  ['DB X AND 0FFH', [0x34], ['low']],
  ['DB X-$,X GT $', [0x34, 0xff], []],
])('the relocatable %s', (line, bytes, kinds) => {
  const [content] = build(['CSEG', 'X EQU $+1234H', 'ORG 1200H', line], 'intel').module.contents;
  expect([...content.bytes]).toEqual(bytes);
  expect(content.fixups.map(({ kind }) => kind)).toEqual(kinds);
});

test('a module has its name, its alignment and its stack', () => {
  const { module, relocatable } = build(['NAME MINE', 'STKLN 8', 'DSEG PAGE', 'X:: DS 3'], 'intel');
  expect(relocatable).toBe(true);
  expect(module).toMatchObject({ name: 'MINE', publics: [{ name: 'X', segment: 2, offset: 0 }] });
  expect(module.segments.get(2)).toEqual({ size: 3, alignment: 'page' });
  expect(module.segments.get(3).size).toBe(8);
});

test.each([
  ['dir/1st-try.asm', 'STTRY'],
  ['12.asm', 'MODULE'],
  ['x'.repeat(32), 'X'.repeat(31)],
])('the module of %s is %s', (file, name) => {
  expect(moduleNameOf(file)).toBe(name);
});

test.each([
  ['L&P&X PP', 'L1X PP'],
  ['P&P', '11'],
  ["'P &P P& P' P", "'P 1 1 P' 1"],
  ['P ; P', '1 ; P'],
  ['P ;; P', '1 '],
])('with 1 for P, %j becomes %j', (line, result) => {
  expect(substitute(line, new Map([['P', '1']]))).toBe(result);
});

describe('hints', () => {
  test.each([
    ['PTUC', ['PTUCH', 'PUTC'], '; did you mean PUTC?'],
    ['PUT', ['PIT', 'PUTC'], '; did you mean PUTC?'],
    ['PUT', ['PIN', 'PUTCH'], ''],
    ['PU', ['PUT'], ''],
  ])('for %s among %j', (written, known, hint) => {
    expect(didYouMean(written, known)).toBe(hint);
  });

  test.each([
    ['RTE', true],
    ['XCGH', true],
    ['XCH', true],
    ['SIM', true],
    ['RED', false],
  ])('the label %s looks like an instruction: %s', (name, looksSo) => {
    expect(warningForLabel(name) !== undefined).toBe(looksSo);
  });

  test.each([
    ['NOP // x', 5, true],
    ['NOP // x', 6, false],
    ['NOP ; // x', 0, false],
  ])('%j, with an error at %i, has a comment of C: %s', (line, offset, hasOne) => {
    expect(hintOfComment(line, offset) !== '').toBe(hasOne);
  });
});

test('a caret stands under the column, past tabs', () => {
  expect(
    formatDiagnostic({ severity: 'warning', message: 'x', file: 'a.asm', line: 2, column: 4, text: 'A:\tNOP' }),
  ).toBe('a.asm, line 2, column 4: warning: x\n  A:\tNOP\n    \t^');
});

test("a listing has four bytes to a row, both counts of states, and a mark for a macro's lines", () => {
  expect(
    formatListing(build(['Z: DB 1,2,3,4,5', 'ONE MACRO', 'RZ', 'ENDM', 'ONE', 'N EQU 10'], 'intel')),
  ).toBe(`ADDR CODE        STATES   LINE  SOURCE
0000 01 02 03 04             1   Z: DB 1,2,3,4,5
0004 05
                             2   ONE MACRO
                             3   RZ
                             4   ENDM
                             5   ONE
0005 C8            5/11      5+  RZ
000A                         6   N EQU 10

SYMBOLS
000A N
0000 Z
`);
});
