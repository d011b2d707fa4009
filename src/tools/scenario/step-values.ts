// The registers, memory, pins and devices that `set`, `check` and `await` name.
import { InputError } from '../../core/errors.js';
import { hex, listOf, quote } from '../../core/text-format.js';
import { hexUpTo } from '../../formats/text/yaml-fields.js';
import { parsePins } from '../../hardware/devices/pin-names.js';
import type { DeviceStatus, Machine } from '../../machine/machine.js';
import { type Calculator, inBits, REGISTER_VIEWS } from '../debug/expressions.js';

/** Something that a scenario can look at or change, with the value that the step gives for it. */
export interface Wanted {
  name: string;
  /** In the same form as `read` gives. */
  value: string;
  /** Why it can never have that value, if it cannot. */
  whyImpossible?: string;
  read(): string;
  write(): void;
  /** True if only an instruction can change it. Otherwise the machine tells of each change. */
  inCpu: boolean;
  /** The addresses, if this is memory at a fixed place. */
  addresses?: number[];
  /** Only pins have this. Calls `changed` at each change, and returns a function that stops that. */
  watch?(changed: () => void): () => void;
}

function show(values: ArrayLike<number>, bits: number): string {
  return Array.from(values, (value) => (bits === 1 ? String(value) : `${hex(value, bits > 8 ? 4 : 2)}H`)).join(' ');
}

function deviceNamed(name: string, { devices }: Machine): DeviceStatus | undefined {
  return devices.find((candidate) => candidate.name.toLowerCase() === name.toLowerCase());
}

function checkLampPattern({ type, view }: DeviceStatus, text: string): string | undefined {
  const width = view?.text.length;
  return type === 'lamps' && (text.length !== width || /[^.*]/.test(text))
    ? `which they cannot show: write ${width} of . for dark and * for lit`
    : undefined;
}

/** A word that is no symbol may have been meant for a device, or for a key of the step. */
function placeIn(name: string, { devices }: Machine, calculator: Calculator): number {
  try {
    return addressIn(name, calculator);
  } catch (error) {
    if (!(error instanceof InputError) || !/^[a-z][\w ]*$/i.test(name)) throw error;
    if (/^(within|after|since|mark)$/.test(name))
      throw new InputError(
        `${name} goes beside the places, and not among them, as in { await: { A: 1 }, within: 50ms }`,
      );
    if (devices.length === 0) throw error;
    const names = listOf(devices.map((device) => quote(device.name)));
    throw new InputError(`${error.reason}; if it is meant for a device, write ${names}`);
  }
}

export function namesPins(name: string, machine: Machine): boolean {
  return /^(J[12]-\d|port ?\d)/i.test(name) && !deviceNamed(name, machine);
}

/** `name` is a device, pins, a register or a flag; or else an address, a symbol or an expression that gives one. */
export function wantedAt(name: string, given: readonly string[], machine: Machine, calculator: Calculator): Wanted {
  const numbers = (bits: number, what: string): number[] => numbersOf(given, bits, what, calculator);
  const only = (): void => {
    if (given.length !== 1) throw new InputError(`${name} takes one value`);
  };
  const device = deviceNamed(name, machine);
  if (device) {
    only();
    const read = (): string => {
      const view = machine.devices.find((other) => other.name === device.name)?.view;
      if (!view) throw new InputError(`the device ${quote(name)} shows nothing`);
      return quote(view.text.trim());
    };
    const text = given[0].trim();
    return {
      name,
      value: quote(text),
      whyImpossible: checkLampPattern(device, text),
      read,
      write: () => machine.setDevice(name, given[0]),
      inCpu: false,
    };
  }
  if (namesPins(name, machine)) {
    only();
    const width = parsePins(name).lines.length;
    const levels = numbers(width, name);
    return {
      name,
      value: show(levels, width),
      read: () => show([machine.readPins(name)], width),
      write: () => machine.drivePins(name, levels[0]),
      watch: (changed) => machine.internals.computers[0].probe(name).watch(changed),
      inCpu: false,
    };
  }
  const register = REGISTER_VIEWS.get(name.toUpperCase());
  if (register) {
    only();
    const value = numbers(register.bits, name);
    const read = (): string => show([register.get(machine.internals.board.cpu.state)], register.bits);
    return {
      name: name.toUpperCase(),
      value: show(value, register.bits),
      read,
      write: () => calculator.setRegister(name, value[0]),
      inCpu: true,
    };
  }
  const first = placeIn(name, machine, calculator);
  // A place that is named by a register moves with it.
  const moves = /\b(M|BC|DE|HL|SP)\b/i.test(name);
  const address = moves ? (): number => addressIn(name, calculator) : (): number => first;
  const bytes = numbers(8, 'a byte; give a word as two, low first');
  return {
    name,
    value: show(bytes, 8),
    read: () => show(machine.readMemory(address(), bytes.length), 8),
    write: () => machine.writeMemory(address(), bytes),
    addresses: moves ? undefined : bytes.map((_, n) => (first + n) & 0xffff),
    inCpu: true,
  };
}

/** As in a machine file, an address must say that it is hex. */
export function addressIn(text: string, calculator: Calculator): number {
  return calculator.place(text, (inner) =>
    /^\d[\dA-F]*$/i.test(inner)
      ? hexUpTo(0xffff)(inner)
      : calculator.value(inner.replace(/^(?=[A-F][\dA-F]{3}H$)/i, '0')),
  );
}

/** Each is an expression. YAML's users write FFH with no 0 before it. */
export function numbersOf(given: readonly string[], bits: number, what: string, calculator: Calculator): number[] {
  return given.map((text) => inBits(calculator.value(text.replace(/^(?=[A-F][\dA-F]*H$)/i, '0')), bits, what));
}
