// Records signals for the logic analyser.
import { InputError } from '../../core/errors.js';
import { quote } from '../../core/text-format.js';
import type { Debugger } from '../../debug/debugger.js';
import { SignalProbe } from '../../trace/signal-probe.js';
import type { Capture, CaptureRequest } from './protocol.js';

/** A capture ends early at this many changes. */
const MOST_CHANGES = 400_000;
/** How much of a capture comes before its trigger. */
const LEAD = 0.1;

type Change = [tick: number, channel: number, value: number];

/** One capture of the logic analyser, from being armed until it is full. */
export class AnalyserCapture {
  private readonly probe: SignalProbe;
  private readonly stopListening: () => void;
  private readonly wanted: { channel: number; value: number | undefined } | undefined;
  /** The levels at `start`, and the changes since. */
  private readonly levels: (number | undefined)[] = [];
  private changes: Change[] = [];
  private start: number;
  private triggeredAt: number | undefined;

  constructor(
    private readonly debug: Debugger,
    readonly request: CaptureRequest,
  ) {
    const { trigger, groups } = request;
    const value = trigger?.value ? debug.calculator.address(trigger.value) : undefined;
    this.probe = new SignalProbe(debug.machine, groups);
    const channel = this.probe.channels.findIndex(({ name }) => name === trigger?.channel);
    if (trigger && channel < 0) {
      this.probe.detach();
      throw new InputError(`${quote(trigger.channel)} is not among the signals being captured`);
    }
    this.wanted = trigger && { channel, value };
    this.start = debug.machine.internals.board.circuit.now;
    this.probe.drain((_, n, level) => {
      this.levels[n] = level;
    });
    this.stopListening = debug.executed.listen((cycles) => {
      this.probe.note(cycles);
      this.collect();
    });
  }

  get phase(): 'armed' | 'triggered' {
    return this.wanted && this.triggeredAt === undefined ? 'armed' : 'triggered';
  }

  /** The tick at which it will be full, once that is known. */
  get end(): number {
    if (this.changes.length >= MOST_CHANGES) return this.changes[MOST_CHANGES - 1][0];
    return this.phase === 'armed' ? Number.POSITIVE_INFINITY : this.start + this.request.length;
  }

  collect(): void {
    this.probe.drain((tick, channel, value) => {
      if (this.changes.length >= MOST_CHANGES) return;
      this.changes.push([tick, channel, value]);
      if (this.phase !== 'armed') return;
      const fires = channel === this.wanted?.channel && (this.wanted.value ?? value) === value;
      if (fires) this.triggeredAt = tick;
      if (fires || this.changes.length >= MOST_CHANGES / 4) this.dropBefore(tick - LEAD * this.request.length);
    });
  }

  finish(): Capture {
    this.probe.detach();
    this.stopListening();
    const end = Math.max(this.start + 1, Math.min(this.end, this.debug.machine.now));
    const lists = this.probe.channels.map((_, n) => [this.start, this.levels[n] ?? 0]);
    for (const [tick, channel, value] of this.changes)
      if (tick <= end) lists[channel].push(Math.max(tick, this.start), value);
    return {
      channels: this.probe.channels,
      changes: lists.map((list) => Float64Array.from(list)),
      start: this.start,
      end,
      trigger: this.triggeredAt,
    };
  }

  private dropBefore(tick: number): void {
    const { changes } = this;
    const kept = Math.max(
      changes.findIndex(([at]) => at >= tick),
      changes.length - MOST_CHANGES / 8,
    );
    for (const [, channel, value] of changes.slice(0, kept)) this.levels[channel] = value;
    this.start = Math.max(this.start, tick, changes[kept - 1]?.[0] ?? 0);
    this.changes = changes.slice(kept);
  }
}
