// Finds jumpers that clash, or are missing.
import { InputError } from '../../../core/errors.js';
import { listOf } from '../../../core/text-format.js';
import type { BoardPlan } from '../board-plan.js';
import { ALL_JUMPERS, isOnBoard, type Jumper, jumpersAt } from '../jumpers.js';
import { ROM_PARTS } from '../rom-sockets.js';

/** Something wrong with how a board is put together. */
export interface Conflict {
  cause: string;
  /** How to fix it. */
  mend: string;
  /** The fitted jumpers that take part in it. */
  jumpers?: string[];
  /** The conflict is on the second board. */
  peer?: boolean;
  /** The board cannot even read its ROM. */
  fatal?: boolean;
}

const FLOATING_INTERRUPT = 'the interrupt gate floats high and interrupts for ever';

/** Posts that lead to an input, and so take one jumper; and what follows if they have none. */
const INPUT_POSTS: readonly [post: number, input: string, ifOpen?: string][] = [
  [4, 'BAUD RATE CLK'],
  [16, 'the RxRDY interrupt gate', FLOATING_INTERRUPT],
  [19, 'the transmitter interrupt gate', FLOATING_INTERRUPT],
  [27, 'CTS/', 'the 8251 can never send'],
  [33, 'TxC', 'the 8251 has no transmit clock'],
  [36, 'RxC', 'the 8251 has no receive clock'],
  [38, 'RxD'],
  [41, "the direction input of port 1's drivers"],
  [45, 'the port 2 interrupt gate', FLOATING_INTERRUPT],
  [49, 'the port 1 interrupt gate', FLOATING_INTERRUPT],
];

/** Pairs that give one J3 pin two jobs (table 4-2b), and the jumper that takes the clock from the board instead. */
const SHARED_PINS: readonly [other: Jumper, clock: Jumper, ownClock: Jumper, cause: string][] = [
  ['25-26', '32-33', '33-34', 'J3-14 cannot be both DSR and the transmit clock'],
  ['38-39', '36-39', '35-36', 'J3-22 cannot be both Teletype data and the receive clock'],
];

/** The other taps of the 74161 that gives 4-8 (3.5.3). */
const LAST_COUNTER_TAPS: readonly Jumper[] = ['4-5', '4-6', '4-7'];

function romConflicts({ model, jumpers, romPart }: BoardPlan): Conflict[] {
  const part = ROM_PARTS[romPart];
  const fitted = ALL_JUMPERS.filter((jumper) => !isOnBoard(jumper, '80/10') && jumpers.has(jumper));
  const fatal = (cause: string, mend: string, wrong: string[] = []): Conflict[] => [
    { cause, mend, jumpers: wrong, fatal: true },
  ];
  if (model === '80/10') {
    if (!part.fitsOriginal)
      return fatal(
        `an 80/10 takes only 8708, 2708 or 8308 ROMs, and not a ${romPart}`,
        'Use one of those, or an 80/10A',
      );
    return fitted.length > 0
      ? fatal(`an 80/10 has no posts for jumper ${listOf(fitted)}`, 'Remove them, or use an 80/10A', fitted)
      : [];
  }
  const missing = part.jumpers.filter((jumper) => !jumpers.has(jumper));
  const extra = fitted.filter((jumper) => !part.jumpers.includes(jumper));
  const steps = [
    ...(missing.length > 0 ? [`fit ${listOf(missing, 'and')}`] : []),
    ...(extra.length > 0 ? [`remove ${listOf(extra, 'and')}`] : []),
  ];
  return steps.length > 0
    ? fatal(`the ROM jumpers are wrong for a ${romPart}`, `By table 4-25, ${steps.join(', and ')}`, extra)
    : [];
}

/** The jumper that cannot be fitted together with this one. */
function rivalOf(jumper: Jumper): Jumper | undefined {
  return LAST_COUNTER_TAPS.includes(jumper) ? '56-57' : SHARED_PINS.find(([, clock]) => clock === jumper)?.[0];
}

function adviseOnOpenPost(post: number, jumpers: ReadonlySet<Jumper>): string {
  const choices = jumpersAt(post);
  const rival = choices.map(rivalOf).find((other) => other && jumpers.has(other));
  const blocked = choices.filter((jumper) => rival && rivalOf(jumper) === rival);
  const fit = `Fit ${listOf(choices.filter((jumper) => !blocked.includes(jumper)))}`;
  return rival ? `${fit}; or remove ${rival} and fit ${listOf(blocked)}` : fit;
}

export function findConflicts(plan: BoardPlan): Conflict[] {
  const { jumpers } = plan;
  const conflicts = romConflicts(plan);
  for (const [post, input, ifOpen] of INPUT_POSTS) {
    const fitted = jumpersAt(post).filter((jumper) => jumpers.has(jumper));
    const open = post === 4 && (jumpers.has('33-34') || jumpers.has('35-36')) ? 'the 8251 has no baud clock' : ifOpen;
    if (fitted.length > 1)
      conflicts.push({
        cause: `jumpers ${listOf(fitted, 'and')} short their signals together at ${input}`,
        mend: 'Keep one of them',
        jumpers: fitted,
      });
    if (fitted.length === 0 && open)
      conflicts.push({ cause: `post ${post} has no jumper, so ${open}`, mend: adviseOnOpenPost(post, jumpers) });
  }
  for (const tap of LAST_COUNTER_TAPS.filter((jumper) => jumpers.has(jumper) && jumpers.has('56-57'))) {
    conflicts.push({
      cause: `jumper 56-57 makes the counter behind tap ${tap} divide by 11, so its baud clock is fast and uneven`,
      mend: 'Remove 56-57, which is only for 110 baud with 4-8',
      jumpers: ['56-57', tap],
    });
  }
  for (const [other, clock, ownClock, cause] of SHARED_PINS) {
    if (!jumpers.has(other) || !jumpers.has(clock)) continue;
    const mend = jumpers.has(ownClock) ? `Remove ${clock}` : `Remove ${other}, or fit ${ownClock} in place of ${clock}`;
    conflicts.push({ cause, mend, jumpers: [other, clock] });
  }
  return conflicts;
}

/** Refuses a board that cannot even read its ROM. */
export function refuseFatalConflicts(plan: BoardPlan): void {
  const fatal = findConflicts(plan).find((conflict) => conflict.fatal);
  if (fatal) throw new InputError(`${fatal.cause}. ${fatal.mend}`);
}
