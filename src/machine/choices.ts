import { IO_PART_NAMES, IO_SOCKET_NAMES } from '../board/io-sockets.js';
import { ROM_PART_NAMES, ROM_SOCKETS } from '../board/rom.js';
import { WARNING_KINDS } from '../board/warnings.js';
import { InputError } from '../core/errors.js';
import { listOf, quote } from '../core/notation.js';
import type { DeviceConfig } from '../devices/catalogue.js';
import type { CardConfig } from '../multibus/cards.js';
import type { MachineConfig } from './config.js';

/** The settings that take one of a few values. The machine file's schema has them from here. */
export const CHOICES = {
  board: ['80/10', '80/10A'],
  port1: ['input', 'output', 'bidirectional'],
  interrupts: ['rxrdy', 'txrdy', 'txe', 'port1', 'port2'],
  onboardMemory: ['on', 'off', 'boot'],
  powerOn: ['random', 'zero'],
  interface: ['current-loop', 'rs232'],
  role: ['data-set', 'terminal'],
  adapter: ['SBC-530'],
  factor: [1, 16, 64],
  terminal: ['teletype', 'crt', 'none'],
  dataBits: [5, 6, 7, 8],
  parity: ['none', 'even', 'odd'],
  stopBits: [1, 1.5, 2],
} as const;

/** Each type, with the keys that it cannot do without. */
const DEVICES: Record<DeviceConfig['type'], readonly string[]> = {
  lamps: ['pins'],
  switches: ['pins'],
  button: ['pin'],
  digits: ['segments'],
  keyboard: ['data', 'strobe'],
  printer: ['data', 'strobe', 'ack'],
  pulse: ['pin', 'every'],
  loopback: ['from', 'to'],
};
const CARDS: Record<CardConfig['type'], readonly string[]> = {
  'SBC-016': ['base'],
  'SBC-406': ['base'],
  'SBC-416': ['base'],
  'SBC-508': ['base'],
  'SBC-201': [],
  'SBC-202': [],
};

type Check = (value: unknown, path: string) => void;
type Names = readonly (string | number)[];

function refuse(path: string, wanted: string, value: unknown): never {
  const given =
    typeof value === 'string'
      ? quote(value)
      : Array.isArray(value)
        ? 'a list'
        : value && typeof value === 'object'
          ? 'an object'
          : String(value);
  throw new InputError(`${path} must be ${wanted}, not ${given}`);
}

function fieldsOf(value: unknown, path: string): Record<string, unknown> {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) refuse(path, 'an object', value);
  return value as Record<string, unknown>;
}

/** A part's number may be written without quotes. */
const oneOf =
  (names: Names): Check =>
  (value, path) => {
    if (!names.some((name) => name === value || (typeof value === 'number' && name === String(value))))
      refuse(path, listOf(names), value);
  };

const listed =
  (check: Check): Check =>
  (value, path) => {
    if (!Array.isArray(value)) refuse(path, 'a list', value);
    for (const [n, item] of value.entries()) check(item, `${path}[${n}]`);
  };

const fields =
  (checks: Record<string, Check>): Check =>
  (value, path) => {
    const given = fieldsOf(value, path);
    for (const [key, check] of Object.entries(checks))
      if (given[key] !== undefined) check(given[key], `${path}.${key}`);
  };

const sockets =
  (names: Names, check?: Check): Check =>
  (value, path) => {
    for (const [name, part] of Object.entries(fieldsOf(value, path))) {
      oneOf(names)(name, `a key of ${path}`);
      if (part !== undefined) check?.(part, `${path}.${name}`);
    }
  };

/** One with `attach` is the user's own. */
const typed =
  (types: Record<string, readonly string[]>): Check =>
  (value, path) => {
    const given = fieldsOf(value, path);
    if ('attach' in given) return;
    oneOf(Object.keys(types))(given.type, `${path}.type`);
    const missing = types[String(given.type)].filter((key) => given[key] === undefined);
    if (missing.length > 0) throw new InputError(`${path}, of type ${given.type}, needs ${listOf(missing, 'and')}`);
  };

const RIG: Record<string, Check> = {
  board: oneOf(CHOICES.board),
  rom: fields({ part: oneOf(ROM_PART_NAMES), sockets: sockets(ROM_SOCKETS) }),
  serial: fields({
    interface: oneOf(CHOICES.interface),
    role: oneOf(CHOICES.role),
    adapter: oneOf(CHOICES.adapter),
    factor: oneOf(CHOICES.factor),
    terminal: fields({
      type: oneOf(CHOICES.terminal),
      dataBits: oneOf(CHOICES.dataBits),
      parity: oneOf(CHOICES.parity),
      stopBits: oneOf(CHOICES.stopBits),
    }),
  }),
  port1: oneOf(CHOICES.port1),
  interrupts: listed(oneOf(CHOICES.interrupts)),
  sockets: sockets(IO_SOCKET_NAMES, oneOf(IO_PART_NAMES)),
  devices: listed(typed(DEVICES)),
  cards: listed(typed(CARDS)),
  onboardMemory: oneOf(CHOICES.onboardMemory),
  powerOn: oneOf(CHOICES.powerOn),
  warnings: fields({ ignore: listed(oneOf(WARNING_KINDS)) }),
};

/** For callers that have no compiler to check their configuration. */
export function checkChoices(config: MachineConfig): void {
  fields({ ...RIG, peer: fields(RIG), engine: oneOf(['fast', 'exact']) })(config, 'config');
}
