// The record that the listing and the debugger have of each statement.

import type { Origin } from './origin.js';

/** The result of assembling one statement. */
export interface AssembledLine {
  file: string | undefined;
  line: number;
  text: string;
  /** True for a statement that came out of a macro; `line` is then that of the call, or of a repeat block's ENDM. */
  expanded: boolean;
  /** @internal For such a statement: the lines of macro bodies that led to it. */
  written?: readonly Origin[];
  kind: 'code' | 'data' | 'value' | 'none';
  /** Where the bytes go, or the value of a label or an EQU. */
  address: number;
  bytes: readonly number[];
  /** @internal In relocatable code, until it is linked: the segment that `address` is an offset in. */
  segment?: number;
  /** @internal This is one of the instructions that a compiler made of this line. */
  compiled?: boolean;
  /** @internal For a DS: how many bytes it sets aside. */
  reserved?: number;
  /** @internal For an ORG in absolute code: the address that it gives. */
  origin?: number;
}

/** @internal Whether a DB has characters in quotes. */
export function isText({ kind, text }: AssembledLine): boolean {
  return kind === 'data' && /^[^;]*['"]/.test(text);
}
