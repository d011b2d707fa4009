// What a directive may ask of the pass that it is in.

import type { UnplacedWarning } from '../../../core/file-warnings.js';
import type { Conditions } from '../conditions.js';
import { StatementError } from '../diagnostics.js';
import type { Operands } from '../instructions.js';
import type { Bindings, Macro } from '../macros.js';
import type { BodyLine, Origin } from '../origin.js';
import type { Segments } from '../segments.js';
import type { Source } from '../source.js';
import type { SymbolKind, SymbolTable } from '../symbol-table.js';
import type { Dialect, Span, Statement } from '../syntax.js';
import { canonical, matchAt, NAME, splitOperands } from '../syntax.js';
import type { Datum, Value } from '../value.js';

/** What a source says to the linker. */
export interface Linkage {
  /** The source has a directive that only a linker can finish. */
  isRelocatable: boolean;
  name?: string;
  publics: Map<string, { origin: Origin; offset: number }>;
  /** The start address that END gives. */
  start?: Value;
}

export interface DirectiveContext extends Operands {
  readonly source: Source;
  readonly conditions: Conditions;
  readonly macros: Map<string, Macro>;
  readonly segments: Segments;
  readonly symbols: SymbolTable;
  readonly linkage: Linkage;
  /** How many names LOCAL has made. */
  locals: number;
  usesIfdef: boolean;
  define(name: Span, value: Value, kind: SymbolKind): void;
  emit(data: readonly Datum[], kind: 'code' | 'data'): void;
  reserve(size: number): void;
  warn(warning: UnplacedWarning, offset: number): void;
  /** Another dialect would read this statement in another way. */
  noteRival(dialect?: Dialect): void;
  /** The text that a macro's argument stands for. */
  argument(span: Span): string;
  /** The statements up to the ENDM that matches `opening`. */
  readBlock(opening: Span): BodyLine[];
  expand(name: string, body: readonly BodyLine[], rounds: Iterable<Bindings>): void;
  include(name: string): void;
  /** Whether it is a directive that no macro may replace. */
  isReserved(name: string): boolean;
}

export type Operation = Statement & { operation: Span };
export type Directive = (pass: DirectiveContext, statement: Operation) => void;

export function operandsOf({ operation, operands }: Operation, most: number = Number.POSITIVE_INFINITY): Span[] {
  const spans = splitOperands(operands);
  if (spans.length === 0) throw new StatementError(`${operation.text} needs an operand`, operation.offset);
  if (spans.length > most) throw new StatementError(`too many operands for ${operation.text}`, spans[most].offset);
  return spans;
}

export function labelOf({ label, operation }: Operation): Span {
  if (!label) throw new StatementError(`${operation.text} needs a name before it`, operation.offset);
  return label;
}

export function nameIn(span: Span | undefined, offset: number): string {
  if (!span || matchAt(NAME, span.text, 0) !== span.text)
    throw new StatementError('expected a name', span?.offset ?? offset);
  return canonical(span.text);
}

export function namesIn({ operands }: Operation): string[] {
  return splitOperands(operands).map((span) => nameIn(span, 0));
}

export type Directives = Readonly<Record<string, Directive>>;
