// What a dump holds, by its look: code, text, random bytes, or code with every bit inverted.

import { KILOBYTE } from '../../core/bytes.js';
import { binaryImage, ERASED } from '../../formats/images/image.js';
import { ImageBytes, isText } from '../../toolchain/disasm/image-bytes.js';
import { bitsOfOpcode } from '../../toolchain/disasm/likelihood.js';

/** The longest stretch that is scored, in instructions. */
const SAMPLE = 100;
/** How much better the inverted bytes must score, in bits per instruction. */
const CLEAR_LEAD = 0.5;
/** Any 1 KB of random bytes has about 251 different values. */
const RANDOM_VARIETY = 240;

/** The mean score, in bits per instruction, of the stretch that is most like 8080 code. Code scores above 0. */
function likenessToCode(bytes: Uint8Array): number {
  const contents = new ImageBytes(binaryImage(bytes));
  const bits: number[] = [];
  for (let at = 0; at < bytes.length; at += contents.decode(at).opcode.length) {
    const { opcode } = contents.decode(at);
    if (bytes[at] !== ERASED && bytes[at] !== 0) bits.push(opcode.documented ? bitsOfOpcode(opcode) : -1);
  }
  const length = Math.min(SAMPLE, Math.ceil(bits.length / 3));
  const sums = Array.from({ length: bits.length - length + 1 }, (_, n) =>
    bits.slice(n, n + length).reduce((sum, one) => sum + one, 0),
  );
  return sums.reduce((best, sum) => Math.max(best, sum)) / length;
}

export function looksLikeCode(bytes: Uint8Array): boolean {
  return !isMostlyText(bytes) && likenessToCode(bytes) >= 0;
}

export function looksRandom(bytes: Uint8Array): boolean {
  return new Set(bytes.subarray(0, KILOBYTE)).size >= RANDOM_VARIETY && !looksLikeCode(bytes) && !isSmooth(bytes);
}

/** A table of a function has every value too, but in small steps. */
function isSmooth(bytes: Uint8Array): boolean {
  return bytes.filter((byte, n) => Math.abs(byte - bytes[n - 2]) < 8).length > bytes.length / 4;
}

export function looksInverted(bytes: Uint8Array): boolean {
  const inverted = bytes.map((byte) => ~byte);
  return !isMostlyText(bytes) && likenessToCode(inverted) > Math.max(0, likenessToCode(bytes)) + CLEAR_LEAD;
}

export function isMostlyText(bytes: Uint8Array): boolean {
  const used = bytes.filter((byte) => byte !== ERASED);
  return (
    used.filter((byte) => isText(byte) || byte === 0x0d || byte === 0x0a || byte === 0).length > 0.95 * used.length
  );
}
