// Macros, repeats and includes.

import { InputError } from '../../../core/errors.js';
import { hex, quote } from '../../../core/text-format.js';
import { StatementError } from '../diagnostics.js';
import type { Bindings } from '../macros.js';
import { argumentText } from '../macros.js';
import type { Statement } from '../syntax.js';
import { canonical, escapeOf, splitOperands } from '../syntax.js';
import type { Directive, DirectiveContext, Directives, Operation } from './directive-context.js';
import { labelOf, nameIn, namesIn, operandsOf } from './directive-context.js';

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

/** Each directive that includes a file, and the type that it adds to a name with none. */
const DEFAULT_TYPES: Readonly<Record<string, string>> = { INCLUDE: '', $INCLUDE: '', MACLIB: '.LIB' };

/** The file that a statement includes, if it includes one. */
export function includedName({ operation, operands }: Partial<Statement>): string | undefined {
  if (!operation || !operands || !Object.hasOwn(DEFAULT_TYPES, operation.text)) return undefined;
  // ISIS-II names the drive, as in :F1:DEFS.INC.
  const name = (/^\((.*)\)$|^'(.*)'$|^"(.*)"$/.exec(operands.text)?.slice(1).join('') ?? operands.text)
    .trim()
    .replace(/^:F\d:/i, '');
  if (name === '') return undefined;
  return name.includes('.') ? name : name + DEFAULT_TYPES[operation.text];
}

const include: Directive = (pass, statement) => {
  const { operation, operands } = statement;
  const name = includedName(statement);
  if (name === undefined) throw new StatementError(`${operation.text} needs a file name`, operation.offset);
  try {
    pass.include(name);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new StatementError(`cannot include ${quote(name)}: ${error.reason}`, operands.offset);
  }
};

function macroBindings(pass: DirectiveContext, { operation }: Operation): Bindings {
  const { bindings } = pass.source;
  if (!bindings) throw new StatementError(`${operation.text} is allowed only inside a macro`, operation.offset);
  return bindings;
}

export const MACRO_DIRECTIVES: Directives = {
  MACRO(pass, statement) {
    const body = pass.readBlock(statement.operation);
    // The name may also come first among the operands, as in .macro NAME A,B.
    const [, first = '', others] = /^(\S*)\s*,?(.*)$/.exec(statement.operands.text.replace(/^(\w+),/, '$1 ')) ?? [];
    const isNamedAfter = !statement.label && pass.dialect === 'modern' && first !== '';
    const operands = isNamedAfter ? { ...statement.operands, text: others.trim() } : statement.operands;
    const { text: name, offset } = isNamedAfter ? { ...operands, text: canonical(first) } : labelOf(statement);
    if (pass.isReserved(name)) throw new StatementError(`${name} is a directive, and cannot name a macro`, offset);
    pass.macros.set(name, { name, parameters: namesIn({ ...statement, operands }), body });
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

  INCLUDE: include,
  $INCLUDE: include,
  MACLIB: include,
};
