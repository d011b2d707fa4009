// What a directive may ask of the pass that it is in.

import type { Conditions } from './conditions.js';
import type { Operands } from './instructions.js';
import type { Bindings, Macro } from './macros.js';
import type { BodyLine } from './origin.js';
import type { Source } from './source.js';
import type { SymbolKind } from './symbol-table.js';
import type { Dialect, Span } from './syntax.js';

export interface DirectiveContext extends Operands {
  readonly dialect: Dialect;
  readonly source: Source;
  readonly conditions: Conditions;
  readonly macros: Map<string, Macro>;
  /** The location counter. */
  address: number;
  /** The start address that END gives. */
  start: number | undefined;
  /** How many names LOCAL has made. */
  locals: number;
  define(name: Span, value: number, kind: SymbolKind): void;
  emit(bytes: readonly number[], kind: 'code' | 'data'): void;
  reserve(size: number): void;
  warn(message: string, offset: number): void;
  /** The text that a macro's argument stands for. */
  argument(span: Span): string;
  /** The statements up to the ENDM that matches `opening`. */
  readBlock(opening: Span): BodyLine[];
  expand(name: string, body: readonly BodyLine[], rounds: Iterable<Bindings>): void;
  include(name: string): void;
}
