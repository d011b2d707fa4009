// The memory of an exploration: some ROMs, and RAM everywhere else. Writes can be undone, so that a snapshot is one number.

import { ADDRESS_SPACE } from '../../../core/memory.js';
import { ERASED } from '../../../formats/images/image.js';
import { SMALL_ROM_END } from '../../../hardware/address-map.js';
import type { Sweep } from './sweep.js';

/** What is known of a value. */
export const Mark = {
  /** It depends on a port, or on memory that holds nothing yet. Any value could be here. */
  UNKNOWN: 1,
  /** It has been read by a sweep over ROM. */
  SWEPT: 2,
  /** Such bytes have been added up in it. */
  SUM: 4,
  /** A call has pushed it. */
  RETURN_ADDRESS: 8,
  WRITTEN: 16,
} as const;

export interface FittedRom {
  address: number;
  sweep: Sweep;
}

export class TrialMemory {
  readonly bytes: Uint8Array = new Uint8Array(ADDRESS_SPACE).fill(ERASED);
  readonly marks: Uint8Array = new Uint8Array(ADDRESS_SPACE).fill(Mark.UNKNOWN);
  /** For each address, the number of its ROM from 1, or 0. */
  private readonly owners = new Uint8Array(ADDRESS_SPACE);
  /** For each write: the address, and the byte and the marks that it replaced. */
  private readonly journal: number[] = [];

  constructor(private readonly roms: readonly FittedRom[]) {
    for (const [n, { address, sweep }] of roms.entries()) {
      const end = address + sweep.bytes.length;
      this.bytes.set(sweep.bytes, address);
      this.marks.fill(0, address, end);
      this.owners.fill(n + 1, address, end);
    }
  }

  get snapshot(): number {
    return this.journal.length;
  }

  isRom(address: number): boolean {
    return this.owners[address] !== 0;
  }

  romAt(address: number): FittedRom | undefined {
    return this.roms[this.owners[address] - 1];
  }

  /** Whether it is neither ROM, nor RAM that has been written. */
  isEmpty(address: number): boolean {
    return this.owners[address] === 0 && !(this.marks[address] & Mark.WRITTEN);
  }

  /** The board's sockets take no write, even when they are empty. */
  write(address: number, data: number, marks: number): void {
    if (this.owners[address] !== 0 || address < SMALL_ROM_END) return;
    this.journal.push(address | (this.bytes[address] << 16) | (this.marks[address] << 24));
    this.bytes[address] = data;
    this.marks[address] = marks | Mark.WRITTEN;
  }

  restore(snapshot: number): void {
    const { journal } = this;
    while (journal.length > snapshot) {
      const entry = journal.pop() as number;
      this.bytes[entry & 0xffff] = entry >> 16;
      this.marks[entry & 0xffff] = entry >> 24;
    }
  }
}
