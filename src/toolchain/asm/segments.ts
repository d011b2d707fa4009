// The location counters, and the bytes and fix-ups that have been stored in each segment.

import { formatSize } from '../../core/limits.js';
import { ADDRESS_SPACE } from '../../core/memory.js';
import type { Image } from '../../formats/images/image.js';
import { ImageBuilder } from '../../formats/images/image.js';
import type { Alignment, Content, Fixup, SegmentShape } from '../../formats/objects/object-module.js';
import { SegmentId } from '../../formats/objects/object-module.js';
import { StatementError } from './diagnostics.js';
import type { Datum, Value } from './value.js';
import { layOut } from './value.js';

/** Patches may lay code over code, but not without end. */
const MOST_EMITTED = 16 * ADDRESS_SPACE;

const FIRST_COMMON = 6;

class SegmentContents {
  /** Only DS can take the counter past FFFFH, and then no byte can follow. */
  counter = 0;
  size = 0;
  alignment: Alignment = 'byte';
  readonly image = new ImageBuilder();
  readonly fixups = new Map<number, Fixup>();
}

export class Segments {
  /** The segment that statements go to. */
  id: number;
  stackSize = 0;
  /** Between .PHASE and .DEPHASE: what is added to the counter to give the address at which the code will run. */
  phase: number | undefined;
  /** What the source does before its first ASEG, CSEG or DSEG. */
  readonly opening = { hasCode: false, hasOrg: false };
  hasDirective = false;
  /** An ORG in CSEG looks like an address: it comes before any code there, or before the CSEG is written. */
  hasOrgInCode = false;
  private readonly commons = new Map<string, number>();
  private readonly all = new Map<number, SegmentContents>();
  private current: SegmentContents;
  private emitted = 0;

  constructor(first: number) {
    this.id = first;
    this.current = this.contentsOf(first);
  }

  get counter(): number {
    return this.current.counter;
  }

  /** ORG. */
  moveTo(offset: number): void {
    this.current.counter = offset;
    this.opening.hasOrg ||= !this.hasDirective;
    const isFirst = this.current.size === 0 && offset > 0;
    if (this.id === SegmentId.CODE && (isFirst || !this.hasDirective)) this.hasOrgInCode = true;
  }

  /** The value of `$`, and of a label. */
  get here(): Value {
    const number = (this.counter + (this.phase ?? 0)) & 0xffff;
    return this.id === SegmentId.ABSOLUTE || this.phase !== undefined ? { number } : { number, base: this.id };
  }

  select(id: number, alignment?: Alignment): void {
    this.id = id;
    this.hasDirective = true;
    this.current = this.contentsOf(id);
    if (alignment) this.current.alignment = alignment;
  }

  /** Each COMMON starts again at the beginning of its block. */
  selectCommon(name: string): void {
    const id = this.commons.get(name) ?? (name === '' ? SegmentId.BLANK_COMMON : FIRST_COMMON + this.commons.size);
    if (name !== '' && id >= SegmentId.BLANK_COMMON) throw new StatementError('there are too many COMMON blocks', 0);
    this.commons.set(name, id);
    this.select(id);
    this.current.counter = 0;
  }

  /** Gives the bytes, and whether they replace any. */
  emit(data: readonly Datum[]): { bytes: number[]; overlaps: boolean } {
    const { counter, image, fixups } = this.current;
    const laid = layOut(data, counter);
    const { bytes } = laid;
    const end = counter + bytes.length;
    if (end > ADDRESS_SPACE) {
      this.current.counter = end & 0xffff;
      throw new StatementError('this runs past address FFFFH', 0);
    }
    this.reserve(bytes.length);
    this.emitted += bytes.length;
    if (this.emitted > MOST_EMITTED)
      throw new StatementError(`the source makes more than ${formatSize(MOST_EMITTED)} of code`, 0, true);
    const overlaps = bytes.some((_, n) => image.get(counter + n) !== undefined);
    for (let n = 0; n < bytes.length; n++) {
      image.set(counter + n, bytes[n]);
      if (overlaps) fixups.delete(counter + n);
    }
    for (const fixup of laid.fixups) fixups.set(fixup.offset, fixup);
    return { bytes, overlaps };
  }

  reserve(size: number): void {
    const { current } = this;
    this.opening.hasCode ||= !this.hasDirective;
    current.counter += size;
    current.size = Math.max(current.size, current.counter);
    if (this.id !== SegmentId.ABSOLUTE && current.size >= ADDRESS_SPACE) {
      current.counter = current.size = 0;
      throw new StatementError('this segment grows past 64 KB', 0);
    }
  }

  absoluteImage(start: number | undefined): Image {
    return this.contentsOf(SegmentId.ABSOLUTE).image.build(start);
  }

  /** Lists all four segments, even if they are empty, as ASM80 does. */
  shapes(): Map<number, SegmentShape> {
    const shapeOf = (id: number): SegmentShape => {
      const { size = 0, alignment = 'byte' } = this.all.get(id) ?? {};
      return { size: id === SegmentId.STACK ? this.stackSize : size, alignment };
    };
    const shapes = new Map(
      [SegmentId.CODE, SegmentId.DATA, SegmentId.STACK, SegmentId.MEMORY].map((id): [number, SegmentShape] => [
        id,
        shapeOf(id),
      ]),
    );
    for (const [name, id] of this.commons) shapes.set(id, { ...shapeOf(id), common: name === '' ? undefined : name });
    return shapes;
  }

  contents(): Content[] {
    return [...this.all].flatMap(([segment, { image, fixups }]) =>
      image.build().segments.map(({ address: offset, bytes }) => ({
        segment,
        offset,
        bytes,
        fixups: fixups.size === 0 ? [] : Array.from(bytes, (_, n) => fixups.get(offset + n) ?? []).flat(),
      })),
    );
  }

  private contentsOf(id: number): SegmentContents {
    const contents = this.all.get(id) ?? new SegmentContents();
    this.all.set(id, contents);
    return contents;
  }
}
