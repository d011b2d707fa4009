// Input on its way to the terminal, and the choice of the moment for each byte. docs/serial.md gives the rules.

import { bytesOf } from '../../core/bytes.js';
import type { Circuit } from '../../core/circuit.js';
import { InputError } from '../../core/errors.js';
import { formatSize, LIMITS } from '../../core/limits.js';
import { NEVER, type Timer } from '../../core/scheduler.js';
import { milliseconds } from '../../core/time.js';
import type { Board } from '../../hardware/board/board.js';
import { Command, Status } from '../../hardware/chips/i8251-registers.js';
import { frameTicks } from '../../hardware/chips/serial/frame.js';
import { Teletype } from '../../hardware/devices/teletype.js';
import type { Terminal } from '../../hardware/devices/terminal.js';
import type { ProgramLoader } from '../program-loader.js';
import { boardLookahead } from './board-lookahead.js';
import type { StartLookahead } from './key-readiness.js';
import { dropsKeys, waitsForKey } from './key-readiness.js';

/** `typed` loses nothing, `pressed` is a key under a finger, and `line` goes back to back whatever the firmware does. */
export type Delivery = 'typed' | 'pressed' | 'line';

/** The queue is a string, and these mark its characters. */
const MARKS: Readonly<Record<Delivery, number>> = { typed: 0, pressed: 0x100, line: 0x200 };
const PRESSED_KEY = /[\u0100-\u01ff]/;

/** Longer than the monitor waits for a tape, so that a key is not read as tape data. */
const LONG_QUIET = milliseconds(1000);
const SHORT_QUIET = milliseconds(20);
/** Pressed keys overtake typed keys that have not moved for this long. */
const STALLED = 3 * LONG_QUIET;
const PRESS_RETRY = milliseconds(2);
/** The longer a key has waited, the more rarely the firmware is looked at: after this share of that time. */
const BACK_OFF = 1 / 8;

/** How many of the waiting keys are tried on a poll for a break key. */
const KEYS_TRIED = 256;
const CR = 0x0d;

interface QueueState {
  keys: string;
  pressed: number;
  /** When a key last left the queue, or the queue began. */
  movedAt: number;
  /** When the line, the tape or a diskette was last in use. */
  activeAt: number;
  /** When the watch for polls of the 8251 began. */
  listeningFrom: number;
  midLine: boolean;
  /** When `look` is next to be called. */
  lookAt: number;
  /** When the firmware was last seen to wait for a key, and when it is next worth trying whether it does. */
  waitedAt: number;
  tryAt: number;
  /** No key goes to a busy firmware before this. */
  heldUntil: number;
  /** The stack pointer of the wait that the last key went to. */
  waitSp: number;
  /** The receiver has been switched on at some time. Until then, even `line` bytes wait. */
  opened: boolean;
}

export class KeyQueue {
  /** With slow typing: for how many ticks lines have been held back in all. */
  pauses = 0;
  private readonly state: QueueState;
  /** This timer only wakes a waiting machine for `look`. */
  private readonly reminder: Timer;
  private readonly pressRetry: Timer;
  private readonly lookAhead: StartLookahead;

  constructor(
    private readonly circuit: Circuit,
    private readonly terminal: Terminal,
    private readonly board: Board,
    private readonly loader: ProgramLoader,
    private readonly slowTyping = false,
  ) {
    // biome-ignore format: kept short
    this.state = circuit.state<QueueState>({
      keys: '', pressed: 0, movedAt: 0, activeAt: 0, listeningFrom: 0, midLine: false,
      lookAt: 0, waitedAt: 0, tryAt: 0, heldUntil: 0, waitSp: -1, opened: false,
    });
    this.reminder = circuit.timer('reminder', () => {});
    this.pressRetry = circuit.timer('hand', () => this.sendPressed());
    this.lookAhead = boardLookahead(board);
    const { txd, rxd, dtr } = board.serial.usart;
    for (const line of [txd, rxd]) {
      line.watch(() => {
        this.state.activeAt = circuit.now;
      });
    }
    dtr.watch(() => this.holdOff());
    board.bus.transferred.listen(() => this.holdOff());
    if (terminal instanceof Teletype) {
      terminal.relay.watch((on) => {
        if (!on) this.state.heldUntil = circuit.now + LONG_QUIET;
      });
    }
    terminal.freed.listen(() => this.sendOnLine());
  }

