// Carries out a scenario's steps.

import { formatWarning, type Warning } from '../board/warnings/warnings.js';
import { bytesOf, latin1 } from '../core/bytes.js';
import { describePlace, InputError, type Place, within } from '../core/errors.js';
import { NEVER } from '../core/scheduler.js';
import { count, quote } from '../core/text-format.js';
import { formatTime, milliseconds } from '../core/time.js';
import { Trap, type TrapSet } from '../core/traps.js';
import { Calculator } from '../debug/expressions.js';
import { KeyTranslator } from '../devices/console-text.js';
import { Machine } from '../machine/machine.js';
import type { Cycles } from '../machine/observer.js';
import type { RunOptions, Stop } from '../machine/run-options.js';
import { startChecks } from '../trace/checks/firmware-checks.js';
import type { Coverage } from '../trace/coverage.js';
import { traceLine } from '../trace/instruction-trace.js';
import { type Recorder, runRecorded } from '../trace/recorder.js';
import { Symbols } from '../trace/symbols.js';
import { ConsoleLog, describeBytes } from './console-log.js';
import type { ReadyStep, Scenario } from './scenario-file.js';
import { addressIn, namesPins, numbersOf, type Wanted, wantedAt } from './step-values.js';
import { Variation } from './variation.js';

export interface Failure {
  place: Place;
  expected: string;
  came: string;
  /** The last instructions that ran. */
  trace: string[];
  /** The variation in which it failed, if that was not the scenario as written. */
  variation?: number;
}

export interface ScenarioResult {
  name: string;
  failure?: Failure;
  warnings: Warning[];
  /** The machine's time at the end, in ticks. */
  time: number;
  /** Something that its writer should know, though it passed. */
  note?: string;
}

export interface ScenarioRunOptions {
  /** Makes any warning a failure. */
  strict?: boolean;
  /** Any number but 0 picks other power-on contents, and other phases of pulse sources and of input. */
  variation?: number;
  /** @internal */
  coverage?: Coverage;
}

const DEFAULT_WITHIN = milliseconds(10_000);
const NEEDS_SLOW_TYPING =
  'this step passes only if each typed line waits a second first, as in sbc80 1.0; add wait steps to say so';
const WARNING_TRACE_WINDOW = milliseconds(1000);
const TRACE_LENGTH = 12;
const TRACE_WINDOW = milliseconds(20_000);
/** Runs a scenario, all in the machine's time. Throws an InputError if it cannot be understood. */
export function runScenario(scenario: Scenario, options: ScenarioRunOptions = {}): ScenarioResult {
  const strict = options.strict || scenario.strict;
  const { variation = 0 } = options;
  const result = new ScenarioRun(scenario, { strict, variation, coverage: options.coverage }).perform();
  if (!result.failure) return result;
  if (result.warnings.length === 0 && scenario.steps.some(({ type }) => type !== undefined)) {
    // A stored scenario may count on the second that release 1.0 waited before each typed line.
    const slow = new ScenarioRun(scenario, { strict, variation, slowTyping: true }).perform();
    if (!slow.failure) return { ...slow, note: `${describePlace(result.failure.place)}: ${NEEDS_SLOW_TYPING}` };
  }
  // The fast path keeps no trace. The same run again, watched near its end, fails in the same way.
  const window = strict && result.warnings.length > 0 ? WARNING_TRACE_WINDOW : TRACE_WINDOW;
  return new ScenarioRun(scenario, { strict, variation, traceFrom: result.time - window }).perform();
}

interface RunSettings {
  strict: boolean;
  variation: number;
  coverage?: Coverage;
  slowTyping?: boolean;
  /** The tick from which the last instructions are kept. */
  traceFrom?: number;
}

type Mismatch = Pick<Failure, 'expected' | 'came'>;

class ScenarioRun {
  private readonly machine: Machine;
  private readonly symbols: Symbols;
  private readonly variation: Variation;
  private readonly traps: TrapSet;
  private readonly calculator: Calculator;
  private readonly recorders: Recorder[];
  private readonly warnings: Warning[] = [];
  private readonly recent: Cycles[] = [];
  private readonly marks = new Map<string, number>();
  private readonly log: ConsoleLog;
  /** When the last step ended. */
  private moment = 0;
  /** When the CPU stood before its first instruction, or the program's, unless a `reach` has found it there. */
  private entry: number | undefined = 0;
  /** Called when anything outside the CPU changes. */
  private onChange: (() => void) | undefined;

