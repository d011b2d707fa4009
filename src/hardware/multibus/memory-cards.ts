// The SBC 016 RAM card, and the SBC 406 and 416 PROM cards. Refresh is not modelled.

import { InputError } from '../../core/errors.js';
import { formatSize } from '../../core/limits.js';
import { addressH, rangeH } from '../../core/text-format.js';
import type { Image } from '../../formats/images/image.js';
import { binaryImage, bytesAt, ERASED, endAddress, lowestAddress } from '../../formats/images/image.js';
import type { Slot, Timing } from './card.js';

export interface MemoryCardConfig extends Timing {
  type: 'SBC-016' | 'SBC-406' | 'SBC-416';
  base: number;
  /** Less than the whole card, with the rest switched off. */
  size?: number;
  /** For a PROM card. Bytes alone start at `base`. */
  image?: Image | Uint8Array;
}

export const CAPACITY = { 'SBC-016': 0x4000, 'SBC-406': 0x1800, 'SBC-416': 0x4000 } as const;

export function attachMemory(slot: Slot, { type, base, size = CAPACITY[type], image }: MemoryCardConfig): undefined {
  if (size > CAPACITY[type])
    throw new InputError(`an ${type} holds ${formatSize(CAPACITY[type])}, and not ${addressH(size)} bytes`);
  if (type === 'SBC-016') {
    slot.ram(base, size);
    return;
  }
  const contents = image instanceof Uint8Array ? binaryImage(image, base) : (image ?? { segments: [] });
  const bytes = contents.segments.length === 0 ? new Uint8Array() : bytesAt(contents, base, size);
  if (!bytes) {
    const [from, to] = [lowestAddress(contents), endAddress(contents)];
    throw new InputError(`the image is at ${rangeH(from, to - from)}, but the ${type} is at ${rangeH(base, size)}`);
  }
  const whole = new Uint8Array(size).fill(ERASED);
  whole.set(bytes);
  slot.rom(base, whole);
}
