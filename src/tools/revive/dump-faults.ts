// What is wrong with the dumps, now that it is known how the firmware uses them.

import { addressH, byteH, listOf, printable, rangeH } from '../../core/text-format.js';
import { ERASED } from '../../formats/images/image.js';
import { SMALL_ROM_END } from '../../hardware/address-map.js';
import { inspectRom } from '../../hardware/roms/rom-report.js';
import { isMostlyText, looksRandom } from './dump-kind.js';
import type { Findings, UsableDump } from './dumps.js';
import { noteKnown } from './dumps.js';
import { isAbout } from './exploring/signs.js';
import type { Firmware, Placed, Placement } from './placing/place-dumps.js';

/** These spoil a dump for good. */
const LOST_BITS = ['stuck-bit', 'stuck-address-line', 'unread-address-line'];
const SHORTEST_FILL = 32;

export function noteDumpFaults({ firmwares, unplaced, contradictions }: Placement, findings: Findings): void {
  for (const { dump } of unplaced) {
    findings.faults.push(...damageIn(dump));
    if (looksRandom(dump.bytes))
      findings.faults.push(`${printable(dump.file)} looks like random bytes, and is left out`);
    noteKnown(dump, findings);
  }
  for (const firmware of firmwares) {
    for (const part of firmware.parts) {
      // A table may have a bit that never changes, or the same entry twice.
      const isTable = !isMostlyText(part.bytes) && isOnlyRead(part, firmware) && !hasSpoiltFill(part);
      if (!part.isVouchedFor) (isTable ? findings.remarks : findings.faults).push(...damageIn(part));
      if (part.address < SMALL_ROM_END) noteKnown(part, findings);
    }
    findings.faults.push(...badChecksums(firmware));
  }
  const dumps = [...firmwares[0].parts, ...unplaced.map(({ dump }) => dump)];
  findings.remarks.push(...oddSum(dumps), ...contradictions);
}

/** Makers often made each part sum to 0. That two do so by chance is unlikely. */
function oddSum(dumps: readonly UsableDump[]): string[] {
  const sumOf = ({ bytes }: UsableDump): number => inspectRom(bytes).sum & 0xff;
  const [odd, ...others] = dumps.filter((dump) => sumOf(dump) !== 0);
  if (!odd || others.length > 0 || dumps.length < 3) return [];
  return [
    `${printable(odd.file)} may be damaged: its bytes sum to ${byteH(sumOf(odd))}, and those of every other dump to 00H`,
  ];
}

/** Erased space with a bit stuck low is no longer FFH. */
function hasSpoiltFill({ bytes }: Placed): boolean {
  const end = bytes.subarray(-SHORTEST_FILL);
  const missing = end[0] ^ ERASED;
  return missing !== 0 && (missing & (missing - 1)) === 0 && end.every((byte) => byte === end[0]);
}

function isOnlyRead({ address, bytes }: Placed, { exploration }: Firmware): boolean {
  const hasAny = (addresses: Iterable<number> = []): boolean =>
    [...addresses].some((at) => at >= address && at < address + bytes.length);
  return hasAny(exploration?.read) && !hasAny(exploration?.executed);
}

export function damageIn({ file, bytes }: UsableDump): string[] {
  const { findings = [] } = inspectRom(bytes);
  // Text has bit 7 clear throughout.
  const isOnlyText = ({ lines }: (typeof findings)[number]): boolean => String(lines) === 'D7' && isMostlyText(bytes);
  return findings
    .filter((finding) => LOST_BITS.includes(finding.kind) && !isOnlyText(finding))
    .map(({ message }) => `${printable(file)} looks damaged: ${message}`);
}

function badChecksums({ parts, exploration }: Firmware): string[] {
  return (exploration?.signs ?? [])
    .filter(({ kind }) => kind === 'bad checksum')
    .map((sign) => {
      const files = parts
        .filter(({ address, bytes }) => isAbout(sign, address, bytes.length))
        .map(({ file }) => printable(file));
      const what = files.length > 0 ? listOf(files) : `the part at ${addressH(sign.at)}`;
      return `the firmware's own checksum of ${rangeH(sign.at, sign.from - sign.at + 1)} is wrong: ${what} is damaged, or belongs to another version`;
    });
}
