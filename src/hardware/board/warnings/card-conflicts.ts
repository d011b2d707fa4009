// Finds cards that clash with each other or with the board.

import { listOf } from '../../../core/text-format.js';
import { BOARD_PORTS } from '../../address-map.js';
import { drivesOn } from '../../multibus/disk-controller.js';
import type { Claim, Multibus } from '../../multibus/multibus.js';
import type { BoardConfig } from '../board-config.js';
import type { BoardPlan } from '../board-plan.js';
import type { AddressRange } from '../card-cage.js';
import { describeRange } from '../card-cage.js';
import { onBoardRanges } from '../memory-map.js';
import type { Conflict } from './jumper-conflicts.js';

function overlap(a: AddressRange, b: AddressRange): AddressRange | undefined {
  const base = Math.max(a.base, b.base);
  const size = Math.min(a.base + a.size, b.base + b.size) - base;
  return size > 0 ? { base, size } : undefined;
}

function title({ card, space, base, size }: Claim): string {
  return `the ${card.name} at ${describeRange(space, { base, size })}`;
}

/** Cards that the board hides, in part or in whole. A hidden card does no harm to a run, so only `sbc80 check` reports it. */
export function hiddenCards({ claims }: Multibus, plan: BoardPlan): Conflict[] {
  const boardMemory = plan.onboardMemory === 'on' ? onBoardRanges(plan) : [];
  return claims.flatMap((claim) => {
    const covers = claim.space === 'ports' ? [BOARD_PORTS] : boardMemory;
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
  const { claims, masters } = bus;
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
  for (const drive of drivesOn(bus)) {
    const density = drive.diskette?.density ?? drive.density;
    if (density !== drive.density)
      add(
        `a ${density}-density diskette is in a ${drive.density}-density drive`,
        `Use an ${density === 'single' ? 'SBC-201' : 'SBC-202'}`,
      );
  }
  return conflicts;
}
