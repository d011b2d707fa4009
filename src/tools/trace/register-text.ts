// The registers and flags as one line.

import { hex } from '../../core/text-format.js';
import { Flag } from '../../hardware/chips/i8080/alu.js';
import type { Registers } from '../../hardware/chips/i8080/cpu.js';

export const FLAG_NAMES = ['S', 'Z', 'AC', 'P', 'CY'] as const;

export function describeRegisters({ a, f, b, c, d, e, h, l, sp }: Registers): string {
  const flags = FLAG_NAMES.map((name) => (f & Flag[name] ? name[0] : '-')).join('');
  return `A=${hex(a, 2)} BC=${hex((b << 8) | c, 4)} DE=${hex((d << 8) | e, 4)} HL=${hex((h << 8) | l, 4)} SP=${hex(sp, 4)} F=${hex(f, 2)} ${flags}`;
}
