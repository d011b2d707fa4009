// Reading and writing records. The expected values are those of CP/M 2.2 on a double-density diskette.
import { describe, expect, test } from 'vitest';
import { CLOSE, CR, DELETE, disk, EX, R0, RC, READ, records, S2, SET_RANDOM, ZERO_FILL } from './file-calls.js';

describe('a text file whose last record is not full', () => {
  test('is padded with Ctrl-Z when a record is added', () => {
    const { open, files } = disk({ LOG: 'one\r\n' });
    const log = open('LOG');
    log.writeAt(log.size(), 'x');
    log.call(CLOSE);
    expect(files().LOG).toBe('one\r\n'.padEnd(128, '\x1a') + records('x'));
  });

  test('is not changed by reading it and closing it', () => {
    const { open, files } = disk({ LOG: 'one\r\n' });
    const log = open('LOG');
    log.read();
    log.closeWithCount(1);
    expect(files().LOG).toBe('one\r\n');
  });

  test('keeps its length when an earlier record is written', () => {
    const { open, files } = disk({ LOG: `${records('a')}end` });
    open('LOG').write('x');
    expect(files().LOG).toBe(`${records('x')}end`);
  });
});

describe('a random read past the last extent', () => {
  test('gives 4, and leaves EX and CR at that record', () => {
    const file = disk({ F: records('a') }).open('F');
    expect({ result: file.readAt(300), ex: file[EX], cr: file[CR] }).toEqual({ result: 4, ex: 2, cr: 0x2c });
  });

  test('leaves C0H in S2', () => {
    const file = disk({ F: records('a') }).open('F');
    file.readAt(300);
    expect(file[S2]).toBe(0xc0);
  });

  test('does not stop a random write to that record', () => {
    const file = disk({ F: records('a') }).open('F');
    file.readAt(300);
    file.writeAt(300, 'x');
    expect(file.readAt(300)).toBe('x');
  });
});

describe('a file with holes', () => {
  test.each([
    ['a block that was never written', 20, 1],
    ['the second extent of an entry', 200, 1],
    ['an entry that was never made', 300, 4],
    ['a record that was written', 600, 'c'],
  ])('a read of %s', (_, record, result) => {
    const file = disk().make('F');
    file.writeAt(0, 'a');
    file.writeAt(40, 'b');
    file.writeAt(600, 'c');
    expect(file.readAt(record)).toBe(result);
  });

  test('ends at the first hole for a sequential read', () => {
    const file = disk().make('F');
    file.writeAt(40, 'b');
    file[CR] = 0;
    expect(file.read()).toBe(1);
  });

  test('has zeros in the rest of a block after function 40', () => {
    const file = disk().make('F');
    file.writeAt(40, 'b', ZERO_FILL);
    expect(file.readAt(33)).toBe('\0');
  });
});

describe('the FCB', () => {
  test('moves to the next extent as soon as the last record of one is written', () => {
    const file = disk().make('F');
    file.write('a'.repeat(128));
    expect({ ex: file[EX], rc: file[RC], cr: file[CR] }).toEqual({ ex: 1, rc: 0, cr: 0 });
  });

  test('has EX counted up by a read that finds no next extent', () => {
    const file = disk({ F: records('a'.repeat(256)) }).open('F');
    file.readAt(255);
    file.call(READ);
    expect({ result: file.read(), ex: file[EX], cr: file[CR] }).toEqual({ result: 1, ex: 2, cr: 128 });
  });

  test('refuses a write with a CR of 128', () => {
    const file = disk().make('F');
    file[CR] = 128;
    expect(file.write('a')).toBe(1);
  });

  test('is not marked as changed when a record is written over', () => {
    const file = disk({ F: records('a') }).open('F');
    file.write('x');
    expect(file[S2]).toBe(0x80);
  });

  test('reads nothing until it is opened', () => {
    expect(disk({ F: 'a' }).fcb('F').read()).toBe(1);
  });

  test('does not see what another FCB has added since it was opened', () => {
    const { open } = disk({ F: records('a') });
    const [reader, writer] = [open('F'), open('F')];
    writer.writeAt(1, 'b');
    writer.call(CLOSE);
    expect(reader.readAt(1)).toBe(1);
  });

  test('gives 3 for a random call that cannot close its extent', () => {
    expect(disk().fcb('F').writeAt(300, 'a')).toBe(3);
  });

  test('has an overflow in R2 from function 36, after the last record of 8 MB', () => {
    const file = disk().make('F');
    file.writeAt(0xffff, 'z');
    file.write('z');
    file.call(SET_RANDOM);
    expect(file[R0 + 2]).toBe(1);
  });

  test('can write the last record of 8 MB', () => {
    const file = disk().make('F');
    file.writeAt(0xffff, 'z');
    file.call(CLOSE);
    expect(file.size()).toBe(0x10000);
  });
});

test('a write to a full folder gives 2 each time', () => {
  const file = disk({}, { change: (folder) => Object.assign(folder, { write: () => false }) }).make('F');
  file.write('a');
  expect(file.write('a')).toBe(2);
});

describe('an open file', () => {
  test('can be read after it is renamed', () => {
    const { open, fcb } = disk({ F: 'a' });
    const file = open('F');
    fcb('F').rename('G');
    expect(file.read()).toBe('a');
  });

  test('can be read after it is deleted', () => {
    const { open, fcb } = disk({ F: 'a' });
    const file = open('F');
    fcb('F').call(DELETE);
    expect(file.read()).toBe('a');
  });

  test('is not mistaken for another when the folder has more blocks than a diskette', () => {
    // The first block of A and that of C have the same number.
    const { open, fcb } = disk({ A: 'a', B: 'b'.repeat(240 * 2048), C: 'c' });
    const file = open('A');
    open('C');
    fcb('A').rename('D');
    expect(file.read()).toBe('a');
  });
});
