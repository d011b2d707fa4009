import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { writeDiskImage } from '../../src/index.js';
import { folderWith, sbc80 } from '../support/command.js';
import { isisVolume } from '../support/disks.js';

describe('sbc80 disk', () => {
  test('creates, inspects and converts, and replaces nothing unasked', () => {
    const cwd = folderWith();
    const disk = (...args) => sbc80(['disk', ...args], { cwd });
    disk('create', 'a.imd', '--density', 'double');
    expect(disk('info', 'a.imd').out).toMatch(/ImageDisk.*double.*77 tracks of 52 sectors.*none/s);
    disk('convert', 'a.imd', 'a.img');
    expect(readFileSync(join(cwd, 'a.img')).equals(Buffer.alloc(512_512, 0xe5))).toBe(true);
    expect(disk('create', 'a.img')).toMatchObject({ status: 2, err: expect.stringContaining('add --force') });
  });

  test('puts files on an ISIS-II diskette, and gets them back', () => {
    const big = Uint8Array.from({ length: 20_001 }, (_, i) => i * 7);
    const cwd = folderWith({
      'a.img': writeDiskImage(isisVolume()),
      'big.dat': big,
      'note.txt': 'a\nb',
      empty: '',
      'huge.dat': new Uint8Array(250_000),
    });
    const disk = (...args) => sbc80(['disk', args[0], 'a.img', ...args.slice(1)], { cwd });
    for (let round = 0; round < 2; round++) disk('put', 'big.dat', 'empty');
    disk('put', 'note.txt', '--text');
    expect(disk('put', 'huge.dat')).toMatchObject({ status: 2, err: expect.stringContaining('has 1784 free') });
    expect(disk('list').out).toMatch(/BIG\.DAT +20001\nEMPTY +0\nNOTE\.TXT +6\n$/);
    for (const name of ['BIG.DAT', 'NOTE.TXT']) disk('get', name, '-o', `${name}.back`);
    expect([
      new Uint8Array(readFileSync(join(cwd, 'BIG.DAT.back'))),
      readFileSync(join(cwd, 'NOTE.TXT.back'), 'latin1'),
    ]).toEqual([big, 'a\r\nb\r\n']);
  });
});
