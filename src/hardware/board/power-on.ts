// What RAM and the registers hold at power-on, which the manual calls indeterminate (3.1.5).

import { ADDRESS_SPACE } from '../../core/memory.js';
import { randomBytes } from '../../core/random.js';
import { asFlags } from '../chips/i8080/alu.js';
import type { Registers } from '../chips/i8080/cpu.js';
import type { BoardConfig } from './board-config.js';

/** A byte for each address. */
export function powerOnContents({ powerOn, seed = 0 }: BoardConfig): Uint8Array {
  return powerOn === 'zero' ? new Uint8Array(ADDRESS_SPACE) : randomBytes(seed, ADDRESS_SPACE);
}

export function powerOnRegisters(contents: Uint8Array): Omit<Registers, 'pc'> {
  const [a, f, b, c, d, e, h, l, spLow, spHigh] = contents;
  return { a, f: asFlags(f), b, c, d, e, h, l, sp: (spHigh << 8) | spLow };
}
