import type { Board } from '../board/board.js';
import { Command } from '../chips/i8251-words.js';
import { frameTicks } from '../chips/serial/frame.js';
import type { Circuit } from '../core/circuit.js';
import { InputError } from '../core/errors.js';
import { formatSize, LIMITS } from '../core/limits.js';
import type { Timer } from '../core/scheduler.js';
import { milliseconds } from '../core/time.js';
import type { Terminal } from '../devices/terminal.js';

/** Longer than the monitor waits for a tape, so that a key is not taken for one. */
const LONG_QUIET = milliseconds(1000);
const SHORT_QUIET = milliseconds(20);
const CR = 0x0d;

/**
 * Types queued keys so that none is lost. The machine calls `typeNext` when it is idle. Firmware that never idles gets
 * a key when it has read the last and all has been quiet: for a second before a line, and two characters within one.
 */
export class Typist {
  private readonly state: { keys: string; activeAt: number; listeningFrom: number; midLine: boolean };
  private readonly reminder: Timer;

  constructor(
    private readonly circuit: Circuit,
    private readonly terminal: Terminal,
    private readonly board: Board,
  ) {
    this.state = circuit.state({ keys: '', activeAt: 0, listeningFrom: 0, midLine: false as boolean });
    this.reminder = circuit.timer('reminder', () => this.remind());
    const { txd, rxd, dtr } = board.serial.usart;
    for (const line of [txd, rxd]) {
      line.watch(() => {
        this.state.activeAt = circuit.now;
      });
    }
    dtr.watch(() => this.holdOff());
    board.bus.transferred.listen(() => this.holdOff());
  }

  get queued(): number {
    return this.state.keys.length;
  }

  /** `keys` has one character for each byte. */
  enqueue(keys: string): void {
    if (this.queued + keys.length > LIMITS.queuedKeys) {
      throw new InputError(
        `more than ${formatSize(LIMITS.queuedKeys)} of keys are waiting; let the machine read some first`,
      );
    }
    this.state.keys += keys;
    if (!this.reminder.pending) this.remindIn(this.quiet);
  }

  /** A key pressed by hand goes at once, unless it would overtake or overrun another. */
  press(key: number): void {
    const atOnce = this.queued === 0 && this.ready;
    this.enqueue(String.fromCharCode(key));
    if (atOnce) this.typeNext();
  }

  /** Returns false if there is no key, or no way to send it. */
  typeNext(): boolean {
    const { state } = this;
    if (state.keys === '' || !this.terminal.canSend) return false;
    this.terminal.send(state.keys.charCodeAt(0));
    state.keys = state.keys.slice(1);
    state.midLine = false;
    this.remindIn(this.quiet);
    return true;
  }

  /** The firmware is busy with a tape or a disk, and is not waiting for a key. */
  private holdOff(): void {
    this.state.activeAt = this.circuit.now;
    this.state.midLine = false;
  }

  private get quiet(): number {
    const format = this.terminal.format('send');
    return this.state.midLine && format ? Math.max(2 * frameTicks(format), SHORT_QUIET) : LONG_QUIET;
  }

  private get ready(): boolean {
    const { rxFull, command } = this.board.serial.usart.state;
    return this.terminal.canSend && !rxFull && (command & Command.RxE) !== 0;
  }

  private remind(): void {
    const { state, board, circuit } = this;
    const left = state.activeAt + this.quiet - circuit.now;
    if (left > 0) {
      this.remindIn(left);
    } else if (state.listeningFrom <= state.activeAt) {
      // Polls from before the quiet were for output. A program that is only computing must not be given a key.
      state.listeningFrom = circuit.now;
      board.serial.state.polled = false;
      this.remindIn(SHORT_QUIET);
    } else {
      const key = state.keys.charCodeAt(0);
      const listening = board.serial.state.polled || board.plan.jumpers.has('16-17');
      if (listening && this.ready && this.typeNext()) state.midLine = key !== CR;
      this.remindIn(this.quiet);
    }
  }

  private remindIn(ticks: number): void {
    if (this.queued > 0) this.reminder.start(ticks, 'reminder');
    else this.reminder.cancel();
  }
}
