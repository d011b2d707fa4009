// Carries out a scenario's steps.
import { formatWarning, type Warning } from '../board/warnings/warnings.js';
import { bytesOf } from '../core/bytes.js';
import { InputError, type Place, within } from '../core/errors.js';
import { NEVER } from '../core/scheduler.js';
import { count, printable, quote } from '../core/text-format.js';
import { formatTime, milliseconds } from '../core/time.js';
import { Calculator } from '../debug/expressions.js';
import { KeyTranslator } from '../devices/console-text.js';
import { Machine } from '../machine/machine.js';
import type { RunOptions, Stop } from '../machine/run-options.js';
import type { Coverage } from '../trace/coverage.js';
import type { Cycles } from '../trace/instruction-cycles.js';
import { traceLine } from '../trace/instruction-trace.js';
import { type Recorder, runRecorded } from '../trace/recorder.js';
import { Symbols } from '../trace/symbols.js';
import type { Scenario } from './scenario-file.js';
import { addressIn, namesPins, type Wanted, wantedAt } from './step-values.js';

export interface Failure {
  place: Place;
  expected: string;
  came: string;
  /** The last instructions that ran. */
  trace: string[];
}

export interface ScenarioResult {
  name: string;
  failure?: Failure;
  warnings: Warning[];
  /** The machine's time at the end, in ticks. */
  time: number;
}

export interface ScenarioRunOptions {
  /** Makes any warning a failure. */
  strict?: boolean;
  /** @internal */
  coverage?: Coverage;
}

const DEFAULT_WITHIN = milliseconds(10_000);
const TRACE_LENGTH = 12;
const TRACE_WINDOW = milliseconds(20_000);
/** Output that no step has asked for is kept, up to this much. */
const MOST_UNREAD = 1 << 20;

/** Runs a scenario, all in the machine's time. Throws an InputError if it cannot be understood. */
export function runScenario(scenario: Scenario, options: ScenarioRunOptions = {}): ScenarioResult {
  const { strict = false, coverage } = options;
  const result = new ScenarioRun(scenario, strict || scenario.strict, Number.POSITIVE_INFINITY, coverage).perform();
  // The fast path keeps no trace. The same run again, watched near its end, fails in the same way.
  return result.failure
    ? new ScenarioRun(scenario, strict || scenario.strict, result.time - TRACE_WINDOW).perform()
    : result;
}

type Mismatch = Pick<Failure, 'expected' | 'came'>;

class ScenarioRun {
  private readonly machine: Machine;
  private readonly symbols: Symbols;
  private readonly calculator: Calculator;
  private readonly recorders: Recorder[];
  private readonly warnings: Warning[] = [];
  private readonly recent: Cycles[] = [];
  private readonly marks = new Map<string, number>();
  /** What the console and any printer have printed since the last text that was expected, and when. */
  private unread = '';
  private arrivals: number[] = [];
  /** When the last step ended. */
  private moment = 0;
  /** When the CPU stood before its first instruction, or the program's, unless a `reach` has found it there. */
  private entry: number | undefined = 0;
  /** Called when anything outside the CPU changes. */
  private onChange: (() => void) | undefined;

  constructor(
    private readonly scenario: Scenario,
    private readonly strict: boolean,
    private readonly traceFrom: number,
    coverage?: Coverage,
  ) {
    const machine = within({ file: scenario.file }, () => new Machine(scenario.config()));
    this.machine = machine;
    this.symbols = Symbols.of(machine);
    for (const symbols of scenario.symbols) this.symbols.add(symbols);
    this.calculator = new Calculator(machine, this.symbols);
    this.recorders = coverage ? [coverage.recorder(machine, this.symbols)] : [];
    machine.warnings.listen((warning) => this.warnings.push(warning));
    for (const source of [machine.output, machine.printer]) source.listen((byte) => this.hear(byte));
    for (const { connector } of [machine.internals.board.group1, machine.internals.board.group2])
      connector.levels.watch(() => this.onChange?.());
    machine.deviceChanged.listen(() => this.onChange?.());
    // Pins that a step will set are plugged in from the start, so that a halt may wait for them.
    for (const { set = {}, place } of scenario.steps)
      for (const name of Object.keys(set))
        if (namesPins(name, machine)) within(place, () => machine.internals.expectDriver(name));
  }

