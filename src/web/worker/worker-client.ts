// The page's connection to the worker.
import { InputError } from '../../core/errors.js';
import type { FromWorker, Requests, ToWorker } from './protocol.js';

const WORKER_URL = URL.createObjectURL(new Blob([WORKER_SOURCE], { type: 'text/javascript' }));

/** Starts the worker, and makes its requests look like calls. */
export class WorkerClient {
  private readonly worker = new Worker(WORKER_URL);
  private readonly waiting = new Map<number, { resolve(value: never): void; reject(error: Error): void }>();
  private lastId = 0;

  constructor(
    onMessage: (message: Exclude<FromWorker, { kind: 'reply' }>) => void,
    onFault: (message: string) => void,
  ) {
    this.worker.onerror = (event): void => onFault(event.message);
    this.worker.onmessage = ({ data }: MessageEvent<FromWorker>): void => {
      if (data.kind !== 'reply') {
        onMessage(data);
        return;
      }
      const caller = this.waiting.get(data.id);
      this.waiting.delete(data.id);
      if (data.refusal === undefined) caller?.resolve(data.value as never);
      else caller?.reject(new InputError(data.refusal));
    };
  }

  /** Requests that are still waiting never get a reply. */
  close(): void {
    this.worker.terminate();
  }

  ask<Name extends keyof Requests>(
    name: Name,
    ...args: Parameters<Requests[Name]>
  ): Promise<Awaited<ReturnType<Requests[Name]>>> {
    const message: ToWorker = { id: ++this.lastId, name, args };
    this.worker.postMessage(message);
    return new Promise((resolve, reject) => this.waiting.set(message.id, { resolve, reject }));
  }
}
