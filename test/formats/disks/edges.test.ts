import { describe, expect, test } from 'vitest';
import { CpmVolume } from '../../../src/formats/disks/cpm-files.js';
import { readDiskImage } from '../../../src/formats/disks/disk-image.js';
import { Diskette, filled, interleavedPlace, plainSector } from '../../../src/formats/disks/diskette.js';
import { looksLikeImageDisk, readImageDisk, writeImageDisk } from '../../../src/formats/disks/imagedisk.js';
import { IsisVolume } from '../../../src/formats/disks/isis-files.js';
import { isisVolume } from '../../support/disks.js';

/** Changes bytes of one sector. */
function patch(diskette, track, id, at, bytes) {
  const data = diskette.sector(track, id).data.slice();
  data.set(bytes, at);
  diskette.writeSector(track, id, data);
}

describe('a CP/M directory', () => {
  const [EX, S1, S2, RC] = [12, 13, 14, 15];
  const EMPTY = { single: Diskette.blank('single').tracks, double: Diskette.blank('double').tracks };
  const blank = (density = 'single', format = 'raw') => new Diskette(format, EMPTY[density]);

  /** An entry for the file A, of one record in block 2, with some bytes changed. */
  const entry = (changes) =>
    Object.assign([0, ...Buffer.from('A          '), 0, 0, 0, 1, 2, ...Array(15).fill(0)], changes);

  function withEntry(changes) {
    const diskette = blank();
    patch(diskette, 2, 1, 0, entry(changes));
    return new CpmVolume(diskette);
  }

  test.each([
    [{}, 128],
    [{ [RC]: 200 }, 128 * 128],
    [{ [S1]: 1 }, 1],
    [{ [S1]: 127 }, 127],
    [{ [S1]: 200 }, 128],
    [{ [S1]: 5, [RC]: 0 }, 0],
    [{ [EX]: 0x21, [S2]: 0x81 }, 33 * 16_384 + 128],
  ])('with the bytes %j gives a size of %i', (changes, size) => {
    expect(withEntry(changes).list()).toEqual([{ name: 'A', size }]);
  });

  test.each([
    [15, 1, 240],
    [16, 0, 240],
    [31, 0, 240],
    [32, 0, 241],
  ])('with an entry of user %i lists %i files, and has %i KB free', (user, files, free) => {
    const volume = withEntry({ 0: user });
    expect(volume.list()).toHaveLength(files);
    expect(volume.freeBytes).toBe(free * 1024);
  });

  test.each([
    [{ [RC]: 128, [EX]: 31 }, true],
    [{ [RC]: 129 }, false],
    [{ [EX]: 32 }, false],
    [{ 1: 0x07 }, false],
    [{ 0: 15, [RC]: 129 }, false],
    [{ 0: 0x21, [RC]: 129 }, true],
    [{ 0: 0x22 }, false],
  ])('with five entries like %j is recognized: %s', (changes, expected) => {
    const diskette = blank();
    patch(diskette, 2, 1, 0, Array(4).fill(entry(changes)).flat());
    patch(diskette, 2, 7, 0, entry(changes));
    expect(CpmVolume.recognizes(diskette)).toBe(expected);
  });

  test('with a bad sector is not recognized', () => {
    const diskette = blank('single', 'imd');
    diskette.writeSector(2, 1, filled(0xe5), { bad: true });
    expect(CpmVolume.recognizes(diskette)).toBe(false);
  });

  test('takes a file in its last entry, and then no more', () => {
    const diskette = blank();
    // With a skew of 6, these are the sixteen sectors of the directory.
    for (const id of [1, 7, 13, 19, 25, 5, 11, 17, 23, 3, 9, 15, 21, 2, 8, 14])
      patch(diskette, 2, id, 0, Array(4).fill(entry({})).flat());
    patch(diskette, 2, 14, 96, [0xe5]);
    const volume = new CpmVolume(diskette);
    volume.write('B', new Uint8Array());
    expect(volume.list().at(-1)).toEqual({ name: 'B', size: 0 });
    expect(() => volume.write('C', new Uint8Array())).toThrow('the directory is full');
  });

  test.each([
    ['single', [1, 1, 0, 1, 18, 0], 32],
    ['double', [1, 1, 0, 1, 2, 3], 0],
  ])('in %s density counts the extents of 16 KB and a byte', (density, counts, at) => {
    const diskette = blank(density);
    const volume = new CpmVolume(diskette);
    const data = Uint8Array.from({ length: 16_385 }, (_, n) => n % 251);
    volume.write('A', data);
    expect([...diskette.sector(2, 1).data.subarray(at + EX, at + EX + 6)]).toEqual(counts);
    expect(Buffer.from(volume.read('0:a')).equals(data)).toBe(true);
  });

  test('says which file it does not have', () => {
    expect(() => withEntry({ 0: 1 }).read('a')).toThrow('the diskette has no file "A"');
  });
});

