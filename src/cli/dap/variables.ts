// What an editor shows under Variables.
import type { DebugProtocol } from '@vscode/debugprotocol';
import { hex } from '../../core/text-format.js';
import { describeChips } from '../../debug/chip-state.js';
import type { Debugger } from '../../debug/debugger.js';
import { REGISTER_VIEWS } from '../../debug/expressions.js';

export function memoryReference(address: number): string {
  return `0x${hex(address & 0xffff, 4)}`;
}

export function showValue(value: number, bits: number): string {
  return bits === 1 ? String(value) : `0x${hex(value, bits / 4)}`;
}

/** The debugger's view of the machine, as the protocol's scopes. A scope's reference is its place here, from 1. */
export function scopesOf({ machine }: Debugger): [name: string, variables: DebugProtocol.Variable[]][] {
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
  return [
    ['Registers', [...cpu((bits) => bits > 1), fixed('states', String(machine.states))]],
    ['Flags', cpu((bits) => bits === 1)],
    ...Object.entries(describeChips(machine)).map(([chip, rows]): [string, DebugProtocol.Variable[]] => [
      chip,
      rows.map(([name, value]) => fixed(name, value)),
    ]),
    ...(devices.length > 0 ? [['Devices', devices] as [string, DebugProtocol.Variable[]]] : []),
  ];
}
