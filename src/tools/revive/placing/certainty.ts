// Says how sure a part's place is, and why, in a line.

import { addressH, count, listOf, printable } from '../../../core/text-format.js';
import type { Sign, SignKind } from '../exploring/signs.js';
import type { Bench } from './bench.js';
import type { Arrangement, Fitted, Part } from './part.js';
import { CLEAR } from './part.js';
import type { Rival } from './rivals.js';
import { rivalsOf } from './rivals.js';
import { hasErasedEnd } from './usual-order.js';

/** `sure`: the run shows it. `likely`: nothing else would do, or its name or its contents say so. `guess`: another would do. */
export type Certainty = 'sure' | 'likely' | 'guess';

export interface Judgement {
  /** Undefined if to place it would be chance. */
  certainty: Certainty | undefined;
  why: string;
  /** Whether the firmware's own checksum accepts it there. */
  isVouchedFor: boolean;
}

export function judge(bench: Bench, arrangement: Arrangement, fitted: Fitted, parts: readonly Part[]): Judgement {
  const signs = bench.signsAbout(arrangement, fitted);
  const isVouchedFor = signs.some(({ kind }) => kind === 'checksum');
  const isNamed = fitted.part.named?.address === fitted.address;
  const reasons = [...reasonsIn(signs), ...(isNamed ? [fitted.part.named?.says as string] : [])];
  if (fitted.address === 0)
    return { certainty: 'sure', why: listOf(['it has the reset code', ...reasons], 'and'), isVouchedFor };
  const why = listOf(reasons.length > 0 ? reasons : ['the firmware reads there'], 'and');
  const close = rivalsOf(bench, arrangement, fitted, parts).filter(
    ({ behind, other }) => behind < CLEAR && other !== undefined,
  );
  if (close.length === 0) {
    const isShown = bench.evidenceFor(arrangement, fitted) >= CLEAR;
    return {
      certainty: isShown ? 'sure' : 'likely',
      why: isShown || isNamed ? why : `${why}, and no other choice does as well`,
      isVouchedFor,
    };
  }
  const doubt = describeRivals(close);
  const isLast = (part: Part): boolean => hasErasedEnd(part.readings[0]);
  const isToldByEnd = close.every(({ other }) => typeof other === 'object' && isLast(other) !== isLast(fitted.part));
  const hasReason = isVouchedFor || isToldByEnd || close.every(({ behind }) => behind > 0);
  return { certainty: hasReason ? 'guess' : undefined, why: `${why}; but ${doubt}`, isVouchedFor };
}

function reasonsIn(signs: readonly Sign[]): string[] {
  const many = (...kinds: SignKind[]): number => signs.filter(({ kind }) => kinds.includes(kind)).length;
  const reasons: [number, (amount: number) => string][] = [
    [many('jump', 'own jump', 'entry'), (amount) => `${count(amount, 'jump')} ran into it`],
    [many('pointer'), (amount) => `${count(amount, 'pointer')} led from or to it`],
    [many('text'), (amount) => `${count(amount, 'text')} began where the firmware looked`],
    [many('match'), (amount) => `${count(amount, 'byte')} matched what the firmware sought`],
    [many('checksum'), () => "the firmware's checksum of it is right"],
  ];
  return reasons.filter(([amount]) => amount > 0).map(([amount, describe]) => describe(amount));
}

function describeRivals(rivals: readonly Rival[]): string {
  const others = [...new Set(rivals.map(({ other }) => other))];
  const files = others.flatMap((other) => (typeof other === 'object' ? [printable(other.dump.file)] : []));
  const places = others.flatMap((other) => (typeof other === 'number' ? [addressH(other)] : []));
  const ways = [
    ...(files.length > 0 ? [`with ${listOf(files)} in its place`] : []),
    ...(places.length > 0 ? [`with it at ${listOf(places)}`] : []),
  ];
  return `the firmware runs as well ${listOf(ways)}`;
}
