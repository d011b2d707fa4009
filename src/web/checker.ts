// Runs a project's scenarios in their own worker, so that a long one blocks nothing and can be stopped.

import { kindByName } from '../formats/file-kind.js';
import { scenariosOf } from './projects/lab.js';
import type { CheckOutcome, Files } from './worker/protocol.js';
import { WorkerClient } from './worker/worker-client.js';

export class Checker {
  outcomes: CheckOutcome[] | undefined;
  /** The files that were checked. */
  files: Files = new Map();
  private worker: WorkerClient | undefined;

  constructor(
    private readonly changed: () => void,
    private readonly onFault: (message: string) => void,
  ) {}

  get isBusy(): boolean {
    return this.worker !== undefined;
  }

  get failed(): CheckOutcome[] {
    return this.outcomes?.filter(({ failure, error }) => failure || error) ?? [];
  }

  get hasPassed(): boolean {
    return this.outcomes !== undefined && this.failed.length === 0;
  }

  async run(files: Files): Promise<void> {
    this.stop();
    const worker = new WorkerClient(() => {}, this.onFault);
    this.worker = worker;
    this.changed();
    try {
      const outcomes: CheckOutcome[] = [];
      for (const scenario of scenariosOf(files)) outcomes.push(await worker.ask('check', files, scenario));
      Object.assign(this, { outcomes, files });
    } finally {
      worker.close();
      this.worker = undefined;
      this.changed();
    }
  }

  /** Forgets the outcomes too. */
  stop(): void {
    this.worker?.close();
    this.worker = undefined;
    this.outcomes = undefined;
    this.changed();
  }

  /** Whether these are still the files that were checked. A change to the task does not count. */
  isCurrent(files: Files): boolean {
    const names = [...files.keys(), ...this.files.keys()];
    return names.every((name) => this.files.get(name) === files.get(name) || kindByName(name) === 'markdown');
  }
}
