// A dump as the placer sees it, and a dump in a place.

import { KILOBYTE } from '../../../core/bytes.js';
import { RAM_BASE, RAM_END } from '../../../hardware/address-map.js';
import { ROM_SOCKETS } from '../../../hardware/board/rom-sockets.js';
import { identifyRom } from '../../../hardware/roms/known-roms.js';
import type { UsableDump } from '../dumps.js';
import { Sweep } from '../exploring/sweep.js';
import type { Misreading } from './misreadings.js';
import { likeness, suggestedMisreadings } from './misreadings.js';
import type { NameHint } from './names.js';

/** In bits. With this much evidence more than any other, a choice is made. With DECISIVE, no other is even tried. */
export const [CLEAR, DECISIVE] = [4, 24];
/** The lead with which a part's own jumps tell its address. */
const CLEAR_HOME = 10;
/** A table can look like a few jumps to one place. Real code has much else that looks like code. */
const LIKENESS_TO_LEAD = 4;

/** One idea of what the part holds. */
export class Reading {
  readonly sweep: Sweep;
  /** The address that its own jumps, or its checksum as a known ROM, give it. */
  readonly home: number | undefined;

  constructor(
    bytes: Uint8Array,
    readonly misreading?: Misreading,
  ) {
    this.sweep = new Sweep(misreading ? misreading.undo(bytes) : bytes);
    const known = identifyRom(this.sweep.bytes.subarray(0, KILOBYTE));
    const { address, lead } = this.sweep.home();
    if (known) this.home = ROM_SOCKETS.indexOf(known.socket) * KILOBYTE;
    else if (lead >= CLEAR_HOME && likeness(this.sweep.bytes) >= LIKENESS_TO_LEAD * Math.min(lead, 2 * CLEAR_HOME))
      this.home = address;
  }
}

export class Part {
  readonly size: number;
  /** The dump as it is comes first. */
  readonly readings: Reading[];

  constructor(
    readonly dump: UsableDump,
    readonly named: NameHint | undefined,
  ) {
    const { bytes } = dump;
    this.size = bytes.length;
    this.readings = [undefined, ...suggestedMisreadings(bytes)].map((misreading) => new Reading(bytes, misreading));
  }

  /** Dumps of one firmware have most likely been through one reader. */
  readingWith(misreading: Misreading | undefined): Reading {
    const known = this.readings.find((reading) => reading.misreading?.name === misreading?.name);
    if (known) return known;
    const reading = new Reading(this.dump.bytes, misreading);
    this.readings.push(reading);
    return reading;
  }
}

export interface Fitted {
  part: Part;
  reading: Reading;
  address: number;
}

/** The first is at address 0. */
export type Arrangement = readonly Fitted[];

export function isFree(arrangement: Arrangement, address: number, size: number): boolean {
  const isApart = (base: number, end: number): boolean => address >= end || address + size <= base;
  return (
    isApart(RAM_BASE, RAM_END) && arrangement.every((other) => isApart(other.address, other.address + other.part.size))
  );
}
