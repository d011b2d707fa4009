import { Board } from '../board/board.js';
import type { BoardConfig } from '../board/config.js';
import type { Registers } from '../chips/i8080/cpu.js';
import { fromBase64, latin1 } from '../core/bytes.js';
import { Circuit } from '../core/circuit.js';
import { NEVER } from '../core/scheduler.js';
import { Emitter } from '../core/signal.js';
import { TICKS_PER_STATE } from '../core/time.js';
import { Teletype } from '../devices/teletype.js';
import { type Image, lowestAddress } from '../formats/image.js';
import { MONITOR } from './firmware-images.js';
import { Launcher } from './launcher.js';
import { Runner } from './runner.js';
import { Typist } from './typist.js';

export interface MachineConfig extends BoardConfig {
  /** One that covers address 0 is the firmware. Any other is loaded and started once the firmware has booted. */
  program?: Image;
}

/** `idle`: only input can change anything. `halt`: only a reset can. `time`: the time given has passed. */
export type Stop = 'idle' | 'halt' | 'time';

export interface RunOptions {
  /** The tick at which to stop. */
  until?: number;
  /** False lets time pass to `until` even when nothing is happening. */
  stopWhenIdle?: boolean;
}

/** A board with its firmware and its Teletype. */
export class Machine {
  readonly board: Board;
  readonly terminal: Teletype;
  /** Each byte that reaches the console. */
  readonly output: Emitter<number> = new Emitter();
  private readonly circuit = new Circuit();
  private readonly runner: Runner;
  private readonly typist: Typist;
  private readonly launcher: Launcher;

  constructor({ program, ...config }: MachineConfig = {}) {
    const { circuit } = this;
    const isFirmware = program !== undefined && lowestAddress(program) === 0;
    this.board = new Board(circuit.scope('board'), {
      ...config,
      rom: isFirmware ? {} : (config.rom ?? { image: fromBase64(MONITOR) }),
    });
    const { j3 } = this.board.serial;
    this.terminal = new Teletype(circuit.scope('terminal'), { from: j3.ttyTx, to: j3.ttyRx }, j3.readerControl);
    this.terminal.received.listen(({ data }) => this.output.emit(data));
    this.runner = new Runner(this.board);
    this.typist = new Typist(circuit.scope('typist'), this.terminal, this.board);
    this.launcher = new Launcher(circuit.scope('launcher'), this.board);
    if (isFirmware) this.board.map.load(program);
    else if (program) this.launcher.hold(program);
  }

  get now(): number {
    return this.runner.cpu.states * TICKS_PER_STATE;
  }

  get states(): number {
    return this.runner.cpu.states;
  }

  get registers(): Registers {
    return this.board.cpu.registers;
  }

  get queuedKeys(): number {
    return this.typist.queued;
  }

  /** When the machine next has work to do: now, at its next event, or never. */
  get wakesAt(): number {
    return this.runner.period > 0 ? this.circuit.scheduler.next : this.now;
  }

  type(keys: string | Uint8Array): void {
    this.typist.enqueue(typeof keys === 'string' ? keys : latin1(keys));
  }

  press(key: number): void {
    this.typist.press(key);
  }

  loadTape(tape: Uint8Array): void {
    this.terminal.loadTape(tape);
  }

  reset(): void {
    this.board.reset();
  }

  run({ until = NEVER, stopWhenIdle = true }: RunOptions = {}): Stop {
    const { runner, launcher } = this;
    const { scheduler } = this.circuit;
    while (this.now < until) {
      const resting = runner.period > 0 && !scheduler.hasPending('work');
      if (launcher.pending && (resting || this.now >= launcher.deadline)) launcher.launch();
      else if (resting && runner.stalled && stopWhenIdle) return 'halt';
      else if (resting && !this.typist.typeNext() && stopWhenIdle) return 'idle';
      if (runner.period > 0) runner.skip(Math.min(until, scheduler.next));
      runner.advance(Math.min(until, launcher.deadline));
    }
    return 'time';
  }
}
