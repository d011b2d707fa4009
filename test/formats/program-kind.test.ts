import { expect, test } from 'vitest';
import { isComName, programKind } from '../../src/formats/file-kind.js';
import { bytes } from '../support/machines.js';

const RECORD = ':0100000000FF';

test.each([
  ['eight characters with a space', 'abc defg', 'text'],
  ['seven', 'abc def', 'binary'],
  ['32 characters with no space', 'wxyz'.repeat(8), 'text'],
  ['31', 'wxyz'.repeat(8).slice(1), 'binary'],
  ['three different characters', 'x y x y x', 'text'],
  ['two', 'x x x x x', 'binary'],
  ['words with a control character', 'some words\x01 and more', 'binary'],
  ['words that are a third of the file', `abc defg${'\0'.repeat(16)}`, 'text'],
  ['words that are less', `abc defg${'\0'.repeat(17)}`, 'binary'],
  ['a record with one strange byte in ten', `${RECORD}     \x01\x01`, 'hex'],
  ['a record with more', `${RECORD}    \x01\x01`, 'binary'],
])('a file of %s', (_, text, kind) => {
  expect(programKind('a', bytes(text))).toBe(kind);
});

test.each([
  ['A.COM', true],
  ['a.com.hex', false],
])('%s is a CP/M program: %s', (file, expected) => {
  expect(isComName(file)).toBe(expected);
});
