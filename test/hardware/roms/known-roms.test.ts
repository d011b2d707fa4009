import { expect, test } from 'vitest';
import { randomBytes } from '../../../src/core/random.js';
import { socketNamedIn } from '../../../src/hardware/board/rom-sockets.js';
import { diagnosticImage, monitorExtent, monitorImage, nearestRom } from '../../../src/hardware/roms/known-roms.js';
import { binaryImage, flatten, inspectRom, splitRom } from '../../../src/index.js';

const MONITOR = flatten(binaryImage(monitorImage()), 0, 2048);
const kindsIn = (bytes) => inspectRom(bytes).findings.map(({ kind }) => kind);

test('a report has the size, the sum to 16 bits, and the bytes before the erased end', () => {
  const dump = new Uint8Array(1024).fill(0xff);
  dump.set([1, 0xff, 2]);
  expect(inspectRom(dump)).toMatchObject({
    size: 1024,
    used: 3,
    sum: (3 + 1022 * 0xff) % 0x10000,
    known: [],
    doubts: [],
  });
});

test('each half of our monitor is known, even with its erased end left out', () => {
  expect(inspectRom(monitorImage()).known).toMatchObject([
    { socket: 'A23', offset: 0 },
    { socket: 'A24', offset: 1024 },
  ]);
});

test.each([
  [new Uint8Array(1024), 'every byte is 00H, as from a part with no power'],
  [new Uint8Array(1024).fill(0xff), 'every byte is FFH, as from an erased part'],
  [randomBytes(1, 1024).map((byte) => byte | 0xb7), 'D0, D1, D2, D4, D5 and D7 are 1'],
  [randomBytes(1, 1023), '1,023 bytes is not a whole part'],
  [randomBytes(1, 1024).map((_, at, all) => all[at & ~1]), 'A0 makes no difference'],
])('a bad dump is explained (%#)', (dump, message) => {
  expect(inspectRom(dump).doubts).toEqual([expect.stringContaining(message)]);
});

test.each([
  [11, false],
  [12, true],
])('with %i different values, one constant bit is a stuck bit: %s', (length, expected) => {
  const dump = Uint8Array.from({ length }, (_, n) => (n === 0 ? 0x7f : n));
  expect(kindsIn(dump).includes('stuck-bit')).toBe(expected);
});

test.each([
  ['both halves', MONITOR, 2048],
  ['the first half', MONITOR.with(1024, 0x76), 1024],
  ['the diagnostic', diagnosticImage(), 0],
  ['other firmware', new Uint8Array(2048), 0],
])('the extent of the monitor in %s', (_, image, extent) => {
  expect(monitorExtent(image)).toBe(extent);
});

test('a half of our monitor is recognised with 32 wrong bytes, and not with 33', () => {
  const damaged = (count) => MONITOR.slice(1024).map((byte, at) => (at < count ? byte ^ 1 : byte));
  expect(nearestRom(damaged(32)).differences).toHaveLength(32);
  expect(nearestRom(damaged(33))).toBeUndefined();
});

test('one wrong byte is found from the checksum alone', () => {
  const good = diagnosticImage();
  expect(nearestRom(good.with(0, good[0] ^ 0x81))).toEqual({
    rom: { name: "sbc80's diagnostic", socket: 'A23' },
    differences: [{ at: 0, wanted: good[0] }],
  });
});

test.each([
  [4097, /reaches 1000H, but four 8708s end at 0FFFH, so it is 1 byte too large; an 80\/10A/],
  [8192, /an 80\/10A/],
  [8193, /end at 0FFFH, so it is 4,097 bytes too large$/],
])('firmware of %i bytes does not fit four 8708s', (length, message) => {
  expect(() => splitRom(new Uint8Array(length), '8708')).toThrow(message);
});

test.each([
  ['fw.a24.bin', 'A24'],
  ['data24.bin', undefined],
])('the name %s gives the socket %s', (name, socket) => {
  expect(socketNamedIn(name)).toBe(socket);
});
