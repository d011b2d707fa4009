// A row of lamps.
import { bitsOf, type DeviceHost, type DevicePanel, polarity } from './device.js';
import type { PinNames } from './pin-names.js';

export interface LampsConfig {
  pins: PinNames;
  /** True unless given: a driver lights a lamp by sinking its current. */
  activeLow?: boolean;
}

export function attachLamps(host: DeviceHost, { pins: names, activeLow = true }: LampsConfig): DevicePanel {
  const pins = host.pins(names, 'sense');
  pins.watch(() => host.changed());
  return {
    view() {
      const cells = bitsOf(polarity(pins.read(), pins, activeLow), pins.width);
      return {
        cells,
        text: cells
          .map((lit) => (lit ? '*' : '.'))
          .reverse()
          .join(''),
      };
    },
  };
}
