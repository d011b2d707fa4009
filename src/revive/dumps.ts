// Looks over the dumps as they are given: drops blank ones and copies, and cuts the rest into parts.

import { crc32, sameBytes } from '../core/bytes.js';
import { InputError } from '../core/errors.js';
import { addressH, byteH, count, listOf, printable } from '../core/text-format.js';
import { isText } from '../disasm/image-bytes.js';
import { binaryImage, ERASED, flatten } from '../formats/image.js';
import { identifyRom, KILOBYTE, nearestRom } from '../roms/known-roms.js';
import { inspectRom } from '../roms/rom-report.js';

export interface Dump {
  file: string;
  bytes: Uint8Array;
  /** Where the file itself says that it belongs, as a HEX file may. */
  address?: number;
}

const MOST_DUMPS = 32;

/** What the user must know. A `fault` stands in the way of a true revival. */
export class Findings {
  readonly faults: string[] = [];
  readonly remarks: string[] = [];
}

/** In the order of their contents, so that neither their names nor their order can matter. */
export function soundDumps(dumps: readonly Dump[], findings: Findings): Dump[] {
  if (dumps.length > MOST_DUMPS) throw new InputError(`at most ${MOST_DUMPS} dumps can be given`);
  const kept: Dump[] = [];
  const orderOf = ({ bytes, file }: Dump): string => crc32(bytes) + file;
  for (const dump of dumps.toSorted((a, b) => (orderOf(a) < orderOf(b) ? -1 : 1))) {
    const name = printable(dump.file);
    let { bytes } = dump;
    const { doubts } = inspectRom(bytes);
    if (doubts[0]?.startsWith('blank')) {
      findings.remarks.push(`${name} is left out, as it is ${doubts[0]}`);
      continue;
    }
    if (bytes.length % KILOBYTE !== 0) {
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
        `the second half of ${name} repeats the first, as when a part is read as a larger one, and is left out`,
      );
      bytes = bytes.subarray(0, bytes.length / 2);
    }
    for (const doubt of doubts.filter((text) => text.startsWith('stuck') && !isMostlyText(bytes)))
      findings.faults.push(`${name} looks damaged: ${doubt}`);
    const twin = kept.find((other) => sameBytes(other.bytes, bytes));
    if (twin) findings.remarks.push(`${name} is left out, as it is the same as ${printable(twin.file)}`);
    else kept.push({ ...dump, bytes });
    if (!twin) noteKnown(name, bytes, findings);
  }
  return kept;
}

/** Text has bit 7 clear throughout, which is no fault of the part. */
function isMostlyText(bytes: Uint8Array): boolean {
  const used = bytes.filter((byte) => byte !== ERASED);
  return (
    used.filter((byte) => isText(byte) || byte === 0x0d || byte === 0x0a || byte === 0).length > 0.95 * used.length
  );
}

function noteKnown(name: string, bytes: Uint8Array, findings: Findings): void {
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
    findings.faults.push(
      `${name} is nearly ${near.rom.name}, for ${near.rom.socket}, and may be damaged: ${listOf(differences, 'and')}`,
    );
  }
}
