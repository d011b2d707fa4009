// What a close writes to the directory, and what that does to the host's file.
import { appendFileSync, chmodSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { CLOSE, DELETE, disk, PROTECT, RC, records, S2 } from './file-calls.js';

describe('as in CP/M, a close', () => {
  test('with a lower RC makes the file shorter', () => {
    const { make, open, fcb } = disk();
    const file = make('F');
    file.write('abc');
    file.call(CLOSE);
    open('F').closeWithCount(2);
    expect(fcb('F').size()).toBe(2);
  });

  test("with a lower RC cuts the host's file", () => {
    const { open, files } = disk({ F: records('abc') });
    open('F').closeWithCount(2);
    expect(files()).toEqual({ F: records('ab') });
  });

  test('with a higher RC brings back the records that were cut off', () => {
    const { open, files } = disk({ F: records('abc') });
    open('F').closeWithCount(1);
    open('F').closeWithCount(3);
    expect(files()).toEqual({ F: records('abc') });
  });

  test('with an RC over 128 adds no record to a full extent', () => {
    const { open, files } = disk({ F: records('a'.repeat(128)) });
    open('F').closeWithCount(129);
    expect(files().F).toHaveLength(128 * 128);
  });

  test('writes nothing while S2 says that nothing has changed', () => {
    const { open, fcb } = disk({ F: records('abc') });
    const file = open('F');
    file[RC] = 1;
    file.call(CLOSE);
    expect(fcb('F').size()).toBe(3);
  });

  test('writes nothing to a read-only drive', () => {
    const { open, call, files } = disk({ F: records('abc') });
    call(PROTECT);
    open('F').closeWithCount(1);
    expect(files()).toEqual({ F: records('abc') });
  });

  test('is needed before the size counts new records', () => {
    const { make, fcb } = disk();
    make('F').write('abc');
    expect(fcb('F').size()).toBe(0);
  });

  test('fails if the file has been deleted', () => {
    const { make, fcb } = disk();
    const file = make('F');
    fcb('F').call(DELETE);
    file.write('a');
    expect(file.call(CLOSE)).toBe(0xff);
  });

  test('fails if the FCB has written without being opened, and the file is as it was', () => {
    const { fcb, files } = disk({ F: 'mine' });
    const file = fcb('F');
    file.write('x');
    expect({ result: file.call(CLOSE), ...files() }).toEqual({ result: 0xff, F: 'mine' });
  });

  test('gives an FCB that was not opened the blocks of the file', () => {
    const { fcb } = disk({ F: 'a' });
    const file = fcb('F');
    file.call(CLOSE);
    fcb('F').call(DELETE);
    expect(file.write('x')).toBe(0);
  });

  test('decides which of two FCBs has written a new block', () => {
    const { open, files } = disk({ F: '' });
    const [first, second] = [open('F'), open('F')];
    first.write('aa');
    second.write('b');
    second.call(CLOSE);
    first.call(CLOSE);
    expect(files()).toEqual({ F: records('b') });
  });
});

describe("unlike a diskette, the host's file keeps its records", () => {
  test('if they are never closed', () => {
    const { make, files } = disk();
    make('F').write('ab');
    expect(files()).toEqual({ F: records('ab') });
  });

  test('if an FCB that was never opened is closed', () => {
    const { fcb, files } = disk({ F: 'mine' });
    const file = fcb('F');
    file.call(CLOSE);
    expect({ size: file.size(), ...files() }).toEqual({ size: 0, F: 'mine' });
  });

  test('if it is read-only', () => {
    const { root, open, files } = disk({ F: records('abc') });
    chmodSync(join(root, 'F'), 0o444);
    open('F').closeWithCount(1);
    expect(files()).toEqual({ F: records('abc') });
  });

  test('if another program has added to it', () => {
    const { root, open, files } = disk({ F: records('a') });
    const file = open('F');
    appendFileSync(join(root, 'F'), records('b'));
    file[S2] = 0;
    file.call(CLOSE);
    expect(files()).toEqual({ F: records('ab') });
  });

  test('if it is cut through a drive that only shows it', () => {
    const { open, files } = disk({ F: records('abc') }, { tail: ['B:'] });
    open('F', 2).closeWithCount(1);
    expect(files()).toEqual({ F: records('abc'), 'B/F': records('a') });
  });

  test('if its folder has no method to cut it', () => {
    const change = (folder) => Object.assign(folder, { truncate: undefined });
    const { open, fcb, files } = disk({ F: records('abc') }, { change });
    open('F').closeWithCount(1);
    expect({ size: fcb('F').size(), ...files() }).toEqual({ size: 1, F: records('abc') });
  });
});
