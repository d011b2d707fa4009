// Loads and starts a program once the monitor has booted.

import type { Circuit } from '../core/circuit.js';
import { NEVER } from '../core/scheduler.js';
import { milliseconds } from '../core/time.js';
import { type Image, lowestAddress } from '../formats/images/image.js';
import { readIntelHex, writeIntelHex } from '../formats/images/intel-hex.js';
import type { Board } from '../hardware/board/board.js';
import { USER_STACK } from '../hardware/roms/monitor-addresses.js';

/** The program starts after this time, even if the firmware never comes to a prompt. */
const BOOT_TIME_LIMIT = milliseconds(5000);

const JMP_STATES = 10;

/** Holds a program until the firmware has booted, then loads it and jumps to it, with interrupts disabled. */
export class ProgramLoader {
  private readonly state: { program: string; start: number; deadline: number };

  constructor(
    private readonly circuit: Circuit,
    private readonly board: Board,
  ) {
    this.state = circuit.state({ program: '', start: 0, deadline: 0 });
  }

  get pending(): boolean {
    return this.state.program !== '';
  }

  get deadline(): number {
    return this.pending ? this.state.deadline : NEVER;
  }

  hold(program: Image): void {
    this.board.map.checkFits(program);
    this.state.program = writeIntelHex(program);
    this.state.start = program.start ?? lowestAddress(program);
    this.state.deadline = this.circuit.now + BOOT_TIME_LIMIT;
  }

  launch(): void {
    const { board, state } = this;
    board.map.load(readIntelHex(state.program));
    Object.assign(board.cpu.state, {
      pc: state.start,
      sp: USER_STACK,
      inte: false,
      halted: false,
      interrupted: false,
    });
    state.program = '';
    board.cpu.wait(JMP_STATES);
    board.cycles.resume(-1);
    board.warnings.resume();
    this.circuit.touch();
  }
}
