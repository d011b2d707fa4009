// Recognises our ROMs, Intel's monitor and National's BASIC by their checksums.

import { crc32, fromBase64, KILOBYTE } from '../../core/bytes.js';
import { binaryImage, flatten } from '../../formats/images/image.js';
import { DIAGNOSTIC, MONITOR } from './firmware-images.js';

export interface KnownRom {
  name: string;
  socket: 'A23' | 'A24' | 'A25' | 'A26';
  note?: string;
}

const INTEL = "Intel's 80/10 monitor 1.1";
const OUR_MONITOR = "sbc80's monitor";
const BASIC = "National Semiconductor's BASIC for the BLC 80/10";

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
  ['b5e75aee', { name: BASIC, socket: 'A23' }],
  ['0a9ad1ed', { name: BASIC, socket: 'A24' }],
  ['bc898e4b', { name: BASIC, socket: 'A25' }],
  ['568e8b6d', { name: BASIC, socket: 'A26' }],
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
  [ownPart(0), { name: OUR_MONITOR, socket: 'A23' }],
  [ownPart(1), { name: OUR_MONITOR, socket: 'A24', note: 'the paper tape half' }],
]);

export function identifyRom(kilobyte: Uint8Array): KnownRom | undefined {
  return KNOWN.get(crc32(kilobyte));
}

export function isDiagnostic(firmware: Uint8Array): boolean {
  return identifyRom(firmware.subarray(0, KILOBYTE)) === OUR_DIAGNOSTIC;
}

/** How many bytes from 0000H are a monitor's. */
export function monitorExtent(firmware: Uint8Array): number {
  const isMonitor = (from: number): boolean =>
    [INTEL, OUR_MONITOR].includes(identifyRom(firmware.subarray(from, from + KILOBYTE))?.name ?? '');
  if (!isMonitor(0)) return 0;
  return isMonitor(KILOBYTE) ? 2 * KILOBYTE : KILOBYTE;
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
  const sum = crcOf(kilobyte);
  crcChanges ??= changesOfOneByte();
  for (const [crc, rom] of KNOWN) {
    const index = crcChanges.indexOf(Number.parseInt(crc, 16) ^ sum);
    const [at, flipped] = [index >> 8, index & 0xff];
    if (index >= 0 && flipped > 0) return { rom, differences: [{ at, wanted: kilobyte[at] ^ flipped }] };
  }
  return undefined;
}

let crcChanges: Int32Array | undefined;

function crcOf(bytes: Uint8Array): number {
  return Number.parseInt(crc32(bytes), 16);
}

/** A CRC is linear: flipping the bits F of byte N changes that of any kilobyte in one way, which is entry 256 N + F. */
function changesOfOneByte(): Int32Array {
  const zeros = new Uint8Array(KILOBYTE);
  const unchanged = crcOf(zeros);
  const changes = new Int32Array(KILOBYTE << 8);
  for (let at = 0; at < KILOBYTE; at++) {
    const row = changes.subarray(at << 8, (at + 1) << 8);
    for (let bit = 1; bit < 0x100; bit <<= 1) {
      const change = crcOf(zeros.with(at, bit)) ^ unchanged;
      for (let lower = 0; lower < bit; lower++) row[bit | lower] = row[lower] ^ change;
    }
  }
  return changes;
}
