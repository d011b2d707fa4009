// Starts from the part with the reset code. Wherever the firmware comes to nothing, tries the remaining parts there.

import type { Want } from '../exploring/signs.js';
import { WORTH } from '../exploring/signs.js';
import type { Bench } from './bench.js';
import type { Arrangement, Fitted, Part, Reading } from './part.js';
import { DECISIVE, isFree } from './part.js';
import { byUsualOrder } from './usual-order.js';

/** With data missing, firmware reads all over. Its first wants are the true ones. */
const MOST_PLACES = 8;

export class Growth {
  private readonly refused = new Map<Reading, Set<number>>();

  constructor(
    private readonly bench: Bench,
    private readonly parts: readonly Part[],
    private readonly onFitted: (fitted: Fitted) => void,
  ) {}

  from(start: Arrangement): Arrangement {
    let arrangement = start;
    for (let next = this.next(arrangement); next; next = this.next(arrangement)) {
      arrangement = [...arrangement, next];
      this.onFitted(next);
    }
    return arrangement;
  }

  private next(arrangement: Arrangement): Fitted | undefined {
    const left = this.parts.filter((part) => !arrangement.some((fitted) => fitted.part === part));
    const { wants } = this.bench.run(arrangement);
    const choices = wants.map((want) => ({ want, tries: left.flatMap((part) => triesFor(part, want, arrangement)) }));
    // Static evidence only orders the tries: code that says where it belongs goes first.
    const atHome = choices.map(({ want, tries }) => ({ want, tries: tries.filter(isAtHome) }));
    const places = new Set<number>();
    for (const { want, tries } of [...atHome, ...choices]) {
      const fresh = tries.filter(({ reading, address }) => !this.refused.get(reading)?.has(address));
      for (const { address } of fresh.filter((fitted) => !isAtHome(fitted))) places.add(address);
      if (places.size > MOST_PLACES || this.bench.isSpent) return undefined;
      const best = this.best(
        arrangement,
        fresh.filter((fitted) => this.isAccepted(arrangement, fitted, want)),
      );
      if (best) return best;
    }
    return undefined;
  }

  private best(arrangement: Arrangement, tries: readonly Fitted[]): Fitted | undefined {
    const [first, ...others] = tries.toSorted((a, b) => byUsualOrder(a.reading, b.reading));
    return others.reduce(
      (best, other) => (this.bench.lead([...arrangement, other], [...arrangement, best]) > 0 ? other : best),
      first,
    );
  }

  private isAccepted(arrangement: Arrangement, fitted: Fitted, want: Want): boolean {
    const isAccepted = isPlausible(this.bench, [...arrangement, fitted], fitted, want.by === 'jump');
    if (!isAccepted)
      this.refused.set(fitted.reading, (this.refused.get(fitted.reading) ?? new Set()).add(fitted.address));
    return isAccepted;
  }
}

function isAtHome({ reading, address }: Fitted): boolean {
  return reading.home === address;
}

/** Each way in which a part could answer a want. Code whose own jumps say that it belongs elsewhere is not tried. */
export function triesFor(part: Part, { address: wanted }: Pick<Want, 'address'>, arrangement: Arrangement): Fitted[] {
  const [{ reading: first }] = arrangement;
  const asFirst = part.size === first.sweep.bytes.length || !first.misreading?.name.includes('address');
  if (asFirst) part.readingWith(first.misreading);
  const homes = part.readings.flatMap(({ home }) => home ?? []);
  const bases = part.readings[0].sweep.bases.filter(
    (base) => base <= wanted && wanted < base + part.size && isFree(arrangement, base, part.size),
  );
  return bases
    .filter((base) => homes.length === 0 || homes.includes(base) || part.named?.address === base)
    .flatMap((address) => part.readings.map((reading) => ({ part, reading, address })));
}

/** Whether nothing in the run speaks against the part. Code must also show something for itself. */
export function isPlausible(bench: Bench, arrangement: Arrangement, fitted: Fitted, isCode: boolean): boolean {
  const signs = bench.signsAbout(arrangement, fitted);
  const evidence = bench.evidenceFor(arrangement, fitted);
  if (evidence >= DECISIVE) return true;
  const crashes = signs.some(({ kind }) => kind === 'crash');
  if (isCode) return !crashes && evidence >= 0;
  return signs.some(({ kind }) => kind === 'checksum') || evidence >= WORTH['erased data'];
}
