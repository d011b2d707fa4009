// Finds the text and parameters that follow a CALL or an RST, by running the routine on a scratch CPU.

import { CycleStatus, StatusBit } from '../../hardware/chips/i8080/bus.js';
import { I8080 } from '../../hardware/chips/i8080/cpu.js';
import { targetOf } from '../../hardware/chips/i8080/opcodes.js';
import type { ImageBytes } from './image-bytes.js';
import type { Decoded } from './instruction-text.js';

export interface InlineOperands {
  /** How many bytes after the call are data. */
  length: number;
  /** The addresses that the routine returned to. */
  returns: number[];
}

/** How many instructions of a routine are read to see whether it takes its return address. */
const LOOKED_AT = 40;
const RET = 0xc9;
const MOST_STEPS = 20_000;
const LONGEST_OPERANDS = 1024;
/** What each run finds in the registers and in memory outside the image. */
const FILLS = [0x00, 0xff, 0x41];

export class InlineFinder {
  private readonly takesOperands = new Map<number, boolean>();
  /** The scratch stack, at an address that the image leaves free. */
  private readonly stack: number;

  constructor(private readonly bytes: ImageBytes) {
    const free = Array.from({ length: 0x100 }, (_, page) => 0xff80 - page * 0x100).find(
      (at) => !bytes.has(at) && !bytes.has(at - 0x40),
    );
    this.stack = free ?? 0xff80;
  }

  /** Undefined for an ordinary call. */
  find({ address, opcode, data }: Decoded): InlineOperands | undefined {
    const routine = targetOf(opcode, data);
    if (!this.takesOperands.has(routine)) this.takesOperands.set(routine, this.takesReturnAddress(routine));
    if (!this.takesOperands.get(routine)) return undefined;
    const after = address + opcode.length;
    const runs = FILLS.map((fill) => this.run(routine, after, fill));
    const length = Math.max(...runs.map((run) => run.length));
    return length > 0 ? { length, returns: runs.flatMap(({ returns }) => returns) } : undefined;
  }

  /** Whether the routine comes to a POP or an XTHL with nothing of its own on the stack. */
  private takesReturnAddress(routine: number): boolean {
    const pending = [[routine, 0]];
    for (let n = 0; n < pending.length && n < LOOKED_AT; n++) {
      const [address, depth] = pending[n];
      if (!this.bytes.has(address)) continue;
      const { opcode, data } = this.bytes.decode(address);
      const { mnemonic, flow, conditional, length } = opcode;
      if (depth === 0 && (mnemonic === 'POP' || mnemonic === 'XTHL')) return true;
      let depthAfter = depth;
      if (mnemonic === 'PUSH') depthAfter++;
      if (mnemonic === 'POP') depthAfter--;
      if (flow === 'jump') pending.push([data, depth]);
      if (flow === 'next' || flow === 'call' || conditional) pending.push([address + length, depthAfter]);
    }
    return false;
  }

  private run(routine: number, after: number, fill: number): InlineOperands {
    const { bytes, stack } = this;
    const stored = new Map([
      [stack, after & 0xff],
      [stack + 1, after >> 8],
    ]);
    let length = 0;
    let inputs = 0;
    const nested = new Set<number>();
    let instruction = routine;
    const cpu = new I8080({
      read(status: number, address: number): number {
        // Ports read FFH and 0 in turn, so that a polling loop ends whichever level it waits for.
        if (status & StatusBit.INP) return inputs++ & 1 ? 0 : 0xff;
        const isData =
          status === CycleStatus.MEMORY_READ &&
          (address < instruction || address >= instruction + bytes.decode(instruction).opcode.length);
        if (isData && address === after + length && length < LONGEST_OPERANDS && bytes.has(address)) length++;
        return stored.get(address) ?? (bytes.has(address) ? bytes.byteAt(address) : fill);
      },
      write(status: number, address: number, data: number): void {
        if (!(status & StatusBit.OUT)) stored.set(address, data);
      },
      hold: () => 0,
      interrupt: () => false,
    });
    const { state } = cpu;
    const pointer = (stack >> 8) - 1;
    Object.assign(state, { a: fill, b: fill, c: fill, d: pointer, e: 0, h: pointer, l: 0, pc: routine, sp: stack });
    for (let n = 0; n < MOST_STEPS && !state.halted; n++) {
      instruction = state.pc;
      // A routine outside the image is taken to return at once.
      if (!bytes.has(instruction)) stored.set(instruction, RET);
      const { flow, length: size } = bytes.decode(instruction).opcode;
      if (flow === 'call') nested.add(instruction + size);
      const before = state.sp;
      cpu.step();
      const isBack =
        state.sp === stack + 2 &&
        (flow === 'computed' || (flow === 'return' && before === stack && !nested.has(state.pc)));
      const skipped = state.pc - after;
      if (isBack) return { length, returns: skipped >= length && skipped <= length + 0x100 ? [state.pc] : [] };
      if (state.sp > stack + 2 || state.sp < stack - 0x40) break;
    }
    return { length: length < LONGEST_OPERANDS ? length : 0, returns: [] };
  }
}
