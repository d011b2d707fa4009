// What the page's debugger shows of a machine.

import { describeBreakpoint } from '../../tools/debug/breakpoints.js';
import { describeChips } from '../../tools/debug/chip-state.js';
import type { Debugger } from '../../tools/debug/debugger.js';
import type { ListedInstruction } from '../../tools/debug/list-instructions.js';
import { listFromAnywhere } from '../../tools/debug/list-instructions.js';
import type { Inspection } from './protocol.js';

/** Enough for a tall pane. */
const CODE_LINES = 48;
/** While the PC is followed, it stays within this many lines of the top. */
const FOLLOWED_LINES = 9;
const BYTES_BEFORE_PC = 5;
const STACK_WORDS = 6;

/** The listing stays where it is while the PC is well within it, so that a step moves the mark and not the page. */
function followPc({ machine, symbols }: Debugger, listedFrom: number): ListedInstruction[] {
  const { pc } = machine.registers;
  const before = listFromAnywhere(machine, symbols, listedFrom, CODE_LINES);
  if (before.slice(0, FOLLOWED_LINES).some(({ address }) => address === pc)) return before;
  return listFromAnywhere(machine, symbols, Math.max(0, pc - BYTES_BEFORE_PC), CODE_LINES);
}

export function inspect(debug: Debugger, from: number | 'pc', listedFrom: number, isRunning: boolean): Inspection {
  const { machine, symbols, breakpoints, callStack } = debug;
  const { sp } = machine.registers;
  const code = from === 'pc' ? followPc(debug, listedFrom) : listFromAnywhere(machine, symbols, from, CODE_LINES);
  const stack = Array.from({ length: STACK_WORDS }, (_, n) => {
    const [low, high] = machine.readMemory(sp + 2 * n, 2);
    return { address: (sp + 2 * n) & 0xffff, value: symbols.describe((high << 8) | low) };
  });
  const chips = describeChips(machine, !isRunning);
  return {
    code: code.map((line) => ({
      ...line,
      comment: symbols.comments.get(line.address),
      breakpoint: breakpoints.list.some(({ on, address }) => on === 'execute' && address === line.address),
    })),
    stack,
    calls: callStack
      .slice(0, STACK_WORDS)
      .map(({ from: caller, interrupt }) => `${interrupt ? 'interrupt at' : 'from'} ${symbols.describe(caller)}`),
    chips,
    watchpoints: breakpoints.list.map((breakpoint) => ({ id: breakpoint.id, text: describeBreakpoint(breakpoint) })),
  };
}
