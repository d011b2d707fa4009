import { spawnSync } from 'node:child_process';
import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { closeDiskettes, openDiskette } from '../../../src/cli/files/diskette-files.js';
import { randomBytes } from '../../../src/core/random.js';
import { openVolume } from '../../../src/formats/disks/volume.js';
import { binaryImage, flatten, InputError, readDiskImage, writeIntelHex, writeSRecords } from '../../../src/index.js';
import { loadProgram } from '../../../src/machine/config/program-files.js';
import { folderWith } from '../../support/command.js';
import { bytes } from '../../support/machines.js';
import { describeWith, shared } from '../../support/needs.js';

function load(name, contents) {
  const warnings = [];
  const read = (file) => ({ file, source: typeof contents === 'string' ? bytes(contents) : contents });
  const image = loadProgram(name, { read, address: 0, warn: (message) => warnings.push(message) });
  return { image, warnings };
}

const LAYOUTS = {
  'CR LF': (text) => text,
  LF: (text) => text.replaceAll('\r', ''),
  'no line ends': (text) => text.replaceAll('\r\n', ''),
  'a title': (text) => `S100 BUS MONITOR: 1976-12-24\r\n${text}`,
  'a prompt': (text) => `*P ${text}*`,
};

const garbling = fc.record({
  data: fc.uint8Array({ minLength: 1, maxLength: 50 }),
  layout: fc.constantFrom(...Object.keys(LAYOUTS)),
  at: fc.nat(),
  // Half of the places are where one record meets the next, since most ways to lose one are there.
  isAtSeam: fc.boolean(),
  how: fc.constantFrom('change', 'drop', 'add'),
  char: fc.oneof(fc.constantFrom(...';#:SsO05 \n\r'), fc.nat(255).map(String.fromCharCode)),
});

