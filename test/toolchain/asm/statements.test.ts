import { describe, expect, test } from 'vitest';
import { InputError } from '../../../src/core/errors.js';
import { assembleModule } from '../../../src/toolchain/asm/assembler.js';
import { cachingIncluder, parseDefines } from '../../../src/toolchain/asm/passes.js';
import { findOutside, splitLine } from '../../../src/toolchain/asm/syntax.js';

const build = (source, options = {}) => assembleModule(source, { dialect: 'intel', ...options });

test.each([
  ['GO', ['GO'], []],
  [' GO RET', ['GO'], [0xc9]],
  ['RET', [], [0xc9]],
  ['10 GO: RET', ['GO'], [0xc9]],
  ['* RET', [], []],
  ['TITLE RET', ['TITLE'], [0xc9]],
  [' TITLE RET', [], []],
  [' TITLE DB 1', ['TITLE'], [1]],
  ['ENTRY RET', ['ENTRY'], [0xc9]],
  ['RET NOP', ['RET'], [0]],
  ['OUT DB 1', ['OUT'], [1]],
  ['ADI NOP', [], [0xc6, 0]],
  ['$ EJECT', [], []],
])('%j has the labels %j and the bytes %j', (source, labels, bytes) => {
  const assembly = build(source);
  expect([...assembly.labels.keys()]).toEqual(labels);
  expect(assembly.lines[0].bytes).toEqual(bytes);
});

test.each([
  ['X: NOP\nX: NOP', /X is already defined, at line 1\n/],
  ['X:\nX:', 'already defined'],
  ['X EQU 1\nX EQU 2', 'already defined'],
  ['X EQU 1\nX SET 1', 'already defined'],
  ['X$Y EQU 1\nX$Y EQU 2', 'already defined'],
  ['GIVEN EQU 1', 'from outside the source'],
  ['X EQU X+1', 'X is not defined'],
  ['B: NOP', 'cannot be a symbol'],
  [' IF 1\n ELSE\n ELSE\n ENDIF', 'this ELSE has no IF'],
  [' ENDIF', 'this ENDIF has no IF'],
  [' ORG 0FFFFH\n DW 0', 'runs past address FFFFH'],
  [' DSEG\n DS 0FFFFH\n DS 1', 'grows past 64 KB'],
])('%j is refused', (source, message) => {
  expect(() => build(source, { defines: { given: 1 } })).toThrow(message);
});

test('an EQU may be repeated with the same value', () => {
  expect(build('X EQU 1\nX EQU 1').symbols).toEqual(new Map([['X', 1]]));
});

test('a patch replaces the fix-up of what it covers', () => {
  expect(build(' CSEG\n DW $\n ORG 0\n DW 5').module.contents).toEqual([
    { segment: 1, offset: 0, bytes: Uint8Array.of(5, 0), fixups: [] },
  ]);
});

test.each([
  ["';',;", 4],
  ['<;<;>;>;', 7],
  ['1<2;', 3],
  ['1<<2;>', 4],
  ['<<a>;>;', 6],
  ['!;;', 2],
])('the comment of %j begins at %i', (text, at) => {
  expect(findOutside(text, ';', 0, '!')).toBe(at);
});

test('for Digital Research, ! ends a comment but not a string', () => {
  expect(splitLine("DB '!' ;it's!NOP", 'dri')).toEqual([
    { text: "DB '!' ;it's", offset: 0 },
    { text: 'NOP', offset: 13 },
  ]);
});

describe('defines', () => {
  test('have the value 1 unless one is given', () => {
    expect(parseDefines(['A1', 'B1=0FFFFH'])).toEqual({ A1: 1, B1: 0xffff });
  });

  test.each(['1A', 'A=', 'A=65536'])('%s is refused', (text) => {
    expect(() => parseDefines([text])).toThrow('is not NAME or NAME=VALUE');
  });
});

describe('an included file', () => {
  function includer(asked = []) {
    const include = (name, from) => {
      asked.push(from);
      if (name !== 'x.inc' || !from.startsWith('lib/')) throw new InputError(`not beside ${from}`);
      return { file: 'lib/x.inc', source: 'text' };
    };
    return cachingIncluder({ include, includeFolders: ['lib'] });
  }

  test('is looked for beside its includer, then in the folders, and only once', () => {
    const asked = [];
    const find = includer(asked);
    find('x.inc', 'a.asm');
    expect(find('x.inc', 'a.asm')).toEqual({ file: 'lib/x.inc', text: 'text' });
    expect(asked).toEqual(['a.asm', 'lib/-']);
  });

  test('that is nowhere has the error of the first place', () => {
    expect(() => includer()('y.inc', 'a.asm')).toThrow('not beside a.asm');
  });
});

test.each([
  ['an include of itself', ' INCLUDE self.inc', 'includes nest more than'],
  ['a macro line that keeps growing', 'M MACRO X\n M X&X\n ENDM\n M 1', 'grows past'],
])('%s is refused at the start of its line', (_, source, message) => {
  const include = () => ({ file: 'self.inc', source });
  expect(() => build(source, { include })).toThrow(new RegExp(`column 1: .*${message}`));
});

test('a line from a nested macro knows each body line that led to it', () => {
  const { lines } = build('INNER MACRO\n NOP\n ENDM\nOUTER MACRO\n INNER\n ENDM\n OUTER');
  const nop = lines.find(({ kind }) => kind === 'code');
  expect([nop.line, ...nop.written.map(({ line }) => line)]).toEqual([7, 2, 5]);
});
