import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { readDiskImage, writeDiskImage } from '../../../src/index.js';
import { folderWith, sbc80 } from '../../support/command.js';
import { bytes } from '../../support/machines.js';

describe('ImageDisk', () => {
  const HEADER = [...bytes('IMD 1.18: 01/02/1999 03:04:05\r\nnote'), 0x1a];
  const WHOLE = Array.from({ length: 128 }, (_, i) => i);
  const TRACK = [
    0,
    2,
    0xc0,
    5,
    0,
    ...[3, 1, 2, 4, 5],
    ...[2, 2, 9, 2, 2],
    ...[0, 0, 0, 1, 0],
    1,
    ...WHOLE,
    4,
    0x11,
    6,
    0x22,
    0,
    8,
    0x33,
  ];

  test('keeps the order, the maps, the marks and the header', () => {
    const file = Uint8Array.from([...HEADER, ...TRACK]);
    const diskette = readDiskImage(file);
    expect(
      diskette.tracks[2].sectors.map(({ id, cylinder, data, deleted, bad }) => [
        id,
        cylinder,
        data?.[127],
        deleted,
        bad,
      ]),
    ).toEqual([
      [3, 2, 127, false, false],
      [1, 2, 0x11, true, false],
      [2, 9, 0x22, false, true],
      [4, 2, undefined, false, false],
      [5, 2, 0x33, true, true],
    ]);
    expect(writeDiskImage(diskette)).toEqual(file);
  });

  test('may have no header, and padding', () => {
    expect(readDiskImage(Uint8Array.from([0x1a, ...TRACK.with(1, 0), 0x1a, 0x1a])).tracks[0].sectors.length).toBe(5);
  });

  test.each([
    [TRACK.slice(0, 50), 'at byte 36: the file is cut short'],
    [TRACK.with(4, 2), '512-byte sectors'],
    [TRACK.with(2, 1), 'on side 1'],
    [[...TRACK, ...TRACK], 'track 2 is there twice'],
  ])('is refused with its cause (%#)', (records, message) => {
    expect(() => readDiskImage(Uint8Array.from([...HEADER, ...records]), 'a.imd')).toThrow(message);
  });

  test('a conversion that would lose marks needs --force', () => {
    const cwd = folderWith({ 'a.imd': Uint8Array.from([...HEADER, ...TRACK]) });
    expect(sbc80(['disk', 'convert', 'a.imd', 'a.img'], { cwd })).toMatchObject({
      status: 2,
      err: expect.stringContaining('2 sectors with a bad CRC'),
    });
    expect(sbc80(['disk', 'convert', 'a.imd', 'a.img', '--force'], { cwd }).status).toBe(0);
    expect([
      ...readFileSync(join(cwd, 'a.img'))
        .subarray((2 * 26 + 2) * 128)
        .subarray(0, 128),
    ]).toEqual(WHOLE);
  });
});
