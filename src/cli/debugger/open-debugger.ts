// Starts and runs a debugger, for the prompt.

import { setImmediate as nextTurn } from 'node:timers/promises';
import { NEVER } from '../../core/scheduler.js';
import { milliseconds } from '../../core/time.js';
import type { Stop } from '../../machine/run-options.js';
import { Debugger } from '../../tools/debug/debugger.js';
import { buildMachine, type MachineFlags } from '../running/build-machine.js';
import { longestRunOf } from '../running/longest-run.js';

/** In the host's time. */
const SLICE_MS = 10;
const [SHORTEST_SLICE, LONGEST_SLICE] = [milliseconds(50), milliseconds(3200)];

export async function openDebugger(program: string | undefined, flags: MachineFlags): Promise<Debugger> {
  const { machine, symbols } = await buildMachine(program, flags);
  return new Debugger(machine, symbols);
}

/** Runs to the program's first instruction, if the monitor has to boot before it. */
export function runToEntry(debug: Debugger): void {
  if (debug.machine.internals.booting) debug.go('entry');
}

/** Runs a debugger as it is aimed, in slices. `between` is called after each, and returns true to stop there. */
export async function runInSlices(debug: Debugger, ticks: number | undefined, between: () => boolean): Promise<Stop> {
  const { machine } = debug;
  const deadline = machine.now + (ticks ?? NEVER);
  const longestRun = longestRunOf(machine.config);
  for (let slice = SHORTEST_SLICE; ; ) {
    const start = performance.now();
    const stop = debug.run({
      until: Math.min(machine.now + Math.min(slice, longestRun), deadline),
      stopWhenIdle: ticks === undefined,
    });
    slice =
      performance.now() - start < SLICE_MS ? Math.min(2 * slice, LONGEST_SLICE) : Math.max(slice / 2, SHORTEST_SLICE);
    if (between() || stop !== 'time' || machine.now >= deadline) return stop;
    await nextTurn();
  }
}
