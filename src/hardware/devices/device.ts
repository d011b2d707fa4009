// What a device on J1 or J2 is, and what it is given.
import type { Circuit } from '../../core/circuit.js';
import { InputError } from '../../core/errors.js';
import { parseNumber, quote } from '../../core/text-format.js';
import { microseconds } from '../../core/time.js';
import type { Pins } from './connector.js';
import type { PinNames } from './pin-names.js';

export type PinUse = 'drive' | 'sense';

/** What the machine lends to a device on J1 or J2. */
export interface DeviceHost {
  /** For timers and state. What is kept here goes into snapshots. */
  readonly circuit: Circuit;
  /** `sense` promises that the device only looks at them, and so cannot interrupt through them. */
  pins(names: PinNames, use?: PinUse): Pins;
  /** Sends a byte to the machine's `printer` output. */
  print(byte: number): void;
  /** Tells whoever is showing the device to look at it again. */
  changed(): void;
}

/** How a device looks now. */
export interface DeviceView {
  text: string;
  /** One number for each lamp, switch or digit, from bit 0 up. */
  cells?: number[];
}

/** The side of a device that faces its user. */
export interface DevicePanel {
  view?(): DeviceView;
  /** Throws an InputError for a value that it cannot take. */
  set?(value: number | string): void;
}

/** What `attach` gives: a panel, or nothing. */
// biome-ignore lint/suspicious/noConfusingVoidType: an attach with no return statement must fit
export type Attached = DevicePanel | undefined | void;

/** Anything that plugs into J1 or J2. */
export interface Device {
  name: string;
  attach(host: DeviceHost): Attached;
}

/** What `levels` mean on lines that are true when low, or when high. */
export function polarity(levels: number, { width }: Pins, activeLow: boolean): number {
  return (activeLow ? ~levels : levels) & ((1 << width) - 1);
}

export function bitsOf(value: number, width: number): number[] {
  return Array.from({ length: width }, (_, bit) => (value >> bit) & 1);
}

/** A number for `width` pins: `5`, `0FH`, `0x0F` or `1010B`. */
export function pinValue(given: number | string, width: number): number {
  const text = String(given).trim();
  const value = parseNumber(text);
  if (value === undefined || value >= 2 ** width)
    throw new InputError(`${quote(text)} is not a number from 0 to ${2 ** width - 1}`);
  return value;
}

/** How long our devices hold STB/ or ACK/ low. */
export const STROBE_WIDTH: number = microseconds(5);
