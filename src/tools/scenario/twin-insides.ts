// The steps that look inside the twin, or change it: at registers, memory, pins and devices.

import { NEVER } from '../../core/scheduler.js';
import { Trap } from '../../core/traps.js';
import { formatWarning } from '../../hardware/board/warnings/warnings.js';
import type { Machine } from '../../machine/machine.js';
import type { Calculator } from '../debug/expressions.js';
import type { Symbols } from '../symbols/symbols.js';
import type { Insides, Mismatch, Moment, Places } from './scenario-target.js';
import type { Wanted } from './step-values.js';
import { addressIn, wantedAt } from './step-values.js';
import type { TwinCondition, TwinRunner } from './twin-runner.js';

export class TwinInsides implements Insides {
  private readonly machine: Machine;
  /** When the CPU stood before its first instruction, or the program's, unless a `reach` has found it there. */
  private entry: number | undefined = 0;

  constructor(
    private readonly runner: TwinRunner,
    private readonly calculator: Calculator,
    private readonly symbols: Symbols,
  ) {
    this.machine = runner.machine;
  }

  set(places: Places): Moment {
    const wanted = this.wanted(places);
    if (wanted.some(({ inCpu }) => inCpu)) this.loadProgram();
    else this.runner.delayInput();
    for (const place of wanted) place.write();
    return this.runner.moment();
  }

  check(places: Places): Mismatch | undefined {
    const wanted = this.wanted(places);
    if (wanted.some(({ inCpu }) => inCpu)) this.loadProgram();
    const wrong = wanted.filter(isWrong);
    return wrong.length > 0 ? { expected: describeWanted(wrong), came: describeActual(wrong) } : undefined;
  }

  having(places: Places): TwinCondition {
    const { machine } = this;
    const wanted = this.wanted(places);
    const inCpu = wanted.filter((place) => place.inCpu);
    const byCpu = inCpu.every(({ addresses }) => addresses) ? 'traps' : 'every instruction';
    return {
      description: describeWanted(wanted),
      happenedAt: () => (wanted.some(isWrong) ? undefined : machine.internals.board.circuit.now),
      actual: () => describeActual(wanted),
      lookedAt: inCpu.length > 0 ? byCpu : undefined,
      watch(traps, changed): (() => void)[] {
        for (const address of inCpu.flatMap(({ addresses = [] }) => addresses))
          traps.add(address, Trap.WRITE | Trap.STACK_WRITE);
        const ofPins = wanted.flatMap(({ watch }) => watch?.(changed) ?? []);
        return inCpu.length < wanted.length ? [...ofPins, machine.deviceChanged.listen(changed)] : ofPins;
      },
    };
  }

  /** At least one instruction runs, so that two such steps time one round of a loop. */
  reaching(place: string): TwinCondition {
    const { machine, symbols } = this;
    const address = addressIn(place, this.calculator);
    const cpu = machine.internals.board.cpu.state;
    const start = machine.now;
    const isAtEntry = start === this.entry;
    this.entry = undefined;
    const isThere = (): boolean => cpu.pc === address && !cpu.halted && !cpu.interrupted;
    return {
      description: `the CPU at ${symbols.describe(address)}`,
      happenedAt: () => (isThere() && (machine.now > start || isAtEntry) ? machine.now : undefined),
      actual: () => `the CPU at ${symbols.describe(cpu.pc)}`,
      lookedAt: 'traps',
      watch(traps): [] {
        traps.add(address, Trap.FETCH);
        return [];
      },
    };
  }

  loadTape(tape: Uint8Array): Moment {
    this.machine.loadTape(tape);
    return this.runner.moment();
  }

  reset(): Moment {
    this.machine.reset();
    return this.runner.moment();
  }

  interruption(): Mismatch | undefined {
    const warning = this.runner.fatalWarning;
    return warning && { expected: 'no warning', came: formatWarning(warning), warning };
  }

  private wanted(places: Places): Wanted[] {
    return Object.entries(places).map(([name, values]) => wantedAt(name, values, this.machine, this.calculator));
  }

  /** Until the firmware has booted, the program is not in memory, and the registers are not its own. */
  private loadProgram(): void {
    const { internals } = this.machine;
    if (!internals.booting) return;
    this.runner.runUntil(NEVER, () => !internals.booting, true);
    this.entry = this.machine.now;
  }
}

function isWrong({ value, read }: Wanted): boolean {
  return read() !== value;
}

function describeWanted(wanted: readonly Wanted[]): string {
  return wanted
    .map(({ name, value, whyImpossible }) => `${name} = ${value}${whyImpossible ? ` (${whyImpossible})` : ''}`)
    .join(', ');
}

function describeActual(wanted: readonly Wanted[]): string {
  return wanted.map(({ name, read }) => `${name} = ${read()}`).join(', ');
}