  perform(): ScenarioResult {
    const { scenario, warnings, machine } = this;
    for (const step of scenario.steps) {
      const mismatch =
        within(step.place, () => this.take(step)) ??
        (this.strict && warnings.length > 0 ? { expected: 'no warning', came: formatWarning(warnings[0]) } : undefined);
      if (mismatch) {
        const trace = this.recent.map((cycles) => traceLine(cycles, this.symbols));
        return { name: scenario.name, warnings, time: machine.now, failure: { place: step.place, ...mismatch, trace } };
      }
      if (step.mark !== undefined) this.marks.set(step.mark, this.moment);
    }
    return { name: scenario.name, warnings, time: machine.now };
  }

  /** Parity, fill characters and carriage returns are no part of the text. */
  private hear(byte: number): void {
    if ([0x00, 0x0d, 0x7f].includes(byte & 0x7f)) return;
    this.unread += String.fromCharCode(byte & 0x7f);
    this.arrivals.push(this.machine.internals.board.circuit.now);
    if (this.unread.length > 2 * MOST_UNREAD) this.consume(MOST_UNREAD);
    this.onChange?.();
  }

  private consume(length: number): void {
    this.unread = this.unread.slice(length);
    this.arrivals = this.arrivals.slice(length);
  }

  private take(step: Scenario['steps'][number]): Mismatch | undefined {
    const { machine } = this;
    const wanted = Object.entries(step.set ?? step.await ?? step.check ?? {}).map(([name, values]) =>
      wantedAt(name, values, machine, this.calculator),
    );
    if (!step.await && wanted.some(({ inCpu }) => inCpu)) this.loadProgram();
    if (step.expect !== undefined) return this.expect(step.expect, step);
    if (step.await) return this.await(wanted, step);
    if (step.reach !== undefined) return this.reach(addressIn(step.reach, this.calculator), step);
    if (step.type !== undefined) machine.type(this.keysOf(step.type));
    if (step.press !== undefined) for (const key of this.keysOf(step.press)) machine.press(key);
    if (step.wait !== undefined) this.run({ until: machine.now + step.wait, stopWhenIdle: false });
    if (step.set) for (const place of wanted) place.write();
    if (step.tape) machine.loadTape(step.tape);
    if (step.reset) machine.reset();
    if (!step.check) this.moment = machine.now;
    return step.check && mismatchOf(wanted);
  }

  /** Until the firmware has booted, the program is not in memory, and the registers are not its own. */
  private loadProgram(): void {
    const { machine } = this;
    const { internals } = machine;
    if (!internals.booting) return;
    this.run({ until: NEVER, watcher: () => !internals.booting, skipWaits: true });
    this.entry = machine.now;
  }

  private keysOf(text: string): Uint8Array {
    if (/[^\0-\x7f]/.test(text)) throw new InputError('only ASCII can be typed');
    return new KeyTranslator(this.machine.console).translate(bytesOf(text));
  }

  private expect(text: string, step: Bounds): Mismatch | undefined {
    const sought = text.replaceAll('\r', '');
    if (sought === '') throw new InputError('carriage returns are not compared; expect "\\n" for the end of a line');
    const at = this.unread.indexOf(sought);
    let end = at < 0 ? undefined : at + sought.length;
    const arrived = (): number | undefined => {
      if (end === undefined && this.unread.endsWith(sought)) end = this.unread.length;
      return end === undefined ? undefined : this.arrivals[end - 1];
    };
    const came = (): string => (this.unread === '' ? 'nothing' : `"${printable(this.unread.slice(-300))}"`);
    const mismatch = this.waitFor(quote(text), step, arrived, came, false);
    if (!mismatch) this.consume(end ?? 0);
    return mismatch;
  }

