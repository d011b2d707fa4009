import * as z from 'zod';
import { IO_PART_NAMES, IO_SOCKET_NAMES } from '../board/io-sockets.js';
import { parseJumper } from '../board/jumpers.js';
import { ROM_PART_NAMES, ROM_SOCKETS } from '../board/rom.js';
import { WARNING_KINDS } from '../board/warnings.js';
import { pinValue } from '../devices/device.js';
import { type PinNames, parsePins } from '../devices/pin-names.js';
import {
  address,
  amount,
  choice,
  flag,
  formatVersion,
  list,
  parsed,
  port,
  record,
  text,
  time,
  typed,
} from '../formats/yaml-fields.js';
import { CHOICES } from './choices.js';

const pins = parsed(
  z.union([z.string(), z.array(z.string())], { error: 'expected pins, such as port4 or [J1-43, J1-41]' }),
  (names): PinNames => {
    parsePins(names);
    return names;
  },
);

function each<Name extends string, Value extends z.ZodType>(names: readonly Name[], value: Value): Record<Name, Value> {
  return Object.fromEntries(names.map((name) => [name, value])) as Record<Name, Value>;
}

const name = text.optional().describe('How scenarios and the library refer to it. Its type, unless given.');
const activeLow = flag.optional().describe('Whether a 1 is a low level.');
const wires = { from: pins, to: pins, invert: flag.optional().describe('Puts an inverter in each wire.') };

const device = typed([
  record({ type: z.literal('lamps'), name, pins, activeLow }),
  record({ type: z.literal('switches'), name, pins, closed: parsed(text, (value) => pinValue(value, 25)).optional() }),
  record({ type: z.literal('button'), name, pin: pins }),
  record({ type: z.literal('digits'), name, segments: pins, select: pins.optional(), activeLow }),
  record({ type: z.literal('keyboard'), name, data: pins, strobe: pins, activeLow, keys: text.optional() }),
  record({
    type: z.literal('printer'),
    name,
    data: pins,
    strobe: pins,
    ack: pins,
    activeLow,
    strobeHigh: flag.optional(),
    charactersPerSecond: amount(1, 100_000).optional(),
  }),
  record({ type: z.literal('pulse'), name, pin: pins, every: time, width: time.optional() }),
  record({ type: z.literal('loopback'), name, ...wires }),
]);

const nanoseconds = amount(0, 1_000_000, false);
const timing = {
  accessNs: nanoseconds.optional().describe('From the command to XACK/. 450 unless given.'),
  aackNs: nanoseconds.optional().describe('From the command to AACK/, if the card drives it.'),
};
const memoryCard = { base: address, size: address.optional().describe('Less than the whole card.'), ...timing };
const promCard = {
  ...memoryCard,
  image: text.optional().describe('HEX, source, or a binary that starts at the base.'),
};

const drive = z.preprocess(
  (value) => (typeof value === 'object' && value !== null ? value : { file: value ?? 'empty' }),
  record({
    file: text.describe('A raw or ImageDisk image, or "empty".'),
    writeProtect: flag,
    interleave: amount(1, 51).describe("The spacing of a raw image's sectors."),
    faults: list(record({ track: amount(0, 76), sector: amount(1, 52), result: port })).describe('Sectors that fail.'),
  }).partial(),
);
const controller = { base: port.optional(), drives: list(drive, 4).optional(), interrupt: flag.optional(), ...timing };

const card = typed([
  record({ type: z.literal('SBC-016'), ...memoryCard }),
  record({ type: z.literal('SBC-406'), ...promCard }),
  record({ type: z.literal('SBC-416'), ...promCard }),
  record({
    type: z.literal('SBC-508'),
    name,
    base: port,
    inputs: list(
      parsed(text, (value) => pinValue(value, 8)),
      4,
    ).optional(),
    ...timing,
  }),
  record({ type: z.literal('SBC-201'), ...controller }),
  record({ type: z.literal('SBC-202'), ...controller }),
]);

const serial = record({
  interface: choice(CHOICES.interface),
  role: choice(CHOICES.role).describe("The board's RS232 role (tables 4-2a and 4-2b)."),
  adapter: choice(CHOICES.adapter).describe('Puts a Teletype on an RS232 board.'),
  baud: amount(1, 1_000_000).describe('Sets the baud jumpers (table 4-3).'),
  factor: choice(CHOICES.factor).describe('The baud rate factor that the firmware will program.'),
  txClock: amount(1, 1_000_000, false).describe('An external clock on J3-14, in hertz.'),
  rxClock: amount(1, 1_000_000, false).describe('An external clock on J3-22, in hertz.'),
  terminal: record({
    type: choice(CHOICES.terminal),
    baud: amount(1, 1_000_000, false),
    dataBits: choice(CHOICES.dataBits),
    parity: choice(CHOICES.parity),
    stopBits: choice(CHOICES.stopBits),
    rts: flag.describe('Whether it raises J3-7.'),
    dtr: flag.describe('Whether it raises J3-14.'),
  })
    .partial()
    .describe('What is on J3. A CRT matches the 8251 in whatever is left out.'),
}).partial();

const jumpers = list(parsed(text, parseJumper));

const rig = {
  board: choice(CHOICES.board).describe('An 80/10, unless the ROMs need an 80/10A.'),
  rom: record({
    part: choice(ROM_PART_NAMES).describe('Sets the ROM jumpers (table 4-25).'),
    image: text.describe('HEX, source or binary firmware, from address 0.'),
    sockets: record(each(ROM_SOCKETS, text)).partial().describe('One file for each socket.'),
  }).partial(),
  program: text.describe('FILE.hex, FILE.asm or FILE.bin@ADDRESS.'),
  serial,
  port1: choice(CHOICES.port1).describe('Sets jumpers 40-43.'),
  interrupts: list(choice(CHOICES.interrupts)).describe('Sets the jumpers of these sources.'),
  jumpers: record({ add: jumpers, remove: jumpers }).partial().describe("By the manual's post numbers. Applied last."),
  sockets: record(each(IO_SOCKET_NAMES, choice([...IO_PART_NAMES, 'empty'])))
    .partial()
    .describe('Drivers and terminators (section 5.1).'),
  devices: list(device).describe('What is plugged into J1 and J2.'),
  cards: list(card, 24).describe('What is in the card cage.'),
  externalBusClocks: flag.describe('Something other than the board drives BCLK/ and CCLK/.'),
  onboardMemory: choice(CHOICES.onboardMemory).describe("A modification that switches the board's ROM and RAM off."),
  failsafe: flag.describe('False disables the 9 ms failsafe timer.'),
  powerOn: choice(CHOICES.powerOn).describe('What RAM and the registers hold at power-on.'),
  seed: amount(0, 2 ** 31 - 1).describe('Picks the random contents.'),
  warnings: record({ ignore: list(choice(WARNING_KINDS)) }).partial(),
};

const rigSchema = record(rig).partial();
const cable = record({ serial: flag, wires: list(record({ ...wires, reverse: flag.optional() })) }).partial();

/** The machine file. schema/machine.schema.json is made from this. */
export const machineSchema = record({
  version: formatVersion(1),
  ...rig,
  boot: list(text, 4).describe(
    'Diskettes. With this, the machine is the disk system, and the rest of the file adds to it.',
  ),
  peer: record({ ...rig, cable })
    .partial()
    .describe('A second board, and the cable to it.'),
}).partial();

export type CardFile = z.output<typeof card>;
export type RigFile = z.output<typeof rigSchema>;
export type MachineFile = z.output<typeof machineSchema>;
