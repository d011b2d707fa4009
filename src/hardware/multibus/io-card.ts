// The SBC 508. Its strobes and interrupts are not modelled.
import { InputError } from '../../core/errors.js';
import { randomBytes } from '../../core/random.js';
import { hex, quote } from '../../core/text-format.js';
import type { DevicePanel } from '../devices/device.js';
import { pinValue } from '../devices/device.js';
import type { Slot, Timing } from './card.js';

export interface IoCardConfig extends Timing {
  type: 'SBC-508';
  base: number;
  name?: string;
  /** What its four input ports read. */
  inputs?: readonly number[];
  /** @internal False keeps it out of the machine's list of devices. */
  shown?: boolean;
}

/** Four input ports and four latched output ports, which share their addresses. Set an input with `2=5AH`. */
export function attachIo(slot: Slot, config: IoCardConfig): DevicePanel | undefined {
  const { base, inputs = [], shown = true } = config;
  const state = slot.circuit.state({
    inputs: [0, 1, 2, 3].map((port) => inputs[port] ?? 0),
    outputs: [...randomBytes(base, 4)],
  });
  const latch = (outputs: number[]): void => {
    state.outputs = outputs;
    slot.changed();
  };
  slot.ports(base, 4, {
    read: (port) => state.inputs[port],
    write: (port, data) => latch(state.outputs.with(port, data)),
    latched: (port) => state.outputs[port],
  });
  slot.onInit(() => latch([0, 0, 0, 0]));
  if (!shown) return undefined;
  return {
    view: () => ({ cells: [...state.outputs], text: state.outputs.map((byte) => hex(byte, 2)).join(' ') }),
    set(value) {
      const [, port, byte] = /^([0-3])\s*=\s*(.+)$/.exec(String(value)) ?? [];
      if (port === undefined)
        throw new InputError(`${quote(String(value))} is not an input and its value, such as 2=5AH`);
      state.inputs[Number(port)] = pinValue(byte, 8);
      slot.circuit.touch();
    },
  };
}
