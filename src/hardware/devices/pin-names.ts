// The pins of J1 and J2, and the ways to name them.
import { InputError } from '../../core/errors.js';
import { quote } from '../../core/text-format.js';

export type ConnectorName = 'J1' | 'J2';

/**
 * The pin of each line (manual tables 5-1 and 5-2). Lines 0-23 are bits 0-7 of the connector's three ports, and
 * line 24 of J1 is the external interrupt. All other pins are ground.
 */
// biome-ignore format: one port to a row
export const PINS: Readonly<Record<ConnectorName, readonly number[]>> = {
  J1: [
    43, 41, 45, 47, 39, 37, 35, 33,
    7, 5, 3, 1, 9, 11, 13, 15,
    25, 29, 19, 17, 21, 27, 23, 31,
    49,
  ],
  J2: [
    43, 45, 47, 49, 41, 39, 37, 35,
    5, 7, 9, 3, 11, 13, 15, 17,
    25, 23, 21, 19, 27, 29, 31, 33,
  ],
};

export const EXT_INTR = 24;

/** `J1-43`, `port4`, `port3.7` or `port6.0-3`, or a list of such, from bit 0 up. */
export type PinNames = string | readonly string[];

export interface Lines {
  connector: ConnectorName;
  lines: number[];
}

function parseOne(name: string): Lines {
  const pin = /^J([12])-(\d{1,2})$/i.exec(name);
  if (pin) {
    const connector = pin[1] === '1' ? 'J1' : 'J2';
    const line = PINS[connector].indexOf(Number(pin[2]));
    if (line < 0) throw new InputError(`${connector}-${pin[2]} carries no signal; the signals are on the odd pins`);
    return { connector, lines: [line] };
  }
  const port = /^port ?([1-6])(?:\.([0-7])(?:-([0-7]))?)?$/i.exec(name);
  if (!port) throw new InputError(`${quote(name)} is not a pin; write J1-43, port4, port3.7 or port6.0-3`);
  const [number, first, last] = [port[1], port[2] ?? 0, port[3] ?? port[2] ?? 7].map(Number);
  const bits = Array.from({ length: Math.abs(last - first) + 1 }, (_, i) => first + i * Math.sign(last - first));
  return { connector: number <= 3 ? 'J1' : 'J2', lines: bits.map((bit) => 8 * ((number - 1) % 3) + bit) };
}

export function parsePins(names: PinNames): Lines {
  const groups = (typeof names === 'string' ? [names] : names).map((name) => parseOne(name.trim()));
  const lines = groups.flatMap((group) => group.lines);
  if (groups.length === 0) throw new InputError('no pins are named');
  const { connector } = groups[0];
  if (groups.some((group) => group.connector !== connector))
    throw new InputError('the pins of one group must be on one connector');
  if (new Set(lines).size < lines.length) throw new InputError('a pin is named twice');
  return { connector, lines };
}

/** The pin of the lowest line in `mask`, as in `J1-43`. */
export function pinName(connector: ConnectorName, mask: number): string {
  return `${connector}-${PINS[connector][31 - Math.clz32(mask & -mask)]}`;
}
