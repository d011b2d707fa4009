import { describe, expect, test } from 'vitest';
import { readLocatedFile } from '../../../src/formats/objects/located-file.js';
import { needsLocating } from '../../../src/formats/objects/object-module.js';
import { readObjectFile } from '../../../src/formats/objects/object-reader.js';
import { looksLikeObjectFile, objectRecords } from '../../../src/formats/objects/object-records.js';
import { writeObjectFile } from '../../../src/formats/objects/object-writer.js';

/** A record of OMF-80. A string in the body is a name, with its length before it. */
function record(type, ...fields) {
  const body = fields.flatMap((field) => (typeof field === 'string' ? [field.length, ...Buffer.from(field)] : [field]));
  const bytes = [type, body.length + 1, 0, ...body];
  return [...bytes, -bytes.reduce((sum, byte) => sum + byte) & 0xff];
}
const fileOf = (...records) => Uint8Array.from([...records.flat(), ...record(0x0e)]);

/** Module M, with four bytes of code. */
const HEADER = record(0x02, 'M', 0, 0, 1, 4, 0, 3);
const CONTENT = record(0x06, 1, 1, 0, 7, 8, 9);
const END = record(0x04, 0, 0, 0, 0);
const libraryOf = (count) => record(0x2c, count, 0, 0, 0, 0, 0);
const moduleWith = (...records) => fileOf(HEADER, ...records, END);

describe('a module with a record of each kind', () => {
  const FILE = fileOf(
    record(0x02, 'M', 0, 0, 1, 0, 2, 2, 6, 1, 0, 1),
    record(0x2e, 6, 'C'),
    record(0x18, 'X', 0, 'Y', 0),
    record(0x16, 1, 2, 1, 'P', 0),
    record(0x10, 'OLD'),
    record(0x12, 6, 0, 0, 'L', 0),
    record(0x08, 1, 3, 0, 1, 1),
    record(0x06, 1, 0, 1, 7, 8, 9, 10),
    record(0x24, 6, 2, 0, 1),
    record(0x20, 3, 1, 0, 2, 1),
    record(0x04, 1, 1, 0, 1),
  );
  const MODULE = {
    name: 'M',
    segments: new Map([
      [1, { size: 0x200, alignment: 'page' }],
      [6, { size: 1, alignment: 'in-page', common: 'C' }],
    ]),
    externals: ['X', 'Y'],
    publics: [{ segment: 1, offset: 0x102, name: 'P' }],
    debug: [
      {
        name: 'OLD',
        locals: [{ segment: 6, offset: 0, name: 'L' }],
        statements: [{ segment: 1, offset: 3, number: 0x101 }],
      },
    ],
    contents: [
      {
        segment: 1,
        offset: 0x100,
        bytes: Uint8Array.of(7, 8, 9, 10),
        fixups: [
          { offset: 0x100, kind: 'high', target: 6 },
          { offset: 0x102, kind: 'word', target: 'Y' },
        ],
      },
    ],
    start: { segment: 1, offset: 0x100 },
  };

  test('is read', () => {
    expect(readObjectFile(FILE, 'm.obj')).toEqual({ isLibrary: false, modules: [{ ...MODULE, file: 'm.obj' }] });
  });

  test('is written', () => {
    expect(writeObjectFile(MODULE)).toEqual(FILE);
  });

  test('a word with a fix-up is not split between two records', () => {
    const contents = [
      { segment: 1, offset: 0, bytes: new Uint8Array(300), fixups: [{ offset: 255, kind: 'word', target: 1 }] },
    ];
    const [read] = readObjectFile(writeObjectFile({ ...MODULE, contents })).modules;
    expect(read.contents).toMatchObject([
      { offset: 0, fixups: [{ offset: 255 }] },
      { offset: 257, bytes: new Uint8Array(43) },
    ]);
  });

  test('long names are cut, and many names fill several records', () => {
    const file = writeObjectFile({ ...MODULE, externals: new Array(40).fill('N'.repeat(32)) });
    expect([...objectRecords(file)].filter(({ type }) => type === 0x18)).toHaveLength(2);
    expect(readObjectFile(file).modules[0].externals).toEqual(new Array(40).fill('N'.repeat(31)));
  });
});

test("a fix-up with no segment is for the content's own", () => {
  expect(readObjectFile(moduleWith(CONTENT, record(0x22, 1, 3, 0))).modules[0].contents[0].fixups).toEqual([
    { offset: 3, kind: 'low', target: 1 },
  ]);
});

