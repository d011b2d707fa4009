import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { assemble, flatten, formatListing, readSymbolFile } from '../../../src/index.js';
import { folderWith, sbc80 } from '../../support/command.js';
import { describeWith, shared } from '../../support/needs.js';

const hexOf = (source, dialect) =>
  Buffer.from(flatten(assemble(source, { dialect })))
    .toString('hex')
    .toUpperCase();
const wordOf = (expression, dialect) => Buffer.from(flatten(assemble(` DW ${expression}`, { dialect }))).readUInt16LE();

function errorsOf(source) {
  try {
    assemble(source, { file: 'a.asm' });
  } catch (error) {
    return error.diagnostics.map(({ line, column, message }) => `${line}:${column} ${message}`);
  }
  return [];
}

test.each([
  ['JP 0', 'F20000'],
  ['CP 0', 'F40000'],
  ['MOV M,A', '77'],
  ['MVI M,-1', '36FF'],
  ['LXI SP,1234H', '313412'],
  ['POP PSW', 'F1'],
  ['RST 7', 'FF'],
  ['LDAX D', '1A'],
  ['DAD SP', '39'],
  ['CPE $', 'EC0000'],
  ['IN 0EDH', 'DBED'],
  ['XTHL', 'E3'],
  ['sbb m', '9E'],
  ["DB 'it''s',';',0", '697427733B00'],
  ["DB 'A'+80H,'<!'", 'C13C21'],
  ['DS 2,7', '0707'],
  ['DB (MOV A,B),JMP', '78C3'],
])('%s is %s', (statement, bytes) => {
  expect(hexOf(`\t${statement}`)).toBe(bytes);
});

test.each([
  ['1010B + 17Q + 17O + 10D + 0AH + 0x10', 76],
  ['1111$0000B', 0xf0],
  ['2+3*4', 14],
  ['(2+3)*4', 20],
  ['7/2 + 7 MOD 4', 6],
  ['-1', 0xffff],
  ['1 SHL 8 + 1', 0x101],
  ['8000H SHR 15', 1],
  ['NOT 0 AND 0FH', 0x0f],
  ['1 OR 2 AND 4', 1],
  ['5 XOR 1', 4],
  ['0FFFFH + 2', 1],
  ['2 GT 1', 0xffff],
  ['2 LE 1', 0],
  ['-1 GT 1', 0xffff],
  ['1 EQ 1 AND 2 NE 3', 0xffff],
  ['1 LT 2 AND 2 GE 2', 0xffff],
  ['LOW 1234H', 0x34],
])('%s is %i', (expression, value) => {
  expect(wordOf(expression)).toBe(value);
});

describe('the two dialects', () => {
  test.each([
    ["'AB'", 0x4142, 0x4241],
    ['HIGH 12FFH + 1', 0x13, 0x13],
    ['HIGH 1200H + 1', 0x13, 0x12],
  ])('%s', (expression, intel, dri) => {
    expect([wordOf(expression, 'intel'), wordOf(expression, 'dri')]).toEqual([intel, dri]);
  });

  test('an even condition is false to Intel and to Digital Research, and is warned of', () => {
    const source = ' IF 2\n DB 1\n ELSE\n DB 0\n ENDIF';
    expect([hexOf(source, 'intel'), hexOf(source, 'dri'), assemble(source).warnings.length]).toEqual(['00', '00', 1]);
  });

  test('! ends even a comment, once the source has shown that it joins statements', () => {
    expect(hexOf(' NOP ! RET ; done! INR B')).toBe('00C904');
    expect(hexOf(' RET ; done! INR B')).toBe('C9');
  });

  test('labels need no colon, $ parts words, and lines may be numbered or starred', () => {
    expect(hexOf('* remark\n0010 wait$here jmp waithere\n  again: jmp AGAIN\nlone\n dw lone')).toBe('C30000C303000600');
  });
});

