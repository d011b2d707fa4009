// The main loop of a run.
import { NEVER, type Scheduler } from '../core/scheduler.js';
import { TICKS_PER_STATE } from '../core/time.js';
import type { Computer } from './computer.js';
import type { CpuRunner } from './cpu-runner.js';
import type { KeyQueue } from './key-queue.js';
import type { RunOptions, Stop } from './run-options.js';

/** Two CPUs take turns, and so may be an instruction apart. Skipping stops this far short, to keep their order. */
const PAIR_MARGIN = 64 * TICKS_PER_STATE;

/** @internal Runs the boards of a machine: skips their waits, starts their programs, and types when they are idle. */
export class RunLoop {
  /** The state count since which the watcher has been looking. */
  private seenSince = 0;
  private readonly main: CpuRunner;
  private readonly second: CpuRunner | undefined;

  constructor(
    private readonly scheduler: Scheduler,
    private readonly computers: readonly Computer[],
    private readonly keys: KeyQueue | undefined,
  ) {
    this.main = computers[0].runner;
    this.second = computers[1]?.runner;
  }

  get now(): number {
    return this.furthestBehind.cpu.states * TICKS_PER_STATE;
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
  restartWatcher(): void {
    this.seenSince = this.main.cpu.states;
  }

  run({ until = NEVER, stopWhenIdle = true, watcher, skipWaits = false, position = NEVER }: RunOptions): Stop {
    const { main, second, keys } = this;
    const end = Math.min(until, (position / this.computers.length) * TICKS_PER_STATE);
    main.stopping = false;
    while (this.now < until && this.position < position) {
      if (this.launching) {
        const before = this.position;
        if (this.launch() && watcher?.()) return 'break';
        if (this.position !== before) continue;
      }
      if (keys && this.now >= keys.lookAt) keys.look();
      if (this.waiting) {
        const seen = !watcher || main.stalled || main.cpu.states >= this.seenSince + main.period;
        const stop = this.typeOrStop();
        if (stop && seen && (stopWhenIdle || end === NEVER)) return stop;
        if (seen && (!watcher || skipWaits || main.stalled) && this.waiting)
          this.skip(this.limit(end), watcher && !main.stalled ? main.period : 0);
      }
      const runner = this.furthestBehind;
      if (!watcher && !second) runner.advance(this.limit(end));
      else if (runner.step() && runner === main && watcher?.()) return 'break';
      if (main.stopping) return 'break';
    }
    return 'time';
  }

  private get furthestBehind(): CpuRunner {
    const { main, second } = this;
    return second && second.cpu.states < main.cpu.states ? second : main;
  }

  private get launching(): boolean {
    return this.computers[0].loader.pending || (this.second !== undefined && this.computers[1].loader.pending);
  }

  private limit(until: number): number {
    const secondLoad = this.second ? this.computers[1].loader.deadline : NEVER;
    return Math.min(until, this.computers[0].loader.deadline, secondLoad, this.keys?.lookAt ?? NEVER);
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
    const due = this.computers.filter(
      ({ loader, runner }) => loader.pending && ((booted && runner.period > 0) || this.now >= loader.deadline),
    );
    for (const { loader } of due) loader.launch();
    return due.includes(this.computers[0]);
  }

  /** With every CPU waiting: types a key if the moment has come, or tells that there is nothing left to do. */
  private typeOrStop(): Stop | undefined {
    if (this.scheduler.hasPending('work') || this.launching) return undefined;
    if (this.computers.every(({ board }) => board.cycles.stuck)) return 'halt';
    return this.scheduler.hasPending('periodic') || this.keys?.typeNext() ? undefined : 'idle';
  }
}
