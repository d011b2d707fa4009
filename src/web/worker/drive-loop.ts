import { NEVER } from '../../core/scheduler.js';
import { milliseconds } from '../../core/time.js';
import { describeStop } from '../../debug/commands.js';
import type { Debugger, Goal } from '../../debug/debugger.js';
import { describeCycle } from '../../debug/feed.js';
import { Pacer } from '../../machine/pacer.js';
import type { Stop } from '../../machine/timeline.js';
import type { Capture, Frame, Speed } from '../protocol.js';
import type { Recording } from './recording.js';

const SLICE_MS = 12;
const MARCH_MS = 400;
/** While the machine only waits, this keeps the clock on the page moving. */
const IDLE_MS = 250;

/** Runs a debugger's machine at the chosen speed, a slice at a time, so that messages get their turn. */
export class DriveLoop {
  activity: Frame['activity'] = 'paused';
  note = '';
  recording: Recording | undefined;
  private goal: Goal = 'continue';
  private pacer: Pacer | undefined;
  private timer: ReturnType<typeof setTimeout> | undefined;
  /** The ticks that one slice gets through at full speed. It finds its own size. */
  private stride = milliseconds(20);

  constructor(
    private readonly debug: Debugger,
    private speed: Speed,
    private readonly onSlice: (capture?: Capture) => void,
  ) {}

  setSpeed(speed: Speed): void {
    this.speed = speed;
    this.pacer = undefined;
    this.wake();
  }

  go(goal: Goal): void {
    this.debug.history.retrace();
    this.debug.aim(goal);
    this.goal = goal;
    this.activity = 'running';
    this.note = '';
    this.pacer = undefined;
    this.wake();
  }

  pause(note = ''): void {
    clearTimeout(this.timer);
    this.debug.history.retrace();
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
    const speed = goal !== 'continue' || debug.machine.rig.launcher.pending ? NEVER : this.speed;
    const stop =
      typeof speed !== 'number' ? this.march(speed) : speed === NEVER ? this.runFlatOut() : this.runPaced(speed);
    if (stop === 'break' || (stop !== 'time' && goal !== 'continue'))
      this.pause(describeStop(debug, stop)?.replace('; use "type"', '') ?? '');
    else this.activity = debug.machine.board.stuck ? 'halted' : debug.machine.timeline.idle ? 'waiting' : 'running';
    recording?.collect();
    const full = recording && debug.machine.now >= recording.end;
    if (full) this.recording = undefined;
    this.onSlice(full ? recording.finish() : undefined);
    const busy = this.activity === 'running' || this.recording !== undefined;
    this.wake(typeof speed !== 'number' ? MARCH_MS : !busy ? IDLE_MS : speed === NEVER ? 0 : SLICE_MS);
  }

  private march(speed: 'cycle' | 'instruction'): Stop {
    const { debug } = this;
    if (speed === 'cycle') this.stepCycle();
    else debug.go('step', { until: debug.machine.now + milliseconds(MARCH_MS) });
    const hit = !debug.cycle && debug.pause.hit;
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
    const launching = machine.rig.launcher.pending;
    const watched = this.goal !== 'continue' || recording || debug.breakpoints.list.length > 0;
    const start = performance.now();
    const until =
      machine.now + (launching ? milliseconds(100) : watched ? Math.min(this.stride, milliseconds(200)) : this.stride);
    const stop = watched ? this.run(until, !recording) : debug.history.dash({ until });
    this.pacer = undefined;
    if (stop === 'time')
      this.stride = Math.round(
        Math.min(
          Math.max(this.stride * (performance.now() - start < SLICE_MS ? 1.5 : 0.5), milliseconds(5)),
          milliseconds(60_000),
        ),
      );
    return stop;
  }

  private run(until: number, stopWhenIdle: boolean): Stop {
    const { recording } = this;
    return this.debug.run({ until, stopWhenIdle, skipWaits: !recording?.request.groups.includes('bus') });
  }
}
