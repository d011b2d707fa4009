// Things that a sound program seldom does. They are no warnings, since it may mean them, but they can explain a failure.

import { ADDRESS_SPACE } from '../../core/memory.js';
import { count } from '../../core/text-format.js';
import { isUsartData } from '../../hardware/address-map.js';
import type { MachineCycle } from '../../hardware/chips/i8080/bus.js';
import { CycleStatus } from '../../hardware/chips/i8080/bus.js';
import { OPCODES } from '../../hardware/chips/i8080/opcodes.js';
import type { Cycles } from '../../machine/observer.js';
import type { CheckContext } from '../checks/check-context.js';
import type { Finding } from './finding.js';

/** A program may read the 8251 a few times just to empty it. */
const FLUSHING_READS = 4;
const NONE = -1;

/** Where a store through a pointer has got to. */
interface Sweep {
  next: number;
  /** The byte that it has stored, if that has always been the same. */
  fill: number | undefined;
}

export class Oddities {
  /** The earliest. */
  first: Finding | undefined;
  private hasTakenKey = false;
  private readonly emptyReads = new Map<number, number>();
  private readonly sweeps = new Map<number, Sweep>();
  /** For each address: the instruction that stored data there, and whether the stack has grown over that since. */
  private readonly storers = new Int32Array(ADDRESS_SPACE).fill(NONE);
  private readonly isPushedOver = new Uint8Array(ADDRESS_SPACE);

  constructor(private readonly context: CheckContext) {
    context.board.serial.transferred.listen(() => {
      this.hasTakenKey = true;
    });
  }

  note(cycles: Cycles): void {
    const [{ address: pc, data: code }] = cycles;
    for (let n = 1; n < cycles.length && !this.first; n++) {
      const cycle = cycles[n];
      const { status, address } = cycle;
      if (status === CycleStatus.INPUT && isUsartData(address & 0xff) && !this.hasTakenKey) this.readNothing(pc);
      if (status === CycleStatus.MEMORY_WRITE) this.stored(pc, cycle, OPCODES[code].length === 1);
      if (status === CycleStatus.STACK_WRITE && this.storers[address] !== NONE) this.isPushedOver[address] = 1;
      if (status === CycleStatus.MEMORY_READ && n >= OPCODES[code].length) this.loaded(pc, address);
    }
    this.hasTakenKey = false;
  }

  noteGap(): void {
    this.storers.fill(NONE);
    this.isPushedOver.fill(0);
    this.sweeps.clear();
    this.hasTakenKey = false;
  }

  private readNothing(pc: number): void {
    const times = (this.emptyReads.get(pc) ?? 0) + 1;
    this.emptyReads.set(pc, times);
    if (times <= FLUSHING_READS) return;
    this.first = {
      fact: `${this.context.instruction(pc)} keeps reading the 8251's data when no key has come. Only RxRDY, bit 1 (02H) of the status, tells of a key`,
    };
  }

  private stored(pc: number, { address, data }: MachineCycle, isByPointer: boolean): void {
    const { context, sweeps } = this;
    this.storers[address] = pc;
    this.isPushedOver[address] = 0;
    if (!isByPointer) return;
    const last = sweeps.get(pc);
    const goesOn = last?.next === address;
    const sweep = { next: address + 1, fill: !goesOn || last.fill === data ? data : undefined };
    sweeps.set(pc, sweep);
    const buffer = goesOn && sweep.fill === undefined ? context.lineAt(address - 1) : undefined;
    const victim = context.symbols.labelAt(address);
    // Clearing RAM, or copying first values into it, passes from one variable to the next on purpose.
    if (!buffer?.reserved || buffer.reserved <= 2 || buffer === context.lineAt(address) || !victim) return;
    if (last?.fill !== undefined || !this.isInUse(address + 1, pc)) return;
    this.first = {
      fact: `${context.instruction(pc)} stored past the end of ${context.place(buffer.address)}, which has ${count(buffer.reserved, 'byte')}, into ${victim}`,
    };
  }

  /** Whether the program had started to use its variables before this sweep. */
  private isInUse(near: number, sweeper: number): boolean {
    return this.storers.subarray(near, near + 0x100).some((storer) => storer !== NONE && storer !== sweeper);
  }

  /** What lies above the stack pointer is an argument or a local variable. */
  private loaded(pc: number, address: number): void {
    const { context } = this;
    if (!this.isPushedOver[address] || address >= context.cpu.sp || context.board.isMonitor(pc)) return;
    this.first = {
      fact: `${context.instruction(pc)} read ${context.variable(address)}, where ${context.instruction(this.storers[address])} had stored, but the stack had grown over it since`,
    };
  }
}
