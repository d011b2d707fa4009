// The report of --profile.

import { ADDRESS_SPACE } from '../../core/memory.js';
import { rangeH } from '../../core/text-format.js';
import type { Machine } from '../../machine/machine.js';
import type { Cycles } from '../../machine/observer.js';
import type { Symbols } from '../symbols/symbols.js';
import { isInterrupt } from './instruction-cycles.js';
import type { Recorder } from './recorder.js';
import { ResourceProfile } from './resource-profile.js';

/** Counts states by address. The states of a halt or a hold count for the instruction before it. */
export class Profile implements Recorder {
  private readonly states = new Float64Array(ADDRESS_SPACE);
  private counted: number;
  private last = 0;
  private readonly resources: ResourceProfile;

  constructor(
    private readonly machine: Machine,
    private readonly symbols: Symbols,
  ) {
    this.counted = machine.states;
    this.resources = new ResourceProfile(machine, symbols);
  }

  /** @internal */
  note(cycles: Cycles): void {
    this.resources.note(cycles);
    this.charge(cycles[0].start);
    this.last = isInterrupt(cycles) ? this.machine.internals.board.cpu.state.pc : cycles[0].address;
  }

  flush(): void {
    this.charge(this.machine.states);
  }

  report(): string {
    this.flush();
    const totals = new Map<string, number>();
    this.states.forEach((states, address) => {
      if (states === 0) return;
      const name = this.symbols.enclosing(address)?.name ?? `(${rangeH(address & 0xff00, 0x100)})`;
      totals.set(name, (totals.get(name) ?? 0) + states);
    });
    const all = [...totals.values()].reduce((sum, states) => sum + states, 0);
    const row = (states: number, name: string): string =>
      `${String(states).padStart(14)} ${((100 * states) / (all || 1)).toFixed(1).padStart(6)}%  ${name}\n`;
    const rows = [...totals].sort(([, a], [, b]) => b - a).map(([name, states]) => row(states, name));
    return `${'states'.padStart(14)}   share  symbol\n${rows.join('')}${row(all, '(total)')}\n${this.resources.report()}`;
  }

  private charge(upTo: number): void {
    this.states[this.last] += upTo - this.counted;
    this.counted = upTo;
  }
}
