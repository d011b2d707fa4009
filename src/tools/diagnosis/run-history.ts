// What a run has done, as far as that can explain why it failed.

import { ADDRESS_SPACE } from '../../core/memory.js';
import { isUsartControl } from '../../hardware/address-map.js';
import type { Board } from '../../hardware/board/board.js';
import { CycleStatus } from '../../hardware/chips/i8080/bus.js';
import { Command } from '../../hardware/chips/i8251-registers.js';
import type { Cycles } from '../../machine/observer.js';
import type { CheckContext } from '../checks/check-context.js';
import { isInterrupt } from '../trace/instruction-cycles.js';
import type { Recorder } from '../trace/recorder.js';
import { Oddities } from './oddities.js';

const TRACE_LENGTH = 12;
const NONE = -1;

/** All times are state counts. */
export class RunHistory implements Recorder {
  readonly skipsWaits = true;
  /** The last instructions. */
  readonly recent: Cycles[] = [];
  /** The address of each instruction, in the order in which they first ran. */
  readonly executed: Set<number> = new Set();
  readonly oddities: Oddities;
  /** False if a part of the run was not seen. Nothing can then be said to have never happened. */
  isWhole = true;
  /** When the last gap ended. */
  seenSince = 0;
  /** How many instructions have been seen. */
  length = 0;
  lastInterruptAt: number = NONE;
  /** How many interrupts have come since the main program last ran an instruction. */
  interruptsInARow = 0;
  /** The last write to each port, in the order of time. */
  readonly outputs: Map<number, { by: number; data: number }> = new Map();
  /** The instruction that last wrote to the 8251's control port. */
  lastControlWrite: number | undefined;
  hasEnabledReceiver = false;
  private lastCommand = 0;
  private readonly lastInMain = new Float64Array(ADDRESS_SPACE).fill(NONE);
  private readonly lastInHandler = new Float64Array(ADDRESS_SPACE).fill(NONE);
  private readonly writers = new Int32Array(ADDRESS_SPACE).fill(NONE);
  /** The stack pointer at the entry of each handler that has not returned. */
  private readonly handlers: number[] = [];
  private readonly board: Board;

  constructor(context: CheckContext) {
    this.board = context.board;
    this.oddities = new Oddities(context);
  }

  get isInHandler(): boolean {
    return this.handlers.length > 0;
  }

  note(cycles: Cycles): void {
    const { recent, handlers, board } = this;
    const [{ address, start }] = cycles;
    const { sp } = board.cpu.state;
    this.length++;
    recent.push(cycles);
    if (recent.length > TRACE_LENGTH) recent.shift();
    if (isInterrupt(cycles)) {
      handlers.push(sp);
      this.lastInterruptAt = start;
      this.interruptsInARow++;
      return;
    }
    this.executed.add(address);
    this.oddities.note(cycles);
    (handlers.length > 0 ? this.lastInHandler : this.lastInMain)[address] = start;
    if (handlers.length === 0) this.interruptsInARow = 0;
    while (handlers.length > 0 && (sp || ADDRESS_SPACE) > handlers[handlers.length - 1]) handlers.pop();
    for (const cycle of cycles) {
      if (cycle.status === CycleStatus.MEMORY_WRITE) this.writers[cycle.address] = address;
      if (cycle.status !== CycleStatus.OUTPUT) continue;
      this.outputs.delete(cycle.address & 0xff);
      this.outputs.set(cycle.address & 0xff, { by: address, data: cycle.data });
      if (!isUsartControl(cycle.address & 0xff)) continue;
      this.lastControlWrite = address;
      this.lastCommand = board.serial.usart.state.command;
      this.hasEnabledReceiver ||= (this.lastCommand & Command.RxE) !== 0;
    }
  }

  /** Call after the machine has run unseen. */
  noteGap(): void {
    this.isWhole = false;
    this.seenSince = this.board.cpu.state.states;
    if (this.board.serial.usart.state.command !== this.lastCommand) this.lastControlWrite = undefined;
    this.writers.fill(NONE);
    this.outputs.clear();
    this.oddities.noteGap();
    this.recent.length = 0;
    this.handlers.length = 0;
  }

  /** The instruction that last stored at an address, other than on the stack. */
  writerOf(address: number): number | undefined {
    return this.writers[address] === NONE ? undefined : this.writers[address];
  }

  /** The instructions that have run since that time, in order of address. */
  ranSince(states: number, where: 'main' | 'handler'): number[] {
    const times = where === 'main' ? this.lastInMain : this.lastInHandler;
    return [...this.executed].filter((address) => times[address] >= states).sort((a, b) => a - b);
  }
}
