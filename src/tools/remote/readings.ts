// Decides what a row of memory holds, from readings that the line may have damaged or a weak chip may have varied.

import { sameBytes } from '../../core/bytes.js';

/** How many readings are taken once two have differed. A weak bit has only two values, so a third reading would always agree with one. */
const READINGS_TO_VOTE = 8;

export interface Verdict {
  bytes: Uint8Array;
  /** The offsets of bytes that varied more than damage on the line would explain. */
  unsteady: number[];
}

/** Gives nothing while more readings are needed. One that equals `wanted` is enough. */
export function weigh(readings: readonly Uint8Array[], wanted?: Uint8Array): Verdict | undefined {
  const [first, second] = readings;
  if (wanted && readings.some((reading) => sameBytes(reading, wanted))) return { bytes: wanted, unsteady: [] };
  if (second && sameBytes(first, second)) return { bytes: first, unsteady: [] };
  if (readings.length < READINGS_TO_VOTE) return undefined;
  const votes = Array.from(first, (_, at) => vote(readings.map((reading) => reading[at])));
  return {
    bytes: Uint8Array.from(votes, ({ value }) => value),
    unsteady: votes.flatMap(({ isSteady }, at) => (isSteady ? [] : [at])),
  };
}

/** The line may damage one byte twice, but hardly in the same way. */
function vote(values: readonly number[]): { value: number; isSteady: boolean } {
  const countOf = (value: number): number => values.filter((other) => other === value).length;
  const [value, ...rivals] = [...new Set(values)].sort((a, b) => countOf(b) - countOf(a));
  return { value, isSteady: rivals.length <= 2 && rivals.every((rival) => countOf(rival) === 1) };
}
