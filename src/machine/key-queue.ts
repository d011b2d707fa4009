// Typed and pasted keys, on their way to the terminal.
import type { Board } from '../board/board.js';
import { Command } from '../chips/i8251-registers.js';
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
/** Queued keys that have not moved for this long are passed by keys pressed by hand. */
const STALLED = 3 * LONG_QUIET;
const HAND_RETRY = milliseconds(2);
const CR = 0x0d;
/** Marks a waiting key as pressed by hand. */
const BY_HAND = 0x100;

/**
 * Types queued keys so that none is lost. The machine calls `typeNext` when it is idle. Firmware that never idles gets
 * a key when it has read the last and all has been quiet: for a second before a line, and two characters within one.
 * A poll between two printed characters may be for a break key, and then throws away any other, so it gets no queued
 * key. It does get keys pressed by hand.
 */
export class KeyQueue {
  private readonly state: {
    keys: string;
    pressed: number;
    movedAt: number;
    activeAt: number;
    listeningFrom: number;
    midLine: boolean;
  };
  private readonly reminder: Timer;
  private readonly hand: Timer;

  constructor(
    private readonly circuit: Circuit,
    private readonly terminal: Terminal,
    private readonly board: Board,
  ) {
    this.state = circuit.state({
      keys: '',
      pressed: 0,
      movedAt: 0,
      activeAt: 0,
      listeningFrom: 0,
      midLine: false as boolean,
    });
    this.reminder = circuit.timer('reminder', () => this.remind());
    this.hand = circuit.timer('hand', () => this.sendPressed());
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
    this.append(keys.replace(/[^\0-\xff]/g, (char) => String.fromCharCode(char.charCodeAt(0) & 0xff)));
  }

  /** A key pressed by hand goes as soon as the receiver is empty, but lets earlier keys go first while they move. */
  press(key: number): void {
    this.append(String.fromCharCode(BY_HAND | (key & 0xff)));
    this.state.pressed++;
    this.sendPressed();
  }

  /** Returns false if there is no key, or no way to send it. */
  typeNext(): boolean {
    if (this.queued === 0 || !this.terminal.canSend) return false;
    this.state.movedAt = this.circuit.now;
    this.send(0);
    return true;
  }

  private append(keys: string): void {
    if (this.queued + keys.length > LIMITS.queuedKeys) {
      throw new InputError(
        `more than ${formatSize(LIMITS.queuedKeys)} of keys are waiting; let the machine read some first`,
      );
    }
    if (this.queued === 0) this.state.movedAt = this.circuit.now;
    this.state.keys += keys;
    if (!this.reminder.pending) this.remindIn(this.quiet);
  }

  private send(index: number): void {
    const { state } = this;
    const key = state.keys.charCodeAt(index);
    this.terminal.send(key & 0xff);
    state.keys = state.keys.slice(0, index) + state.keys.slice(index + 1);
    if (key & BY_HAND) state.pressed--;
    state.midLine = false;
    this.remindIn(this.quiet);
  }

  private sendPressed(): void {
    const { state } = this;
    if (state.pressed > 0 && this.ready) {
      if (state.keys.charCodeAt(0) & BY_HAND) this.typeNext();
      else if (this.circuit.now >= state.movedAt + STALLED) this.send(state.keys.search(/[^\0-\xff]/));
    }
    if (state.pressed > 0) this.hand.start(HAND_RETRY, 'reminder');
    else this.hand.cancel();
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
      const key = state.keys.charCodeAt(0) & 0xff;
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