  get queued(): number {
    return this.state.keys.length;
  }

  /** The run must call `look` between instructions, once this tick has come. */
  get lookAt(): number {
    return this.state.keys === '' ? NEVER : this.state.lookAt;
  }

  /** `keys` has one character for each byte. */
  add(keys: string, delivery: Delivery): void {
    const { state } = this;
    const { now } = this.circuit;
    if (this.queued + keys.length > LIMITS.queuedKeys) {
      throw new InputError(
        `more than ${formatSize(LIMITS.queuedKeys)} of keys are waiting; let the machine read some first`,
      );
    }
    const wasEmpty = this.queued === 0;
    const mark = (char: string): string => String.fromCharCode(MARKS[delivery] | (char.charCodeAt(0) & 0xff));
    state.keys += keys.replace(delivery === 'typed' ? /[^\0-\xff]/g : /./gs, mark);
    if (wasEmpty) {
      Object.assign(state, { movedAt: now, waitedAt: now, tryAt: now });
      this.lookAgainAt(now);
    }
    if (delivery === 'line') this.sendOnLine();
    if (delivery !== 'pressed') return;
    state.pressed += keys.length;
    this.sendPressed();
  }

  cancel(): void {
    Object.assign(this.state, { keys: '', pressed: 0, midLine: false });
    this.reminder.cancel();
    this.pressRetry.cancel();
  }

  /** Sends the next key to an idle machine. Returns false if there is no key, or no way to send it. */
  typeNext(): boolean {
    if (this.queued === 0 || !this.terminal.canSend) return false;
    this.sendFirst();
    // Firmware that was idle will be idle again after the echo, and needs no looking at.
    this.state.waitedAt = this.circuit.now;
    this.state.tryAt = this.circuit.now + 3 * this.frame;
    this.lookAgainAt(this.state.tryAt);
    return true;
  }

  /** Sends a key to firmware that is not idle, if it is ready for one. */
  look(): void {
    const { state } = this;
    const { now } = this.circuit;
    this.sendOnLine();
    if (this.queued > 0 && now >= state.tryAt) this.typeIfAwaited();
    const quietAt = this.queued > 0 ? this.typeIfQuiet() : NEVER;
    this.lookAgainAt(Math.min(state.tryAt, quietAt));
  }

  private typeIfAwaited(): void {
    const { state, frame } = this;
    const { now } = this.circuit;
    if (this.isAwaited()) {
      this.sendFirst();
      state.waitedAt = now;
      state.tryAt = now + frame;
      return;
    }
    const delay = (now - state.waitedAt) * BACK_OFF;
    state.tryAt = now + Math.ceil(Math.max(frame * BACK_OFF, delay));
  }

  private isAwaited(): boolean {
    const { state, board, lookAhead } = this;
    const hasSentAll = (board.serial.usart.status & Status.TxE) !== 0;
    if (this.slowTyping || !this.ready || !hasSentAll || this.loader.pending || this.circuit.now < state.heldUntil)
      return false;
    if (!waitsForKey(lookAhead, this.firstKey)) return false;
    const { sp } = board.cpu.state;
    if (sp !== state.waitSp && this.wouldDropKeys()) return false;
    state.waitSp = sp;
    return true;
  }

