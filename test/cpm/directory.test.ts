// Directory calls, attributes and drives. The expected values are those of CP/M 2.2 on a double-density diskette.
import { chmodSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import * as cpm from './file-calls.js';
import { disk, EX, RC, READ_ONLY, records, S2, SYSTEM, WILD } from './file-calls.js';

const letterOf = (entry) => String.fromCharCode(entry[1]);

describe('the directory', () => {
  test('open gives the place of the entry in its record', () => {
    expect(disk({ A: '', B: '', C: '' }).fcb('C').call(cpm.OPEN)).toBe(2);
  });

  test('a new file takes the first free entry', () => {
    const { fcb, make, found } = disk({ A: '', B: '' });
    fcb('A').call(cpm.DELETE);
    make('Z');
    expect(found(fcb('?')).map(letterOf)).toEqual(['Z', 'B']);
  });

  test('function 35 gives FFH even for a file that exists', () => {
    expect(disk({ F: 'a' }).fcb('F').call(cpm.SIZE)).toBe(0xff);
  });

  test('a later extent that a program makes counts for the size', () => {
    const file = disk().fcb('F');
    file[EX] = 2;
    file.call(cpm.MAKE);
    expect(file.size()).toBe(256);
  });

  test('files that the host adds and removes are seen by the next search', () => {
    const { root, fcb, found } = disk({ A: '' });
    found(fcb('?'));
    rmSync(join(root, 'A'));
    writeFileSync(join(root, 'B'), '');
    expect(found(fcb('?')).map(letterOf)).toEqual(['B']);
  });

  test('replacing a file that was only opened says nothing of its line ends', () => {
    const { open, streams } = disk({ OLD: 'a\nb\n' });
    open('OLD').call(cpm.DELETE);
    expect(streams.err).toBe('');
  });
});

describe('a search', () => {
  test('with ? in EX finds the entries that there are, each with its last extent', () => {
    const { fcb, make, found } = disk();
    const file = make('F');
    file.writeAt(130, 'a');
    file.writeAt(600, 'b');
    file.call(cpm.CLOSE);
    const pattern = Object.assign(fcb('F'), { [EX]: WILD });
    expect(found(pattern).map((entry) => `${entry[EX]}:${entry[RC]}`)).toEqual(['1:3', '4:89']);
  });

  test.each([
    [0, 1],
    [WILD, 2],
  ])('with ? in EX and %i in S2 finds %i modules', (s2, count) => {
    const { fcb, make, found } = disk();
    make('F').writeAt(4096, 'a');
    expect(found(Object.assign(fcb('F'), { [EX]: WILD, [S2]: s2 }))).toHaveLength(count);
  });

  test('with ? as the drive finds other users, and erased entries', () => {
    const { fcb, found } = disk({ A: '', B: '', 'A5/C': '' });
    found(fcb('X', WILD));
    fcb('B').call(cpm.DELETE);
    expect(found(fcb('X', WILD)).map((entry) => entry[0])).toEqual([0, 0xe5, 5]);
  });

  test('is taken over by an open', () => {
    const { fcb, open, call } = disk({ A: '', B: '' });
    fcb('?').call(cpm.SEARCH);
    open('A');
    expect(call(cpm.NEXT)).toBe(0xff);
  });

  test('starts again after its end', () => {
    const { fcb, found, call } = disk({ A: '' });
    found(fcb('?'));
    expect(call(cpm.NEXT)).toBe(0);
  });
});

describe('attributes', () => {
  function setAttribute(fcb, at) {
    fcb[at] |= 0x80;
    fcb.call(cpm.ATTRIBUTES);
  }
  const isWritable = (root) => (statSync(join(root, 'F')).mode & 0o222) !== 0;

  test('come back in the FCB of an open', () => {
    const { fcb, open } = disk({ F: '' });
    setAttribute(fcb('F'), SYSTEM);
    expect(open('F')[SYSTEM]).toBe(0xa0);
  });

  test('are those of the new name after a rename', () => {
    const { fcb, open } = disk({ F: '' });
    setAttribute(fcb('F'), SYSTEM);
    fcb('F').rename('G');
    expect(open('G')[SYSTEM]).toBe(0x20);
  });

  test('a file that was made read-only cannot be deleted', () => {
    const { fcb } = disk({ F: '' });
    setAttribute(fcb('F'), READ_ONLY);
    expect(() => fcb('F').call(cpm.DELETE)).toThrow('F, which is read-only');
  });

  test('an FCB that was open before still writes', () => {
    const { fcb, open, files } = disk({ F: '' });
    const file = open('F');
    setAttribute(fcb('F'), READ_ONLY);
    file.write('a');
    expect(files().F).toBe(records('a'));
  });

  test("read-only is set on the host's file", () => {
    const { root, fcb } = disk({ F: '' });
    setAttribute(fcb('F'), READ_ONLY);
    expect(isWritable(root)).toBe(false);
  });

  test("read-only is taken off the host's file", () => {
    const { root, fcb } = disk({ F: '' });
    chmodSync(join(root, 'F'), 0o444);
    fcb('F').call(cpm.ATTRIBUTES);
    expect(isWritable(root)).toBe(true);
  });

  test("unlike CP/M, clearing the bit in an FCB does not open the host's read-only file to writes", () => {
    const { root, open } = disk({ F: 'mine' });
    chmodSync(join(root, 'F'), 0o444);
    const file = open('F');
    file[READ_ONLY] &= 0x7f;
    expect(() => file.write('x')).toThrow('F, which is read-only');
  });
});

describe('drives', () => {
  test('function 37 logs a drive out', () => {
    const { call, open } = disk();
    open('F', 2);
    call(cpm.RESET_DRIVE, 2);
    expect(call(cpm.LOGIN_VECTOR)).toBe(1);
  });

  test('selecting the current drive does not log it in again', () => {
    const { call } = disk();
    call(cpm.RESET_DRIVE, 1);
    call(cpm.SELECT, 0);
    expect(call(cpm.LOGIN_VECTOR)).toBe(0);
  });

  test('selecting a drive after P: ends the run', () => {
    expect(() => disk().call(cpm.SELECT, 16)).toThrow('CP/M has only A: to P:');
  });

  test('a reset gives FFH if A: has a file whose name starts with $', () => {
    expect(disk({ '$$$.SUB': '' }).call(cpm.RESET)).toBe(0xff);
  });

  test.each([
    ['are in use', cpm.LOGIN_VECTOR, 0xe0],
    ['are freed by a reset', cpm.RESET, 0xc0],
  ])('blocks that are not closed %s', (_, code, bits) => {
    const { call, make, memory } = disk();
    make('F').write('a');
    call(code);
    expect(memory[call(cpm.ALLOCATION)]).toBe(bits);
  });

  test('a block that a reset has freed stays free after its close', () => {
    const { call, make, memory } = disk();
    const file = make('F');
    file.write('a');
    call(cpm.RESET);
    file.call(cpm.CLOSE);
    expect(memory[call(cpm.ALLOCATION)]).toBe(0xc0);
  });

  test('the blocks of every user are in use', () => {
    const { call, memory } = disk({ 'A5/F': 'a' });
    expect(memory[call(cpm.ALLOCATION)]).toBe(0xe0);
  });
});