test.each([
  ['a.hex', writeIntelHex],
  ['a.s19', writeSRecords],
])('one garbled character of %s never gives other bytes in silence', (name, write) => {
  const holds = ({ data, layout, at, isAtSeam, how, char }) => {
    const image = binaryImage(data, 0x3d00);
    const text = LAYOUTS[layout](write(image));
    const seams = [...text.matchAll(/[:S]/g)].flatMap(({ index }) => [-1, 0, 1, 2, 3].map((step) => index + step));
    const place = isAtSeam ? Math.max(0, seams[at % seams.length]) : at % text.length;
    const garbled = text.slice(0, place) + (how === 'drop' ? '' : char) + text.slice(how === 'add' ? place : place + 1);
    expect(load(name, text)).toEqual({ image, warnings: [] });
    try {
      const loaded = load(name, garbled);
      if (loaded.warnings.length === 0) expect(loaded.image.segments, JSON.stringify(garbled)).toEqual(image.segments);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  };
  fc.assert(fc.property(garbling, holds), { numRuns: Number(process.env.SBC80_RUNS ?? 500) });
});

test.each([
  ['S1053D00007647\nS1O53D02007645\nS9033D00BF\n', 'line 2: this record is damaged'],
  ['S1053D00007647\nS1O53DO2OO7645\nS9033D00BF\n', 'line 2: this record is damaged'],
  ['*P S1053D00007648\nS1053D02007645\nS9033D00BF\n', 'line 1: this record is damaged'],
  [':013D0000764C\nx013D0100764B\n:00000001FF\n', 'line 2: this record has lost its colon'],
  ['.W :013D0000X64C\n:013D0100764B\n:00000001FF\n', 'line 1: this record is damaged'],
  ['B00000000F B010X0101F B11111111F B11111111F', 'line 1, column 17: this is not a whole BNPF word'],
  ['00000000: 0102 0304  ....\n00000004: 01X2 0304  ....\n00000008: 0102 0304  ....\n', 'line 2: this row'],
  ['00000000: 4845 4c4c  HELL\n00000004: 4945 4c4c  HELL\n', 'line 2: this row'],
  ['3D00 01 02\n3D02 X1\n', 'line 2: this row of the dump has something in it that is not a byte'],
  [
    '3D00 01 02\n3B02 03 04\n3D04 05 06\n',
    'line 2: this row is at 3B02H, but the one before ends at 3D01H; its address',
  ],
  ['000000 01 02\n+\n000040 03 04\n000042\n', 'line 3: this row is at 0040H'],
  ['0B2C:0000  01 02\n0B2D:0002  01 02\n', 'line 2: this row is of another segment'],
])('%j is refused with its line', (text, message) => {
  expect(() => load('a', text)).toThrow(message);
});

test.each([[':013D0000764C\n;013D0100764B\n:00000001FF\n'], ['S1053D00007647\n# S1053D02007645\nS9033D00BF\n']])(
  'the record in a comment of %j is left out, with a warning',
  (text) => {
    expect(load('a', text).warnings).toEqual([expect.stringContaining('line 2: this comment holds a whole record')]);
  },
);

test.each([
  ['a title like an S-record', 'S100 BUS MONITOR\nS1053D00007647\nS9033D00BF\n'],
  ['a prompt before an S-record', '*P S1053D00007647\n*P S9033D00BF\n'],
  ['a title with a time in it', 'Built:20240101120000\n:023D000000764B\n:00000001FF\n'],
  ['a title with a revision', 'Rev:01-19790203 Version 1.0:0001 0002\n:023D000000764B\n:00000001FF\n'],
  ['a checksum in a comment', '; SHA-1 da39a3ee5e6b4b0d3255bfef95601890afd80709\n:023D000000764B ; two\n:00000001FF\n'],
  ['a row of DEBUG that begins late', '-d 3d00\n0B2C:3CFD           00 76       .v\n'],
  ['a date before a dump', '19761224\n3D00 00 76\n'],
])('%s is read', (_, text) => {
  expect(load('a', text)).toEqual({ image: expect.objectContaining(binaryImage(bytes('\0v'), 0x3d00)), warnings: [] });
});

test.each([
  ['hex', '(h)', 16],
  ['decimal', '(d)', 10],
])("HxD's text view is read with %s offsets, in the code page of Windows", (_, mark, radix) => {
  const data = Uint8Array.from({ length: 512 }, (_, n) => (n < 256 ? n : 0xff));
  const rows = Array.from({ length: 32 }, (_, n) => {
    const row = [...data.subarray(16 * n, 16 * n + 16)];
    const text = row.map((byte) => (byte < 0x20 || byte === 0x7f ? '.' : String.fromCharCode(byte))).join('');
    const digits = row.map((byte) => byte.toString(16).toUpperCase().padStart(2, '0')).join(' ');
    return `${(16 * n).toString(radix).padStart(8, '0')}  ${digits}  ${text}\r\n`;
  });
  const heading = `Offset${mark} 00 01 02 03 04 05 06 07 08 09 0A 0B 0C 0D 0E 0F\r\n\r\n`;
  expect(flatten(load('a.txt', heading + rows.join('')).image)).toEqual(data);
});

test.each(['8000 01\n0001 02\n0002 03\n', '0000 01\n0001 02\n8002 03\n'])(
  'the lone row of %j gets a warning',
  (text) => {
    expect(load('a', text).warnings).toEqual([expect.stringContaining('one of the two addresses may be damaged')]);
  },
);

describeWith('od', 'beside od', () => {
  const data = Uint8Array.from([...randomBytes(1, 40), ...new Array(100).fill(0xff), ...randomBytes(2, 21)]);

  test.each(['-A x -t x1z', '-A x -t x1', '-t x1', '-A d -t x1z'])('od %s is read', (options) => {
    const { stdout } = spawnSync('od', options.split(' '), { input: data });
    expect(load('a.txt', stdout)).toEqual({ image: binaryImage(data), warnings: [] });
  });
});

describeWith('../shared', 'dumps from other tools', () => {
  test.each(['hxd.txt', 'od.txt', 'debug.txt'])('%s is read', (name) => {
    expect(flatten(load(name, shared(`cases/images/${name}`)).image)).toEqual(shared('cases/images/right.bin'));
  });
});

describeWith('mkfs.cpm', 'an image that cpmtools ends early', () => {
  const data = randomBytes(3, 12_800);

  function imageWith(format, files) {
    const cwd = folderWith({ 'a.dat': data });
    spawnSync('mkfs.cpm', ['-f', format, 'a.img'], { cwd });
    for (const name of files) spawnSync('cpmcp', ['-f', format, 'a.img', 'a.dat', `0:${name}`], { cwd });
    return join(cwd, 'a.img');
  }

  describe.each([
    ['ibm-3740', 'single'],
    ['mds-dd', 'double'],
  ])('as %s', (format, density) => {
    test('opens empty', () => {
      const diskette = readDiskImage(readFileSync(imageWith(format, [])));
      expect(diskette.density).toBe(density);
      expect(openVolume(diskette).list()).toEqual([]);
    });

    test('opens with its file', () => {
      expect(openVolume(readDiskImage(readFileSync(imageWith(format, ['a.dat'])))).read('A.DAT')).toEqual(data);
    });

    test('is refused if a file is cut off', () => {
      const cut = readFileSync(imageWith(format, ['a.dat', 'b.dat'])).subarray(0, -4096);
      expect(() => readDiskImage(cut)).toThrow('the image is cut short, and lacks a part of B.DAT');
    });
  });

  test('gets its full size at the first write', () => {
    const file = imageWith('ibm-3740', []);
    openVolume(openDiskette(file)).write('A.DAT', data);
    closeDiskettes();
    expect(statSync(file).size).toBe(256_256);
    expect(openVolume(readDiskImage(readFileSync(file))).read('A.DAT')).toEqual(data);
  });

  test('is not mistaken for a ROM of the same size', () => {
    const file = imageWith('ibm-3740', []);
    writeFileSync(file, randomBytes(4, 9984));
    expect(() => readDiskImage(readFileSync(file))).toThrow('this is not a diskette image');
  });
});
