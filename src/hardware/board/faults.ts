// Faults that a board can be given, to see what firmware and the diagnostic make of them.
// The manual describes no faults, so each effect is our choice. docs/faults.md has the reasons.

import { InputError } from '../../core/errors.js';
import { addressH, listOf } from '../../core/text-format.js';
import { RAM_BASE, RAM_RANGE, RAM_SIZE } from '../address-map.js';
import { type ConnectorName, EXT_INTR, type PinNames, parsePins } from '../devices/pin-names.js';
import { type FittedSockets, IO_PARTS, IO_SOCKET_NAMES, IO_SOCKETS } from './io-sockets.js';
import type { BoardModel } from './jumpers.js';
import { ROM_SOCKETS } from './rom-sockets.js';

/** On an 80/10, each is a pair of 8111s: RAM0 at 3C00H, up to RAM3 at 3F00H (manual 3.3.1). */
const RAM_PAIRS = ['RAM0', 'RAM1', 'RAM2', 'RAM3'] as const;
const PAIR_SIZE = RAM_SIZE / RAM_PAIRS.length;
export const CHIP_SELECTS = ['A19', 'A20', '8251', ...ROM_SOCKETS, 'RAM', ...RAM_PAIRS] as const;
export const DRIVERS = ['A1', 'A2', ...IO_SOCKET_NAMES, 'TxD'] as const;
export type ChipSelect = (typeof CHIP_SELECTS)[number];
export type Driver = (typeof DRIVERS)[number];

/** One fault. It has one of `ram`, `ramAddressLine`, `deadSelect`, `pin`, `deadDriver` and `interruptStuck`. */
export interface BoardFault {
  /** An address in the board's RAM, or the first and last of a range. It needs `stuck` or `coupledTo`. */
  ram?: number | readonly [number, number];
  /** With `ram`: the one bit that is bad. All eight, unless given. */
  bit?: number;
  /** With `ram`, `ramAddressLine` or `pin`: the level that it stays at. */
  stuck?: 0 | 1;
  /** With `ram`: when a write changes a bit at this address, the same bit at `ram` follows it. */
  coupledTo?: number;
  /** With `coupledTo`: the bit flips instead. */
  invert?: boolean;
  /** ADR0 to ADR9, where they reach the RAM. */
  ramAddressLine?: number;
  /** A chip that is never selected. The board still acknowledges the cycle, and a read gives FFH. */
  deadSelect?: ChipSelect;
  /** Lines of an 8255, which read as `stuck` and drive their socket with it. */
  pin?: PinNames;
  /** A driver whose outputs are open. */
  deadDriver?: Driver;
  /** The level of the 8080's INT pin. */
  interruptStuck?: 0 | 1;
}

/** Bits that are held, whatever drives them. */
export interface StuckBits {
  mask: number;
  levels: number;
}

export function withStuck(value: number, { mask, levels }: StuckBits): number {
  return (value & ~mask) | levels;
}

export interface RamFaults {
  /** By address. */
  cells: Map<number, StuckBits>;
  addressLines: StuckBits;
  couplings: { aggressor: number; victim: number; mask: number; invert: boolean }[];
}

/** Faults by the part that has them. */
export interface FaultPlan {
  ram?: RamFaults;
  deadSelects: Set<ChipSelect>;
  stuckLines: Record<ConnectorName, StuckBits>;
  /** The lines whose driver is dead. */
  undriven: Record<ConnectorName, number>;
  deadTxD: boolean;
  interrupt?: boolean;
}

interface Fitted {
  model: BoardModel;
  sockets: FittedSockets;
}

/** The key that names each kind, and the others that may go with it. */
const KINDS = {
  ram: ['bit', 'stuck', 'coupledTo', 'invert'],
  ramAddressLine: ['stuck'],
  deadSelect: [],
  pin: ['stuck'],
  deadDriver: [],
  interruptStuck: [],
} as const satisfies Partial<Record<keyof BoardFault, readonly (keyof BoardFault)[]>>;

/** The two 8226s of port 1. */
const PORT_1_DRIVERS = { A1: 0x0f, A2: 0xf0 } as const;

const noneStuck = (): StuckBits => ({ mask: 0, levels: 0 });

export function planFaults(faults: readonly BoardFault[], fitted: Fitted): FaultPlan {
  const plan: FaultPlan = {
    deadSelects: new Set(),
    stuckLines: { J1: noneStuck(), J2: noneStuck() },
    undriven: { J1: 0, J2: 0 },
    deadTxD: false,
  };
  for (const fault of faults) {
    checkKeys(fault);
    const { ram, ramAddressLine, deadSelect, pin, deadDriver, interruptStuck } = fault;
    if (ram !== undefined) addCells(ramOf(plan), ram, fault);
    if (ramAddressLine !== undefined)
      hold(ramOf(plan).addressLines, bitMask(ramAddressLine, 9, 'ramAddressLine'), fault.stuck);
    if (deadSelect !== undefined) addDeadSelect(plan, String(deadSelect) as ChipSelect, fitted);
    if (pin !== undefined) addStuckPins(plan, pin, fault);
    if (deadDriver !== undefined) addDeadDriver(plan, deadDriver, fitted);
    if (interruptStuck !== undefined) plan.interrupt = interruptStuck === 1;
  }
  return plan;
}

