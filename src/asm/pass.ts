// One pass of the assembler: each statement is parsed, and given to a macro, a directive or the encoder.

import { InputError } from '../core/errors.js';
import { formatSize, LIMITS } from '../core/limits.js';
import { ADDRESS_SPACE } from '../core/memory.js';
import { addressH, count, quote } from '../core/text-format.js';
import { ImageBuilder } from '../formats/image.js';
import type { AssembledLine } from './assembled-line.js';
import { Conditions } from './conditions.js';
import { type Diagnostic, StatementError } from './diagnostics.js';
import type { DirectiveContext } from './directive-context.js';
import { CONDITIONAL, DIRECTIVES, LISTING_CONTROL, OPENS_BLOCK, type Operation, TAKES_LABEL } from './directives.js';
import { evaluate, type Scope } from './expression.js';
import { encodeInstruction } from './instructions.js';
import { argumentText, type Bindings, type Macro } from './macros.js';
import type { BodyLine } from './origin.js';
import { Source, type SourceStatement } from './source.js';
import type { SymbolKind, SymbolTable } from './symbol-table.js';
import {
  type Dialect,
  escapeOf,
  MNEMONICS,
  parseStatement,
  type Span,
  type Statement,
  splitOperands,
} from './syntax.js';

export type Includer = (name: string, from: string | undefined) => { file: string; text: string };

const NO_BYTES: readonly number[] = [];
/** Patches may lay code over code, but not without end. */
const MOST_EMITTED = 16 * ADDRESS_SPACE;

/** One reading of the whole source. */
export class Pass implements Scope, DirectiveContext {
  readonly source: Source;
  readonly conditions: Conditions = new Conditions();
  readonly macros: Map<string, Macro> = new Map();
  readonly image: ImageBuilder = new ImageBuilder();
  readonly lines: AssembledLine[] = [];
  readonly diagnostics: Diagnostic[] = [];
  address = 0;
  here = 0;
  start: number | undefined;
  locals = 0;
  /** A limit was passed. */
  abandoned = false;

  private statement: SourceStatement | undefined;
  private record!: AssembledLine;
  private lacksValue = false;
  private emitted = 0;
  private overlapEnd = -1;

  constructor(
    readonly dialect: Dialect,
    readonly symbols: SymbolTable,
    private readonly includer: Includer | undefined,
  ) {
    this.source = new Source(dialect);
  }

  run(file: string | undefined, text: string): void {
    this.source.include(file, text);
    while (!this.abandoned) {
      try {
        this.statement = undefined;
        const statement = this.source.next();
        if (!statement) break;
        this.assemble(statement);
      } catch (error) {
        if (!(error instanceof StatementError)) throw error;
        this.abandoned = error.fatal;
        this.report('error', error.message, error.offset);
      }
    }
    const unclosed = this.conditions.open.at(-1);
    if (unclosed && !this.abandoned)
      this.diagnostics.push({ severity: 'error', message: 'this IF has no ENDIF', column: 1, ...unclosed.origin });
  }

  lookUp(name: string): number | undefined {
    return this.symbols.lookUp(name);
  }

  missing(name: string, offset: number): void {
    const hint = /^[A-F][\dA-F]*H$/.test(name) ? `; a hex number begins with a digit, as in 0${name}` : '';
    this.report('error', `${name} is not defined${hint}`, offset);
    this.lacksValue = true;
  }

  value(span: Span): number {
    return evaluate(span, this);
  }

  reportError({ message, offset }: StatementError): void {
    if (!this.lacksValue) this.report('error', message, offset);
  }

  warn(message: string, offset: number): void {
    this.report('warning', message, offset);
  }

  argument(span: Span): string {
    return argumentText(span, escapeOf(this.dialect), (expression) => this.value(expression));
  }

  define(name: Span, value: number, kind: SymbolKind): void {
    // A name defined in terms of itself must stay undefined, not settle on 0.
    if (this.lacksValue && kind === 'equ') return;
    this.symbols.define(name, { value: value & 0xffff, kind, origin: this.source.origin });
    Object.assign(this.record, { kind: 'value', address: value & 0xffff });
  }

  emit(bytes: readonly number[], kind: 'code' | 'data'): void {
    const { address } = this;
    this.advance(bytes.length);
    this.emitted += bytes.length;
    if (this.emitted > MOST_EMITTED)
      throw new StatementError(`the source makes more than ${formatSize(MOST_EMITTED)} of code`, 0, true);
    if (bytes.some((_, i) => this.image.get(address + i) !== undefined)) {
      if (address !== this.overlapEnd) this.warn(`this replaces what was assembled at ${addressH(address)}`, 0);
      this.overlapEnd = this.address;
    }
    for (let i = 0; i < bytes.length; i++) this.image.set(address + i, bytes[i]);
    Object.assign(this.record, { kind, address, bytes });
  }

  reserve(size: number): void {
    Object.assign(this.record, { address: this.address & 0xffff, reserved: size });
    this.advance(size);
  }

