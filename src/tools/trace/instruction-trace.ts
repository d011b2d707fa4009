// The text of --trace.
import { hex } from '../../core/text-format.js';
import type { Machine } from '../../machine/machine.js';
import type { Cycles } from '../../machine/observer.js';
import type { Symbols } from '../symbols/symbols.js';
import { describeCycle, instructionIn, isInterrupt } from './instruction-cycles.js';
import type { Recorder } from './recorder.js';
import { describeRegisters } from './register-text.js';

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
    note: (cycles) =>
      write(`${traceLine(cycles, symbols).padEnd(46)} ${describeRegisters(machine.internals.board.cpu.state)}\n`),
  };
}

export function cycleTrace(write: (text: string) => void): Recorder {
  return {
    note(cycles) {
      for (const cycle of cycles) write(`${String(cycle.start).padStart(10)}  ${describeCycle(cycle)}\n`);
    },
  };
}
