// A memory image: bytes at addresses.
import { InputError } from '../../core/errors.js';
import { ADDRESS_SPACE } from '../../core/memory.js';
import { addressH, count } from '../../core/text-format.js';

export interface Segment {
  address: number;
  bytes: Uint8Array;
}

/** Bytes at addresses: a program, or firmware. Segments ascend and never touch. */
export interface Image {
  segments: Segment[];
  /** The start address, where the file gives one. */
  start?: number;
  /** Warnings about the file, which did not stop it from being read. */
  notes?: string[];
}

/** What an erased EPROM holds. */
export const ERASED = 0xff;

/** Collects bytes in any order. */
export class ImageBuilder {
  private readonly cells = new Int16Array(ADDRESS_SPACE).fill(-1);
  private lowest = ADDRESS_SPACE;
  private highest = -1;

  get(address: number): number | undefined {
    return this.cells[address] < 0 ? undefined : this.cells[address];
  }

  set(address: number, byte: number): void {
    this.cells[address] = byte & 0xff;
    this.lowest = Math.min(this.lowest, address);
    this.highest = Math.max(this.highest, address);
  }

  build(start?: number): Image {
    const segments: Segment[] = [];
    for (let address = this.lowest; address <= Math.min(this.highest, ADDRESS_SPACE - 1); address++) {
      if (this.cells[address] < 0) continue;
      const gap = this.cells.indexOf(-1, address);
      const end = gap < 0 ? ADDRESS_SPACE : gap;
      segments.push({ address, bytes: new Uint8Array(this.cells.subarray(address, end)) });
      address = end;
    }
    return start === undefined ? { segments } : { segments, start };
  }
}

export function binaryImage(bytes: Uint8Array, address = 0, file?: string): Image {
  if (bytes.length === 0) throw new InputError('the file is empty', { file });
  if (address + bytes.length > ADDRESS_SPACE) {
    throw new InputError(`${count(bytes.length, 'byte')} from ${addressH(address)} run past FFFFH`, { file });
  }
  return { segments: [{ address, bytes: Uint8Array.from(bytes) }] };
}

export function lowestAddress({ segments }: Image): number {
  return segments[0]?.address ?? 0;
}

/** The address after the highest byte. */
export function endAddress({ segments }: Image): number {
  const last = segments.at(-1);
  return last ? last.address + last.bytes.length : 0;
}

/** The bytes from `from` up to `to`, by default from the lowest to the highest, with FFH in the gaps. */
export function flatten(image: Image, from: number = lowestAddress(image), to: number = endAddress(image)): Uint8Array {
  const flat = new Uint8Array(to - from).fill(ERASED);
  for (const { address, bytes } of clip(image, from, to).segments) flat.set(bytes, address - from);
  return flat;
}

/** The part of an image from `from` up to `to`. */
export function clip(image: Image, from: number, to: number): Image {
  const segments = image.segments.flatMap(({ address, bytes }) => {
    const first = Math.max(address, from);
    const end = Math.min(address + bytes.length, to);
    return first < end ? [{ address: first, bytes: bytes.subarray(first - address, end - address) }] : [];
  });
  return { ...image, segments };
}

/** Without the erased bytes at its end that lie at or above `limit`, as in a dump of a larger part. */
export function withoutPadding(image: Image, limit: number): Image {
  const above = clip(image, limit, ADDRESS_SPACE).segments;
  const isPadded = above.length > 0 && above.every(({ bytes }) => bytes.every((byte) => byte === ERASED));
  return isPadded ? clip(image, 0, limit) : image;
}

/** The bytes for a part or a card at `base`. A file may have the CPU's addresses, or start from 0 for an EPROM programmer. */
export function bytesAt(image: Image, base: number, size: number): Uint8Array | undefined {
  for (const origin of [base, 0]) {
    const trimmed = withoutPadding(image, origin + size);
    const isLost = trimmed.segments.length === 0 && image.segments.length > 0;
    if (!isLost && lowestAddress(trimmed) >= origin && endAddress(trimmed) <= origin + size)
      return flatten(trimmed, origin, Math.max(origin, endAddress(trimmed)));
  }
  return undefined;
}
