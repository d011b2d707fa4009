// Improves an arrangement by small changes, and finds for each part the change that comes nearest to being as good.

import type { Bench } from './bench.js';
import { triesFor } from './growth.js';
import type { Arrangement, Fitted, Part } from './part.js';
import { CLEAR, DECISIVE, isFree } from './part.js';
import { byUsualOrder, hasErasedEnd } from './usual-order.js';

/** An arrangement in which one part is changed over with another, or is somewhere else, or is read another way. */
export interface Rival {
  arrangement: Arrangement;
  /** The part that would have its place, or the place that it would have. */
  other: Part | number | undefined;
  /** Whether it is what would be usual, if the run cannot tell. */
  isUsual: boolean;
  /** In bits: by how much it is worse. */
  behind: number;
}

const MOST_CHANGES = 24;
const MOST_OTHER_PLACES = 4;

export function improved(bench: Bench, start: Arrangement, parts: readonly Part[]): Arrangement {
  let arrangement = start;
  const seen = new Set([bench.run(start)]);
  for (let n = 0; n < MOST_CHANGES && !bench.isSpent; n++) {
    const rivals = arrangement.slice(1).flatMap((fitted) => rivalsOf(bench, arrangement, fitted, parts));
    const fresh = rivals.filter((rival) => !seen.has(bench.run(rival.arrangement))).sort((a, b) => a.behind - b.behind);
    const better =
      fresh.find(({ behind }) => behind <= -CLEAR) ?? fresh.find(({ behind, isUsual }) => isUsual && behind < CLEAR);
    if (!better) break;
    arrangement = better.arrangement;
    seen.add(bench.run(arrangement));
  }
  return arrangement;
}

/** None if the part is beyond doubt. */
export function rivalsOf(bench: Bench, arrangement: Arrangement, fitted: Fitted, parts: readonly Part[]): Rival[] {
  const isSettled = (one: Fitted): boolean =>
    one.reading.home === one.address && bench.evidenceFor(arrangement, one) >= DECISIVE;
  const { part, reading, address } = fitted;
  const rest = arrangement.filter((one) => one !== fitted);
  const rival = (changed: Arrangement, other: Rival['other'], isUsual: boolean): Rival => ({
    arrangement: changed,
    other,
    isUsual,
    behind: bench.lead(arrangement, changed),
  });
  const reread = part.readings
    .filter((other) => other !== reading)
    .map((other) => rival([...rest, { part, reading: other, address }], undefined, false));
  if (isSettled(fitted)) return reread;

  const canBeAt = (one: Fitted, base: number): boolean => (one.reading.home ?? base) === base;
  const exchanges = rest
    .slice(1)
    .filter((one) => one.part.size === part.size && canBeAt(one, address) && canBeAt(fitted, one.address))
    .map((one) => {
      const changed = [
        ...rest.filter((other) => other !== one),
        { ...fitted, address: one.address },
        { ...one, address },
      ];
      return rival(changed, one.part, Math.sign(one.address - address) * byUsualOrder(reading, one.reading) > 0);
    });
  const replacements = parts
    .filter((other) => !arrangement.some((one) => one.part === other))
    .flatMap((other) => triesFor(other, fitted, rest))
    .map((one) =>
      rival(
        [...rest, one],
        one.part,
        hasErasedEnd(reading) && !hasErasedEnd(one.reading) && one.part.size === part.size,
      ),
    );
  // Without a part that runs, less is run and less goes wrong. That is no reason to move it to where the firmware only reads.
  const places = bench
    .run(arrangement)
    .wants.filter(({ by }) => by === 'jump' || !bench.hasRun(arrangement, fitted))
    .map((want) => want.address - (want.address % part.size));
  const moves = [...new Set([...places, part.named?.address ?? address])]
    .filter((base) => isFree(arrangement, base, part.size) && canBeAt(fitted, base))
    .slice(0, MOST_OTHER_PLACES)
    .map((base) => rival([...rest, { ...fitted, address: base }], base, base < address));
  return [...reread, ...exchanges, ...replacements, ...moves];
}
