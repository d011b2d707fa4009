// How a scenario ended, as plain data that can leave a worker.

import type { Problem } from '../../../src/cli/dap/board-protocol.js';
import type { ScenarioResult } from '../../../src/tools/scenario/scenario-result.js';

/** `error`: it could not be run. `stopped`: the user ended it early. */
export type Outcome = { result: ScenarioResult } | { error: Problem } | { stopped: true };
