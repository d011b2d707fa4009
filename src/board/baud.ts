import type { Jumper } from './jumpers.js';

/** Table 4-3: the period at each tap of the divider, in crystal ticks. */
export const BAUD_TAPS: readonly (readonly [Jumper, number])[] = [
  ['4-10', 60],
  ['4-11', 120],
  ['4-12', 240],
  ['4-5', 480],
  ['4-6', 960],
  ['4-7', 1920],
  ['4-8', 3840],
];

/** The period of BAUD RATE CLK, or undefined with no tap fitted. */
export function baudClockTicks(jumpers: ReadonlySet<Jumper>): number | undefined {
  const tap = BAUD_TAPS.find(([jumper]) => jumpers.has(jumper));
  // 56-57 makes the last counter divide by 11 in place of 16. The manual gives its effect on this tap alone.
  return tap?.[0] === '4-8' && jumpers.has('56-57') ? 2640 : tap?.[1];
}
