// Applies the rule of wait-rule.ts to a CP/M program, at its polls of the keyboard.

import type { Memory } from '../../core/memory.js';
import type { I8080State } from '../../hardware/chips/i8080/cpu.js';
import type { Anchor } from './wait-rule.js';
import { anchorAt, hasComeRound, MemoryCopy } from './wait-rule.js';

const FIRST_ANCHOR = 16;

/** Anchors are taken ever more rarely, so a round of any length is found, such as that of a counter that seeds RND. */
export class KeyWaitDetector {
  private polls = 0;
  private nextAnchor = FIRST_ANCHOR;
  private noted: { anchor: Anchor; memory: MemoryCopy } | undefined;

  constructor(
    private readonly cpu: I8080State,
    private readonly memory: Memory,
  ) {}

  /** Call when anything goes in or out. */
  disturb(): void {
    this.polls = 0;
    this.nextAnchor = FIRST_ANCHOR;
    this.noted = undefined;
  }

  /** Call at each poll. Returns true if only a key can change anything. */
  poll(): boolean {
    const { cpu, noted } = this;
    if (noted && hasComeRound(cpu, noted.anchor, noted.memory)) return true;
    this.polls++;
    if (this.polls === this.nextAnchor) {
      this.nextAnchor *= 2;
      this.noted = { anchor: anchorAt(cpu), memory: new MemoryCopy(this.memory.bytes) };
    }
    return false;
  }
}
