// The 8251's receiver in synchronous mode.
import type { Circuit } from '../../../core/circuit.js';
import type { Timer } from '../../../core/scheduler.js';
import type { Signal } from '../../../core/signal.js';
import { nextRisingEdge } from '../../../core/time.js';
import { characterBits, decodeCharacter, type ReceivedCharacter, type SerialFormat } from './frame.js';

export interface SyncReceiverOwner {
  /** Undefined while the receiver is not set up for synchronous characters. */
  format(): SerialFormat | undefined;
  /** One or two; none when sync is detected outside the chip. */
  syncCharacters(): readonly number[];
  syncDetected(): void;
  receive(character: ReceivedCharacter): void;
}

type Phase = 'off' | 'hunt' | 'second' | 'locked';

/** A synchronous receiver. It hunts bit by bit for the sync characters, then counts off whole characters. */
export class SyncReceiver {
  private readonly state: { phase: Phase; window: number; bits: number; matched: number };
  private readonly timer: Timer;

  constructor(
    private readonly circuit: Circuit,
    private readonly line: Signal,
    private readonly owner: SyncReceiverOwner,
  ) {
    this.state = circuit.state({ phase: 'off' as Phase, window: 0, bits: 0, matched: 0 });
    this.timer = circuit.timer('sample', () => this.sample());
    line.watch(() => {
      if (this.state.phase === 'hunt' && !this.timer.pending) this.awaitClock();
    });
  }

  get hunting(): boolean {
    return this.state.phase === 'hunt' || this.state.phase === 'second';
  }

  /** The shift register is filled with ones, so that what it held cannot pass for a sync character. */
  hunt(): void {
    Object.assign(this.state, { phase: 'hunt', window: 0x1ff, bits: 0, matched: 0 });
    this.awaitClock();
  }

  /** External sync: characters begin with the next clock. */
  lock(): void {
    Object.assign(this.state, { phase: 'locked', bits: 0 });
    this.awaitClock();
  }

  stop(): void {
    this.state.phase = 'off';
    this.timer.cancel();
  }

  private awaitClock(): void {
    const format = this.owner.format();
    if (format) this.timer.startAt(nextRisingEdge(format.bitTicks, this.circuit.now), 'periodic');
  }

  private sample(): void {
    const format = this.owner.format();
    if (!format) return;
    const { state } = this;
    const length = characterBits(format);
    const before = state.window;
    state.window = ((before & ((1 << length) - 1)) >> 1) | (Number(this.line.level) << (length - 1));
    if (state.phase === 'hunt' || ++state.bits >= length) {
      state.bits = 0;
      this.examine(decodeCharacter(state.window, format, false), (1 << format.dataBits) - 1);
    }
    // A steady line that does not match never will, so the hunt sleeps until the line moves.
    if (state.phase !== 'hunt' || state.window !== before) this.awaitClock();
  }

  private examine(character: ReceivedCharacter, mask: number): void {
    const { state } = this;
    const syncs = this.owner.syncCharacters();
    const matches = (n: number): boolean => n < syncs.length && (syncs[n] & mask) === character.data;
    state.matched = matches(state.matched) ? state.matched + 1 : Number(matches(0));
    const detected = state.matched > 0 && state.matched === syncs.length;
    if (state.phase === 'locked') this.owner.receive(character);
    else if (detected) state.phase = 'locked';
    else state.phase = state.matched > 0 ? 'second' : 'hunt';
    if (detected) {
      state.matched = 0;
      this.owner.syncDetected();
    }
  }
}
