// All that is known when a step has run out of time.

import type { CheckContext } from '../checks/check-context.js';
import type { InterruptEnable } from '../checks/interrupt-enable.js';
import type { RunHistory } from './run-history.js';

export interface Scene {
  context: CheckContext;
  enable: InterruptEnable;
  history: RunHistory;
  /** The state count half-way through the wait. What has not happened since then is taken to have stopped. */
  lately: number;
  /** How many keys have not been sent yet. */
  queuedKeys: number;
}
