// Disassembles a running machine's memory.
import { ADDRESS_SPACE } from '../../core/memory.js';
import { hex } from '../../core/text-format.js';
import type { Machine } from '../../machine/machine.js';
import { decodeAt } from '../../toolchain/disasm/instruction-text.js';
import type { Symbols } from '../symbols/symbols.js';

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

/** Decoding starts this many bytes early, which is enough to find the true instruction boundaries. */
const RUN_UP = 24;

/**
 * As `listInstructions`, from the first instruction at or after any address, and never past FFFFH. The PC, labels and
 * assembled lines are known to begin instructions, and bytes that would run over one are listed as data.
 */
export function listFromAnywhere(machine: Machine, symbols: Symbols, from: number, count: number): ListedInstruction[] {
  const { pc } = machine.registers;
  const isStart = (address: number): boolean =>
    address === pc || symbols.code.has(address) || symbols.labelAt(address) !== undefined;
  const list: ListedInstruction[] = [];
  for (let address = Math.max(0, from - RUN_UP); list.length < count && address < ADDRESS_SPACE; ) {
    const [whole] = listInstructions(machine, symbols, address, 1);
    const overruns = [1, 2].some((n) => n < whole.length && (isStart(address + n) || address + n === ADDRESS_SPACE));
    const byte = whole.bytes.slice(0, 2);
    const line =
      overruns && address !== pc
        ? { ...whole, bytes: byte, length: 1, text: `DB   ${byte.replace(/^[A-F]/, '0$&')}H` }
        : whole;
    if (address >= from) list.push(line);
    address += line.length;
  }
  return list;
}
