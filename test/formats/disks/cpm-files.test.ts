import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { randomBytes } from '../../../src/core/random.js';
import { openVolume } from '../../../src/formats/disks/volume.js';
import { Diskette, readDiskImage, writeDiskImage } from '../../../src/index.js';
import { folderWith, sbc80 } from '../../support/command.js';
import { bytes } from '../../support/machines.js';
import { describeWith } from '../../support/needs.js';

describeWith('cpmcp', 'beside cpmtools', () => {
  test.each([
    ['single', 'ibm-3740'],
    ['double', 'mds-dd'],
  ])('each reads what the other wrote, in %s density', (density, format) => {
    const files = Object.fromEntries(
      [0, 1, 128, 300, 16_384, 16_385, 40_000].map((size) => [`f${size}.bin`, Buffer.from(randomBytes(size, size))]),
    );
    const cwd = folderWith({ ...files, 'a.img': writeDiskImage(Diskette.blank(density)) });
    const names = Object.keys(files);
    spawnSync('cpmcp', ['-f', format, 'a.img', ...names, '3:'], { cwd });
    expect(sbc80(['disk', 'put', 'a.img', ...names], { cwd }).status).toBe(0);
    const volume = openVolume(readDiskImage(readFileSync(join(cwd, 'a.img'))));
    for (const name of names) {
      spawnSync('cpmcp', ['-f', format, 'a.img', `0:${name}`, 'out'], { cwd });
      expect(readFileSync(join(cwd, 'out')).equals(files[name]), name).toBe(true);
      expect(files[name].equals(volume.read(`3:${name}`)), name).toBe(true);
    }
  });
});

test('a file that does not fit changes nothing, and one of the same name is replaced', () => {
  const diskette = Diskette.blank('single');
  const volume = openVolume(diskette);
  volume.write('a.txt', new Uint8Array(200_000));
  const { tracks } = diskette;
  expect(() => volume.write('b.txt', new Uint8Array(100_000))).toThrow('needs 98 blocks, and the diskette has 45 free');
  expect(() => volume.write('long name.txt', new Uint8Array(1))).toThrow('not a CP/M name');
  expect(diskette.tracks).toBe(tracks);
  volume.write('A.TXT', bytes('new'));
  expect([volume.list(), volume.freeBytes]).toEqual([[{ name: 'A.TXT', size: 3 }], 240 * 1024]);
});
