// Checkpoints and the log of inputs, from which any earlier moment can be replayed.

import { LIMITS } from '../core/limits.js';
import { NEVER } from '../core/scheduler.js';
import type { Diskette, Track } from '../formats/diskette.js';
import type { MachineState } from '../machine/internals.js';
import type { Machine } from '../machine/machine.js';
import type { Stop } from '../machine/run-options.js';
import type { StackEntry } from '../trace/call-stack.js';
import { CallStack } from '../trace/call-stack.js';
import { type Cycles, recordingCycles } from '../trace/instruction-cycles.js';

interface Checkpoint {
  position: number;
  /** How many inputs had been applied. */
  inputs: number;
  state: MachineState;
  tracks: Map<Diskette, readonly Track[]>;
  frames: readonly StackEntry[];
}

export interface Passage {
  until?: number;
  stopWhenIdle?: boolean;
  /** Ends it at this position, exactly. */
  position?: number;
  skipWaits?: boolean;
  /** Sees each instruction, and returns true to stop. */
  each?(cycles: Cycles): boolean;
}

/** The most that a step back has to replay. */
const INSTRUCTIONS_BETWEEN_CHECKPOINTS = 40_000;
/** Memory, its two maps, and the state of the parts, rounded up. */
const CHECKPOINT_BYTES = 128 * 1024;
const RETRACED_STATES = 1_000_000;
const MOST_INPUTS = 50_000;

/**
 * The machine's past: checkpoints, and all that was done to it from outside. Any earlier moment is reached by replay
 * from the checkpoint before it. Running on from there meets the same inputs again, until a new one starts a new future.
 */
export class History {
  readonly stack: CallStack = new CallStack();
  private checkpoints: Checkpoint[] = [];
  private inputs: { position: number; apply(): void }[] = [];
  private applied = 0;
  /** The furthest position reached. What is printed before it has been seen already. */
  private frontier = 0;
  private instructions = 0;
  private ranFast = false;
  /** Each diskette that has been in a drive, as it was when first seen. */
  private readonly diskettes = new Map<Diskette, readonly Track[]>();

  constructor(private readonly machine: Machine) {
    machine.internals.inputs.listen((apply) => this.record(apply));
    machine.internals.board.restarted.listen(() => {
      this.stack.frames = [];
    });
    this.checkpoint();
  }

  /** It rises with each step of each CPU, so it names a moment. */
  get position(): number {
    return this.machine.internals.position;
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

  run({ until, stopWhenIdle = true, position: goal = NEVER, skipWaits = true, each }: Passage): Stop {
    const { machine } = this;
    return recordingCycles(machine, (take) => {
      let stopped = false;
      const watcher = (): boolean => {
        const cycles = take();
        this.stack.note(cycles);
        stopped = each?.(cycles) ?? false;
        return stopped || ++this.instructions >= INSTRUCTIONS_BETWEEN_CHECKPOINTS;
      };
      for (;;) {
        const replaying = this.inPast;
        const position = Math.min(
          goal,
          this.inputs[this.applied]?.position ?? NEVER,
          replaying ? this.frontier : NEVER,
        );
        machine.internals.replaying = replaying;
        const stop = machine.run({ until, position, stopWhenIdle: stopWhenIdle && !replaying, watcher, skipWaits });
        this.catchUp();
        if (this.instructions >= INSTRUCTIONS_BETWEEN_CHECKPOINTS) this.checkpoint();
        else if (stop === 'break') return stop;
        if (stopped) return 'break';
        if (stop === 'idle' || stop === 'halt') return stop;
        if (this.position >= goal || machine.now >= (until ?? NEVER)) return 'time';
      }
    });
  }

  /** Runs on in the present with the fast path. Calls are not seen, and checkpoints are only as close as the runs are short. */
  runFast(options: Pick<Passage, 'until' | 'stopWhenIdle'>): Stop {
    if (this.inPast) return this.run(options);
    const stop = this.machine.run(options);
    this.stack.frames = [];
    this.ranFast = true;
    this.catchUp();
    this.checkpoint();
    return stop;
  }

  /** After `runFast`, goes over its last stretch again, to find the calls and to lay checkpoints for stepping back. */
  retrace(): void {
    const { machine, position } = this;
    const from = position - RETRACED_STATES;
    if (!this.ranFast) return;
    this.ranFast = false;
    this.checkpoints = this.checkpoints.filter((checkpoint, n) => n === 0 || checkpoint.position <= from);
    this.restore(this.checkpoints.at(-1) as Checkpoint);
    while (this.position < from) {
      machine.internals.replaying = true;
      machine.run({ position: Math.min(from, this.inputs[this.applied]?.position ?? NEVER), stopWhenIdle: false });
      this.catchUp();
    }
    this.checkpoint();
    this.seek(position);
  }

  /** Goes to a position that has been reached before. */
  seek(position: number): void {
    this.approach(position);
    this.run({ position, stopWhenIdle: false });
  }

  /** Goes to the nearest moment from which a run leads to `position`. */
  approach(position: number): void {
    const checkpoint = this.checkpoints.findLast((candidate) => candidate.position <= position) ?? this.checkpoints[0];
    if (position < this.position || checkpoint.position > this.position) this.restore(checkpoint);
  }

  checkpoint(): void {
    const { machine, position, checkpoints } = this;
    this.instructions = 0;
    this.noteDiskettes();
    if (checkpoints.some((other) => other.position === position)) return;
    const tracks = new Map([...this.diskettes.keys()].map((diskette) => [diskette, diskette.tracks]));
    const checkpoint = {
      position,
      inputs: this.applied,
      state: machine.internals.save(),
      tracks,
      frames: this.stack.frames,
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
    const { position } = this;
    this.checkpoints = this.checkpoints.filter((checkpoint) => checkpoint.position <= position);
    this.inputs.length = this.applied++;
    this.inputs.push({ position, apply });
    this.frontier = position;
    this.noteDiskettes();
    if (this.inputs.length > MOST_INPUTS) this.forgetOldest();
  }

  private noteDiskettes(): void {
    for (const diskette of this.machine.diskettes)
      if (diskette && !this.diskettes.has(diskette)) this.diskettes.set(diskette, diskette.tracks);
  }

  private restore({ state, tracks, frames, inputs }: Checkpoint): void {
    const { machine } = this;
    for (const [diskette, first] of this.diskettes) diskette.replaceTracks(tracks.get(diskette) ?? first);
    machine.internals.load(state);
    machine.internals.restartWatcher();
    this.stack.frames = frames;
    this.applied = inputs;
    this.instructions = 0;
    this.catchUp();
  }

  /** Drops the checkpoint that is least missed, so that they grow sparser with distance from the present. */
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
