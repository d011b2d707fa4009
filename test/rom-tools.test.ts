import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { randomBytes } from '../src/core/random.js';
import { assemble, binaryImage, disassemble, flatten, inspectRom, joinRom, splitRom } from '../src/index.js';
import { folderWith, sbc80 } from './support/command.js';
import { code } from './support/machines.js';
import { describeWith, shared } from './support/needs.js';

const statements = (source) =>
  source
    .replace(/\s*;.*/g, '')
    .replace(/:\n/g, ':')
    .split('\n')
    .map((line) => line.trim().replace(/\s+/g, ' '));

describe('the disassembler', () => {
  test('any bytes come back from their source', () => {
    const piece = fc.oneof(
      fc.uint8Array({ maxLength: 40 }).map((bytes) => [...bytes]),
      fc.string().map((text) => [...Buffer.from(text)]),
      fc.tuple(fc.nat(255), fc.nat(40)).map(([byte, times]) => new Array(times).fill(byte)),
      fc.tuple(fc.constantFrom(0xc3, 0xcd, 0xca, 0x21, 0x3a), fc.nat(90), fc.constantFrom(0, 0x3d, 0xff)),
    );
    const names = fc.dictionary(
      fc.oneof(fc.string(), fc.constantFrom('A', 'MOV', 'L0003', 'CO', 'AND', 'RESET', 'END')),
      fc.nat(60),
      { maxKeys: 4 },
    );
    fc.assert(
      fc.property(
        fc.array(piece, { minLength: 1 }),
        fc.constantFrom(0, 0, 0x3d00, -1),
        fc.option(fc.nat(0xffff), { nil: undefined }),
        names,
        (parts, origin, start, symbols) => {
          const bytes = Uint8Array.from([0, ...parts.flat()]);
          const image = binaryImage(bytes, origin < 0 ? 0x10000 - bytes.length : origin);
          const again = assemble(disassemble({ ...image, start }, { symbols: new Map(Object.entries(symbols)) }));
          expect([again.segments, again.start, again.warnings]).toEqual([image.segments, start, []]);
        },
      ),
      { numRuns: 400 },
    );
  });

  test('so do 64 KB at random', () => {
    const bytes = randomBytes(1, 0x10000);
    expect(Buffer.from(flatten(assemble(disassemble(binaryImage(bytes))))).equals(bytes)).toBe(true);
  });

  test('it tells code from text and data, and names ports and monitor entries', () => {
    const image = code(
      "ORG 3D00H ! LXI H,TEXT ! CALL SUB1 ! JMP 3FAH ! TEXT: DB 'Hello',0,0C9H ! SUB1: OUT 0E4H ! RET",
    );
    expect(statements(disassemble(image))).toEqual([
      'CO EQU 03FAH',
      'PORT1 EQU 0E4H',
      '',
      'ORG 3D00H',
      'START: LXI H,TEXT3D09',
      'CALL SUB3D10',
      'JMP CO',
      '',
      "TEXT3D09: DB 'Hello'",
      'DB 0,0C9H',
      '',
      'SUB3D10: OUT PORT1',
      'RET',
      '',
      'END',
      '',
    ]);
  });

  test('it starts from the restart vectors, and from entry points that are given', () => {
    const cwd = folderWith({ 'a.bin': flatten(code('JMP $ ! ORG 38H ! EI ! RET ! ORG 80H ! XCHG ! RET')) });
    const [plain, told] = [[], ['--entry', '80']].map((flags) =>
      statements(sbc80(['disasm', 'a.bin', ...flags], { cwd }).out),
    );
    expect(plain).toEqual(expect.arrayContaining(['RESET: JMP RESET', 'RST7: EI', 'DB 0EBH,0C9H']));
    expect(told).toContain('L0080: XCHG');
  });
});

describe('EPROM images', () => {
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

  const sound = randomBytes(5, 1024);
  test.each([
    ['a sound dump', sound, []],
    ['an erased part', new Uint8Array(1024).fill(0xff), [/^blank/]],
    ['a bit stuck low', sound.map((byte) => byte & ~0x08), [/^stuck bit: D3 is 0/]],
    ['a bit stuck high', sound.map((byte) => byte | 0x40), [/^stuck bit: D6 is 1/]],
    ['a part read as a larger one', Uint8Array.from([...sound, ...sound]), [/^repeated half/]],
    ['a dead address line', sound.map((_, at) => sound[at & ~4]), [/A2 makes no difference/]],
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
