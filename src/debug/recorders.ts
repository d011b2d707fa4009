import { hex } from '../core/notation.js';
import { VcdWriter } from '../formats/vcd.js';
import type { Machine } from '../machine/machine.js';
import type { RunOptions, Stop } from '../machine/timeline.js';
import { type Cycles, describeCycle, instructionIn, isInterrupt, notingCycles } from './feed.js';
import { Probe, type SignalGroup } from './probe.js';
import type { Symbols } from './symbols.js';
import { describeRegisters } from './words.js';

/** Something that takes a record of a run. */
export interface Recorder {
  /** Sees each instruction. With this, the run is on the exact CPU. */
  note?(cycles: Cycles): void;
  /** True if it needs to see only one round of a waiting loop. */
  skipsWaits?: boolean;
  /** Called after each stretch of the run. */
  flush?(): void;
}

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
  const stop = watching.length > 0 ? notingCycles(machine, watched) : machine.run(options);
  for (const recorder of recorders) recorder.flush?.();
  return stop;
}

/** The state count, the address, the label, the instruction. */
export function traceLine(cycles: Cycles, symbols: Symbols): string {
  const instruction = instructionIn(cycles);
  const text = isInterrupt(cycles) ? 'interrupt: RST 7' : symbols.instructionText(instruction);
  const label = isInterrupt(cycles) ? '' : (symbols.labelAt(instruction.address) ?? '');
  return `${String(cycles[0].start).padStart(10)}  ${hex(instruction.address, 4)}  ${label.padEnd(8)} ${text}`;
}

/** Each line ends with the registers as its instruction left them. */
export function instructionTrace(machine: Machine, symbols: Symbols, write: (text: string) => void): Recorder {
  return {
    note: (cycles) => write(`${traceLine(cycles, symbols).padEnd(46)} ${describeRegisters(machine.board.cpu.state)}\n`),
  };
}

export function cycleTrace(write: (text: string) => void): Recorder {
  return {
    note(cycles) {
      for (const cycle of cycles) write(`${String(cycle.start).padStart(10)}  ${describeCycle(cycle)}\n`);
    },
  };
}

export function vcdRecorder(machine: Machine, groups: readonly SignalGroup[], write: (text: string) => void): Recorder {
  const probe = new Probe(machine, groups);
  const writer = new VcdWriter(probe.channels, write);
  const drain = (): void => probe.drain((tick, channel, value) => writer.change(tick, channel, value));
  const note = (cycles: Cycles): void => {
    probe.note(cycles);
    drain();
  };
  const flush = (): void => {
    drain();
    writer.mark(machine.now);
  };
  return { note: groups.includes('bus') ? note : undefined, flush };
}
