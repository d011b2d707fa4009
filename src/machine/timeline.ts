import { NEVER, type Scheduler } from '../core/scheduler.js';
import { TICKS_PER_STATE } from '../core/time.js';
import type { Rig } from './rig.js';
import type { Runner } from './runner.js';
import type { Typist } from './typist.js';

/**
 * Why a run ended. `idle`: only input can change anything. `halt`: only a reset can. `time`: the time given has passed.
 * `break`: the watcher asked, or `stop` was called.
 */
export type Stop = 'idle' | 'halt' | 'time' | 'break';

export interface RunOptions {
  /** The tick at which to stop. The instruction that is running then is finished. */
  until?: number;
  /** False lets time pass to `until` even when nothing is happening. */
  stopWhenIdle?: boolean;
  /** Called after each instruction, on the exact CPU. Returning true stops the run. */
  watcher?(): boolean;
  /** True lets a watched run pass over a waiting loop, once the watcher has seen a whole round of it. */
  skipWaits?: boolean;
  /** @internal Stops at this `position`, exactly. */
  position?: number;
}

/** Two CPUs take turns, and so may be an instruction apart. Skipping stops this far short, to keep their order. */
const PAIR_MARGIN = 64 * TICKS_PER_STATE;

/** @internal Runs the boards of a machine: skips their waits, starts their programs, and types when they are idle. */
export class Timeline {
  /** The state count since which the watcher has been looking. */
  private seenSince = 0;
  private readonly main: Runner;
  private readonly second: Runner | undefined;

  constructor(
    private readonly scheduler: Scheduler,
    private readonly rigs: readonly Rig[],
    private readonly typist: Typist | undefined,
  ) {
    this.main = rigs[0].runner;
    this.second = rigs[1]?.runner;
  }

  get now(): number {
    return this.laggard.cpu.states * TICKS_PER_STATE;
  }

  /** The states of all the CPUs together. It rises at every step. */
  get position(): number {
    return this.main.cpu.states + (this.second?.cpu.states ?? 0);
  }

  get waiting(): boolean {
    return this.main.period > 0 && this.second?.period !== 0;
  }

  get idle(): boolean {
    const { scheduler } = this;
    return this.waiting && !scheduler.hasPending('work') && !scheduler.hasPending('periodic') && !this.launching;
  }

  /** Makes a watcher see the present loop afresh, as it must after its breakpoints change. */
  rewatch(): void {
    this.seenSince = this.main.cpu.states;
  }

  run({ until = NEVER, stopWhenIdle = true, watcher, skipWaits = false, position = NEVER }: RunOptions): Stop {
    const { main, second } = this;
    const end = Math.min(until, (position / this.rigs.length) * TICKS_PER_STATE);
    let limit = this.limit(end);
    main.stopping = false;
    while (this.now < until && this.position < position) {
      if (this.launching) {
        const before = this.position;
        if (this.launch() && watcher?.()) return 'break';
        limit = this.limit(end);
        if (this.position !== before) continue;
      }
      if (this.waiting) {
        const seen = !watcher || main.stalled || main.cpu.states >= this.seenSince + main.period;
        const stop = this.rest();
        if (stop && seen && (stopWhenIdle || end === NEVER)) return stop;
        if (seen && (!watcher || skipWaits || main.stalled) && this.waiting)
          this.skip(limit, watcher && !main.stalled ? main.period : 0);
      }
      const runner = this.laggard;
      if (!watcher && !second) runner.advance(limit);
      else if (runner.step() && runner === main && watcher?.()) return 'break';
      if (main.stopping) return 'break';
    }
    return 'time';
  }

  private get laggard(): Runner {
    const { main, second } = this;
    return second && second.cpu.states < main.cpu.states ? second : main;
  }

  private get launching(): boolean {
    return this.rigs[0].launcher.pending || (this.second !== undefined && this.rigs[1].launcher.pending);
  }

  private limit(until: number): number {
    return Math.min(until, this.rigs[0].launcher.deadline, this.second ? this.rigs[1].launcher.deadline : NEVER);
  }

  /** `spare` states are left to be run, so that a watcher sees the last round of a loop as well as the first. */
  private skip(limit: number, spare: number): void {
    const target = Math.min(limit, this.scheduler.next) - spare * TICKS_PER_STATE - (this.second ? PAIR_MARGIN : 0);
    if (target === NEVER) return;
    this.main.skip(target);
    this.second?.skip(target);
  }

  private launch(): boolean {
    const booted = !this.scheduler.hasPending('work');
    const due = this.rigs.filter(
      ({ launcher, runner }) => launcher.pending && ((booted && runner.period > 0) || this.now >= launcher.deadline),
    );
    for (const { launcher } of due) launcher.launch();
    return due.includes(this.rigs[0]);
  }

  /** With every CPU waiting: types a key if the moment has come, or tells that there is nothing left to do. */
  private rest(): Stop | undefined {
    if (this.scheduler.hasPending('work') || this.launching) return undefined;
    if (this.rigs.every(({ board }) => board.stuck)) return 'halt';
    return this.scheduler.hasPending('periodic') || this.typist?.typeNext() ? undefined : 'idle';
  }
}
