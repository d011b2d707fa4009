// What is wrong with where a program has been put.

import type { FileWarning, FileWarningKind } from '../../core/file-warnings.js';
import { addressH, printable, rangeH } from '../../core/text-format.js';
import type { LocatedSegment } from './layout.js';
import { RAM_END, RAM_START } from './layout.js';

/** With the factory's 1 KB parts. */
const SMALLEST_ROM_END = 0x1000;

/** `map` is in order of address. */
export function faultsOfLayout(
  map: readonly LocatedSegment[],
  start: number | undefined,
  usesStack: boolean,
  hasRom: boolean,
): FileWarning[] {
  const faults: FileWarning[] = [];
  const warn = (kind: FileWarningKind, message: string): unknown => faults.push({ kind, place: {}, message });
  const describe = ({ name, address, size }: LocatedSegment): string =>
    `${printable(name)} at ${rangeH(address, size)}`;
  const used = map.filter(({ name, size }) => size > 0 && (name !== 'STACK' || usesStack));
  let furthest: LocatedSegment | undefined;
  for (const segment of used) {
    const end = furthest ? furthest.address + furthest.size : 0;
    if (furthest && segment.address < end) warn('overlap', `${describe(segment)} overlaps ${describe(furthest)}`);
    if (segment.address + segment.size > end) furthest = segment;
  }
  const stack = map.find(({ name }) => name === 'STACK');
  if (hasRom && stack && usesStack && stack.address < SMALLEST_ROM_END && stack.address + stack.size > 0)
    warn(
      'stack-in-rom',
      `the stack, at ${addressH(stack.address)}, is in the board's ROM; put it in RAM, as with --stack 3C00H`,
    );
  if (
    hasRom &&
    stack &&
    usesStack &&
    stack.address >= RAM_START &&
    stack.address < RAM_END &&
    stack.address + stack.size > RAM_END
  )
    warn('stack-past-ram', `${describe(stack)} runs past the board's RAM, and needs a card at ${addressH(RAM_END)}`);
  if (used[0]?.name === 'CODE' && used[0].address === 0 && start)
    warn(
      'start-not-at-reset',
      `the program starts at ${addressH(start)}, but a reset starts the CPU at 0; use --restart0, and put the code higher`,
    );
  return faults;
}
