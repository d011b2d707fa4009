// Gives a statement's operation to a macro, a directive or the encoder.

import { count, quote } from '../../core/text-format.js';
import { StatementError } from './diagnostics.js';
import type { DirectiveContext, Operation } from './directives/directive-context.js';
import { DIRECTIVES, directiveWords, LISTING_CONTROL } from './directives/directives.js';
import { declareExternal } from './directives/linkage-directives.js';
import { encodeInstruction } from './instructions.js';
import { readArguments } from './macro-arguments.js';
import { type Macro, withoutJoins } from './macros.js';
import { otherProcessor, warningForLabel } from './spelling.js';
import { findOutsideStrings, MNEMONICS, type Span, splitOperands, WITHOUT_OPERANDS } from './syntax.js';

export function perform(pass: DirectiveContext, statement: Operation): void {
  const { operation, operands, isKnown } = statement;
  const macro = pass.macros.get(operation.text);
  const directive = isKnown && DIRECTIVES.get(operation.text);
  if (macro) call(pass, macro, operands);
  else if (directive) directive(pass, statement);
  else if (MNEMONICS.has(operation.text))
    pass.emit(encodeInstruction(operation, splitOperands(operands), pass), 'code');
  else if (!LISTING_CONTROL.test(operation.text)) takeUnknown(pass, statement);
  else if (/\bINCLUDE\b/i.test(operands.text.replace(/'.*'/, '')))
    throw new StatementError('put $INCLUDE on a line of its own', operands.offset);
}

/** Drops each `&` that joins names in a macro, and the `##` that makes a name external. */
export function withoutM80Marks(pass: DirectiveContext, span: Span): Span {
  const joined = pass.isExpanded ? withoutJoins(span.text) : span.text;
  const text = joined.replace(/'[^']*'|"[^"]*"|;.*|([\w?@$.]+)(##)?/g, (all, name, mark, offset) => {
    if (mark && pass.conditions.assembling) declareExternal(pass, { text: pass.nameOf(name), offset });
    return mark ? `${name}  ` : all;
  });
  return { ...span, text };
}

/** Warns of a comment that ASM and MAC would end at a `!`, with an instruction after it. */
export function checkComment(pass: DirectiveContext, { text, offset }: Span): void {
  const comment = text.includes('!') && pass.rules.joinsStatements ? findOutsideStrings(text, ';') : text.length;
  const found = /!\s*(\w+)(?:\s+([^\s;!]+))?\s*(?:[;!]|$)/.exec(text.slice(comment));
  const mnemonic = found?.[1].toUpperCase() ?? '';
  if (!found || !MNEMONICS.has(mnemonic) || WITHOUT_OPERANDS.has(mnemonic) !== (found[2] === undefined)) return;
  pass.warn(
    {
      kind: 'guessed-dialect',
      message: 'this is taken as a comment, but ASM and MAC would assemble what follows the !',
      advice: 'Remove the !, or choose the dialect',
      settings: [{ name: 'dialect', value: pass.dialect }],
    },
    offset + comment + found.index,
  );
}

function call(pass: DirectiveContext, { name, parameters, body }: Macro, operands: Span): void {
  const spans = readArguments(operands, pass);
  const extra = spans[parameters.length];
  const message = `${name} takes ${count(parameters.length, 'argument')}; the rest are ignored`;
  if (extra) pass.warn({ kind: 'extra-arguments', message }, extra.offset);
  pass.expand(name, body, [new Map(parameters.map((parameter, n) => [parameter, spans[n]?.text ?? '']))]);
}

function takeUnknown(pass: DirectiveContext, { label, operation, operands }: Operation): void {
  const { text, offset } = operation;
  const foreign = otherProcessor(text);
  if (foreign) throw new StatementError(foreign, offset);
  const fault = `${quote(text)} is not an 8080 instruction, a directive or a macro`;
  const isAlone = operands.text === '' && !label && text[0] !== '$';
  const isMisspelt = warningForLabel(text) !== undefined;
  if (!isAlone || isMisspelt || !pass.tolerates('lone-word')) {
    const known = (): string[] => [...MNEMONICS, ...directiveWords(pass.dialect), ...pass.macros.keys()];
    throw new StatementError(fault + pass.suggest(text, known), offset);
  }
  pass.define(operation, pass.here, 'label');
  pass.tolerate('lone-word', new StatementError(fault, offset), 'takes it as a label');
}
