// The monitor's I, D and G commands, over a line that may drop or damage any byte. Intel's and ours answer alike.
// Every key is checked by its echo, and Enter is sent only after a command has been echoed whole.

import { hex } from '../../core/text-format.js';
import { explainNoAnswer } from './no-answer.js';
import { LineReader, RemoteError, type SerialLine } from './serial-line.js';

const ESC = '\x1b';
const PROMPT = '\n.';
const REFUSAL = '#\r\n.';
/** In a row, with no progress between them. */
export const MOST_TRIES = 8;
const CONNECT_TRIES = 3;
/** Hex digits on their way: one in the 8251's buffer, and one in its shift register. */
const WINDOW = 2;
/** Each byte that D shows takes under four characters, and a failsafe time-out if nothing is there. */
const CHARACTERS_A_BYTE = 4;
const TIME_OUT_MS = 10;

export const TOO_DAMAGED = 'the line damages too much to go on; check the cable, or try a lower rate';

export class MonitorClient {
  /** @internal */
  readonly reader: LineReader;
  /** How many times something was sent or asked for again. */
  retries = 0;

  constructor(line: SerialLine) {
    this.reader = new LineReader(line);
  }

  /** Brings the monitor to its prompt from any command, trying for at least `patienceMs`. */
  async connect(patienceMs = 0): Promise<void> {
    const { line } = this.reader;
    const deadline = line.now() + patienceMs;
    let received = '';
    for (let n = 0; n < CONNECT_TRIES || line.now() < deadline; n++) {
      const answer = await this.escape(1);
      if (isAtPrompt(answer)) return;
      received = (received + answer).slice(-100);
    }
    throw new RemoteError(explainNoAnswer(received, line.baud));
  }

  /** @internal Sends bytes with the I command. `sent` is called with how many have been echoed. Nothing is read back. */
  async insert(address: number, bytes: Uint8Array, sent: (count: number) => void = () => {}): Promise<void> {
    let done = 0;
    for (let tries = 1; done < bytes.length; tries++) {
      const from = done;
      if (await this.command(`I${hex(address + from, 4)}`, true)) {
        const digits = Array.from(bytes.subarray(from), (byte) => hex(byte, 2)).join('');
        await this.sendEchoed(digits, WINDOW, (echoed) => {
          done = from + (echoed >> 1);
          sent(done);
        });
      }
      if (done > from) tries = 0;
      if (tries === MOST_TRIES) throw new RemoteError(TOO_DAMAGED);
      if (done < bytes.length) this.retries++;
      await this.recover();
    }
  }

  /** @internal What the D command prints for `from` to `to`, which may be damaged or empty. */
  async display(from: number, to: number): Promise<string> {
    const { reader } = this;
    const mostMs = 2 * reader.answerMs + 2 * (to - from + 4) * (CHARACTERS_A_BYTE * reader.characterMs + TIME_OUT_MS);
    const taken = await this.command(`D${hex(from, 4)},${hex(to, 4)}`, false);
    const text = taken ? await reader.readUntil(PROMPT, reader.answerMs, mostMs) : '';
    if (!text.endsWith(PROMPT)) await this.recover();
    return text;
  }

  /**
   * Returns false if Enter had no echo. That is also so when the program begins by resetting the 8251, so G is sent again
   * only after the monitor's own refusal, and what the program prints is left to be read.
   */
  async go(address: number): Promise<boolean> {
    const { reader } = this;
    for (let tries = 0; tries < MOST_TRIES; tries++) {
      if (await this.command(`G${hex(address, 4)}`, false)) {
        const start = await reader.peek(2, reader.answerMs);
        const echo = /^\r\n?/.exec(start)?.[0] ?? '';
        for (const _ of echo) await reader.next(0);
        if (echo !== '') return true;
        // A damaged Enter is echoed as it came, and refused.
        if (start[1] !== '#' || !(await reader.peek(1 + REFUSAL.length, reader.answerMs)).endsWith(REFUSAL))
          return false;
      }
      this.retries++;
      await this.recover();
    }
    throw new RemoteError(TOO_DAMAGED);
  }

  /** Types a command and, if its echo is right, Enter. */
  private async command(text: string, awaitsEnter: boolean): Promise<boolean> {
    const { reader } = this;
    if (!(await this.sendEchoed(text, 1))) return false;
    reader.send('\r');
    return (
      !awaitsEnter || ((await reader.next(reader.answerMs)) === '\r' && (await reader.next(reader.answerMs)) === '\n')
    );
  }

  /** Keeps at most `window` characters ahead of the echo, and stops at the first that comes back wrong. */
  private async sendEchoed(text: string, window: number, echoed?: (count: number) => void): Promise<boolean> {
    const { reader } = this;
    reader.send(text.slice(0, window));
    for (let n = 0; n < text.length; n++) {
      if ((await reader.next(reader.answerMs)) !== text[n]) return false;
      if (n + window < text.length) reader.send(text[n + window]);
      echoed?.(n + 1);
    }
    return true;
  }

  /** ESC ends I and D, and aborts any other command, so it never runs one that is half typed. */
  private async escape(patience: number): Promise<string> {
    const { reader } = this;
    const answerMs = patience * reader.answerMs;
    reader.send(ESC);
    const answer = await reader.readUntil(PROMPT, answerMs, 2 * answerMs + 20 * reader.characterMs);
    return answer + (await reader.drain(answerMs));
  }

  private async recover(): Promise<void> {
    let silences = 0;
    for (let tries = 0; tries < MOST_TRIES; tries++) {
      const answer = await this.escape(1 + silences);
      if (isAtPrompt(answer)) return;
      silences = answer === '' ? silences + 1 : 0;
      if (silences === CONNECT_TRIES)
        throw new RemoteError('the board has stopped answering; check the cable and the power, and press reset');
    }
    throw new RemoteError(TOO_DAMAGED);
  }
}

/** The monitor echoes ESC as $, which shows that the prompt is an answer and no old output. */
function isAtPrompt(answer: string): boolean {
  return /\$#?\r?\n\.$/.test(answer);
}
