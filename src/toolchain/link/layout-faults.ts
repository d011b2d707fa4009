// What is wrong with where a program has been put.

import type { FileWarning, FileWarningKind } from '../../core/file-warnings.js';
import { addressH, printable, rangeH } from '../../core/text-format.js';
import { TPA } from '../../formats/images/com-file.js';
import { flatten, type Image, lowestAddress } from '../../formats/images/image.js';
import { type ObjectModule, SegmentId } from '../../formats/objects/object-module.js';
import { RAM_BASE, RAM_END, SMALL_ROM_END } from '../../hardware/address-map.js';
import { jumpTo } from '../../hardware/chips/i8080/opcodes.js';
import type { LocatedSegment } from './layout.js';
import { JMP_LENGTH, type Layout, type LocateOptions } from './layout.js';
import { titleOf } from './module-choice.js';

function warning(
  kind: FileWarningKind,
  message: string,
  help: Pick<FileWarning, 'advice' | 'settings'> = {},
): FileWarning {
  return { kind, place: {}, message, ...help };
}

function describe({ name, address, size }: LocatedSegment): string {
  return `${printable(name)} at ${rangeH(address, size)}`;
}

function inUse(map: readonly LocatedSegment[], usesStack: boolean): LocatedSegment[] {
  return map.filter(({ name, size }) => size > 0 && (name !== 'STACK' || usesStack));
}

/** `map` is in order of address. */
export function overlaps(map: readonly LocatedSegment[], usesStack: boolean): FileWarning[] {
  const faults: FileWarning[] = [];
  let furthest: LocatedSegment | undefined;
  for (const segment of inUse(map, usesStack)) {
    const end = furthest ? furthest.address + furthest.size : 0;
    if (furthest && segment.address < end)
      faults.push(warning('overlap', `${describe(segment)} overlaps ${describe(furthest)}`));
    if (segment.address + segment.size > end) furthest = segment;
  }
  return faults;
}

/** Code that is not where its source or the options seem to put it. */
export function misplacedModules(
  layout: Layout,
  modules: readonly ObjectModule[],
  image: Image,
  { code }: LocateOptions,
): FileWarning[] {
  const hidesStart = !isEnteredAt(0, image);
  return modules.flatMap((module) => {
    const base = layout.addressOf(module, { segment: SegmentId.CODE, offset: 0 });
    if (module.hasOrgInCode && base !== 0) {
      const message = `the ORG in ${titleOf(module)} is an offset in CSEG, so ${addressH(base)} is added to it`;
      return [warning('misplaced', message, { advice: 'For a fixed address, put ASEG before the ORG' })];
    }
    if (!module.hasNoAddress || !(code || (hidesStart && !module.start))) return [];
    const message = `${titleOf(module)} stays at 0, as it has no CSEG and no ORG`;
    return [warning('misplaced', message, { advice: 'To have it moved, begin it with CSEG' })];
  });
}

/** A program in which nothing is relocatable cannot go to the address that was asked for. */
export function nothingMoved(layout: Layout, image: Image, { code, com }: LocateOptions): FileWarning[] {
  if (code === undefined || com || layout.segments[0].size > 0 || image.segments.length === 0) return [];
  const lowest = lowestAddress(image);
  const message = `no code is relocatable, so the program stays at ${addressH(lowest)}, and not at ${addressH(code)}`;
  return lowest === code ? [] : [warning('misplaced', message, { advice: 'Put CSEG in place of its ORG' })];
}

/** Whether the CPU comes to the start address from `entry`, at once or by a jump. */
function isEnteredAt(entry: number, image: Image): boolean {
  const { start = entry } = image;
  return start === entry || String(flatten(image, entry, entry + JMP_LENGTH)) === String(jumpTo(start));
}

/** A .COM file has no addresses: CP/M loads it at 0100H, and starts it there. */
export function faultsOfCom(image: Image): FileWarning[] {
  if (image.segments.length === 0) return [];
  const lowest = lowestAddress(image);
  if (lowest !== TPA) {
    const message = `the program begins at ${addressH(lowest)}, but CP/M loads it at 0100H`;
    return [
      warning('misplaced', message, { advice: 'Begin it with ORG 100H, or with CSEG, in place of any other ORG' }),
    ];
  }
  if (isEnteredAt(TPA, image)) return [];
  const message = `the program starts at ${addressH(image.start ?? TPA)}, but CP/M starts it at 0100H`;
  return [warning('misplaced', message, { advice: 'Put a jump to the start at 0100H' })];
}

/** `map` is in order of address. */
export function faultsOnBoard(
  map: readonly LocatedSegment[],
  start: number | undefined,
  usesStack: boolean,
  ramEnd: number = RAM_END,
): FileWarning[] {
  const used = inUse(map, usesStack);
  const faults = pastRam(map, ramEnd)
    .filter((segment) => used.includes(segment))
    .map((segment) => {
      const where = segment.address < ramEnd ? 'runs' : 'is';
      const message = `${describe(segment)} ${where} past ${ramEnd > RAM_END ? 'the' : "the board's"} RAM, and needs a card at ${addressH(ramEnd)}`;
      return warning(segment.name === 'STACK' ? 'stack-past-ram' : 'data-past-ram', message);
    });
  const stack = usesStack ? map.find(({ name }) => name === 'STACK') : undefined;
  if (stack && stack.address < SMALL_ROM_END && stack.address + stack.size > 0)
    faults.push(
      warning('stack-in-rom', `the stack, at ${addressH(stack.address)}, is in the board's ROM`, {
        advice: 'Put it in RAM',
        settings: [{ name: 'stack', value: addressH(roomInRam(used, stack.size)) }],
      }),
    );
  if (used[0]?.name === 'CODE' && used[0].address === 0 && start)
    faults.push(
      warning('start-not-at-reset', `the program starts at ${addressH(start)}, but a reset starts the CPU at 0`, {
        advice: 'Put the code higher, and a jump to it at 0',
        settings: [{ name: 'restart0' }],
      }),
    );
  return faults;
}

/** The lowest address in RAM with this many free bytes. `used` is in order of address. */
function roomInRam(used: readonly LocatedSegment[], needed: number): number {
  let free = RAM_BASE;
  for (const { address, size } of used) if (address < free + needed) free = Math.max(free, address + size);
  return free;
}

/** The segments that begin in the board's RAM, or follow one that does, and end beyond it. One that was put on a card is not. */
function pastRam(map: readonly LocatedSegment[], ramEnd: number): LocatedSegment[] {
  const found: LocatedSegment[] = [];
  let followsRam = false;
  for (const segment of map.filter(({ name, size }) => size > 0 && name !== 'ABSOLUTE')) {
    const { address, size, isChosen } = segment;
    followsRam = (address >= RAM_BASE && address < RAM_END) || (followsRam && !isChosen);
    if (followsRam && address + size > ramEnd) found.push(segment);
  }
  return found;
}
