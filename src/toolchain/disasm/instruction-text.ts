// One instruction as text.

import { hex } from '../../core/text-format.js';
import { OPCODES, type Opcode } from '../../hardware/chips/i8080/opcodes.js';

/** A number as the assembler reads it: `5`, `3DH`, `0FFH`. */
export function sourceNumber(value: number, digits: 2 | 4): string {
  if (value < 10 && digits === 2) return String(value);
  return `${hex(value, digits).replace(/^(?=[A-F])/, '0')}H`;
}

export interface Decoded {
  address: number;
  opcode: Opcode;
  /** The byte or word after the opcode, or 0. */
  data: number;
}

export function decodeAt(byteAt: (address: number) => number, address: number): Decoded {
  const opcode = OPCODES[byteAt(address)];
  const next = (n: number): number => (opcode.length > n ? byteAt((address + n) & 0xffff) : 0);
  return { address, opcode, data: next(1) | (next(2) << 8) };
}

export function isPortAccess({ mnemonic }: Opcode): boolean {
  return mnemonic === 'IN' || mnemonic === 'OUT';
}

/** The mnemonic, and the operands. `name` stands for the data, if given. */
export function instructionFields({ opcode, data }: Decoded, name?: string): [string, string] {
  const last = opcode.length === 1 ? [] : [name ?? sourceNumber(data, opcode.length === 2 ? 2 : 4)];
  return [opcode.mnemonic, [...opcode.fixed, ...last].join(',')];
}
