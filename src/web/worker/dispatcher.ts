// Passes each request to the server that handles it, and posts the reply.

import { MachineServer } from './machine-server.js';
import { ProjectServer } from './project-server.js';
import type { FromWorker, ToWorker } from './protocol.js';
import { refusalFor } from './refusal.js';

export function createDispatcher(post: (message: FromWorker) => void): (request: ToWorker) => Promise<void> {
  const machine = new MachineServer(post);
  const project = new ProjectServer();
  return async ({ id, name, args }) => {
    const server = name in project ? project : machine;
    try {
      const result = (server as unknown as Record<string, (...given: unknown[]) => unknown>)[name](...args);
      post({ kind: 'reply', id, value: result instanceof Promise ? await result : result });
    } catch (error) {
      post({ kind: 'reply', id, refusal: refusalFor(error) });
    }
    if (server === machine && name !== 'drawn') machine.afterRequest();
  };
}