  constructor(
    private readonly scenario: Scenario,
    private readonly settings: RunSettings,
  ) {
    const { coverage, slowTyping } = settings;
    this.variation = new Variation(
      settings.variation,
      scenario.steps.some(({ since }) => since !== undefined),
    );
    const machine = within(
      { file: scenario.file },
      () => new Machine({ ...this.variation.configure(scenario.config()), slowTyping }),
    );
    this.machine = machine;
    this.symbols = Symbols.of(machine.internals.computers[0]);
    for (const symbols of scenario.symbols) this.symbols.addDebugInfo(symbols);
    this.calculator = new Calculator(machine, this.symbols);
    this.recorders = coverage ? [coverage.recorder(machine, this.symbols)] : [];
    startChecks(machine, this.symbols);
    this.traps = machine.internals.runner.traps.newSet();
    machine.warnings.listen((warning) => {
      this.warnings.push(warning);
      if (settings.strict) machine.stop();
    });
    this.log = new ConsoleLog(machine.config.serial?.terminal?.flowControl === 'xon-xoff');
    for (const source of [machine.output, machine.printer]) {
      source.listen((byte) => {
        this.log.add(byte, machine.internals.board.circuit.now);
        this.onChange?.();
      });
    }

    // Pins that a step will set are plugged in from the start, so that a halt may wait for them.
    for (const { set = {}, place } of scenario.steps)
      for (const name of Object.keys(set))
        if (namesPins(name, machine)) within(place, () => machine.internals.expectDriver(name));
  }

  perform(): ScenarioResult {
    const { scenario, warnings, machine } = this;
    for (const step of scenario.steps) {
      const outcome = within(step.place, () => this.take(step));
      const mismatch = this.hasFailedStrictly ? { expected: 'no warning', came: formatWarning(warnings[0]) } : outcome;
      if (mismatch) {
        const trace = this.recent.map((cycles) => traceLine(cycles, this.symbols));
        return { name: scenario.name, warnings, time: machine.now, failure: { place: step.place, ...mismatch, trace } };
      }
      if (step.mark !== undefined) this.marks.set(step.mark, this.moment);
    }
    return { name: scenario.name, warnings, time: machine.now };
  }

  private get hasFailedStrictly(): boolean {
    return this.settings.strict && this.warnings.length > 0;
  }

  private take(step: ReadyStep): Mismatch | undefined {
    const { machine } = this;
    const wanted = Object.entries(step.set ?? step.await ?? step.check ?? {}).map(([name, values]) =>
      wantedAt(name, values, machine, this.calculator),
    );
    if (!step.await && wanted.some(({ inCpu }) => inCpu)) this.loadProgram();
    if (step.expect !== undefined) return this.expect(step.expect, step);
    if (step.await) return this.await(wanted, step);
    if (step.reach !== undefined) return this.reach(addressIn(step.reach, this.calculator), step);
    const givesInput =
      (step.type ?? step.press ?? step.send) !== undefined || (step.set && !wanted.some(({ inCpu }) => inCpu));
    if (givesInput) this.run({ until: machine.now + this.variation.inputDelay(), stopWhenIdle: false });
    if (step.type !== undefined) machine.type(this.keysOf(step.type));
    if (step.press !== undefined) for (const key of this.keysOf(step.press)) machine.press(key);
    if (step.send !== undefined) machine.send(this.bytesToSend(step.send));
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
    this.runUntil(NEVER, () => !internals.booting, true);
    this.entry = machine.now;
  }

  private keysOf(text: string): Uint8Array {
    if (/[^\0-\x7f]/.test(text)) throw new InputError('only ASCII can be typed; a send step takes any byte');
    return new KeyTranslator(this.machine.console).translate(bytesOf(text));
  }

  private bytesToSend(given: string | string[] | Uint8Array): string | Uint8Array {
    if (Array.isArray(given)) return Uint8Array.from(numbersOf(given, 8, 'a byte', this.calculator));
    if (typeof given === 'string' && /[^\0-\xff]/.test(given))
      throw new InputError('each character is sent as one byte, so none can be above \\xFF; give a list of bytes');
    return given;
  }

  private expect(given: string | string[], step: Bounds): Mismatch | undefined {
    const { log } = this;
    const isText = typeof given === 'string';
    const form = isText ? 'text' : 'bytes';
    const sought = isText
      ? given.replaceAll('\r', '')
      : latin1(Uint8Array.from(numbersOf(given, 8, 'a byte', this.calculator)));
    if (sought === '') throw new InputError('carriage returns are not compared; expect "\\n" for the end of a line');
    const found = log.search(form, sought);
    const arrived = (): number | undefined => {
      const last = found();
      return last === undefined ? undefined : log.arrivalOf(last);
    };
    const mismatch = this.waitFor(
      isText ? quote(given) : describeBytes(sought),
      step,
      arrived,
      () => log.describe(form),
      'outside',
    );
    if (!mismatch) log.consume(found() ?? 0);
    return mismatch;
  }

