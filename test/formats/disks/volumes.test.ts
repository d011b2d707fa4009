import { describe, expect, test } from 'vitest';
import { dottedName, paddedName } from '../../../src/formats/disks/cpm-names.js';
import {
  describeExtra,
  findFlaws,
  rawDensity,
  readDiskImage,
  writeDiskImage,
} from '../../../src/formats/disks/disk-image.js';
import { Diskette, filled, plainSector } from '../../../src/formats/disks/diskette.js';
import { looksLikeImageDisk, readImageDisk, writeImageDisk } from '../../../src/formats/disks/imagedisk.js';
import { findVolume, openVolume } from '../../../src/formats/disks/volume.js';
import { isisVolume } from '../../support/disks.js';

const counting = (length) => Uint8Array.from({ length }, (_, n) => n % 251);
const head = (diskette, track, id, length) => [...diskette.sector(track, id).data.subarray(0, length)];
function patch(diskette, track, id, at, bytes) {
  const data = diskette.sector(track, id).data.slice();
  data.set(bytes, at);
  diskette.writeSector(track, id, data);
}
function withFile(diskette, name, length) {
  const volume = openVolume(diskette);
  volume.write(name, counting(length));
  return { diskette, volume };
}

describe('ISIS-II', () => {
  // The empty volume uses tracks 0 and 1, and three sectors of track 2.
  const FREE = 75 * 26 - 3;

  test.each([
    [0, 1],
    [128, 2],
    [129, 3],
    [62 * 128, 63],
    [62 * 128 + 1, 65],
  ])('a file of %i bytes takes %i blocks', (size, blocks) => {
    const { volume } = withFile(isisVolume(), 'a.b', size);
    expect(volume.list().at(-1)).toEqual({ name: 'A.B', size, attributes: 0 });
    expect(Buffer.from(volume.read('a.b')).equals(counting(size))).toBe(true);
    expect(volume.freeBytes).toBe((FREE - blocks) * 128);
  });

  test('linkage blocks point to each other, and then to the data', () => {
    const { diskette } = withFile(isisVolume(), 'A', 63 * 128);
    expect(head(diskette, 2, 4, 6)).toEqual([0, 0, 5, 2, 6, 2]);
    expect(head(diskette, 2, 5, 4)).toEqual([4, 2, 0, 0]);
  });

  test('a file that is replaced frees its blocks', () => {
    const { volume } = withFile(isisVolume(), 'A', 1000);
    volume.write('A', counting(1));
    expect(volume.list().map(({ name }) => name)).toEqual(['ISIS.DIR', 'ISIS.MAP', 'A']);
    expect(volume.freeBytes).toBe((FREE - 2) * 128);
  });

  test('a deleted entry is used again, until the directory is full', () => {
    const { diskette, volume } = withFile(isisVolume(), 'A', 0);
    patch(diskette, 1, 2, 32, [0xff]);
    for (const name of 'BCDEFG') volume.write(name, counting(0));
    expect(() => volume.write('H', counting(0))).toThrow('the directory is full');
  });

  test.each([
    ['TOOLONG', 1, 'is not an ISIS-II name'],
    ['ISIS.MAP', 1, 'ISIS.MAP is a protected file'],
    ['BIG', 1917 * 128, 'BIG needs 1,948 blocks, and the diskette has 1947 free'],
  ])('writing %s is refused', (name, size, message) => {
    expect(() => openVolume(isisVolume()).write(name, new Uint8Array(size))).toThrow(message);
  });

  test.each([
    ['has no file "A"', [1, 2, 32, [0xff]]],
    ['fewer blocks than', [1, 2, 44, [2]]],
    ['go round in a circle', [2, 4, 2, [4, 2]]],
    ['track 2 sector 27 cannot be read', [2, 4, 4, [27, 2]]],
  ])('reading is refused: %s', (message, damage) => {
    const { diskette, volume } = withFile(isisVolume(), 'A', 1);
    patch(diskette, ...damage);
    expect(() => volume.read('a')).toThrow(message);
  });
});

