// Records signals for the logic analyser.

import { InputError } from '../../core/errors.js';
import { NEVER } from '../../core/scheduler.js';
import { quote } from '../../core/text-format.js';
import { formatTime, TICKS_PER_STATE } from '../../core/time.js';
import type { MachineCycle } from '../../hardware/chips/i8080/bus.js';
import type { Cycles } from '../../machine/observer.js';
import { decodeAt } from '../../toolchain/disasm/instruction-text.js';
import type { Debugger } from '../../tools/debug/debugger.js';
import { instructionIn, isInterrupt } from '../../tools/trace/instruction-cycles.js';
import { SignalProbe } from '../../tools/trace/signal-probe.js';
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
  private instructions: Capture['instructions'] = [];
  /** The last machine cycle that it has seen. */
  lastCycle: MachineCycle | undefined;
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
    this.stopListening = debug.executed.listen((cycles) => this.note(cycles));
  }

  /** Takes an instruction's cycles, or the first few of them. */
  note(cycles: Cycles): void {
    const last = cycles.at(-1);
    if (!last) return;
    this.lastCycle = last;
    this.probe.note(cycles);
    if (this.request.groups.includes('bus') && this.changes.length < MOST_CHANGES) {
      const [start, end] = [cycles[0].start, last.start + last.states].map((state) => state * TICKS_PER_STATE);
      this.instructions.push({ start, end, text: this.textOf(cycles) });
    }
    this.collect();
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

  /** `now` is where the last cycle that was noted ends, if that is ahead of the machine. */
  finish(now: number = this.debug.machine.now): Capture {
    this.probe.detach();
    this.stopListening();
    const end = Math.max(this.start + 1, Math.min(this.end, now));
    const lists = this.probe.channels.map((_, n) => [this.start, this.levels[n] ?? 0]);
    for (const [tick, channel, value] of this.changes)
      if (tick <= end) lists[channel].push(Math.max(tick, this.start), value);
    return {
      channels: this.probe.channels,
      changes: lists.map((list) => Float64Array.from(list)),
      start: this.start,
      end,
      trigger: this.triggeredAt,
      instructions: this.instructions.filter((one) => one.end > this.start && one.start < end),
      cutShort: this.whyShort(end),
    };
  }

  private whyShort(end: number): string | undefined {
    const { length } = this.request;
    if (this.phase === 'armed') return 'it was stopped before the trigger came';
    if (end >= this.start + length || length === NEVER) return undefined;
    const reason =
      this.changes.length >= MOST_CHANGES
        ? `the analyser holds ${MOST_CHANGES.toLocaleString('en-US')} changes. Leave out the bus to capture for longer`
        : 'it was stopped';
    return `it has ${formatTime(end - this.start)} of the ${formatTime(length)} asked for, since ${reason}`;
  }

  /** An instruction that is not finished has yet to fetch its operands, so they are taken from memory. */
  private textOf(cycles: Cycles): string {
    if (isInterrupt(cycles)) return 'RST 7, by interrupt';
    const { symbols, machine } = this.debug;
    const fetched = instructionIn(cycles);
    const { bytes } = machine.internals.board.memory;
    const instruction = cycles.length < fetched.opcode.length ? decodeAt((at) => bytes[at], fetched.address) : fetched;
    return symbols.instructionText(instruction).replace(/ +;.*/, '').replace(/ +/, ' ');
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
    this.instructions = this.instructions.filter(({ end }) => end > this.start);
  }
}
