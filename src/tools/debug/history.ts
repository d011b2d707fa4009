// Checkpoints and the log of inputs, from which any earlier moment can be replayed.

import { LIMITS } from '../../core/limits.js';
import { NEVER } from '../../core/scheduler.js';
import { Emitter } from '../../core/signal.js';
import type { Diskette, Track } from '../../formats/disks/diskette.js';
import type { MachineState } from '../../machine/internals.js';
import type { Machine } from '../../machine/machine.js';
import type { Cycles } from '../../machine/observer.js';
import type { Stop } from '../../machine/run-options.js';
import type { StackMarks } from '../trace/call-stack.js';
import { CallStack } from '../trace/call-stack.js';

interface Checkpoint {
  position: number;
  /** How many inputs had been applied. */
  inputs: number;
  state: MachineState;
  tracks: Map<Diskette, readonly Track[]>;
  stack: StackMarks;
}

export interface Passage {
  until?: number;
  stopWhenIdle?: boolean;
  /** Ends the run at this position, exactly. */
  position?: number;
  skipWaits?: boolean;
  /** Sees each instruction, and returns true to stop. */
  each?(cycles: Cycles): boolean;
  /** While this gives true, `each` need see only what is trapped, and is also called with no cycles where the fast path stops. */
  mayRunFast?(): boolean;
}

/** The most that a step back has to replay, with the fast path and without. */
const STATES_BETWEEN_CHECKPOINTS = { fast: 4_000_000, exact: 300_000 };
/** A move into the past leaves a checkpoint this far before its goal, for the next step back. */
const NEAR = 20_000;
/** Memory, its two maps, and the state of the parts, rounded up. */
const CHECKPOINT_BYTES = 128 * 1024;

/** Stands for no instruction, where the fast path has stopped. A program's launch has no cycles either. */
const NO_CYCLES: Cycles = [];
const MOST_INPUTS = 50_000;

/**
 * The machine's past: checkpoints, and all that was done to it from outside. Any earlier moment is reached by replay
 * from the checkpoint before it. Running on from there meets the same inputs again, until a new one starts a new future.
 */
export class History {
  readonly stack: CallStack;
  /** The past has been changed, and what followed it is gone. */
  readonly branched: Emitter<void> = new Emitter();
  private checkpoints: Checkpoint[] = [];
  private inputs: { position: number; apply(): void }[] = [];
  private applied = 0;
  /** The furthest position reached. What is printed before it has been seen already. */
  private frontier = 0;
  /** The states run, and not skipped, since the last checkpoint. */
  private worked = 0;
  private readonly interval: number;
  /** Each diskette that has been in a drive, as it was when first seen. */
  private readonly diskettes = new Map<Diskette, readonly Track[]>();

  constructor(private readonly machine: Machine) {
    machine.internals.inputs.listen((apply) => this.record(apply));
    const { runner, computers } = machine.internals;
    this.stack = CallStack.of(runner);
    this.interval = STATES_BETWEEN_CHECKPOINTS[runner.fast && computers.length === 1 ? 'fast' : 'exact'];
    this.checkpoint();
  }

  /** A count that rises with each step of each CPU, and so identifies a moment. */
  get position(): number {
    return this.machine.internals.position;
  }

  /** How many states have been skipped in waits, including those of replays. */
  get skipped(): number {
    return this.machine.internals.runner.skipped;
  }

  get beginning(): number {
    return this.checkpoints[0].position;
  }

  get inPast(): boolean {
    return this.position < this.frontier;
  }

  /** The position of the last checkpoint before `position`. */
  checkpointBefore(position: number): number | undefined {
    return this.checkpoints.findLast((checkpoint) => checkpoint.position < position)?.position;
  }

  run(passage: Passage): Stop {
    const { machine } = this;
    const { each, mayRunFast = (): boolean => each === undefined } = passage;
    const see = (cycles: Cycles): void => {
      if (each?.(cycles)) machine.stop();
    };
    const stopObserving = machine.internals.runner.observe({
      get freeUntil(): number {
        return mayRunFast() ? NEVER : 0;
      },
      arrived: () => see(NO_CYCLES),
      note: see,
    });
    try {
      return this.runInStretches(passage);
    } finally {
      stopObserving();
    }
  }

