// A parallel printer.
import { CRYSTAL_HZ } from '../../core/time.js';
import type { DeviceHost } from './device.js';
import { polarity, STROBE_WIDTH } from './device.js';
import type { PinNames } from './pin-names.js';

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
