import { describe, expect, test } from 'vitest';
import { InputError } from '../../../src/index.js';
import { INSTRUCTION_HELP } from '../../../src/toolchain/language/instruction-reference.js';
import { LanguageService } from '../../../src/toolchain/language/language-service.js';
import { describePort } from '../../../src/toolchain/language/port-reference.js';

function serviceOf(files, options = {}) {
  return new LanguageService({
    read(file) {
      if (!(file in files)) throw new InputError('no such file', { file });
      return { file, source: files[file] };
    },
    sourcesBeside: (file) => Object.keys(files).filter((other) => other.endsWith('.asm') && other !== file),
    machineOf: () => ({ options, cards: [] }),
  });
}

/** Asks the service about the place that `|` marks in the source. */
function ask(method, marked, others = {}, options = {}) {
  const lines = marked.split('|')[0].split('\n');
  const position = { file: 'a.asm', line: lines.length, column: lines.at(-1).length + 1 };
  return serviceOf({ 'a.asm': marked.replace('|', ''), ...others }, options)[method](position);
}

test.each([
  [0xe4, 'Port E4H: parallel port 1, which is port A of the 8255 on J1.'],
  [0xe8, 'Port E8H: parallel port 4, which is port A of the 8255 on J2.'],
  [0xea, 'parallel port 6, which is port C'],
  [0xeb, 'the control register of the 8255 of ports 4 to 6'],
  [0xec, "the 8251's data"],
  [0xef, "the 8251's status"],
  [0x3f, 'not on the board'],
  [0x40, 'register 0 of the SBC-508'],
  [0x43, 'register 3 of the SBC-508'],
  [0x44, 'not on the board'],
])('port %i is described', (port, text) => {
  expect(describePort(port, [{ name: 'SBC-508', base: 0x40, size: 4 }])).toContain(text);
});

test.each([
  ['RNC', { form: 'RNC', meaning: 'Returns if the carry is clear', bytes: 1, states: '5, or 11 if it is taken' }],
  ['JZ', { form: 'JZ address', flags: 'none', bytes: 3, states: '10' }],
  ['DAD', { meaning: expect.stringContaining('as B for BC'), flags: 'CY' }],
  ['ADD', { form: 'ADD r', states: '4, or 7 with M' }],
])('the help for %s', (mnemonic, help) => {
  expect(INSTRUCTION_HELP.get(mnemonic)).toMatchObject(help);
});

describe('hover', () => {
  test.each([
    [' DW |255', 'FFH (255)', []],
    [' DW 256|', '0100H (256)', []],
    [' DW 0FF|FFH', 'FFFFH (65535)', []],
    [' IN |1E4H', '01E4H (484)', []],
    [' MVI A,|0E4H', 'E4H (228)', []],
    [' |ORG 0', 'ORG', ['Sets the address of what follows.']],
    ['N| SET 1 ;; a count\nN SET 2 ;; a count', 'N = 02H (2), at its last SET', ['a count']],
    [' EXTRN |PUT', 'PUT, from another module', []],
    [' EXTRN PUT\n|X EQU PUT+1', 'X = PUT + 01H', []],
    [' CSEG\nGO: NOP\n|X EQU LOW GO', 'X = LOW CODE + 00H', []],
    ['TWO MACRO P,Q\n DB |P\n ENDM', 'P', ['A name that is local to this macro.']],
    ['TWO MACRO\n ENDM\n |TWO', 'TWO MACRO', []],
  ])('over %j', (source, title, paragraphs) => {
    expect(ask('hover', source)).toMatchObject({ title, paragraphs });
  });

  test.each([' DW 255 |', ' DW |65536', " DB '|1'", ' NOP ; |1', ' DW X|1', '* |NOP'])(
    'has nothing for %j',
    (source) => {
      expect(ask('hover', source)).toBeUndefined();
    },
  );

  test('covers the whole number', () => {
    expect(ask('hover', ' DW 2|55').range).toEqual({ file: 'a.asm', line: 1, column: 5, length: 3 });
  });
});

describe('completion', () => {
  test.each([
    [' PUSH |', ['B', 'D', 'H', 'PSW']],
    [' lxi s|', ['b', 'd', 'h', 'sp']],
    ['Go: MVI A,|', ['Go']],
    ["Go: DB ';',|", ['Go']],
    ["Go: DB 'A|", []],
    ['ONE MACRO\n LOCAL X\nX: NOP\n ENDM\n ONE\n JMP |', []],
  ])('at %j', (source, texts) => {
    expect(
      ask('completions', source)
        .map(({ text }) => text)
        .filter((text) => !['STACK', 'MEMORY'].includes(text)),
    ).toEqual(texts);
  });

  test.each([
    [' n|', { text: 'nop', kind: 'instruction', detail: 'Does nothing' }],
    [' En|', { text: 'ENDIF', kind: 'directive', detail: 'Ends an IF' }],
    ['Two MACRO P,Q\n ENDM\n |', { text: 'Two', kind: 'macro', detail: 'P,Q' }],
    ['Go: JMP GO\n JMP |', { text: 'Go', kind: 'label', detail: 'GO = 00H (0)' }],
    ['N EQU 1\n DB |', { text: 'N', kind: 'constant', detail: 'N = 01H (1)' }],
    [' EXTRN X\n JMP |', { text: 'X', kind: 'label', detail: 'X, from another module' }],
  ])('at %j offers %j', (source, completion) => {
    expect(ask('completions', source)).toContainEqual(completion);
  });
});