  /** A stretch ends where an input was given, where the past ends, and where a checkpoint may be due. */
  private runInStretches({
    until = NEVER,
    stopWhenIdle = true,
    position: goal = NEVER,
    skipWaits = true,
    each,
  }: Passage): Stop {
    const { machine } = this;
    const { internals } = machine;
    for (let length = this.interval; ; ) {
      const { inPast, position: start } = this;
      const { skipped } = internals.runner;
      const nextInput = this.inputs[this.applied]?.position ?? NEVER;
      const position = Math.min(goal, nextInput, inPast ? this.frontier : NEVER, start + length);
      const stopsIdle = !inPast && (stopWhenIdle || (until === NEVER && goal === NEVER));
      internals.replaying = inPast;
      const stop = machine.run({ until, position, stopWhenIdle: stopsIdle, hasTraps: each !== undefined, skipWaits });
      this.catchUp();
      const worked = this.position - start - (internals.runner.skipped - skipped) * internals.computers.length;
      this.worked += worked;
      // A machine that mostly waits goes through ever longer stretches.
      length = worked < this.interval / 4 ? 2 * length : this.interval;
      if (this.worked >= this.interval) this.checkpoint();
      if (stop !== 'time') return stop;
      if (this.position >= goal || machine.now >= until) return 'time';
    }
  }

  /** Goes to a position that has been reached before, or to the end of the instruction that was running then. */
  seek(position: number): void {
    this.approach(position);
    if (position - this.position > 2 * NEAR) {
      this.run({ position: position - NEAR, stopWhenIdle: false });
      this.checkpoint();
    }
    this.run({ position, stopWhenIdle: false });
  }

  /** Goes back to the beginning. All that the machine has done is then the past, even if it was run directly. */
  rewind(): void {
    this.catchUp();
    this.restore(this.checkpoints[0]);
  }

  /** Goes to the nearest moment from which a run leads to `position`. */
  approach(position: number): void {
    const checkpoint = this.checkpoints.findLast((candidate) => candidate.position <= position) ?? this.checkpoints[0];
    if (position < this.position || checkpoint.position > this.position) this.restore(checkpoint);
  }

  checkpoint(): void {
    const { machine, position, checkpoints } = this;
    this.worked = 0;
    this.noteDiskettes();
    if (checkpoints.some((other) => other.position === position)) return;
    const tracks = new Map([...this.diskettes.keys()].map((diskette) => [diskette, diskette.tracks]));
    const checkpoint = {
      position,
      inputs: this.applied,
      state: machine.internals.save(),
      tracks,
      stack: this.stack.save(),
    };
    checkpoints.splice(checkpoints.findLastIndex((other) => other.position < position) + 1, 0, checkpoint);
    if (checkpoints.length * CHECKPOINT_BYTES * (machine.config.peer ? 2 : 1) > LIMITS.historyBytes) this.thin();
  }

  /** Applies the recorded inputs that have fallen due. */
  private catchUp(): void {
    const { machine, inputs } = this;
    machine.internals.replaying = true;
    while (inputs[this.applied]?.position <= this.position) inputs[this.applied++].apply();
    machine.internals.replaying = false;
    this.frontier = Math.max(this.frontier, this.position);
  }

  private record(apply: () => void): void {
    const { position, inPast } = this;
    this.checkpoints = this.checkpoints.filter((checkpoint) => checkpoint.position <= position);
    this.inputs.length = this.applied++;
    this.inputs.push({ position, apply });
    this.frontier = position;
    if (inPast) this.branched.emit();
    this.noteDiskettes();
    if (this.inputs.length > MOST_INPUTS) this.forgetOldest();
  }

  private noteDiskettes(): void {
    for (const diskette of this.machine.diskettes)
      if (diskette && !this.diskettes.has(diskette)) this.diskettes.set(diskette, diskette.tracks);
  }

  private restore({ state, tracks, stack, inputs }: Checkpoint): void {
    const { machine } = this;
    for (const [diskette, first] of this.diskettes) diskette.replaceTracks(tracks.get(diskette) ?? first);
    machine.internals.load(state);
    machine.internals.restartWatcher();
    this.stack.load(stack);
    this.applied = inputs;
    this.worked = 0;
    this.catchUp();
  }

  /** Drops the least useful checkpoint, so that checkpoints grow sparser with distance from the present. */
  private thin(): void {
    const { checkpoints, position } = this;
    const loss = (n: number): number =>
      (checkpoints[n + 1].position - checkpoints[n - 1].position) / Math.abs(checkpoints[n].position - position);
    let least = 1;
    for (let n = 2; n < checkpoints.length - 1; n++) if (loss(n) < loss(least)) least = n;
    checkpoints.splice(least, 1);
  }

  private forgetOldest(): void {
    this.checkpoints = this.checkpoints.filter(
      ({ inputs, position }) => inputs >= MOST_INPUTS / 2 && position < this.position,
    );
    this.checkpoint();
    const dropped = this.checkpoints[0].inputs;
    this.inputs = this.inputs.slice(dropped);
    this.applied -= dropped;
    for (const checkpoint of this.checkpoints) checkpoint.inputs -= dropped;
  }
}
