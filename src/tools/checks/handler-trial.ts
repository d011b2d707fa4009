// Runs the interrupt handler on a copy of the CPU, to see what an interrupt would do.

import { boardLookahead } from '../../machine/waiting/board-lookahead.js';
import { LookaheadConsole } from '../../machine/waiting/key-readiness.js';
import { type CheckContext, LONGEST_HANDLER } from './check-context.js';

export interface HandlerTrial {
  /** The addresses that it writes, the stack's among them. */
  stores: number[];
  readsKey: boolean;
  enablesInterrupts: boolean;
}

const CR = 0x0d;

/** Tries it with no key in the 8251, and with one. A try in which it does not return is left out. */
export function tryHandler({ board }: CheckContext): HandlerTrial[] {
  return [[], [CR]].flatMap((keys) => {
    const line = new LookaheadConsole(keys);
    const run = boardLookahead(board)(line);
    if (!run.runHandler(LONGEST_HANDLER)) return [];
    return [{ stores: [...run.stored.keys()], readsKey: line.keysRead > 0, enablesInterrupts: run.state.inte }];
  });
}
