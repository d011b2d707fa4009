// All that is known when a step has run out of time, and the form of what is found.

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

export interface Finding {
  fact: string;
  /** Given only where the fact is a fault, whatever the program is meant to do. */
  fix?: string;
  /** True if it says where to make the fix, so that no hint is needed. */
  namesPlace?: boolean;
}

export interface Diagnosis {
  /** What is wrong, if that can be told. */
  cause?: Finding;
  /** What the program is doing. */
  state?: string;
}
