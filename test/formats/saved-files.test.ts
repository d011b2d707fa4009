import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import {
  assemble,
  flatten,
  InputError,
  milliseconds,
  readIntelHex,
  readMachineFile,
  readScenario,
  readSymbolFile,
  restoreSnapshot,
  runScenario,
} from '../../src/index.js';
import { projectIn } from '../../src/web/projects/share-link.js';
import { folderWith, sbc80 } from '../support/command.js';
import { read } from '../support/examples.js';
import { watched } from '../support/machines.js';
import { ROOT } from '../support/needs.js';

// Files in test/samples stand for what users have stored, and are never changed. A new version gets a new folder.
const V1 = join(ROOT, 'test/samples/v1');
const sample = (name) => new Uint8Array(readFileSync(join(V1, name)));
const text = (name) => readFileSync(join(V1, name), 'utf8');
const SOON = { until: milliseconds(2000) };

describe('version 1', () => {
  test('a machine file, its source and its diskette', () => {
    const machine = watched(readMachineFile(sample('machine.yaml'), { file: join(V1, 'machine.yaml'), read }));
    machine.run(SOON);
    expect(machine.printed).toBe('0123456789DISK');
  });

  test('a scenario and its symbols', () => {
    const file = join(V1, 'digits.scenario.yaml');
    expect(runScenario(readScenario(readFileSync(file), { file, read })).failure).toBeUndefined();
  });

  test('a snapshot, taken in the middle of a character and of a seek', () => {
    const machine = restoreSnapshot(sample('snapshot.json'));
    const printed = [];
    machine.output.listen((byte) => printed.push(byte));
    machine.run(SOON);
    expect(String.fromCharCode(...printed)).toBe('456789DISK');
  });

  test('a project, as a link carries it and the browser keeps it', async () => {
    expect(await projectIn(text('project.link').trim())).toEqual({
      name: 'Digits',
      files: new Map(['machine.yaml', 'digits.asm', 'disk.imd'].map((name) => [name, sample(name)])),
      breakpoints: { 'digits.asm': [36] },
    });
  });
});

test.each([
  ['check', 'later.yaml', 'version: 2\nnovelty: 1'],
  ['test', 'later.yaml', 'version: 2\nsteps: [novelty: 1]'],
  ['--restore', 'later.json', text('snapshot.json').replace('"version":1', '"version":2')],
])('%s says when a file is of a later version', (command, file, contents) => {
  expect(sbc80([command, file], { cwd: folderWith({ [file]: contents }) })).toMatchObject({
    status: 2,
    err: expect.stringMatching(/later\.\w+.*version.*1/),
  });
});

const latin1 = (string) => Buffer.from(string, 'latin1');
const evenParity = (byte) => byte | ((byte.toString(2).replaceAll('0', '').length & 1) << 7);
const WAYS = {
  'with a byte-order mark': (clean) => Buffer.from(`\ufeff${clean}`),
  'in UTF-16LE': (clean) => Buffer.from(`\ufeff${clean}`, 'utf16le'),
  'in UTF-16BE': (clean) => Buffer.from(`\ufeff${clean}`, 'utf16le').swap16(),
  'in UTF-16 with no mark': (clean) => Buffer.from(clean, 'utf16le'),
  'with CR LF': (clean) => latin1(clean.replaceAll('\n', '\r\n')),
  'with CR alone': (clean) => latin1(clean.replaceAll('\n', '\r')),
  'with no last line end': (clean) => latin1(clean.trimEnd()),
  'padded with Ctrl-Z': (clean) => latin1(clean + '\x1a'.repeat(100)),
  'from a tape, with parity and leader': (clean) =>
    latin1(`${'\0'.repeat(60)}${clean.replaceAll('\n', '\r\n\x7f')}\0\0`).map(evenParity),
};
const TYPED_WAYS = {
  ...WAYS,
  'with a comment in a legacy code page': (clean, comment) => latin1(`${comment} Gr\xfc\xdfe \x85 \x93 fin\n${clean}`),
  'with a form feed': (clean) => latin1(clean.replace('\n', '\n\f')),
  'in lower case': (clean) => latin1(clean.toLowerCase()),
  'in upper case': (clean) => latin1(clean.toUpperCase()),
};
const READERS = [
  ['HEX', ';', ':033D00003100404F\n:00000001FF\n', (input) => [...flatten(readIntelHex(input))], [0x31, 0, 0x40]],
  [
    'source',
    ';',
    'Top:\tLXI\tSP,4000H\n\tJMP top\n',
    (input) => [...flatten(assemble(input))],
    [0x31, 0, 0x40, 0xc3, 0, 0],
  ],
  [
    'symbols',
    ';',
    '0100 START\n0ADD LOOP\n',
    (input) => [...readSymbolFile(input)],
    [
      ['START', 0x100],
      ['LOOP', 0xadd],
    ],
  ],
  [
    'a machine file',
    '#',
    'board: 80/10A\ncards:\n  - { type: SBC-016, base: C000H }\n',
    (input) => readMachineFile(input),
    { board: '80/10A', cards: [{ type: 'SBC-016', base: 0xc000 }] },
  ],
  [
    'a scenario',
    '#',
    'steps:\n  - wait: 2s\n  - check: { 0000H: 3EH }\n',
    (input) => runScenario(readScenario(input, { read })).failure,
    undefined,
  ],
];

describe.each(READERS)('%s, as people save it', (_, comment, clean, reader, expected) => {
  test.each(Object.keys(TYPED_WAYS))('%s', (way) => {
    expect({ result: reader(new Uint8Array(TYPED_WAYS[way](clean, comment))) }).toMatchObject({ result: expected });
  });
});

test.each(Object.keys(WAYS))('a snapshot, %s', (way) => {
  const pretty = JSON.stringify(JSON.parse(text('snapshot.json')), null, 1);
  expect(restoreSnapshot(new Uint8Array(WAYS[way](pretty))).readMemory(0x4000)[0]).toBe(0x36);
});

test('a letter of an unknown code page is refused where it would become a byte', () => {
  expect(() => assemble(latin1(" DB 'Gr\xfc\xdfe'"))).toThrow(InputError);
});

test('paths may have spaces, backslashes and another case', () => {
  const cwd = folderWith({
    'my board/the machine.yaml': 'program: src dir\\HELLO ONE.ASM',
    'my board/src dir/hello one.asm': readFileSync(join(ROOT, 'examples/hello/hello.asm')),
  });
  expect(sbc80(['my board/the machine.yaml'], { cwd }).out).toContain('HELLO');
});