describe('symbols and conditions', () => {
  test('forward references settle, and SET may change', () => {
    expect(hexOf(' DB X\nX EQU Y+1\nY EQU LAST\nN SET 1\n DB N\nN SET N*5\n DB N\nLAST:')).toBe('040105');
  });

  test('IFs nest, and what they skip need not make sense', () => {
    expect(hexOf(' IF 0\n IF ???\n #!\n ELSE\n DB 1\n ENDIF\n ELSE\n DB 2\n ENDIF')).toBe('02');
  });

  test('a register may have another name', () => {
    expect(hexOf('COUNT EQU C\nPTR EQU H\n DCR COUNT\n INX PTR')).toBe('0D23');
  });
});

describe('macros', () => {
  test.each([
    ['parameters and LOCAL', 'W MACRO R\n LOCAL L1\nL1: DCR R\n JNZ L1\n ENDM\n W B\n W C', '05C200000DC20400'],
    ['& in names and strings', "M1 MACRO X\nA&X: DB 'X-&X'\n DB A&X\n ENDM\n M1 Y", '582D5900'],
    ['brackets and strings as arguments', "M1 MACRO X,Y\n DB X\n DB Y\n ENDM\n M1 <1,2>,'a,b'", '0102612C62'],
    ['% by value', "N SET 6\nM1 MACRO X\n DB '&X'\n ENDM\n M1 %N*2", '3132'],
    ["Intel's ! escape", 'M1 MACRO X\n DB X\n ENDM\n M1 1!,2', '0102'],
    ['NUL and EXITM', 'M1 MACRO X\n IF NUL X\n DB 0\n EXITM\n ENDIF\n DB X\n ENDM\n M1\n M1 5', '0005'],
    ['recursion', 'DOWN MACRO N\n IF N NE 0\n DB N\n DOWN %N-1\n ENDIF\n ENDM\n DOWN 3', '030201'],
    ['a macro that defines one', 'OUTER MACRO NAME,V\nNAME MACRO\n DB V\n ENDM\n ENDM\n OUTER SEVEN,7\n SEVEN', '07'],
    ['REPT', 'N SET 0\n REPT 3\nN SET N+1\n DB N\n ENDM', '010203'],
    ['IRP', ' IRP R,<B,D,PSW>\n PUSH R\n ENDM', 'C5D5F5'],
    ['IRPC', " IRPC X,AB\n INR X\n DB '&X'\n ENDM", '3C410442'],
    ['EXITM in a REPT', ' REPT 9\n DB 1\n IF $ EQ 2\n EXITM\n ENDIF\n ENDM', '0101'],
  ])('%s', (_, source, bytes) => {
    expect(hexOf(source)).toBe(bytes);
  });
});

test('every error is reported in one pass, with its line and column', () => {
  const source = [
    ' MVI A,100H',
    ' MOV A',
    ' PUSH SP',
    ' JMP FFH',
    ' LD A,1',
    'X: NOP',
    'X: NOP',
    ' DB 12G',
    ' DB 1/0',
    " DB 'open",
    ' ADI B',
    'Y EQU Y',
    ' MOV M,M',
    'B: NOP',
    ' IF 1',
  ];
  expect(errorsOf(source.join('\n'))).toEqual([
    '1:8 0100H does not fit in a byte',
    '2:2 MOV takes 2 operands, not 1',
    '3:7 PUSH takes B, D, H or PSW here',
    '4:6 FFH is not defined; a hex number begins with a digit, as in 0FFH',
    "5:2 LD is an instruction of the Z80; this assembler takes Intel's mnemonics for the 8080",
    '7:1 X is already defined, at line 6',
    '8:5 "12G" is not a number',
    '9:6 division by zero',
    '10:5 this string has no closing quote',
    '11:6 ADI needs a value here, and B is a register',
    '12:7 Y is not defined',
    '13:8 MOV takes B, C, D, E, H, L or A here',
    '14:1 B is a register or an operator, and cannot be a symbol',
    '15:1 this IF has no ENDIF',
  ]);
});

