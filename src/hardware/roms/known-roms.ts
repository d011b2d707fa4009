// Recognises our ROMs and Intel's monitor by their checksums.

import { crc32, fromBase64, KILOBYTE } from '../../core/bytes.js';
import { binaryImage, flatten } from '../../formats/images/image.js';
import { DIAGNOSTIC, MONITOR } from './firmware-images.js';

export interface KnownRom {
  name: string;
  socket: 'A23' | 'A24';
  note?: string;
}

const INTEL = "Intel's 80/10 monitor 1.1";

export function monitorImage(): Uint8Array {
  return fromBase64(MONITOR);
}

export function diagnosticImage(): Uint8Array {
  return fromBase64(DIAGNOSTIC);
}

const OUR_DIAGNOSTIC: KnownRom = { name: "sbc80's diagnostic", socket: 'A23' };

function ownPart(n: number): string {
  return crc32(flatten(binaryImage(monitorImage()), n * KILOBYTE, (n + 1) * KILOBYTE));
}

/** The 1 KB parts in circulation, by CRC-32. */
const KNOWN = new Map<string, KnownRom>([
  ['0b51dc48', { name: INTEL, socket: 'A23', note: "as in Intel's listing" }],
  [
    '30e58470',
    {
      name: INTEL,
      socket: 'A23',
      note: "MAME's copy: byte 01B4H is 3EH for 0EH, so a breakpoint prints register C in place of #",
    },
  ],
  [
    'bd49a7d6',
    {
      name: INTEL,
      socket: 'A23',
      note: 'a damaged copy: byte 010DH is B4H for F7H, which breaks M, and byte 01B4H is 3EH for 0EH',
    },
  ],
  ['18131631', { name: INTEL, socket: 'A24', note: 'the paper tape half' }],
  [crc32(diagnosticImage()), OUR_DIAGNOSTIC],
  [ownPart(0), { name: "sbc80's monitor", socket: 'A23' }],
  [ownPart(1), { name: "sbc80's monitor", socket: 'A24', note: 'the paper tape half' }],
]);

export function identifyRom(kilobyte: Uint8Array): KnownRom | undefined {
  return KNOWN.get(crc32(kilobyte));
}

export function isDiagnostic(firmware: Uint8Array): boolean {
  return identifyRom(firmware.subarray(0, KILOBYTE)) === OUR_DIAGNOSTIC;
}

/** How many bytes from 0000H are a monitor's. */
export function monitorExtent(firmware: Uint8Array): number {
  if (!identifyRom(firmware.subarray(0, KILOBYTE)) || isDiagnostic(firmware)) return 0;
  return identifyRom(firmware.subarray(KILOBYTE, 2 * KILOBYTE)) ? 2 * KILOBYTE : KILOBYTE;
}

export interface NearRom {
  rom: KnownRom;
  differences: { at: number; wanted: number }[];
}

const MOST_DIFFERENCES = 32;

/** Of Intel's parts only the checksums are here, from which one wrong byte can be found, but no more. */
export function nearestRom(kilobyte: Uint8Array): NearRom | undefined {
  for (const n of [0, 1]) {
    const own = flatten(binaryImage(monitorImage()), n * KILOBYTE, (n + 1) * KILOBYTE);
    const differences = [...own].flatMap((wanted, at) => (wanted === kilobyte[at] ? [] : [{ at, wanted }]));
    const rom = identifyRom(own);
    if (rom && differences.length <= MOST_DIFFERENCES) return { rom, differences };
  }
  // A CRC is linear: the changes that single bits make to it can be added up.
  const sumOf = (bytes: Uint8Array): number => Number.parseInt(crc32(bytes), 16);
  const sum = sumOf(kilobyte);
  const changes = new Map([...KNOWN].map(([crc, rom]) => [Number.parseInt(crc, 16) ^ sum, rom]));
  for (let at = 0; at < KILOBYTE; at++) {
    const sums = [0];
    for (let bit = 1; bit < 0x100; bit <<= 1) {
      const change = sumOf(kilobyte.with(at, kilobyte[at] ^ bit)) ^ sum;
      sums.push(...sums.map((other) => other ^ change));
    }
    const flipped = sums.findIndex((change) => changes.has(change));
    if (flipped > 0)
      return { rom: changes.get(sums[flipped]) as KnownRom, differences: [{ at, wanted: kilobyte[at] ^ flipped }] };
  }
  return undefined;
}
