import { expect, test } from 'vitest';
import { parseRow } from '../../../src/formats/images/dump-rows.js';
import { binaryImage } from '../../../src/formats/images/image.js';
import { looksLikeMemoryDump, readMemoryDump } from '../../../src/formats/images/memory-dump.js';
import { RecordLoader } from '../../../src/formats/images/record-loader.js';

test.each([
  ['0100 41 42 AB', [0x41, 0x42]],
  ['0100 C1 20 01  |a .|', [0xc1, 0x20, 1]],
  ['0100 41 E9  Aé', [0x41, 0xe9]],
  ['0100 41 E9  Bé', undefined],
  ['0100 41 42 XY', undefined],
  ['00000100: 4142 43  ABC', [0x41, 0x42, 0x43]],
  ['00000100: 4142 43  ABD', undefined],
  ['0000100', []],
])('the row %j has the bytes %j', (line, bytes) => {
  expect(parseRow(line).bytes).toEqual(bytes);
});

test.each([
  ["DEBUG's blanks", '1234:0100        01 02', binaryImage([1, 2], 0x102)],
  ['a star', '000000 01 02\n*\n000005', binaryImage([1, 2, 1, 2, 1])],
  ['octal addresses', '0000007 01\n0000010 02', binaryImage([1, 2], 7)],
  ['decimal addresses', '0000009 01\n0000010 02', binaryImage([1, 2], 9)],
  ['a heading that names its radix', 'Offset(d) 00\n00000010 01', binaryImage([1], 10)],
  ['a date as its title', '19770101\n0100 01', binaryImage([1], 0x100)],
])('a dump with %s is read', (_, text, image) => {
  expect(readMemoryDump(text)).toEqual(image);
});

test.each([
  ['0100 01\n0111 02', 'line 2: this row is at 0111H, but the one before ends at 0100H; bytes were lost or gained'],
  ['0100 01\n0901 02\n0102 03', 'its address is damaged'],
  ['000000 01\n000100', 'bytes were lost or gained'],
  ['1234:0100 01\n1235:0101 02', 'another segment'],
  ['0100 01\n0101 ?? 02', 'line 2: this row of the dump has something in it'],
  ['01?0 01 02 03 04', 'has a damaged address'],
  ['hello', 'has no rows'],
])('%j is refused', (text, message) => {
  expect(() => readMemoryDump(text)).toThrow(message);
});

test.each([
  ['0100 01\n0112 02', undefined],
  ['0100 01\n0101 02\n.D\n0104 03', undefined],
  ['0100 01\n0101 02\n0902 03', [expect.stringContaining('line 3: this row is at 0902H')]],
])('the gap in %j is allowed', (text, notes) => {
  expect(readMemoryDump(text).notes).toEqual(notes);
});

test.each([
  ['0100 01\n0101 C9 RET', true],
  ['0100 01\n0101 C9 RET\n0102 C9 RET', false],
])('%j is a dump only if half its rows are valid', (text, expected) => {
  expect(looksLikeMemoryDump(text)).toBe(expected);
});

test('one note counts the bytes that were given twice with different values', () => {
  const loader = new RecordLoader('a.hex');
  loader.store(0xfffd, [1, 2, 3]);
  loader.store(0xfffd, [1, 4, 5]);
  expect(loader.build().notes).toEqual([
    'a.hex: FFFEH is given twice, as 02H and then as 04H; the later value wins, here and in 1 more byte',
  ]);
});
