// Connects the board to the Multibus, and plugs in the cards.
import type { Circuit } from '../../core/circuit.js';
import { byteH, rangeH } from '../../core/text-format.js';
import { makeCard } from '../multibus/built-in-cards.js';
import { Multibus, type Space } from '../multibus/multibus.js';
import type { BoardConfig } from './board-config.js';
import type { BoardPlan } from './board-plan.js';

export interface AddressRange {
  base: number;
  size: number;
}

/** The bus as the board's jumpers make it, with the cards plugged in. */
export function buildCage(
  circuit: Circuit,
  { jumpers }: BoardPlan,
  config: BoardConfig,
  warn: (cause: string, mend: string) => void,
): Multibus {
  const external = config.externalBusClocks ?? false;
  const bus = new Multibus(circuit, {
    acceptsAack: jumpers.has('52-53'),
    bclk: external !== jumpers.has('61-63'),
    cclk: external !== jumpers.has('62-64'),
    warn,
  });
  for (const card of config.cards ?? []) bus.plug('attach' in card ? card : makeCard(card));
  return bus;
}

export function describeRange(space: Space, { base, size }: AddressRange): string {
  return space === 'memory' ? rangeH(base, size) : `${byteH(base)}-${byteH(base + size - 1)}`;
}
