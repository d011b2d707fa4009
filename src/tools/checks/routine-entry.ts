// Looks in the source for a way into a routine that pushes no return address.

import { INTERRUPT_VECTOR } from '../../hardware/address-map.js';
import type { AssembledLine } from '../../toolchain/asm/assembled-line.js';
import { instructionsIn, runsOn } from '../symbols/routines.js';

export interface Entry {
  routine: number;
  /** The instruction that leads there. */
  from: number;
  jumps: boolean;
}

/** For the routine that holds the instruction at `inside`. Gives undefined unless there is exactly one such way. */
export function findEntryWithoutCall(code: ReadonlyMap<number, AssembledLine>, inside: number): Entry | undefined {
  const instructions = instructionsIn(code);
  const called = instructions.filter(({ opcode }) => opcode.flow === 'call').map(({ target }) => target);
  const routine = [INTERRUPT_VECTOR, ...called].reduce(
    (best, start) => (start <= inside && start > best ? start : best),
    -1,
  );
  const ways = instructions.flatMap(({ address, opcode, target }): Entry[] => {
    if (address >= routine && address <= inside) return [];
    if (opcode.flow === 'jump' && target === routine) return [{ routine, from: address, jumps: true }];
    return runsOn(opcode) && opcode.flow !== 'halt' && address + opcode.length === routine
      ? [{ routine, from: address, jumps: false }]
      : [];
  });
  return ways.length === 1 ? ways[0] : undefined;
}
