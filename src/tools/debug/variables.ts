// The program's variables, as its source shows them, and their contents in words.

import { hex } from '../../core/text-format.js';
import { OPCODES } from '../../hardware/chips/i8080/opcodes.js';
import type { Machine } from '../../machine/machine.js';
import type { Symbols } from '../symbols/symbols.js';

export interface Variable {
  name: string;
  address: number;
  size: number;
}

const DIRECT_SIZES: Readonly<Record<string, number>> = { LDA: 1, STA: 1, LHLD: 2, SHLD: 2 };
const BYTES_SHOWN = 16;

/** What is in RAM and has a name: each labelled DB, DW or DS, and each address that is loaded or stored directly. */
export function variablesOf(machine: Machine, symbols: Symbols): Variable[] {
  const found = new Map<number, Variable>();
  let last: Variable | undefined;
  for (const { address, bytes, reserved, text } of symbols.data) {
    const size = reserved ?? bytes.length;
    // Of several labels at one address, the one on the line itself is the variable's.
    const own = /^\s*([\w?@$.]+)/.exec(text)?.[1].toUpperCase() ?? '';
    const name = symbols.lookUp(own) === address ? own : symbols.labelAt(address);
    if (name === undefined && last && last.address + last.size === address && !reserved) last.size += size;
    else last = name === undefined ? undefined : { name, address, size };
    if (last) found.set(last.address, last);
  }
  const laidDown = new Set(found.keys());
  for (const { bytes } of symbols.code.values()) {
    const size = DIRECT_SIZES[OPCODES[bytes[0]].mnemonic];
    const address = bytes[1] | (bytes[2] << 8);
    const name = size && !laidDown.has(address) && (symbols.labelAt(address) ?? symbols.constantAt(address));
    if (name) found.set(address, { name, address, size: Math.max(size, found.get(address)?.size ?? 0) });
  }
  const { map } = machine.internals.board;
  return [...found.values()].filter(({ address }) => map.mayHoldRam(address)).sort((a, b) => a.address - b.address);
}

/** A byte or a word is shown as a number, and anything longer as its first bytes, with their text if they are text. */
export function describeContents(machine: Machine, { address, size }: Variable): string {
  const bytes = [...machine.readMemory(address, Math.min(size, BYTES_SHOWN))];
  if (size <= 2) {
    const value = bytes[0] | ((bytes[1] ?? 0) << 8);
    return `0x${hex(value, 2 * size)} (${value})`;
  }
  const text = /^[ -~]{3,}/.exec(String.fromCharCode(...bytes));
  return `${bytes.map((byte) => hex(byte, 2)).join(' ')}${size > BYTES_SHOWN ? ' ...' : ''}${text ? `  "${text[0]}"` : ''}`;
}

export function findVariable(machine: Machine, symbols: Symbols, name: string): Variable | undefined {
  const address = symbols.lookUp(name.trim());
  return variablesOf(machine, symbols).find((variable) => variable.address === address);
}
