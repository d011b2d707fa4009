// The worker's entry point.
import './no-eval.js';
import { InputError } from '../../core/errors.js';
import { MachineServer } from './machine-server.js';
import type { FromWorker, ToWorker } from './protocol.js';

const post = (message: FromWorker): void => self.postMessage(message);
const server = new MachineServer(post);

self.onmessage = async ({ data: { id, name, args } }: MessageEvent<ToWorker>): Promise<void> => {
  try {
    const result = (server[name] as (...args: unknown[]) => unknown)(...args);
    post({ kind: 'reply', id, value: result instanceof Promise ? await result : result });
  } catch (error) {
    post({ kind: 'reply', id, refusal: error instanceof InputError ? error.message : `internal error: ${error}` });
  }
  if (name !== 'drawn' && name !== 'lint') server.afterRequest();
};
