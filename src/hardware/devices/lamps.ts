// A row of lamps.
import type { DeviceView } from './device.js';
import { bitsOf, type DeviceHost, type DevicePanel, polarity } from './device.js';
import type { PinNames } from './pin-names.js';

export interface LampsConfig {
  pins: PinNames;
  /** True unless given: a driver lights a lamp by sinking its current. */
  activeLow?: boolean;
}

function draw(lit: number, width: number): DeviceView {
  const cells = bitsOf(lit, width);
  return {
    cells,
    text: cells
      .map((cell) => (cell ? '*' : '.'))
      .reverse()
      .join(''),
  };
}

export function attachLamps(host: DeviceHost, { pins: names, activeLow = true }: LampsConfig): DevicePanel {
  const pins = host.pins(names, 'sense');
  pins.show(() => host.changed());
  return { view: () => draw(polarity(pins.read(), pins, activeLow), pins.width) };
}