  /**
   * Other firmware gets a key when it has read the last and all has been quiet: for a second before a line, and two
   * characters within one. Returns the tick at which to ask again.
   */
  private typeIfQuiet(): number {
    const { state, board } = this;
    const { now } = this.circuit;

    const quietAt = Math.max(state.activeAt + this.quiet, state.heldUntil);
    if (now < quietAt) return quietAt;
    if (this.needsNoPolls) return this.ready ? this.typeUnasked() : now + this.quiet;
    if (state.listeningFrom <= state.activeAt) {
      // Polls from before the quiet were for output. A program that is only computing must not be given a key.
      state.listeningFrom = now;
      board.serial.state.polled = false;
    }
    if (now < state.listeningFrom + SHORT_QUIET) return state.listeningFrom + SHORT_QUIET;
    const { polled } = board.serial.state;
    const listening = polled || board.plan.jumpers.has('16-17');
    if (!listening || !this.ready) return now + this.quiet;
    if (polled && !state.midLine && this.wouldDropKeys()) {
      state.heldUntil = now + Math.ceil((now - state.activeAt) * BACK_OFF);
      state.tryAt = Math.max(state.tryAt, state.heldUntil);
      return state.heldUntil;
    }
    return this.typeUnasked();
  }

  /** Returns the tick at which the next key could go. */
  private typeUnasked(): number {
    const key = this.firstKey;
    if (this.slowTyping && !this.state.midLine)
      this.pauses += Math.min(this.circuit.now - this.state.movedAt, LONG_QUIET + SHORT_QUIET);
    this.sendFirst();
    this.state.midLine = key !== CR;
    return this.circuit.now + this.frame + this.quiet;
  }

  private wouldDropKeys(): boolean {
    return dropsKeys(this.lookAhead, bytesOf(this.state.keys.slice(0, KEYS_TRIED)));
  }

  private sendOnLine(): void {
    const { state } = this;
    if (!(state.keys.charCodeAt(0) & MARKS.line)) return;
    state.opened ||= this.receiving && !this.loader.pending;
    if (state.opened && this.terminal.canSend) this.sendFirst();
  }

  /** A pressed key goes as soon as the receiver is empty, but lets earlier keys go first while they move. */
  private sendPressed(): void {
    const { state } = this;
    if (state.pressed > 0 && this.ready) {
      if (state.keys.charCodeAt(0) & MARKS.pressed) this.sendFirst();
      else if (this.circuit.now >= state.movedAt + STALLED) this.send(state.keys.search(PRESSED_KEY));
    }
    if (state.pressed > 0) this.pressRetry.start(PRESS_RETRY, 'reminder');
    else this.pressRetry.cancel();
  }

  private sendFirst(): void {
    this.state.movedAt = this.circuit.now;
    this.send(0);
  }

  private send(index: number): void {
    const { state } = this;
    const key = state.keys.charCodeAt(index);
    state.keys = state.keys.slice(0, index) + state.keys.slice(index + 1);
    if (key & MARKS.pressed) state.pressed--;
    state.midLine = false;
    if (this.queued === 0) this.reminder.cancel();
    this.terminal.send(key & 0xff);
  }

  /** The firmware is busy with a tape or a disk, and is not waiting for a key. */
  private holdOff(): void {
    this.state.activeAt = this.circuit.now;
    this.state.midLine = false;
  }

  private lookAgainAt(tick: number): void {
    this.state.lookAt = tick;
    if (this.queued > 0) this.reminder.startAt(tick, 'reminder');
  }

  private get firstKey(): number {
    return this.state.keys.charCodeAt(0) & 0xff;
  }

  /** The ticks that a character takes. */
  private get frame(): number {
    const format = this.terminal.format('send');
    return format ? frameTicks(format) : PRESS_RETRY;
  }

  /** Within a line, firmware that takes keys by interrupt is not watched for polls. The pause is just as long. */
  private get needsNoPolls(): boolean {
    return this.state.midLine && this.board.plan.jumpers.has('16-17');
  }

  private get quiet(): number {
    if (!this.state.midLine) return LONG_QUIET;
    return Math.max(2 * this.frame, SHORT_QUIET) + (this.needsNoPolls ? SHORT_QUIET : 0);
  }

  private get receiving(): boolean {
    return (this.board.serial.usart.state.command & Command.RxE) !== 0;
  }

  private get ready(): boolean {
    return this.terminal.canSend && this.receiving && !this.board.serial.usart.state.rxFull;
  }
}
