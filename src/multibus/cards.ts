import { InputError } from '../core/errors.js';
import { formatSize } from '../core/limits.js';
import { addressH, hex, quote, rangeH } from '../core/notation.js';
import { randomBytes } from '../core/random.js';
import { type DevicePanel, pinValue } from '../devices/device.js';
import { binaryImage, endAddress, flatten, type Image, lowestAddress } from '../formats/image.js';
import type { Card, Slot, Timing } from './card.js';
import { type ControllerConfig, DiskController, driveCount } from './disk-controller.js';

export interface MemoryCardConfig extends Timing {
  type: 'SBC-016' | 'SBC-406' | 'SBC-416';
  base: number;
  /** Less than the whole card, with the rest switched off. */
  size?: number;
  /** For a PROM card. Bytes alone start at `base`. */
  image?: Image | Uint8Array;
}

export interface IoCardConfig extends Timing {
  type: 'SBC-508';
  base: number;
  name?: string;
  /** What its four input ports read. */
  inputs?: readonly number[];
  /** @internal False keeps it out of the machine's list of devices. */
  shown?: boolean;
}

export type CardConfig = MemoryCardConfig | IoCardConfig | ControllerConfig;

const CAPACITY = { 'SBC-016': 0x4000, 'SBC-406': 0x1800, 'SBC-416': 0x4000 } as const;

function attachMemory(slot: Slot, { type, base, size = CAPACITY[type], image }: MemoryCardConfig): undefined {
  if (size > CAPACITY[type])
    throw new InputError(`an ${type} holds ${formatSize(CAPACITY[type])}, and not ${addressH(size)} bytes`);
  if (type === 'SBC-016') {
    slot.ram(base, size);
    return;
  }
  const contents = image instanceof Uint8Array ? binaryImage(image, base) : (image ?? { segments: [] });
  const [from, to] = [lowestAddress(contents), endAddress(contents)];
  if (to > 0 && (from < base || to > base + size)) {
    throw new InputError(`the image is at ${rangeH(from, to - from)}, but the ${type} is at ${rangeH(base, size)}`);
  }
  slot.rom(base, flatten(contents, base, base + size));
}

/** Four input ports and four latched output ports, which share their addresses. Set an input with `2=5AH`. */
function attachIo(slot: Slot, { base, inputs = [], shown = true }: IoCardConfig): DevicePanel | undefined {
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

/** One of the cards that come with sbc80. */
export function makeCard(config: CardConfig): Card {
  const { accessNs, aackNs } = config;
  switch (config.type) {
    case 'SBC-201':
    case 'SBC-202':
      if ((config.drives?.length ?? 0) > driveCount(config.type))
        throw new InputError(`an ${config.type} has ${driveCount(config.type)} drives`);
      return new DiskController(config);
    case 'SBC-508':
      return {
        name: config.name ?? config.type,
        accessNs,
        aackNs,
        quietReads: true,
        attach: (slot) => attachIo(slot, config),
      };
    default:
      return { name: config.type, accessNs, aackNs, attach: (slot) => attachMemory(slot, config) };
  }
}
