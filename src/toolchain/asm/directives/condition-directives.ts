// Conditional assembly.

import { addressH } from '../../../core/text-format.js';
import { StatementError } from '../diagnostics.js';
import { readArguments } from '../macro-arguments.js';
import type { Directive, DirectiveContext, Directives, Operation } from './directive-context.js';
import { nameIn, operandsOf } from './directive-context.js';

type Test = (pass: DirectiveContext, statement: Operation) => boolean;

const isTrue: Test = (pass, { operands }) => {
  const value = pass.value(operands);
  const isEven = value !== 0 && (value & 1) === 0;
  if (pass.rules.ifTests === 'not 0') {
    if (isEven) pass.noteRival();
    return value !== 0;
  }
  // NOT 1 is how a source with a TRUE of 1 says false.
  if (isEven && !(value === 0xfffe && pass.isOriginal))
    pass.warn(
      {
        kind: 'even-condition',
        message: `the condition is ${addressH(value)}, which is taken as false, since IF tests bit 0 alone`,
        advice: 'To test the whole value, put it in parentheses and add NE 0',
      },
      operands.offset,
    );
  return (value & 1) === 1;
};

const isZero: Test = (pass, { operands }) => pass.value(operands) === 0;

/** Only what has been defined above counts, so that every pass decides alike. */
const isDefined: Test = (pass, statement) => {
  pass.usesIfdef = true;
  return pass.symbols.definitions.has(nameIn(pass, operandsOf(statement, 1)[0]));
};

const isBlank: Test = (pass, { operands }) => (readArguments(operands, pass)[0]?.text ?? '') === '';

const areAlike: Test = (pass, statement) => {
  const [one, other] = readArguments(statement.operands, pass).filter(({ text }, n) => n === 0 || text !== '');
  return (one?.text ?? '') === (other?.text ?? '');
};

const when =
  (test: Test, wanted = true): Directive =>
  (pass, statement) =>
    pass.conditions.begin(pass.source.origin, () => test(pass, statement) === wanted);

export const CONDITION_DIRECTIVES: Directives = {
  IF: when(isTrue),
  ELSE: (pass, { operation }) => pass.conditions.alternate(operation.offset),
  ENDIF(pass, { operation }) {
    if (!pass.conditions.end())
      pass.tolerate('stray-endif', new StatementError('this ENDIF has no IF', operation.offset), 'ignores it');
  },
};

export const MORE_CONDITION_DIRECTIVES: Directives = {
  ELSEIF: (pass, statement) => pass.conditions.retest(statement.operation.offset, () => isTrue(pass, statement)),
  IFDEF: when(isDefined),
  IFNDEF: when(isDefined, false),
  // M80 reads a source twice, and keeps what either pass defines.
  IF1: when(() => true),
  IFE: when(isZero),
  IFT: when(isZero, false),
  IFB: when(isBlank),
  IFNB: when(isBlank, false),
  IFIDN: when(areAlike),
  IFDIF: when(areAlike, false),
};
