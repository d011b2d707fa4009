// Finds out when a CP/M program is only polling for a key.

import type { Memory } from '../../core/memory.js';
import type { Registers } from '../../hardware/chips/i8080/cpu.js';

const FIRST_ANCHOR = 16;
const NAMES = ['a', 'f', 'b', 'c', 'd', 'e', 'h', 'l', 'sp', 'pc'] as const;

/**
 * Tells a program that only waits for a key from one that polls while it works: the first comes to a poll with its
 * registers and memory exactly as they were at an earlier one. The poll to compare with is taken ever more rarely, so
 * a round of any length is found, such as that of a counter that seeds random numbers.
 */
export class KeyWaitDetector {
  private polls = 0;
  private nextAnchor = FIRST_ANCHOR;
  private anchor: { registers: Registers; memory: Uint8Array } | undefined;
  /** Where memory last differed, and most likely still does. */
  private differs = 0;

  constructor(
    private readonly registers: Registers,
    private readonly memory: Memory,
  ) {}

  /** Call when anything goes in or out. */
  disturb(): void {
    this.polls = 0;
    this.nextAnchor = FIRST_ANCHOR;
    this.anchor = undefined;
  }

  /** Call at each poll. Returns true if only a key can change anything. */
  poll(): boolean {
    if (this.cameRound()) return true;
    if (++this.polls === this.nextAnchor) {
      this.nextAnchor *= 2;
      this.anchor = { registers: { ...this.registers }, memory: this.memory.bytes.slice() };
    }
    return false;
  }

  private cameRound(): boolean {
    const { anchor, registers } = this;
    const memory = this.memory.bytes;
    if (!anchor || memory[this.differs] !== anchor.memory[this.differs]) return false;
    if (NAMES.some((name) => registers[name] !== anchor.registers[name])) return false;
    for (let address = 0; address < memory.length; address++) {
      if (memory[address] === anchor.memory[address]) continue;
      this.differs = address;
      return false;
    }
    return true;
  }
}
