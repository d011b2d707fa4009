import { describe, expect, test } from 'vitest';
import { assemble } from '../../../src/index.js';
import { guessDialect } from '../../../src/toolchain/asm/dialect-evidence.js';
import { bytesOfImage } from '../../support/original-tools.js';

const kindsOf = ({ warnings }) => warnings.map(({ kind }) => kind);

describe('the evidence', () => {
  test.each([
    ['nothing', '\tORG\t3D00H', 'a.asm', 'intel', ['dri']],
    ['ORG 100H alone', '\tORG\t100H', 'a.asm', 'dri', ['intel']],
    ['ORG 100H after another ORG', '\tORG\t0\n\tORG\t100H', 'a.asm', 'intel', ['dri']],
    ['ORG 100H and CALL 5', '\tORG\t100H\n\tCALL\t5', 'a.asm', 'dri', []],
    [
      'the same through constants',
      'BASE\tSET\t0\nSYS:\tEQU\tBASE+5\n\torg\tbase+256\nGO:\tjmp\tsys ; out',
      'a.asm',
      'dri',
      [],
    ],
    ['a call of BDOS, with no ORG', '\tCSEG\n\tCALL\tBDOS', 'a.asm', 'dri', []],
    ['CALL 5 in firmware', '\tORG\t0\n\tCALL\t5', 'a.asm', 'intel', ['dri']],
    ['CALL 5 in a comment', '\tORG\t100H\n\tNOP\t; CALL 5', 'a.asm', 'dri', ['intel']],
    ['a CP/M program with ASEG', '\tASEG\n\tORG\t100H\n\tCALL\t5', 'a.asm', 'dri', ['m80']],
    ['a CP/M program with IFDEF', '\tORG\t100H\n\tIFDEF\tX\n\tCALL\t5', 'a.asm', 'm80', []],
    ['joined instructions', '\tPUSH B ! PUSH D', 'a.mac', 'dri', []],
    ['MACLIB', '\tMACLIB\tZ80', 'a.asm', 'dri', []],
    ['$ in a label', 'PUT$CHAR:\tRET', 'a.asm', 'dri', ['intel']],
    ['a CP/M program with a macro', '\tCALL\t5\nX\tMACRO', 'a.asm', 'dri', ['m80']],
    ['a CP/M program with HIGH', '\tCALL\t5\n\tDB\tHIGH(1)', 'a.asm', 'dri', ['m80']],
    ['the same with a label that M80 refuses', '\tCALL\t5\nX\tDB\tHIGH(1)', 'a.asm', 'dri', []],
    ['a parameter that MAC would not find', "\tCALL\t5\nX\tMACRO\tp\n\tDB\t'&p'", 'a.asm', 'intel', ['dri']],
    ['a word of M80, and only a mention of CP/M', 'GO::\tRET\t; CP/M', 'a.asm', 'm80', ['intel']],
    ['the extension of M80', '\tRET', 'A.MAC', 'm80', []],
    ['that extension, with ASEG and ORG', '\tASEG\n\tORG\t100H', 'a.mac', 'm80', []],
    ['that extension, with an ORG that M80 would move', '\tORG\t100H', 'a.mac', 'm80', ['dri']],
    ['a word of M80', '\t.8080', 'a.asm', 'm80', ['intel']],
    ['a public label of M80, in a CP/M program', 'GO::\tCALL\t5', 'a.asm', 'm80', []],
    ['a control of ASM80', "$TITLE('A')\n\tORG\t100H", 'a.asm', 'intel', []],
    ['STKLN', '\tSTKLN\t20', 'a.asm', 'intel', []],
  ])('%s', (_, source, file, dialect, rivals) => {
    expect(guessDialect(source, file)).toMatchObject({ dialect, rivals });
  });
});

