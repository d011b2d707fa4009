// Switches and push buttons. They do not bounce.
import { milliseconds } from '../../core/time.js';
import { bitsOf, type DeviceHost, type DevicePanel, pinValue } from './device.js';
import type { PinNames } from './pin-names.js';

export interface SwitchesConfig {
  pins: PinNames;
  /** A bit for each switch. A closed switch grounds its pin. */
  closed?: number;
}

export function attachSwitches(host: DeviceHost, config: SwitchesConfig): DevicePanel {
  const pins = host.pins(config.pins);
  const state = host.circuit.state({ closed: 0 });
  const set = (value: number | string): void => {
    state.closed = pinValue(value, pins.width);
    pins.drive(~state.closed);
    host.changed();
  };
  set(config.closed ?? 0);
  return {
    set,
    view() {
      const cells = bitsOf(state.closed, pins.width);
      return { cells, text: cells.toReversed().join('') };
    },
  };
}

export interface ButtonConfig {
  pin: PinNames;
}

const PRESS = milliseconds(50);

/** A push button to ground, with no bounce. 1 holds it down, 0 lets it go, and `press` does both. */
export function attachButton(host: DeviceHost, { pin }: ButtonConfig): DevicePanel {
  const contact = attachSwitches(host, { pins: pin });
  const release = host.circuit.timer('release', () => contact.set?.(0));
  return {
    view: contact.view,
    set(value) {
      const press = String(value).toLowerCase() === 'press';
      contact.set?.(press ? 1 : value);
      if (press) release.start(PRESS);
      else release.cancel();
    },
  };
}
