// All that the debugger, the recorders and the fronts may ask of a machine beyond its public interface.

import type { CircuitState } from '../core/circuit.js';
import { Emitter } from '../core/signal.js';
import type { Diskette } from '../formats/disks/diskette.js';
import type { Board } from '../hardware/board/board.js';
import type { PinNames } from '../hardware/devices/pin-names.js';
import type { Terminal } from '../hardware/devices/terminal.js';
import type { Drive } from '../hardware/multibus/disk-drive.js';
import type { Computer, DeviceList } from './computer.js';
import type { CpuRunner } from './cpu-runner.js';
import type { RunLoop } from './run-loop.js';
import type { KeyQueue } from './waiting/key-queue.js';

/** A machine at one moment, less the contents of its diskettes. */
export interface MachineState {
  circuit: CircuitState;
  /** What is in each drive. */
  diskettes: (Diskette | undefined)[];
}

export class MachineInternals {
  /** The first board. Look at it freely, but change it only through the machine, so that history records the change. */
  readonly board: Board;
  /** Runs the CPU. Add observers and address traps to it, to watch a run. */
  readonly runner: CpuRunner;
  /** Each thing done to the machine from outside, as a function that does it again. */
  readonly inputs: Emitter<() => void> = new Emitter();
  /** As `Machine.deviceChanged`, but without changes that are too fast to see. `runner.ports.blurred` reports those. */
  readonly shown: Emitter<string> = new Emitter();
  /** Set while a past is being replayed, whose output has been seen already. */
  replaying = false;

  constructor(
    /** The first board, and its peer if it has one. */
    readonly computers: readonly Computer[],
    private readonly runLoop: RunLoop,
    readonly terminal: Terminal | undefined,
    readonly drives: readonly Drive[],
    readonly attached: DeviceList['attached'],
    private readonly keys: KeyQueue | undefined,
  ) {
    this.board = computers[0].board;
    this.runner = computers[0].runner;
  }

  /** The states of all the CPUs together. It rises at every step, so it names a moment. */
  get position(): number {
    return this.runLoop.position;
  }

  /** Whether the program is still waiting for the firmware to boot. */
  get booting(): boolean {
    return this.computers[0].loader.pending;
  }

  /** For how many ticks slow typing has held lines back in all. */
  get slowTypingPauses(): number {
    return this.keys?.pauses ?? 0;
  }

  /** Whether only input can change anything. */
  get idle(): boolean {
    return this.runLoop.idle;
  }

  save(): MachineState {
    return { circuit: this.board.circuit.save(), diskettes: this.drives.map(({ diskette }) => diskette) };
  }

  load({ circuit, diskettes }: MachineState): void {
    for (const [n, drive] of this.drives.entries()) drive.diskette = diskettes[n];
    this.board.circuit.load(circuit);
  }

  /** Makes a watcher see the present loop afresh, as it must after its breakpoints change. */
  restartWatcher(): void {
    this.runLoop.restartWatcher();
  }

  /** Tells that these pins will be pulled low by hand, so that a halt may wait for them. */
  expectDriver(names: PinNames): void {
    this.computers[0].plug(names);
  }
}
