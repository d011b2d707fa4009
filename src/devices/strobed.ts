import { InputError } from '../core/errors.js';
import { formatSize, LIMITS } from '../core/limits.js';
import { CRYSTAL_HZ, microseconds, milliseconds } from '../core/time.js';
import { type DeviceHost, type DevicePanel, polarity } from './device.js';
import type { PinNames } from './pin-names.js';

const STROBE_WIDTH = microseconds(5);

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

export interface PrinterConfig {
  data: PinNames;
  /** Tells that a byte is ready: the 8255's OBF/. */
  strobe: PinNames;
  /** Pulsed low when the byte has been printed: the 8255's ACK/. */
  ack: PinNames;
  /** Whether a 1 is a low level, as from port 1 or an inverting driver. True unless given. */
  activeLow?: boolean;
  /** Whether the strobe is active high, as OBF/ is after an inverting driver. */
  strobeHigh?: boolean;
  charactersPerSecond?: number;
}

/** A printer that takes a byte at the strobe's leading edge, and ignores strobes until it has acknowledged. */
export function attachPrinter(host: DeviceHost, config: PrinterConfig): undefined {
  const { activeLow = true, strobeHigh = false, charactersPerSecond = 100 } = config;
  const data = host.pins(config.data, 'sense');
  const ack = host.pins(config.ack);
  const state = host.circuit.state({ byte: 0 });
  const endAck = host.circuit.timer('ack', () => ack.release());
  const printing = host.circuit.timer('print', () => {
    host.print(state.byte);
    endAck.start(STROBE_WIDTH);
    ack.drive(0);
  });
  host.pins(config.strobe, 'sense').watch((level) => {
    if ((level !== 0) !== strobeHigh || printing.pending) return;
    state.byte = polarity(data.read(), data, activeLow) & 0xff;
    printing.start(CRYSTAL_HZ / charactersPerSecond);
  });
}
