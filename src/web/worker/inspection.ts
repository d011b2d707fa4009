// What the page shows of the board, the cards and the debugger.
import { planBoard } from '../../board/board-plan.js';
import { describeRange } from '../../board/card-cage.js';
import { type MachineConfig, withFirmware } from '../../config/machine-config.js';
import { describeBreakpoint } from '../../debug/breakpoints.js';
import { describeChips } from '../../debug/chip-state.js';
import type { Debugger } from '../../debug/debugger.js';
import { listInstructions } from '../../debug/list-instructions.js';
import { checkMachine } from '../../machine/check-report.js';
import type { Machine } from '../../machine/machine.js';
import type { Build, Inspection } from './protocol.js';

const CODE_LINES = 14;
const MEMORY_BYTES = 128;
const STACK_WORDS = 6;

export function describeBoard(config: MachineConfig): Build['board'] {
  const { model, jumpers, sockets, romPart, rom } = planBoard(withFirmware(config));
  return { model, jumpers: [...jumpers], sockets, romPart, rom, report: checkMachine(config) };
}

/** `listed` is how many of the cards, the last ones, are written in the machine file. */
export function describeCards(
  {
    internals: {
      board: { bus },
    },
  }: Machine,
  listed: number,
): Build['cards'] {
  const first = bus.cards.length - listed;
  return bus.cards.map((card, n) => {
    const ranges = bus.claims
      .filter((claim) => claim.card === card)
      .map((claim) => `${claim.space === 'ports' ? 'ports ' : ''}${describeRange(claim.space, claim)}`);
    return { name: card.name, detail: ranges.join(', '), own: n >= first ? n - first : undefined };
  });
}

/** The listing stays where it is while the PC is well within it, so that a step moves the mark and not the page. */
export function inspect(debug: Debugger, memoryAt: number, listedFrom: number): Inspection {
  const { machine, symbols, breakpoints, callStack } = debug;
  const { pc, sp } = machine.registers;
  const before = listInstructions(machine, symbols, listedFrom, CODE_LINES);
  const code = before.slice(0, -2).some(({ address }) => address === pc)
    ? before
    : listInstructions(machine, symbols, pc, CODE_LINES);
  const stack = Array.from({ length: STACK_WORDS }, (_, n) => {
    const [low, high] = machine.readMemory(sp + 2 * n, 2);
    return { address: (sp + 2 * n) & 0xffff, value: symbols.describe((high << 8) | low) };
  });
  return {
    code: code.map((line) => ({
      ...line,
      breakpoint: breakpoints.list.some(({ on, address }) => on === 'execute' && address === line.address),
    })),
    memory: { address: memoryAt, bytes: machine.readMemory(memoryAt, MEMORY_BYTES) },
    stack,
    calls: callStack
      .slice(0, STACK_WORDS)
      .map(({ from, interrupt }) => `${interrupt ? 'interrupt at' : 'from'} ${symbols.describe(from)}`),
    chips: describeChips(machine),
    watchpoints: breakpoints.list.map((breakpoint) => ({ id: breakpoint.id, text: describeBreakpoint(breakpoint) })),
  };
}
