// Runs a machine in slices, at real or full speed, between turns of Node's event loop.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { NEVER } from '../../core/scheduler.js';
import { milliseconds } from '../../core/time.js';
import { Pacer } from '../../machine/pacer.js';
import type { RunOptions, Stop } from '../../machine/run-options.js';

/** What the host needs of a machine. */
export interface Runnable {
  readonly now: number;
  readonly wakesAt: number;
  run(options: RunOptions): Stop;
}

export interface HostLoopOptions {
  /** A multiple of the real board's speed, or Infinity. */
  speed: number;
  /** The tick at which the run ends. */
  deadline: number;
  /** The most ticks to run between two looks at the host's clock, for a machine that may be very slow. */
  longestRun?: number;
  /** Whether a machine that has stopped for this reason may yet be given something to do. */
  staysFor(stop: Stop): boolean;
  run: Runnable['run'];
  /** Called after each slice of the run. */
  flush(): void;
}

/** The longest that keys and output wait for their turn. */
const SLICE_MS = 10;
/** A run that is cut into parts of `longestRun` gives way after this long. */
const LONGEST_TURN_MS = 100;
const CHUNK = milliseconds(250);
const LONGEST_CHUNK = 32 * CHUNK;
/** At full speed, an idle machine waits this long for input. Then its clock jumps to the deadline. */
const GRACE_MS = 500;
/** The longest delay that `setTimeout` takes. */
const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** Runs a machine against the host's clock, and sleeps whenever the machine has nothing to do. */
export class HostLoop {
  private speed: number;
  private pacer: Pacer | undefined;
  private wake: (() => void) | undefined;
  private readonly actions: (() => void)[] = [];
  private quitting = false;
  /** How much is run between looks at the clock. It grows while that takes the host under a millisecond. */
  private chunk = CHUNK;

  constructor(
    private readonly machine: Runnable,
    private readonly options: HostLoopOptions,
  ) {
    this.speed = options.speed;
  }

  get fullSpeed(): boolean {
    return this.speed === NEVER;
  }

  /** Switches between full speed and the speed that was asked for. */
  toggleSpeed(): void {
    const paced = this.options.speed === NEVER ? 1 : this.options.speed;
    this.speed = this.fullSpeed ? paced : NEVER;
    this.pacer = undefined;
    this.wake?.();
  }

  /** Does something to the machine, once its time has caught up with the host's. */
  post(action: () => void): void {
    this.actions.push(action);
    this.wake?.();
  }

  quit(): void {
    this.quitting = true;
    this.wake?.();
  }

  async run(): Promise<Stop> {
    const { machine, options } = this;
    for (;;) {
      if (this.fullSpeed) this.act();
      let stop = this.fullSpeed ? this.runFlatOut() : this.runPaced();
      options.flush();
      if (this.quitting || stop === 'break' || machine.now >= options.deadline) return stop;
      if (this.actions.length > 0) {
        this.act();
        if (this.quitting) continue;
        stop = 'time';
      }
      if (stop !== 'time' && !options.staysFor(stop)) return stop;
      const woken = await this.sleep(stop);
      if (stop === 'time') continue;
      // Time passes in an idle machine too.
      if (!woken && this.fullSpeed) await this.passTime(options.deadline);
      else if (this.pacer) {
        const until = Math.min(this.pacer.due(performance.now(), NEVER), options.deadline);
        this.runTurn({ until, stopWhenIdle: false });
      }
    }
  }

  /** Runs an idle machine up to `until`, unless the host has something for it first. */
  private async passTime(until: number): Promise<void> {
    while (this.runTurn({ until, stopWhenIdle: false }) === 'time' && this.machine.now < until) {
      await nextTurn();
      if (this.quitting || this.actions.length > 0) return;
    }
  }

  /** As `run`, but a slow machine may stop for `time` before it has reached `until`. */
  private runTurn(run: RunOptions & { until: number }): Stop {
    const { machine } = this;
    const { longestRun = NEVER } = this.options;
    const end = performance.now() + LONGEST_TURN_MS;
    for (;;) {
      // Nothing happens before the machine wakes, so that time costs nothing.
      const isAsleep = machine.wakesAt === NEVER && run.stopWhenIdle === false;
      const from = isAsleep ? NEVER : Math.max(machine.now, zeroIfNever(machine.wakesAt));
      const until = Math.min(run.until, from + longestRun);
      const stop = this.options.run({ ...run, until });
      if (stop !== 'time' || until === run.until || performance.now() >= end) return stop;
    }
  }

  private act(): void {
    for (const action of this.actions.splice(0)) action();
  }

  private runFlatOut(): Stop {
    const { machine, options } = this;
    const end = performance.now() + SLICE_MS;
    let stop: Stop;
    let now = performance.now();
    do {
      const start = now;
      // A machine that is waiting for an event can go straight to it.
      const until = Math.max(machine.now + this.chunk, zeroIfNever(machine.wakesAt));
      stop = this.runTurn({ until: Math.min(until, options.deadline) });
      now = performance.now();
      this.chunk = now - start < 1 ? Math.min(2 * this.chunk, LONGEST_CHUNK) : Math.max(this.chunk / 2, CHUNK);
    } while (stop === 'time' && machine.now < options.deadline && now < end);
    return stop;
  }

  private runPaced(): Stop {
    const { machine } = this;
    this.pacer ??= new Pacer(this.speed, performance.now(), machine.now);
    return this.runTurn({
      until: Math.min(this.pacer.due(performance.now(), machine.wakesAt), this.options.deadline),
    });
  }

  private sleepTime(stop: Stop): number {
    const { deadline } = this.options;
    const working = stop === 'time';
    if (this.pacer) {
      const next = working ? zeroIfNever(Math.min(this.machine.wakesAt, deadline)) : deadline;
      return Math.max(SLICE_MS, this.pacer.delay(performance.now(), next));
    }
    if (working) return 0;
    return deadline === NEVER ? NEVER : GRACE_MS;
  }

  /** Resolves to true if something cut the sleep short. */
  private sleep(stop: Stop): Promise<boolean> {
    const ms = this.sleepTime(stop);
    return new Promise((resolve) => {
      if (ms === 0) {
        setImmediate(resolve, false);
        return;
      }
      const isCutShort = ms > LONGEST_TIMER_MS;
      const timer = setTimeout(() => resolve(isCutShort), Math.min(ms, LONGEST_TIMER_MS));
      this.wake = (): void => {
        clearTimeout(timer);
        resolve(true);
      };
    });
  }
}

function zeroIfNever(tick: number): number {
  return tick === NEVER ? 0 : tick;
}
