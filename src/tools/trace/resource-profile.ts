// The second half of --profile: how much of the stack, the RAM and the time between interrupts a program has used.

import { ADDRESS_SPACE } from '../../core/memory.js';
import { count, listOf, rangeH } from '../../core/text-format.js';
import { formatTime, TICKS_PER_STATE } from '../../core/time.js';
import { INTERRUPT_VECTOR } from '../../hardware/address-map.js';
import { CycleStatus, StatusBit } from '../../hardware/chips/i8080/bus.js';
import type { Machine } from '../../machine/machine.js';
import type { Cycles } from '../../machine/observer.js';
import type { Symbols } from '../symbols/symbols.js';
import type { Frame } from './call-stack.js';
import { CallStack } from './call-stack.js';
import { isInterrupt } from './instruction-cycles.js';

interface Worst {
  states: number;
  /** Where it began, and where it ended. */
  from: number;
  to: number;
}

/** More ranges than this are summed up, and not listed. */
const MOST_RANGES = 12;
const MOST_CALLS = 24;

export class ResourceProfile {
  private readonly stack: CallStack;
  private readonly touched = new Uint8Array(ADDRESS_SPACE);
  private readonly stackSeen = new Uint8Array(ADDRESS_SPACE);
  private deepest: { bytes: number; base: number; pc: number; frames: Frame[] } | undefined;
  private disabled: { state: number; pc: number } | undefined;
  private wasEnabled = false;
  private longestDisabled: Worst | undefined;
  private requested: { state: number; pc: number } | undefined;
  private worstLatency: Worst | undefined;
  private missed = 0;

  constructor(
    private readonly machine: Machine,
    private readonly symbols: Symbols,
  ) {
    const { board, runner } = machine.internals;
    this.stack = CallStack.of(runner);
    board.bus.transferred.listen(({ address }) => {
      this.touched[address] = 1;
    });
    board.interrupts.int.watch((high) => {
      const cpu = board.cpu.state;
      // A request that comes before the first EI waits for the program to start, and not for a handler.
      if (high && (cpu.inte || this.disabled))
        this.requested = { state: Math.floor(board.circuit.now / TICKS_PER_STATE), pc: board.cycles.pc };
      if (high || cpu.interrupted) return;
      if (this.requested) this.missed++;
      this.requested = undefined;
    });
  }

  note(cycles: Cycles): void {
    const { inte, states } = this.machine.internals.board.cpu.state;
    const [{ address: pc, start }] = cycles;
    for (const { status, address } of cycles)
      if (!(status & (StatusBit.INP | StatusBit.OUT | StatusBit.INTA | StatusBit.HLTA))) this.touched[address] = 1;
    const last = cycles[cycles.length - 1];
    if (last.status === CycleStatus.STACK_WRITE && !this.stackSeen[last.address]) this.noteDepth(last.address, pc);
    if (isInterrupt(cycles) && this.requested) {
      this.worstLatency = worseOf(this.worstLatency, this.requested, start, pc);
      this.requested = undefined;
    }
    if (this.wasEnabled && !inte) this.disabled = { state: start, pc: isInterrupt(cycles) ? INTERRUPT_VECTOR : pc };
    if (inte && this.disabled) {
      this.longestDisabled = worseOf(this.longestDisabled, this.disabled, states, pc);
      this.disabled = undefined;
    }
    this.wasEnabled = inte;
  }

  report(): string {
    const { machine, disabled } = this;
    const longest = disabled
      ? worseOf(this.longestDisabled, disabled, machine.states, machine.registers.pc)
      : this.longestDisabled;
    const never = this.wasEnabled ? 'none' : 'they were never enabled';
    const missed = this.missed > 0 ? `; ${count(this.missed, 'request')} ended before being served` : '';
    return [
      ...this.describeStack(),
      `RAM never touched: ${this.describeUntouched()}`,
      `longest time with interrupts disabled: ${this.describeWorst(longest) ?? never}`,
      `worst interrupt latency: ${this.describeWorst(this.worstLatency) ?? 'no interrupt was taken'}${missed}`,
      '',
    ].join('\n');
  }

  /** A monitor has a stack of its own, which is not the program's concern. */
  private noteDepth(slot: number, pc: number): void {
    const { board, booting } = this.machine.internals;
    const slots = this.stack.slotsAbove(slot, 0);
    const outermost = this.stack.pusherOf(slots[slots.length - 1])?.address ?? pc;
    if (booting || (this.machine.config.program && board.isMonitor(outermost))) return;
    this.stackSeen[slot] = 1;
    const base = slots[slots.length - 1] + 2;
    if (base - slot > (this.deepest?.bytes ?? 0))
      this.deepest = { bytes: base - slot, base, pc, frames: this.stack.framesIn(slots) };
  }

  private describeStack(): string[] {
    const { deepest, symbols } = this;
    if (!deepest) return ['deepest stack: not used'];
    const { bytes, base, pc, frames } = deepest;
    const calls = frames.map(
      ({ from, interrupt }) => `  ${interrupt ? 'interrupting' : 'called from'} ${symbols.describe(from)}`,
    );
    const more = calls.length > MOST_CALLS ? [`  and ${count(calls.length - MOST_CALLS, 'more call')}`] : [];
    return [
      `deepest stack: ${count(bytes, 'byte')}, ${rangeH(base - bytes, bytes)}, at ${symbols.describe(pc)}`,
      ...calls.slice(0, MOST_CALLS),
      ...more,
    ];
  }

  private describeUntouched(): string {
    const { map } = this.machine.internals.board;
    const ranges: { base: number; size: number }[] = [];
    for (let address = 0; address < ADDRESS_SPACE; address++) {
      if (!map.mayHoldRam(address) || this.touched[address] || map.isWritten(address)) continue;
      const last = ranges.at(-1);
      if (last && last.base + last.size === address) last.size++;
      else ranges.push({ base: address, size: 1 });
    }
    const total = ranges.reduce((sum, { size }) => sum + size, 0);
    const largest = ranges.toSorted((a, b) => b.size - a.size).slice(0, MOST_RANGES);
    const listed = ranges.filter((range) => largest.includes(range)).map(({ base, size }) => rangeH(base, size));
    if (ranges.length > MOST_RANGES) listed.push(count(ranges.length - MOST_RANGES, 'smaller range'));
    return total === 0 ? 'none' : `${count(total, 'byte')}, in ${listOf(listed, 'and')}`;
  }

  private describeWorst(worst: Worst | undefined): string | undefined {
    const { symbols } = this;
    return (
      worst &&
      `${count(worst.states, 'state')} (${formatTime(worst.states * TICKS_PER_STATE)}), from ${symbols.describe(worst.from)} to ${symbols.describe(worst.to)}`
    );
  }
}

function worseOf(worst: Worst | undefined, began: { state: number; pc: number }, state: number, pc: number): Worst {
  return worst && worst.states >= state - began.state ? worst : { states: state - began.state, from: began.pc, to: pc };
}
