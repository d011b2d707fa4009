export const DIALECT_OF = { ASM: 'dri-asm', MAC: 'dri', M80: 'm80', ASM80: 'intel' };

/** The bytes that an image has, in order and with no gaps, such as `C3 00 01`. */
export function bytesOfImage({ segments }) {
  return segments
    .flatMap(({ bytes }) => [...bytes])
    .map((byte) => byte.toString(16).toUpperCase().padStart(2, '0'))
    .join(' ');
}
