// What a directive may ask of the pass that it is in.

import type { UnplacedWarning } from '../../../core/file-warnings.js';
import type { Conditions } from '../conditions.js';
import { StatementError } from '../diagnostics.js';
import type { Dialect } from '../dialects.js';
import type { Operands } from '../instructions.js';
import type { ArgumentContext } from '../macro-arguments.js';
import type { Bindings, Macro } from '../macros.js';
import type { BodyLine, Origin } from '../origin.js';
import type { Segments } from '../segments.js';
import type { Source } from '../source.js';
import type { SymbolKind, SymbolTable } from '../symbol-table.js';
import type { Span, Statement } from '../syntax.js';
import { M80_NAME, matchAt, NAME, splitOperands } from '../syntax.js';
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

export interface DirectiveContext extends Operands, ArgumentContext {
  readonly source: Source;
  readonly conditions: Conditions;
  readonly macros: Map<string, Macro>;
  readonly segments: Segments;
  readonly symbols: SymbolTable;
  readonly linkage: Linkage;
  /** How many names LOCAL has made. */
  locals: number;
  usesIfdef: boolean;
  radix: number;
  /** The value of `$`. */
  here: Value;
  /** The statement comes from a macro. */
  readonly isExpanded: boolean;
  define(name: Span, value: Value, kind: SymbolKind): void;
  emit(data: readonly Datum[], kind: 'code' | 'data'): void;
  reserve(size: number): void;
  moveTo(origin: number): void;
  warn(warning: UnplacedWarning, offset: number): void;
  /** `; did you mean X?`, or nothing. */
  suggest(written: string, known: () => string[]): string;
  /** Another dialect would read this statement in another way. */
  noteRival(dialect?: Dialect): void;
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

/** `offset` is the place to blame if there is no span. */
export function nameIn(pass: DirectiveContext, span: Span | undefined, offset = 0): string {
  if (!span || matchAt(pass.dialect === 'm80' ? M80_NAME : NAME, span.text, 0) !== span.text)
    throw new StatementError('expected a name', span?.offset ?? offset);
  return pass.nameOf(span.text);
}

export function namesIn(pass: DirectiveContext, { operands }: Operation): string[] {
  return splitOperands(operands).map((span) => nameIn(pass, span));
}

export type Directives = Readonly<Record<string, Directive>>;