  private advance(size: number): void {
    const end = this.address + size;
    this.address = end > ADDRESS_SPACE ? end & 0xffff : end;
    if (end > ADDRESS_SPACE) throw new StatementError('this runs past address FFFFH', 0);
  }

  include(name: string): void {
    if (!this.includer) throw new InputError('there are no files here to include');
    const { file, text } = this.includer(name, this.source.origin.file);
    this.source.include(file, text);
  }

  expand(name: string, body: readonly BodyLine[], rounds: Iterable<Bindings>): void {
    this.source.expand(name, body, rounds, this.conditions.open.length);
  }

  /** The statements up to the ENDM that matches `opening`. */
  readBlock(opening: Span): BodyLine[] {
    const body: BodyLine[] = [];
    for (let depth = 1, next = this.source.nextInFrame(); next; next = this.source.nextInFrame()) {
      this.list(next);
      const { label, operation } = this.parseLeniently(next.span);
      const origin = next.written?.[0] ?? next.origin;
      if (OPENS_BLOCK.has(operation?.text ?? '')) depth++;
      if (operation?.text === 'ENDM' && --depth === 0)
        return label ? [...body, { text: `${label.text}:`, origin }] : body;
      body.push({ text: next.span.text, origin });
    }
    throw new StatementError(`this ${opening.text} has no ENDM`, opening.offset);
  }

  private list({ span, origin, macro, written }: SourceStatement): AssembledLine {
    const { file, line } = origin;
    const record: AssembledLine = {
      file,
      line,
      text: span.text,
      expanded: macro !== undefined,
      kind: 'none',
      address: 0,
      bytes: NO_BYTES,
    };
    if (written) record.written = written;
    this.lines.push(record);
    return record;
  }

  private parse(span: Span): Statement {
    return parseStatement(
      span,
      this.dialect,
      (name) => MNEMONICS.has(name) || DIRECTIVES.has(name) || this.macros.has(name),
    );
  }

  /** Text that is skipped or stored need not be a statement. */
  private parseLeniently(span: Span): Partial<Statement> {
    try {
      return this.parse(span);
    } catch (error) {
      if (error instanceof StatementError) return {};
      throw error;
    }
  }

  private assemble(statement: SourceStatement): void {
    this.statement = statement;
    this.source.origin = statement.origin;
    this.record = this.list(statement);
    this.here = this.address & 0xffff;
    this.lacksValue = false;
    const { assembling } = this.conditions;
    if (!assembling && !CONDITIONAL.has(this.parseLeniently(statement.span).operation?.text ?? '')) return;
    const { label, operation, operands } = this.parse(statement.span);
    if (label && assembling && !TAKES_LABEL.has(operation?.text ?? '')) this.define(label, this.address, 'label');
    if (operation) this.perform({ label, operation, operands });
  }

  private perform(statement: Operation): void {
    const { operation, operands } = statement;
    const macro = this.macros.get(operation.text);
    const directive = DIRECTIVES.get(operation.text);
    if (macro) this.call(macro, operands);
    else if (directive) directive(this, statement);
    else if (MNEMONICS.has(operation.text))
      this.emit(encodeInstruction(operation, splitOperands(operands), this), 'code');
    else if (!LISTING_CONTROL.test(operation.text)) {
      throw new StatementError(
        `${quote(operation.text)} is not an 8080 instruction, a directive or a macro`,
        operation.offset,
      );
    } else if (/\bINCLUDE\b/i.test(operands.text.replace(/'.*'/, ''))) {
      throw new StatementError('put $INCLUDE on a line of its own', operands.offset);
    }
  }

  private call({ name, parameters, body }: Macro, operands: Span): void {
    const spans = splitOperands(operands, escapeOf(this.dialect));
    const extra = spans[parameters.length];
    if (extra) this.warn(`${name} takes ${count(parameters.length, 'argument')}; the rest are ignored`, extra.offset);
    this.expand(name, body, [
      new Map(parameters.map((parameter, i) => [parameter, spans[i] ? this.argument(spans[i]) : ''])),
    ]);
  }

  private report(severity: Diagnostic['severity'], message: string, offset: number): void {
    // A first pass finds every forward reference undefined, so the cap limits the list and not the pass.
    if (this.diagnostics.length >= LIMITS.assemblyErrors && !this.abandoned) {
      const spare = severity === 'error' ? this.diagnostics.findIndex((other) => other.severity === 'warning') : -1;
      if (spare < 0) return;
      this.diagnostics.splice(spare, 1);
    }
    const { origin, macro, span } = this.statement ?? { origin: this.source.origin };
    const context = macro && span ? ` (in ${macro}: ${quote(span.text.trim().replace(/\s+/g, ' '))})` : '';
    const column = 1 + (macro ? Math.max(0, origin.text.search(/\S/)) : offset);
    this.diagnostics.push({ severity, message: message + context, column, ...origin });
  }
}
