// Checks the dumps. Drops blank ones and copies, and brings the rest to the size of a whole part.

import { crc32, KILOBYTE, sameBytes } from '../../core/bytes.js';
import { InputError } from '../../core/errors.js';
import { addressH, byteH, count, listOf, printable } from '../../core/text-format.js';
import type { Image } from '../../formats/images/image.js';
import { binaryImage, ERASED, flatten, lowestAddress } from '../../formats/images/image.js';
import type { RomSocket } from '../../hardware/board/rom-sockets.js';
import { identifyRom, nearestRom } from '../../hardware/roms/known-roms.js';
import { inspectRom } from '../../hardware/roms/rom-report.js';

export interface Dump {
  file: string;
  bytes: Uint8Array;
  /** Where the file itself says that it belongs, as a HEX file may. */
  address?: number;
  /** @internal The socket that the user has given it. */
  socket?: RomSocket;
}

export interface UsableDump extends Dump {
  /** How many bytes the file had, if that was not a whole part. */
  cutAt?: number;
  /** How it was misread, such as "data lines D2 and D5 crossed". `bytes` are then the corrected ones. */
  misreading?: string;
}

/** From the start of the kilobyte in which the image begins. */
export function dumpOf(file: string, image: Image): Dump {
  const address = lowestAddress(image) - (lowestAddress(image) % KILOBYTE);
  return { file, bytes: flatten(image, address), address };
}

const MOST_DUMPS = 32;
const MOST_MISREAD = 8;
/** These formats leave out what is erased, so they end anywhere. */
const ONLY_BYTES_IN_USE = /\.(hex|ihx|s19|srec|asm)$/i;

/** What the report tells the user. A fault keeps the firmware from running as it should. A remark does not. */
export class Findings {
  readonly faults: string[] = [];
  readonly remarks: string[] = [];
}

/** The dumps that can be used. They are sorted by content, so that their names and their order do not matter. */
export function usableDumps(dumps: readonly Dump[], findings: Findings): UsableDump[] {
  if (dumps.length > MOST_DUMPS) throw new InputError(`at most ${MOST_DUMPS} dumps can be given`);
  const kept: UsableDump[] = [];
  const orderOf = ({ bytes, file }: Dump): string => crc32(bytes) + file;
  for (const dump of dumps.toSorted((a, b) => (orderOf(a) < orderOf(b) ? -1 : 1))) {
    const name = printable(dump.file);
    let { bytes } = dump;
    const { findings: signs = [] } = inspectRom(bytes);
    if (signs[0]?.kind === 'blank') {
      findings.remarks.push(`${name} is left out, as it is ${signs[0].message}`);
      continue;
    }
    const cutAt = bytes.length % KILOBYTE === 0 ? undefined : bytes.length;
    if (cutAt !== undefined) {
      if (!ONLY_BYTES_IN_USE.test(dump.file))
        findings.remarks.push(
          `${name} has ${count(bytes.length, 'byte')}, which is not a whole part: it may have been cut short, and the rest is taken as erased`,
        );
      bytes = flatten(binaryImage(bytes), 0, Math.ceil(bytes.length / KILOBYTE) * KILOBYTE);
    }
    while (
      bytes.length % (2 * KILOBYTE) === 0 &&
      sameBytes(bytes.subarray(0, bytes.length / 2), bytes.subarray(bytes.length / 2))
    ) {
      findings.remarks.push(
        `the second half of ${name} repeats the first, and is left out: A${Math.log2(bytes.length) - 1} made no difference, as when a part is read as a larger one`,
      );
      bytes = bytes.subarray(0, bytes.length / 2);
    }
    const original = kept.find((other) => isSamePart(other.bytes, bytes));
    const differing = original ? differencesOf(original.bytes, bytes).map(addressH) : [];
    if (!original) {
      kept.push({ ...dump, bytes, cutAt });
    } else if (differing.length === 0) {
      findings.remarks.push(`${name} is left out, as it is the same as ${printable(original.file)}`);
    } else {
      findings.faults.push(
        `${name} and ${printable(original.file)} look like two readings of one part, but differ at ${listOf(differing, 'and')}; the second is used`,
      );
    }
  }
  return kept;
}

function differencesOf(one: Uint8Array, other: Uint8Array): number[] {
  return [...one.keys()].filter((at) => one[at] !== other[at]);
}

function isSamePart(one: Uint8Array, other: Uint8Array): boolean {
  const most = Math.min(MOST_MISREAD, one.filter((byte) => byte !== ERASED).length / 10);
  return one.length === other.length && differencesOf(one, other).length <= most;
}

export function noteKnown({ file, bytes }: UsableDump, findings: Findings): void {
  const name = printable(file);
  for (let offset = 0; offset < bytes.length; offset += KILOBYTE) {
    const part = bytes.subarray(offset, offset + KILOBYTE);
    const known = identifyRom(part);
    const near = known ? undefined : nearestRom(part);
    if (known)
      findings.remarks.push(`${name} holds ${known.name}, for ${known.socket}${known.note ? ` (${known.note})` : ''}`);
    if (!near) continue;
    const differences = near.differences.map(
      ({ at, wanted }) => `${addressH(offset + at)} is ${byteH(part[at])} for ${byteH(wanted)}`,
    );
    const nearly = `${name} is nearly ${near.rom.name}, for ${near.rom.socket}`;
    // An EPROM loses single bits. Whole bytes that differ in many places come from a change to the source.
    const isWeak = near.differences.every(({ at, wanted }) => Number.isInteger(Math.log2(part[at] ^ wanted)));
    if (isWeak || differences.length === 1)
      findings.faults.push(`${nearly}, and may be damaged: ${listOf(differences, 'and')}`);
    else findings.remarks.push(`${nearly}, with ${count(differences.length, 'byte')} changed`);
  }
}
