import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { randomBytes } from '../../../src/core/random.js';
import { assemble, binaryImage, disassemble, flatten, inspectRom, joinRom, splitRom } from '../../../src/index.js';
import { folderWith, sbc80 } from '../../support/command.js';
import { describeWith, shared } from '../../support/needs.js';

describe('EPROM images', () => {
  test('no parts join to no bytes', () => expect(joinRom({}, '8708')).toHaveLength(0));

  test('join undoes split', () => {
    fc.assert(
      fc.property(
        fc.constantFrom('8708', '2708', '8308', '2758', '2716', '2316E'),
        fc.noBias(fc.integer({ min: 1, max: 4096 })),
        (part, length) => {
          const size = /16/.test(part) ? 2048 : 1024;
          const bytes = randomBytes(length, (length * size) / 1024);
          const padded = flatten(binaryImage(bytes), 0, Math.ceil(bytes.length / size) * size);
          expect(Buffer.from(joinRom(splitRom(bytes, part), part)).equals(padded)).toBe(true);
        },
      ),
    );
  });

  test.each(['bin', 'hex'])('2716s are split as %s in the order of table 4-26, and joined again', (format) => {
    const whole = Uint8Array.from({ length: 8192 }, (_, at) => at >> 11);
    const cwd = folderWith({ 'fw.bin': whole });
    sbc80(['rom', 'split', 'fw.bin', '--part', '2716', '-o', 'parts', '--format', format], { cwd });
    const parts = readdirSync(join(cwd, 'parts')).map((name) => join('parts', name));
    if (format === 'bin') expect(parts.map((name) => readFileSync(join(cwd, name))[0])).toEqual([0, 2, 1, 3]);
    sbc80(['rom', 'join', ...parts.reverse(), '-o', 'back.bin'], { cwd });
    expect(readFileSync(join(cwd, 'back.bin')).equals(whole)).toBe(true);
  });

  const good = randomBytes(5, 1024);
  test.each([
    ['a good dump', good, []],
    ['an erased part', new Uint8Array(1024).fill(0xff), [/^blank/]],
    ['a bit stuck low', good.map((byte) => byte & ~0x08), [/^stuck bit: D3 is 0/]],
    ['a bit stuck high', good.map((byte) => byte | 0x40), [/^stuck bit: D6 is 1/]],
    ['a part read as a larger one', Uint8Array.from([...good, ...good]), [/^repeated half/]],
    ['a dead address line', good.map((_, at) => good[at & ~4]), [/A2 makes no difference/]],
  ])('the signs in %s', (_, bytes, doubts) => {
    expect(inspectRom(bytes).doubts).toEqual(doubts.map((doubt) => expect.stringMatching(doubt)));
  });
});

describeWith('../shared', "Intel's monitor", () => {
  const image = shared('monitor/intel-monitor-v1.1.bin');
  const info = (bytes) => sbc80(['rom', 'info', 'dump'], { cwd: folderWith({ dump: bytes }) }).out;

  test('is known, with its checksums', () => {
    expect(info(image)).toMatch(
      /025f2e601ac6eadbd753f7e40c2c4875e48d10dd.*0000H-03FFH: Intel's 80\/10 monitor 1.1, for A23.*0400H-07FFH: .*A24.*Doubts +none/s,
    );
  });

  test('and so are its two faulty copies', () => {
    const mame = image.slice(0, 1024).with(0x1b4, 0x3e);
    expect(info(mame)).toMatch(/30e58470.*MAME's copy/s);
    expect(info(mame.with(0x10d, 0xb4))).toMatch(/bd49a7d6.*breaks M/s);
  });

  test('comes back from its source', () => {
    expect(flatten(assemble(disassemble(binaryImage(image), { isMonitor: true })))).toEqual(image);
  });
});
