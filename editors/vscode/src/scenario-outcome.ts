// A scenario to run, and how it ended, as plain data that can pass to and from a worker.

import type { Problem } from '../../../src/cli/dap/board-protocol.js';
import type { ScenarioResult } from '../../../src/tools/scenario/scenario-result.js';

export interface Job {
  file: string;
  /** Whether to look for a change that would fix a failure. That may take some seconds. */
  wantsHint: boolean;
}

/** `error`: it could not be run. `stopped`: the user ended it early. */
export type Outcome = { result: ScenarioResult } | { error: Problem } | { stopped: true };
