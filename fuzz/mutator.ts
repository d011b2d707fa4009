import { concatBytes } from '../src/core/bytes.js';
import { randomBytes } from '../src/core/random.js';

const AWKWARD = [
  '',
  '0',
  '-1',
  '256',
  '65535',
  '65536',
  '0FFFFH',
  '1e99',
  '9'.repeat(30),
  'null',
  '[]',
  '{}',
  "'",
  '"',
  '(',
  '<',
  '&',
  '$',
  ',',
  '\n',
  '\0',
  '\x1a',
  'é',
  '__proto__',
  'constructor',
];

/** Damages sound inputs, by bytes and by words. The same seed gives the same input. */
export class Mutator {
  private readonly words: Uint8Array[];
  private dice: DataView = new DataView(new ArrayBuffer(0));
  private used = 0;

  constructor(private readonly samples: readonly Uint8Array[]) {
    const found = samples.flatMap((sample) => new TextDecoder().decode(sample).match(/[\w.@/-]{1,20}|\S/g) ?? []);
    this.words = [...new Set([...found, ...AWKWARD])].map((word) => new TextEncoder().encode(word));
  }

  input(seed: number): Uint8Array {
    this.dice = new DataView(randomBytes(seed, 128).buffer);
    this.used = 0;
    if (this.below(50) === 0) return randomBytes(seed + 1, this.below(300));
    let bytes = this.pick(this.samples);
    for (let changes = 1 + this.below(1 + this.below(4)); changes > 0; changes--) bytes = this.change(bytes);
    return bytes;
  }

  private below(limit: number): number {
    this.used = (this.used + 4) % this.dice.byteLength;
    return this.dice.getUint32(this.used) % Math.max(limit, 1);
  }

  private pick<T>(items: readonly T[]): T {
    return items[this.below(items.length)];
  }

  private change(bytes: Uint8Array): Uint8Array {
    const at = this.below(bytes.length);
    const splice = (from: number, to: number, put: ArrayLike<number>): Uint8Array =>
      concatBytes([bytes.subarray(0, from), put, bytes.subarray(to)]);
    const inWord = (index: number): boolean => /[\w.-]/.test(String.fromCharCode(bytes[index] ?? 0));
    const kind = this.below(12);
    if (kind === 0) return splice(at, at + 1, [bytes[at] ^ (1 << this.below(8))]);
    if (kind === 1) return splice(at, at + 1, [this.below(256)]);
    if (kind === 2) return splice(at, at + 1 + this.below(20), []);
    if (kind === 3) return bytes.subarray(0, at);
    if (kind === 4) return splice(at, at, this.pick(this.words));
    if (kind === 5) {
      const other = this.pick(this.samples);
      const from = this.below(other.length);
      return splice(at, at, other.subarray(from, from + this.below(60)));
    }
    // A whole word for another keeps the syntax, and so reaches what lies behind it.
    let [from, to] = [at, at];
    while (inWord(from - 1)) from--;
    while (inWord(to)) to++;
    return splice(from, to, kind < 9 ? this.pick(this.words) : new TextEncoder().encode(this.pick(AWKWARD)));
  }
}
