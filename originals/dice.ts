// Seeded choices.

import { randomBytes } from '../src/core/random.js';

const BATCH = 4096;

export class Dice {
  private numbers: Uint32Array = new Uint32Array();
  private used = 0;

  constructor(private seed: number) {}

  /** From `least` to `most`, both included. */
  between(least: number, most: number): number {
    if (this.used === this.numbers.length) {
      // The first numbers of neighbouring seeds are alike, and are skipped.
      this.numbers = new Uint32Array(randomBytes(this.seed, BATCH).buffer);
      [this.seed, this.used] = [this.numbers[15], 16];
    }
    return least + (this.numbers[this.used++] % (most - least + 1));
  }

  chance(percent: number): boolean {
    return this.between(0, 9999) < 100 * percent;
  }

  pick<T>(choices: ArrayLike<T>): T {
    return choices[this.between(0, choices.length - 1)];
  }

  /** Calls one of the makers. Each has a weight, which may be 0. */
  oneOf<T>(...makers: [weight: number, make: () => T][]): T {
    let rest = this.between(
      1,
      makers.reduce((sum, [weight]) => sum + weight, 0),
    );
    for (const [weight, make] of makers) {
      rest -= weight;
      if (rest <= 0) return make();
    }
    throw new Error('every weight is 0');
  }

  several<T>(least: number, most: number, make: (n: number) => T): T[] {
    return Array.from({ length: this.between(least, most) }, (_, n) => make(n));
  }
}

/** A weight that is 0 unless the condition holds. */
export function when(condition: unknown, weight: number): number {
  return condition ? weight : 0;
}
