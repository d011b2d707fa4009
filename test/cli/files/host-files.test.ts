import { chmodSync, lstatSync, readdirSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, describe, expect, test } from 'vitest';
import { identify } from '../../../src/cli/files/file-identity.js';
import { beside, hostError, standardStream } from '../../../src/cli/files/file-system.js';
import { withExtension } from '../../../src/cli/files/image-output.js';
import { OutputPlan, writeOutputs, wrongKindError } from '../../../src/cli/files/output-plan.js';
import { Punch } from '../../../src/cli/files/punch.js';
import { filesRead, readFile, readInput, readStart, sourceOptions } from '../../../src/cli/files/reading.js';
import { sealed } from '../../../src/cli/files/seal.js';
import { StreamedFile } from '../../../src/cli/files/streamed-file.js';
import { checkFolder, checkWritable, writeWhole } from '../../../src/cli/files/writing.js';
import { filesIn, folderWith } from '../../support/command.js';
import { bytes } from '../../support/machines.js';
import { fakeStreams } from '../in-process.js';

afterEach(() => filesRead.clear());

/** One file in a folder of its own. */
function fileWith(contents, name = 'out') {
  const folder = folderWith(contents === undefined ? {} : { [name]: contents });
  return { folder, file: join(folder, name), now: () => filesIn(folder)[name] };
}

describe('a failed system call', () => {
  test.each([
    ['ECONNREFUSED', 'there: cannot go: nothing is listening there'],
    ['EODD', 'there: cannot go: EODD'],
  ])('with the code %s is "%s"', (code, message) => {
    expect(hostError({ code }, 'go', 'there').message).toBe(message);
  });

  test('is not made of an error with no code', () => {
    const error = new TypeError();
    expect(hostError(error, 'go', 'there')).toBe(error);
  });
});

test.each([
  ['LIB\\IO.ASM', 'lib/io.asm'],
  ['LIB/none.asm', 'lib/none.asm'],
  ['none/io.asm', 'none/io.asm'],
  ['MAIN.ASM/io.asm', 'main.asm/io.asm'],
])('the name %s in a source is the file %s', (name, found) => {
  const folder = folderWith({ 'main.asm': '', 'lib/io.asm': '' });
  expect(beside(join(folder, 'main.asm'), name).toLowerCase()).toBe(join(folder, found).toLowerCase());
});

describe.runIf(process.platform === 'linux')('where case counts', () => {
  test.each([
    ['IO.ASM', 'io.asm'],
    ['TWO.ASM', 'TWO.ASM'],
  ])('%s is %s, as another case is taken only if one name fits', (name, found) => {
    const folder = folderWith({ 'io.asm': '', 'two.asm': '', 'Two.asm': '' });
    expect(beside(join(folder, 'main.asm'), name)).toBe(join(folder, found));
  });

  test('two outputs may differ in case alone', () => {
    const folder = folderWith();
    writeOutputs(['a', 'A'].map((name) => ({ file: join(folder, name), kind: 'text', option: '-o', contents: name })));
    expect(filesIn(folder)).toEqual({ a: 'a', A: 'A' });
  });
});

test.each([
  ['/dev/stdout', 'stdout'],
  ['/dev/fd/1', 'stdout'],
  ['/dev/stderr', 'stderr'],
  ['/dev/fd/2', 'stderr'],
  ['stdout', 'none'],
])('%s is the standard stream %s', (file, name) => {
  expect(standardStream(file)).toBe(process[name]);
});

test.each([
  ['a.b/c', 'a.b/c.hex'],
  ['a.b.bin@100H', 'a.b.hex'],
])('%s with a new extension is %s', (file, renamed) => {
  expect(withExtension(file, '.hex')).toBe(renamed);
});

describe('reading', () => {
  test('takes a file of just the limit, and no more', () => {
    const { file } = fileWith('abc');
    expect(readInput(file, 3)).toEqual(bytes('abc'));
    expect(() => readInput(file, 2)).toThrow('larger than the limit of 2 bytes');
  });

  test('the start of a file', () => {
    expect(readStart(fileWith('abc').file, 2)).toEqual(bytes('ab'));
  });

  test('YAML has a smaller limit', () => {
    const large = new Uint8Array(256 * 1024 + 1);
    expect(readFile(fileWith(large, 'a.bin').file)).toHaveLength(large.length);
    expect(() => readFile(fileWith(large, 'a.yaml').file)).toThrow('the limit of 256 KB');
  });

  test('an unknown dialect is refused', () => {
    expect(() => sourceOptions({ dialect: 'zilog' })).toThrow('the dialect is intel, dri, modern, m80 or dri-asm');
  });
});

describe('writing a whole file', () => {
  test('keeps its mode, and a link to it', () => {
    const { folder, file } = fileWith('old');
    chmodSync(file, 0o751);
    const { mode } = statSync(file);
    symlinkSync(file, join(folder, 'link'));
    writeWhole(join(folder, 'link'), 'new');
    expect(filesIn(folder)).toEqual({ link: 'new', out: 'new' });
    expect(lstatSync(join(folder, 'link')).isSymbolicLink()).toBe(true);
    expect(statSync(file).mode).toBe(mode);
  });

  test('leaves the old contents and nothing else, if it fails', () => {
    const { folder, file } = fileWith('old');
    expect(() => writeWhole(file, 7)).toThrow('cannot write it');
    expect(filesIn(folder)).toEqual({ out: 'old' });
  });

  test.each([
    [checkWritable, '.', 'cannot write it: it is a folder'],
    [checkWritable, 'none/a', 'cannot write it: no such file or folder'],
    [checkFolder, 'out/a/b', 'cannot make it: a part of the path is not a folder'],
  ])('is checked first: %# %s', (check, name, message) => {
    expect(() => check(join(fileWith('old').folder, name))).toThrow(message);
  });

  test('a check of a folder does not make it', () => {
    const folder = folderWith();
    checkFolder(join(folder, 'a/b'));
    expect(readdirSync(folder)).toEqual([]);
  });
});

