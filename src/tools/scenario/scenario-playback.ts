// A scenario under the debugger. The scenario runs to its end first, and the debugger then plays that run again.
// So breakpoints and steps cannot change its timing, and its result is the same as under `sbc80 test`.

import { NEVER } from '../../core/scheduler.js';
import { Emitter } from '../../core/signal.js';
import { Debugger } from '../debug/debugger.js';
import type { Scenario } from './scenario-file.js';
import type { ScenarioResult } from './scenario-result.js';
import { runScenario } from './scenario-runner.js';
import { TwinTarget } from './twin-target.js';

/** A byte that was printed, or a warning. A machine does not announce these again when it replays its past. */
interface Announcement {
  position: number;
  repeat(): void;
}

interface Recording {
  debug: Debugger;
  announcements: Announcement[];
  hasFailed: boolean;
}

function record(scenario: Scenario, slowTyping: boolean): Recording {
  const target = new TwinTarget(scenario, { strict: scenario.strict, variation: 0, slowTyping });
  const { machine, symbols } = target;
  const debug = new Debugger(machine, symbols);
  const announcements: Announcement[] = [];
  const keep = <T>(emitter: Emitter<T>): (() => void) =>
    emitter.listen((value) =>
      announcements.push({ position: debug.history.position, repeat: () => emitter.emit(value) }),
    );
  const listeners = [
    keep(machine.output),
    keep(machine.printer),
    keep(machine.warnings),
    machine.warnings.listen((warning) => debug.noteWarning(warning)),
  ];
  const { failure } = target.perform();
  for (const remove of listeners) remove();
  return { debug, announcements, hasFailed: failure !== undefined };
}

export class ScenarioPlayback {
  /** It stands at power-on. */
  readonly debug: Debugger;
  readonly result: ScenarioResult;
  /** The user has given the machine an input of their own. The rest of the scenario is dropped. */
  readonly abandoned: Emitter<void> = new Emitter();
  /** The tick at which the scenario passes or fails. NEVER once it has been abandoned. */
  endsAt: number;
  private announcements: Announcement[];
  private announced = 0;

  /** Throws an InputError if the scenario cannot be run. */
  constructor(scenario: Scenario) {
    this.result = runScenario(scenario);
    const first = record(scenario, false);
    const neededSecondRun = first.hasFailed && !this.result.failure;
    const { debug, announcements } = neededSecondRun ? record(scenario, true) : first;
    this.debug = debug;
    this.announcements = announcements;
    this.endsAt = debug.machine.now;
    debug.history.rewind();
    const stopListening = debug.machine.internals.inputs.listen(() => {
      stopListening();
      this.endsAt = NEVER;
      this.announcements = [];
      this.abandoned.emit();
    });
  }

  /** Call after each run. The machine announces the output and the warnings that it has now come to, each only once. */
  announce(): void {
    const { announcements, debug } = this;
    while (announcements[this.announced]?.position <= debug.history.position) announcements[this.announced++].repeat();
  }
}
