// stack-overflow: the stack runs out of RAM, or grows over code or a variable that is used afterwards.
// Overwriting alone is no fault, since programs fill memory with PUSH and put their stack over code that has finished.

import { ADDRESS_SPACE } from '../../core/memory.js';
import { addressH, count, listOf } from '../../core/text-format.js';
import { Trap, type TrapSet } from '../../core/traps.js';
import { RAM_END } from '../../hardware/address-map.js';
import { SET_THE_STACK } from '../../hardware/board/warnings/memory-advice.js';
import type { MachineCycle } from '../../hardware/chips/i8080/bus.js';
import { CycleStatus } from '../../hardware/chips/i8080/bus.js';
import { OPCODES } from '../../hardware/chips/i8080/opcodes.js';
import type { Cycles } from '../../machine/observer.js';
import type { Frame, StackUser } from '../trace/call-stack.js';
import { isCall } from '../trace/call-stack.js';
import { type CheckContext, dataCycles } from './check-context.js';

/** A byte of code or data that the stack has overwritten. */
interface Overwrite {
  pusher: StackUser;
  /** The address above the stack's first slot. */
  base: number;
  /** The calls that were open, innermost first. */
  frames: Frame[];
  /** What to do, if one instruction has filled the stack. */
  runaway: string | undefined;
}

const [LDA, LHLD, STA, SHLD] = [0x3a, 0x2a, 0x32, 0x22];
/** A byte that goes back and forth between the stack and other uses this often is no longer watched. */
const MOST_CHANGES = 8;
const DEEPEST = 0x800;
const CALLS_NAMED = 4;
/** If one CALL or PUSH has left this many words on the stack, it most likely lacks a RET or a POP. */
const RUNAWAY = 16;

export class StackCheck {
  private readonly traps: TrapSet;
  private readonly overwritten = new Map<number, Overwrite>();
  private readonly changes = new Uint8Array(ADDRESS_SPACE);
  /** Whether each of the two bytes under the stack pointer held anything, before this instruction. */
  private held = [false, false];

  constructor(private readonly context: CheckContext) {
    this.traps = context.runner.traps.newSet();
  }

  restart(): void {
    const { map } = this.context.board;
    this.overwritten.clear();
    this.changes.fill(0);
    for (let address = 0; address < ADDRESS_SPACE; address++)
      this.traps.set(address, map.mayHoldRam(address) ? Trap.STACK_WRITE : 0);
  }

  /** Another bus master, or the user, has stored here. */
  replaced(address: number): void {
    if (this.overwritten.delete(address)) this.traps.set(address, Trap.STACK_WRITE);
  }

  before(): void {
    const { cpu, board } = this.context;
    this.held[0] = board.map.isWritten((cpu.sp - 1) & 0xffff);
    this.held[1] = board.map.isWritten((cpu.sp - 2) & 0xffff);
    if (this.traps.has(cpu.pc, Trap.FETCH) && !cpu.interrupted) this.fetching(cpu.pc);
  }

  note(cycles: Cycles): void {
    const { traps } = this;
    const last = cycles[cycles.length - 1];
    if (last.status === CycleStatus.STACK_WRITE) {
      const isExchange = cycles[1].status === CycleStatus.STACK_READ;
      for (const n of [0, 1]) {
        const address = (last.address + 1 - n) & 0xffff;
        if (traps.has(address, Trap.STACK_WRITE) && !isExchange) this.pushed(address, last.address, this.held[n]);
      }
    } else if (last.status === CycleStatus.MEMORY_READ || last.status === CycleStatus.MEMORY_WRITE) {
      for (const { status, address } of dataCycles(cycles)) {
        if (traps.has(address, Trap.WRITE)) this.used(address, cycles[0], status === CycleStatus.MEMORY_WRITE);
      }
    }
  }

  /** Explains a stack write that found no RAM as an overflow, if the stack grew down from RAM. */
  explainNoRam(address: number): [cause: string, fix: string] | undefined {
    const { stack, board } = this.context;
    const slots = stack.slotsAbove(address + 1, 1);
    if (slots.length === 0 || !board.map.mayHoldRam(slots[0] + 1)) return undefined;
    const base = slots[slots.length - 1] + 2;
    const cause = `the stack ran out of RAM at ${addressH(address)}, ${this.describeDepth(address, base, stack.framesIn(slots))}`;
    const fix = base < RAM_END ? `${SET_THE_STACK}, or look` : 'Keep less on the stack, or look';
    return [cause, this.runawayAdvice(slots) ?? `${fix} for a PUSH with no POP`];
  }

