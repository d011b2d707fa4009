// Runs a scenario on a real board, as far as its console reaches.

import { InputError, placed, within } from '../../core/errors.js';
import type { FileWarning } from '../../core/file-warnings.js';
import { quote } from '../../core/text-format.js';
import { milliseconds } from '../../core/time.js';
import { lowestAddress } from '../../formats/images/image.js';
import { Machine } from '../../machine/machine.js';
import { Calculator } from '../debug/expressions.js';
import { ConsoleLog } from '../scenario/console-log.js';
import {
  bytesToSend,
  describeBounds,
  describeMistiming,
  expectedOutput,
  keysOf,
  latestFor,
} from '../scenario/console-steps.js';
import type { ReadyStep, Scenario } from '../scenario/scenario-file.js';
import type { Failure, ScenarioResult, SkippedStep } from '../scenario/scenario-result.js';
import { failureOfBuild } from '../scenario/scenario-result.js';
import { Symbols } from '../symbols/symbols.js';
import type { Progress } from './memory-transfer.js';
import { checkLoadable, loadRemoteMemory } from './memory-transfer.js';
import { MonitorClient } from './monitor-client.js';
import type { SerialLine } from './serial-line.js';
import { type LineReader, RemoteError } from './serial-line.js';
import { typeKey } from './typing.js';

export interface RemoteScenarioOptions {
  progress?: Progress;
  /** Asks the owner to press reset. Without it, nobody is waited for. */
  askForReset?(): void;
}

/** How long an owner is given to reach the button. */
const RESET_WAIT_MS = 30_000;
const BOOT_TIME = milliseconds(5000);

/** Steps that only look. They are passed over, and the scenario goes on. */
const UNSEEN = {
  check: 'check looks at registers, memory or pins',
  await: 'await looks at registers, memory or pins',
  reach: 'reach looks at the program counter',
} as const;
/** Steps that act. What follows them could not be trusted, so the scenario ends there. */
const UNDOABLE = {
  set: 'set changes registers, memory or pins',
  tape: 'tape needs a reader',
  reset: 'reset needs the button',
} as const;

function reasonIn(reasons: Record<string, string>, step: ReadyStep): string | undefined {
  return Object.entries(reasons).find(([action]) => step[action as keyof ReadyStep])?.[1];
}

const toMs = (ticks: number): number => ticks / milliseconds(1);

/** When a step ended, by the line's clock. After a step that was passed over, it may be up to `doubt` later. */
interface Moment {
  at: number;
  doubt: number;
}

/** A program for RAM is loaded and started. Firmware must be in the board's sockets already. */
export async function runRemoteScenario(
  scenario: Scenario,
  line: SerialLine,
  options: RemoteScenarioOptions = {},
): Promise<ScenarioResult> {
  const fileWarnings: FileWarning[] = [];
  within({ file: scenario.file }, () => scenario.config((warning) => fileWarnings.push(warning)));
  const failure = scenario.strict ? failureOfBuild(fileWarnings, scenario.file) : undefined;
  if (failure) return { name: scenario.name, failure, warnings: [], fileWarnings, time: 0 };
  return { ...(await new RemoteRun(scenario, new MonitorClient(line), options).perform()), fileWarnings };
}

class RemoteRun {
  private readonly reader: LineReader;
  /** It gives the symbols, and tells what the monitor prints at reset. */
  private readonly twin: Machine;
  private readonly calculator: Calculator;
  private readonly log: ConsoleLog;
  private readonly skipped: SkippedStep[] = [];
  private readonly marks = new Map<string, Moment>();
  private moment: Moment = { at: 0, doubt: 0 };
  /** How many bytes at the start of the log are the twin's sign-on, and not the board's. */
  private signOn = 0;
  private needsFirmware = false;

  constructor(
    private readonly scenario: Scenario,
    private readonly monitor: MonitorClient,
    private readonly options: RemoteScenarioOptions,
  ) {
    this.reader = monitor.reader;
    this.twin = within({ file: scenario.file }, () => new Machine(scenario.config()));
    const symbols = Symbols.of(this.twin.internals.computers[0]);
    for (const more of scenario.symbols) symbols.addDebugInfo(more);
    this.calculator = new Calculator(this.twin, symbols);
    this.log = new ConsoleLog(this.twin.config.serial?.terminal?.flowControl === 'xon-xoff');
  }

