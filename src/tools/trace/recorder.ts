// Runs a machine with recorders watching.
import type { Machine } from '../../machine/machine.js';
import type { Cycles } from '../../machine/observer.js';
import type { RunOptions, Stop } from '../../machine/run-options.js';
import { recordingCycles } from './instruction-cycles.js';

/** Something that takes a record of a run. */
export interface Recorder {
  /** @internal Sees each instruction. With this, the run is on the exact CPU. */
  note?(cycles: Cycles): void;
  /** @internal True if it needs to see only one round of a waiting loop. */
  skipsWaits?: boolean;
  /** `runRecorded` calls this after each stretch of the run. */
  flush?(): void;
}

/** As `machine.run`, with recorders watching. */
export function runRecorded(machine: Machine, recorders: readonly Recorder[], options: RunOptions): Stop {
  const watching = recorders.filter(({ note }) => note);
  const watched = (take: () => Cycles): Stop => {
    const watcher = (): boolean => {
      const cycles = take();
      if (cycles.length > 0) for (const recorder of watching) recorder.note?.(cycles);
      return options.watcher?.() ?? false;
    };
    return machine.run({ ...options, watcher, skipWaits: watching.every(({ skipsWaits }) => skipsWaits) });
  };
  const stop = watching.length > 0 ? recordingCycles(machine, watched) : machine.run(options);
  for (const recorder of recorders) recorder.flush?.();
  return stop;
}
