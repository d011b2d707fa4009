// The crystal, and conversions to and from its ticks.
import { InputError } from './errors.js';
import { quote } from './text-format.js';

/** Everything on the board divides one crystal, so time is a whole number of its ticks. */
export const CRYSTAL_HZ = 18_432_000;

/** The 8224 divides the crystal by nine. */
export const TICKS_PER_STATE = 9;

export function milliseconds(ms: number): number {
  return Math.round((ms * CRYSTAL_HZ) / 1000);
}

export function microseconds(us: number): number {
  return milliseconds(us / 1000);
}

const UNITS: Record<string, number> = {
  states: TICKS_PER_STATE,
  us: CRYSTAL_HZ / 1e6,
  ms: CRYSTAL_HZ / 1e3,
  s: CRYSTAL_HZ,
  m: CRYSTAL_HZ * 60,
  min: CRYSTAL_HZ * 60,
  h: CRYSTAL_HZ * 3600,
};

/** Ticks in a time such as `250ms`, `3s` or `1000 states`. */
export function parseTime(text: string): number {
  const match = /^(\d+(?:\.\d+)?|\.\d+) ?(states|us|ms|s|min|m|h)$/.exec(
    text.trim().toLowerCase().replace(/[µμ]/, 'u'),
  );
  const ticks = match ? Math.round(Number(match[1]) * UNITS[match[2]]) : Number.NaN;
  if (!Number.isSafeInteger(ticks)) {
    throw new InputError(
      `${quote(text)} is not a time; write a number and a unit, such as 40us, 250ms, 3s, 5min or 1h`,
    );
  }
  return ticks;
}

export function formatTime(ticks: number): string {
  const unit = ['s', 'ms'].find((name) => ticks >= UNITS[name]) ?? 'us';
  return `${Number((ticks / UNITS[unit]).toFixed(3))} ${unit}`;
}

/** A free-running clock falls at each multiple of its period and rises half-way between. */
export function nextFallingEdge(period: number, from: number): number {
  return Math.ceil(from / period) * period;
}

export function nextRisingEdge(period: number, after: number): number {
  const half = Math.floor(period / 2);
  return nextFallingEdge(period, after + 1 - half) + half;
}

/**
 * Call once on a new counter of time. JavaScript engines keep a field as a small integer until it outgrows that, and then
 * throw away all the code that they have compiled for it. Storing a fraction at the start prevents that.
 */
export function widen<Key extends string>(counter: Record<Key, number>, key: Key): void {
  const value = counter[key];
  counter[key] = 0.5;
  counter[key] = value;
}
