// Joins the modules' parts into segments as Intel's LINK does, and gives each an address as its LOCATE does.

import { InputError } from '../../core/errors.js';
import { ADDRESS_SPACE } from '../../core/memory.js';
import { addressH, count } from '../../core/text-format.js';
import type { Alignment, ObjectModule, SegmentOffset, SegmentShape } from '../../formats/objects/object-module.js';
import { SEGMENT_NAMES, SegmentId } from '../../formats/objects/object-module.js';
import { RAM_BASE, RAM_END, ROM_END } from '../../hardware/address-map.js';

/** As LOCATE's controls of the same names. */
export interface LocateOptions {
  code?: number;
  data?: number;
  stack?: number;
  stackSize?: number;
  /** Puts a jump to the start address at 0. */
  restart0?: boolean;
  /** Makes a CP/M program: all is in RAM from 0100H, and the program starts there. */
  com?: boolean;
  /** @internal The address after the RAM, where cards continue that of the board. */
  ramEnd?: number;
}

export interface LocatedSegment {
  /** CODE, DATA, STACK, MEMORY, or a common as /NAME/. */
  name: string;
  address: number;
  size: number;
  /** @internal */
  alignment: Alignment;
  /** @internal It has an address of its own, and does not just follow another segment. */
  isChosen?: boolean;
}

/** Where one module's part of a segment is. */
export interface Part {
  segment: LocatedSegment;
  offset: number;
}

const PAGE = 0x100;
/** LOCATE adds this much to the stack, for the calls of ISIS-II. */
const SPARE_STACK = 12;
export const JMP_LENGTH = 3;

function aligned(address: number, { size, alignment }: Pick<SegmentShape, 'size' | 'alignment'>): number {
  const mustMove = alignment === 'page' || (alignment === 'in-page' && (address % PAGE) + size > PAGE);
  return mustMove && size > 0 ? Math.ceil(address / PAGE) * PAGE : address;
}

export class Layout {
  /** In LOCATE's order: CODE, STACK, the commons, DATA and MEMORY. */
  readonly segments: LocatedSegment[];
  private readonly byName = new Map<string, LocatedSegment>();
  private readonly parts = new Map<ObjectModule, Map<number, Part>>();

  constructor(private readonly modules: readonly ObjectModule[]) {
    const [, code, data, stack, memory] = SEGMENT_NAMES.map((name) => this.named(name));
    for (const module of modules) this.parts.set(module, this.join(module));
    const commons = [...this.byName.values()].filter(({ name }) => name.startsWith('/'));
    this.segments = [code, stack, ...commons, data, memory];
  }

  partOf(module: ObjectModule, id: number): Part {
    return this.parts.get(module)?.get(id) ?? { segment: this.named(SEGMENT_NAMES[id]), offset: 0 };
  }

  /** STACK stands for the address above the stack. */
  baseOf(segment: LocatedSegment): number {
    return segment.name === 'STACK' ? segment.address + segment.size : segment.address;
  }

  addressOf(module: ObjectModule, { segment: id, offset }: SegmentOffset): number {
    const part = this.partOf(module, id);
    return (this.baseOf(part.segment) + part.offset + offset) & 0xffff;
  }

  /** With no address given, CODE goes to the first free place from `lowest`. */
  locate(options: LocateOptions, lowest: number): void {
    const [code, stack, ...others] = this.segments;
    const data = this.named('DATA');
    stack.size = options.stackSize ?? stack.size + SPARE_STACK;
    const first = options.code ?? this.firstFree(code.size, lowest);
    const wanted = new Map([
      [code, first],
      [stack, options.stack],
      [data, options.data],
    ]);
    // Code in ROM cannot be followed by its stack, as it would be in an Intellec.
    if (first >= ROM_END || options.com || options.stack !== undefined) {
      this.follow(this.segments, wanted);
      return;
    }
    const variables = others.slice(0, -1);
    wanted.set(variables[0], wanted.get(variables[0]) ?? (options.data === undefined ? RAM_BASE : undefined));
    const order = options.data === undefined ? variables : [data, ...variables.slice(0, -1)];
    const end = this.follow([code, ...order], wanted);
    const fitsAtTop = options.data === undefined && end + stack.size <= RAM_END;
    if (fitsAtTop) stack.address = RAM_END - stack.size;
    this.follow(fitsAtTop ? others.slice(-1) : [stack, ...others.slice(-1)], wanted, end);
  }

  /** Places each segment where it is wanted, or else after the one before. Returns the address after the last. */
  private follow(
    order: readonly LocatedSegment[],
    wanted: ReadonlyMap<LocatedSegment, number | undefined>,
    from = 0,
  ): number {
    let next = from;
    for (const segment of order) {
      segment.address = aligned(wanted.get(segment) ?? next, segment);
      segment.isChosen = wanted.get(segment) !== undefined;
      next = segment.address + segment.size;
      if (next > ADDRESS_SPACE)
        throw new InputError(
          `${segment.name}, of ${count(segment.size, 'byte')} from ${addressH(segment.address)}, runs past FFFFH`,
        );
    }
    return next;
  }

  /** The lowest place that is clear of absolute code, such as an interrupt's vector. */
  private firstFree(size: number, lowest: number): number {
    const absolute = this.modules
      .flatMap(({ contents }) => contents)
      .filter(({ segment }) => segment === SegmentId.ABSOLUTE);
    let address = lowest;
    for (const { offset, bytes } of absolute.sort((a, b) => a.offset - b.offset))
      if (offset < address + size) address = Math.max(address, offset + bytes.length);
    return address;
  }

  private named(name: string): LocatedSegment {
    const segment = this.byName.get(name) ?? { name, address: 0, size: 0, alignment: 'byte' };
    this.byName.set(name, segment);
    return segment;
  }

  private join(module: ObjectModule): Map<number, Part> {
    const parts = new Map<number, Part>();
    for (const [id, shape] of module.segments) {
      const segment = this.named(SEGMENT_NAMES[id] ?? `/${shape.common ?? ''}/`);
      const isJoined = id === SegmentId.CODE || id === SegmentId.DATA;
      const offset = isJoined ? aligned(segment.size, shape) : 0;
      parts.set(id, { segment, offset });
      if (shape.size === 0) continue;
      const isFirst = segment.size === 0;
      // Commons lie over each other. The sizes of STACK and MEMORY add up, but every module has the whole.
      if (id > SegmentId.MEMORY) segment.size = Math.max(segment.size, shape.size);
      else segment.size = (isJoined ? offset : segment.size) + shape.size;
      const isAlike = segment.alignment === shape.alignment && (shape.alignment === 'byte' || segment.size <= PAGE);
      segment.alignment = isFirst || isAlike ? shape.alignment : 'page';
    }
    return parts;
  }
}
