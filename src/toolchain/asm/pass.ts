// One pass of the assembler: each statement is parsed, and given to a macro, a directive or the encoder.

import { InputError } from '../../core/errors.js';
import type { UnplacedWarning } from '../../core/file-warnings.js';
import { LIMITS } from '../../core/limits.js';
import { addressH, count, quote } from '../../core/text-format.js';
import { SegmentId } from '../../formats/objects/object-module.js';
import type { AssembledLine } from './assembled-line.js';
import { Conditions } from './conditions.js';
import { type Diagnostic, StatementError } from './diagnostics.js';
import type { DirectiveContext, Linkage, Operation } from './directives/directive-context.js';
import {
  CONDITIONAL,
  DIRECTIVES,
  directiveOf,
  directiveWords,
  isM80Word,
  isReservedDirective,
  LISTING_CONTROL,
  OPENS_BLOCK,
  STANDS_ALONE,
  TAKES_LABEL,
} from './directives/directives.js';
import { evaluate, type Scope } from './expression.js';
import { encodeInstruction } from './instructions.js';
import { argumentText, type Bindings, type Macro } from './macros.js';
import type { BodyLine, Origin } from './origin.js';
import { Segments } from './segments.js';
import { Source, type SourceStatement } from './source.js';
import { didYouMean, hintOfComment, mistakeInName, otherProcessor, warningForLabel } from './spelling.js';
import type { Vocabulary } from './statement-parser.js';
import { parseStatement } from './statement-parser.js';
import type { SymbolKind, SymbolTable } from './symbol-table.js';
import { type Dialect, escapeOf, MNEMONICS, type Span, type Statement, splitOperands } from './syntax.js';
import type { Datum, Value } from './value.js';

export type Includer = (name: string, from: string | undefined) => { file: string; text: string };

const TRUTH_VALUES: ReadonlyMap<string, Value> = new Map([
  ['FALSE', { number: 0 }],
  ['TRUE', { number: 1 }],
]);
const NO_BYTES: readonly number[] = [];
/** Each search for a name that was meant goes through all the symbols. */
const MOST_HINTS = 20;

/** One reading of the whole source. */
export class Pass implements Scope, DirectiveContext, Vocabulary {
  readonly source: Source;
  readonly conditions: Conditions = new Conditions();
  readonly macros: Map<string, Macro> = new Map();
  readonly segments: Segments = new Segments();
  readonly linkage: Linkage = { isRelocatable: false, publics: new Map() };
  /** The dialects that might read some statement in another way. */
  readonly rivals: Set<Dialect> = new Set();
  /** M80's words that were taken for directives, where an older source would have meant labels. */
  readonly possibleLabels: Set<string> = new Set();
  readonly lines: AssembledLine[] = [];
  readonly diagnostics: Diagnostic[] = [];
  here: Value = { number: 0 };
  locals = 0;
  usesIfdef = false;
  /** A limit was exceeded. */
  abandoned = false;

  private statement: SourceStatement | undefined;
  private record!: AssembledLine;
  private lacksValue = false;
  private hints = 0;
  /** The last label with no dot before it. In the modern dialect, those with a dot are local to it. */
  private scope = '';
  private readonly bareLabels: { name: string; origin: Origin }[] = [];
  private overlapEnd = -1;

