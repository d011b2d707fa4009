import { chmodSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { closeDiskettes, openDiskette } from '../../../src/cli/files/diskette-files.js';
import { lockImage } from '../../../src/cli/files/diskette-lock.js';
import { filesRead } from '../../../src/cli/files/reading.js';
import { Diskette, readDiskImage, writeDiskImage } from '../../../src/index.js';
import { folderWith } from '../../support/command.js';
import { fakeStreams } from '../in-process.js';

const RAW = writeDiskImage(Diskette.blank('single'));
const IMD = writeDiskImage(Diskette.blank('single', 'imd'));
const OWN_LOCK = `.a.${process.pid}.lock`;

afterEach(() => {
  closeDiskettes();
  filesRead.clear();
  vi.restoreAllMocks();
});

function image(contents = IMD, others = {}) {
  const folder = folderWith({ a: contents, ...others });
  return { file: join(folder, 'a'), names: () => readdirSync(folder).sort() };
}

describe('an open image', () => {
  test.each([
    ['raw', RAW],
    ['ImageDisk', IMD],
  ])('in %s form gets each write at once', (_, contents) => {
    const { file } = image(contents);
    const diskette = openDiskette(file);
    diskette.writeSector(1, 2, new Uint8Array(128).fill(1));
    diskette.writeSector(76, 26, new Uint8Array(128).fill(2));
    const expected = Buffer.from(RAW)
      .fill(1, 27 * 128, 28 * 128)
      .fill(2, RAW.length - 128);
    expect(expected.equals(writeDiskImage(readDiskImage(readFileSync(file)), 'raw'))).toBe(true);
  });

  test('is locked until it is closed, and is not closed while it is in use', () => {
    const { file, names } = image();
    closeDiskettes([openDiskette(file)]);
    expect(names()).toEqual([OWN_LOCK, 'a']);
    closeDiskettes();
    expect(names()).toEqual(['a']);
  });

  test('is one diskette in any number of drives, until it is closed', () => {
    const { file } = image();
    const diskette = openDiskette(file);
    expect(openDiskette(file) === diskette).toBe(true);
    closeDiskettes();
    expect(openDiskette(file) === diskette).toBe(false);
  });

  test('can be opened again with write protection', () => {
    const { file } = image();
    expect(openDiskette(file).writeProtected).toBe(false);
    expect(openDiskette(file, true).writeProtected).toBe(true);
  });

  test.each([
    [0o644, true, /^$/],
    [0o444, false, /a cannot be written here, so it is write-protected\n$/],
  ])('with the mode %i and protection %s is protected, and not locked', (mode, protect, err) => {
    const streams = fakeStreams();
    const { file, names } = image();
    chmodSync(file, mode);
    expect(openDiskette(file, protect).writeProtected).toBe(true);
    expect(names()).toEqual(['a']);
    expect(streams.err).toMatch(err);
  });

  test('can be closed after its file has been deleted', () => {
    const { file, names } = image();
    openDiskette(file).writeSector(0, 1, new Uint8Array(128));
    rmSync(file);
    closeDiskettes();
    expect(names()).toEqual([]);
  });
});

test('a file that is no image is not left locked', () => {
  const { file, names } = image('text');
  expect(() => openDiskette(file)).toThrow(file);
  expect(names()).toEqual(['a']);
});

describe("another process's files", () => {
  const other = process.pid + 1;

  /** No signal is sent: the answer to the question whether the process runs is given here. */
  function answering(code) {
    return vi.spyOn(process, 'kill').mockImplementation(() => {
      if (code) throw Object.assign(new Error(), { code });
      return true;
    });
  }

  test.each([undefined, 'EPERM'])('a lock is obeyed, if to ask for its process gives the error %s', (code) => {
    const kill = answering(code);
    const { file, names } = image('', { [`.a.${other}.lock`]: '' });
    expect(() => lockImage(file)).toThrow(`the image is in use by process ${other}`);
    expect(kill).toHaveBeenCalledExactlyOnceWith(other, 0);
    expect(names()).toEqual([`.a.${other}.lock`, 'a']);
  });

  test.each([
    [`.a.${other}.lock`, 'ESRCH', false],
    [`.a.${other}.tmp`, 'ESRCH', false],
    [`.a.${other}.tmp`, undefined, true],
    [`.b.${other}.lock`, 'ESRCH', true],
  ])('case %#: what a dead process left of this image is swept away', (name, code, stays) => {
    answering(code);
    const { file, names } = image('', { [name]: '' });
    lockImage(file)();
    expect(names()).toEqual(stays ? [name, 'a'] : ['a']);
  });
});

test('a lock is given up at exit, unless it has been given up before', () => {
  const before = process.listenerCount('exit');
  const release = lockImage(image().file);
  expect(process.listeners('exit')).toContain(release);
  release();
  expect(process.listenerCount('exit')).toBe(before);
});