  private await(wanted: readonly Wanted[], step: Bounds): Mismatch | undefined {
    const happened = (): number | undefined =>
      mismatchOf(wanted) ? undefined : this.machine.internals.board.circuit.now;
    return this.waitFor(
      describe(wanted, ({ value }) => value),
      step,
      happened,
      () => describe(wanted, ({ read }) => read()),
      wanted.some(({ inCpu }) => inCpu),
    );
  }

  /** It takes at least one instruction, so that two such steps time one round of a loop. */
  private reach(address: number, step: Bounds): Mismatch | undefined {
    const { machine, symbols } = this;
    const cpu = machine.internals.board.cpu.state;
    const start = machine.now;
    const atEntry = start === this.entry;
    this.entry = undefined;
    const happened = (): number | undefined =>
      cpu.pc === address && !cpu.halted && !cpu.interrupted && (machine.now > start || atEntry)
        ? machine.now
        : undefined;
    return this.waitFor(
      `the CPU at ${symbols.describe(address)}`,
      step,
      happened,
      () => `the CPU at ${symbols.describe(cpu.pc)}`,
      true,
    );
  }

  /** `happened` gives the moment, once it has. */
  private waitFor(
    what: string,
    step: Bounds,
    happened: () => number | undefined,
    came: () => string,
    inCpu: boolean,
  ): Mismatch | undefined {
    const { machine } = this;
    const { within: most = Math.max(DEFAULT_WITHIN, 2 * (step.after ?? 0)), after: least, since } = step;
    const origin = since === undefined ? this.moment : this.marks.get(since);
    if (origin === undefined) throw new InputError(`no earlier step has the mark ${quote(since ?? '')}`);
    let moment = happened();
    const look = (): boolean => {
      moment ??= happened();
      return moment !== undefined;
    };
    // StatusDisplay comes in the middle of an instruction, when the registers are not to be trusted.
    this.onChange = (): void => {
      if (!inCpu && look()) machine.stop();
    };
    machine.internals.restartWatcher();
    const stop =
      moment === undefined
        ? this.run({ until: origin + most + 1, watcher: inCpu ? look : undefined, skipWaits: true })
        : 'break';
    this.onChange = undefined;
    const expected = `${what} ${least === undefined ? `within ${formatTime(most)}` : `after ${formatTime(least)} and within ${formatTime(most)}`}`;
    if (moment === undefined) {
      const why = {
        idle: ', and then the machine was idle',
        halt: ', and then the CPU halted for good',
        time: '',
        break: '',
      }[stop];
      const keys =
        stop === 'time' && machine.queuedKeys > 0
          ? `, with ${count(machine.queuedKeys, 'typed key')} still waiting; if the firmware prints while it polls, use press in place of type`
          : '';
      return { expected, came: came() + why + keys };
    }
    const took = moment - origin;
    this.moment = moment;
    return took > most || (least !== undefined && took < least)
      ? { expected, came: took < 0 ? 'it, before that began' : `it, after ${formatTime(took)}` }
      : undefined;
  }

  private run(options: RunOptions & { until: number }): Stop {
    const { machine, recorders, recent, traceFrom } = this;
    const stop = runRecorded(machine, recorders, { ...options, until: Math.min(options.until, traceFrom) });
    if (stop !== 'time' || options.until <= traceFrom) return stop;
    const tracer: Recorder = {
      skipsWaits: true,
      note(cycles) {
        recent.push(cycles);
        if (recent.length > TRACE_LENGTH) recent.shift();
      },
    };
    return runRecorded(machine, [tracer], options);
  }
}

type Bounds = Pick<Scenario['steps'][number], 'within' | 'after' | 'since'>;

function describe(wanted: readonly Wanted[], value: (place: Wanted) => string): string {
  return wanted.map((place) => `${place.name} = ${value(place)}`).join(', ');
}

function mismatchOf(wanted: readonly Wanted[]): Mismatch | undefined {
  const wrong = wanted.filter(({ value, read }) => read() !== value);
  return wrong.length > 0
    ? { expected: describe(wrong, ({ value }) => value), came: describe(wrong, ({ read }) => read()) }
    : undefined;
}
