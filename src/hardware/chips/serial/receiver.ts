// The asynchronous receiver of the 8251 and of terminals.
import type { Circuit } from '../../../core/circuit.js';
import type { Timer } from '../../../core/scheduler.js';
import type { Signal } from '../../../core/signal.js';
import { characterBits, decodeCharacter, type ReceivedCharacter, type SerialFormat } from './frame.js';

export interface ReceiverOwner {
  /** Undefined while the receiver is not set up for asynchronous characters. */
  format(): SerialFormat | undefined;
  /** When the start bit that falls now is checked. */
  startBitCentre(format: SerialFormat): number;
  receive(character: ReceivedCharacter): void;
}

/**
 * An asynchronous receiver. It samples each bit at its centre, by its own clock, and so misreads a sender at another
 * rate just as real hardware does. Samples are taken in arrears, when the line moves, so a character costs one event.
 */
export class Receiver {
  private readonly state: { sampleAt: number; bitTicks: number; bits: number; sampled: number; length: number };
  private readonly timer: Timer;

  constructor(
    private readonly circuit: Circuit,
    line: Signal,
    private readonly owner: ReceiverOwner,
  ) {
    this.state = circuit.state({ sampleAt: 0, bitTicks: 0, bits: 0, sampled: 0, length: 0 });
    this.timer = circuit.timer('stop', () => this.sample(line.level));
    line.watch((level, before) => {
      this.sample(before);
      if (!level && !this.busy) this.start();
    });
  }

  get busy(): boolean {
    return this.state.length > 0;
  }

  /** Takes the present moment as the edge of a start bit. */
  start(): void {
    const format = this.owner.format();
    if (!format) return;
    const { state } = this;
    state.sampleAt = this.owner.startBitCentre(format);
    state.bitTicks = format.bitTicks;
    state.bits = state.sampled = 0;
    // Only the first stop bit is looked at, whatever the format says.
    state.length = characterBits(format) + 2;
    this.timer.startAt(state.sampleAt + (state.length - 1) * state.bitTicks);
  }

  stop(): void {
    this.state.length = 0;
    this.timer.cancel();
  }

  /** Takes the samples that have fallen due while the line stood at `level`. */
  private sample(level: boolean): void {
    const { state } = this;
    while (this.busy && state.sampleAt <= this.circuit.now) {
      if (level) state.bits |= 1 << state.sampled;
      state.sampleAt += state.bitTicks;
      // A start bit that is high at its centre was only noise.
      if (state.bits & 1) this.stop();
      else if (++state.sampled === state.length) this.finish(level);
    }
  }

  private finish(stopBit: boolean): void {
    const format = this.owner.format();
    this.stop();
    if (format) this.owner.receive(decodeCharacter(this.state.bits >> 1, format, !stopBit));
  }
}
