// From a mnemonic and its operands to bytes.

import type { UnplacedWarning } from '../../core/file-warnings.js';
import { addressH, count, listOf } from '../../core/text-format.js';
import { OPCODES, type Opcode, REGISTERS } from '../../hardware/chips/i8080/opcodes.js';
import { StatementError } from './diagnostics.js';
import type { Dialect } from './syntax.js';
import { canonical, type Span } from './syntax.js';
import type { Datum, Value } from './value.js';

/** Registers are symbols with the values of their fields, so `MOV REG,A` works after `REG EQU B`. */
export const REGISTER_VALUES: ReadonlyMap<string, number> = new Map([
  ...REGISTERS.map((name, value): [string, number] => [name, value]),
  ['SP', 6],
  ['PSW', 6],
]);

const FORMS = new Map<string, Opcode[]>();
for (const opcode of OPCODES) {
  if (opcode.documented) FORMS.set(opcode.mnemonic, [...(FORMS.get(opcode.mnemonic) ?? []), opcode]);
}

export interface Operands {
  readonly dialect: Dialect;
  evaluate(span: Span): Value;
  /** The value of an expression that must not be relocatable. */
  value(span: Span): number;
  /** Warns of what is most likely a mistake, unless a macro wrote it. */
  suspect(warning: UnplacedWarning, offset: number): void;
  /** Reports a fault that leaves the length of the statement as it is. */
  reportError(error: StatementError): void;
}

export function opcodeAsValue(mnemonic: string, fixed: readonly string[]): number | undefined {
  return FORMS.get(mnemonic)?.find((form) => fixed.every((name, i) => form.fixed[i] === name))?.code;
}

/** A byte is 0 to 255, or -256 to -1. */
export function byteOperand(span: Span, operands: Operands): Datum {
  const value = operands.evaluate(span);
  const { number, base, half } = value;
  if (half) return { value, size: 1 };
  if (base !== undefined)
    operands.reportError(
      new StatementError('a relocatable address does not fit in a byte; take its HIGH or LOW', span.offset),
    );
  else if (number > 0xff && number < 0xff00)
    operands.reportError(new StatementError(`${addressH(number)} does not fit in a byte`, span.offset));
  return number & 0xff;
}

export function wordOperand(span: Span, operands: Operands): Datum[] {
  const value = operands.evaluate(span);
  return value.base === undefined ? [value.number & 0xff, value.number >> 8] : [{ value, size: 2 }];
}

export function encodeInstruction(operation: Span, spans: readonly Span[], operands: Operands): Datum[] {
  const mnemonic = operation.text;
  let forms = FORMS.get(mnemonic) as Opcode[];
  const { fixed, length } = forms[0];
  const wanted = fixed.length + (length > 1 ? 1 : 0);
  if (spans.length !== wanted) {
    const message = `${mnemonic} takes ${wanted === 0 ? 'no operand' : count(wanted, 'operand')}, not ${spans.length}`;
    const lacksComma = spans.length === 1 && /^(\w|SP)\s+[\w']/i.test(spans[0].text) && wanted === 2;
    throw new StatementError(
      lacksComma ? `${message}; put a comma between them` : message,
      (spans[wanted] ?? operation).offset,
    );
  }
  for (let i = 0; i < fixed.length; i++) forms = narrow(forms, i, spans[i], operands);
  const { code } = forms[0];
  if (length === 1) return [code];
  const data = spans[wanted - 1];
  if (REGISTER_VALUES.has(canonical(data.text))) {
    throw new StatementError(`${mnemonic} needs a value here, and ${canonical(data.text)} is a register`, data.offset);
  }
  return length === 2 ? [code, byteOperand(data, operands)] : [code, ...wordOperand(data, operands)];
}

/** Keeps the forms whose operand number `index` is the one written. */
function narrow(forms: Opcode[], index: number, span: Span, operands: Operands): Opcode[] {
  const isAccumulatorPair =
    operands.dialect === 'dri' && canonical(span.text) === 'A' && forms.some(({ fixed }) => fixed[0] === 'PSW');
  const written = isAccumulatorPair ? 'PSW' : canonical(span.text);
  const value = REGISTER_VALUES.has(written) ? undefined : operands.value(span);
  const matching = forms.filter(({ fixed }) =>
    value === undefined
      ? fixed[index] === written
      : (REGISTER_VALUES.get(fixed[index]) ?? Number(fixed[index])) === value,
  );
  const [{ mnemonic }] = forms;
  if (matching.length > 0 && mnemonic !== 'RST' && /^\d\w*$/.test(written)) {
    const message = `${span.text} is taken as the register ${matching[0].fixed[index]}`;
    const advice = mnemonic === 'MOV' && index === 1 ? 'MVI loads a number' : undefined;
    operands.suspect({ kind: 'number-as-register', message, advice }, span.offset);
  }
  if (matching.length > 0) return matching;
  const choices = [...new Set(forms.map(({ fixed }) => fixed[index]))];
  operands.reportError(new StatementError(`${mnemonic} takes ${listOf(choices)} here`, span.offset));
  return forms;
}
