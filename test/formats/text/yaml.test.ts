import { describe, expect, test } from 'vitest';
import { InputError } from '../../../src/core/errors.js';
import { LIMITS } from '../../../src/core/limits.js';
import {
  address,
  amount,
  choice,
  flag,
  formatVersion,
  list,
  port,
  record,
  text,
} from '../../../src/formats/text/yaml-fields.js';
import { YamlFile } from '../../../src/formats/text/yaml-file.js';

const SCHEMA = record({
  version: formatVersion(1).optional(),
  name: text.optional(),
  flags: list(flag, 4).optional(),
  size: amount(1, 9).optional(),
  ratio: amount(0, 1, false).optional(),
  at: address.optional(),
  port: port.optional(),
  part: choice(['SBC-901', '7400']).optional(),
  items: list(record({ name: text, size: amount(1, 9).optional() })).optional(),
});
const read = (source) => new YamlFile(source, SCHEMA, 'a.yaml');

test.each([
  ['', {}],
  ['size:', {}],
  ['SIZE: "9"', { size: 9 }],
  ['ratio: 0.5', { ratio: 0.5 }],
  ['version: 1.0', { version: 1 }],
  ['name: 1E00', { name: '1E00' }],
  ['at: 0xFFFF', { at: 0xffff }],
  ['flags: [yes, ON, no, off]', { flags: [true, true, false, false] }],
  ['flags: true', { flags: [true] }],
  ['part: sbc 901', { part: 'SBC-901' }],
  ['part: 7400', { part: '7400' }],
])('%j is read', (source, value) => {
  expect(read(source).value).toStrictEqual(value);
});

test.each([
  ['size: 0', 'line 1: size: must be a whole number from 1 to 9'],
  ['size: 10', 'from 1 to 9'],
  ['size: 1.5', 'a whole number'],
  ['at: 1f', 'write 1FH or 0x1F'],
  ['port: 100H', '100H is above FFH'],
  ['part: x', 'must be SBC-901 or 7400, not "x"'],
  ['flags: [no, no, no, no, no]', 'at most 4'],
  ['items:\n - name: a\n - size: 1', 'line 3: items[2].name: this is missing'],
  ['items:\n - size: 1\n   nome: a', 'line 3: items[1]: unknown key "nome"'],
  ['other: 1\nversion: 2', 'line 2: version: this sbc80 reads version 1'],
  ['size: 1\nSize: 2', 'line 2, column 1: "size" is given twice'],
  ['size:1', 'A colon needs a space after it: write "size: 1"'],
  ['{ size:1 }', 'unknown key "size:1". A colon needs a space'],
  ['{ name: a, b }', 'a comma ends a value'],
  ['[a]: 1', 'a key must be a plain word'],
  ['name: *a', 'has no anchor before it'],
  ['flags: &a [*a]', 'contains itself'],
  ['size: 1\n---\nsize: 2', 'more than one document'],
])('%j is refused', (source, message) => {
  expect(() => read(source)).toThrow(message);
});

test('brackets nest as deep as the limit, and no deeper', () => {
  const nested = (depth) => () => read(`name: ${'['.repeat(depth)}${']'.repeat(depth)}`);
  expect(nested(LIMITS.yamlDepth)).toThrow('expected text');
  expect(nested(LIMITS.yamlDepth + 1)).toThrow('line 1: this nests more than');
});

describe('an error in using a value', () => {
  const failWith = (place) => () =>
    read('size: 1\nname: a').at(['name'], () => {
      throw new InputError('bad', place);
    });

  test("gets the value's line", () => {
    expect(failWith({})).toThrow(/^a.yaml, line 2: bad$/);
  });

  test('keeps a line of its own', () => {
    expect(failWith({ line: 7 })).toThrow(/^line 7: bad$/);
  });
});

test.each(['{ b, name: a }', '{ name: a, b: }', 'name: a\nb:'])(
  'in %j, no comma is blamed for the unknown key',
  (source) => {
    expect(() => read(source)).toThrow('unknown key "b"');
    expect(() => read(source)).not.toThrow('comma');
  },
);