test("a library's tables are skipped", () => {
  expect(readObjectFile(fileOf(libraryOf(1), HEADER, END, record(0x28), record(0x26), record(0x2a)))).toMatchObject({
    isLibrary: true,
    modules: [{ name: 'M' }],
  });
});

test.each([
  ['this object file has no module', fileOf()],
  ['"M" has no end record', fileOf(HEADER)],
  ['at byte 0: it is outside any module', fileOf(record(0x28))],
  ['it is outside any module', fileOf(libraryOf(0), END)],
  ['it is outside any module', fileOf(HEADER, END, libraryOf(1))],
  ['gives 2 modules, but it has 1', fileOf(libraryOf(2), HEADER, END)],
  ['at byte 12: it comes before the module "M" has ended', moduleWith(HEADER)],
  ['an alignment must be', fileOf(record(0x02, 'M', 0, 0, 1, 0, 0, 4))],
  ['segment 1 is listed twice', fileOf(record(0x02, 'M', 0, 0, 1, 0, 0, 3, 1, 0, 0, 3))],
  ['segment 5 is not in', moduleWith(record(0x06, 5, 0, 0))],
  ['the stack can have no content', moduleWith(record(0x06, 3, 0, 0))],
  ['past the end of its segment', moduleWith(record(0x06, 1, 4, 0, 0))],
  ['past the end of its segment', moduleWith(record(0x06, 2, 0, 0, 0))],
  ['past the end of its segment', moduleWith(record(0x06, 4, 255, 255, 0, 0))],
  ['before any content', moduleWith(record(0x22, 1))],
  ['the kind of a fix-up', moduleWith(CONTENT, record(0x22, 4))],
  ['an external that is not listed', moduleWith(CONTENT, record(0x20, 1, 0, 0, 1, 0))],
  ['lies outside the content', moduleWith(CONTENT, record(0x22, 1, 0, 0))],
  ['lies outside the content', moduleWith(CONTENT, record(0x22, 3, 3, 0))],
  ['a common is not in', moduleWith(record(0x2e, 6, 'C'))],
  ['a field runs past its end', moduleWith(record(0x06, 1, 0))],
  ['03H is not a type of record', fileOf(record(0x03))],
  ['its checksum is wrong', moduleWith().with(4, 0x4e)],
  ['the file is cut short', moduleWith().slice(0, -1)],
])('a file is refused: %s', (message, file) => {
  expect(() => readObjectFile(file)).toThrow(message);
});

test.each([
  ['the shortest header', record(0x02, 'M', 0, 0), true],
  ['the longest name', record(0x02, 'M'.repeat(31), 0, 0), true],
  ['a library', libraryOf(1), true],
  ['too long a name', record(0x02, 'M'.repeat(32), 0, 0), false],
  ['no name', record(0x02, '', 0, 0), false],
  ['too short a header', record(0x02, 'M', 0), false],
  ['a wrong check byte', HEADER.with(-1, 0), false],
  ['another record', CONTENT, false],
])('an object file is known by its header: %s', (_, bytes, expected) => {
  expect(looksLikeObjectFile(Uint8Array.from(bytes))).toBe(expected);
});

test.each([
  [0, [], false],
  [0, [{ target: 'X' }], false],
  [0, [{ target: 1 }], true],
  [1, [], true],
])('content in segment %i with fix-ups %j needs locating: %s', (segment, fixups, expected) => {
  expect(needsLocating({ contents: [{ segment, fixups }] })).toBe(expected);
});

describe('a located file', () => {
  const ABSOLUTE = record(0x06, 0, 0, 1, 7);

  test.each([
    [[1, 0], 0x102],
    [[0, 0], undefined],
    [[1, 1], undefined],
  ])('with an end record of %j starts at %s', (fields, start) => {
    expect(readLocatedFile(fileOf(HEADER, ABSOLUTE, record(0x04, ...fields, 2, 1)))).toEqual({
      segments: [{ address: 0x100, bytes: Uint8Array.of(7) }],
      start,
    });
  });

  test('has a note for the first unresolved name', () => {
    expect(
      readLocatedFile(moduleWith(record(0x18), record(0x18, 'X', 0), record(0x18, 'Y', 0), ABSOLUTE)).notes,
    ).toEqual([expect.stringContaining('"X" was never resolved')]);
  });

  test.each([
    ['a library', libraryOf(1)],
    ['a relocatable module', CONTENT],
    ['a relocatable module', record(0x22)],
    ['a relocatable module', record(0x24)],
    ['has no code', END],
  ])('is refused: %s', (message, one) => {
    expect(() => readLocatedFile(fileOf(one))).toThrow(message);
  });
});
