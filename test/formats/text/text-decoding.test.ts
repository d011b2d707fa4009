import { describe, expect, test } from 'vitest';
import { decodeText, linesOf } from '../../../src/formats/text/text-decoding.js';
import { bytes } from '../../support/machines.js';

test.each([
  ['CR CR LF', 'a\r\r\nb', 'a\nb'],
  ['LF CR', 'a\n\rb', 'a\nb'],
  ['LF, and then CR LF', 'a\n\r\nb', 'a\n\nb'],
  ['the line ends of Unicode', 'a\x85b\u2028c', 'a\nb\nc'],
  ['rubouts and NULs', 'a\x7f\0b', 'ab'],
  ['a Ctrl-Z in its last 128 bytes', `a\x1a${'x'.repeat(127)}`, 'a'],
  ['a Ctrl-Z before those', `a\x1a${'x'.repeat(128)}`, `a${'x'.repeat(128)}`],
  ['nothing but Ctrl-Z', '\x1aold', ''],
])('a text with %s', (_, text, expected) => {
  expect(decodeText(text)).toBe(expected);
});

test('a line end stays whole where a long text is cut into pieces', () => {
  expect(decodeText(`${'x'.repeat(65_535)}\r\ny`).slice(65_534)).toBe('x\ny');
});

test('a file may be as large as its limit, and no larger', () => {
  expect(decodeText('abc', 'a.txt', 3)).toBe('abc');
  expect(() => decodeText('abcd', 'a.txt', 3)).toThrow('a.txt: the file is larger than the limit of 3 bytes');
});

test('a file may have a million line ends, and no more', () => {
  expect(decodeText('\n'.repeat(1_000_000))).toHaveLength(1_000_000);
  expect(() => decodeText('\n'.repeat(1_000_001))).toThrow('more than 1000000 lines');
});

test.each(['\xff\xfe\0\0a\0\0\0', '\0\0\xfe\xff\0\0\0a'])('the UTF-32 of %j is refused', (text) => {
  expect(() => decodeText(bytes(text))).toThrow('the file is UTF-32');
});

describe('UTF-16', () => {
  test.each([
    ['\xff\xfe\x16\x04', 'Ж'],
    ['\xfe\xff\x04\x16', 'Ж'],
    ['\xff\xfe\0\x01', 'Ā'],
    ['\xff\xfea\0', 'a'],
    ['\xfe\xff\xfe\xff\0a', 'a'],
  ])('is known by the mark in %j', (text, expected) => {
    expect(decodeText(bytes(text))).toBe(expected);
  });

  describe.each([
    ['low byte first', (text) => Buffer.from(text, 'utf16le')],
    ['high byte first', (text) => Buffer.from(text, 'utf16le').swap16()],
  ])('with no mark, %s,', (_, encode) => {
    test.each([
      ['8 characters in 10 are ASCII', 'abcdefghЖЖ', true],
      ['7 characters in 10 are ASCII', 'abcdefgЖЖЖ', false],
      ['the first 512 characters are ASCII', 'a'.repeat(512) + 'Ж'.repeat(512), true],
    ])('where %s', (_, text, isRecognised) => {
      expect(decodeText(encode(text)) === text).toBe(isRecognised);
    });
  });

  test('is not taken for the leader of a tape', () => {
    expect(decodeText(bytes(`${'\0'.repeat(100)}ab`))).toBe('ab');
  });
});

describe('bit 7', () => {
  test.each([
    ['mark parity', '\xc1\xc3'],
    ['even parity', 'A\xc3'],
    ['odd parity', '\xc1C'],
    ['odd parity, with rubouts, leader and Ctrl-Z', '\0\x80\xc1C\xff\x7f\x1a'],
  ])('is dropped if it is %s', (_, text) => {
    expect(decodeText(bytes(text))).toBe('AC');
  });

  test.each([
    [3, 'C'],
    [4, '\ufffd'],
  ])('with %i frames in 100 of the wrong parity, makes C3H read as %s', (wrong, first) => {
    expect(decodeText(bytes(`\xc3${'A'.repeat(99 - wrong)}${'C'.repeat(wrong)}`))[0]).toBe(first);
  });

  test('is kept in UTF-8 that has even parity by chance', () => {
    expect(decodeText(Buffer.from('Aé'))).toBe('Aé');
  });
});

test.each([
  ['', []],
  ['a\n', ['a']],
  ['\n\nb', ['', '', 'b']],
])('the lines of %j are %j', (text, lines) => {
  expect([...linesOf(text)]).toEqual(lines);
});