describe('a plan', () => {
  const trace = (file, more) => ({ file, kind: 'trace', option: '--trace', ...more });

  test('writes nothing if one output has no folder', () => {
    const { folder, file } = fileWith();
    const outputs = [file, join(folder, 'none/a')].map((name) => trace(name, { contents: 'new' }));
    expect(() => writeOutputs(outputs)).toThrow('no such file or folder');
    expect(filesIn(folder)).toEqual({});
  });

  test('makes its folder, and those above', () => {
    const root = folderWith();
    const folder = join(root, 'a/b');
    writeOutputs([trace(join(folder, 'c'), { contents: 'new' })], { folder });
    expect(filesIn(folder)).toEqual({ c: 'new' });
  });

  test.each(['mine', bytes('mine')])('accepts a file of another kind only if it holds the same: %#', (contents) => {
    expect(() => new OutputPlan([trace(fileWith('mine').file, { contents })])).not.toThrow();
    expect(() => new OutputPlan([trace(fileWith('m').file, { contents })])).toThrow('holds other text');
  });

  test('replaces the input that an output continues', () => {
    const { file, now } = fileWith('old');
    readFile(file);
    new OutputPlan([trace(file, { continues: file })]).write('trace', () => 'new');
    expect(now()).toBe('new');
  });

  test.each([
    ['-', { out: 'new', err: '' }],
    ['/dev/stderr', { out: '', err: 'new' }],
  ])('writes %s to a standard stream', (file, written) => {
    const streams = fakeStreams();
    writeOutputs([trace(file, { contents: 'new' })]);
    expect(streams).toMatchObject(written);
  });

  test.each([
    ['hex', '-o', 'trace', 'If it is meant as an input'],
    ['text', '-o', 'trace', 'delete this file first'],
    ['hex', 'disk get', 'trace', 'delete this file first'],
    ['source', '-o', 'disassembly', 'delete this file first'],
  ])('that finds %s, where %s writes a %s, advises "%s"', (found, option, kind, advice) => {
    expect(wrongKindError({ file: 'a', option, kind }, found).message).toContain(advice);
  });
});

test.each([
  ['ADDR CODE  STATES  LINE  SOURCE\n', 'listing'],
  ['START  STOP  BYTES  SEGMENT\n', 'map'],
  ['         0  0000  NOP', 'trace'],
  ['   states   share  symbol\n', 'profile'],
  ['sbc80 1.0: a board compared with the twin\n', 'comparison'],
  ['0100 START\r\n', 'symbols'],
  [sealed('\tNOP\n'), 'disassembly'],
  [sealed('\tNOP\n').replace('NOP', 'HLT'), 'text'],
])('a file with %j holds %s', (contents, kind) => {
  expect(identify('out', bytes(contents))).toBe(kind);
});

describe('a streamed file', () => {
  test('keeps its old contents until the first write', () => {
    const { file, now } = fileWith('old contents');
    const stream = new StreamedFile(file);
    expect(now()).toBe('old contents');
    stream.write('a');
    stream.write('b');
    stream.close();
    expect(now()).toBe('ab');
  });

  test('gathers up to 64 KB, and writes the rest when it is closed', () => {
    const { file, now } = fileWith();
    const stream = new StreamedFile(file);
    stream.append('a'.repeat(65_536));
    expect(now()).toHaveLength(0);
    stream.append('b');
    expect(now()).toHaveLength(65_537);
    stream.append('c');
    stream.close();
    expect(now().slice(65_535)).toBe('abc');
  });

  test.each([
    ['-', { out: '', err: 'a' }],
    ['/dev/stdout', { out: 'a', err: '' }],
  ])('named %s is a standard stream', (file, written) => {
    const streams = fakeStreams();
    const stream = new StreamedFile(file);
    stream.append('a');
    stream.close();
    expect(streams).toMatchObject(written);
  });
});

describe('the punch', () => {
  function punching(old, pieces, signsOn = false) {
    const { file, now } = fileWith(old);
    const punch = new Punch(file, signsOn);
    punch.open(new OutputPlan([punch.output]));
    for (const piece of pieces) punch.write(bytes(piece));
    punch.close();
    return now();
  }
  const start = 'x'.repeat(63);

  test.each([
    ['abc', ['a', 'bcd', 'e']],
    ['abc', ['abc']],
    [`${start}xold`, [start, 'xnew']],
    ['\r\n80/10 MONITOR', ['new']],
  ])('replaces %j with %j', (old, pieces) => {
    expect(punching(old, pieces)).toBe(pieces.join(''));
  });

  test.each([
    ['abc', ['ab'], false],
    ['abc', ['a', 'cd'], false],
    [`${start}old`, [`${start}new`], false],
    ['abc', ['abc'], true],
  ])('does not replace %j with %j, where a monitor signs on: %s', (old, pieces, signsOn) => {
    expect(() => punching(old, pieces, signsOn)).toThrow('this file holds other text, and --punch would replace it');
  });
});
