import { describe, expect, test } from 'vitest';
import { assemble, writeObjectFile } from '../../../src/index.js';
import { Analysis } from '../../../src/toolchain/language/analysis.js';
import { LanguageService } from '../../../src/toolchain/language/language-service.js';
import { readerOf, serviceOf } from '../../support/rename.js';

const at = (line, column, file = 'a.asm') => ({ file, line, column });
const places = (ranges) => ranges.map(({ file, line, column }) => `${file}:${line}:${column}`).sort();

describe('the names in a source', () => {
  const namesIn = (source, options = {}) => new Analysis('a.asm', source, options).names;

  test.each([
    ['a remark with a star', '* GO\nX: NOP', ['X', 'NOP']],
    ['numbers that end in letters', ' DB 0AH,1$0B', ['DB']],
    ['a control line', '$TITLE(GO)', []],
    ['the name of a module', ' NAME GO', ['NAME']],
    ['an ampersand in a string outside a macro', " DB 'A&B'", ['DB']],
    ['a line of 4,096 characters', ' NOP'.padEnd(4096), ['NOP']],
    ['a longer line', ' NOP'.padEnd(4097), []],
  ])('with %s', (_, source, expected) => {
    expect(namesIn(source).map(({ name }) => name)).toEqual(expected);
  });

  test('say which directive declares them', () => {
    const source = `
        PUBLIC GO
        EXTRN PUT
TWO     MACRO P
        LOCAL X
        ENDM
GO:     IRP  I,<PUT>
        ENDM`;
    const declared = namesIn(source).flatMap(({ name, declares }) => (declares ? `${declares} ${name}` : []));
    expect(declared).toEqual(['PUBLIC GO', 'EXTRN PUT', 'MACRO TWO', 'MACRO P', 'LOCAL X', 'IRP I']);
  });

  test('tell a macro from its parameter of the same name', () => {
    const [macro, , parameter] = namesIn('P MACRO P\n ENDM');
    expect(macro.key).toBe('P');
    expect(parameter.key).not.toBe('P');
  });

  test.each([
    [5, undefined],
    [6, 'GO'],
    [8, 'GO'],
    [9, undefined],
  ])('at column %i of "JMP  GO" is %s', (column, name) => {
    expect(new Analysis('a.asm', 'JMP  GO  ', {}).nameAt(at(1, column))?.name).toBe(name);
  });
});

describe('hover', () => {
  const hover = (source, position, others = {}) => serviceOf({ 'a.asm': source, ...others }).hover(position);

  test('over an instruction gives its form, meaning, flags and cost', () => {
    expect(hover(' DAD B', at(1, 2))).toMatchObject({
      range: { line: 1, column: 2, length: 3 },
      title: 'DAD pair',
      paragraphs: [expect.stringMatching(/^Adds a pair to HL\./), 'Flags: CY.', '1 byte. States: 10.'],
    });
  });

  test('tells a macro from a symbol of the same name', () => {
    const source = 'TWO MACRO\n ENDM\n TWO\nTWO: DW TWO';
    expect(hover(source, at(3, 2)).title).toBe('TWO MACRO');
    expect(hover(source, at(4, 9)).title).toBe('TWO = 00H (0)');
  });

  test.each([
    ['before a number', ' DW  255', at(1, 5)],
    ['over a name that is not defined', ' DW GO', at(1, 5)],
  ])('has nothing %s', (_, source, position) => {
    expect(hover(source, position)).toBeUndefined();
  });

  test.each([
    ['an OUT', ' OUT 0E4H', 1],
    ['an OUT, with an error on another line', ' OUT 0E4H\n MOV A', 1],
    ['an OUT, with an error on that line of another file', ' OUT 0E4H\n INCLUDE x.inc', 1],
    ['data that looks like an OUT', ' DB  0D3H,0E4H', 0],
    ['the line before an OUT', ' ORG 0E4H\n OUT 0E4H', 0],
  ])('over the number of %s describes the port, or does not', (_, source, count) => {
    expect(hover(source, at(1, 6), { 'x.inc': ' MOV A' }).paragraphs).toHaveLength(count);
  });
});

test.each([
  ['LDAX ', ['B', 'D']],
  ['MOV M,', ['B', 'C', 'D', 'E', 'H', 'L', 'M', 'A']],
  ['POP P', ['B', 'D', 'H', 'PSW']],
  ['POP Ps', ['B', 'D', 'H', 'PSW']],
])('after %j, the registers %j are offered', (text, names) => {
  const offered = serviceOf({ 'a.asm': ` ${text}` }).completions(at(1, text.length + 2));
  expect(offered).toEqual(names.map((name) => ({ text: name, kind: 'register', detail: '' })));
});

describe('diagnostics', () => {
  test('of an included file are at their own lines, and know the names of its source', () => {
    const service = serviceOf({ 'a.asm': 'GO: MOV A\n INCLUDE x.inc', 'x.inc': ' JMP GO\n JMP NONE' });
    expect(service.diagnostics('x.inc')).toMatchObject([{ file: 'x.inc', line: 2, kind: 'undefined-symbol' }]);
  });

  test('of a source have its own errors first, and then one for its includes', () => {
    const service = serviceOf({ 'a.asm': 'INCLUDE x.inc\n MOV A', 'x.inc': ' MOV B\n MOV C' });
    expect(service.diagnostics('a.asm')).toMatchObject([
      { line: 2 },
      { line: 1, column: 1, text: 'INCLUDE x.inc', message: expect.stringMatching(/^x.inc, line 1/) },
    ]);
  });
});

