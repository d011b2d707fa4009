// Follows values through registers and the stack, to see what becomes of them.

import { CycleStatus, StatusBit } from '../../hardware/chips/i8080/bus.js';
import { DATA_FLOWS, FLAGS, REGISTER_BITS } from '../../hardware/chips/i8080/data-flow.js';
import type { Cycles } from '../../machine/observer.js';

/** Each register holds a set of sources, as the bits of a number whose meaning is the caller's. */
export class ValueTracker {
  private readonly registers = new Int32Array(REGISTER_BITS);
  /** For each byte of the stack: its sources, or for pushed flags those of each register. */
  private readonly stack = new Map<number, number | Int32Array>();

  get isEmpty(): boolean {
    return this.stack.size === 0 && this.registers.every((sources) => sources === 0);
  }

  sourcesOf(registers: number): number {
    let sources = 0;
    for (let n = 0; n < REGISTER_BITS; n++) if ((registers >> n) & 1) sources |= this.registers[n];
    return sources;
  }

  assign(registers: number, sources: number): void {
    for (let n = 0; n < REGISTER_BITS; n++) if ((registers >> n) & 1) this.registers[n] = sources;
  }

  /** Makes each of these registers its own source. */
  mark(registers: number): void {
    for (let n = 0; n < REGISTER_BITS; n++) if ((registers >> n) & 1) this.registers[n] = 1 << n;
  }

  clear(): void {
    this.registers.fill(0);
    this.stack.clear();
  }

  /** Carries the values through an instruction. Gives the sources that steered it, and those that it stored. */
  follow(cycles: Cycles): { steered: number; stored: number } {
    const { moves, steers, stores, pushes, pops } = DATA_FLOWS[cycles[0].data];
    const used = { steered: this.sourcesOf(steers), stored: this.sourcesOf(stores) };
    const results = moves.map(([, from]) => this.sourcesOf(from));
    for (const [n, [to]] of moves.entries()) this.assign(to, results[n]);
    const last = cycles[cycles.length - 1];
    if (!(last.status & StatusBit.STACK)) return used;
    const slot = last.status === CycleStatus.STACK_READ ? last.address - 1 : last.address;
    for (const n of [0, 1]) {
      const popped = this.stack.get(slot + n) ?? 0;
      const pushed = pushes ? this.sourcesOf(pushes[n]) : 0;
      if (pushed === 0) this.stack.delete(slot + n);
      else this.stack.set(slot + n, pushes?.[n] === FLAGS ? this.registers.slice() : pushed);
      if (pops) this.restore(pops[n], popped);
    }
    return used;
  }

  private restore(registers: number, saved: number | Int32Array): void {
    if (typeof saved === 'number') {
      this.assign(registers, saved);
      return;
    }
    const flags = saved.filter((_, n) => (FLAGS >> n) & 1);
    if (registers === FLAGS) this.registers.set(flags, REGISTER_BITS - flags.length);
    else
      this.assign(
        registers,
        flags.reduce((all, sources) => all | sources),
      );
  }
}