describe('an ISIS-II volume', () => {
  test('is not made of an empty diskette', () => {
    expect(() => new IsisVolume(Diskette.blank('single'))).toThrow('not an ISIS-II diskette');
  });

  test('has the name, the attributes, the size and the first block in an entry', () => {
    const diskette = isisVolume();
    new IsisVolume(diskette).write('abcdef.ghi', new Uint8Array(130));
    expect([...diskette.sector(1, 2).data.subarray(32, 48)]).toEqual([
      0,
      ...Buffer.from('ABCDEFGHI'),
      0,
      2,
      2,
      0,
      4,
      2,
    ]);
  });

  test.each([0x04, 0x80])('does not replace a file with the attribute %i', (attribute) => {
    const diskette = isisVolume();
    const volume = new IsisVolume(diskette);
    volume.write('A', Uint8Array.of(1));
    patch(diskette, 1, 2, 32 + 10, [attribute]);
    expect(() => volume.write('A', Uint8Array.of(2))).toThrow('A is a protected file');
  });
});

describe('an ImageDisk file', () => {
  const fileOf = (...bytes) => Uint8Array.of(...Buffer.from('IMD \x1a'), ...bytes);
  /** A track whose sectors have no data. */
  function trackOf(cylinder, count, size = 0) {
    const ids = Array.from({ length: count }, (_, n) => n + 1);
    return [0, cylinder, 0, count, size, ...ids, ...ids.map(() => 0)];
  }

  test.each(['JMD ', 'IND ', 'IME ', 'IMD!'])('does not begin with %j', (text) => {
    expect(looksLikeImageDisk(Buffer.from(text))).toBe(false);
  });

  test('needs the end of its header', () => {
    expect(() => readImageDisk(Buffer.from('IMD 1.18'))).toThrow('there is no 1AH byte');
  });

  test.each([
    [26, 'single'],
    [27, 'double'],
    [52, 'double'],
  ])('with %i sectors in FM is of %s density', (count, density) => {
    expect(readImageDisk(fileOf(...trackOf(0, count))).density).toBe(density);
  });

  test('may have 128 bytes of padding, and no more', () => {
    const padded = (length) => fileOf(...trackOf(0, 1), ...Array(length).fill(0x1a));
    expect(readImageDisk(padded(128)).tracks[0].sectors).toHaveLength(1);
    expect(() => readImageDisk(padded(129))).toThrow('26 is not a recording mode');
  });

  test('keeps a track beyond 76 of any geometry, and drops an empty one', () => {
    const { extra } = readImageDisk(fileOf(...trackOf(0, 0, 3), ...trackOf(77, 1, 6), ...trackOf(0, 1)));
    expect([...extra]).toEqual(trackOf(77, 1, 6));
  });

  test.each([
    ['single', 0],
    ['double', 3],
  ])('in %s density is written in mode %i, with no maps that it does not need', (density, mode) => {
    const data = filled(0).with(127, 1);
    const file = writeImageDisk(new Diskette('imd', [{ density, sectors: [plainSector(0, 9, data)] }]));
    expect([...file.subarray(file.indexOf(0x1a) + 1)]).toEqual([mode, 0, 0, 1, 0, 9, 1, ...data]);
  });

  test('is told from a raw image that begins with the same letters', () => {
    const raw = new Uint8Array(256_256);
    raw.set(Buffer.from('IMD '));
    expect(readDiskImage(raw).format).toBe('raw');
  });
});

test.each([{ cylinder: 1 }, { id: 2 }, { deleted: true }, { bad: true }, { data: undefined }])(
  "a sector with %j changes its diskette's checksum",
  (change) => {
    const checksumWith = (more) =>
      new Diskette('imd', [{ density: 'single', sectors: [{ ...plainSector(0, 1, filled(0)), ...more }] }]).checksum;
    expect(checksumWith(change)).not.toBe(checksumWith({}));
  },
);

test('a sector that finds its place taken goes in the next', () => {
  expect([0, 1, 2, 3, 4, 5].map((index) => interleavedPlace(index, 6, 2))).toEqual([0, 2, 4, 1, 3, 5]);
});
