// From unlabelled EPROM dumps to a machine file, images, source and a report.

import { addressH, count, printable } from '../../core/text-format.js';
import type { Note } from '../../formats/symbols/notes.js';
import { NOTES_FILE } from '../../formats/symbols/notes.js';
import { damageIn, noteDumpFaults } from './dump-faults.js';
import { looksLikeFirmware } from './dump-kind.js';
import type { Dump, UsableDump } from './dumps.js';
import { Findings, usableDumps } from './dumps.js';
import { MemoryPlan } from './memory-plan.js';
import type { Placed, Placement } from './placing/place-dumps.js';
import { placeDumps } from './placing/place-dumps.js';
import type { Section } from './report.js';
import { describePlaced, reportText } from './report.js';
import type { RevivedFirmware } from './revive-firmware.js';
import { reviveFirmware } from './revive-firmware.js';

export interface ReviveOptions {
  /** The user's notes, for the source. */
  notes?: readonly Note[];
  /** Called with a line of text at each step of the search. */
  progress?(text: string): void;
}

export interface Revival {
  /** The problems that keep the firmware from running as it should. */
  faults: string[];
  /** What the firmware printed, by itself and after a few keys. */
  said: string;
  /** By name: report.txt, and whatever else has been learnt. Those of a second firmware begin with `2-`. */
  files: Map<string, string | Uint8Array>;
}

const EMPTY_NOTES = `# Your labels, comments and data ranges. The disassembler, the debugger and the workbench all read them.
# - { at: 0123H, label: GETCH, comment: waits for a key }
# - { at: 0400H, to: 041FH, data: words }
version: 1
notes: []
`;

/** The same dumps always give the same answer, whatever their order. */
export function revive(dumps: readonly Dump[], { notes, progress = () => {} }: ReviveOptions = {}): Revival {
  const findings = new Findings();
  const usable = usableDumps(dumps, findings);
  const placement = placeDumps(usable, progress);
  const { firmwares, unplaced } = placement;
  noteDumpFaults(placement, findings);
  const revived = firmwares.map(({ parts, exploration }, n): RevivedFirmware => {
    if (!exploration) return withoutResetCode(usable, parts);
    const [prefix, own] = n === 0 ? ['', notes] : [`${n + 1}-`, undefined];
    return reviveFirmware(parts, exploration, { notes: own, progress, prefix, hasUnplacedParts: unplaced.length > 0 });
  });
  const ofOne = (n: number): string => (revived.length > 1 ? `firmware ${n + 1}: ` : '');
  const faults = [
    ...findings.faults,
    ...revived.flatMap((one, n) => one.faults.map((fault) => ofOne(n) + fault)),
    ...guesses(placement),
  ];
  const files = new Map(revived.flatMap((one) => [...one.files]));
  const corrections = firmwares.flatMap(({ parts }) => parts).flatMap((part) => writeCorrected(part, files) ?? []);
  const several =
    revived.length > 1 ? [`the dumps are ${count(revived.length, 'firmware')}, and each has its own files`] : [];
  const sections: Section[] = [
    ['What stands in the way', faults],
    [
      'The dumps',
      [
        ...several,
        ...revived.flatMap(({ places, remarks }, n) => [...places, ...remarks].map((line) => ofOne(n) + line)),
        ...unplaced.map(({ dump, why }) => `not placed: ${printable(dump.file)} (${why})`),
        ...corrections,
        ...findings.remarks,
      ],
    ],
    ...revived.flatMap((one, n) =>
      one.sections.map(
        ([title, lines]): Section => [revived.length > 1 ? `${title} (firmware ${n + 1})` : title, lines],
      ),
    ),
  ];
  if (files.has('firmware.asm')) files.set(NOTES_FILE, EMPTY_NOTES);
  return { faults, said: revived[0].said, files: files.set('report.txt', reportText(sections)) };
}

function withoutResetCode(dumps: readonly UsableDump[], parts: readonly Placed[]): RevivedFirmware {
  const places = parts.length > 0 ? parts.map((part) => describePlaced(part, new MemoryPlan(parts).part)) : [];
  return { faults: [whyNoResetCode(dumps, parts)], remarks: [], places, sections: [], said: '', files: new Map() };
}

function whyNoResetCode(dumps: readonly UsableDump[], parts: readonly Placed[]): string {
  if (dumps.length === 0) return 'every dump is blank';
  if (dumps.some((dump) => damageIn(dump).length > 0))
    return 'no dump begins with reset code, though a damaged one may once it is read again';
  if (parts.length === 0 && !dumps.some(({ bytes }) => looksLikeFirmware(bytes)))
    return 'no dump looks like 8080 code: they are data, random bytes, or for another processor. If they are data, the first EPROM is missing';
  return 'no dump begins with reset code, so none belongs at address 0. The first EPROM is missing or damaged';
}

/** A guess is no success, unless the firmware's own checksum accepts the part there. */
function guesses({ firmwares }: Placement): string[] {
  return firmwares
    .flatMap(({ parts }) => parts)
    .filter(({ certainty, isVouchedFor }) => certainty === 'guess' && !isVouchedFor)
    .map(
      ({ file, address }) =>
        `${printable(file)} at ${addressH(address)} is only a guess. Put its socket or its address in its name`,
    );
}

/** Adds a corrected copy of a misread dump to the files, and gives the line that says so. */
function writeCorrected({ file, bytes, misreading }: Placed, files: Revival['files']): string | undefined {
  if (!misreading) return undefined;
  const stem = file.replace(/\.[^.]*$/, '').replace(/[^\w.-]/g, '_');
  let name = `${stem}.corrected.bin`;
  for (let n = 2; files.has(name); n++) name = `${stem}.corrected${n}.bin`;
  files.set(name, bytes);
  return `${printable(file)} was read with ${misreading}. ${name} is a corrected copy, and the images are corrected too`;
}
