// Breakpoints and watchpoints.

import { InputError } from '../../core/errors.js';
import { ADDRESS_SPACE } from '../../core/memory.js';
import { Emitter } from '../../core/signal.js';
import { addressH, byteH, rangeH } from '../../core/text-format.js';
import { Trap, type TrapSet } from '../../core/traps.js';
import { CycleStatus, StatusBit } from '../../hardware/chips/i8080/bus.js';
import type { Cycles } from '../../machine/observer.js';
import type { Calculator } from './expressions.js';

export type Trigger = 'execute' | 'read' | 'write' | 'access' | 'in' | 'out';

export interface Breakpoint {
  id: number;
  on: Trigger;
  /** A port, for `in` and `out`. */
  address: number;
  length: number;
  /** The run stops only if this expression is not 0. */
  condition?: string;
  /** Makes it a log point, which gives this text in place of stopping. Each `{expression}` in it is worked out. */
  log?: string;
}

export interface Hit {
  breakpoint: Breakpoint;
  text: string;
}

const READS = Trap.READ | Trap.STACK_READ;
const WRITES = Trap.WRITE | Trap.STACK_WRITE;
const TRAPS: Record<Trigger, number> = {
  execute: Trap.FETCH,
  read: READS,
  write: WRITES,
  access: READS | WRITES,
  in: Trap.INPUT,
  out: Trap.OUTPUT,
};

export function describeBreakpoint({ on, address, length, condition }: Breakpoint): string {
  const memory = length > 1 ? rangeH(address, length) : addressH(address);
  const place = on === 'in' || on === 'out' ? `port ${byteH(address)}` : memory;
  return `${on === 'execute' ? 'at' : `on ${on} of`} ${place}${condition ? ` if ${condition}` : ''}`;
}

/** Breakpoints on code, and watchpoints on memory and ports. */
export class Breakpoints {
  list: readonly Breakpoint[] = [];
  /** The text of each log point that is passed. */
  readonly logged: Emitter<string> = new Emitter();
  private lastId = 0;
  /** Accesses that another bus master has made since the last instruction. */
  private transfers: { address: number; write: boolean }[] = [];

  /** @internal */
  constructor(
    private readonly calculator: Calculator,
    private readonly changed: () => void = () => {},
  ) {}

  add(breakpoint: Pick<Breakpoint, 'address'> & Partial<Omit<Breakpoint, 'id'>>): Breakpoint {
    if (breakpoint.condition) this.calculator.value(breakpoint.condition);
    const added = { ...breakpoint, on: breakpoint.on ?? 'execute', length: breakpoint.length ?? 1, id: ++this.lastId };
    this.list = [...this.list, added];
    this.changed();
    return added;
  }

  remove(id: number): boolean {
    const { length } = this.list;
    this.list = this.list.filter((breakpoint) => breakpoint.id !== id);
    this.changed();
    return this.list.length < length;
  }

  /** @internal Makes the fast path stop for each of them. */
  setTraps(traps: TrapSet): void {
    traps.clear();
    for (const { on, address, length } of this.list) {
      for (let n = 0; n < (on === 'execute' ? 1 : length) && address + n < ADDRESS_SPACE; n++) {
        traps.add(address + n, TRAPS[on]);
        // An instruction's own bytes are read too.
        if (TRAPS[on] & Trap.READ) for (const back of [1, 2]) traps.add((address + n - back) & 0xffff, Trap.FETCH);
      }
    }
  }

  /** @internal */
  noteTransfer(transfer: { address: number; write: boolean }): void {
    if (this.list.some(({ address, length }) => transfer.address >= address && transfer.address < address + length))
      this.transfers.push(transfer);
  }

  /** @internal */
  forgetTransfers(): void {
    this.transfers = [];
  }

  /** @internal What the instruction that has just run has hit. `next` is undefined if the CPU will not run on at once. */
  check(cycles: Cycles, next: number | undefined, logs = false): Hit | undefined {
    const { transfers } = this;
    if (transfers.length > 0) this.transfers = [];
    let hit: Hit | undefined;
    for (const breakpoint of this.list) {
      const { id, on, address, log } = breakpoint;
      if (on !== 'execute' && transfers.length === 0 && !mayTouch(breakpoint, cycles)) continue;
      const access = on === 'execute' ? undefined : accessTo(breakpoint, cycles, transfers);
      const isMet = on === 'execute' ? address === next : access !== undefined;
      if (!isMet || !this.holds(breakpoint)) continue;
      if (log === undefined) hit ??= { breakpoint, text: access ? `watchpoint ${id}: ${access}` : `breakpoint ${id}` };
      else if (logs) this.logged.emit(this.fillIn(log));
    }
    return hit;
  }

  private fillIn(message: string): string {
    return message.replace(/\{([^{}]*)\}/g, (_, expression: string) => {
      try {
        const value = this.calculator.value(expression);
        return value > 0xff ? addressH(value) : byteH(value);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        return `<${error.message}>`;
      }
    });
  }

  /** A condition that cannot be worked out, as when it divides by zero, stops the run. */
  private holds({ condition }: Breakpoint): boolean {
    try {
      return !condition || this.calculator.value(condition) !== 0;
    } catch {
      return true;
    }
  }
}

/** A quick test, which most instructions fail. */
function mayTouch({ on, address: first, length }: Breakpoint, cycles: Cycles): boolean {
  const mask = on === 'in' || on === 'out' ? 0xff : 0xffff;
  return cycles.some(({ address }) => (address & mask) >= first && (address & mask) < first + length);
}

function accessTo(
  { on, address: first, length }: Breakpoint,
  cycles: Cycles,
  transfers: readonly { address: number; write: boolean }[],
): string | undefined {
  const covers = (address: number): boolean => address >= first && address < first + length;
  const by = (): string => `by the instruction at ${addressH(cycles[0].address)}`;
  if (on === 'in' || on === 'out') {
    const cycle = cycles.find(
      ({ status, address }) =>
        status === (on === 'in' ? CycleStatus.INPUT : CycleStatus.OUTPUT) && covers(address & 0xff),
    );
    return (
      cycle &&
      `${byteH(cycle.data)} ${on === 'in' ? 'read from' : 'written to'} port ${byteH(cycle.address & 0xff)} ${by()}`
    );
  }
  const wanted = (write: boolean): boolean => on === 'access' || (on === 'write') === write;
  const isData = (status: number): boolean =>
    !(status & (StatusBit.M1 | StatusBit.HLTA | StatusBit.INP | StatusBit.OUT));
  const cycle = cycles.find(
    ({ status, address }) => isData(status) && covers(address) && wanted(!(status & StatusBit.WO)),
  );
  if (cycle)
    return `${byteH(cycle.data)} ${cycle.status & StatusBit.WO ? 'read from' : 'written to'} ${addressH(cycle.address)} ${by()}`;
  const transfer = transfers.find(({ address, write }) => covers(address) && wanted(write));
  return transfer && `${addressH(transfer.address)} ${transfer.write ? 'written' : 'read'} by another bus master`;
}
