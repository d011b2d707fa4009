// Places the parts that no run comes to: by their names, by their own jumps, or by what the other parts point at.

import { addressH, count } from '../../../core/text-format.js';
import { WORTH } from '../exploring/signs.js';
import type { Arrangement, Fitted, Part, Reading } from './part.js';
import { CLEAR, isFree } from './part.js';

export interface Unreached {
  fitted: Fitted;
  why: string;
}

/** In bits. Static evidence has not been tried, so more of it is needed. */
const ENOUGH = 2 * CLEAR;

export function placeUnreached(part: Part, arrangement: Arrangement): Unreached | undefined {
  const { misreading } = arrangement[0]?.reading ?? {};
  const own = part.readings.find(({ home }) => home !== undefined);
  const reading =
    own ??
    part.readingWith(
      misreading?.name.includes('address') && part.size !== arrangement[0].part.size ? undefined : misreading,
    );
  const at = (address: number, why: string): Unreached | undefined =>
    isFree(arrangement, address, part.size) ? { fitted: { part, reading, address }, why } : undefined;
  if (reading.home !== undefined) {
    const isForeign = arrangement.some(
      (other) => other.reading.sweep.worthOfJumps(reading.sweep.jumps, other.address) <= -ENOUGH,
    );
    return isForeign ? undefined : at(reading.home, `its own jumps land in it only at ${addressH(reading.home)}`);
  }
  if (part.named) return at(part.named.address, part.named.says);
  const [best, second] = reading.sweep.bases
    .filter((base) => isFree(arrangement, base, part.size))
    .map((base) => ({ base, ...pointedAt(reading, base, arrangement) }))
    .sort((a, b) => b.worth - a.worth);
  return best && best.worth - Math.max(0, second?.worth ?? 0) >= ENOUGH ? at(best.base, best.why) : undefined;
}

function pointedAt({ sweep }: Reading, base: number, arrangement: Arrangement): { worth: number; why: string } {
  const sweeps = arrangement.map(({ reading }) => reading.sweep);
  const texts = [...new Set(sweeps.flatMap(({ loads }) => [...loads]))].filter((at) =>
    sweep.beginsText(at - base),
  ).length;
  const jumps = new Set([...sweeps, sweep].flatMap((one) => [...one.jumps]));
  const ofJumps = sweep.worthOfJumps(jumps, base) + sweep.worthOfRareHits(jumps, base);
  const ofTexts = texts * WORTH.text;
  return {
    worth: ofTexts + ofJumps,
    why:
      ofTexts > ofJumps
        ? `the code points at ${count(texts, 'text')} in it`
        : 'the jumps in the code land on its instructions',
  };
}
