// The machine cycles of each instruction, as every observer of a run receives them.

import { hex } from '../../core/text-format.js';
import { CycleStatus, type MachineCycle, StatusBit } from '../../hardware/chips/i8080/bus.js';
import { OPCODES } from '../../hardware/chips/i8080/opcodes.js';
import type { Machine } from '../../machine/machine.js';
import type { Cycles } from '../../machine/observer.js';
import type { Decoded } from '../../toolchain/disasm/instruction-text.js';

/** @internal Runs `action` with the CPU noting its cycles, and gives it a function that takes those noted so far. */
export function recordingCycles<T>(
  {
    internals: {
      board: { cpu },
    },
  }: Machine,
  action: (take: () => Cycles) => T,
): T {
  cpu.cycles = [];
  try {
    return action(() => {
      const taken = cpu.cycles ?? [];
      cpu.cycles = [];
      return taken;
    });
  } finally {
    cpu.cycles = undefined;
  }
}

export function isInterrupt(cycles: Cycles): boolean {
  return (cycles[0].status & StatusBit.INTA) !== 0;
}

/** The instruction as it was fetched, whatever memory holds now. */
export function instructionIn(cycles: Cycles): Decoded {
  const [{ address, data: code }, low, high] = cycles;
  const opcode = OPCODES[code];
  return {
    address,
    opcode,
    data: (opcode.length > 1 ? (low?.data ?? 0) : 0) | (opcode.length > 2 ? (high?.data ?? 0) << 8 : 0),
  };
}

const KINDS = new Map<number, string>(
  Object.entries(CycleStatus).map(([name, status]) => [status, name.toLowerCase().replaceAll('_', ' ')]),
);

export function cycleKind(status: number): string {
  return KINDS.get(status) ?? hex(status, 2);
}

export function describeCycle({ status, address, data, states, waits }: MachineCycle): string {
  const byte = status === CycleStatus.HALT ? '--' : hex(data, 2);
  return `${hex(status, 2)} ${cycleKind(status).padEnd(17)} ${hex(address, 4)} ${byte}  ${states} states${waits > 0 ? `, ${waits} waiting` : ''}`;
}
