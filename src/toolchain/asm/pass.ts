// One pass of the assembler: it reads each statement, and holds all that the statements build up.

import { InputError } from '../../core/errors.js';
import type { UnplacedWarning } from '../../core/file-warnings.js';
import { addressH } from '../../core/text-format.js';
import { SegmentId } from '../../formats/objects/object-module.js';
import { OPCODES } from '../../hardware/chips/i8080/opcodes.js';
import type { AssembledLine } from './assembled-line.js';
import { Conditions } from './conditions.js';
import { addDiagnostic, type Unplaced } from './diagnostic-list.js';
import { type Diagnostic, StatementError } from './diagnostics.js';
import { type Dialect, type DialectRules, isTolerated, RULES, type Slip, warningKindOf } from './dialects.js';
import type { DirectiveContext, Linkage } from './directives/directive-context.js';
import { CONDITIONAL, isReservedDirective, OPENS_BLOCK, TAKES_LABEL } from './directives/directives.js';
import {
  type BareLabel,
  defineStackAndMemory,
  faultyPublics,
  labelsLikeInstructions,
  unclosedIf,
} from './end-of-source.js';
import { evaluate } from './expression.js';
import type { Bindings, Macro } from './macros.js';
import { NameResolver } from './name-resolver.js';
import { checkComment, perform, withoutM80Marks } from './operations.js';
import type { BodyLine } from './origin.js';
import { nameOf, type Reading } from './reading.js';
import type { Scope } from './scope.js';
import { Segments } from './segments.js';
import { Source, type SourceStatement } from './source.js';
import { didYouMean, mistakeInName } from './spelling.js';
import { parseStatement } from './statement-parser.js';
import type { Definition, SymbolKind, SymbolTable } from './symbol-table.js';
import type { Span, Statement } from './syntax.js';
import type { Datum, Value } from './value.js';
import { isComputed } from './value.js';
import { Vocabulary } from './vocabulary.js';

const NO_BYTES: readonly number[] = [];
/** Each search for a name that was meant goes through all the symbols. */
const MOST_HINTS = 20;

/** The statements for whose operands ASM80 puts the first of two letters in the high byte. */
const TAKES_WORD: ReadonlySet<string> = new Set([
  'DW',
  'EQU',
  'SET',
  'ORG',
  'DS',
  ...OPCODES.filter(({ length }) => length === 3).map(({ mnemonic }) => mnemonic),
]);

/** One reading of the whole source. */
export class Pass implements Scope, DirectiveContext {
  readonly dialect: Dialect;
  readonly rules: DialectRules;
  readonly source: Source;
  readonly conditions: Conditions;
  readonly macros: Map<string, Macro> = new Map();
  readonly segments: Segments;
  readonly linkage: Linkage = { isRelocatable: false, publics: new Map() };
  /** Who might read some statement in another way: the other original tools, or one dialect. */
  readonly rivals: Set<Dialect | 'originals'> = new Set();
  readonly vocabulary: Vocabulary;
  readonly lines: AssembledLine[] = [];
  readonly diagnostics: Diagnostic[] = [];
  here: Value = { number: 0 };
  isWord = true;
  radix = 10;
  locals = 0;
  usesIfdef = false;
  /** A limit was exceeded. */
  abandoned = false;

  private statement: SourceStatement | undefined;
  private record!: AssembledLine;
  private expression = '';
  private lacksValue = false;
  private hints = 0;
  private readonly names: NameResolver;
  private readonly bareLabels: BareLabel[] = [];
  private overlapEnd = -1;

  constructor(
    readonly reading: Reading,
    readonly symbols: SymbolTable,
    firstPass: ReadonlyMap<string, Definition> | undefined,
  ) {
    this.dialect = reading.dialect;
    this.rules = RULES[reading.dialect];
    this.vocabulary = new Vocabulary(reading, this.macros);
    this.names = new NameResolver(this, firstPass);
    this.conditions = new Conditions(this.rules.ifs !== 'flat');
    this.segments = new Segments(reading.isInCseg ? SegmentId.CODE : SegmentId.ABSOLUTE);
    this.source = new Source(reading, (open) => {
      if (this.rules.ifs === 'nest, and end with their macro') this.conditions.open.splice(open);
    });
  }

  get isOriginal(): boolean {
    return this.reading.certainty === 'sure';
  }

