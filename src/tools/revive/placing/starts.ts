// Which parts, read in which way, may hold the reset code.

import { ERASED } from '../../../formats/images/image.js';
import { isBoardPort, RAM_BASE, RAM_END, ROM_END } from '../../../hardware/address-map.js';
import { usesBoardPorts, worthOf } from '../exploring/signs.js';
import type { Bench } from './bench.js';
import { misreadingsOf } from './misreadings.js';
import type { Arrangement, Fitted, Part } from './part.js';
import { CLEAR, isFree, Reading } from './part.js';
import { beginsLikeReset } from './reset-code.js';

const MOST_STARTS = 8;
/** With fewer bytes than this in use, a part's looks may not show that it was misread. */
const FEW_BYTES = 256;

/** The best come first. */
export function startsAmong(bench: Bench, parts: readonly Part[]): Fitted[] {
  shareMisreadings(parts);
  const fitting = parts.filter(({ size }) => isFree([], 0, size) || size > ROM_END);
  const starts = fitting.flatMap((part) => startsOf(part, part.readings));
  const found = starts.some((start) => suitsBoard(bench, start))
    ? []
    : fitting.flatMap((part) => startByTrial(bench, part));
  return [...starts, ...found]
    .sort((a, b) => worthOfFirmware(bench, [b]) - worthOfFirmware(bench, [a]))
    .slice(0, MOST_STARTS);
}

/** In bits. Each fault of a reader that it assumes counts against it, and so do parts that were not read alike. */
export function worthOfFirmware(bench: Bench, arrangement: Arrangement): number {
  const [first] = arrangement;
  const readings = new Set(arrangement.map(({ reading }) => reading.misreading?.name));
  const faults = readings.size - 1 + (readings.size > 1 || first.reading.misreading ? 1 : 0);
  const ofRun = worthOf(bench.run(arrangement).signs.filter(({ kind }) => kind !== 'bad checksum'));
  const ofBoard = suitsBoard(bench, first) ? 2 * CLEAR : 0;
  return ofRun + ofBoard + (first.part.named?.address === 0 ? CLEAR : 0) - CLEAR * faults;
}

function startsOf(part: Part, readings: readonly Reading[]): Fitted[] {
  return readings.filter(beginsLikeReset).map((reading) => ({ part, reading, address: 0 }));
}

/** The dumps have most likely been through one reader, whose fault a small part may not show by itself. */
function shareMisreadings(parts: readonly Part[]): void {
  const shown = parts.flatMap(({ readings, size }) =>
    readings
      .filter(({ misreading, home }) => misreading && home !== undefined)
      .map(({ misreading }) => ({ misreading, size })),
  );
  for (const { misreading, size } of shown)
    for (const part of parts.filter((one) => one.size === size)) part.readingWith(misreading);
}

function suitsBoard(bench: Bench, start: Fitted): boolean {
  const exploration = bench.run([start]);
  return usesBoardPorts(exploration) && !exploration.signs.some(({ kind }) => kind === 'crash');
}

function needsOnlyBoard(bench: Bench, start: Fitted): boolean {
  const { stack = 0, ports } = bench.run([start]);
  return (
    suitsBoard(bench, start) && stack > RAM_BASE && stack <= RAM_END && ports.every(({ port }) => isBoardPort(port))
  );
}

/** Runs a small part with each fault undone. One is believed if it alone makes sound firmware for this board. */
function startByTrial(bench: Bench, part: Part): Fitted[] {
  const { bytes } = part.dump;
  if (bytes.filter((byte) => byte !== ERASED && byte !== 0).length > FEW_BYTES) return [];
  const readings = misreadingsOf(part.size).map((misreading) => new Reading(bytes, misreading));
  const sound = startsOf(part, readings).filter((start) => needsOnlyBoard(bench, start));
  const [best, second] = sound
    .map((start) => ({ start, worth: worthOfFirmware(bench, [start]) }))
    .sort((a, b) => b.worth - a.worth);
  if (!best || (second && best.worth - second.worth < CLEAR)) return [];
  return startsOf(part, [part.readingWith(best.start.reading.misreading)]);
}
