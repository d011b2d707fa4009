import { expect, test } from 'vitest';
import { InputError } from '../../../src/index.js';
import { LanguageService } from '../../../src/toolchain/language/language-service.js';

const FILES = {
  'main.asm': `	INCLUDE	ports.inc
	EXTRN	PUTC
WAIT	MACRO	COUNT
	MVI	B,COUNT
	ENDM
	CSEG
start:	IN	STATUS	; STATUS
	WAIT	3
	CZ	PUTC
	OUT	41H
	STA	COUNT
	JMP	STRAT
	DSEG
COUNT:	DS	1	; keys so far
`,
  'putc.asm': '\tINCLUDE\tports.inc\n\tPUBLIC\tPUTC\n\tCSEG\nPUTC:\tIN\tSTATUS\n\tRET\n',
  'other.asm': 'PUTC:\tRET\n',
  'ports.inc': 'STATUS\tEQU\t0EDH\nNEXT\tEQU\tSTACK\n',
};

function serviceOf(files = FILES) {
  return new LanguageService({
    read(file) {
      if (!(file in files)) throw new InputError('no such file', { file });
      return { file, source: files[file] };
    },
    sourcesBeside: (file) => Object.keys(files).filter((other) => other.endsWith('.asm') && other !== file),
    machineOf: () => ({ options: {}, cards: [{ name: 'SBC-508', base: 0x40, size: 4 }] }),
  });
}

const service = serviceOf();
const at = (line, word, file = 'main.asm') => ({
  file,
  line,
  column: FILES[file].split('\n')[line - 1].indexOf(word) + 1,
});
const places = (ranges) => ranges.map(({ file, line }) => `${file}:${line}`);

test('errors come with what may have been meant, and an included file is read as a part of its source', () => {
  expect(service.diagnostics('main.asm')).toMatchObject([
    { line: 12, column: 6, message: 'STRAT is not defined; did you mean START?' },
  ]);
  expect(service.diagnostics('ports.inc')).toEqual([]);
  expect(
    serviceOf({ ...FILES, 'ports.inc': ' BAD 1' })
      .diagnostics('putc.asm')
      .at(-1),
  ).toMatchObject({ line: 1, message: expect.stringContaining('ports.inc, line 1') });
});

test.each([
  [4, 'MVI', /MVI r,byte.*Flags: none.*2 bytes. States: 7, or 10 with M/],
  [9, 'CZ', /Calls if the result was zero.*States: 11, or 17 if it is taken/],
  [7, 'STATUS', /STATUS = EDH \(237\).*8251's status/],
  [10, '41H', /41H \(65\).*register 1 of the SBC-508/],
  [11, 'COUNT', /COUNT = DATA \+ 00H keys so far/],
  [8, 'WAIT', /WAIT MACRO COUNT/],
])('a hover on line %i over %s', (line, word, text) => {
  const { title, paragraphs } = service.hover(at(line, word));
  expect([title, ...paragraphs].join(' ')).toMatch(text);
});

test('completion offers what can stand at the cursor', () => {
  const offered = (position) => service.completions(position).map(({ text }) => text);
  expect(offered(at(4, 'MVI'))).toEqual(expect.arrayContaining(['MVI', 'ORG', 'WAIT']));
  expect(offered(at(4, 'B,'))).toEqual(['B', 'C', 'D', 'E', 'H', 'L', 'M', 'A']);
  expect(offered(at(12, 'STRAT'))).toEqual(expect.arrayContaining(['start', 'STATUS', 'PUTC']));
  expect(offered(at(14, 'keys'))).toEqual([]);
});

test('a definition is found in an included file, in another module, and among the parameters of a macro', () => {
  const found = [at(7, 'STATUS'), at(9, 'PUTC'), at(4, 'COUNT'), at(11, 'COUNT'), at(8, 'WAIT')].map((position) =>
    service.definition(position),
  );
  expect(places(found)).toEqual(['ports.inc:1', 'putc.asm:4', 'main.asm:3', 'main.asm:14', 'main.asm:3']);
});

test('references and renames reach every use of the same thing, and no comment or namesake', () => {
  expect(places(service.references(at(11, 'COUNT')))).toEqual(['main.asm:11', 'main.asm:14']);
  expect(places(service.rename(at(9, 'PUTC'), 'SEND'))).toEqual([
    'main.asm:2',
    'main.asm:9',
    'putc.asm:2',
    'putc.asm:4',
  ]);
  expect(places(service.rename(at(7, 'STATUS'), 'USTAT'))).toEqual(['main.asm:7', 'ports.inc:1', 'putc.asm:4']);
});

test.each([
  ['Start', /in use/],
  ['MOV', /word of the assembler/],
  ['1ST', /not a name/],
])('a rename to %s is refused', (name, message) => {
  expect(() => service.rename(at(11, 'COUNT'), name)).toThrow(message);
});

test('the outline has macros, code and data', () => {
  expect(service.outline('main.asm').map(({ name, kind }) => `${name} ${kind}`)).toEqual([
    'WAIT macro',
    'start code',
    'COUNT data',
  ]);
});