describe('CP/M', () => {
  test.each([
    ['pip.com', 'PIP     COM'],
    ['a.', 'A          '],
    ['123456789', undefined],
    ['a.long', undefined],
    ['a*', undefined],
  ])('the name %s is padded', (name, padded) => {
    expect(paddedName(name)).toBe(padded);
  });

  test('a name with no type has no dot', () => {
    expect(dottedName('ABCDEFGH   ')).toBe('ABCDEFGH');
  });

  test('an entry has the user, the name, the counts and the blocks, and the last record is padded', () => {
    const { diskette, volume } = withFile(Diskette.blank('single'), '15:a.b', 1025);
    expect(head(diskette, 2, 1, 19)).toEqual([15, ...Buffer.from('A       B  '), 0, 1, 0, 9, 2, 3, 0]);
    // Block 3 begins at record 24, which the skew of 6 puts in sector 16.
    expect(head(diskette, 2, 16, 2)).toEqual([1024 % 251, 0x1a]);
    expect(volume.list()).toEqual([{ name: '15:A.B', size: 1025 }]);
    expect(volume.freeBytes).toBe(239 * 1024);
  });

  test.each([[1], [243]])('a file cannot have block %i', (block) => {
    const { diskette, volume } = withFile(Diskette.blank('single'), 'A', 1);
    patch(diskette, 2, 1, 16, [block]);
    expect(() => volume.read('A')).toThrow(`claims block ${block}`);
  });

  test('a block that was never written reads as zeros', () => {
    const { diskette, volume } = withFile(Diskette.blank('single'), 'A', 3);
    patch(diskette, 2, 1, 16, [0]);
    expect(volume.read('A')).toEqual(new Uint8Array(3));
  });

  test('a read-only file is not replaced', () => {
    const { diskette, volume } = withFile(Diskette.blank('single'), 'A', 1);
    patch(diskette, 2, 1, 9, [0xa0]);
    expect(() => volume.write('a', counting(1))).toThrow('A is a read-only file');
  });

  test('four bad entries in 64 are allowed, but not five', () => {
    const diskette = Diskette.blank('single');
    diskette.writeSector(2, 1, filled(0x22));
    expect(findVolume(diskette).system).toBe('CP/M');
    patch(diskette, 2, 7, 0, [0]);
    expect(() => openVolume(diskette)).toThrow('no ISIS-II or CP/M directory');
  });
});

describe('raw images', () => {
  test.each([
    [256_255, undefined],
    [256_256, 'single'],
    [266_240, 'single'],
    [266_241, undefined],
    [512_512, 'double'],
  ])('%i bytes are of density %s', (length, density) => {
    expect(rawDensity({ length })).toBe(density);
  });

  test('a trailer is kept in a raw image alone', () => {
    const diskette = readDiskImage(new Uint8Array(256_258));
    expect(describeExtra(diskette)).toBe('2 bytes after track 76');
    expect(writeDiskImage(diskette).length).toBe(256_258);
    expect(readDiskImage(writeDiskImage(diskette, 'imd')).extra).toBeUndefined();
  });

  test('a short image is taken only if no file is cut off', () => {
    const image = writeDiskImage(withFile(Diskette.blank('single'), 'A', 2048).diskette);
    expect(openVolume(readDiskImage(image.subarray(0, 4 * 26 * 128))).read('A')).toEqual(counting(2048));
    expect(() => readDiskImage(image.subarray(0, 3 * 26 * 128))).toThrow('lacks a part of A');
  });
});

