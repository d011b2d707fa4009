// A usual slip in 8080 firmware, as a rule that finds where it may be and undoes it.

import type { ProgramView } from '../program-view.js';
import type { Change, SourceStatement } from '../statements.js';

export interface Guess {
  changes: Change[];
  /** The fact that the writer may have missed. */
  why: string;
  /** True if the source looks wrong by itself. Such guesses are tried first. */
  isLikely?: boolean;
  /** Guesses of one kind are also tried together. */
  kind?: string;
  /** What was changed, where a list of the changes would not be clear. */
  summary?: string;
}

/** Gives the guesses for one statement. A guess is shown only if a run proves it, so a rule may guess freely. */
export type Slip = (statement: SourceStatement, program: ProgramView) => Guess[];

/** In bytes: the size of a small loop. */
export const NEARBY = 40;

export const LOW_HALF: Readonly<Record<string, string>> = { B: 'C', D: 'E', H: 'L' };

export function replace(statement: SourceStatement, to: string[], why: string, isLikely = false): Guess {
  const kind = [statement.text, ...to].join().replace(/\s+/g, ' ').toUpperCase();
  return { changes: [{ statement, to }], why, isLikely, kind };
}

/** The same operands with another operation. */
export function asOperation({ operands }: SourceStatement, operation: string): string {
  return `${operation} ${operands.join(',')}`.trimEnd();
}

/** A byte as source must have it, with a digit first. */
export function literal(byte: number): string {
  return `${byte
    .toString(16)
    .toUpperCase()
    .padStart(2, '0')
    .replace(/^[A-F]/, '0$&')}H`;
}
