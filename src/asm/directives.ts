// What each directive does.
import { InputError } from '../core/errors.js';
import { addressH, hex, quote } from '../core/text-format.js';
import { StatementError } from './diagnostics.js';
import type { DirectiveContext } from './directive-context.js';
import { byteOperand, wordOperand } from './instructions.js';
import { argumentText, type Bindings } from './macros.js';
import {
  canonical,
  escapeOf,
  IGNORED_DIRECTIVES,
  isQuote,
  matchAt,
  NAME,
  type Span,
  type Statement,
  splitOperands,
  stringEnd,
} from './syntax.js';
import { readToken } from './tokens.js';

export type Operation = Statement & { operation: Span };
type Directive = (pass: DirectiveContext, statement: Operation) => void;

/** These take the label for their own use. Before any other operation, a label is the present address. */
export const TAKES_LABEL: ReadonlySet<string> = new Set(['EQU', 'SET', 'MACRO', 'ORG']);
export const OPENS_BLOCK: ReadonlySet<string> = new Set(['MACRO', 'REPT', 'IRP', 'IRPC']);
export const CONDITIONAL: ReadonlySet<string> = new Set(['IF', 'ELSE', 'ENDIF']);

function operandsOf({ operation, operands }: Operation, most: number = Number.POSITIVE_INFINITY): Span[] {
  const spans = splitOperands(operands);
  if (spans.length === 0) throw new StatementError(`${operation.text} needs an operand`, operation.offset);
  if (spans.length > most) throw new StatementError(`too many operands for ${operation.text}`, spans[most].offset);
  return spans;
}

function labelOf({ label, operation }: Operation): Span {
  if (!label) throw new StatementError(`${operation.text} needs a name before it`, operation.offset);
  return label;
}

function nameIn(span: Span | undefined, offset: number): string {
  if (!span || matchAt(NAME, span.text, 0) !== span.text)
    throw new StatementError('expected a name', span?.offset ?? offset);
  return canonical(span.text);
}

function namesIn({ operands }: Operation): string[] {
  return splitOperands(operands).map((span) => nameIn(span, 0));
}

function defineBytes(pass: DirectiveContext, span: Span): number[] {
  const isString = isQuote(span.text[0]) && stringEnd(span.text, 0) === span.text.length;
  return isString ? Array.from(readToken(span, 0)[0].text, (char) => char.charCodeAt(0)) : [byteOperand(span, pass)];
}

const assign =
  (kind: 'equ' | 'set'): Directive =>
  (pass, statement) =>
    pass.define(labelOf(statement), pass.value(operandsOf(statement, 1)[0]), kind);

/** IRP and IRPC: the block, once for each item. */
const iterate =
  (items: (pass: DirectiveContext, list: string) => string[]): Directive =>
  (pass, { operation, operands }) => {
    const body = pass.readBlock(operation);
    const [name, list, extra] = splitOperands(operands, escapeOf(pass.dialect));
    const parameter = nameIn(name, operation.offset);
    if (extra) throw new StatementError('put the list in angle brackets: <a,b>', extra.offset);
    const values = items(pass, list ? pass.argument(list) : '');
    const rounds = (values.length > 0 ? values : ['']).map((value): Bindings => new Map([[parameter, value]]));
    pass.expand(operation.text, body, rounds);
  };

const include =
  (suffix: string): Directive =>
  (pass, { operation, operands }) => {
    // ISIS-II names the drive, as in :F1:DEFS.INC.
    const name = (/^\((.*)\)$|^'(.*)'$|^"(.*)"$/.exec(operands.text)?.slice(1).join('') ?? operands.text)
      .trim()
      .replace(/^:F\d:/i, '');
    if (name === '') throw new StatementError(`${operation.text} needs a file name`, operation.offset);
    try {
      pass.include(name.includes('.') ? name : name + suffix);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw new StatementError(`cannot include ${quote(name)}: ${error.reason}`, operands.offset);
    }
  };

const ignored: Directive = () => {};

const relocatable: Directive = (_, { operation }) => {
  throw new StatementError(
    `${operation.text} is for a linker, and this assembler makes absolute code; use ORG`,
    operation.offset,
  );
};

