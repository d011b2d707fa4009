// What an expression needs from the assembler's pass, or from the debugger.

import type { StatementError } from './diagnostics.js';
import type { Slip } from './dialects.js';
import type { TokenRules } from './tokens.js';
import type { Value } from './value.js';

export interface Scope extends TokenRules {
  /** The value of `$`. */
  here: Value;
  lookUp(name: string, offset: number): Value | undefined;
  /** For the debugger, in which a register stands for what it holds. */
  register?(name: string): number | undefined;
  functions?: ReadonlyMap<string, (argument: number) => number>;
  /** Of a number with no suffix. */
  radix?: number;
  /** Whether the expression names an external. */
  hasExternal?(): boolean;
  /** False if the value goes into a byte, or into no code at all. */
  isWord?: boolean;
  /** A name has no value. The expression goes on with 0 for it, so that the statement keeps its length. */
  missing(name: string, offset: number): void;
  reportError?(error: StatementError): void;
  tolerates?(slip: Slip): boolean;
  /** Warns of a slip, and says what the original tool does with it. */
  tolerate?(slip: Slip, error: StatementError, outcome: string): void;
  /** Another dialect would read this in another way. */
  noteRival?(): void;
}
