// From a card's access time to the CPU's wait states.
import type { Timing } from './card.js';

export const DEFAULT_ACCESS_NS = 450;
const STATE_NS = 488;

// Table 7-3, taking the middle of each window in which the acknowledge is sampled.
const FIRST_READ_SAMPLE_NS = 130;
const FIRST_WRITE_SAMPLE_NS = 36;
/** tACC: with no waits, the CPU takes the data this long after the command. */
const READ_DATA_NS = 344;
/** Our choice, from tDBY and tBS of table 7-2: a state to hand the bus over, and a state to take it back. */
const EXCHANGE_STATES = 2;

export interface Waits {
  read: number;
  write: number;
  /** The states that the CPU loses when another master makes one transfer. */
  stolen: number;
  /** AACK/ comes so early that the CPU reads before the data is there. */
  premature: boolean;
}

export function waitsFor({ accessNs = DEFAULT_ACCESS_NS, aackNs }: Timing, acceptsAack: boolean): Waits {
  const ack = acceptsAack && aackNs !== undefined ? Math.min(aackNs, accessNs) : accessNs;
  const read = Math.max(0, Math.ceil((ack - FIRST_READ_SAMPLE_NS) / STATE_NS));
  // The write command comes too late for the first sample, so a write always waits at least once.
  const write = 1 + Math.max(0, Math.ceil((ack - FIRST_WRITE_SAMPLE_NS) / STATE_NS));
  return {
    read,
    write,
    stolen: EXCHANGE_STATES + Math.ceil(accessNs / STATE_NS),
    premature: accessNs > READ_DATA_NS + read * STATE_NS,
  };
}
