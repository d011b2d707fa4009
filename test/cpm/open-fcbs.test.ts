// CP/M reaches a record by the block numbers in an FCB, whatever has happened to the file's name since.
import { chmodSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ATTRIBUTES, CLOSE, disk, READ_ONLY, records } from './file-calls.js';

test('an open FCB still reads its records when another file takes its name', () => {
  const { open, fcb } = disk({ OLD: records('o'), NEW: records('n') });
  const old = open('OLD');
  fcb('NEW').rename('OLD');
  expect(old.read()).toBe('o');
});

test('an open FCB still reads its records when the program changes the name in it', () => {
  const { open } = disk({ F: records('a') });
  const file = open('F');
  file[1] = 'G'.charCodeAt(0);
  expect(file.read()).toBe('a');
});

test('a record that is cut off, written again and cut off again comes back as it was last written', () => {
  const { open, files } = disk({ F: records('abc') });
  open('F').closeWithCount(1);
  const file = open('F');
  file.writeAt(1, 'x');
  file.call(CLOSE);
  open('F').closeWithCount(1);
  open('F').closeWithCount(3);
  expect(files()).toEqual({ F: records('axc') });
});

test("the read-only attribute changes only the write bits of the host's file, and can be taken back", () => {
  const { fcb, root } = disk({ F: records('a') });
  const path = join(root, 'F');
  chmodSync(path, 0o660);
  const file = fcb('F');
  file[READ_ONLY] |= 0x80;
  file.call(ATTRIBUTES);
  expect(statSync(path).mode & 0o7777).toBe(0o440);
  fcb('F').call(ATTRIBUTES);
  expect(statSync(path).mode & 0o7777).toBe(0o660);
});