test.each([
  ['M1 MACRO X\n MVI A,X\n ENDM\n  M1 300', '4:3 012CH does not fit in a byte (in M1: "MVI A,300")'],
  ['M1 MACRO\n NOP', '1:4 this MACRO has no ENDM'],
  [' ORG 0FFFFH\n DW 0', '2:1 this runs past address FFFFH'],
  [' IF LATE EQ 0\n NOP\n ENDIF\nLATE:', 'does not settle'],

  [" DB 'é'", 'is not ASCII'],
])('%j is refused', (source, message) => {
  expect(errorsOf(source)).toEqual([expect.stringContaining(message)]);
});

test('a listing has addresses, bytes, states and the lines of macros', () => {
  const listing = formatListing(assemble('M1 MACRO\n RZ\n ENDM\n ORG 100H\nGO: LXI H,GO\n M1\n DB 1,2,3,4,5'));
  for (const row of [/^0100 21 00 01 +10 +5 +GO: LXI/m, /^0103 C8 +5\/11 +6\+ +RZ/m, /^0108 05$/m, /^0100 GO$/m])
    expect(listing).toMatch(row);
});

test('the command follows includes in any case, and writes a listing and symbols', () => {
  const cwd = folderWith({
    'src/a.asm': "$INCLUDE(:F1:DEFS.INC)\n$TITLE('x')\n MACLIB more\nGO: DB ONE,TWO",
    'src/defs.inc': 'ONE EQU 1',
    'src/MORE.lib': 'TWO EQU 2',
  });
  expect(sbc80(['asm', 'src/a.asm', '-o', 'a.bin', '-l', 'a.lst', '--symbols', 'a.sym'], { cwd }).status).toBe(0);
  expect([...readFileSync(join(cwd, 'a.bin'))]).toEqual([1, 2]);
  expect(readFileSync(join(cwd, 'a.sym'), 'latin1')).toBe('0000 GO\r\n0001 ONE\r\n0002 TWO\r\n');
});

test('an error shows its file and its source line, and leaves the old output alone', () => {
  const cwd = folderWith({ 'a.asm': ' INCLUDE b.inc', 'b.inc': '\n\tJMP\tOOPS', 'a.hex': 'old' });
  expect(sbc80(['asm', 'a.asm'], { cwd })).toEqual({
    status: 2,
    out: '',
    err: 'b.inc, line 2, column 6: OOPS is not defined\n  \tJMP\tOOPS\n  \t   \t^\n',
  });
  expect(readFileSync(join(cwd, 'a.hex'), 'utf8')).toBe('old');
});

test.each([
  '0100 START\t0ADD BEEF\r\n\x1a',
  'START EQU 100H\nbeef: equ 0x0ADD ; note',
  '  1 START 00100H\n  2 BEEF 00ADDH\n $',
])('symbols are read from %j', (text) => {
  expect(readSymbolFile(text)).toEqual(
    new Map([
      ['START', 0x100],
      ['BEEF', 0xadd],
    ]),
  );
});

describeWith('../shared', "a peer's output", () => {
  test('mix.asm assembles to mix.com', () => {
    expect(flatten(assemble(shared('bench/mix.asm')))).toEqual(shared('bench/mix.com'));
  });
});

test("an ignored directive's name can label a statement", () => {
  expect(hexOf("TITLE DB 'HI'\nPAGE DS 2,0\n NAME DB 1\nEJECT RET\n DW TITLE,PAGE,NAME,EJECT")).toBe(
    '4849000001C90000020004000500',
  );
  expect(hexOf("TITLE 'A'\nPAGE 60\nNAME DEMO\n TITLE ADD TWO NUMBERS\n NOP")).toBe('00');
});

test.each([
  [' LXI BC,1000', 'the pair BC is written B'],
  [' OUT OE4H', 'the letter O, where 0E4H has a zero'],
  [' MVI A 1', 'put a comma between them'],
  [' MVI A,1 // one', 'a comment begins with a semicolon'],
  ['// one', 'a comment begins with a semicolon'],
  [' NOT A', 'CMA inverts'],
])("a beginner's slip, %j, is named", (source, hint) => {
  expect(errorsOf(source)).toEqual([expect.stringContaining(hint)]);
});
