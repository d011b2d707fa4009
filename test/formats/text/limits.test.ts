import { expect, test } from 'vitest';
import { readPlmListing } from '../../../src/formats/symbols/plm-listing.js';
import { readSymbolFile } from '../../../src/formats/symbols/symbol-file.js';
import { readZ88dkMap } from '../../../src/formats/symbols/z88dk-map.js';
import { flag, list, record, text } from '../../../src/formats/text/yaml-fields.js';
import { YamlFile } from '../../../src/formats/text/yaml-file.js';

const SCHEMA = record({ name: text.optional(), flags: list(flag).optional(), names: list(text, 200).optional() });
const read = (source) => new YamlFile(source, SCHEMA).value;

test.each([
  ['a symbol file', readSymbolFile, '0100 GO'],
  ['a z88dk map', readZ88dkMap, '_go = $0001 ; addr, local, , m, code, m.c:1'],
  ['a PL/M listing', readPlmListing, '   1          M: DO;'],
])('a line of %s may have 4,096 characters, and no more', (_, reader, line) => {
  expect(() => reader(line.padEnd(4096), 'a')).not.toThrow();
  expect(() => reader(line.padEnd(4097), 'a')).toThrow('a, line 1: this line is longer than 4096 characters');
});

test('a list has at most 64 items, unless its schema says otherwise', () => {
  const flags = (length) => `flags: [${Array(length).fill('on')}]`;
  expect(read(flags(64)).flags).toHaveLength(64);
  expect(() => read(flags(65))).toThrow('at most 64');
});

test('a YAML file may have 100 aliases, and no more', () => {
  const pairs = (length) => `names: [${Array.from({ length }, (_, n) => `&a${n} x, *a${n}`).join(', ')}]`;
  expect(read(pairs(100)).names).toHaveLength(200);
  expect(() => read(pairs(101))).toThrow('more than 100 aliases');
});

test.each([
  ['indents', (depth) => Array.from({ length: depth }, (_, n) => `${' '.repeat(n)}name:`).join('\n')],
  ['dashes', (depth) => `${'- '.repeat(depth - 1)}x`],
])('%s nest 32 deep, and no deeper', (_, nested) => {
  expect(() => read(nested(32))).toThrow('expected');
  expect(() => read(nested(33))).toThrow('this nests more than 32 deep');
});

test.each([
  ['in quotes', `name: "${'['.repeat(40)}"`],
  ['in a comment', `name: x # ${'['.repeat(40)}`],
])('brackets %s do not nest', (_, source) => {
  expect(read(source)).toHaveProperty('name');
});

test.each([
  ['lines at one indent', `names:\n${'  - x\n'.repeat(40)}`],
  ['items with a hard space after the dash', `names:\n${'-\u00a0x\n'.repeat(40)}`],
])('forty %s are a flat list', (_, source) => {
  expect(read(source).names).toEqual(Array(40).fill('x'));
});

test('a character of an unknown code page is refused in a value', () => {
  expect(() => read(Buffer.from('name: Gr\xfc\xdfe', 'latin1'))).toThrow('line 1, column 7: this has a character');
});
