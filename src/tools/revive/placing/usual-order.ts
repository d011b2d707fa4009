// The order of parts that the firmware runs equally well with, either way round.

import { ERASED } from '../../../formats/images/image.js';
import type { Reading } from './part.js';

/** A checksum or a version may stand in the last bytes of a part, after its erased space. */
const [TRAILER, SHORTEST_ERASED_END] = [4, 32];

/** Firmware fills its parts from the lowest up, so one with an erased end is the last of its kind. */
export function hasErasedEnd({ sweep: { bytes } }: Reading): boolean {
  return bytes.subarray(-TRAILER - SHORTEST_ERASED_END, -TRAILER).every((byte) => byte === ERASED);
}

/** Full parts come first. After that, tables are usually sorted, so the part that begins with the lower bytes does. */
export function byUsualOrder(one: Reading, other: Reading): number {
  const [a, b] = [one.sweep.bytes, other.sweep.bytes];
  const at = a.findIndex((byte, n) => byte !== b[n]);
  return Number(hasErasedEnd(one)) - Number(hasErasedEnd(other)) || (at < 0 ? 0 : a[at] - b[at]);
}
