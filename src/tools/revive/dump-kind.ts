// What a dump holds, by its look: text, or random bytes.

import { KILOBYTE } from '../../core/bytes.js';
import { ERASED } from '../../formats/images/image.js';
import { isCharacter } from './exploring/sweep.js';
import { likeness } from './placing/misreadings.js';

/** Any 1 KB of random bytes has about 251 different values, and code about 150. */
const RANDOM_VARIETY = 240;
/** In bits for each byte. Code has about 0.7, and tables next to none. */
const LEAST_LIKENESS = 0.2;

export function looksLikeFirmware(bytes: Uint8Array): boolean {
  return likeness(bytes) >= LEAST_LIKENESS * bytes.filter((byte) => byte !== ERASED).length;
}

export function looksRandom(bytes: Uint8Array): boolean {
  return new Set(bytes.subarray(0, KILOBYTE)).size >= RANDOM_VARIETY && !looksLikeFirmware(bytes) && !isSmooth(bytes);
}

/** A table of a function has every value too, but in small steps. */
function isSmooth(bytes: Uint8Array): boolean {
  return bytes.filter((byte, n) => Math.abs(byte - bytes[n - 2]) < 8).length > bytes.length / 4;
}

export function isMostlyText(bytes: Uint8Array): boolean {
  const used = bytes.filter((byte) => byte !== ERASED);
  return used.filter((byte) => isCharacter(byte) || byte === 0).length > 0.95 * used.length;
}
