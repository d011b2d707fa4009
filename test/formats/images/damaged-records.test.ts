import { describe, expect, test } from 'vitest';
import { hasDamagedRecord, hasLostItsMark, isValidRecord } from '../../../src/formats/images/damaged-records.js';
import { readMemoryDump } from '../../../src/formats/images/memory-dump.js';
import { commentIn, RecordLoader } from '../../../src/formats/images/record-loader.js';

const INTEL = { marks: /:/g, uncounted: 5, sum: 0, head: /^.{6}0[0-5]/ };
const MOTOROLA = { marks: /S\d/gi, uncounted: 1, sum: 0xff, head: /^(?!0[0-2])/ };
const RECORD = '013D0000764C';

test.each([
  ['030000FC', true],
  ['030000FD', false],
  ['040000FB', false],
  ['0200FD', false],
])('the digits %s are a whole S-record: %s', (digits, expected) => {
  expect(isValidRecord(digits, MOTOROLA)).toBe(expected);
});

test.each([
  [RECORD, true],
  [`A${RECORD}`, true],
  [`AA${RECORD}`, true],
  [`AAA${RECORD}`, false],
  ['0000000000', false],
])('%s is a record that has lost its colon: %s', (digits, expected) => {
  expect(hasLostItsMark(`see ${digits} here`, INTEL)).toBe(expected);
});

test.each([
  ['a wrong digit', ':013D0000774C', true],
  ['a letter for a digit', ':013D00007G4C', true],
  ['a lost digit', ':013D000076C', true],
  ['an added digit', ':013D00007614C', true],
  ['a wrong count', ':813D0000764C', true],
  ['a wrong second digit of its count', ':093D0000764C', true],
  ['two wrong digits', ':013D0000875D', false],
  ['a type that does not exist', ':013D0007764C', true],
  ['such a type, and a wrong digit', ':013D0007774C', false],
  ['20 digits that only have the right length', `:05${'7'.repeat(18)}`, false],
  ['21 such digits', `:05${'7'.repeat(19)}`, true],
  ['22 digits, which is two too many', `:05${'7'.repeat(20)}`, false],
])('after a prompt, a record with %s', (_, record, isDamaged) => {
  expect(hasDamagedRecord(`W ${record}`, INTEL)).toBe(isDamaged);
});

test.each([
  ['W S9030000F', true],
  ['W S9030000', false],
  ['OI23456789', true],
  ['OI2345678', false],
])('%s is what is left of an S-record: %s', (text, expected) => {
  expect(hasDamagedRecord(text, MOTOROLA)).toBe(expected);
});

test.each([
  ['ab  ; x', 4],
  ['ab// x', 2],
  ['ab x ; ', 6],
])('from column 2 of %j, the comment or else the end is at %i', (line, at) => {
  expect(commentIn(line, 2, 6)).toBe(at);
});

describe('a loader', () => {
  test.each([
    [[1, 2, 3], undefined],
    [[1, 9, 3], ['a.hex: 0011H is given twice, as 02H and then as 09H; the later value wins']],
    [[1, 9, 9], ['a.hex: 0011H is given twice, as 02H and then as 09H; the later value wins, here and in 1 more byte']],
  ])('that gets %j over 1, 2, 3 notes %j', (again, notes) => {
    const loader = new RecordLoader('a.hex');
    loader.store(0x10, [1, 2, 3]);
    loader.store(0x10, again);
    expect(loader.build()).toEqual({ segments: [{ address: 0x10, bytes: Uint8Array.from(again) }], notes });
  });

  test('takes a byte at FFFFH, and none after it', () => {
    const loader = new RecordLoader(undefined);
    loader.store(0xffff, [1]);
    expect(() => loader.store(0xffff, [1, 2])).toThrow("data at FFFFH runs past the 8080's 64 KB");
  });

  test('notes only the first comment that holds a record', () => {
    const loader = new RecordLoader(undefined);
    for (const [n, text] of ['; words', `;${RECORD}`, `;${RECORD}`].entries()) {
      loader.line = n + 1;
      loader.skipComment(text, INTEL);
    }
    expect(loader.build().notes).toEqual(['line 2: this comment holds a whole record, which is not loaded']);
  });
});

describe('a dump', () => {
  test('is refused if a row is out of step by 16 bytes, and is two dumps at 17', () => {
    expect(() => readMemoryDump('0000 01\n0011 02')).toThrow('bytes were lost or gained');
    expect(readMemoryDump('0000 01\n0012 02')).toEqual({
      segments: [
        { address: 0, bytes: Uint8Array.of(1) },
        { address: 0x12, bytes: Uint8Array.of(2) },
      ],
    });
  });

  test('may have a row of 512 characters, and no longer', () => {
    expect(readMemoryDump('0000 01'.padEnd(512)).segments).toHaveLength(1);
    expect(() => readMemoryDump('0000 01'.padEnd(513))).toThrow('line 1: this row');
  });

  test.each([
    ['a command between rows', '0000 01\n.D2\n0002 02', 2],
    ['a gap in its middle', '0000 01\n0001 02\n0100 03\n0101 04', 2],
  ])('with %s has no note', (_, text, segments) => {
    const image = readMemoryDump(text);
    expect(image.segments).toHaveLength(segments);
    expect(image.notes).toBeUndefined();
  });

  test.each([
    ['Offset(o) 00 01 02 03 04 05 06 07\n00000010 01', 8],
    ['Offset(d) 00 01 02 03 04 05 06 07\n00000010 01', 10],
    ['0000010 01\n0000011 02', 16],
    ['0000007 01\n0000010 02', 7],
    ['0000019 01\n0000020 02', 19],
  ])('%j starts at %i', (text, address) => {
    expect(readMemoryDump(text).segments).toMatchObject([{ address }]);
  });

  test('repeats a row at a star, up to the next address and no further', () => {
    expect(readMemoryDump('000000 01 02\n*\n000005').segments[0].bytes).toEqual(Uint8Array.of(1, 2, 1, 2, 1));
  });
});
