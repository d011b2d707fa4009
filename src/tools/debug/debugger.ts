// The debugger: running and stepping to a goal.

import { InputError } from '../../core/errors.js';
import { Emitter } from '../../core/signal.js';
import type { Warning, WarningKind } from '../../hardware/board/warnings/warnings.js';
import type { MachineCycle } from '../../hardware/chips/i8080/bus.js';
import type { Machine } from '../../machine/machine.js';
import type { Cycles } from '../../machine/observer.js';
import type { RunOptions, Stop } from '../../machine/run-options.js';
import { type FirmwareChecks, startChecks } from '../checks/firmware-checks.js';
import { Symbols } from '../symbols/symbols.js';
import type { Frame } from '../trace/call-stack.js';
import { Breakpoints, type Hit } from './breakpoints.js';
import { Calculator } from './expressions.js';
import type { Aim, AimContext, Goal } from './goals.js';
import { aimAt } from './goals.js';
import { History } from './history.js';
import { finish, reverseTo, stepBack, type Work } from './step-back.js';

/** Why the machine last stopped for the debugger. */
export interface Pause {
  reason: 'step' | 'entry' | 'breakpoint' | 'beginning' | 'warning';
  hit?: Hit;
  warning?: Warning;
}

const MOST_MARKS = 10_000;

/** Runs a machine forwards and backwards, under breakpoints. Run the machine through it from then on, and not directly. */
export class Debugger {
  readonly symbols: Symbols;
  readonly calculator: Calculator;
  readonly breakpoints: Breakpoints;
  pause: Pause = { reason: 'entry' };
  /** A warning of one of these kinds stops the run, after its instruction. */
  stopsAt: readonly WarningKind[] = [];
  /** @internal True while someone needs `executed` to report every instruction. */
  tracing = false;
  /** @internal Each instruction that is run forwards. */
  readonly executed: Emitter<Cycles> = new Emitter();
  /** @internal */
  readonly history: History;

  /** @internal */
  goal: Goal = 'continue';

  private target: Aim;
  private readonly aimContext: AimContext;
  private readonly checks: FirmwareChecks[];
  /** Each warning so far, with the moment at which its instruction ended, so that a run through the past stops there again. */
  private warned: { position: number; warning: Warning }[] = [];
  /** Where steps began. */
  private readonly marks: number[] = [];
  /** The instruction that `stepCycle` is in the middle of. */
  private inside: { cycles: Cycles; shown: number; end: number } | undefined;

  /** Without `symbols`, it has those of the machine's own sources. */
  constructor(machine: Machine);
  constructor(machine: Machine, symbols: Symbols);
  constructor(
    readonly machine: Machine,
    symbols: Symbols = Symbols.of(machine.config),
  ) {
    this.symbols = symbols;
    this.calculator = new Calculator(machine, this.symbols);
    const { internals } = machine;
    const traps = internals.runner.traps.newSet();
    this.breakpoints = new Breakpoints(this.calculator, () => {
      this.breakpoints.setTraps(traps);
      internals.restartWatcher();
    });
    this.history = new History(machine);
    this.checks = startChecks(machine, this.symbols);
    this.aimContext = {
      machine,
      symbols: this.symbols,
      stack: this.history.stack,
      traps: internals.runner.traps.newSet(),
    };
    this.target = aimAt('continue', this.aimContext);
    this.history.branched.listen(() => {
      this.warned = this.warned.filter(({ position }) => position <= this.history.position);
      this.restartChecks();
    });
    machine.internals.board.bus.transferred.listen((transfer) => this.breakpoints.noteTransfer(transfer));
    machine.internals.inputs.listen(() => {
      this.inside = undefined;
    });
  }

  /** The calls that lead to the PC, innermost first. */
  get callStack(): Frame[] {
    const { stack } = this.history;
    return stack.framesIn(stack.liveSlots(this.machine.registers.sp));
  }

  /** @internal Call when source has been added to `symbols`. */
  restartChecks(): void {
    for (const checks of this.checks) checks.restart();
  }

  /** @internal Notes a warning at the present moment, so that a run through the past can stop at it. */
  noteWarning(warning: Warning): void {
    this.warned.push({ position: this.history.position, warning });
  }

  /** @internal With nothing on the stack, `out` would run for ever. */
  refuseOutsideCall(): void {
    if (this.history.stack.liveSlots(this.machine.registers.sp).length === 0)
      throw new InputError('the CPU is not inside a call');
  }

  /** The last machine cycle that `stepCycle` gave, while its instruction is unfinished. */
  get cycle(): MachineCycle | undefined {
    return this.inside?.cycles[this.inside.shown - 1];
  }

  /** @internal All that `stepCycle` has given of an unfinished instruction. */
  get cyclesSoFar(): Cycles {
    return this.inside?.cycles.slice(0, this.inside.shown) ?? [];
  }

