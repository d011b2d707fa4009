// Runs a copy of the CPU a little way into the future, with no effect on the machine, to see what the program would do.

import { INTERRUPT_OPCODE } from '../../hardware/address-map.js';
import type { I8080Bus } from '../../hardware/chips/i8080/bus.js';
import { StatusBit } from '../../hardware/chips/i8080/bus.js';
import type { I8080State } from '../../hardware/chips/i8080/cpu.js';
import { I8080 } from '../../hardware/chips/i8080/cpu.js';
import { OPCODES } from '../../hardware/chips/i8080/opcodes.js';

/** What the copy meets in place of devices. */
export interface Surroundings {
  input(port: number): number;
  output(port: number, data: number): void;
  /** Called before each read of data from memory. */
  loading?(address: number): void;
  /** Called before each instruction, for a system whose calls are not 8080 code. */
  intercept?(state: I8080State): void;
}

/** Memory is read from the machine, and written to a private overlay. No time passes and no interrupt comes by itself. */
export class Lookahead implements I8080Bus {
  readonly state: I8080State;
  /** The address of each instruction that has run. */
  readonly visited: Set<number> = new Set();
  /** The addresses of the data that has been read, and the bytes that have been written. */
  readonly loaded: Set<number> = new Set();
  readonly stored: Map<number, number> = new Map();
  private readonly cpu = new I8080(this);
  private instruction = 0;

  constructor(
    start: I8080State,
    private readonly bytes: Uint8Array,
    private readonly surroundings: Surroundings,
  ) {
    this.state = Object.assign(this.cpu.state, start, { interrupted: false, states: 0 });
  }

  byteAt(address: number): number {
    return this.stored.get(address) ?? this.bytes[address];
  }

  /** Runs one instruction. A halt ends at once, as if by an interrupt that changed nothing. */
  step(): void {
    this.state.halted = false;
    this.surroundings.intercept?.(this.state);
    this.instruction = this.state.pc;
    this.visited.add(this.instruction);
    this.cpu.step();
  }

  /** Takes an interrupt, and runs its handler. Returns false if that has not returned within `most` instructions. */
  runHandler(most: number): boolean {
    const { state } = this;
    const { pc, sp } = state;
    state.interrupted = true;
    this.cpu.step();
    for (let n = 0; n < most && !state.halted; n++) {
      this.step();
      if (state.pc === pc && state.sp === sp) return true;
    }
    return false;
  }

  read(status: number, address: number): number {
    if (status & StatusBit.INTA) return INTERRUPT_OPCODE;
    if (status & StatusBit.INP) return this.surroundings.input(address & 0xff);
    const isCode = ((address - this.instruction) & 0xffff) < OPCODES[this.byteAt(this.instruction)].length;
    if (!isCode && !(status & StatusBit.STACK)) {
      this.loaded.add(address);
      this.surroundings.loading?.(address);
    }
    return this.byteAt(address);
  }

  write(status: number, address: number, data: number): void {
    if (status & StatusBit.OUT) this.surroundings.output(address & 0xff, data);
    else this.stored.set(address, data);
  }

  hold(): number {
    return 0;
  }

  interrupt(): boolean {
    return false;
  }
}