describe('the guess', () => {
  test('a CP/M program gets the bytes of ASM and MAC, and no warning', () => {
    const program = assemble(`
	ORG	100H
	LXI	H,'GO'
	CALL	5
LAST	ORG	$+1
	DW	LAST`);
    expect(bytesOfImage(program)).toBe('21 47 4F CD 05 00 07 01');
    expect(program.warnings).toEqual([]);
  });

  test.each([
    ['100H', '00 01 02 01', "this makes 00 01 02 01 in Digital Research's, as it is taken, but 00 01 00 01 in Intel's"],
    [
      '3D00H',
      '00 3D 00 3D',
      "this makes 00 3D 00 3D in Intel's, as it is taken, but 00 3D 02 3D in Digital Research's",
    ],
  ])('$ in a list at %s, with weak evidence, gets a warning', (origin, bytes, message) => {
    const program = assemble(`\tORG\t${origin}\n\tDW\t$,$`);
    expect(bytesOfImage(program)).toBe(bytes);
    expect(program.warnings).toMatchObject([
      { kind: 'guessed-dialect', line: 2, message: expect.stringContaining(message) },
    ]);
  });

  test.each([
    ['an argument in lower case', "PUT\tMACRO\tP\n\tDB\t'&P'\n\tENDM\n\tPUT\tab"],
    ['a signed division', '\t.8080\n\tDW\t0FFFAH/2'],
    ['a minus sign before a shift', '\t.8080\n\tDW\t-5 SHR 1'],
    ['an even condition', '\t.8080\n\tIF\t2\n\tNOP\n\tENDIF'],
    ['HIGH before a sum', '\tDW\tHIGH 1234H+1'],
  ])('%s gets a warning when the evidence is weak', (_, source) => {
    expect(kindsOf(assemble(source))).toEqual(['guessed-dialect']);
  });

  test.each([
    ['; if A != 0', []],
    ['; Hello, world! and so on', []],
    ['; done! call', []],
    ['; important! push b', ['guessed-dialect']],
    ['; then!ret ;now', ['guessed-dialect']],
  ])('the comment %j makes no code in a CP/M program, and has the warnings %j', (comment, kinds) => {
    const program = assemble(`\tORG\t100H\n\tCALL\t5\t${comment}`);
    expect(bytesOfImage(program)).toBe('CD 05 00');
    expect(kindsOf(program)).toEqual(kinds);
  });

  test('a comment ends at ! in a source that joins instructions', () => {
    expect(bytesOfImage(assemble('\tNOP ! NOP ; important! push b'))).toBe('00 00 C5');
  });

  test('a CP/M program with IFNDEF is modern, with a warning where M80 differs', () => {
    const program = assemble('\tORG\t100H\n\tIFNDEF\tX\n\tCALL\t5\n\tENDIF\n\tDW\t38400/9600');
    expect(bytesOfImage(program)).toBe('CD 05 00 04 00');
    expect(kindsOf(program)).toEqual(['guessed-dialect']);
  });

  test('there is no warning where the dialects agree', () => {
    expect(assemble("\tDW\t$,1\n\tDB\t1,'$'\n\tDW\t6/2").warnings).toEqual([]);
  });

  test('a source that defines a name with and without $ means two names', () => {
    const program = assemble(`
CRLF:	LXI	H,CRLF$
PUT$IT:	JMP	PUTIT
CRLF$:	DB	13`);
    expect(bytesOfImage(program)).toBe('21 06 00 C3 03 00 0D');
    expect(Object.fromEntries(program.symbols)).toEqual({ CRLF: 0, PUTIT: 3, CRLF$: 6 });
  });

  test("M80's names lose their $ where it tells nothing apart", () => {
    const { symbols } = assemble('PUT$IT:\tNOP\n$GO:\tNOP\nA$:\tNOP', { dialect: 'm80' });
    expect([...symbols.keys()]).toEqual(['PUTIT', '$GO', 'A$']);
  });

  test("a CP/M program that only ASM takes is read as ASM's", () => {
    const program = assemble(`
	ORG	100H
	IF	0
	IF	1
	NOP
	ENDIF
	CALL	5`);
    expect(program.dialect).toBe('dri-asm');
    expect(bytesOfImage(program)).toBe('CD 05 00');
    expect(kindsOf(program)).toEqual(['guessed-dialect']);
  });
});

