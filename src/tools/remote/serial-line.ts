// A serial line to a board, and reading from it with time-outs. The clock is the line's own, so a twin can keep time.

import { bytesOf, concatBytes, latin1 } from '../../core/bytes.js';
import { InputError } from '../../core/errors.js';
import { Emitter } from '../../core/signal.js';

/** A cable to J3, or something that stands for one. */
export interface SerialLine {
  /** Used only to work out time-outs. */
  readonly baud: number;
  /** In milliseconds, from any origin. */
  now(): number;
  write(bytes: Uint8Array): void;
  /** Gives what has come as soon as anything has, or nothing after `ms`. Rejects once the line is gone. */
  read(ms: number): Promise<Uint8Array>;
}

/** The board or the line has failed. */
export class RemoteError extends InputError {}

/** A start bit, eight data bits and two stop bits, as the monitor sets the 8251. */
const FRAME_BITS = 11;
/** USB adapters hold bytes back for up to 16 ms. */
const ADAPTER_MS = 25;
/** Extra time for a busy host or a network. */
const LATENCY_MS = 500;

/** Reads a line a character at a time. Parity is dropped from text. */
export class LineReader {
  /** Each byte, as it is taken from the line. */
  readonly received: Emitter<number> = new Emitter();
  readonly characterMs: number;
  /** An answer that has not begun after this long is not coming. */
  readonly answerMs: number;
  /** A pause this long means that the board has finished printing. */
  readonly quietMs: number;
  private unread: Uint8Array = new Uint8Array();

  constructor(readonly line: SerialLine) {
    this.characterMs = (1000 * FRAME_BITS) / line.baud;
    this.answerMs = 4 * this.characterMs + LATENCY_MS;
    this.quietMs = 1.5 * this.characterMs + ADAPTER_MS;
  }

  send(text: string): void {
    this.line.write(bytesOf(text));
  }

  async next(ms: number): Promise<string | undefined> {
    if (this.unread.length === 0) this.unread = await this.line.read(ms);
    if (this.unread.length === 0) return undefined;
    const [byte] = this.unread;
    this.unread = this.unread.subarray(1);
    this.received.emit(byte);
    return String.fromCharCode(byte & 0x7f);
  }

  /** The next `count` characters, or as many as come with no pause of `silenceMs`. They stay to be read. */
  async peek(count: number, silenceMs: number): Promise<string> {
    while (this.unread.length < count) {
      const more = await this.line.read(silenceMs);
      if (more.length === 0) break;
      this.unread = concatBytes([this.unread, more]);
    }
    return latin1(this.unread.slice(0, count).map((byte) => byte & 0x7f));
  }

  /** Reads until the text ends with `end`, or the line is silent for `silenceMs`, or `mostMs` has passed. */
  async readUntil(end: string | undefined, silenceMs: number, mostMs: number): Promise<string> {
    const deadline = this.line.now() + mostMs;
    let text = '';
    while ((end === undefined || !text.endsWith(end)) && this.line.now() < deadline) {
      const char = await this.next(Math.min(silenceMs, deadline - this.line.now()));
      if (char === undefined) break;
      text += char;
    }
    return text;
  }

  /** Reads until the board stops printing, or for `mostMs`. */
  drain(mostMs: number): Promise<string> {
    return this.readUntil(undefined, this.quietMs, mostMs);
  }

  /** Reads for exactly this long. */
  async pass(ms: number): Promise<void> {
    const deadline = this.line.now() + ms;
    while (this.line.now() < deadline) await this.next(deadline - this.line.now());
  }
}
