// What an operator makes of values that are not known until the program is linked.

import { StatementError } from './diagnostics.js';
import { RULES } from './dialects.js';
import type { Scope } from './scope.js';
import type { Token } from './tokens.js';
import { computed, type Value } from './value.js';

export interface Step {
  operator: Token;
  apply(...numbers: number[]): number;
  operands: Value[];
  /** The result, if it is a number, or an address plus a number. Intel's linker can finish no other. */
  simple: Value | undefined;
}

/** After an error the expression goes on with 0, so that its statement keeps its length. */
export function resultOf(step: Step, scope: Scope): Value {
  const { operator, apply, operands, simple } = step;
  if (RULES[scope.dialect].linkerComputes) return onOffsets(step, scope) ?? computed(apply, operands, simple);
  if (simple) return simple;
  const message = `${operator.text} cannot be used with this relocatable value, as a linker can only add an address to a number`;
  scope.reportError?.(new StatementError(message, operator.offset));
  return { number: 0 };
}

/** In a word with no external, M80 works on the offsets in the segment, and its linker then adds the segment's address. */
function onOffsets({ operator: { text, offset }, apply, operands, simple }: Step, scope: Scope): Value | undefined {
  const isRight = simple !== undefined && !simple.half;
  if (isRight || !scope.isWord || !scope.tolerates?.('address-arithmetic')) return undefined;
  const [base, other = base] = operands.flatMap((operand) => operand.base ?? []);
  const isInOneSegment = typeof base === 'number' && base === other && !operands.some(({ formula }) => formula);
  // M80 refuses the other operators.
  if (!isInOneSegment || scope.hasExternal?.() || !/^([-+*/]|MOD|NOT|HIGH|LOW)$/.test(text)) return undefined;
  const error = new StatementError(`${text} is used with a relocatable address`, offset);
  scope.tolerate?.('address-arithmetic', error, 'applies it to the offset in the segment, which is most likely wrong');
  const number = apply(...operands.map((operand) => operand.number)) & 0xffff;
  return text === '*' && operands[1].base === undefined ? { number } : { number, base };
}
