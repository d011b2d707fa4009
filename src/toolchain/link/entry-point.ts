// Where the CPU enters a linked program: at 0 after a reset, or at 0100H under CP/M. A jump may be needed there.

import { InputError } from '../../core/errors.js';
import type { FileWarning } from '../../core/file-warnings.js';
import { addressH } from '../../core/text-format.js';
import { TPA } from '../../formats/images/com-file.js';
import type { ObjectModule } from '../../formats/objects/object-module.js';
import { SegmentId } from '../../formats/objects/object-module.js';
import { ROM_END } from '../../hardware/address-map.js';
import { JMP_LENGTH, type Layout, type LocatedSegment, type LocateOptions } from './layout.js';

export interface EntryPoint {
  start: number | undefined;
  /** The address of a jump to `start`, if the linker is to add one. */
  jumpAt?: number;
}

interface Program {
  layout: Layout;
  modules: readonly ObjectModule[];
  /** The module that gives the start address. */
  main: ObjectModule | undefined;
  /** In order of address. */
  absolute: readonly LocatedSegment[];
}

/** Locates the segments, with room for any jump. */
export function locateFirmware({ layout, main, absolute }: Program, options: LocateOptions): EntryPoint {
  const [code] = layout.segments;
  const hasResetCode = absolute[0]?.address === 0;
  const isInTheWay = absolute[0]?.address < code.size;
  const startsLate = main !== undefined && offsetOfStart(layout, main) !== 0;
  const needsJump = options.restart0 || (options.code === undefined && !hasResetCode && (isInTheWay || startsLate));
  layout.locate(options, needsJump ? JMP_LENGTH : 0);
  const given = main?.start && layout.addressOf(main, main.start);
  const start = given ?? (needsJump && !options.restart0 ? code.address : undefined);
  if (!needsJump || (!options.restart0 && (start ?? 0) >= ROM_END)) return { start };
  if (start === undefined) throw new InputError('a jump at 0 needs a start address; give one after END');
  return { start, jumpAt: 0 };
}

/** With no start address, the program starts at its first byte of code. Absolute code is never moved. */
export function locateCom(program: Program, options: LocateOptions, warn: (warning: FileWarning) => void): EntryPoint {
  const { layout, modules, main, absolute } = program;
  const [code] = layout.segments;
  if (options.restart0) throw new InputError('a CP/M program starts at 0100H, and can have no jump at 0');
  if (options.code !== undefined && options.code < TPA && code.size > 0)
    throw new InputError(`a CP/M program cannot have code at ${addressH(options.code)}, as it is loaded at 0100H`);
  const isEntryTaken = absolute.some(({ address, size }) => address < TPA + JMP_LENGTH && address + size > TPA);
  const findStart = (): number | undefined => {
    if (main?.start) return layout.addressOf(main, main.start);
    return isEntryTaken ? undefined : firstCodeOf(layout, modules);
  };
  layout.locate(options, TPA);
  if (code.size === 0 || isEntryTaken || (findStart() ?? TPA) === TPA) return { start: findStart() };
  if (code.address < TPA + JMP_LENGTH) {
    layout.locate({ ...options, code: undefined }, TPA + JMP_LENGTH);
    const message = `CODE is at ${addressH(code.address)}, and not where it was asked for, to leave room at 0100H for a jump to the start`;
    if (options.code !== undefined) warn({ kind: 'misplaced', place: {}, message });
  }
  return { start: findStart(), jumpAt: TPA };
}

/** Undefined if the start address is not in CODE. */
function offsetOfStart(layout: Layout, main: ObjectModule): number | undefined {
  if (main.start?.segment !== SegmentId.CODE) return undefined;
  return main.start.offset + layout.partOf(main, SegmentId.CODE).offset;
}

function firstCodeOf(layout: Layout, modules: readonly ObjectModule[]): number | undefined {
  const addresses = modules.flatMap((module) =>
    module.contents
      .filter(({ segment }) => segment === SegmentId.CODE)
      .map((content) => layout.addressOf(module, content)),
  );
  return addresses.length > 0 ? addresses.reduce((a, b) => Math.min(a, b)) : undefined;
}