  constructor(
    readonly dialect: Dialect,
    readonly symbols: SymbolTable,
    private readonly includer: Includer | undefined,
    /** Words that are the source's own names in this pass, and not directives. */
    private readonly ownNames: ReadonlySet<string>,
  ) {
    // MAC closes the IFs that a macro leaves open.
    this.source = new Source(dialect, (open) => {
      if (dialect === 'dri') this.conditions.open.splice(open);
    });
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
        this.report({ severity: 'error', message: error.message }, error.offset);
      }
    }
    if (!this.abandoned) this.finish();
  }

  lookUp(name: string): Value | undefined {
    const value =
      (this.isLocal(name) ? this.symbols.lookUp(this.scope + name) : undefined) ?? this.symbols.lookUp(name);
    return value ?? (this.dialect === 'modern' ? TRUTH_VALUES.get(name) : undefined);
  }

  missing(name: string, offset: number): void {
    const mistake = mistakeInName(name);
    const meant = mistake || this.hints++ >= MOST_HINTS ? '' : didYouMean(name, this.symbols.names);
    const message = `${name} is not defined${mistake ? `; ${mistake}` : meant}`;
    this.report({ severity: 'error', kind: 'undefined-symbol', message }, offset);
    this.lacksValue = true;
  }

  evaluate(span: Span): Value {
    return evaluate(span, this);
  }

  noteRival(dialect: Dialect = this.dialect === 'dri' ? 'intel' : 'dri'): void {
    this.rivals.add(dialect);
  }

  suspect(warning: UnplacedWarning, offset: number): void {
    if (!this.statement?.macro) this.warn(warning, offset);
  }

  operationOf(word: string): string | undefined {
    if (MNEMONICS.has(word) || this.macros.has(word)) return word;
    return this.ownNames.has(word) ? undefined : directiveOf(word, this.dialect);
  }

  notePossibleLabel(word: string): void {
    if (this.isM80Word(word)) this.possibleLabels.add(word);
  }

  isM80Word(word: string): boolean {
    return !this.macros.has(word) && isM80Word(word);
  }

  mayBeLabel(word: string): boolean {
    const directive = MNEMONICS.has(word) || this.macros.has(word) ? undefined : directiveOf(word, this.dialect);
    const isCertain =
      directive === undefined || word[0] === '.' || /^DEF[BW]$/.test(word) || CONDITIONAL.has(directive);
    return !isCertain && !isReservedDirective(word) && !STANDS_ALONE.has(directive);
  }

  isReserved(name: string): boolean {
    return isReservedDirective(name);
  }

  value(span: Span): number {
    const { number, base } = this.evaluate(span);
    if (base !== undefined)
      this.reportError(new StatementError('this must be a number, and not a relocatable address', span.offset));
    return number;
  }

  reportError({ message, offset }: StatementError): void {
    if (!this.lacksValue) this.report({ severity: 'error', message }, offset);
  }

  warn(warning: UnplacedWarning, offset: number): void {
    this.report({ severity: 'warning', ...warning }, offset);
  }

  argument(span: Span): string {
    return argumentText(span, escapeOf(this.dialect), (expression) => this.value(expression));
  }

  define(name: Span, value: Value, kind: SymbolKind): void {
    // A name defined in terms of itself must stay undefined, not settle on 0.
    if (this.lacksValue && kind === 'equ') return;
    const definition = { value, kind, origin: this.source.origin };
    const isLocal = kind === 'label' && this.isLocal(name.text);
    if (isLocal) this.symbols.define({ ...name, text: this.scope + name.text }, definition);
    else if (kind === 'label') this.scope = name.text;
    // The first of that name can also be reached from anywhere.
    if (!isLocal || !this.symbols.definitions.has(name.text)) this.symbols.define(name, definition);
    const segment = typeof value.base === 'number' && !value.half ? value.base : undefined;
    Object.assign(this.record, { kind: 'value', address: value.number }, segment && { segment });
  }

  emit(data: readonly Datum[], kind: 'code' | 'data'): void {
    const { counter: address, id: segment } = this.segments;
    const { bytes, overlaps } = this.segments.emit(data);
    if (overlaps && address !== this.overlapEnd)
      this.warn(
        {
          kind: 'overlap',
          message: `this replaces what was assembled at ${addressH(address)}`,
          advice: 'Move one of the two with ORG, or make the first shorter',
        },
        0,
      );
    if (overlaps) this.overlapEnd = this.segments.counter;
    Object.assign(this.record, { kind, address, bytes }, segment && { segment });
  }

  reserve(size: number): void {
    const { counter, id: segment } = this.segments;
    Object.assign(this.record, { address: counter & 0xffff, reserved: size }, segment && { segment });
    this.segments.reserve(size);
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
    return parseStatement(span, this);
  }

  private isLocal(name: string): boolean {
    return this.dialect === 'modern' && name[0] === '.' && this.scope !== '';
  }

  /** What can be said only at the end of the source. */
  private finish(): void {
    const { symbols, linkage, diagnostics } = this;
    const unclosed = this.conditions.open.at(-1);
    if (unclosed)
      diagnostics.push({ severity: 'error', message: 'this IF has no ENDIF', column: 1, ...unclosed.origin });
    for (const { name, origin } of this.bareLabels.slice(0, LIMITS.assemblyErrors)) {
      const warning = symbols.used.has(name) || linkage.publics.has(name) ? undefined : warningForLabel(name);
      if (warning)
        diagnostics.push({
          severity: 'warning',
          kind: 'label-like-instruction',
          message: warning,
          column: 1,
          ...origin,
        });
    }
    if (!linkage.isRelocatable) return;
    for (const [name, base] of [
      ['STACK', SegmentId.STACK],
      ['MEMORY', SegmentId.MEMORY],
    ] as const)
      if (!symbols.definitions.has(name))
        symbols.definitions.set(name, { value: { number: 0, base }, kind: 'predefined', origin: this.source.origin });
    for (const [name, { origin, offset }] of [...linkage.publics].slice(0, LIMITS.symbols)) {
      const value = symbols.definitions.get(name)?.value;
      if (value && typeof value.base !== 'string' && !value.half) continue;
      const message = `${name} is PUBLIC, but ${value ? 'is neither a number nor an address of this module' : 'is not defined'}`;
      if (diagnostics.length < LIMITS.assemblyErrors)
        diagnostics.push({ severity: 'error', message, column: offset + 1, ...origin });
    }
  }

  /** Text that is skipped or stored need not be a statement. */
  parseLeniently(span: Span): Partial<Statement> {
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
    this.here = this.segments.here;
    this.lacksValue = false;
    if (statement.origin.text.includes('!')) this.noteRival();
    const { assembling } = this.conditions;
    if (!assembling && !CONDITIONAL.has(this.parseLeniently(statement.span).operation?.text ?? '')) return;
    const parsed = this.parse(statement.span);
    const { label, colons, operation } = parsed;
    if (label && assembling && !TAKES_LABEL.has(operation?.text ?? '')) this.define(label, this.here, 'label');
    if (label && colons === 2) this.linkage.publics.set(label.text, { origin: statement.origin, offset: label.offset });
    if (label && !colons && !operation) this.bareLabels.push({ name: label.text, origin: statement.origin });
    if (operation) this.perform({ ...parsed, operation });
  }

  private perform(statement: Operation): void {
    const { operation, operands, isKnown } = statement;
    const { text, offset } = operation;
    const macro = this.macros.get(text);
    const directive = isKnown && DIRECTIVES.get(text);
    if (macro) this.call(macro, operands);
    else if (directive) directive(this, statement);
    else if (MNEMONICS.has(text)) this.emit(encodeInstruction(operation, splitOperands(operands), this), 'code');
    else if (!LISTING_CONTROL.test(text)) {
      const meant =
        this.hints++ < MOST_HINTS
          ? didYouMean(text, [...MNEMONICS, ...directiveWords(this.dialect), ...this.macros.keys()])
          : '';
      throw new StatementError(
        otherProcessor(text) ?? `${quote(text)} is not an 8080 instruction, a directive or a macro${meant}`,
        offset,
      );
    } else if (/\bINCLUDE\b/i.test(operands.text.replace(/'.*'/, ''))) {
      throw new StatementError('put $INCLUDE on a line of its own', operands.offset);
    }
  }

  private call({ name, parameters, body }: Macro, operands: Span): void {
    const spans = splitOperands(operands, escapeOf(this.dialect));
    const extra = spans[parameters.length];
    if (extra)
      this.warn(
        {
          kind: 'extra-arguments',
          message: `${name} takes ${count(parameters.length, 'argument')}; the rest are ignored`,
        },
        extra.offset,
      );
    this.expand(name, body, [
      new Map(parameters.map((parameter, i) => [parameter, spans[i] ? this.argument(spans[i]) : ''])),
    ]);
  }

  private report(said: Omit<Diagnostic, keyof Origin | 'column'>, offset: number): void {
    const { severity, message } = said;
    // A first pass finds every forward reference undefined, so the cap limits the list and not the pass.
    if (this.diagnostics.length >= LIMITS.assemblyErrors && !this.abandoned) {
      const spare = severity === 'error' ? this.diagnostics.findIndex((other) => other.severity === 'warning') : -1;
      if (spare < 0) return;
      this.diagnostics.splice(spare, 1);
    }
    const { origin, macro, span } = this.statement ?? { origin: this.source.origin };
    const context = macro && span ? ` (in ${macro}: ${quote(span.text.trim().replace(/\s+/g, ' '))})` : '';
    const column = 1 + (macro ? Math.max(0, origin.text.search(/\S/)) : offset);
    const hint = severity === 'error' ? hintOfComment(origin.text, offset) : '';
    this.diagnostics.push({ ...said, message: message + hint + context, column, ...origin });
  }
}
