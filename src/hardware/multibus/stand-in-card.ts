// A stand-in for a card of which nothing is known but its ports. It takes any write, and reads as it is told to.

import { InputError } from '../../core/errors.js';
import { count } from '../../core/text-format.js';
import type { Slot, Timing } from './card.js';

export interface StandInConfig extends Timing {
  type: 'stand-in';
  base: number;
  /** How many ports. One, unless given. */
  size?: number;
  /** What each port reads: FFH, unless given. */
  reads?: readonly number[];
  /** For each port: the bits that change at every read, for firmware that waits for both levels. */
  toggles?: readonly number[];
}

export function attachStandIn(slot: Slot, { base, size = 1, reads = [], toggles = [] }: StandInConfig): undefined {
  if (Math.max(reads.length, toggles.length) > size)
    throw new InputError(`the stand-in has ${count(size, 'port')}, and values for more`);
  const state = slot.circuit.state({
    values: Array.from({ length: Math.min(size, 0x100) }, (_, n) => reads[n] ?? 0xff),
  });
  slot.ports(base, size, {
    read(port: number): number {
      const value = state.values[port];
      state.values[port] ^= toggles[port] ?? 0;
      if (toggles[port]) slot.circuit.touch();
      return value;
    },
    write(): void {},
  });
}
