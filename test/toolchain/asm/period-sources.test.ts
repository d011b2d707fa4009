// Forms that real sources have.

import { describe, expect, test } from 'vitest';
import { bytesOf } from '../../../src/core/bytes.js';
import { assemble, InputError, link } from '../../../src/index.js';
import { bytesOfImage } from '../../support/original-tools.js';

const includeFrom = (files) => (name) => {
  if (!files[name]) throw new InputError('there is no such file');
  return { file: name, source: files[name] };
};

describe('LINK', () => {
  test('goes on in the other file, and does not come back', () => {
    const include = includeFrom({ 'SECOND.ASM': 'LATER:\tRET\n\tLINK\tTHIRD', 'THIRD.ASM': '\tHLT' });
    const program = assemble('\tORG\t100H\n\tJMP\tLATER\n\tLINK\tSECOND\n\tNOP', { include });
    expect(bytesOfImage(program)).toBe('C3 03 01 C9 76');
  });

  test.each(['LINK:\tDW\tLINK', 'LINK\tDW\tLINK', 'LINK\tEQU\t0\n\tDW\tLINK', 'LINK\n\tDW\tLINK'])(
    'is still a name in %j',
    (source) => {
      expect(bytesOfImage(assemble(source))).toBe('00 00');
    },
  );
});

test('a library may be named MACRO', () => {
  const include = includeFrom({ 'MACRO.LIB': 'ONE\tEQU\t1' });
  expect(bytesOfImage(assemble('\tMACLIB\tMACRO\n\tDB\tONE', { include }))).toBe('01');
});

test('a register may be given its own value', () => {
  expect(bytesOfImage(assemble('B\tSET\t0\nPSW\tEQU\t6\n\tPUSH\tPSW\n\tINR\tB'))).toBe('F5 04');
  expect(() => assemble('B\tEQU\t1')).toThrow('B is a register');
});

describe("a source with WordStar's marks", () => {
  test.each([
    ['a page break', '\tNOP\r\x8a\tRET\r\n', '00 C9'],
    ['a soft return', '\tNOP\x8d\n\tRET\r\n', '00 C9'],
    ['the last letter of a word', '\tMV\xc9\tA,1\t; caf\xe9 \x8d!\r\n', '3E 01'],
    ['a word in a string', "\tDB\t'T\xcf B'\r\x8a", '54 4F 20 42'],
  ])('%s', (_, text, bytes) => {
    expect(bytesOfImage(assemble(bytesOf(text)))).toBe(bytes);
  });

  test.each(["\tDB\t'caf\xe9'\r\n", "\tMV\xc9\tA,'\xe9'\r\n"])(
    'a letter of a code page in a string is still refused: %j',
    (text) => {
      expect(() => assemble(bytesOf(text))).toThrow('is not ASCII');
    },
  );
});

describe('a cross-assembler', () => {
  test.each([
    ['has . for the address', '\t.org\t100h\n\tjnz\t.+4', 'C2 04 01'],
    ['has hex numbers of one letter', '\t.org\t100h\n\tout\t$c\n\tmvi\ta,$b', 'D3 0C 3E 0B'],
    ['has shifts in an argument', '\t.macro\tPUT V\n\t.db\tV\n\t.endm\n\tPUT\t<1<<2,8>>1>\n\tPUT\t1<<3', '04 04 08'],
  ])('%s', (_, source, bytes) => {
    expect(bytesOfImage(assemble(source))).toBe(bytes);
  });
});

describe("M80's COMMON", () => {
  const module = (source) => assemble(source, { dialect: 'm80' });

  test('blocks of one name lie over each other, and the others follow', () => {
    const first = module(`
	COMMON	/IO/
FLAG:	DS	2
	COMMON	//
BLANK:	DS	1
	COMMON	/io/
AGAIN:	DS	1
	CSEG
	DW	FLAG,BLANK,AGAIN`);
    const second = module(`
	COMMON	/IO/
	DS	3
LAST:	DS	1
	CSEG
	DW	LAST`);
    expect(bytesOfImage(link([first, second]))).toBe('00 3C 04 3C 00 3C 03 3C');
  });

  test('its name is between slashes', () => {
    expect(() => module('\tCOMMON\tIO')).toThrow('between slashes');
  });
});

test.each([
  ['X\tEQU\tE1+E2', 'a symbol can only be a number, or an address plus a number'],
  ['\tORG\tE1-E2', 'ORG cannot lead to another segment'],
  ['PUT\tMACRO\tP\n\tENDM\n\tPUT\t<<a>', 'this < has no >'],
])('%j is refused', (statement, message) => {
  expect(() => assemble(`\tEXTRN\tE1,E2\n${statement}`, { dialect: 'm80' })).toThrow(message);
});

test("only in the modern dialect is an instruction's name a label before an instruction with an operand", () => {
  expect(bytesOfImage(assemble('ADD\tMVI\tA,1', { dialect: 'modern' }))).toBe('3E 01');
  expect(() => assemble('ADD\tMVI\tA,1', { dialect: 'intel' })).toThrow('ADD takes 1 operand');
});
