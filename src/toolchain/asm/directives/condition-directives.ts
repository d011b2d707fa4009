// Conditional assembly.

import { addressH } from '../../../core/text-format.js';
import type { Directive, DirectiveContext, Directives, Operation } from './directive-context.js';
import { nameIn, operandsOf } from './directive-context.js';

type Test = (pass: DirectiveContext, statement: Operation) => boolean;

/** ASM80, ASM and MAC all test bit 0 alone. */
const isTrue: Test = (pass, { operands }) => {
  const value = pass.value(operands);
  if (pass.dialect === 'modern') return value !== 0;
  if (value !== 0 && (value & 1) === 0)
    pass.warn(
      {
        kind: 'even-condition',
        message: `the condition is ${addressH(value)}, which is taken as false, since IF tests bit 0 alone`,
        advice: 'To test the whole value, add NE 0',
      },
      operands.offset,
    );
  return (value & 1) === 1;
};

const isZero: Test = (pass, { operands }) => pass.value(operands) === 0;

/** Only what has been defined above counts, so that every pass decides alike. */
const isDefined: Test = (pass, statement) => {
  pass.usesIfdef = true;
  return pass.symbols.definitions.has(nameIn(operandsOf(statement, 1)[0], 0));
};

const isBlank: Test = (pass, { operands }) => pass.argument(operands).trim() === '';

const areAlike: Test = (pass, statement) => {
  const [one, other = ''] = operandsOf(statement, 2).map((span) => pass.argument(span));
  return one === other;
};

const when =
  (test: Test, wanted = true): Directive =>
  (pass, statement) =>
    pass.conditions.begin(pass.source.origin, () => test(pass, statement) === wanted);

export const CONDITION_DIRECTIVES: Directives = {
  IF: when(isTrue),
  ELSE: (pass, { operation }) => pass.conditions.alternate(operation.offset),
  ENDIF: (pass, { operation }) => pass.conditions.end(operation.offset),
};

export const MORE_CONDITION_DIRECTIVES: Directives = {
  ELSEIF: (pass, statement) => pass.conditions.retest(statement.operation.offset, () => isTrue(pass, statement)),
  IFDEF: when(isDefined),
  IFNDEF: when(isDefined, false),
  IFE: when(isZero),
  IFT: when(isZero, false),
  IFB: when(isBlank),
  IFNB: when(isBlank, false),
  IFIDN: when(areAlike),
  IFDIF: when(areAlike, false),
};
