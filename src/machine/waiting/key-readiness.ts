// Tells whether a program that never comes to rest is waiting for a key, or would only throw one away.
// Each answer comes from trying it on a copy of the CPU, so no key is spent to find out.

import type { Lookahead } from './lookahead.js';

/** A waiting loop is small. An interpreter that polls between statements is not. */
const LOOP_INSTRUCTIONS = 64;
/** A loop that halts in each round may do more, such as scan a display. */
const SLEEPING_LOOP_INSTRUCTIONS = 400;
const LOOP_VARIABLES = 40;
const POLLS_IN_A_WAIT = 3;
/** In instructions: how long a loop is followed, and how long the program has to react to an interrupt. */
const LOOP_WINDOW = 3000;
const INTERRUPT_WINDOW = 500;
/** Enough for a few statements of a slow BASIC. */
const BREAK_CHECK_WINDOW = 40_000;
/** The limit for all keys together. An interpreter that does much between polls is tried with the first few alone. */
const MOST_INSTRUCTIONS_TRIED = 100_000;
const PRINTS = 'prints';
const [CR, SPACE] = [0x0d, 0x20];
const ORDINARY_KEYS = [CR, ...Array.from({ length: 0x5f }, (_, n) => SPACE + n)];

/** The console, as a look-ahead sees it. */
export class LookaheadConsole {
  /** Polls that found nothing, and keys that were read. */
  turns = 0;
  keysRead = 0;
  printed = false;
  /** The program has read a card, whose answer had to be guessed. */
  hasGuessed = false;
  /** Whatever else the program has done to the world. */
  readonly effects: number[] = [];

  /** `keys` has what is waiting at each turn. */
  constructor(private readonly keys: readonly (number | undefined)[]) {}

  poll(): boolean {
    const waiting = this.keys[this.turns] !== undefined;
    if (!waiting) this.turns++;
    return waiting;
  }

  take(): number {
    const key = this.keys[this.turns];
    if (key === undefined) return 0;
    this.turns++;
    this.keysRead++;
    return key;
  }
}

/** Starts a look-ahead from where the program is now. */
export type StartLookahead = (line: LookaheadConsole) => Lookahead;

/** Whether the program is in a small loop that polls for a key, or that a key's interrupt would end. */
export function waitsForKey(lookAhead: StartLookahead, key: number): boolean {
  const line = new LookaheadConsole([]);
  const run = lookAhead(line);
  let interruptible = run.state.inte;
  let mostInstructions = LOOP_INSTRUCTIONS;
  for (let n = 0; n < LOOP_WINDOW && line.turns < POLLS_IN_A_WAIT; n++) {
    if (run.state.halted && !run.state.inte) return false;
    if (run.state.halted) mostInstructions = SLEEPING_LOOP_INSTRUCTIONS;
    run.step();
    interruptible ||= run.state.inte;
    const isSmall = run.visited.size <= mostInstructions && run.loaded.size + run.stored.size <= LOOP_VARIABLES;
    if (!isSmall || line.printed) return false;
  }
  if (line.turns >= POLLS_IN_A_WAIT) return staysInLoop(run, line);
  // A handler that gathers a line wakes the program only at its end.
  return interruptible && [key, CR].some((one) => reactsToInterrupt(lookAhead, one, run.visited));
}

/** A few polls in a row may be on the way to printing, or to the end of a job. */
function staysInLoop(run: Lookahead, line: LookaheadConsole): boolean {
  const known = run.visited.size;
  for (let n = 0; n < LOOP_WINDOW && line.turns < 2 * POLLS_IN_A_WAIT; n++) run.step();
  return !line.printed && run.visited.size === known;
}

function reactsToInterrupt(lookAhead: StartLookahead, key: number, loop: ReadonlySet<number>): boolean {
  const line = new LookaheadConsole([key]);
  const run = lookAhead(line);
  for (let n = 0; n < INTERRUPT_WINDOW && !run.state.inte; n++) run.step();
  if (!run.state.inte || !run.runHandler(LOOP_WINDOW) || line.keysRead === 0) return false;
  for (let n = 0; n < INTERRUPT_WINDOW && loop.has(run.state.pc); n++) run.step();
  return line.printed || !loop.has(run.state.pc);
}

/** Some programs poll the keyboard only to look for Ctrl-C. True if the program would drop these keys and all ordinary ones. */
export function dropsKeys(lookAhead: StartLookahead, keys: Iterable<number>): boolean {
  // A program that is about to print polls only for its output. If a card's answer was guessed, it may never really print.
  const alone = outcomeOf(lookAhead, undefined, undefined);
  if (alone.end === PRINTS) return !alone.hasGuessed;
  const withNone = outcomeOf(lookAhead, undefined, SPACE);
  if (withNone.end === undefined || withNone.end === PRINTS) return false;
  if (reactsToAnyKey(lookAhead, alone, withNone)) return false;
  const affordable = Math.floor(MOST_INSTRUCTIONS_TRIED / withNone.instructions);
  const tried = [...new Set([...keys, ...ORDINARY_KEYS])].slice(0, affordable);
  return tried.every((key) => outcomeOf(lookAhead, key, SPACE).end === withNone.end);
}

/** As in "press any key": a small loop that does the same for every key, and does not do it for none. */
function reactsToAnyKey(lookAhead: StartLookahead, withNoKey: Outcome, withSpace: Outcome): boolean {
  if (withNoKey.changes === withSpace.changes) return false;
  return outcomeOf(lookAhead, undefined, CR).changes === withSpace.changes && waitsForKey(lookAhead, SPACE);
}

interface Outcome {
  instructions: number;
  /** Where the program has come to, as text that can be compared; or undefined if it has stopped polling. */
  end?: string;
  /** What it has done to memory and the ports on the way, in the same form. */
  changes?: string;
  hasGuessed?: boolean;
}

/** A second key follows the first, since a program that keeps only the last has lost the first as well. */
function outcomeOf(lookAhead: StartLookahead, key: number | undefined, second: number | undefined): Outcome {
  const line = new LookaheadConsole([key, second]);
  const run = lookAhead(line);
  const { state } = run;
  let lowestSp = state.sp;
  let instructions = 0;
  for (; line.turns < 4; instructions++) {
    if (line.printed) return { instructions, end: PRINTS, hasGuessed: line.hasGuessed };
    if (instructions === BREAK_CHECK_WINDOW) return { instructions };
    run.step();
    // Follows each push, but not a switch to another stack.
    if (((lowestSp - state.sp) & 0xffff) <= 2) lowestSp = state.sp;
  }
  const isDeadStack = (address: number): boolean => address >= lowestSp && address < state.sp;
  const memory = [...run.stored].filter(([address]) => !isDeadStack(address)).sort(([a], [b]) => a - b);
  const changes = JSON.stringify([memory, line.effects]);
  return { instructions, changes, end: JSON.stringify({ ...state, states: 0 }) + changes };
}