function macroBindings(pass: DirectiveContext, { operation }: Operation): Bindings {
  const { bindings } = pass.source;
  if (!bindings) throw new StatementError(`${operation.text} is allowed only inside a macro`, operation.offset);
  return bindings;
}

export const DIRECTIVES: ReadonlyMap<string, Directive> = new Map(
  Object.entries<Directive>({
    EQU: assign('equ'),
    SET: assign('set'),
    ORG(pass, statement) {
      const before = pass.address;
      pass.address = pass.value(operandsOf(statement, 1)[0]);
      if (statement.label) pass.define(statement.label, pass.dialect === 'intel' ? before : pass.address, 'label');
    },
    DB: (pass, statement) =>
      pass.emit(
        operandsOf(statement).flatMap((span) => defineBytes(pass, span)),
        'data',
      ),
    DW: (pass, statement) =>
      pass.emit(
        operandsOf(statement).flatMap((span) => wordOperand(span, pass)),
        'data',
      ),
    DS(pass, statement) {
      const [size, fill] = operandsOf(statement, 2);
      if (fill) pass.emit(new Array(pass.value(size)).fill(byteOperand(fill, pass)), 'data');
      else pass.reserve(pass.value(size));
    },
    END(pass, { operands }) {
      pass.source.end();
      if (operands.text !== '') pass.start = pass.value(operands);
    },

    IF(pass, statement) {
      pass.conditions.begin(pass.source.origin, () => {
        const value = pass.value(statement.operands);
        const holds = (pass.dialect === 'intel' ? value & 1 : value) !== 0;
        if (value !== 0 && (value & 1) === 0) {
          const rule = holds ? 'any value but 0 is true' : 'Intel tests bit 0 alone';
          pass.warn(
            `the condition is ${addressH(value)}, taken as ${holds}: ${rule}; add NE 0 to be plain`,
            statement.operands.offset,
          );
        }
        return holds;
      });
    },
    ELSE: (pass, { operation }) => pass.conditions.alternate(operation.offset),
    ENDIF: (pass, { operation }) => pass.conditions.end(operation.offset),

    MACRO(pass, statement) {
      const body = pass.readBlock(statement.operation);
      const { text: name, offset } = labelOf(statement);
      if (DIRECTIVES.has(name)) throw new StatementError(`${name} is a directive, and cannot name a macro`, offset);
      pass.macros.set(name, { name, parameters: namesIn(statement), body });
    },
    REPT(pass, statement) {
      const body = pass.readBlock(statement.operation);
      pass.expand('REPT', body, new Array<Bindings>(pass.value(operandsOf(statement, 1)[0])).fill(new Map()));
    },
    IRP: iterate((pass, text) =>
      splitOperands({ text, offset: 0 }, escapeOf(pass.dialect)).map((item) =>
        argumentText(item, escapeOf(pass.dialect), (span) => pass.value(span)),
      ),
    ),
    IRPC: iterate((_, text) => [...text]),
    LOCAL(pass, statement) {
      const bindings = macroBindings(pass, statement);
      for (const name of namesIn(statement)) bindings.set(name, `??${hex(++pass.locals, 4)}`);
    },
    EXITM(pass, statement) {
      macroBindings(pass, statement);
      pass.conditions.open.splice(pass.source.leaveMacro());
    },
    ENDM(_, { operation }) {
      throw new StatementError('this ENDM has no MACRO, REPT, IRP or IRPC', operation.offset);
    },

    INCLUDE: include(''),
    $INCLUDE: include(''),
    MACLIB: include('.LIB'),
    ...Object.fromEntries(IGNORED_DIRECTIVES.map((name) => [name, ignored])),
    ...Object.fromEntries(['CSEG', 'DSEG', 'EXTRN', 'STKLN'].map((name) => [name, relocatable])),
  }),
);

/** Controls that shape only a listing or an object file. Digital Research's are `$+PRINT`, `$-MACRO` and the like. */
export const LISTING_CONTROL: RegExp =
  /^\$([-+*]\w*|(NO)?(COND|DEBUG|EJECT|GEN|LIST|MACRODEBUG|MACROFILE|MOD85|OBJECT|PAGELENGTH|PAGEWIDTH|PAGING|PRINT|RESTORE|SAVE|SYMBOLS|TITLE|TTY|XREF))$/;
