// Runs a scenario's file, as `sbc80 test` does.

import { problemOf } from '../../../src/cli/dap/board-protocol.js';
import { readFile, readFromDisk } from '../../../src/cli/files/reading.js';
import { InputError } from '../../../src/core/errors.js';
import { withHint } from '../../../src/tools/scenario/hints.js';
import { readScenario } from '../../../src/tools/scenario/scenario-file.js';
import { runScenario } from '../../../src/tools/scenario/scenario-runner.js';
import type { Job, Outcome } from './scenario-outcome.js';

export function tryScenario({ file, wantsHint }: Job): Outcome {
  try {
    const scenario = readScenario(readFile(file), { file, read: readFromDisk });
    const result = runScenario(scenario);
    return { result: wantsHint ? withHint(scenario, result) : result };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { error: problemOf(error.reason, error.place) };
  }
}
