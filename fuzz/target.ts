// What the fuzzer needs of a parser.

import { bytesOf } from '../src/core/bytes.js';

/** A parser, and sound inputs for it. It may refuse an input with an InputError, and in no other way. */
export interface Target {
  samples: Uint8Array[];
  take(input: Uint8Array): unknown;
  /** Its share of the inputs that were asked for, if it is no parser and is slow. */
  share?: number;
}

export const texts = (...list: string[]): Uint8Array[] => list.map(bytesOf);
