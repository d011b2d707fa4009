// Follows calls and returns.
import { CycleStatus } from '../chips/i8080/bus.js';
import { OPCODES } from '../chips/i8080/opcodes.js';
import { type Cycles, isInterrupt } from './instruction-cycles.js';

export interface Frame {
  /** The call, or the instruction that was about to run when the interrupt came. */
  from: number;
  returnTo: number;
  /** Where the return address is on the stack. */
  slot: number;
  interrupt: boolean;
}

/** A PUSH is kept too, since what it pushed may be a return address. */
export type StackEntry = Frame & { pushed: boolean };

const DEEPEST = 256;
const XTHL = 0xe3;

/** The calls and interrupts that have not returned, kept by watching the stack cycles. */
export class CallStack {
  /** Outermost first. It is replaced and never changed, so an old value stays good. */
  frames: readonly StackEntry[] = [];

  note(cycles: Cycles): void {
    const last = cycles.at(-1);
    if (!last) this.frames = [];
    else if (last.status === CycleStatus.STACK_READ) this.unwind((last.address - 1) & 0xffff);
    else if (last.status === CycleStatus.STACK_WRITE && cycles[0].data !== XTHL) {
      this.unwind(last.address);

      const frame = {
        from: cycles[0].address,
        returnTo: (cycles[cycles.length - 2].data << 8) | last.data,
        slot: last.address,
        interrupt: isInterrupt(cycles),
        pushed: OPCODES[cycles[0].data].flow !== 'call',
      };
      this.frames = [...this.frames.slice(1 - DEEPEST), frame];
    }
  }

  /** Innermost first, without those that a new stack pointer has abandoned. */
  live(sp: number): StackEntry[] {
    return this.frames.filter(({ slot }) => ((sp - slot - 1) & 0xffff) >= 0x100).reverse();
  }

  /** A frame ends when its slot is popped or pushed over, and so do those inside it. */
  private unwind(slot: number): void {
    const index = this.frames.findLastIndex((frame) => frame.slot === slot);
    if (index >= 0) this.frames = this.frames.slice(0, index);
  }
}
