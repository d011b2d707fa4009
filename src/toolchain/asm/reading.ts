// How a source is read. All its passes have the same reading.

import { type Certainty, type Dialect, RULES } from './dialects.js';
import { canonical } from './syntax.js';

export type Includer = (name: string, from: string | undefined) => { file: string; text: string };

export interface Reading {
  dialect: Dialect;
  certainty: Certainty;
  includer: Includer | undefined;
  /** M80's words that are the source's own names, and not directives. */
  ownNames?: ReadonlySet<string>;
  /** Names in which `$` counts, though the dialect ignores it. */
  keepDollars?: ReadonlySet<string>;
  /** A `!` in a comment is only text, though the dialect would end the comment there. */
  keepsCommentsWhole?: boolean;
  /** Code before any segment directive is in CSEG, and not in ASEG. */
  isInCseg?: boolean;
}

/** The name that a word stands for. */
export function nameOf(written: string, { dialect, keepDollars }: Reading): string {
  const plain = canonical(written);
  const keepsDollar = written[0] === '$' || RULES[dialect].dollarInName === 'kept' || keepDollars?.has(plain);
  return keepsDollar ? written.toUpperCase() : plain;
}
