// What a probe of the survey is: steps for the board to run, and how to read what they noted.

import { byteH } from '../../core/text-format.js';
import { formatTime, TICKS_PER_STATE } from '../../core/time.js';
import { POLL_STATES, type Step } from './survey-script.js';

/** How the board is wired, as the survey finds it. The twin is wired the same way. */
export interface Wiring {
  baud: number;
  /** The period of the 8251's clock. */
  clockStates: number;
  interrupt?: 'txrdy' | 'txe';
  /** Whether PC0 and PC1 of A20 are wired to its STB/ and ACK/. */
  strobeWires: boolean;
}

export type Answer =
  | { text: string; states?: undefined }
  /** Two times are alike if they differ by no more than `tolerance`. */
  | { text: string; states: number; tolerance: number }
  | { unmeasured: string };

export interface Observed {
  /** What this probe's steps noted. */
  notes: readonly number[];
  /** All that the survey printed. */
  printed: string;
  wiring: Wiring;
}

export interface Probe {
  question: string;
  steps: readonly Step[];
  answer(observed: Observed): Answer;
}

export const yesIf = (condition: boolean | number): Answer => ({ text: condition ? 'yes' : 'no' });
export const lastByte = ({ notes }: Observed): Answer => ({ text: byteH(notes[notes.length - 1]) });
export const lastHas =
  (mask: number) =>
  ({ notes }: Observed): Answer =>
    yesIf(notes[notes.length - 1] & mask);

/** The time that a `timeUntil` noted, counted from the end of the notes. */
export function statesIn(notes: readonly number[], fromEnd = 2): number {
  const [low, high] = notes.slice(-fromEnd);
  return ((high << 8) | low) * POLL_STATES;
}

/** A wait ends within a round of its loop, and begins at any phase of the 8251's clock. */
export function timeAnswer(states: number, { clockStates }: Wiring, share = 0): Answer {
  const tolerance = 2 * POLL_STATES + 2 * clockStates + share * states;
  return { text: formatTime(states * TICKS_PER_STATE), states, tolerance };
}

export function lastTime({ notes, wiring }: Observed): Answer {
  return statesIn(notes) === 0 ? { text: 'never' } : timeAnswer(statesIn(notes), wiring);
}
