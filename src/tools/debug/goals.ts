// How far a run of the debugger is to go, and when the fast path may take it there.

import { Trap, type TrapSet } from '../../core/traps.js';
import { CycleStatus } from '../../hardware/chips/i8080/bus.js';
import { OPCODES } from '../../hardware/chips/i8080/opcodes.js';
import type { Machine } from '../../machine/machine.js';
import type { Cycles } from '../../machine/observer.js';
import type { Symbols } from '../symbols/symbols.js';
import type { CallStack } from '../trace/call-stack.js';

/** How far a run is to go. `over` and `out` run calls and interrupts to their ends. */
export type Goal = 'continue' | 'step' | 'over' | 'out' | 'line' | 'over-line' | 'entry';

export interface Aim {
  /** Called after each instruction that is seen, and with no cycles where the fast path has stopped. */
  isReached(cycles: Cycles): boolean;
  mayRunFast(): boolean;
}

export interface AimContext {
  machine: Machine;
  symbols: Symbols;
  stack: CallStack;
  /** Traps that only the aim sets. */
  traps: TrapSet;
}

const SLOT_TRAPS = Trap.STACK_READ | Trap.STACK_WRITE;
/** A stack pointer that has moved up by less than this has given up the frames under it. Further is another stack. */
const ABANDONED_WITHIN = 0x100;

export function aimAt(goal: Goal, context: AimContext): Aim {
  const { internals } = context.machine;
  context.traps.clear();
  // biome-ignore format: a table
  switch (goal) {
    case 'continue': return { isReached: () => false, mayRunFast: () => true };
    case 'entry': return { isReached: () => !internals.booting, mayRunFast: () => internals.booting };
    case 'step': return { isReached: () => true, mayRunFast: () => false };
    case 'line': return { isReached: newLineTest(context), mayRunFast: () => false };
    case 'over': return overCalls(context, () => true);
    case 'over-line': return overCalls(context, newLineTest(context));
    case 'out': return outOfRoutine(context);
  }
}

/** The step runs on through code that has no source, unless it began in such code. */
function newLineTest({ machine, symbols }: AimContext): () => boolean {
  const cpu = machine.internals.board.cpu.state;
  const line = symbols.placeOf(cpu.pc);
  return () => {
    const now = symbols.placeOf(cpu.pc);
    if (!line || !now) return !line;
    return now.line !== line.line || now.file !== line.file || symbols.startsLine(cpu.pc);
  };
}

/** Gives a test of whether the frame in a slot has ended: popped, pushed over, or left behind. */
function frameEndTest({ machine, stack, traps }: AimContext, slot: number): () => boolean {
  const cpu = machine.internals.board.cpu.state;
  const from = stack.pusherOf(slot)?.address;
  traps.add(slot, SLOT_TRAPS);
  return () =>
    !stack.isLive(slot) || stack.pusherOf(slot)?.address !== from || ((cpu.sp - slot - 1) & 0xffff) < ABANDONED_WITHIN;
}

function overCalls(context: AimContext, isThere: () => boolean): Aim {
  let hasEnded: (() => boolean) | undefined;
  return {
    isReached(cycles: Cycles): boolean {
      const last = cycles.at(-1);
      if (hasEnded?.()) hasEnded = undefined;
      const calls = last?.status === CycleStatus.STACK_WRITE && OPCODES[cycles[0].data].flow === 'call';
      if (calls) hasEnded ??= frameEndTest(context, last.address);
      return !hasEnded && isThere();
    },
    mayRunFast: () => hasEnded !== undefined,
  };
}

/** A routine that was reached by PUSH and PCHL ends when it returns to what was pushed. */
function outOfRoutine(context: AimContext): Aim {
  const { stack, traps, machine } = context;
  const slots = stack.liveSlots(machine.registers.sp);
  const [innermost] = stack.framesIn(slots);
  const pushed = new Set(innermost ? slots.slice(0, slots.indexOf(innermost.slot)) : slots);
  const hasEnded = innermost && frameEndTest(context, innermost.slot);
  for (const slot of pushed) traps.add(slot, SLOT_TRAPS);
  return {
    isReached([fetch, pop]: Cycles): boolean {
      const popsOne =
        pop?.status === CycleStatus.STACK_READ && OPCODES[fetch.data].mnemonic !== 'XTHL' && pushed.delete(pop.address);
      return (popsOne && OPCODES[fetch.data].flow === 'return') || (hasEnded?.() ?? false);
    },
    mayRunFast: () => true,
  };
}
