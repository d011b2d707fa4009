// A parallel keyboard.
import { InputError } from '../../core/errors.js';
import { formatSize, LIMITS } from '../../core/limits.js';
import { milliseconds } from '../../core/time.js';
import { type DeviceHost, type DevicePanel, polarity, STROBE_WIDTH } from './device.js';
import type { PinNames } from './pin-names.js';

export interface KeyboardConfig {
  data: PinNames;
  /** Pulsed low for each key: the 8255's STB/. */
  strobe: PinNames;
  /** Whether a 1 is a low level, as port 1 needs. False unless given. */
  activeLow?: boolean;
  /** Typed from power-on. */
  keys?: string;
}

const KEY_INTERVAL = milliseconds(100);

/** A keyboard that puts each key's code on its pins and strobes it, at ten keys a second. */
export function attachKeyboard(host: DeviceHost, config: KeyboardConfig): DevicePanel {
  const data = host.pins(config.data);
  const strobe = host.pins(config.strobe);
  const state = host.circuit.state({ keys: '' });
  const endStrobe = host.circuit.timer('strobe', () => strobe.release());
  const nextKey = host.circuit.timer('key', () => {
    data.drive(polarity(state.keys.charCodeAt(0), data, config.activeLow ?? false));
    state.keys = state.keys.slice(1);
    strobe.drive(0);
    endStrobe.start(STROBE_WIDTH);
    if (state.keys !== '') nextKey.start(KEY_INTERVAL);
  });
  const set = (keys: number | string): void => {
    if (state.keys.length + String(keys).length > LIMITS.queuedKeys)
      throw new InputError(`more than ${formatSize(LIMITS.queuedKeys)} of keys are waiting`);
    state.keys += keys;
    if (state.keys !== '' && !nextKey.pending) nextKey.start(KEY_INTERVAL);
  };
  set(config.keys ?? '');
  return { set };
}
