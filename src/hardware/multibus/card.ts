// What a card is, and what its slot gives it.

import type { Circuit } from '../../core/circuit.js';
import type { Signal } from '../../core/signal.js';
import type { Attached } from '../devices/device.js';

/** A card's registers. One that has only `read` or only `write` does not acknowledge the other. */
export interface CardRegisters {
  read?(offset: number): number;
  write?(offset: number, data: number): void;
  /** @internal Promises that `read` has no effect, and gives the byte that `write` would take with none. */
  latched?(offset: number): number;
}

/** What a bus master can do. Each transfer holds the CPU off the bus. */
export interface Master {
  /** Undefined if no card acknowledges. The board's own memory never does. */
  read(address: number): number | undefined;
  /** False if no card acknowledges. */
  write(address: number, data: number): boolean;
  /** The ticks until the CPU lets go of the bus: 0, unless it is stuck in a cycle that nothing answers. */
  readonly delay: number;
}

/** What the card cage gives to a card. */
export interface Slot {
  /** For timers and state. What is kept here goes into snapshots. */
  readonly circuit: Circuit;
  /** The period of BCLK/ in ticks, or undefined if nothing drives it. */
  readonly bclk: number | undefined;
  /** The same for CCLK/. */
  readonly cclk: number | undefined;
  ram(base: number, size: number): void;
  rom(base: number, contents: Uint8Array): void;
  /** Memory-mapped registers. */
  memory(base: number, size: number, registers: CardRegisters): void;
  ports(base: number, size: number, registers: CardRegisters): void;
  /** A driver on INTR1/, the bus's one interrupt line. True requests an interrupt. */
  interruptLine(): Signal;
  master(): Master;
  /** Calls `reset` whenever INIT/ is asserted. */
  onInit(reset: () => void): void;
  /** Pulls INIT/, which resets every card and the board. */
  init(): void;
  /** Tells whoever is showing the card to look at it again. */
  changed(): void;
  /** Raises a warning of kind `card`, once for each cause. */
  warn(cause: string, mend: string): void;
}

export interface Timing {
  /** From the command to XACK/. 450 unless given. */
  accessNs?: number;
  /** From the command to AACK/, if the card drives it. It counts only with jumper 52-53. */
  aackNs?: number;
}

/** Anything that goes in the card cage. */
export interface Card extends Timing {
  name: string;
  /** How many slots it fills. 1 unless given. */
  slots?: number;
  /**
   * True promises that a read changes nothing, or calls `circuit.touch` when it does. A loop that polls the card can
   * then be seen to be waiting.
   */
  quietReads?: boolean;
  attach(slot: Slot): Attached;
}
