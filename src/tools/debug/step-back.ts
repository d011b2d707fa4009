// Stepping back and running in reverse, by searching the history.

import { NEVER } from '../../core/scheduler.js';
import type { Registers } from '../../hardware/chips/i8080/cpu.js';
import type { Cycles } from '../../machine/observer.js';
import type { Symbols } from '../symbols/symbols.js';
import type { History, Passage } from './history.js';

/** Long work, done a piece at each `next`, so that it can be cancelled. */
export type Work<T = void> = Generator<void, T>;

interface Search<T> {
  /** Sees each instruction, and returns a value for each that matches. */
  test(cycles: Cycles): T | undefined;
  /** Called before each stretch of the past is replayed. */
  prepare?(): void;
  /** How many matches are wanted. If more than one, every round of a waiting loop is examined. */
  most?: number;
  /** Traps are set for every match, so the search can use the fast path. */
  trapped?: boolean;
}

const INSTRUCTIONS_IN_A_PIECE = 10_000;
const STATES_IN_A_PIECE = 20_000_000;
/** More than an instruction takes, unless it waits. */
const STATES_TO_AN_INSTRUCTION = 20;

export function finish<T>(work: Work<T>): T {
  for (;;) {
    const { done, value } = work.next();
    if (done) return value;
  }
}

function* replay(history: History, position: number, { skipWaits, each, mayRunFast }: Passage): Work {
  let instructions = 0;
  const counting = (cycles: Cycles): boolean => {
    each?.(cycles);
    return ++instructions % INSTRUCTIONS_IN_A_PIECE === 0;
  };
  while (history.run({ position, stopWhenIdle: false, skipWaits, each: counting, mayRunFast }) === 'break') yield;
}

/** As `History.seek`. */
function* travel(history: History, position: number): Work {
  history.approach(position);
  for (let length = STATES_IN_A_PIECE; position - history.position > 2 * length; ) {
    const { skipped } = history;
    history.run({ position: history.position + length, stopWhenIdle: false });
    if (history.skipped - skipped > length / 2) length *= 2;
    yield;
  }
  history.seek(position);
}

/** Replays the past a stretch at a time, latest first, to find the last matches. Returns them oldest first. */
function* searchBack<T>(
  history: History,
  { test, prepare, most = 1, trapped = false }: Search<T>,
): Work<{ position: number; value: T }[]> {
  const present = history.position;
  let found: { position: number; value: T }[] = [];
  let end = present;
  for (let reach = trapped ? NEVER : (most + 4) * STATES_TO_AN_INSTRUCTION; found.length < most; reach *= 4) {
    const checkpoint = history.checkpointBefore(end);
    if (checkpoint === undefined) break;
    yield* travel(history, Math.max(checkpoint, end - reach));
    const start = history.position;
    const stretch: typeof found = [];
    const each = (cycles: Cycles): boolean => {
      const value = history.position < present ? test(cycles) : undefined;
      if (value !== undefined) stretch.push({ position: history.position, value });
      if (stretch.length > 2 * most) stretch.splice(0, most);
      return false;
    };
    prepare?.();
    yield* replay(history, end, { skipWaits: most === 1, each, mayRunFast: () => trapped });
    found = [...stretch, ...found].slice(-most);
    end = Math.min(start, end);
    yield;
  }
  return found;
}

export interface StepBack {
  steps: number;
  /** Only the starts of source lines count as steps. */
  byLine: boolean;
  /** Where steps forward began. In a halt, those are the only moments that a search could not find. */
  marks: readonly number[];
}

/** Gives false if the beginning of the history came first. */
export function* stepBack(
  history: History,
  symbols: Symbols,
  cpu: Registers,
  { steps, byLine, marks }: StepBack,
): Work<boolean> {
  const present = history.position;
  const byLines = byLine && symbols.placeOf(cpu.pc) !== undefined;
  const isStop = (): boolean => !byLines || symbols.startsLine(cpu.pc);
  const found = yield* searchBack(history, { test: () => isStop() || undefined, most: steps });
  const moments = [history.beginning, ...found.map(({ position }) => position), ...(byLines ? [] : marks)];
  const earlier = [...new Set(moments)].filter((moment) => moment < present).sort((a, b) => b - a);
  yield* travel(history, earlier[steps - 1] ?? history.beginning);
  // Before a program's first line there is only the firmware's boot, which has no source.
  const noLine = found.length === 0 && !isStop();
  if (noLine) yield* travel(history, present);
  return !noLine && earlier.length >= steps;
}

/** Goes back to the last match, and returns its value. With no match, goes to the beginning. */
export function* reverseTo<T>(history: History, search: Search<T> | undefined): Work<T | undefined> {
  const [found] = search ? yield* searchBack(history, search) : [];
  yield* travel(history, found?.position ?? history.beginning);
  return found?.value;
}
