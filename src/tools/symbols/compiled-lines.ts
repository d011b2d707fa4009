// Finds the instructions that a compiler made of each line.

import { ADDRESS_SPACE } from '../../core/memory.js';
import { NEVER } from '../../core/scheduler.js';
import type { LineAddress } from '../../formats/symbols/debug-info.js';
import { OPCODES } from '../../hardware/chips/i8080/opcodes.js';
import type { AssembledLine } from '../../toolchain/asm/assembled-line.js';

/** A compiler tells only where each line's code begins, and after the last of a module comes other code. */
const LONGEST_LINE = 512;

/** `starts` has every address at which some line begins. Of the lines at one address, the last is the one with code. */
export function instructionsOfLines(
  lines: readonly LineAddress[],
  starts: readonly number[],
  byteAt: (address: number) => number,
): AssembledLine[] {
  const sorted = [...new Set(starts)].sort((a, b) => a - b);
  const following = new Map(sorted.map((address, n) => [address, sorted[n + 1] ?? NEVER]));
  const byAddress = new Map(lines.map((line) => [line.address, line]));
  return [...byAddress.values()].flatMap(({ file, line, text, address: first }) => {
    const next = following.get(first) ?? NEVER;
    const isBounded = byAddress.has(next) && next - first <= LONGEST_LINE;
    const instructions: AssembledLine[] = [];
    for (let address = first; address < Math.min(next, first + LONGEST_LINE, ADDRESS_SPACE); ) {
      const { length, flow, conditional } = OPCODES[byteAt(address)];
      const bytes = Array.from({ length }, (_, n) => byteAt((address + n) & 0xffff));
      instructions.push({ file, line, text, expanded: false, compiled: true, kind: 'code', address, bytes });
      address += length;
      if (!isBounded && !conditional && flow !== 'next' && flow !== 'call') break;
    }
    return instructions;
  });
}
