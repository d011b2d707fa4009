// Chooses between the exact CPU, the fast path and skipping a wait.
import type { Board } from '../board/board.js';
import type { I8080State } from '../chips/i8080/cpu.js';
import type { MachineConfig } from '../config/machine-config.js';
import { TICKS_PER_STATE } from '../core/time.js';
import { FastPath } from '../fast/fast-path.js';
import { IdleLoopDetector } from './idle-loop-detector.js';

/** Moves one board through time, by the cheapest means that gives the same result. */
export class CpuRunner {
  readonly cpu: I8080State;
  readonly fast: FastPath | undefined;
  /** Set from a listener, to end `advance` after the present instruction. */
  stopping = false;
  private readonly watch: IdleLoopDetector;

  /** @internal */
  constructor(
    readonly board: Board,
    { engine, tuning }: MachineConfig,
  ) {
    this.cpu = board.cpu.state;
    this.watch = new IdleLoopDetector(board.circuit.scope('loop'), this.cpu, board.memory);
    this.fast =
      engine === 'exact'
        ? undefined
        : new FastPath(this.cpu, { memory: board.memory, flat: false, mostWaits: board.map.mostWaits }, tuning);
    board.cycles.polled.listen(() => this.watch.notePoll());
    board.map.remapped.listen(() => this.fast?.forget());
  }

  /** The CPU is not executing, and will not until something else happens. */
  get stalled(): boolean {
    const { cpu } = this;
    return this.board.state.hung || (cpu.halted && !cpu.interrupted && !(cpu.inte && this.board.interrupts.int.level));
  }

  /** While the CPU is waiting, the states after which it is exactly where it is now; otherwise 0. */
  get period(): number {
    if (this.stalled) return 1;
    return this.cpu.halted ? 0 : this.watch.period;
  }

  /** Passes over as many whole rounds of the wait as end before `tick`. */
  skip(tick: number): void {
    const { cpu, period } = this;
    const rounds = Math.floor((Math.ceil(tick / TICKS_PER_STATE) - 1 - cpu.states) / period);
    if (rounds > 0) cpu.states += rounds * period;
  }

  /** Returns false if the step was only a state of a halt. */
  step(): boolean {
    const resting = (this.cpu.halted && !this.cpu.interrupted) || this.board.state.hung;
    this.board.cycles.step();
    if (!resting) this.watch.observe();
    return !resting;
  }

  /** Runs at least one instruction, and on until the CPU is waiting or one ends at or after `tick`. */
  advance(tick: number): void {
    const { cpu, watch } = this;
    const limit = tick / TICKS_PER_STATE;
    do {
      this.runFast(Math.min(limit, watch.freeUntil));
      this.step();
    } while (cpu.states < limit && this.period === 0 && !this.stopping);
  }

  /** Gives the fast path the time before `limit` in which nothing but the CPU can act. */
  private runFast(limit: number): void {
    const { cpu, board, fast } = this;
    const before = cpu.states;
    if (!fast || limit <= before || !board.cycles.undisturbed) return;
    const horizon = board.circuit.scheduler.horizon(board.serial.receiveDelay);
    fast.run(Math.min(limit, horizon / TICKS_PER_STATE), board.interrupts.int.level);
    if (cpu.states !== before) board.cycles.resume();
  }
}
