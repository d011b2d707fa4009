// The baud rate divider and its jumpers (manual 3.5.3).
import { InputError } from '../../core/errors.js';
import { listOf } from '../../core/text-format.js';
import { CRYSTAL_HZ } from '../../core/time.js';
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

export interface BaudSetting {
  baud: number;
  factor: 1 | 16 | 64;
  jumpers: readonly Jumper[];
}

/** The rates of table 4-3, and 19,200 baud, which the divider gives though the table leaves it out. */
export const BAUD_SETTINGS: readonly BaudSetting[] = [
  { baud: 110, factor: 64, jumpers: ['4-8', '56-57'] },
  { baud: 6980, factor: 1, jumpers: ['4-8', '56-57'] },
  ...([64, 16, 1] as const).flatMap((factor) =>
    BAUD_TAPS.map(([tap, ticks]): BaudSetting => ({ baud: CRYSTAL_HZ / ticks / factor, factor, jumpers: [tap] })),
  ),
].filter(({ baud }) => baud <= 38400) as BaudSetting[];

/** Factor 64 is the first choice, since that is what the monitor programs. */
export function baudSetting(baud: number, factor?: number): BaudSetting {
  const choices = BAUD_SETTINGS.filter((setting) => factor === undefined || setting.factor === factor);
  const setting = choices.find((choice) => choice.baud === baud);
  if (setting) return setting;
  const rates = [...new Set(choices.map((choice) => choice.baud))].sort((a, b) => a - b);
  throw new InputError(
    `no jumper gives ${baud} baud${factor ? ` at factor ${factor}` : ''}; the board has ${listOf(rates, 'and')}`,
  );
}

export function baudOf(bitTicks: number): number {
  return Number((CRYSTAL_HZ / bitTicks).toFixed(2));
}
