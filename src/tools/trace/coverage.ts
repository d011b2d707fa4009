// Line and branch coverage, as lcov and as a summary.

import type { Board } from '../../hardware/board/board.js';
import { CycleStatus } from '../../hardware/chips/i8080/bus.js';
import { OPCODES } from '../../hardware/chips/i8080/opcodes.js';
import type { Machine } from '../../machine/machine.js';
import type { Cycles } from '../../machine/observer.js';
import { routineStarts } from '../symbols/routines.js';
import { Symbols } from '../symbols/symbols.js';
import type { Recorder } from './recorder.js';

interface Counter {
  runs: number;
  branches?: [taken: number, not: number];
  /** The name of the routine that begins on this line. */
  routine?: string;
}

/** @internal */
export interface FileCoverage {
  file: string;
  /** The lines that have an instruction. */
  lines: number;
  linesRun: number;
  /** Their names, in the order of the source. */
  routinesNotRun: string[];
}

/** Counts, for each source line, how often it ran and which ways it branched. It may be fed by several machines. */
export class Coverage {
  private readonly files = new Map<string, Map<number, Counter>>();

  /** Starts counting a machine's run. A waiting loop counts for the rounds that were not skipped. */
  recorder(machine: Machine, symbols: Symbols): Recorder {
    const [first, peer] = machine.internals.computers;
    peer?.runner.observe({ freeUntil: 0, note: this.counter(peer.board, Symbols.of(peer.config)) });
    return { skipsWaits: true, note: this.counter(first.board, symbols) };
  }

  private counter(board: Board, symbols: Symbols): (cycles: Cycles) => void {
    const { code } = symbols;
    const counters = new Map<number, Counter>();
    const routines = routineStarts(code);
    for (const [address, { file = '', line, bytes }] of code) {
      const lines = this.files.get(file) ?? new Map<number, Counter>();
      const counter = lines.get(line) ?? { runs: 0 };
      if (OPCODES[bytes[0]].conditional) counter.branches ??= [0, 0];
      if (routines.has(address)) counter.routine ??= symbols.labelAt(address);
      this.files.set(file, lines.set(line, counter));
      counters.set(address, counter);
    }
    const starts = new Set([...code.keys()].filter((address) => symbols.startsLine(address)));
    return (cycles) => {
      if (cycles.length === 0) return;
      const [{ address, status, data }] = cycles;
      const counter = status === CycleStatus.FETCH ? counters.get(address) : undefined;
      if (!counter) return;
      if (starts.has(address)) counter.runs++;
      const { conditional, length } = OPCODES[data];
      if (conditional && counter.branches) counter.branches[board.cpu.state.pc === address + length ? 1 : 0]++;
    };
  }

  /** @internal */
  summary(): FileCoverage[] {
    return [...this.files].map(([file, counters]) => {
      const lines = [...counters].sort(([a], [b]) => a - b).map(([, counter]) => counter);
      const notRun = lines.filter(({ runs }) => runs === 0);
      const routinesNotRun = notRun.flatMap(({ routine }) => routine ?? []);
      return { file, lines: lines.length, linesRun: lines.length - notRun.length, routinesNotRun };
    });
  }

  lcov(): string {
    const records = [...this.files].map(([file, counters]) => {
      const lines = [...counters].sort(([a], [b]) => a - b);
      const branches = lines.flatMap(([line, { runs, branches: ways = [] }]) =>
        ways.map((times, way) => ({ line, way, times: runs > 0 ? times : '-' })),
      );
      return [
        `SF:${file}`,
        ...branches.map(({ line, way, times }) => `BRDA:${line},0,${way},${times}`),
        `BRF:${branches.length}`,
        `BRH:${branches.filter(({ times }) => Number(times) > 0).length}`,
        ...lines.map(([line, { runs }]) => `DA:${line},${runs}`),
        `LF:${lines.length}`,
        `LH:${lines.filter(([, { runs }]) => runs > 0).length}`,
        'end_of_record\n',
      ].join('\n');
    });
    return records.join('');
  }
}
