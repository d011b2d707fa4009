// Seeded random bytes.

/** A seeded source of bytes, for what is indeterminate at power-on. The same seed gives the same bytes, always. */
export function randomBytes(seed: number, length: number): Uint8Array {
  const bytes = new Uint8Array(length);
  // Marsaglia's 32-bit xorshift, which must not start from zero.
  let x = Math.imul(seed + 1, 0x9e3779b1) || 1;
  for (let i = 0; i < length; i++) {
    x ^= x << 13;
    x ^= x >>> 17;
    x ^= x << 5;
    bytes[i] = x >>> 11;
  }
  return bytes;
}
