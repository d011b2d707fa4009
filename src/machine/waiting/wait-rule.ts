// The one rule for "the program is waiting": its registers have come round to a noted moment, and no memory has changed.
// The board and a CP/M program differ only in which moments they note, and in how they can see a change of memory.

import type { I8080State } from '../../hardware/chips/i8080/cpu.js';

/** The registers at a noted moment. It is a list of numbers, so that it can be a part's state in a snapshot. */
export type Anchor = number[];

/** How memory stands, compared with the anchor's moment. A byte may change on the way, so long as it ends as it began. */
export interface MemoryWatch {
  isAsBefore(): boolean;
}

export function anchorAt(cpu: I8080State): Anchor {
  return [cpu.pc, pairs(cpu), others(cpu)];
}

/** Whether registers and memory are as they were at the anchor. With no input since then, the program will loop for ever. */
export function hasComeRound(cpu: I8080State, anchor: Anchor, memory: MemoryWatch): boolean {
  return cpu.pc === anchor[0] && pairs(cpu) === anchor[1] && others(cpu) === anchor[2] && memory.isAsBefore();
}

/** Checks a short loop on the exact CPU. The journal has the address and the old byte of each write. */
export function isUndoneJournal(journal: readonly number[], bytes: Uint8Array): boolean {
  if (journal.length === 0) return true;
  const first = new Map(journal.toReversed().map((entry) => [entry >> 8, entry & 0xff]));
  return [...first].every(([address, old]) => bytes[address] === old);
}

/** Checks a loop of any length on the fast path, which keeps no journal. */
export class MemoryCopy implements MemoryWatch {
  private readonly copy: Uint8Array;
  /** Where memory last differed, and most likely still does. */
  private differs = 0;

  constructor(private readonly bytes: Uint8Array) {
    this.copy = bytes.slice();
  }

  isAsBefore(): boolean {
    const { bytes, copy } = this;
    if (bytes[this.differs] !== copy[this.differs]) return false;
    const differs = bytes.findIndex((byte, address) => byte !== copy[address]);
    this.differs = Math.max(differs, 0);
    return differs < 0;
  }
}

function pairs({ b, c, d, e, h, l }: I8080State): number {
  return ((b << 16) | (c << 8) | d) * 2 ** 24 + ((e << 16) | (h << 8) | l);
}

function others({ sp, a, f, inte, interrupted }: I8080State): number {
  return ((sp << 8) | a) * 2 ** 10 + ((f << 2) | (inte ? 2 : 0) | (interrupted ? 1 : 0));
}
