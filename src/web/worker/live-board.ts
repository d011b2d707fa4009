// What the bus and the pins are doing at one moment. The run keeps no record, so its last states are replayed.

import { NEVER } from '../../core/scheduler.js';
import { TICKS_PER_STATE } from '../../core/time.js';
import { responderTo } from '../../hardware/board/selected-chip.js';
import type { MachineCycle } from '../../hardware/chips/i8080/bus.js';
import type { Cycles } from '../../machine/observer.js';
import type { Debugger } from '../../tools/debug/debugger.js';
import { SIGNAL_GROUPS } from '../../tools/trace/signal-probe.js';
import { AnalyserCapture } from './analyser-capture.js';
import type { Capture, Live } from './protocol.js';

/** Five or six instructions. */
const RECENT_STATES = 56;

/** Replays up to the present, which leaves the machine as it was. */
function captureRecent(debug: Debugger): { recent: Capture; cycle: MachineCycle | undefined } {
  const { history, machine, cyclesSoFar } = debug;
  const { position } = history;
  history.seek(Math.max(history.beginning, position - RECENT_STATES * machine.internals.computers.length));
  const capture = new AnalyserCapture(debug, { groups: [...SIGNAL_GROUPS], length: NEVER });
  const each = (cycles: Cycles): boolean => {
    capture.note(cycles);
    return false;
  };
  history.run({ position, stopWhenIdle: false, skipWaits: false, each });
  capture.note(cyclesSoFar);
  const last = cyclesSoFar.at(-1);
  return { cycle: capture.lastCycle, recent: capture.finish(last && (last.start + last.states) * TICKS_PER_STATE) };
}

/** Identifies a moment by its position in the history and the cycles run since. */
export function momentOf({ history, cyclesSoFar }: Debugger): string {
  return `${history.position} ${cyclesSoFar.length}`;
}

/** A running capture would record the replay too. So while there is one, the last cycle is taken from it. */
export function liveBoard(debug: Debugger, recording: AnalyserCapture | undefined): Live {
  const { board, computers } = debug.machine.internals;
  const seen = recording ? { cycle: debug.cycle ?? recording.lastCycle } : captureRecent(debug);
  return {
    ...seen,
    moment: momentOf(debug),
    responder: seen.cycle && responderTo(board, seen.cycle),
    pins: computers.map(({ board: { group1, group2 } }) => ({
      J1: group1.connector.levels.level,
      J2: group2.connector.levels.level,
    })),
  };
}
