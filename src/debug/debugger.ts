// The debugger: running and stepping to a goal.

import type { MachineCycle } from '../chips/i8080/bus.js';
import { OPCODES } from '../chips/i8080/opcodes.js';
import { InputError } from '../core/errors.js';
import { Emitter } from '../core/signal.js';
import type { Machine } from '../machine/machine.js';
import type { RunOptions, Stop } from '../machine/run-options.js';
import type { Frame } from '../trace/call-stack.js';
import type { Cycles } from '../trace/instruction-cycles.js';
import { Symbols } from '../trace/symbols.js';
import { Breakpoints, type Hit } from './breakpoints.js';
import { Calculator } from './expressions.js';
import { History } from './history.js';
import { finish, reverseTo, stepBack, type Work } from './step-back.js';

/** How far a run is to go. `over` and `out` run calls and interrupts to their ends. */
export type Goal = 'continue' | 'step' | 'over' | 'out' | 'line' | 'over-line' | 'entry';

/** Why the machine last stopped for the debugger. */
export interface Pause {
  reason: 'step' | 'entry' | 'breakpoint' | 'beginning';
  hit?: Hit;
}

const MOST_MARKS = 10_000;

/** Runs a machine forwards and backwards, under breakpoints. Run the machine through it from then on, and not directly. */
export class Debugger {
  readonly symbols: Symbols;
  readonly calculator: Calculator;
  readonly breakpoints: Breakpoints;
  pause: Pause = { reason: 'entry' };
  /** @internal Each instruction that is run forwards. */
  readonly executed: Emitter<Cycles> = new Emitter();
  /** @internal */
  readonly history: History;

  /** @internal */
  goal: Goal = 'continue';

  private reached: (cycles: Cycles) => boolean = () => false;
  /** Where steps began. */
  private readonly marks: number[] = [];
  private inside: { cycles: Cycles; shown: number; end: number } | undefined;

  constructor(readonly machine: Machine) {
    this.symbols = Symbols.of(machine);
    this.calculator = new Calculator(machine, this.symbols);
    this.breakpoints = new Breakpoints(this.calculator);
    this.history = new History(machine);
    machine.internals.board.bus.transferred.listen((transfer) => this.breakpoints.noteTransfer(transfer));
    machine.internals.inputs.listen(() => {
      this.inside = undefined;
    });
  }

  /** The calls that lead to the PC, innermost first. */
  get callStack(): Frame[] {
    return this.history.stack.live(this.machine.registers.sp).filter(({ pushed }) => !pushed);
  }

  /** @internal With nothing on the stack, `out` would run for ever. */
  refuseOutsideCall(): void {
    if (this.history.stack.live(this.machine.registers.sp).length === 0)
      throw new InputError('the CPU is not inside a call');
  }

  /** The last machine cycle that `stepCycle` gave, while its instruction is unfinished. */
  get cycle(): MachineCycle | undefined {
    return this.inside?.cycles[this.inside.shown - 1];
  }

  /** Says how far the following calls of `run` are to go. */
  aim(goal: Goal): void {
    const { machine, history, symbols } = this;
    const { stack } = history;
    const known = new Set<Frame>(stack.frames);
    const innermost = this.callStack[0];
    const slots = new Set(stack.live(machine.registers.sp).map(({ slot }) => slot));
    const returnsFromSlot = (cycles: Cycles): boolean =>
      cycles.length === 3 && OPCODES[cycles[0].data].flow === 'return' && slots.has(cycles[1].address);
    const from = machine.registers.pc;
    const line = symbols.placeOf(from);
    const returned = (): boolean => this.callStack.every((frame) => known.has(frame));
    // Code with no source is passed over, unless that is where the step began.
    const onNewLine = (): boolean => {
      const { pc } = machine.internals.board.cpu.state;
      const now = symbols.placeOf(pc);
      return (
        !line || (now !== undefined && (now.line !== line.line || now.file !== line.file || symbols.startsLine(pc)))
      );
    };
    const goals: Record<Goal, (cycles: Cycles) => boolean> = {
      continue: () => false,
      step: () => true,
      over: returned,
      out: (cycles) => returnsFromSlot(cycles) || (innermost !== undefined && !this.callStack.includes(innermost)),
      line: onNewLine,
      'over-line': () => returned() && onNewLine(),
      entry: () => !machine.internals.booting,
    };
    this.goal = goal;
    this.reached = goals[goal];
    this.pause = { reason: goal === 'entry' ? 'entry' : 'step' };
    this.inside = undefined;
    this.marks.push(history.position);
    if (this.marks.length > MOST_MARKS) this.marks.shift();
    machine.internals.restartWatcher();
    this.breakpoints.forgetTransfers();
  }

  /** As `Machine.run`. After `break`, `pause` tells why. */
  run({ until, stopWhenIdle, skipWaits }: Omit<RunOptions, 'watcher'> = {}): Stop {
    const each = (cycles: Cycles): boolean => {
      this.executed.emit(cycles);
      const hit = this.hit(cycles);
      if (hit) this.pause = { reason: 'breakpoint', hit };
      return hit !== undefined || this.reached(cycles);
    };
    return this.history.run({ until, stopWhenIdle, skipWaits, each });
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
    };
    const hit = yield* reverseTo(history, breakpoints.list.length > 0 ? search : undefined);
    this.pause = hit ? { reason: 'breakpoint', hit } : { reason: 'beginning' };
  }

  /** @internal The breakpoint on the instruction that is about to run, which a run would otherwise start by passing. */
  hitHere(): Hit | undefined {
    return this.hit([]);
  }

  private hit(cycles: Cycles): Hit | undefined {
    const { pc, halted, interrupted } = this.machine.internals.board.cpu.state;
    return this.breakpoints.check(cycles, halted || interrupted ? undefined : pc);
  }
}