function checkKeys(fault: BoardFault): void {
  const given = Object.entries(fault).flatMap(([key, value]) => (value === undefined ? [] : [key]));
  const [kind, ...more] = given.filter((key): key is keyof typeof KINDS => Object.hasOwn(KINDS, key));
  if (!kind || more.length > 0) throw new InputError(`a fault needs exactly one of ${listOf(Object.keys(KINDS))}`);
  const allowed: readonly string[] = KINDS[kind];
  const stray = given.find((key) => key !== kind && !allowed.includes(key));
  if (stray) throw new InputError(`${stray} does not go with ${kind}`);
}

function ramOf(plan: FaultPlan): RamFaults {
  plan.ram ??= { cells: new Map(), addressLines: noneStuck(), couplings: [] };
  return plan.ram;
}

function bitMask(bit: number, most: number, key: string): number {
  if (!Number.isInteger(bit) || bit < 0 || bit > most) throw new InputError(`${key} is 0 to ${most}, not ${bit}`);
  return 1 << bit;
}

function hold(bits: StuckBits, mask: number, level: BoardFault['stuck']): void {
  if (level !== 0 && level !== 1) throw new InputError('this fault needs stuck: 0 or stuck: 1');
  bits.mask |= mask;
  bits.levels = level ? bits.levels | mask : bits.levels & ~mask;
}

function inRam(address: number): number {
  if (Number.isInteger(address) && address >= RAM_BASE && address < RAM_BASE + RAM_SIZE) return address;
  throw new InputError(`a fault can be only in the board's own RAM, ${RAM_RANGE}, and not at ${addressH(address)}`);
}

function addCells(ram: RamFaults, where: NonNullable<BoardFault['ram']>, fault: BoardFault): void {
  const { bit, stuck, coupledTo, invert } = fault;
  const [first, last] = (typeof where === 'number' ? [where, where] : where).map(inRam);
  if (last < first) throw new InputError('the range ends before it begins');
  if ((stuck === undefined) === (coupledTo === undefined))
    throw new InputError('a fault in RAM needs either stuck or coupledTo');
  if (invert !== undefined && coupledTo === undefined) throw new InputError('invert goes with coupledTo');
  const mask = bit === undefined ? 0xff : bitMask(bit, 7, 'bit');
  for (let address = first; address <= last; address++) {
    if (address === coupledTo) throw new InputError('a cell cannot be coupled to itself');
    if (coupledTo === undefined) {
      const cell = ram.cells.get(address) ?? noneStuck();
      hold(cell, mask, stuck);
      ram.cells.set(address, cell);
    } else {
      ram.couplings.push({ aggressor: inRam(coupledTo), victim: address, mask, invert: invert ?? false });
    }
  }
}

function addDeadSelect(plan: FaultPlan, select: ChipSelect, { model }: Fitted): void {
  plan.deadSelects.add(select);
  if (!select.startsWith('RAM')) return;
  if (select !== 'RAM' && model === '80/10A')
    throw new InputError('the eight 8102s of an 80/10A share one chip select; write deadSelect: RAM');
  const pair = (RAM_PAIRS as readonly string[]).indexOf(select);
  const [first, size] = pair < 0 ? [RAM_BASE, RAM_SIZE] : [RAM_BASE + pair * PAIR_SIZE, PAIR_SIZE];
  addCells(ramOf(plan), [first, first + size - 1], { stuck: 1 });
}

function addStuckPins(plan: FaultPlan, names: PinNames, { stuck }: BoardFault): void {
  const { connector, lines } = parsePins(names);
  if (lines.includes(EXT_INTR)) throw new InputError('J1-49 is no line of an 8255; write interruptStuck: 1');
  for (const line of lines) hold(plan.stuckLines[connector], 1 << line, stuck);
}

function addDeadDriver(plan: FaultPlan, driver: Driver, { sockets }: Fitted): void {
  if (driver === 'TxD') plan.deadTxD = true;
  else if (driver === 'A1' || driver === 'A2') plan.undriven.J1 |= PORT_1_DRIVERS[driver];
  else {
    const part = sockets[driver];
    if (!part || IO_PARTS[part].kind !== 'driver')
      throw new InputError(`socket ${driver} holds no driver; fit one, as with sockets: { ${driver}: "7437" }`);
    plan.undriven[IO_SOCKETS[driver].connector] |= IO_SOCKETS[driver].lines;
  }
}

export function describeFault(fault: BoardFault): string {
  const { ram, bit, stuck, coupledTo, ramAddressLine, deadSelect, pin, deadDriver } = fault;
  if (ram !== undefined) {
    const cells = `RAM ${[ram].flat().map(addressH).join('-')}${bit === undefined ? '' : ` bit ${bit}`}`;
    return coupledTo === undefined ? `${cells} is stuck at ${stuck}` : `${cells} is coupled to ${addressH(coupledTo)}`;
  }
  if (ramAddressLine !== undefined) return `ADR${ramAddressLine} is stuck at ${stuck} at the RAM`;
  if (deadSelect !== undefined) return `the chip select of ${deadSelect} is dead`;
  if (pin !== undefined) return `${[pin].flat().join(', ')} is stuck at ${stuck} at the 8255`;
  return deadDriver === undefined ? `INT is stuck at ${fault.interruptStuck}` : `the driver ${deadDriver} is dead`;
}
