// What an editor shows under Variables.

import type { DebugProtocol } from '@vscode/debugprotocol';
import { InputError } from '../../core/errors.js';
import { hex } from '../../core/text-format.js';
import { describeChips } from '../../tools/debug/chip-state.js';
import type { Debugger } from '../../tools/debug/debugger.js';
import { inBits, REGISTER_VIEWS } from '../../tools/debug/expressions.js';
import { describeContents, findVariable, variablesOf } from '../../tools/debug/variables.js';

type Scope = [name: string, variables: DebugProtocol.Variable[]];

const PROGRAM_SCOPE = 'Variables';

export function memoryReference(address: number): string {
  return `0x${hex(address & 0xffff, 4)}`;
}

export function showValue(value: number, bits: number): string {
  return bits === 1 ? String(value) : `0x${hex(value, bits / 4)}`;
}

/** The debugger's view of the machine, as the protocol's scopes. A scope's reference is its place here, from 1. */
export function scopesOf({ machine, symbols }: Debugger): Scope[] {
  const { registers } = machine;
  const variable = (name: string, value: string): DebugProtocol.Variable => ({ name, value, variablesReference: 0 });
  const fixed = (name: string, value: string): DebugProtocol.Variable => ({
    ...variable(name, value),
    presentationHint: { attributes: ['readOnly'] },
  });
  const cpu = (wanted: (bits: number) => boolean): DebugProtocol.Variable[] =>
    [...REGISTER_VIEWS].flatMap(([name, { bits, get }]) => {
      const reference = bits === 16 ? memoryReference(get(registers)) : undefined;
      return wanted(bits)
        ? [{ ...variable(name, showValue(get(registers), bits)), evaluateName: name, memoryReference: reference }]
        : [];
    });
  const devices = machine.devices.flatMap(({ name, view }) => (view ? [fixed(name, view.text)] : []));
  const program = variablesOf(machine, symbols).map((one) => ({
    ...(one.size <= 2 ? variable : fixed)(one.name, describeContents(machine, one)),
    evaluateName: one.name,
    memoryReference: memoryReference(one.address),
  }));
  return [
    ['Registers', [...cpu((bits) => bits > 1), fixed('states', String(machine.states))]],
    ['Flags', cpu((bits) => bits === 1)],
    ...(program.length > 0 ? [[PROGRAM_SCOPE, program] as Scope] : []),
    ...Object.entries(describeChips(machine)).map(
      ([chip, rows]): Scope => [chip, rows.map(([name, value]) => fixed(name, value))],
    ),
    ...(devices.length > 0 ? [['Devices', devices] as Scope] : []),
  ];
}

/** A program may call a variable `P` or `HL`, so only its scope tells it from a flag or a register. */
function isProgramScope(debug: Debugger, reference = 0): boolean {
  return scopesOf(debug)[reference - 1]?.[0] === PROGRAM_SCOPE;
}

export function setVariable(
  debug: Debugger,
  { variablesReference, name, value }: DebugProtocol.SetVariableArguments,
): DebugProtocol.SetVariableResponse['body'] {
  const { machine, symbols, calculator } = debug;
  const number = calculator.value(value);
  if (!isProgramScope(debug, variablesReference) && calculator.setRegister(name, number))
    return { value: showValue(calculator.value(name), REGISTER_VIEWS.get(name.toUpperCase())?.bits ?? 16) };
  const variable = findVariable(machine, symbols, name);
  if (!variable || variable.size > 2)
    throw new InputError('only registers, flags, and variables of one or two bytes can be changed');
  const fitted = inBits(number, 8 * variable.size, name);
  machine.writeMemory(variable.address, Uint8Array.of(fitted, fitted >> 8).subarray(0, variable.size));
  return { value: describeContents(machine, variable) };
}

/** A name is its address, as it is to the assembler; but a hover over a variable shows what it holds. */
export function evaluate(
  { machine, symbols, calculator }: Debugger,
  { expression, context }: DebugProtocol.EvaluateArguments,
): DebugProtocol.EvaluateResponse['body'] {
  const value = calculator.value(expression);
  const variable = context === 'hover' ? findVariable(machine, symbols, expression) : undefined;
  const result = variable
    ? `${describeContents(machine, variable)} at ${memoryReference(value)}`
    : `${showValue(value, value > 0xff ? 16 : 8)} (${value})`;
  return { result, variablesReference: 0, memoryReference: memoryReference(value) };
}

/** A variable is watched whole, and its `dataId` is `ADDRESS:LENGTH`. A register pair stands for the byte that it points to. */
export function dataBreakpointInfo(
  debug: Debugger,
  { variablesReference, name }: DebugProtocol.DataBreakpointInfoArguments,
): DebugProtocol.DataBreakpointInfoResponse['body'] {
  const accessTypes: DebugProtocol.DataBreakpointAccessType[] = ['read', 'write', 'readWrite'];
  const variable = isProgramScope(debug, variablesReference) && findVariable(debug.machine, debug.symbols, name);
  if (variable)
    return { dataId: `${memoryReference(variable.address)}:${variable.size}`, description: name, accessTypes };
  const cannot = { dataId: null, description: 'only memory can be watched' };
  const register = REGISTER_VIEWS.get(name.toUpperCase());
  const isAddress = register ? register.bits === 16 : !variablesReference;
  if (!isAddress) return cannot;
  try {
    const dataId = memoryReference(debug.calculator.address(name));
    return { dataId, description: `the byte at ${dataId}`, accessTypes };
  } catch {
    return cannot;
  }
}
