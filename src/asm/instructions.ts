// From a mnemonic and its operands to bytes.
import { OPCODES, type Opcode, REGISTERS } from '../chips/i8080/opcodes.js';
import { addressH, count, listOf } from '../core/text-format.js';
import { StatementError } from './diagnostics.js';
import { canonical, type Span } from './syntax.js';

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
  value(span: Span): number;
  /** Reports a fault that leaves the length of the statement as it is. */
  reportError(error: StatementError): void;
}

export function opcodeAsValue(mnemonic: string, fixed: readonly string[]): number | undefined {
  return FORMS.get(mnemonic)?.find((form) => fixed.every((name, i) => form.fixed[i] === name))?.code;
}

/** A byte is 0 to 255, or -256 to -1. */
export function byteOperand(span: Span, operands: Operands): number {
  const value = operands.value(span);
  if (value > 0xff && value < 0xff00)
    operands.reportError(new StatementError(`${addressH(value)} does not fit in a byte`, span.offset));
  return value & 0xff;
}

export function wordOperand(span: Span, operands: Operands): number[] {
  const value = operands.value(span);
  return [value & 0xff, value >> 8];
}

export function encodeInstruction(operation: Span, spans: readonly Span[], operands: Operands): number[] {
  const mnemonic = operation.text;
  let forms = FORMS.get(mnemonic) as Opcode[];
  const { fixed, length } = forms[0];
  const wanted = fixed.length + (length > 1 ? 1 : 0);
  if (spans.length !== wanted) {
    const message = `${mnemonic} takes ${wanted === 0 ? 'no operand' : count(wanted, 'operand')}, not ${spans.length}`;
    throw new StatementError(message, (spans[wanted] ?? operation).offset);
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
  const written = canonical(span.text);
  const value = REGISTER_VALUES.has(written) ? undefined : operands.value(span);
  const matching = forms.filter(({ fixed }) =>
    value === undefined
      ? fixed[index] === written
      : (REGISTER_VALUES.get(fixed[index]) ?? Number(fixed[index])) === value,
  );
  if (matching.length > 0) return matching;
  const choices = [...new Set(forms.map(({ fixed }) => fixed[index]))];
  operands.reportError(new StatementError(`${forms[0].mnemonic} takes ${listOf(choices)} here`, span.offset));
  return forms;
}
