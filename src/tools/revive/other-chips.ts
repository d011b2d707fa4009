// Guesses which chips are behind ports that are not the board's, from how the firmware sets them up.

import { byteH } from '../../core/text-format.js';
import { isBoardPort, portRange } from '../../hardware/address-map.js';
import type { PortAccess } from './exploring/signs.js';

export interface ChipGuess {
  base: number;
  size: number;
  /** Such as "an 8253 timer". */
  chip: string;
  /** Intel's boards that have that chip at that address. */
  boards?: string;
}

/** What has been written to each port, in order, and which ports have been read. */
interface Use {
  writes(port: number): number[];
  isRead(port: number): boolean;
  isUsed(port: number): boolean;
}

const LATER_BOARDS = 'an SBC 80/20, 80/24 or 80/30';
const [BOARD_TIMER, BOARD_INTERRUPTS] = [0xdc, 0xd8];
const MASTER_RESET = 0x03;
/** Firmware may first bring an 8251 to a known state, with up to four words of which the last is a reset. */
const [INTERNAL_RESET, LONGEST_RESET] = [0x40, 4];

/** An asynchronous mode of 7 or 8 bits, and then a command that turns on the transmitter or the receiver. */
function setsUpUsart(words: readonly number[]): boolean {
  const isMode = (word: number): boolean => (word & 0x03) !== 0 && (word & 0x08) !== 0 && (word & 0xc0) !== 0;
  const isStart = (word: number): boolean => (word & 0x05) !== 0 && (word & INTERNAL_RESET) === 0;
  const afterReset = words.slice(0, LONGEST_RESET).lastIndexOf(INTERNAL_RESET) + 1;
  return isMode(words[afterReset] ?? 0) && isStart(words[afterReset + 1] ?? 0);
}

/** Each is given the first port of an aligned group of its size. The more particular come first. */
const CHIPS: readonly { chip: string; size: number; fits(base: number, use: Use): boolean }[] = [
  {
    // A control word names a counter, and then that counter is loaded.
    chip: 'an 8253 timer',
    size: 4,
    fits: (base, { writes, isRead }) =>
      !isRead(base + 3) &&
      writes(base + 3).every((word) => word >> 6 !== 3) &&
      writes(base + 3).some(
        (word) => (word & 0x30) !== 0 && (word & 0x0e) !== 0 && writes(base + (word >> 6)).length > 0,
      ),
  },
  {
    chip: 'an 8255',
    size: 4,
    fits: (base, { writes, isRead }) =>
      writes(base + 3)[0] >= 0x80 &&
      !isRead(base + 3) &&
      [0, 1, 2].some((n) => isRead(base + n) || writes(base + n).length > 0),
  },
  {
    chip: 'a 6850 serial port',
    size: 2,
    fits: (base, { writes, isRead }) => writes(base)[0] === MASTER_RESET && writes(base).length > 1 && isRead(base),
  },
  {
    // A mode and a command, and then polls.
    chip: 'an 8251 serial port',
    size: 2,
    fits: (base, { writes, isRead, isUsed }) => setsUpUsart(writes(base + 1)) && isRead(base + 1) && isUsed(base),
  },
  {
    // ICW1 has bit 4 set, and says that this is the only one. ICW2 follows at the next port.
    chip: 'an 8259 interrupt controller',
    size: 2,
    fits: (base, { writes }) => (writes(base)[0] & 0x13) === 0x12 && writes(base + 1).length > 0,
  },
  {
    chip: 'a serial port or a converter, with its status and its data',
    size: 2,
    fits: (base, { writes, isRead, isUsed }) =>
      isRead(base) &&
      isRead(base + 1) &&
      writes(base).length + writes(base + 1).length > 0 &&
      !(isUsed(base - 1) || isUsed(base + 2)),
  },
];

export function guessChips(accesses: readonly PortAccess[]): ChipGuess[] {
  const foreign = accesses.filter(({ port }) => !isBoardPort(port));
  const use: Use = {
    writes: (port) => foreign.flatMap((access) => (access.port === port ? (access.data ?? []) : [])),
    isRead: (port) => foreign.some((access) => access.port === port && access.data === undefined),
    isUsed: (port) => foreign.some((access) => access.port === port),
  };
  const guesses: ChipGuess[] = [];
  for (const { chip, size, fits } of CHIPS) {
    for (const base of new Set(foreign.map(({ port }) => port - (port % size)))) {
      const isTaken = guesses.some((other) => base >= other.base && base < other.base + other.size);
      const isOnLaterBoard =
        base === BOARD_TIMER ? size === 4 : base - (base % 4) === BOARD_INTERRUPTS && chip.includes('8259');
      if (!isTaken && fits(base, use))
        guesses.push({ base, size, chip, ...(isOnLaterBoard && { boards: LATER_BOARDS }) });
    }
  }
  return guesses.sort((a, b) => a.base - b.base);
}

export function describeChip({ base, size, chip, boards }: ChipGuess): string {
  return `${chip} at ${size > 1 ? portRange(base, size) : byteH(base)}${boards ? `, as on ${boards}` : ''}`;
}