  private await(wanted: readonly Wanted[], step: Bounds): Mismatch | undefined {
    const happened = (): number | undefined =>
      mismatchOf(wanted) ? undefined : this.machine.internals.board.circuit.now;
    const stops = wanted.map(({ watch }) => watch?.(() => this.onChange?.()));
    const inCpu = wanted.filter((place) => place.inCpu);
    if (inCpu.length < wanted.length) stops.push(this.machine.deviceChanged.listen(() => this.onChange?.()));
    for (const address of inCpu.flatMap(({ addresses = [] }) => addresses))
      this.traps.add(address, Trap.WRITE | Trap.STACK_WRITE);
    const cpuWatch = inCpu.every(({ addresses }) => addresses) ? 'traps' : 'every instruction';
    const expected = describe(wanted, ({ value }) => value);
    const mismatch = this.waitFor(
      expected,
      step,
      happened,
      () => describe(wanted, ({ read }) => read()),
      inCpu.length > 0 ? cpuWatch : 'outside',
    );
    for (const stop of stops) stop?.();
    return mismatch;
  }

  /** It takes at least one instruction, so that two such steps time one round of a loop. */
  private reach(address: number, step: Bounds): Mismatch | undefined {
    const { machine, symbols } = this;
    const cpu = machine.internals.board.cpu.state;
    const start = machine.now;
    const atEntry = start === this.entry;
    this.entry = undefined;
    this.traps.add(address, Trap.FETCH);
    const happened = (): number | undefined =>
      cpu.pc === address && !cpu.halted && !cpu.interrupted && (machine.now > start || atEntry)
        ? machine.now
        : undefined;
    return this.waitFor(
      `the CPU at ${symbols.describe(address)}`,
      step,
      happened,
      () => `the CPU at ${symbols.describe(cpu.pc)}`,
      'traps',
    );
  }

  /** `happened` gives the moment, once it has. */
  private waitFor(
    what: string,
    step: Bounds,
    happened: () => number | undefined,
    came: () => string,
    watch: 'outside' | 'traps' | 'every instruction',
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
    // A change comes in the middle of an instruction, when the registers are not to be trusted.
    this.onChange = (): void => {
      if (watch === 'outside' && look()) machine.stop();
    };
    machine.internals.restartWatcher();
    const until = origin + most + 1;
    let stop: Stop = 'break';
    if (moment === undefined)
      stop = watch === 'outside' ? this.run({ until }) : this.runUntil(until, look, watch === 'traps');
    this.traps.clear();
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

  /** `isDone` is asked after each instruction; or if `trapped`, only where the traps stop the fast path. */
  private runUntil(until: number, isDone: () => boolean, trapped: boolean): Stop {
    const { machine } = this;
    const ask = (): void => {
      if (isDone()) machine.stop();
    };
    const stopObserving = machine.internals.runner.observe({ freeUntil: trapped ? NEVER : 0, arrived: ask, note: ask });
    const stop = this.run({ until, hasTraps: true, skipWaits: true });
    stopObserving();
    return stop;
  }

  private run(options: RunOptions & { until: number }): Stop {
    const { machine, recorders, recent } = this;
    const { traceFrom = NEVER } = this.settings;
    if (this.hasFailedStrictly || options.until <= machine.now) return this.hasFailedStrictly ? 'break' : 'time';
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

type Bounds = Pick<ReadyStep, 'within' | 'after' | 'since'>;

function describe(wanted: readonly Wanted[], value: (place: Wanted) => string): string {
  return wanted.map((place) => `${place.name} = ${value(place)}`).join(', ');
}

function mismatchOf(wanted: readonly Wanted[]): Mismatch | undefined {
  const wrong = wanted.filter(({ value, read }) => read() !== value);
  return wrong.length > 0
    ? { expected: describe(wrong, ({ value }) => value), came: describe(wrong, ({ read }) => read()) }
    : undefined;
}

/** Runs each variation until one fails. If none does, the result is the first, with the warnings of them all. */
export function runVariations(
  scenario: Scenario,
  variations: readonly number[],
  options: ScenarioRunOptions,
): ScenarioResult {
  let first: ScenarioResult | undefined;
  for (const variation of variations) {
    const result = runScenario(scenario, { ...options, variation });
    if (result.failure) return variation === 0 ? result : { ...result, failure: { ...result.failure, variation } };
    first ??= result;
    const { warnings } = first;
    const fresh = result.warnings.filter(
      ({ kind, pc }) => !warnings.some((other) => other.kind === kind && other.pc === pc),
    );
    warnings.push(
      ...fresh.map((warning) => ({ ...warning, cause: `with --variation ${variation}, ${warning.cause}` })),
    );
  }
  return first as ScenarioResult;
}
