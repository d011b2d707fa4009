import { expect, test } from 'vitest';
import {
  diskFormatByName,
  fileKind,
  isProgramName,
  isSourceName,
  isTextName,
  isYamlName,
} from '../../src/formats/file-kind.js';
import { bytes } from '../support/machines.js';

const OBJECT = '\x02\x05\x00\x01M\x00\x00\xab';

test.each([
  ['a.lib', OBJECT, 'object'],
  ['a.lib', ' NOP', 'include'],
  ['a.obj', '\x01\x02\x03', undefined],
  ['a.bin', '\x01\x02\x03', 'binary'],
  ['a.bin', ':0100000000FF', 'hex'],
  ['a.hex', 'S104000000FB', 's-records'],
  ['a.hex', '\x01\x02\x03', 'hex'],
  ['a.txt', 'BPNNNNNNPF', 'bnpf'],
  ['a.txt', 'some words here', 'text'],
  ['a.asm', ':0100000000FF', 'source'],
  ['a', 'IMD 1.18', 'diskette'],
  ['a.test.yml', '', 'scenario'],
  ['dir/notes.yaml', '', 'notes'],
  ['footnotes.yaml', '', 'machine'],
])('%s with %j is of kind %s', (file, contents, kind) => {
  expect(fileKind(file, bytes(contents))).toBe(kind);
});

test.each([
  ['a.hex', [isProgramName, isTextName]],
  ['a.s19', [isProgramName, isTextName]],
  ['a.asm', [isProgramName, isSourceName, isTextName]],
  ['a.inc', [isSourceName, isTextName]],
  ['a.yaml', [isYamlName, isTextName]],
  ['test.yaml', [isYamlName, isTextName]],
  ['notes.yaml', [isYamlName, isTextName]],
  ['a.sym', [isTextName]],
  ['a.bin', []],
])('what the name %s tells', (file, tests) => {
  expect([isProgramName, isSourceName, isYamlName, isTextName].filter((holds) => holds(file))).toEqual(tests);
});

test.each([
  ['A.IMD', 'imd'],
  ['a.img', 'raw'],
])('a new %s is written as %s', (file, format) => {
  expect(diskFormatByName(file)).toBe(format);
});