test('the outline takes reserved bytes for data, and leaves out what is only declared or predefined', () => {
  const source = `
        PUBLIC ROOM
ROOM:   DS   2
Twice   MACRO P
        ENDM
        DW   SIZE`;
  expect(serviceOf({ 'a.asm': source }, { defines: { SIZE: 1 } }).outline('a.asm')).toMatchObject([
    { name: 'ROOM', kind: 'data', line: 3, column: 1, length: 4 },
    { name: 'Twice', kind: 'macro', line: 4 },
  ]);
});

describe('references', () => {
  const FILES = {
    'a.asm': 'GO: RET\n PUBLIC GO\nOWN: RET',
    'b.asm': ' EXTRN GO\nOWN: JMP GO',
    'c.asm': 'GO: RET',
  };

  test('to a public name reach its users, and no namesake', () => {
    expect(places(serviceOf(FILES).references(at(1, 1)))).toEqual([
      'a.asm:1:1',
      'a.asm:2:9',
      'b.asm:1:8',
      'b.asm:2:10',
    ]);
  });

  test('to a private name stay in its file', () => {
    expect(places(serviceOf(FILES).references(at(3, 1)))).toEqual(['a.asm:3:1']);
  });
});

describe('a rename', () => {
  const DEFINER = 'GO: RET\n PUBLIC GO';
  const USER = ' EXTRN GO\n JMP GO';
  const rename = (files, name = 'NEW') => places(serviceOf(files).rename(at(1, 1), name));

  test.each(['PSW', 'shl', 'Mov', 'ORG'])("to %s is refused as a word of the assembler's", (name) => {
    expect(() => rename({ 'a.asm': 'GO: RET' }, name)).toThrow(`${name.toUpperCase()} is a word of the assembler's`);
  });

  test('to two words is refused', () => {
    expect(() => rename({ 'a.asm': 'GO: RET' }, 'A1 B1')).toThrow('"A1 B1" is not a name');
  });

  test('of a mnemonic is refused', () => {
    expect(() => rename({ 'a.asm': 'RET' })).toThrow('only a symbol or a macro');
  });

  test.each([
    ['only changes the case of a public name', { 'a.asm': DEFINER }, 'go', ['a.asm:1:1', 'a.asm:2:9']],
    ['is used twice on a line', { 'a.asm': 'GO: DW GO,GO' }, 'LONGER', ['a.asm:1:1', 'a.asm:1:11', 'a.asm:1:8']],
    ['is in a source with an error already', { 'a.asm': 'GO: RET\n MOV A' }, 'NEW', ['a.asm:1:1']],
    ['is in a source with CR for line ends', { 'a.asm': 'GO: RET\r JMP GO' }, 'NEW', ['a.asm:1:1', 'a.asm:2:6']],
    ['is in UTF-16', { 'a.asm': Buffer.from('\ufeffGO: RET', 'utf16le') }, 'NEW', ['a.asm:1:1']],
    [
      'is private, and takes a name that is public elsewhere',
      { 'a.asm': 'GO: RET', 'b.asm': 'NEW:: RET' },
      'NEW',
      ['a.asm:1:1'],
    ],
    [
      'has an unrelated neighbour with a missing include',
      { 'a.asm': 'GO: RET', 'b.asm': 'GO: RET\n INCLUDE gone.inc' },
      'NEW',
      ['a.asm:1:1'],
    ],
    [
      'takes a name that is public in another folder',
      { 'a.asm': DEFINER, 'far/b.asm': 'NEW:: RET' },
      'NEW',
      ['a.asm:1:1', 'a.asm:2:9'],
    ],
    [
      'has neighbours that are no objects',
      { 'a.asm': DEFINER, 'b.txt': 'GO', 'c.bin': Uint8Array.of(0, 1) },
      'NEW',
      ['a.asm:1:1', 'a.asm:2:9'],
    ],
  ])('that %s is made', (_, files, name, expected) => {
    expect(rename(files, name)).toEqual(expected);
  });

  test.each([
    [
      'its own source has a missing include',
      { 'a.asm': 'GO: RET\n IF 0\n INCLUDE gone.inc\n ENDIF' },
      'a.asm: it includes gone.inc',
    ],
    [
      'an object file defines the new name',
      { 'a.asm': DEFINER, 'b.obj': writeObjectFile(assemble(' CSEG\nNEW:: RET').module) },
      'b.obj: this object file has NEW too',
    ],
  ])('is refused if %s', (_, files, message) => {
    expect(() => rename(files)).toThrow(message);
  });

  test('looks at the sources beside the file, if the editor knows of no project', () => {
    const files = { 'a.asm': DEFINER, 'b.asm': USER };
    const service = new LanguageService({
      read: readerOf(files),
      sourcesBeside: () => ['b.asm', 'gone.asm'],
      machineOf: () => ({ options: {}, cards: [] }),
    });
    expect(places(service.rename(at(1, 1), 'NEW'))).toEqual(['a.asm:1:1', 'a.asm:2:9', 'b.asm:1:8', 'b.asm:2:6']);
  });

  test('reads the files afresh', () => {
    const files = { 'a.asm': 'GO: RET' };
    const service = serviceOf(files);
    service.outline('a.asm');
    files['a.asm'] += '\n JMP GO';
    expect(service.rename(at(1, 1), 'NEW')).toHaveLength(2);
  });
});