  /** Says how far the following calls of `run` are to go. */
  aim(goal: Goal): void {
    const { machine, history } = this;
    this.goal = goal;
    this.target = aimAt(goal, this.aimContext);
    this.pause = { reason: goal === 'entry' ? 'entry' : 'step' };
    this.inside = undefined;
    this.marks.push(history.position);
    if (this.marks.length > MOST_MARKS) this.marks.shift();
    machine.internals.restartWatcher();
    this.breakpoints.forgetTransfers();
  }

  /** As `Machine.run`. After `break`, `pause` tells why. */
  run({ until, stopWhenIdle, skipWaits }: Omit<RunOptions, 'watcher'> = {}): Stop {
    const { machine, history } = this;
    const each = (cycles: Cycles): boolean => {
      this.executed.emit(cycles);
      const hit = this.hit(cycles, true);
      if (hit) this.pause = { reason: 'breakpoint', hit };
      return this.target.isReached(cycles) || hit !== undefined;
    };
    const isCaught = ({ kind }: Warning): boolean => this.stopsAt.includes(kind);
    const fresh: Warning[] = [];
    const stopListening = machine.warnings.listen((warning) => {
      fresh.push(warning);
      if (isCaught(warning)) machine.stop();
    });
    const next = this.warned.find(({ position, warning }) => position > history.position && isCaught(warning));
    const mayRunFast = (): boolean => !this.tracing && this.target.mayRunFast();
    const stop = history.run({ until, stopWhenIdle, skipWaits, each, mayRunFast, position: next?.position });
    stopListening();
    const caught = fresh.find(isCaught);
    if (caught) this.noteWarning(caught);
    const warning = caught ?? (next && next.position <= history.position ? next.warning : undefined);
    if (warning) this.pause = { reason: 'warning', warning };
    return warning ? 'break' : stop;
  }

  /** Aims and runs. */
  go(goal: Goal, options?: Omit<RunOptions, 'watcher'>): Stop {
    this.aim(goal);
    return this.run(options);
  }

  /** Gives the next machine cycle. Registers and memory change when an instruction's last cycle is given. */
  stepCycle(options?: Omit<RunOptions, 'watcher'>): MachineCycle | undefined {
    const { history } = this;
    if (!this.inside) {
      const start = history.position;
      let cycles: Cycles = [];
      history.checkpoint();
      const stopListening = this.executed.listen((those) => {
        cycles = those;
      });
      this.go('step', options);
      stopListening();
      if (cycles.length <= 1) return cycles[0];
      const end = history.position;
      history.seek(start);
      this.inside = { cycles, shown: 0, end };
    }
    const { inside } = this;
    const cycle = inside.cycles[inside.shown++];
    if (inside.shown === inside.cycles.length) {
      this.inside = undefined;
      history.seek(inside.end);
    }
    return cycle;
  }

  /** Goes back one instruction, or with `byLine` to the start of the source line before. Returns false at the beginning. */
  stepBack(byLine = false): boolean {
    const { history, inside } = this;
    const { position } = history;
    finish(this.steppingBack(1, byLine));
    return inside !== undefined || history.position < position;
  }

  /** Goes back to the last moment at which a breakpoint would have stopped the run, or else to the beginning. */
  reverseContinue(): void {
    finish(this.reversing());
  }

  /** @internal As `stepBack`, `steps` times. */
  *steppingBack(steps: number, byLine = false): Work {
    const { history, symbols, machine, marks } = this;
    const most = this.inside ? steps - 1 : steps;
    this.inside = undefined;
    this.pause = { reason: 'step' };
    if (most === 0) return;
    const cpu = machine.internals.board.cpu.state;
    const arrived = yield* stepBack(history, symbols, cpu, { steps: most, byLine, marks });
    if (!arrived) this.pause = { reason: 'beginning' };
  }

  /** @internal As `reverseContinue`. */
  *reversing(): Work {
    const { history, breakpoints } = this;
    this.inside = undefined;
    const search = {
      test: (cycles: Cycles): Hit | undefined => this.hit(cycles),
      prepare: (): void => breakpoints.forgetTransfers(),
      trapped: true,
    };
    const hit = yield* reverseTo(history, breakpoints.list.length > 0 ? search : undefined);
    this.pause = hit ? { reason: 'breakpoint', hit } : { reason: 'beginning' };
  }

  /** @internal The breakpoint on the instruction that is about to run, which a run would otherwise start by passing. */
  hitHere(): Hit | undefined {
    return this.hit([], true);
  }

  private hit(cycles: Cycles, logs = false): Hit | undefined {
    const { pc, halted, interrupted } = this.machine.internals.board.cpu.state;
    return this.breakpoints.check(cycles, halted || interrupted ? undefined : pc, logs);
  }
}
