// The Teletype, with its tape reader.

import { bytesOf, latin1 } from '../../core/bytes.js';
import type { Circuit } from '../../core/circuit.js';
import type { Timer } from '../../core/scheduler.js';
import type { Signal } from '../../core/signal.js';
import { CRYSTAL_HZ, milliseconds } from '../../core/time.js';
import type { SerialFormat } from '../chips/serial/frame.js';
import { Terminal, type TerminalLine } from './terminal.js';

/** Eleven units a character, ten characters a second. */
export const TELETYPE_FORMAT: SerialFormat = {
  dataBits: 8,
  parity: 'none',
  stopBits: 2,
  bitTicks: Math.round(CRYSTAL_HZ / 110),
};

/** Our choice: well inside the monitor's pulse of 40 ms. */
const RELAY_PULL_IN = milliseconds(10);

/**
 * An ASR-33 with Intel's modifications (manual appendix B): full duplex, and a relay that runs the tape reader.
 * The reader shares the keyboard's line. The printer and the punch both get all that is `received`.
 * Not modelled: the time that the carriage takes to return, and the answer-back drum.
 */
export class Teletype extends Terminal {
  private readonly state: { tape: string; position: number };
  private readonly pullIn: Timer;

  constructor(
    circuit: Circuit,
    line: TerminalLine,
    readonly relay: Signal,
  ) {
    super(circuit, line, () => TELETYPE_FORMAT);
    this.state = circuit.state({ tape: '', position: 0 });
    this.pullIn = circuit.timer('pullIn', () => this.readFrame());
    this.freed.listen(() => this.readFrame());
    relay.watch((on) => (on ? this.pullIn.start(RELAY_PULL_IN) : this.pullIn.cancel()));
  }

  get tapeLength(): number {
    return this.state.tape.length;
  }

  /** How many frames have been read. */
  get tapePosition(): number {
    return this.state.position;
  }

  /** The frames that will be read next. */
  tapeAhead(most: number): Uint8Array {
    const { tape, position } = this.state;
    return bytesOf(tape.slice(position, position + most));
  }

  loadTape(tape: Uint8Array): void {
    this.state.tape = latin1(tape);
    this.state.position = 0;
    if (this.relay.level) this.pullIn.start(RELAY_PULL_IN);
  }

  /** A frame that has started is finished even if the relay drops. */
  private readFrame(): void {
    const { state } = this;
    if (this.relay.level && !this.pullIn.pending && this.canSend && state.position < state.tape.length) {
      this.send(state.tape.charCodeAt(state.position++));
    }
  }
}
