// One run of a scenario's steps on the twin.

import { InputError, within } from '../../core/errors.js';
import type { FileWarning } from '../../core/file-warnings.js';
import { NEVER } from '../../core/scheduler.js';
import { count, quote } from '../../core/text-format.js';
import { Trap, type TrapSet } from '../../core/traps.js';
import type { Warning } from '../../hardware/board/warnings/warnings.js';
import { formatWarning } from '../../hardware/board/warnings/warnings.js';
import { Machine } from '../../machine/machine.js';
import type { Cycles } from '../../machine/observer.js';
import type { RunOptions, Stop } from '../../machine/run-options.js';
import { startChecks } from '../checks/firmware-checks.js';
import { Calculator } from '../debug/expressions.js';
import { Symbols } from '../symbols/symbols.js';
import type { Coverage } from '../trace/coverage.js';
import { traceLine } from '../trace/instruction-trace.js';
import type { Recorder } from '../trace/recorder.js';
import { runRecorded } from '../trace/recorder.js';
import { ConsoleLog } from './console-log.js';
import type { Bounds } from './console-steps.js';
import { bytesToSend, describeBounds, describeMistiming, expectedOutput, keysOf, latestFor } from './console-steps.js';
import type { ReadyStep, Scenario } from './scenario-file.js';
import type { Failure, ScenarioResult } from './scenario-result.js';
import { failureOfBuild } from './scenario-result.js';
import type { Wanted } from './step-values.js';
import { addressIn, namesPins, wantedAt } from './step-values.js';
import { Variation } from './variation.js';

const TRACE_LENGTH = 12;
interface RunSettings {
  strict: boolean;
  variation: number;
  coverage?: Coverage;
  slowTyping?: boolean;
  /** The tick from which the last instructions are kept. */
  traceFrom?: number;
}

type Mismatch = Pick<Failure, 'expected' | 'came' | 'missedTimeBound'>;

interface Moment {
  at: number;
  /** For how many ticks slow typing had held keys back by then. */
  paused: number;
}

export class ScenarioRun {
  readonly machine: Machine;
  private readonly symbols: Symbols;
  private readonly variation: Variation;
  private readonly traps: TrapSet;
  private readonly calculator: Calculator;
  private readonly recorders: Recorder[];
  private readonly warnings: Warning[] = [];
  private readonly fileWarnings: FileWarning[] = [];
  private readonly recent: Cycles[] = [];
  private readonly marks = new Map<string, Moment>();
  private readonly log: ConsoleLog;
  /** When the last step ended. */
  private moment: Moment = { at: 0, paused: 0 };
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
    const machine = within({ file: scenario.file }, () => {
      const config = scenario.config((warning) => this.fileWarnings.push(warning));
      return new Machine({ ...this.variation.configure(config), slowTyping });
    });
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
    const { scenario, warnings, fileWarnings, machine, settings } = this;
    const failure = (settings.strict ? failureOfBuild(fileWarnings, scenario.file) : undefined) ?? this.takeSteps();
    const result = { name: scenario.name, warnings, fileWarnings, time: machine.now };
    if (failure) return { ...result, failure };
    const isPremature = machine.queuedKeys > 0 && scenario.steps.at(-1)?.check !== undefined;
    return isPremature
      ? {
          ...result,
          note: `at the last check, the firmware had not yet been given ${count(machine.queuedKeys, 'typed key')}`,
        }
      : result;
  }

  private takeSteps(): Failure | undefined {
    // A run of no length brings out the warnings about the wiring, for a scenario that lets no time pass.
    this.machine.run({ until: 0 });
    for (const step of this.scenario.steps) {
      const outcome = within(step.place, () => this.take(step));
      const mismatch = this.hasFailedStrictly
        ? { expected: 'no warning', came: formatWarning(this.warnings[0]) }
        : outcome;
      if (mismatch) {
        mismatch.came += this.mistakenPress(step);
        return { place: step.place, ...mismatch, trace: this.recent.map((cycles) => traceLine(cycles, this.symbols)) };
      }
      if (step.mark !== undefined) this.marks.set(step.mark, this.moment);
    }
    return undefined;
  }

  private momentAt(at: number): Moment {
    return { at, paused: this.machine.internals.slowTypingPauses };
  }

  private get hasFailedStrictly(): boolean {
    return this.settings.strict && this.warnings.length > 0;
  }

  /** `press` names keys, but is easily taken for a push button's. */
  private mistakenPress(failed: ReadyStep): string {
    const { steps } = this.scenario;
    const pressed = steps.slice(0, steps.indexOf(failed)).map(({ press }) => press);
    const button = this.machine.devices.find(({ type, name }) => type === 'button' && pressed.includes(name));
    return button ? `; press types at the console, so for the button write set: { ${button.name}: press }` : '';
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
    if (step.type !== undefined) machine.type(keysOf(step.type, machine.console));
    if (step.press !== undefined) for (const key of keysOf(step.press, machine.console)) machine.press(key);
    if (step.send !== undefined) machine.send(bytesToSend(step.send, this.calculator));
    if (step.wait !== undefined) this.run({ until: machine.now + step.wait, stopWhenIdle: false });
    if (step.set) for (const place of wanted) place.write();
    if (step.tape) machine.loadTape(step.tape);
    if (step.reset) machine.reset();
    if (!step.check) this.moment = this.momentAt(machine.now);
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

  private expect(given: string | string[], step: Bounds): Mismatch | undefined {
    const { log } = this;
    const { form, sought, description } = expectedOutput(given, this.calculator);
    const found = log.search(form, sought);
    const arrived = (): number | undefined => {
      const last = found();
      return last === undefined ? undefined : log.arrivalOf(last);
    };
    const mismatch = this.waitFor(description, step, arrived, () => log.describe(form), 'outside');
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
    const expected = describe(wanted, asWanted);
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
    const { after: least, since } = step;
    const most = latestFor(step);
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
    const until = origin.at + most + 1;
    let stop: Stop = 'break';
    if (moment === undefined)
      stop = watch === 'outside' ? this.run({ until }) : this.runUntil(until, look, watch === 'traps');
    this.traps.clear();
    this.onChange = undefined;
    const expected = `${what} ${describeBounds(step)}`;
    const statesLimit = step.within !== undefined || least !== undefined;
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
      return { expected, came: came() + why + keys, missedTimeBound: statesLimit };
    }
    this.moment = this.momentAt(moment);
    const took = moment - origin.at;
    // The pauses of slow typing are not the firmware's, and must not help it to an `after`.
    const isEarly = least !== undefined && took - (this.moment.paused - origin.paused) < least;
    if (!isEarly && took <= most) return undefined;
    const timing = took < 0 ? 'it, before that began' : describeMistiming(took, isEarly);
    return { expected, came: timing, missedTimeBound: true };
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

function describe(wanted: readonly Wanted[], value: (place: Wanted) => string): string {
  return wanted.map((place) => `${place.name} = ${value(place)}`).join(', ');
}

function asWanted({ value, doubt }: Wanted): string {
  return doubt ? `${value} (${doubt})` : value;
}

function mismatchOf(wanted: readonly Wanted[]): Mismatch | undefined {
  const wrong = wanted.filter(({ value, read }) => read() !== value);
  return wrong.length > 0
    ? { expected: describe(wrong, asWanted), came: describe(wrong, ({ read }) => read()) }
    : undefined;
}