describe('references', () => {
  test.each([
    ['a label, and not its name in a string or a title', "|GO: DB 'GO'\n TITLE GO\n JMP g$o", ['1:1', '3:6']],
    ['a parameter, also in a string', "ONE MACRO |P\n DB 'P &P',P\n ENDM\nP: NOP", ['1:11', '2:9', '2:12']],
    ['the name of an IRP, and not its list', 'X EQU 1\nY EQU 2\n IRP X,<Y>\n DB |X,Y\n ENDM', ['3:6', '4:5']],
    ['a name in the list of an IRP', '|Y EQU 2\n IRP X,<Y>\n DB X,Y\n ENDM', ['1:1', '2:9', '3:7']],
    ['a local label of one macro', 'ONE MACRO\n LOCAL X\n|X: NOP\n ENDM\nX: NOP', ['2:8', '3:1']],
    ['a dotted label in its own scope', 'ONE: NOP\n.x: NOP\nN EQU 1\n JMP |.x\nTWO: NOP\n.x: JMP .x', ['2:1', '4:6']],
    ['a mnemonic', ' |NOP', []],
  ])('to %s', (_, source, places) => {
    const options = source.includes('.x') ? { dialect: 'modern' } : {};
    expect(ask('references', source, {}, options).map(({ line, column }) => `${line}:${column}`)).toEqual(places);
  });

  test('to an included name are found in each source that includes it, once', () => {
    const others = { 'x.inc': 'N EQU 1', 'b.asm': ' INCLUDE x.inc\n DB N', 'c.asm': 'N EQU 2' };
    expect(ask('references', ' INCLUDE x.inc\n DB |N', others).map(({ file }) => file)).toEqual([
      'a.asm',
      'x.inc',
      'b.asm',
    ]);
  });
});

test.each([
  ['a label', ' JMP |GO\n  GO: NOP', { line: 2, column: 3, length: 2 }],
  ['a label that a macro makes', 'ONE MACRO\nGO: NOP\n ENDM\n ONE\n JMP |GO', { line: 4, column: 1, length: 0 }],
])('the definition of %s', (_, source, range) => {
  expect(ask('definition', source)).toMatchObject(range);
});

test.each([' PUBLIC |GO', ' LXI SP,|STACK', ' NOP  |'])('%j has no definition, and cannot be renamed', (source) => {
  expect(ask('definition', source)).toBeUndefined();
  expect(ask('renamable', source)).toBeUndefined();
});

test('the outline tells a label by the first bytes after it, and lists a name once', () => {
  const source = `N SET N0
N0 EQU 1
 EXTRN PUT
TABLE:
 DB 1
GO:
 JMP GO
 INCLUDE x.inc
LAST:`;
  expect(
    serviceOf({ 'a.asm': source, 'x.inc': 'K EQU 1' })
      .outline('a.asm')
      .map(({ name, kind }) => `${name} ${kind}`),
  ).toEqual(['N constant', 'N0 constant', 'TABLE data', 'GO code', 'LAST code']);
});

test('an error in an included file is shown at the INCLUDE', () => {
  expect(serviceOf({ 'a.asm': ' NOP\n  INCLUDE x.inc\n NOP', 'x.inc': ' MOV A' }).diagnostics('a.asm')).toMatchObject([
    { severity: 'error', file: 'a.asm', line: 2, column: 3 },
  ]);
});

test('a file that is meant to be included may use names that it does not define', () => {
  expect(serviceOf({ 'x.inc': ' JMP OUTSIDE\n MOV A' }).diagnostics('x.inc')).toMatchObject([{ line: 2 }]);
});

test('the listing has the lines of one file that make bytes', () => {
  expect(serviceOf({ 'a.asm': ' INCLUDE x.inc\n RET', 'x.inc': ' NOP' }).listing('a.asm')).toMatchObject([
    { line: 2, address: 1, bytes: [0xc9] },
  ]);
});

test('a change is seen only after forget', () => {
  const files = { 'a.asm': ' NOP' };
  const service = serviceOf(files);
  service.diagnostics('a.asm');
  files['a.asm'] = ' MOV A';
  expect(service.diagnostics('a.asm')).toEqual([]);
  service.forget();
  expect(service.diagnostics('a.asm')).toHaveLength(1);
});
