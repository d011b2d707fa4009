import { describe, expect, test } from 'vitest';
import { readBnpf } from '../../../src/formats/images/bnpf.js';
import { binaryImage, bytesAt } from '../../../src/formats/images/image.js';
import { readIntelHex } from '../../../src/formats/images/intel-hex.js';
import { readSRecords } from '../../../src/formats/images/s-records.js';

const digits = (bytes) => Buffer.from(bytes).toString('hex');
const sum = (bytes) => bytes.reduce((total, byte) => total + byte);

function hexRecord(type, ...data) {
  const bytes = [data.length, 0, 0, type, ...data];
  return `:${digits([...bytes, -sum(bytes) & 0xff])}\n`;
}

function sRecord(type, ...fields) {
  const bytes = [fields.length + 1, ...fields];
  return `S${type}${digits([...bytes, ~sum(bytes) & 0xff])}\n`;
}

describe('Intel HEX', () => {
  const read = (record) => readIntelHex(record + hexRecord(0, 7) + hexRecord(1));

  test.each([
    ['a segment', hexRecord(2, 1, 2), { segments: [{ address: 0x1020 }] }],
    ['a start in a segment', hexRecord(3, 0, 1, 2, 3), { start: 0x213 }],
    ['a linear start', hexRecord(5, 0, 0, 255, 255), { start: 0xffff }],
  ])('may give %s', (_, record, image) => {
    expect(read(record)).toMatchObject(image);
  });

  test.each([
    ['type 01 must hold 0 bytes', hexRecord(1, 0)],
    ['type 02 must hold 2 bytes', hexRecord(2, 0)],
    ['type 05 must hold 4 bytes', hexRecord(5, 0)],
    ['the start address 10000H', hexRecord(5, 0, 1, 0, 0)],
    ['line 1: this record puts the data at 10000H', hexRecord(4, 0, 1)],
    ['06 is not an Intel HEX record type', hexRecord(6)],
    ['"G" is not a hex digit, at column 5', ':010G000000FF\n'],
    ['it ends after 5 digits', ':01000\n'],
  ])('is refused: %s', (message, record) => {
    expect(() => read(record)).toThrow(message);
  });
});

describe('S-records', () => {
  const DATA = sRecord(1, 0, 0, 7);

  test.each([
    [1, 9, []],
    [2, 8, [0]],
    [3, 7, [0, 0]],
  ])('S%i and S%i have addresses of one size', (data, end, high) => {
    expect(readSRecords(sRecord(data, ...high, 1, 2, 7) + sRecord(end, ...high, 3, 4))).toEqual({
      ...binaryImage([7], 0x102),
      start: 0x304,
    });
  });

  test('a count ends a file, and starts again after an end record', () => {
    expect(readSRecords(DATA + sRecord(9, 0, 0) + sRecord(1, 0, 1, 8) + sRecord(6, 0, 0, 1))).toEqual(
      binaryImage([7, 8]),
    );
  });

  test('a file with no end has a note', () => {
    expect(readSRecords(DATA).notes).toEqual([expect.stringContaining('may be cut short')]);
  });

  test.each([
    ['line 2: the file says that it has 2 data records, but has 1', sRecord(5, 0, 2)],
    ['the start address 10000H', sRecord(8, 1, 0, 0)],
    ['"S4" is not a type', sRecord(4, 0, 0)],
    ['count is 2, but 4 digits', sRecord(1, 0)],
    ['"G" is not a hex digit, at column 10', 'S10400000GFB'],
    ['the record says 00H, its bytes give FBH', 'S10400000000'],
  ])('are refused: %s', (message, record) => {
    expect(() => readSRecords(DATA + record)).toThrow(message);
  });
});

test('BNPF may be written with other letters, and a damaged word has its place', () => {
  expect(readBnpf('0 BPNNNNNNPF BLLLLLLHLF\nB00000011F')).toEqual(Uint8Array.of(0x81, 2, 3));
  expect(() => readBnpf('\nBPNNNNNNPF BPNNNNNPF')).toThrow('line 2, column 12');
});

test.each([
  ['at its own address', binaryImage([7], 0x401), [0xff, 7]],
  ['from 0', binaryImage([7, 8]), [7, 8]],
  ['with erased bytes after it', binaryImage([7, 8, 0xff]), [7, 8]],
  ['that is too long', binaryImage([7, 8, 9]), undefined],
  ['that begins too soon', binaryImage([7, 8], 0x3ff), undefined],
])('a part of two bytes at 400H, from a file %s', (_, image, expected) => {
  expect(bytesAt(image, 0x400, 2)).toEqual(expected && Uint8Array.from(expected));
});
