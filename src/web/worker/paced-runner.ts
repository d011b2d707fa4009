// Runs the worker's machine against the browser's clock.
import { NEVER } from '../../core/scheduler.js';
import { milliseconds } from '../../core/time.js';
import type { Machine } from '../../machine/machine.js';
import { Pacer } from '../../machine/pacer.js';
import type { Stop } from '../../machine/run-options.js';
import type { Debugger } from '../../tools/debug/debugger.js';
import type { Goal } from '../../tools/debug/goals.js';
import { describeStop } from '../../tools/debug/moving-commands.js';
import { describeCycle } from '../../tools/trace/instruction-cycles.js';
import type { AnalyserCapture } from './analyser-capture.js';
import type { Capture, Frame, Speed } from './protocol.js';

const SLICE_MS = 12;
const SLOW_STEP_MS = 400;
/** While the machine only waits, this keeps the clock on the page moving. */
const IDLE_MS = 250;
const SHORTEST_STRIDE = milliseconds(5);
const LONGEST_STRIDE = milliseconds(60_000);

/** Runs a debugger's machine at the chosen speed, a slice at a time, so that messages get their turn. */
export class PacedRunner {
  activity: Frame['activity'] = 'paused';
  note = '';
  recording: AnalyserCapture | undefined;
  private goal: Goal = 'continue';
  private pacer: Pacer | undefined;
  private timer: ReturnType<typeof setTimeout> | undefined;
  /** The ticks in one slice at full speed. It is adjusted so that a slice takes about SLICE_MS. */
  private stride = milliseconds(20);

  constructor(
    private readonly debug: Debugger,
    private speed: Speed,
    private readonly onSlice: (capture?: Capture) => void,
  ) {}

  /** Whether it is paused, or goes slowly enough for each step to be seen. */
  get isStepping(): boolean {
    return this.activity === 'paused' || (typeof this.speed !== 'number' && !this.debug.machine.internals.booting);
  }

  setSpeed(speed: Speed): void {
    this.speed = speed;
    this.pacer = undefined;
    this.wake();
  }

  go(goal: Goal): void {
    this.debug.aim(goal);
    this.goal = goal;
    this.activity = 'running';
    this.note = '';
    this.pacer = undefined;
    this.wake();
  }

  pause(note = ''): void {
    clearTimeout(this.timer);
    this.activity = 'paused';
    this.note = note;
  }

  stepCycle(): void {
    const cycle = this.debug.stepCycle({ until: this.debug.machine.now + milliseconds(1000) });
    this.note = cycle ? describeCycle(cycle).replace(/\s+/g, ' ') : 'The CPU makes no cycle.';
  }

  /** Something has changed, so a machine that was waiting may have work. */
  wake(delay = 0): void {
    clearTimeout(this.timer);
    if (this.activity !== 'paused') this.timer = setTimeout(() => this.slice(), delay);
  }

  dispose(): void {
    clearTimeout(this.timer);
  }

  private slice(): void {
    const { debug, recording, goal } = this;
    // A step, and the monitor's boot before a program, are not worth watching in slow motion.
    const speed = goal !== 'continue' || debug.machine.internals.booting ? NEVER : this.speed;
    const stop = this.runAt(speed);
    if (stop === 'break' || (stop !== 'time' && goal !== 'continue')) this.pause(describeStop(debug, stop) ?? '');
    else this.activity = activityOf(debug.machine);
    recording?.collect();
    const full = recording && debug.machine.now >= recording.end;
    if (full) this.recording = undefined;
    this.onSlice(full ? recording.finish() : undefined);
    this.wake(this.delayAt(speed));
  }

  private runAt(speed: Speed): Stop {
    if (typeof speed !== 'number') return this.stepSlowly(speed);
    return speed === NEVER ? this.runFlatOut() : this.runPaced(speed);
  }

  /** Milliseconds until the next slice. */
  private delayAt(speed: Speed): number {
    if (typeof speed !== 'number') return SLOW_STEP_MS;
    if (this.activity !== 'running' && !this.recording) return IDLE_MS;
    return speed === NEVER ? 0 : SLICE_MS;
  }

  private stepSlowly(speed: 'cycle' | 'instruction'): Stop {
    const { debug } = this;
    if (speed === 'cycle') this.stepCycle();
    else debug.go('step', { until: debug.machine.now + milliseconds(SLOW_STEP_MS) });
    const hit = !debug.cycle && (debug.pause.hit ?? debug.pause.warning);
    if (!hit && !debug.cycle) debug.aim('continue');
    return hit ? 'break' : 'time';
  }

  private runPaced(speed: number): Stop {
    const { machine } = this.debug;
    this.pacer ??= new Pacer(speed, performance.now(), machine.now);
    const due = this.pacer.due(performance.now(), this.recording ? machine.now : machine.wakesAt);
    const end = performance.now() + SLICE_MS;
    let stop: Stop = 'time';
    while (stop === 'time' && machine.now < due && performance.now() < end) {
      stop = this.run(
        Math.min(due, Math.max(machine.now + milliseconds(10), this.recording ? 0 : machine.wakesAt)),
        false,
      );
    }
    return stop;
  }

  private runFlatOut(): Stop {
    const { debug, recording } = this;
    const { machine } = debug;
    const launching = machine.internals.booting;
    const stride = recording || this.goal === 'line' ? Math.min(this.stride, milliseconds(200)) : this.stride;
    const until = machine.now + (launching ? milliseconds(100) : stride);
    const start = performance.now();
    const stop = this.run(until, !recording);
    this.pacer = undefined;
    if (stop === 'time') {
      const wanted = this.stride * (performance.now() - start < SLICE_MS ? 1.5 : 0.5);
      this.stride = Math.round(Math.min(Math.max(wanted, SHORTEST_STRIDE), LONGEST_STRIDE));
    }
    return stop;
  }

  private run(until: number, stopWhenIdle: boolean): Stop {
    const { recording } = this;
    this.debug.tracing = recording !== undefined;
    return this.debug.run({ until, stopWhenIdle, skipWaits: !recording?.request.groups.includes('bus') });
  }
}

function activityOf({ internals }: Machine): Frame['activity'] {
  if (internals.board.cycles.stuck) return 'halted';
  return internals.idle ? 'waiting' : 'running';
}
