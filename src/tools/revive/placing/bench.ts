// Runs arrangements of parts, and compares what the runs show.

import { explore } from '../exploring/explorer.js';
import type { Exploration, Sign } from '../exploring/signs.js';
import { isAbout, WORTH, worthOf } from '../exploring/signs.js';
import type { Arrangement, Fitted, Reading } from './part.js';
import { CLEAR, DECISIVE } from './part.js';

/** In instructions, for all runs together. After that, nothing more is tried. */
const MOST_STEPS = 120_000_000;
/** In bits. The run must say this much to overrule a name. */
const NAME = 6;
/** Wrong data leads to other code, and not always to less. So only this much more code counts, and only in a tie. */
const MUCH_FURTHER = 2;

export class Bench {
  private readonly runs = new Map<string, Exploration>();
  private readonly numbers = new Map<Reading, number>();
  private steps = 0;

  get isSpent(): boolean {
    return this.steps > MOST_STEPS;
  }

  run(arrangement: Arrangement): Exploration {
    const { runs, numbers } = this;
    for (const { reading } of arrangement) if (!numbers.has(reading)) numbers.set(reading, numbers.size);
    const key = arrangement
      .map(({ reading, address }) => `${numbers.get(reading)}@${address}`)
      .sort()
      .join();
    const known = runs.get(key);
    if (known) return known;
    const exploration = explore(arrangement.map(({ reading, address }) => ({ address, sweep: reading.sweep })));
    this.steps += exploration.steps;
    runs.set(key, exploration);
    return exploration;
  }

  hasRun(arrangement: Arrangement, { address, part }: Fitted): boolean {
    return [...this.run(arrangement).executed].some((at) => at >= address && at < address + part.size);
  }

  signsAbout(arrangement: Arrangement, { address, part }: Fitted): Sign[] {
    return this.run(arrangement).signs.filter((sign) => isAbout(sign, address, part.size));
  }

  /** In bits: what the run says for one part in its place. A bad checksum may only mean that the dump is damaged. */
  evidenceFor(arrangement: Arrangement, fitted: Fitted): number {
    return worthOf(this.signsAbout(arrangement, fitted).filter(({ kind }) => kind !== 'bad checksum'));
  }

  /** In bits: by how much one arrangement is the better. Good signs in parts that both have in one place do not count. */
  lead(one: Arrangement, other: Arrangement): number {
    // A checksum is the firmware's own word, and outweighs all else.
    const [sums, otherSums] = [one, other].map(
      (arrangement) => this.run(arrangement).signs.filter(({ kind }) => kind === 'checksum').length,
    );
    if (sums !== otherSums) return DECISIVE * (sums - otherSums);
    const lead = this.worthAgainst(one, other) - this.worthAgainst(other, one);
    if (Math.abs(lead) >= CLEAR) return lead;
    const [reach, otherReach] = [one, other].map((arrangement) => this.run(arrangement).executed.size);
    if (reach >= MUCH_FURTHER * otherReach && lead >= 0) return CLEAR;
    return otherReach >= MUCH_FURTHER * reach && lead <= 0 ? -CLEAR : lead;
  }

  private worthAgainst(arrangement: Arrangement, other: Arrangement): number {
    const own = arrangement.filter(
      ({ reading, address }) => !other.some((one) => one.reading === reading && one.address === address),
    );
    const counts = (sign: Sign): boolean =>
      WORTH[sign.kind] < 0 || own.some(({ address, part }) => isAbout(sign, address, part.size));
    return own.reduce(
      (sum, fitted) => sum + priorOf(fitted, arrangement[0]),
      worthOf(this.run(arrangement).signs.filter(counts)),
    );
  }
}

/** What is known before any run: a name, a small routine's own jumps, and that the dumps have most likely all been read as the first was. */
function priorOf({ part, reading, address }: Fitted, first: Fitted): number {
  const isReadAlike = reading.misreading?.name === first.reading.misreading?.name;
  const ofReading = isReadAlike ? 0 : -CLEAR;
  const { sweep } = reading;
  return ofReading + sweep.worthOfRareHits(sweep.jumps, address) + (part.named?.address === address ? NAME : 0);
}
