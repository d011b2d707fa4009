// Macros, repeats and includes.

import { InputError } from '../../../core/errors.js';
import { quote } from '../../../core/text-format.js';
import { StatementError } from '../diagnostics.js';
import { readArguments } from '../macro-arguments.js';
import type { Bindings } from '../macros.js';
import { localName } from '../macros.js';
import type { Statement } from '../syntax.js';
import { canonical, findOutside, type Span, trimSpan } from '../syntax.js';
import type { Directive, DirectiveContext, Directives, Operation } from './directive-context.js';
import { labelOf, nameIn, namesIn, operandsOf } from './directive-context.js';

/** IRP and IRPC: the block, once for each item. `list` is the operand after the parameter. */
const iterate =
  (itemsOf: (pass: DirectiveContext, list: Span) => string[]): Directive =>
  (pass, { operation, operands }) => {
    const body = pass.readBlock(operation);
    const { text, offset } = operands;
    const comma = findOutside(text, ',');
    const parameter = nameIn(pass, trimSpan(text, 0, comma, offset));
    const items = itemsOf(pass, trimSpan(text, comma + 1, text.length, offset));
    pass.expand(
      operation.text,
      body,
      items.map((item): Bindings => new Map([[parameterOf(pass, parameter), item]])),
    );
  };

function onlyArgument(pass: DirectiveContext, list: Span, takesValues = true): string {
  const [first, extra] = readArguments(list, pass, { takesValues });
  if (extra && pass.dialect !== 'm80') throw new StatementError('put the list in angle brackets: <a,b>', extra.offset);
  return first?.text ?? '';
}

/** An empty list gives one round, with an empty argument. */
function itemsOfList(pass: DirectiveContext, list: Span): string[] {
  const items = readArguments({ ...list, text: onlyArgument(pass, list) }, pass).map(({ text }) => text);
  return items.length > 0 ? items : [''];
}

/** So does an empty text. But for M80 only an empty argument in brackets does, as it is a byte of 0. */
function charactersOf(pass: DirectiveContext, list: Span): string[] {
  const isM80 = pass.dialect === 'm80';
  const characters = [...onlyArgument(pass, list, !isM80)];
  const hasNoRound = isM80 && !(pass.isExpanded && list.text === '<>');
  return characters.length > 0 || hasNoRound ? characters : [''];
}

/** Only M80 tells parameters apart by their `$`. */
function parameterOf(pass: DirectiveContext, name: string): string {
  return pass.dialect === 'm80' ? name : canonical(name);
}

/** Each directive that includes a file, and the type that it adds to a name with none. */
const DEFAULT_TYPES: Readonly<Record<string, string>> = { INCLUDE: '', $INCLUDE: '', MACLIB: '.LIB', LINK: '.ASM' };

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

/** LINKASM's way to go on in another file, which never comes back. */
export const chain: Directive = (pass, statement) => {
  include(pass, statement);
  pass.source.endAfterThisFile();
};

export const MACRO_DIRECTIVES: Directives = {
  MACRO(pass, statement) {
    const body = pass.readBlock(statement.operation);
    // The name may also come first among the operands, as in .macro NAME A,B.
    const [, first = '', others] = /^(\S*)\s*,?(.*)$/.exec(statement.operands.text.replace(/^(\w+),/, '$1 ')) ?? [];
    const isNamedAfter = !statement.label && pass.dialect === 'modern' && first !== '';
    const operands = isNamedAfter ? { ...statement.operands, text: others.trim() } : statement.operands;
    const { text: name, offset } = isNamedAfter ? { ...operands, text: canonical(first) } : labelOf(statement);
    if (pass.isReserved(name)) throw new StatementError(`${name} is a directive, and cannot name a macro`, offset);
    const parameters = namesIn(pass, { ...statement, operands }).map((one) => parameterOf(pass, one));
    pass.macros.set(name, { name, parameters, body });
  },
  REPT(pass, statement) {
    const body = pass.readBlock(statement.operation);
    pass.expand('REPT', body, new Array<Bindings>(pass.value(operandsOf(statement, 1)[0])).fill(new Map()));
  },
  IRP: iterate(itemsOfList),
  IRPC: iterate(charactersOf),
  LOCAL(pass, statement) {
    const bindings = macroBindings(pass, statement);
    for (const name of namesIn(pass, statement))
      bindings.set(parameterOf(pass, name), localName(pass.locals++, pass.rules.macros));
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
