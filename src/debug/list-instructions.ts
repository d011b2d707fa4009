// Disassembles a running machine's memory.
import { hex } from '../core/text-format.js';
import { decodeAt } from '../disasm/instruction-text.js';
import type { Machine } from '../machine/machine.js';
import type { Symbols } from '../trace/symbols.js';

export interface ListedInstruction {
  address: number;
  bytes: string;
  label: string | undefined;
  text: string;
  length: number;
}

export function listInstructions(machine: Machine, symbols: Symbols, from: number, count: number): ListedInstruction[] {
  const { bytes } = machine.internals.board.memory;
  let address = from;
  return Array.from({ length: count }, () => {
    const instruction = decodeAt((at) => bytes[at], address);
    const { length } = instruction.opcode;
    const code = Array.from(machine.readMemory(address, length), (byte) => hex(byte, 2)).join(' ');
    address = (address + length) & 0xffff;
    return {
      address: instruction.address,
      bytes: code,
      label: symbols.labelAt(instruction.address),
      text: symbols.instructionText(instruction),
      length,
    };
  });
}
