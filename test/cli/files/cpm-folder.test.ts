import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { HostDrives } from '../../../src/cli/files/cpm-drives.js';
import { HostFolder } from '../../../src/cli/files/cpm-folder.js';
import { filesIn, folderWith } from '../../support/command.js';
import { bytes } from '../../support/machines.js';
import { fakeStreams } from '../in-process.js';

function hostFolder(files) {
  const streams = fakeStreams();
  const path = folderWith(files);
  const folder = new HostFolder(path);
  onTestFinished(() => folder.close());
  return { folder, path, streams, files: () => filesIn(path) };
}

test('a list has the plain files whose names CP/M can hold, in order', () => {
  const { folder, path } = hostFolder({ 'b.txt': 'bb', 'a.txt': 'a', 'too-long-a-name.txt': '', 'sub/c.txt': '' });
  chmodSync(join(path, 'b.txt'), 0o444);
  expect(folder.list()).toEqual([
    { name: 'A.TXT', size: 1, readOnly: false },
    { name: 'B.TXT', size: 2, readOnly: true },
  ]);
});

test.runIf(process.platform === 'linux')('of two names that differ in case, CP/M sees the first', () => {
  const { folder, streams } = hostFolder({ 'TWICE.X': '1', 'twice.x': '2' });
  expect(folder.read('TWICE.X', 0, 1)).toEqual(bytes('1'));
  expect(streams.err).toBe('warning: TWICE.X and twice.x are one name to CP/M, which sees the first\n');
});

test('a file is written and read at an offset', () => {
  const { folder } = hostFolder({ A: 'abcd' });
  expect(folder.write('A', 2, bytes('X'))).toBe(true);
  expect(folder.read('A', 1, 9)).toEqual(bytes('bXd'));
});

test.each([
  ['removed', (folder) => folder.remove('A')],
  ['renamed', (folder) => folder.rename('A', 'B')],
])('a file that was %s is gone, and a new one of its name is empty', (_, lose) => {
  const { folder } = hostFolder({ A: 'old' });
  const lost = [];
  folder.losing.listen((name) => lost.push(name));
  folder.read('A', 0, 9);
  lose(folder);
  expect(lost).toEqual(['A']);
  expect(folder.read('A', 0, 9)).toBeUndefined();
  expect(folder.write('A', 0, bytes('x'))).toBe(false);
  folder.create('A');
  expect(folder.read('A', 0, 9)).toEqual(bytes(''));
});

test.each([
  ['LF1', 'a\nb\n', 0, 'warning: LF1 ends its lines with LF alone, and CP/M programs need CR LF\n'],
  ['LF2', 'a\nb\n', 1, ''],
  ['LF3', 'a\r\n', 0, ''],
])('reading %s with %j from %i says %j', (name, contents, offset, err) => {
  const { folder, streams } = hostFolder({ [name]: contents });
  folder.read(name, offset, 9);
  expect(streams.err).toBe(err);
});

test.each([
  [{ 'hello.asm': '' }, 'HELLO.HEX', 'hello.hex'],
  [{ 'HELLO.ASM': '', 'other.asm': '' }, 'HELLO.HEX', 'HELLO.HEX'],
  [{ '1.asm': '' }, '1.HEX', '1.HEX'],
])('beside %j, a new %s is %s', (present, name, spelling) => {
  const { folder, files } = hostFolder(present);
  folder.create(name);
  expect(files()).toEqual({ ...present, [spelling]: '' });
});

describe('a file that is made again', () => {
  test.each([
    [{ A: '' }, { A: '' }],
    [
      { A: 'mine', 'A.old-1': 'older' },
      { A: '', 'A.old-1': 'older', 'A.old-2': 'mine' },
    ],
  ])('turns %j into %j', (before, after) => {
    const { folder, files } = hostFolder(before);
    folder.read('A', 0, 9);
    expect(folder.create('A')).toBe(true);
    expect(files()).toEqual(after);
    expect(folder.read('A', 0, 9)).toEqual(bytes(''));
  });

  test("is not kept if it is the program's own, even after a rename", () => {
    const { folder, files } = hostFolder({});
    folder.create('A');
    folder.write('A', 0, bytes('x'));
    folder.rename('A', 'B');
    folder.create('B');
    expect(files()).toEqual({ B: '' });
  });

  test("is kept if the user's file has taken the name of one of the program's", () => {
    const { folder, files } = hostFolder({ B: 'mine' });
    folder.create('A');
    folder.remove('A');
    folder.rename('B', 'A');
    folder.create('A');
    expect(files()).toEqual({ A: '', 'A.old-1': 'mine' });
  });
});

test('no file takes the name of a folder', () => {
  const { folder } = hostFolder({ A: '', 'SUB/B': '' });
  expect(folder.create('SUB')).toBe(false);
  expect(() => folder.rename('A', 'SUB')).toThrow('it is not a plain file');
});

describe('drive B: shows the files of A: once the user has named it', () => {
  function showsAfter(hear) {
    fakeStreams();
    const drives = new HostDrives(folderWith({ A: '' }), []);
    const b = drives.folderOf(1, 0);
    hear(drives);
    return b.list().length > 0;
  }

  test.each([
    ['=b:x', true],
    ['HELLO.BAZ', true],
    ['HELLO $AB', true],
    ['LIB:', false],
    ['HELLO.ABZ', false],
  ])('in the tail %s: %s', (tail, shows) => {
    expect(showsAfter((drives) => drives.hearCommandTail([tail]))).toBe(shows);
  });

  test.each([
    [' B:', true],
    ['LIB:', false],
  ])('in the keys %j, one at a time: %s', (keys, shows) => {
    const type = (drives) => {
      for (const key of keys) drives.hearKeys(bytes(key));
    };
    expect(showsAfter(type)).toBe(shows);
  });
});
