// Finds the routines in a program's source.

import type { Opcode } from '../../hardware/chips/i8080/opcodes.js';
import { OPCODES, targetOf } from '../../hardware/chips/i8080/opcodes.js';
import type { AssembledLine } from '../../toolchain/asm/assembled-line.js';

export interface SourceInstruction {
  address: number;
  opcode: Opcode;
  /** Its operand, or where a restart goes. */
  target: number;
}

/** In order of address. */
export function instructionsIn(code: ReadonlyMap<number, AssembledLine>): SourceInstruction[] {
  const instructions = [...code.values()].map(({ address, bytes }) => {
    const opcode = OPCODES[bytes[0]];
    return { address, opcode, target: targetOf(opcode, bytes[1] | (bytes[2] << 8)) };
  });
  return instructions.sort((a, b) => a.address - b.address);
}

/** Whether the CPU can go on from this instruction to the one after it. */
export function runsOn({ conditional, flow }: Opcode): boolean {
  return conditional || flow === 'next' || flow === 'call' || flow === 'halt';
}

/** A routine begins at an instruction that is called, or that no other runs on into. */
export function routineStarts(code: ReadonlyMap<number, AssembledLine>): Set<number> {
  const instructions = instructionsIn(code);
  const starts = new Set(code.keys());
  for (const { address, opcode } of instructions) if (runsOn(opcode)) starts.delete(address + opcode.length);
  for (const { opcode, target } of instructions) if (opcode.flow === 'call') starts.add(target);
  return starts;
}