describe('a slip that the original tool takes', () => {
  const SLIPS = [
    ['\tDW\t65536', '"65536" does not fit in 16 bits', 'MAC keeps 0000H', 'likely-mistake'],
    ['\tDW\t1/0', 'division by zero', 'MAC gives FFFFH', 'likely-mistake'],
    ['\tDW\t7 MOD 0', 'division by zero', 'MAC gives 0007H', 'likely-mistake'],
    ['\tMVI\tA,D', 'MVI needs a value here, and D is a register', 'MAC takes it as 2', 'likely-mistake'],
    ['\tPUSH\tSP', 'PUSH takes B, D, H or PSW here', 'MAC takes it as PSW', 'tolerated-error'],
    ['\tMOV\tM,M', 'MOV takes B, C, D, E, H, L or A here', 'MAC makes it HLT', 'likely-mistake'],
    ['\tDW\tX\nX\tSET\t3', 'X is not defined', 'MAC takes 0003H, from its first pass', 'tolerated-error'],
    ['\tPLACE', '"PLACE" is not an 8080 instruction', 'MAC takes it as a label', 'tolerated-error'],
    ['\tIF\t0', 'this IF has no ENDIF', 'ASM skips all that follows', 'likely-mistake'],
  ];

  test.each(SLIPS)('%j is an error in new code, even at 100H', (source, error) => {
    expect(() => assemble(`\tORG\t100H\n${source}`)).toThrow(error);
  });

  test.each(SLIPS)('%j gets a warning in a CP/M program', (source, _, outcome, kind) => {
    const { warnings } = assemble(`\tORG\t100H\n\tCALL\t5\n${source}`);
    expect(warnings.at(-1)).toMatchObject({
      kind,
      line: 3,
      message: expect.stringContaining(outcome),
    });
  });

  test.each([
    ['\tENDIF\n\tRET', 'C9', 'this ENDIF has no IF; ASM ignores it'],
    ['X:\nX:\tRET', 'C9', 'X is already defined, at line 2; MAC allows that, as the address is the same'],
    ['\tSHLD\tSP\nSP:\tRET', '22 03 01 C9', 'SP is a register or an operator; M80 lets it be a symbol too'],
  ])('%j cannot give wrong code, so ORG 100H is evidence enough', (source, bytes, message) => {
    const program = assemble(`\tORG\t100H\n${source}`);
    expect(bytesOfImage(program)).toBe(bytes);
    expect(program.warnings.at(-1).message).toBe(message);
    expect(() => assemble(`\tORG\t3D00H\n${source}`)).toThrow();
  });

  test.each([
    ['0', true],
    ['3C00H', true],
    ['3FFFH', true],
    ['4000H', false],
    ['3BFFH', false],
  ])('with a mention of CP/M and ORG %s, it is still an error: %s', (origin, isError) => {
    const build = expect(() => assemble(`; CP/M\n\tORG\t${origin}\n\tMVI\tA,B`));
    (isError ? build : build.not).toThrow();
  });

  test('ASM skips an ELSE in a false IF', () => {
    expect(bytesOfImage(assemble('\tELSE\n\tNOP\n\tIF\t0\n\tELSE\n\tENDIF', { dialect: 'dri-asm' }))).toBe('00');
  });

  test('a label that is repeated at another address is an error', () => {
    expect(() => assemble('X:\tNOP\nX:\tNOP', { dialect: 'dri' })).toThrow('X is already defined');
  });

  test.each([
    ['LDIR', 'LDIR is an instruction of the Z80'],
    ['XCGH', 'did you mean XCHG?'],
  ])('%s is never taken for a label', (word, message) => {
    expect(() => assemble(`\t${word}`, { dialect: 'dri' })).toThrow(message);
  });

  test('a misspelt long name is an error, unless the source is for ASM80', () => {
    const source = 'PRINTER:\tJMP\tPRINTRE';
    expect(() => assemble('PRINTER:\tJMP\tPRINTED')).toThrow('PRINTED is not defined');
    expect(() => assemble(source, { dialect: 'intel' })).toThrow('PRINTRE is not defined');
    expect(assemble('$MOD85\nPRINTER:\tJMP\tPRINTED').warnings[0].message).toBe(
      'PRINTED is not defined; ASM80 keeps 6 characters, and so takes it for PRINTER',
    );
  });

  test('new code keeps the ! in a string, and the comma in parentheses', () => {
    const program = assemble(`
PUT	MACRO	WHAT
	DB	WHAT
	ENDM
	PUT	'Hi!?'
	PUT	(MOV A,B)`);
    expect(bytesOfImage(program)).toBe('48 69 21 3F 78');
  });

  test.each([
    ["PUT\t'a!b'", '61 62', ['likely-mistake']],
    ["PUT\t'a!!b'", '61 21 62', []],
  ])('for ASM80, %j has an escape', (call, bytes, kinds) => {
    const program = assemble(`PUT\tMACRO\tP\n\tDB\tP\n\tENDM\n\t${call}`, { dialect: 'intel' });
    expect(bytesOfImage(program)).toBe(bytes);
    expect(kindsOf(program)).toEqual(kinds);
  });

  test('the warning of such an escape points at the !', () => {
    const { warnings } = assemble("PUT\tMACRO\tP,Q\n\tENDM\n\tPUT\t1,'a!b'", { dialect: 'intel' });
    expect(warnings).toMatchObject([{ line: 3, column: 10 }]);
  });

  test.each([
    ['NOT 1', []],
    ['2', ['even-condition']],
  ])('IF %s in a source for MAC has the warnings %j', (condition, kinds) => {
    expect(kindsOf(assemble(`\tIF\t${condition}\n\tENDIF`, { dialect: 'dri' }))).toEqual(kinds);
  });
});
