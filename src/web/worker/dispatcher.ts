// Passes each request to the server that handles it, and posts the reply.

import { InputError } from '../../core/errors.js';
import { MachineServer } from './machine-server.js';
import { ProjectServer } from './project-server.js';
import type { FromWorker, ToWorker } from './protocol.js';

export function createDispatcher(post: (message: FromWorker) => void): (request: ToWorker) => Promise<void> {
  const machine = new MachineServer(post);
  const project = new ProjectServer();
  return async ({ id, name, args }) => {
    const server = name in project ? project : machine;
    try {
      const result = (server as unknown as Record<string, (...given: unknown[]) => unknown>)[name](...args);
      post({ kind: 'reply', id, value: result instanceof Promise ? await result : result });
    } catch (error) {
      post({ kind: 'reply', id, refusal: error instanceof InputError ? error.message : `internal error: ${error}` });
    }
    if (server === machine && name !== 'drawn') machine.afterRequest();
  };
}
