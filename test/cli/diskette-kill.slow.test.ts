import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readDiskImage } from '../../src/index.js';
import { folderWith, startSbc80 } from '../support/command.js';
import { bootImage, writer } from '../support/disks.js';

test.each(['raw', 'imd'])(
  'a kill at 100 seeded points loses no acknowledged sector of a %s image',
  { timeout: 600_000 },
  async (format) => {
    const TOTAL = 1900;
    const image = bootImage(writer(TOTAL), 'single', format);
    const cwd = folderWith();
    let cutShort = 0;
    for (const [sectors, microseconds] of fc.sample(
      fc.noBias(fc.tuple(fc.integer({ min: 1, max: 60 }), fc.nat(3000))),
      100,
    )) {
      writeFileSync(join(cwd, 'disk'), image);
      const running = startSbc80(['--boot', 'disk'], cwd);
      await new Promise((seen) => running.child.stdout.on('data', () => running.out.length >= sectors && seen()));
      for (const end = performance.now() + microseconds / 1000; performance.now() < end; );
      running.child.kill('SIGKILL');
      await running.exit;
      const diskette = readDiskImage(readFileSync(join(cwd, 'disk')));
      const found = Array.from(running.out, (_, n) =>
        Buffer.from(diskette.sector(1 + Math.floor(n / 26), 1 + (n % 26)).data),
      );
      expect(running.out).toMatch(/^\++$/);
      expect(found.findIndex((data, n) => !data.equals(Buffer.alloc(128, n)))).toBe(-1);
      if (running.out.length < TOTAL) cutShort++;
    }
    expect(cutShort).toBeGreaterThan(90);
  },
);
