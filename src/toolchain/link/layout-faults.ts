// What is wrong with where a program has been put.

import type { FileWarning, FileWarningKind } from '../../core/file-warnings.js';
import { addressH, printable, rangeH } from '../../core/text-format.js';
import { RAM_BASE, RAM_END, SMALL_ROM_END } from '../../hardware/address-map.js';
import type { LocatedSegment } from './layout.js';

/** `map` is in order of address. */
export function faultsOfLayout(
  map: readonly LocatedSegment[],
  start: number | undefined,
  usesStack: boolean,
  hasRom: boolean,
): FileWarning[] {
  const faults: FileWarning[] = [];
  const warn = (kind: FileWarningKind, message: string, help: Pick<FileWarning, 'advice' | 'settings'> = {}): void => {
    faults.push({ kind, place: {}, message, ...help });
  };
  const describe = ({ name, address, size }: LocatedSegment): string =>
    `${printable(name)} at ${rangeH(address, size)}`;
  const used = map.filter(({ name, size }) => size > 0 && (name !== 'STACK' || usesStack));
  let furthest: LocatedSegment | undefined;
  for (const segment of used) {
    const end = furthest ? furthest.address + furthest.size : 0;
    if (furthest && segment.address < end) warn('overlap', `${describe(segment)} overlaps ${describe(furthest)}`);
    if (segment.address + segment.size > end) furthest = segment;
  }
  const stack = hasRom && usesStack ? map.find(({ name }) => name === 'STACK') : undefined;
  if (stack && stack.address < SMALL_ROM_END && stack.address + stack.size > 0)
    warn('stack-in-rom', `the stack, at ${addressH(stack.address)}, is in the board's ROM`, {
      advice: 'Put it in RAM',
      settings: [{ name: 'stack', value: addressH(RAM_BASE) }],
    });
  if (stack && stack.address >= RAM_BASE && stack.address < RAM_END && stack.address + stack.size > RAM_END)
    warn('stack-past-ram', `${describe(stack)} runs past the board's RAM, and needs a card at ${addressH(RAM_END)}`);
  if (used[0]?.name === 'CODE' && used[0].address === 0 && start)
    warn('start-not-at-reset', `the program starts at ${addressH(start)}, but a reset starts the CPU at 0`, {
      advice: 'Put the code higher, and a jump to it at 0',
      settings: [{ name: 'restart0' }],
    });
  return faults;
}
