// The stretches of memory that a board and its cards have.

import { RAM_BASE, RAM_SIZE } from '../../hardware/address-map.js';
import type { BoardPlan } from '../../hardware/board/board-plan.js';
import { romSize } from '../../hardware/board/rom-sockets.js';
import type { Multibus } from '../../hardware/multibus/multibus.js';

export interface Region {
  name: string;
  holds: 'rom' | 'ram' | 'registers';
  address: number;
  size: number;
  /** For a card: its place in the configuration's list, and what a PROM card holds without the program. */
  card?: { index: number; contents: Uint8Array | undefined };
}

/** Where two lie over each other, the CPU sees the earlier. */
export function regionsOf(bus: Multibus, plan: BoardPlan): Region[] {
  const onCards = bus.claims
    .filter(({ space }) => space === 'memory')
    .map(
      ({ card, base, size, holds, contents }): Region => ({
        name: card.name,
        holds: typeof holds === 'string' ? holds : 'registers',
        address: base,
        size,
        card: { index: bus.cards.indexOf(card), contents },
      }),
    );
  const onBoard: Region[] = [
    { name: `four ${plan.romPart}s`, holds: 'rom', address: 0, size: romSize(plan.romPart) },
    { name: 'RAM', holds: 'ram', address: RAM_BASE, size: RAM_SIZE },
  ];
  return plan.onboardMemory === 'off' ? onCards : [...onBoard, ...onCards];
}

export function regionAt(regions: readonly Region[], at: number): Region | undefined {
  return regions.find(({ address, size }) => at >= address && at < address + size);
}