  get isExpanded(): boolean {
    return this.statement?.macro !== undefined;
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

  nameOf(written: string): string {
    return nameOf(written, this.reading);
  }

  lookUp(name: string, offset: number): Value | undefined {
    return this.names.lookUp(name, offset);
  }

  symbolNamed(register: string): SymbolKind | undefined {
    if (!this.tolerates('register-as-symbol')) return undefined;
    // Looking it up asks for another pass, if it is defined further on.
    return this.symbols.lookUp(register) && this.symbols.kindOf(register);
  }

  tolerates(slip: Slip): boolean {
    return isTolerated(slip, this.dialect, this.reading.certainty);
  }

  tolerate(slip: Slip, error: StatementError, outcome: string): void {
    // Of Digital Research's two tools, only ASM takes an ENDIF with no IF.
    const tool = slip === 'stray-endif' ? RULES['dri-asm'].tool : this.rules.tool;
    if (this.tolerates(slip))
      this.warn({ kind: warningKindOf(slip), message: `${error.message}; ${tool} ${outcome}` }, error.offset);
    else this.reportError(error);
  }

  missing(name: string, offset: number): void {
    const mistake = mistakeInName(name);
    const message = `${name} is not defined${mistake ? `; ${mistake}` : this.suggest(name, () => this.symbols.names)}`;
    this.report({ severity: 'error', kind: 'undefined-symbol', message }, offset);
    this.lacksValue = true;
  }

  suggest(written: string, known: () => string[]): string {
    this.hints++;
    return this.hints > MOST_HINTS ? '' : didYouMean(written, known());
  }

  evaluate(span: Span): Value {
    this.expression = span.text;
    return evaluate(span, this);
  }

  hasExternal(): boolean {
    const words = this.expression.replace(/'[^']*'/g, '').match(/[\w?@$.]+/g) ?? [];
    return words.some((word) => this.symbols.kindOf(this.nameOf(word)) === 'external');
  }

  noteRival(dialect?: Dialect): void {
    this.rivals.add(dialect ?? 'originals');
  }

  suspect(warning: UnplacedWarning, offset: number): void {
    if (!this.isExpanded) this.warn(warning, offset);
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

  define(name: Span, { formula, ...value }: Value, kind: SymbolKind): void {
    if (isComputed({ ...value, formula }))
      throw new StatementError('a symbol can only be a number, or an address plus a number', name.offset);
    // A name defined in terms of itself must stay undefined, not settle on 0.
    if (this.lacksValue && kind === 'equ') return;
    this.names.define(name, value, kind);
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

  moveTo(origin: number): void {
    if (!this.segments.id) this.record.origin = origin;
    this.segments.moveTo(origin);
  }

  include(name: string): void {
    const { includer } = this.reading;
    if (!includer) throw new InputError('there are no files here to include');
    const { file, text } = includer(name, this.source.origin.file);
    this.source.include(file, text);
  }

  expand(name: string, body: readonly BodyLine[], rounds: Iterable<Bindings>): void {
    this.noteRival();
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
    return parseStatement(span, this.vocabulary);
  }

  private finish(): void {
    this.diagnostics.push(...unclosedIf(this), ...labelsLikeInstructions(this, this.bareLabels));
    if (!this.linkage.isRelocatable) return;
    defineStackAndMemory(this);
    this.diagnostics.push(...faultyPublics(this));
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
    if (!assembling && !isConditional(this.parseLeniently(statement.span))) return;
    if (assembling && this.reading.keepsCommentsWhole) checkComment(this, statement.span);
    const parsed = this.parse(this.dialect === 'm80' ? withoutM80Marks(this, statement.span) : statement.span);
    const { label, colons, operation } = parsed;
    this.isWord = TAKES_WORD.has(operation?.text ?? '');
    if (label && assembling && !TAKES_LABEL.has(operation?.text ?? '')) this.define(label, this.here, 'label');
    if (label && colons === 2) this.linkage.publics.set(label.text, { origin: statement.origin, offset: label.offset });
    if (label && !colons && !operation) this.bareLabels.push({ name: label.text, origin: statement.origin });
    if (operation) perform(this, { ...parsed, operation });
  }

  private report(said: Unplaced, offset: number): void {
    addDiagnostic(this.diagnostics, said, this.statement ?? { origin: this.source.origin }, offset, this.abandoned);
  }
}

function isConditional({ operation, isKnown }: Partial<Statement>): boolean {
  return isKnown === true && CONDITIONAL.has(operation?.text ?? '');
}
