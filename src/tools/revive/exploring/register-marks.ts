// Carries the marks of values through the registers and the flags.

import { DATA_FLOWS, type DataFlow } from '../../../hardware/chips/i8080/data-flow.js';
import { OPCODES } from '../../../hardware/chips/i8080/opcodes.js';
import { Mark } from './trial-memory.js';

const ADDS: readonly boolean[] = OPCODES.map(({ mnemonic }) => /^(ADD|ADC|SUB|SBB|XRA|DAD)$/.test(mnemonic));
/** The moves of each instruction, flat for speed. None has more than four. */
const MOVES: readonly Int32Array[] = DATA_FLOWS.map(({ moves }: DataFlow) => Int32Array.from(moves.flat()));

/** Each field is the set of registers that have that mark, as in `Reg`. */
export class RegisterMarks {
  /** At power-on, the registers hold anything. */
  unknown = -1;
  swept = 0;
  summed = 0;

  of(registers: number): number {
    const { unknown, swept, summed } = this;
    return (
      (unknown & registers ? Mark.UNKNOWN : 0) |
      (swept & registers ? Mark.SWEPT : 0) |
      (summed & registers ? Mark.SUM : 0)
    );
  }

  set(registers: number, marks: number): void {
    this.unknown = marks & Mark.UNKNOWN ? this.unknown | registers : this.unknown & ~registers;
    this.swept = marks & Mark.SWEPT ? this.swept | registers : this.swept & ~registers;
    this.summed = marks & Mark.SUM ? this.summed | registers : this.summed & ~registers;
  }

  /** Call after an instruction, with the marks of any data that it has read. */
  follow(code: number, loaded: number): void {
    const moves = MOVES[code];
    const { unknown, swept, summed } = this;
    for (let n = 0; n < moves.length; n += 2) {
      const from = moves[n + 1];
      let marks =
        loaded | (unknown & from ? Mark.UNKNOWN : 0) | (swept & from ? Mark.SWEPT : 0) | (summed & from ? Mark.SUM : 0);
      if (ADDS[code] && marks & Mark.SWEPT) marks |= Mark.SUM;
      this.set(moves[n], marks);
    }
  }
}