  private pushed(address: number, slot: number, held: boolean): void {
    const { stack } = this.context;
    // A stack that is deeper than any program's is memory being filled.
    const slots = held && !stack.isLive(slot + DEEPEST) ? stack.slotsAbove(slot, 0) : [];
    const frames = stack.framesIn(slots);
    const pusher = stack.pusherOf(slot);
    this.traps.set(address, (this.traps.flags[address] & Trap.FETCH) | Trap.WRITE);
    // With no call open, SP is only a pointer, as when a monitor saves the registers.
    if (!pusher || frames.length === 0) return;
    this.overwritten.set(address, {
      pusher,
      base: slots[slots.length - 1] + 2,
      frames,
      runaway: this.runawayAdvice(slots),
    });
    this.traps.add(address, Trap.READ);
    for (const back of [0, 1, 2]) this.traps.add((address - back) & 0xffff, Trap.FETCH);
  }

  private used(address: number, { address: pc, data: code }: MachineCycle, isWrite: boolean): void {
    const { context } = this;
    const overwrite = this.overwritten.get(address);
    if (context.board.isMonitor(pc) && !isWrite) return;
    const isLive = address >= context.cpu.sp && (context.stack.isLive(address) || context.stack.isLive(address - 1));
    if (
      overwrite &&
      (isLive || !isWrite) &&
      this.isVariable(address, overwrite, [LDA, LHLD, STA, SHLD].includes(code))
    ) {
      const use = `${context.instruction(pc)} then ${isWrite ? 'wrote, corrupting the stack' : 'read'}`;
      this.report(address, overwrite, `the variable at ${context.variable(address)}, which ${use}`);
    }
    if (!overwrite && !isWrite) return;
    this.overwritten.delete(address);
    const isReused = isWrite && !isLive;
    if (isReused) this.changes[address]++;
    const isWatchedAgain = isReused && this.changes[address] < MOST_CHANGES;
    this.traps.set(address, (this.traps.flags[address] & Trap.FETCH) | (isWatchedAgain ? Trap.STACK_WRITE : 0));
  }

  /** Arguments and locals are reached through a pointer, and lie in the space that was set aside for the stack. */
  private isVariable(address: number, { base }: Overwrite, isDirect: boolean): boolean {
    const { context } = this;
    const line = context.lineAt(address);
    if (!line) return isDirect;
    return line !== context.lineAt(base - 1) || (isDirect && (line.reserved ?? line.bytes.length) <= 2);
  }

  private fetching(pc: number): void {
    const { context } = this;
    const { length } = OPCODES[context.board.memory.bytes[pc]];
    const address = Array.from({ length }, (_, n) => (pc + n) & 0xffff).find((byte) => this.overwritten.has(byte));
    const overwrite = this.overwritten.get(address ?? -1);
    this.traps.remove(pc, Trap.FETCH);
    if (address === undefined || !overwrite) return;
    // A program may push an IN or an OUT, and call it.
    const isBuilt = pc >= context.cpu.sp && !isCall(overwrite.pusher) && context.lineAt(address)?.kind !== 'code';
    if (!isBuilt) this.report(address, overwrite, `the code at ${context.name(address)}, which was then run`);
  }

  private report(address: number, { pusher, base, frames, runaway }: Overwrite, victim: string): void {
    const { context } = this;
    const explain = (): [string, string] => [
      `the stack grew over ${victim}; ${context.stackUser(pusher)} took it ${this.describeDepth(address, base, frames)}`,
      runaway ?? `Give the stack more room than ${count(base - address - 1, 'byte')}, or look for a PUSH with no POP`,
    ];
    if (context.raise('stack-overflow', pusher.address, explain, `stack at ${base}`))
      context.board.warnings.expectAftermath();
  }

  private describeDepth(address: number, base: number, frames: readonly Frame[]): string {
    const depth = `${count(base - address, 'byte')} down from ${addressH(base & 0xffff)}`;
    const callers = [...new Set(frames.map(({ from }) => from))].slice(0, CALLS_NAMED);
    if (callers.length === 0) return depth;
    return `${depth}, with ${count(frames.length, 'call')} open, from ${listOf(
      callers.map((from) => this.context.symbols.describe(from)),
      'and',
    )}`;
  }

  /** A runaway stack is mostly filled by one instruction. */
  private runawayAdvice(slots: readonly number[]): string | undefined {
    const { stack } = this.context;
    const pushers = slots.slice(0, 512).flatMap((slot) => stack.pusherOf(slot) ?? []);
    const timesOf = (user: StackUser): number =>
      pushers.filter(({ address, opcode }) => (opcode ? address === user.address : !user.opcode)).length;
    const commonest = pushers.slice(0, 16).reduce((best, user) => (timesOf(user) > timesOf(best) ? user : best));
    if (timesOf(commonest) < RUNAWAY) return undefined;
    // Each interrupt that piles up brings its handler's pushes with it.
    if (!commonest.opcode || pushers.filter(({ opcode }) => !opcode).length >= RUNAWAY)
      return 'Interrupts are piling up: have the handler end the request, and put its EI just before its RET';
    return `Match ${this.context.stackUser(commonest)}, which is on the stack ${timesOf(commonest)} times, with a ${isCall(commonest) ? 'RET. If it is not meant to return, write JMP; if it is recursion, limit it' : 'POP'}`;
  }
}
