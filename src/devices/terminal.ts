// A serial terminal.
import type { ReceivedCharacter, SerialFormat } from '../chips/serial/frame.js';
import { Receiver } from '../chips/serial/receiver.js';
import { Transmitter } from '../chips/serial/transmitter.js';
import type { Circuit } from '../core/circuit.js';
import { Emitter, type Signal } from '../core/signal.js';

export interface TerminalLine {
  /** What the terminal listens to. */
  from: Signal;
  /** What the terminal drives. */
  to: Signal;
}

/** Undefined while a terminal that follows the 8251 has nothing to follow. */
export type FormatSource = (direction: 'send' | 'receive') => SerialFormat | undefined;

/** The far end of an asynchronous line. It sees only the bits on the wire. */
export class Terminal {
  readonly received: Emitter<ReceivedCharacter> = new Emitter();
  private readonly transmitter: Transmitter;

  constructor(
    circuit: Circuit,
    line: TerminalLine,
    readonly format: FormatSource,
  ) {
    this.transmitter = new Transmitter(circuit.remoteScope('transmitter'), () => this.lineFree());
    this.transmitter.line.connect(line.to);
    new Receiver(circuit.scope('receiver'), line.from, {
      format: () => format('receive'),
      startBitCentre: ({ bitTicks }) => circuit.now + Math.floor(bitTicks / 2),
      receive: (character) => this.received.emit(character),
    });
  }

  get canSend(): boolean {
    return !this.transmitter.busy && this.format('send') !== undefined;
  }

  /** Starts a character now. Call it only when `canSend`. */
  send(byte: number): void {
    this.transmitter.sendFrame(byte, this.format('send') as SerialFormat);
  }

  protected lineFree(): void {}
}