  async perform(): Promise<ScenarioResult> {
    const { reader, scenario, skipped } = this;
    await this.start();
    const began = reader.line.now();
    this.moment.at = began;
    reader.heard.listen((byte) => this.log.add(byte, reader.line.now()));
    let failure: Failure | undefined;
    let ended = false;
    for (const step of scenario.steps) {
      const reason: string | undefined = ended ? 'it follows a step that could not be done' : reasonIn(UNDOABLE, step);
      ended = reason !== undefined;
      if (reason) skipped.push({ place: step.place, reason });
      else failure = await this.take(step).catch((error) => Promise.reject(placed(error, step.place)));
      if (failure) break;
      if (step.mark !== undefined) this.marks.set(step.mark, this.moment);
    }
    if (failure && this.needsFirmware) failure.came += "; this scenario's firmware must be in the board's sockets";
    return { name: scenario.name, failure, skipped, warnings: [], time: milliseconds(reader.line.now() - began) };
  }

  private async start(): Promise<void> {
    const { twin, monitor, options } = this;
    const { program } = twin.config;
    const toLoad = program && lowestAddress(program) > 0 ? program : undefined;
    this.needsFirmware = !toLoad && !twin.internals.board.isMonitor(0);
    if (this.needsFirmware) {
      options.askForReset?.();
      if (options.askForReset) this.moment.doubt = RESET_WAIT_MS;
      return;
    }
    if (toLoad) checkLoadable(toLoad);
    await monitor.connect().catch((error) => {
      if (!options.askForReset || !(error instanceof RemoteError)) throw error;
      options.askForReset();
      return monitor.connect(RESET_WAIT_MS);
    });
    this.logSignOn();
    if (!toLoad) return;
    await loadRemoteMemory(monitor, toLoad, options.progress);
    await monitor.go(toLoad.start ?? lowestAddress(toLoad));
  }

  private logSignOn(): void {
    const booting = new Machine({ ...this.scenario.config(), program: undefined });
    booting.output.listen((byte) => {
      this.log.add(byte, 0);
      this.signOn++;
    });
    booting.run({ until: BOOT_TIME });
  }

  private async take(step: ReadyStep): Promise<Failure | undefined> {
    const { reader, twin } = this;
    if (step.expect !== undefined) return this.expect(step.expect, step);
    const unseen = reasonIn(UNSEEN, step);
    if (unseen) {
      this.skipped.push({ place: step.place, reason: unseen });
      if (!step.check) this.moment = { ...this.moment, doubt: this.moment.doubt + toMs(latestFor(step)) };
      return undefined;
    }
    const began = reader.line.now();
    if (step.type !== undefined) for (const key of keysOf(step.type, twin.console)) await typeKey(reader, key);
    for (const key of keysOf(step.press ?? '', twin.console)) {
      reader.line.write(Uint8Array.of(key));
      await reader.pass(reader.quietMs + reader.characterMs);
    }
    if (step.send !== undefined) reader.line.write(bytesToSend(step.send, this.calculator));
    if (step.wait === undefined) {
      // The twin only queues keys, so its time counts from the first.
      this.moment = { at: began, doubt: this.moment.doubt + reader.line.now() - began };
    } else {
      await reader.pass(toMs(step.wait));
      this.moment = { at: reader.line.now(), doubt: 0 };
    }
    return undefined;
  }

  private async expect(given: string | string[], step: ReadyStep): Promise<Failure | undefined> {
    const { reader, log } = this;
    const { form, sought, description } = expectedOutput(given, this.calculator);
    const origin = step.since === undefined ? this.moment : this.marks.get(step.since);
    if (!origin) throw new InputError(`no earlier step has the mark ${quote(step.since ?? '')}`);
    // Times are taken at this end of the line, and so are given the benefit of its delays.
    const deadline = origin.at + origin.doubt + toMs(latestFor(step)) + reader.answerMs;
    const found = log.search(form, sought);
    while (found() === undefined && reader.line.now() < deadline) await reader.next(deadline - reader.line.now());
    const last = found();
    const fail = (came: string): Failure => ({
      place: step.place,
      expected: `${description} ${describeBounds(step)}`,
      came,
      trace: [],
    });
    if (last === undefined) return fail(log.describe(form));
    const at = log.arrivalOf(last);
    log.consume(last);
    if (last < this.signOn) {
      this.skipped.push({ place: step.place, reason: 'the monitor prints this only at reset' });
      return undefined;
    }
    this.moment = { at, doubt: 0 };
    const isEarly = step.after !== undefined && at - origin.at + reader.answerMs < toMs(step.after);
    return isEarly || at > deadline ? fail(describeMistiming(milliseconds(at - origin.at), isEarly)) : undefined;
  }
}
