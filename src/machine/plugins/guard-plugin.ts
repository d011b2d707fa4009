// Wraps a plugin's cards and devices, so that every call into them is checked and their faults are blamed on them.

import { InputError } from '../../core/errors.js';
import { describeValue } from '../../core/text-format.js';
import type { Pins } from '../../hardware/devices/connector.js';
import type { Attached, Device, DeviceHost, DevicePanel, DeviceView } from '../../hardware/devices/device.js';
import type { Card, CardRegisters, Slot } from '../../hardware/multibus/card.js';
import type { Plugin } from '../config/plugin.js';
import { guardCircuit, guardSignal, guardWatcher } from './guarded-circuit.js';
import { describeThrown, PluginCalls, type PluginSource } from './plugin-calls.js';

type Maker<Part> = (settings: Record<string, unknown>) => Part;

export function guardPlugin({ cards = {}, devices = {} }: Plugin, source: PluginSource): Plugin {
  return {
    cards: guardMakers(cards, 'card', source, guardCard),
    devices: guardMakers(devices, 'device', source, guardDevice),
  };
}

function guardMakers<Part extends Card | Device>(
  makers: Readonly<Record<string, Maker<Part>>>,
  noun: string,
  source: PluginSource,
  guardPart: (part: Part, calls: PluginCalls) => Part,
): Record<string, Maker<Part>> {
  const guardMaker = (type: string, make: Maker<Part>): Maker<Part> => {
    if (typeof make !== 'function')
      throw new InputError(
        `the ${noun} ${type} must be a function, not ${describeValue(make)}`,
        source.placeOf(undefined),
      );
    return (settings) => {
      try {
        const part = make.call(makers, settings);
        // An async maker is refused next, which says more than its rejection would.
        if (part instanceof Promise) part.catch(() => {});
        if (typeof part?.attach !== 'function' || typeof part.name !== 'string')
          throw new TypeError(
            `it must give an object with a name and an attach function, and gave ${describeValue(part)}`,
          );
        return guardPart(part, new PluginCalls(source, `the ${noun} ${type}`));
      } catch (error) {
        throw new InputError(describeThrown(error), source.placeOf(error, make));
      }
    };
  };
  return Object.fromEntries(Object.entries(makers).map(([type, make]) => [type, guardMaker(type, make)]));
}

function guardCard(card: Card, calls: PluginCalls): Card {
  const { name, slots, quietReads, accessNs, aackNs } = card;
  for (const [key, value] of Object.entries({ slots, accessNs, aackNs })) {
    const isAmount = Number.isFinite(Number(value)) && Number(value) >= 0;
    if (value !== undefined && !isAmount)
      throw new TypeError(`${key} must be a number from 0 up, not ${describeValue(value)}`);
  }
  const attach = calls.guard('attach', card.attach, { owner: card });
  return {
    name,
    slots,
    quietReads,
    accessNs,
    aackNs,
    attach: (slot) => guardPanel(attach(guardSlot(slot, calls)), calls),
  };
}

function guardDevice(device: Device, calls: PluginCalls): Device {
  const attach = calls.guard('attach', device.attach, { owner: device });
  return { name: device.name, attach: (host) => guardPanel(attach(guardHost(host, calls)), calls) };
}

function guardSlot(slot: Slot, calls: PluginCalls): Slot {
  return {
    ...slot,
    circuit: guardCircuit(slot.circuit, calls),
    memory: (base, size, registers) => slot.memory(base, size, guardRegisters(registers, 'memory', calls)),
    ports: (base, size, registers) => slot.ports(base, size, guardRegisters(registers, 'port', calls)),
    interruptLine: () => guardSignal(slot.interruptLine(), 'its interrupt line', calls),
    onInit: (reset) => slot.onInit(calls.guard('its onInit handler', reset)),
    warn: (cause, mend = 'See the plugin') => slot.warn(String(cause), String(mend)),
  };
}

function guardHost(host: DeviceHost, calls: PluginCalls): DeviceHost {
  return {
    ...host,
    circuit: guardCircuit(host.circuit, calls),
    pins(names, use): Pins {
      const pins = host.pins(names, use);
      const watch = pins.watch.bind(pins);
      pins.watch = (watcher): (() => void) =>
        watch(guardWatcher(watcher, () => pins.read(), `its pins ${names}`, calls));
      return pins;
    },
  };
}

function guardRegisters(owner: CardRegisters, space: string, calls: PluginCalls): CardRegisters {
  if (typeof owner !== 'object' || owner === null)
    throw new TypeError(`the registers must be an object with read or write, not ${describeValue(owner)}`);
  const { read, write } = owner;
  const registers: CardRegisters = {};
  if (write !== undefined) registers.write = calls.guard(`a ${space} write`, write, { owner });
  if (read !== undefined) {
    const role = `a ${space} read`;
    const guarded = calls.guard(role, read, { owner });
    registers.read = (offset): number => {
      const data = guarded(offset);
      if (isByte(data)) return data;
      throw calls.fault(role, `it gave ${describeValue(data)} at offset ${offset}, and not a byte from 0 to 255`, read);
    };
  }
  return registers;
}

/** `~byte` is negative, and a setting such as 0x2A is text. Both say plainly which byte they mean, as `true` does. */
function isByte(data: unknown): boolean {
  const isNumeric = typeof data === 'number' || typeof data === 'boolean' || (typeof data === 'string' && data !== '');
  return isNumeric && Number.isInteger(Number(data)) && Number(data) >= -0x100 && Number(data) <= 0xff;
}

function guardPanel(owner: Attached, calls: PluginCalls): Attached {
  if (!owner) return undefined;
  const { view, set } = owner;
  const panel: DevicePanel = {};
  if (typeof set === 'function') panel.set = calls.guard('set', set, { owner, mayRefuse: true });
  if (typeof view === 'function') {
    const guarded = calls.guard('view', view, { owner });
    panel.view = (): DeviceView => {
      const shown = guarded();
      if (typeof shown?.text === 'string' && Array.isArray(shown.cells ?? [])) return shown;
      throw calls.fault('view', 'it must give { text } with a string, and any cells as a list', view);
    };
  }
  return panel;
}