describe('ImageDisk files', () => {
  const fileOf = (...bytes) => Uint8Array.of(...Buffer.from('IMD \x1a'), ...bytes);

  test.each([
    [2, false, false],
    [4, true, false],
    [6, false, true],
    [8, true, true],
  ])('a sector of type %i is read and written', (type, deleted, bad) => {
    const file = fileOf(0, 1, 0xc0, 1, 0, 5, 9, 1, type, 0x41);
    const diskette = readImageDisk(file);
    expect(diskette.sector(1, 5)).toEqual({ cylinder: 9, head: 1, id: 5, data: filled(0x41), deleted, bad });
    expect(writeImageDisk(diskette)).toEqual(file);
  });

  test.each([
    [2, 'single'],
    [3, 'double'],
    [5, 'double'],
  ])('mode %i is %s density', (mode, density) => {
    expect(readImageDisk(fileOf(mode, 76, 0, 1, 0, 1, 0)).density).toBe(density);
  });

  test.each([
    ['6 is not a recording mode', [6, 0, 0, 1, 0]],
    ['256-byte sectors', [0, 0, 0, 1, 1]],
    ['size code 7', [0, 77, 0, 1, 7]],
    ['is on side 1', [0, 0, 1, 1, 0]],
    ['has 53 sectors', [0, 0, 0, 53, 0]],
    ['9 is not a type of sector', [0, 0, 0, 1, 0, 1, 9]],
    ['the file is cut short', [0, 0, 0, 1, 0, 1, 2]],
    ['at byte 12: track 0 is there twice', [0, 0, 0, 1, 0, 1, 0, 0, 0, 0, 1, 0, 1, 0]],
    ['no formatted tracks', [0, 77, 0, 1, 0, 1, 0]],
  ])('a file is refused: %s', (message, bytes) => {
    expect(() => readImageDisk(fileOf(...bytes))).toThrow(message);
  });

  test.each([
    [[5, 0, 0, 1, 0], true],
    [[6, 0, 0, 1, 0], false],
    [[0, 1, 0, 1, 0], false],
    [[0, 0, 0, 0, 0], false],
    [[0, 0, 0, 1, 1], false],
  ])('with no header, the track %j is recognized: %s', (track, expected) => {
    expect(looksLikeImageDisk(Uint8Array.of(0x1a, ...track))).toBe(expected);
  });
});

describe('a diskette', () => {
  test('has its flaws counted', () => {
    const good = (id) => plainSector(0, id, filled(0));
    const sectors = [
      good(0),
      good(1),
      good(1),
      good(27),
      { ...good(2), cylinder: 1 },
      { ...good(3), data: undefined },
      { ...good(4), bad: true },
      { ...good(26), deleted: true },
    ];
    expect(findFlaws(new Diskette('imd', [{ density: 'single', sectors }]))).toEqual({
      missing: 21,
      stray: 4,
      unreadable: 1,
      bad: 1,
      deleted: 1,
    });
  });

  test.each([
    ['raw', false],
    ['imd', true],
  ])('in the format %s keeps marks: %s', (format, isKept) => {
    const diskette = Diskette.blank('single', format);
    diskette.writeSector(0, 1, filled(0), { deleted: true, bad: true });
    expect(diskette.sector(0, 1)).toMatchObject({ deleted: isKept, bad: isKept });
  });

  test.each([
    ['raw', [1, 2]],
    ['imd', [2, 1]],
  ])('in the format %s is formatted in the order %j', (format, ids) => {
    const diskette = Diskette.blank('single', format);
    diskette.formatTrack(0, 'single', [
      { id: 2, fill: 2 },
      { id: 1, fill: 1 },
    ]);
    expect(diskette.tracks[0].sectors.slice(0, 2).map(({ data }) => data[0])).toEqual(ids);
  });

  test('undoes a write that cannot be kept', () => {
    const diskette = Diskette.blank('single');
    diskette.onWrite = () => {
      throw new Error('full');
    };
    expect(() => diskette.writeSector(0, 1, filled(0))).toThrow('full');
    expect(diskette.sector(0, 1).data).toEqual(filled(0xe5));
  });
});
