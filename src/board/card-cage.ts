import type { Circuit } from '../core/circuit.js';
import { byteH, listOf, rangeH } from '../core/notation.js';
import { makeCard } from '../multibus/cards.js';
import { DiskController } from '../multibus/disk-controller.js';
import { type Claim, Multibus, type Space } from '../multibus/multibus.js';
import type { BoardConfig } from './config.js';
import type { Conflict } from './conflicts.js';
import { onBoardRanges } from './memory-map.js';
import type { BoardPlan } from './plan.js';

interface Range {
  base: number;
  size: number;
}

const BOARD_PORTS: Range = { base: 0xe4, size: 12 };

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

export function describeRange(space: Space, { base, size }: Range): string {
  return space === 'memory' ? rangeH(base, size) : `${byteH(base)}-${byteH(base + size - 1)}`;
}

function overlap(a: Range, b: Range): Range | undefined {
  const base = Math.max(a.base, b.base);
  const size = Math.min(a.base + a.size, b.base + b.size) - base;
  return size > 0 ? { base, size } : undefined;
}

function title({ card, space, base, size }: Claim): string {
  return `the ${card.name} at ${describeRange(space, { base, size })}`;
}

/** Cards that the CPU cannot see all of. That does no harm to a run, so only `sbc80 check` reports it. */
export function hiddenCards({ claims }: Multibus, plan: BoardPlan): Conflict[] {
  return claims.flatMap((claim) => {
    const covers = claim.space === 'ports' ? [BOARD_PORTS] : plan.onboardMemory === 'on' ? onBoardRanges(plan) : [];
    const hidden = covers
      .flatMap((range) => overlap(claim, range) ?? [])
      .map((range) => describeRange(claim.space, range));
    const mend = claim.space === 'ports' ? 'Move the card' : 'Move the card, or switch on-board memory off';
    return hidden.length > 0
      ? [{ cause: `${title(claim)} is hidden by on-board ${claim.space} at ${listOf(hidden, 'and')}`, mend }]
      : [];
  });
}

export function cageConflicts(bus: Multibus, { jumpers }: BoardPlan, { externalBusClocks }: BoardConfig): Conflict[] {
  const { claims, masters, cards } = bus;
  const conflicts: Conflict[] = [];
  const add = (cause: string, mend: string): unknown => conflicts.push({ cause, mend });
  claims.forEach((claim, n) => {
    for (const other of claims.slice(0, n)) {
      const shared = other.space === claim.space && other.card !== claim.card && overlap(claim, other);
      if (shared)
        add(`${title(other)} and ${title(claim)} overlap at ${describeRange(claim.space, shared)}`, 'Move one of them');
    }
    if (claim.waits.premature)
      add(
        `${title(claim)} gives AACK/ so early that the CPU would read before the data is there`,
        'Delay its AACK/, or remove jumper 52-53',
      );
  });
  if (masters.length > 1)
    add('the 80/10 can share the bus with only one other master (chapter 6)', `Remove the ${masters[1].name}`);
  if (externalBusClocks && (jumpers.has('61-63') || jumpers.has('62-64')))
    add('the board and another source both drive a bus clock', 'Remove jumpers 61-63 and 62-64');
  else if (masters.length > 0 && !bus.options.bclk)
    add(`nothing drives BCLK/, so the ${masters[0].name} can never take the bus`, 'Fit jumper 61-63');
  for (const drive of cards.flatMap((card) => (card instanceof DiskController ? card.drives : []))) {
    const density = drive.diskette?.density ?? drive.density;
    if (density !== drive.density)
      add(
        `a ${density}-density diskette is in a ${drive.density}-density drive`,
        `Use an ${density === 'single' ? 'SBC-201' : 'SBC-202'}`,
      );
  }
  return conflicts;
}
