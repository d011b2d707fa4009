// Runs a scenario in a thread of its own, so that a long one blocks nothing and can be stopped.

import { Worker } from 'node:worker_threads';
import type { CancellationToken } from 'vscode';
import type { Job, Outcome } from './scenario-outcome.js';

export async function runInWorker(script: string, job: Job, token: CancellationToken): Promise<Outcome> {
  const worker = new Worker(script, { workerData: job });
  const listener = token.onCancellationRequested(() => worker.terminate());
  const outcome = await new Promise<Outcome>((resolve) => {
    worker.on('message', resolve);
    worker.on('error', (error) => resolve({ error: { message: `internal error: ${error}`, place: {} } }));
    worker.on('exit', () => resolve({ stopped: true }));
  });
  listener.dispose();
  return outcome;
}
