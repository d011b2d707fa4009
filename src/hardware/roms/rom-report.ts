// What `sbc80 rom info` reports.
import { crc32, KILOBYTE, sameBytes } from '../../core/bytes.js';
import { byteH, count, listOf } from '../../core/text-format.js';
import { identifyRom, type KnownRom } from './known-roms.js';

/** What can be told of an EPROM dump without running it. */
export interface RomReport {
  size: number;
  crc32: string;
  /** The sum of the bytes, to 16 bits, as EPROM programmers show it. */
  sum: number;
  /** Bytes before the erased end. */
  used: number;
  /** Each 1 KB that is a known image, by its offset. */
  known: (KnownRom & { offset: number })[];
  /** Signs of a bad dump. */
  doubts: string[];
  /** The same signs, as data. */
  findings?: RomFinding[];
}

export interface RomFinding {
  kind: 'blank' | 'stuck-bit' | 'repeated-half' | 'stuck-address-line' | 'unread-address-line' | 'odd-size';
  message: string;
  /** The data lines or the address line at fault, such as D3. */
  lines?: string[];
}

/** With fewer different values than this, a bit may be constant by chance. */
const ENOUGH_VARIETY = 24;
const FEWEST_CUT_BYTES = 16;

function findingsIn(bytes: Uint8Array, used: Uint8Array): RomFinding[] {
  const values = [...new Set(used)];
  if (bytes.every((byte) => byte === bytes[0])) {
    return [
      {
        kind: 'blank',
        message: `blank: every byte is ${byteH(bytes[0])}, as from ${bytes[0] === 0xff ? 'an erased part or an empty socket' : 'a part with no power or no contact'}`,
      },
    ];
  }
  const findings: RomFinding[] = [];
  for (const level of [0, 1]) {
    // An erased end shows that every bit can be 1.
    const all = used.length < bytes.length ? [...values, 0xff] : values;
    const stuck = [0, 1, 2, 3, 4, 5, 6, 7].filter((bit) => all.every((byte) => ((byte >> bit) & 1) === level));
    if (stuck.length > 0 && values.length >= ENOUGH_VARIETY >> stuck.length) {
      const pins = stuck.map((bit) => `D${bit}`);
      findings.push({
        kind: 'stuck-bit',
        lines: pins,
        message: `stuck bit: ${listOf(pins, 'and')} ${stuck.length > 1 ? 'are' : 'is'} ${level} in every byte; check the data pins`,
      });
    }
  }
  const half = bytes.length / 2;
  if (sameBytes(bytes.subarray(0, half), bytes.subarray(half))) {
    findings.push({
      kind: 'repeated-half',
      message: 'repeated half: the second half is a copy of the first, as when a smaller part is read as a larger one',
    });
  }
  for (let line = 0; 2 ** line < half && values.length >= ENOUGH_VARIETY / 2; line++) {
    if (bytes.every((byte, at) => byte === (bytes[at ^ (1 << line)] ?? byte)))
      findings.push({
        kind: 'stuck-address-line',
        lines: [`A${line}`],
        message: `stuck address line: A${line} makes no difference; check the address pins`,
      });
  }
  findings.push(...unreadLines(bytes));
  if (bytes.length % KILOBYTE !== 0)
    findings.push({ kind: 'odd-size', message: `${count(bytes.length, 'byte')} is not a whole part of 1 KB or 2 KB` });
  return findings;
}

/** With a part's enable on the wrong pin, or a bad contact, only the bytes at one level of an address line are read. */
function unreadLines(bytes: Uint8Array): RomFinding[] {
  const lines = Array.from({ length: Math.floor(Math.log2(bytes.length)) }, (_, line) => line);
  return lines.flatMap((line) =>
    [0, 1].flatMap((level): RomFinding[] => {
      const block = 1 << line;
      if (!bytes.every((byte, at) => ((at >> line) & 1) !== level || byte === 0xff)) return [];
      // Firmware may leave such gaps too, but it does not run right up to them.
      const isCut = (at: number): boolean => bytes[at] !== 0xff && bytes[at + block - 1] !== 0xff;
      const starts = Array.from({ length: bytes.length / (2 * block) }, (_, n) => (2 * n + 1 - level) * block);
      const isEnough = starts.filter(isCut).length * block >= FEWEST_CUT_BYTES && starts.filter(isCut).length > 1;
      const message = `unread address line: every byte is FFH where A${line} is ${level}, so A${line} was not read; check that pin`;
      return isEnough ? [{ kind: 'unread-address-line', lines: [`A${line}`], message }] : [];
    }),
  );
}

export function inspectRom(bytes: Uint8Array): RomReport {
  const used = bytes.findLastIndex((byte) => byte !== 0xff) + 1;
  const offsets = Array.from({ length: Math.ceil(bytes.length / KILOBYTE) }, (_, n) => n * KILOBYTE);
  const known = offsets.flatMap((offset) => {
    const part = new Uint8Array(KILOBYTE).fill(0xff);
    part.set(bytes.subarray(offset, offset + KILOBYTE));
    const rom = identifyRom(part);
    return rom ? [{ ...rom, offset }] : [];
  });
  const sum = bytes.reduce((total, byte) => total + byte, 0) & 0xffff;
  const findings = findingsIn(bytes, bytes.subarray(0, used));
  return {
    size: bytes.length,
    crc32: crc32(bytes),
    sum,
    used,
    known,
    doubts: findings.map(({ message }) => message),
    findings,
  };
}
