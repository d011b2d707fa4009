// Starts and stops the program of a debug session, and tells the editor why it has stopped.

import type { DebugProtocol as Dap } from '@vscode/debugprotocol';
import { InputError } from '../../core/errors.js';
import { NEVER } from '../../core/scheduler.js';
import { formatWarning } from '../../hardware/board/warnings/warnings.js';
import type { Goal } from '../../tools/debug/goals.js';
import type { ScenarioPlayback } from '../../tools/scenario/scenario-playback.js';
import type { Failure } from '../../tools/scenario/scenario-result.js';
import { describeFailure } from '../../tools/scenario/test-report.js';
import type { BoardLink } from './board-link.js';
import type { BreakpointSets } from './breakpoint-sets.js';
import type { Client } from './client.js';
import type { Launch } from './launch.js';
import { type Ending, PacedRun } from './paced-run.js';

export const THREAD = 1;
/** As the exit statuses of the command. */
const [SUCCESS, FAILED, FAULT] = [0, 1, 2];

export class Execution {
  private run: PacedRun | undefined;
  private hasEnded = false;
  /** While the run stands at the failure of its scenario. */
  private failure: Failure | undefined;
  private exitCode = SUCCESS;

  constructor(
    private readonly launch: Launch,
    private readonly client: Client,
    private readonly link: BoardLink,
    private readonly sets: BreakpointSets,
  ) {
    const { debug, playback } = launch;
    playback?.abandoned.listen(() =>
      client.print('important', 'You have changed the board, so the scenario has stopped. The board runs on.\n'),
    );
    // The monitor's boot is not worth watching.
    if (debug.machine.internals.booting) debug.go('entry', { until: playback?.endsAt });
  }

  get isRunning(): boolean {
    return this.run !== undefined;
  }

  /** Acts at once, or if the program is running, between two slices of the run. */
  between<T>(action: () => T): T | Promise<T> {
    return this.run ? this.run.between(action) : action();
  }

  begin(): void {
    const { debug, options } = this.launch;
    const hit = debug.hitHere();
    if (hit) debug.pause = { reason: 'breakpoint', hit };
    if (hit || (options.stopOnEntry && !options.noDebug)) this.stopAtPause();
    else this.go('continue');
  }

  async go(goal: Goal): Promise<void> {
    if (this.isRunning || this.hasEnded) return;
    const { debug, playback, speed } = this.launch;
    const isPastEnd = debug.machine.now >= (playback?.endsAt ?? NEVER) && this.exitCode === FAILED;
    // After a failure, a step shows what would have come next, and "continue" ends the session.
    if (isPastEnd && goal === 'continue') return this.end();
    debug.aim(goal);
    this.run = new PacedRun(debug, {
      speed,
      limit: () => (playback && !isPastEnd ? playback.endsAt : NEVER),
      flush: () => this.link.flush(),
      waiting: () => this.link.noteWaiting(),
    });
    try {
      const ending = await this.run.finish();
      this.run = undefined;
      if (!this.hasEnded) this.report(ending);
    } catch (error) {
      this.run = undefined;
      this.client.print('important', `${error instanceof InputError ? error.message : `internal error: ${error}`}\n`);
      this.exitCode = FAULT;
      this.end();
    }
  }

  pause(): void {
    this.run?.quit();
  }

  end(): void {
    if (this.hasEnded) return;
    this.hasEnded = true;
    this.run?.quit();
    this.client.send('exited', { exitCode: this.exitCode });
    this.client.send('terminated');
  }

  /** Reports the stop that the debugger's `pause` describes. */
  stopAtPause(): void {
    const { reason, hit, warning } = this.launch.debug.pause;
    if (warning) {
      this.stopped({ reason: 'exception', text: formatWarning(warning) });
    } else if (hit) {
      this.stopped({
        reason: hit.breakpoint.on === 'execute' ? 'breakpoint' : 'data breakpoint',
        text: hit.text,
        hitBreakpointIds: [this.sets.clientId(hit.breakpoint.id)],
      });
    } else {
      this.stopped({ reason: reason === 'beginning' ? 'entry' : reason });
    }
  }

  exceptionInfo(): Dap.ExceptionInfoResponse['body'] {
    const { failure } = this;
    const { warning } = this.launch.debug.pause;
    const breakMode = 'always';
    if (failure)
      return { exceptionId: 'the scenario failed', description: describeFailure({ ...failure, trace: [] }), breakMode };
    if (!warning) throw new InputError('the run has not stopped at a warning');
    return { exceptionId: warning.kind, description: `${warning.cause}. ${warning.mend}.`, breakMode };
  }

  private report(ending: Ending): void {
    const { playback, options } = this.launch;
    if (ending === 'break') this.stopAtPause();
    else if (ending === 'quit') this.stopped({ reason: 'pause' });
    else if (ending === 'limit' && playback) this.endScenario(playback);
    else if (options.stopOnHalt && !options.noDebug) this.stopped({ reason: 'pause', description: 'Halted' });
    else this.end();
  }

  private endScenario({ result }: ScenarioPlayback): void {
    const { client } = this;
    const { failure, note } = result;
    client.tell('sbc80/result', result);
    if (note) client.print('console', `note: ${note}\n`);
    client.print('console', failure ? `The scenario failed: ${describeFailure(failure)}\n` : 'The scenario passed.\n');
    if (failure) this.exitCode = FAILED;
    if (!failure || this.launch.options.noDebug) this.end();
    else this.stopped({ reason: 'exception', description: 'The scenario failed', text: failure.came }, failure);
  }

  private stopped(why: Dap.StoppedEvent['body'], failure?: Failure): void {
    this.failure = failure;
    this.link.flush();
    this.client.send('stopped', { ...why, threadId: THREAD, allThreadsStopped: true });
  }
}
