import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { binaryImage, readIntelHex, writeIntelHex } from '../../../src/index.js';
import { sbc80 } from '../../support/command.js';
import { describeWith, SHARED } from '../../support/needs.js';

const DATA = ':033D0000010203BA';
const END = ':00000001FF';

test('what is written reads back', () => {
  fc.assert(
    fc.property(
      fc.uint8Array({ minLength: 1, maxLength: 100 }),
      fc.nat(0xff00),
      fc.integer({ min: 1, max: 0xffff }),
      (data, at, start) => {
        const image = { ...binaryImage(data, at), start };
        expect(readIntelHex(writeIntelHex(image))).toEqual(image);
      },
    ),
  );
});

test('records are written as the monitor punches them', () => {
  expect(writeIntelHex(binaryImage(Uint8Array.of(1, 2, 3), 0x3d00))).toBe(`${DATA}\r\n${END}\r\n`);
});

test.each([
  ['the end record', ':003D0101C1'],
  ["CP/M's end record", ':003D0100C2'],
  ['a linear start record', `:0400000500003D01B9\n${END}`],
  ['a segment start record', `:0400000303D0000125\n${END}`],
])('a start address in %s is used', (_, ending) => {
  expect(readIntelHex(`${DATA}\n${ending}`).start).toBe(0x3d01);
});

test.each([
  ['records with no line ends', DATA + END],
  ['a prompt before a record', `.${DATA}\n${END}`],
  ['a bare :00 at the end', `${DATA}\n:00`],
  ['a segment record', `:0200000203D029\n:03000000010203F7\n${END}`],
  ['two tapes joined', `:013D000001C1\n${END}\n\x1a${'\0'.repeat(200)}:023D01000203BB\n${END}`],
])('%s', (_, text) => {
  expect(readIntelHex(text)).toEqual(binaryImage(Uint8Array.of(1, 2, 3), 0x3d00));
});

test.each([
  [`${DATA}\n`, 'line 1: the file is cut short'],
  [`${DATA}\n${DATA.slice(1)}\n${END}`, 'line 2: this record has lost its colon'],
  [`${DATA}00\n${END}`, 'line 1: the record is longer'],
  [`:02FFFF000102FD\n${END}`, "line 1: data at FFFFH runs past the 8080's 64 KB"],
  [`:00000007F9\n${END}`, 'line 1: 07 is not an Intel HEX record type'],
  [END, 'no data records'],
  ['hello', 'no Intel HEX records'],
])('refuses %j', (text, message) => {
  expect(() => readIntelHex(text, 'a.hex')).toThrow(message);
});

describeWith('../shared', 'HEX files as people have them', () => {
  const files = (kind) =>
    readdirSync(join(SHARED, 'hex-files', kind)).map((name) => [name, join(SHARED, 'hex-files', kind, name)]);

  test.each(files('accept'))('%s runs', (_, file) => {
    expect(sbc80(['run', file])).toEqual({ status: 0, out: expect.stringContaining('TAPE OK\r\n#3D14'), err: '' });
  });

  test.each(files('refuse'))('%s is refused', (name, file) => {
    const { status, out, err } = sbc80(['run', file]);
    const line = /line-(\d+)/.exec(name)?.[1];
    expect([status, out]).toEqual([2, '']);
    expect(err).toContain(line ? `${name}, line ${line}: ` : `${name}: `);
    expect(err).toMatch(/checksum|cut short|empty|not a hex digit|64 KB/);
  });
});

test('a later record replaces an earlier one, with a note', () => {
  const image = readIntelHex(':033D0000010203BA\n:013D0000FFC3\n:00000001FF');
  expect([...image.segments[0].bytes]).toEqual([0xff, 2, 3]);
  expect(image.notes).toEqual(['line 2: 3D00H is given twice, as 01H and then as FFH; the later value wins']);
});
