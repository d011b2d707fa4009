// Moves the twin through time for a scenario, as quickly as what it is waiting for allows.

import { NEVER } from '../../core/scheduler.js';
import type { TrapSet } from '../../core/traps.js';
import type { Warning } from '../../hardware/board/warnings/warnings.js';
import type { Machine } from '../../machine/machine.js';
import type { Cycles } from '../../machine/observer.js';
import type { RunOptions, Stop } from '../../machine/run-options.js';
import type { Symbols } from '../symbols/symbols.js';
import { traceLine } from '../trace/instruction-trace.js';
import type { Recorder } from '../trace/recorder.js';
import { runRecorded } from '../trace/recorder.js';
import type { Condition, Moment } from './scenario-target.js';
import type { Variation } from './variation.js';

const TRACE_LENGTH = 12;

/** With no more than a Condition has, it is looked at whenever something outside the CPU changes. */
export interface TwinCondition extends Condition {
  /** A condition that the CPU causes is tested where the traps stop the fast path, or after every instruction. */
  lookedAt?: 'traps' | 'every instruction';
  /** Sets its traps and its listeners. Gives the functions that remove the listeners. */
  watch?(traps: TrapSet, changed: () => void): (() => void)[];
}

interface Settings {
  strict: boolean;
  variation: Variation;
  recorders: readonly Recorder[];
  traceFrom: number | undefined;
}

export class TwinRunner {
  readonly warnings: Warning[] = [];
  private readonly traps: TrapSet;
  private readonly recent: Cycles[] = [];
  private onChange: (() => void) | undefined;

  constructor(
    readonly machine: Machine,
    private readonly settings: Settings,
  ) {
    this.traps = machine.internals.runner.traps.newSet();
    machine.warnings.listen((warning) => {
      this.warnings.push(warning);
      if (settings.strict) machine.stop();
    });
  }

  /** The warning that has ended a strict run. */
  get fatalWarning(): Warning | undefined {
    return this.settings.strict ? this.warnings[0] : undefined;
  }

  moment(at: number = this.machine.now): Moment {
    return { at, paused: this.machine.internals.slowTypingPauses };
  }

  lastInstructions(symbols: Symbols): string[] {
    return this.recent.map((cycles) => traceLine(cycles, symbols));
  }

  /** Call when anything outside the CPU changes. */
  noteChange(): void {
    this.onChange?.();
  }

  pass(ticks: number): void {
    this.run({ until: this.machine.now + ticks, stopWhenIdle: false });
  }

  /** In a variation, each input comes a little later. */
  delayInput(): void {
    this.pass(this.settings.variation.inputDelay());
  }

  /** Gives the moment at which it came true, or else why the run stopped. */
  waitFor({ happenedAt, lookedAt, watch }: TwinCondition, until: number): Moment | Stop {
    const { machine } = this;
    let at = happenedAt();
    if (at !== undefined) return this.moment(at);
    const look = (): boolean => {
      at ??= happenedAt();
      return at !== undefined;
    };
    // A change comes in the middle of an instruction, when the registers are not to be trusted.
    this.onChange = lookedAt ? undefined : (): unknown => look() && machine.stop();
    const listeners = watch?.(this.traps, () => this.noteChange()) ?? [];
    machine.internals.restartWatcher();
    const stop = lookedAt ? this.runUntil(until, look, lookedAt === 'traps') : this.run({ until });
    for (const remove of listeners) remove();
    this.traps.clear();
    this.onChange = undefined;
    return at === undefined ? stop : this.moment(at);
  }

  /** `isDone` is called after each instruction; or if `trapped`, only where the traps stop the fast path. */
  runUntil(until: number, isDone: () => boolean, trapped: boolean): Stop {
    const { machine } = this;
    const ask = (): void => {
      if (isDone()) machine.stop();
    };
    const stopObserving = machine.internals.runner.observe({ freeUntil: trapped ? NEVER : 0, arrived: ask, note: ask });
    const stop = this.run({ until, hasTraps: true, skipWaits: true });
    stopObserving();
    return stop;
  }

  private run(options: RunOptions & { until: number }): Stop {
    const { machine, recent } = this;
    const { recorders, traceFrom = NEVER } = this.settings;
    if (this.fatalWarning) return 'break';
    if (options.until <= machine.now) return 'time';
    const stop = runRecorded(machine, recorders, { ...options, until: Math.min(options.until, traceFrom) });
    if (stop !== 'time' || options.until <= traceFrom) return stop;
    const tracer: Recorder = {
      skipsWaits: true,
      note(cycles) {
        recent.push(cycles);
        if (recent.length > TRACE_LENGTH) recent.shift();
      },
    };
    return runRecorded(machine, [tracer], options);
  }
}
