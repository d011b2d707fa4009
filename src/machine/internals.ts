// All that the debugger, the recorders and the fronts may ask of a machine beyond its public interface.

import type { Board } from '../board/board.js';
import type { CircuitState } from '../core/circuit.js';
import type { Emitter } from '../core/signal.js';
import type { PinNames } from '../devices/pin-names.js';
import type { Terminal } from '../devices/terminal.js';
import type { FastPath } from '../fast/fast-path.js';
import type { Diskette } from '../formats/diskette.js';
import type { Drive } from '../multibus/disk-drive.js';

/** A machine at one moment, less the contents of its diskettes. */
export interface MachineState {
  circuit: CircuitState;
  /** What is in each drive. */
  diskettes: (Diskette | undefined)[];
}

export interface MachineInternals {
  /** The first board. Look at it freely, but change it only through the machine, so that history hears of it. */
  readonly board: Board;
  /** The first board's fast path, for tests that must see it at work. */
  readonly fast: FastPath | undefined;
  readonly terminal: Terminal | undefined;
  readonly drives: readonly Drive[];
  /** The states of all the CPUs together. It rises at every step, so it names a moment. */
  readonly position: number;
  /** Whether the program is still waiting for the firmware to boot. */
  readonly booting: boolean;
  /** Whether only input can change anything. */
  readonly idle: boolean;
  /** Each thing done to the machine from outside, as a function that does it again. */
  readonly inputs: Emitter<() => void>;
  /** Set while a past is being replayed, whose output has been seen already. */
  replaying: boolean;
  save(): MachineState;
  load(state: MachineState): void;
  /** Makes a watcher see the present loop afresh, as it must after its breakpoints change. */
  restartWatcher(): void;
  /** Tells that these pins will be pulled low by hand, so that a halt may wait for them. */
  expectDriver(names: PinNames): void;
}
