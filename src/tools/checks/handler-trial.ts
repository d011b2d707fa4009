// Runs the interrupt handler on a copy of the CPU, to see what an interrupt would do.

import { Command } from '../../hardware/chips/i8251-registers.js';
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
    // The CPU disables interrupts as it takes one.
    run.state.inte = false;
    if (!run.runHandler(LONGEST_HANDLER)) return [];
    return [{ stores: [...run.stored.keys()], readsKey: line.keysRead > 0, enablesInterrupts: run.state.inte }];
  });
}

/** Why no key can reach a handler that is written to take them, if none can. */
export function keysForHandler(context: CheckContext): { cause: string; fix: string } | undefined {
  const { cpu, board } = context;
  const { command, rxFull } = board.serial.usart.state;
  const isWaiting = cpu.inte && (rxFull || !board.interrupts.possible);
  if (!isWaiting || !tryHandler(context).some(({ readsKey, enablesInterrupts }) => readsKey && enablesInterrupts))
    return undefined;
  if (!board.plan.jumpers.has('16-17'))
    return {
      cause: 'the handler reads keys, but RxRDY is not jumpered to interrupt',
      fix: 'Fit jumper 16-17 in place of 15-16, as interrupts: [rxrdy] does in a machine file',
    };
  if (command & Command.RxE) return undefined;
  return {
    cause: "the handler reads keys, but the 8251's receiver is off",
    fix: 'Set RxE, bit 2 (04H) of the command, as 27H does',
  };
}
