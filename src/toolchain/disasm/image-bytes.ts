// An image's bytes by address, and what looks like text among them.

import { ADDRESS_SPACE } from '../../core/memory.js';
import type { Image } from '../../formats/images/image.js';
import type { Decoded } from './instruction-text.js';
import { decodeAt } from './instruction-text.js';

/** Text has at least this many printing characters together. */
const SHORTEST_TEXT = 4;

export function isText(byte: number): boolean {
  return byte >= 0x20 && byte < 0x7f;
}

export class ImageBytes {
  private readonly cells = new Int16Array(ADDRESS_SPACE + 3).fill(-1);

  constructor(readonly image: Image) {
    for (const { address, bytes } of image.segments) this.cells.set(bytes, address);
  }

  has(address: number): boolean {
    return this.cells[address] >= 0;
  }

  byteAt(address: number): number {
    return this.has(address) ? this.cells[address] : 0;
  }

  wordAt(address: number): number {
    return this.byteAt(address) | (this.byteAt(address + 1) << 8);
  }

  decode(address: number): Decoded {
    return decodeAt((at) => this.byteAt(at), address);
  }

  /** How many bytes from here are printing characters, if they are enough to be text; otherwise 0. */
  textAt(address: number, most: number): number {
    let length = 0;
    while (length < most && isText(this.cells[address + length])) length++;
    return length >= SHORTEST_TEXT ? length : 0;
  }

  *addresses(): Generator<number> {
    for (const { address, bytes } of this.image.segments) for (let n = 0; n < bytes.length; n++) yield address + n;
  }
}
