// A debug adapter in this process, and the client's side of it.

import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { Adapter } from '../../../src/cli/dap/adapter.js';
import { filesRead } from '../../../src/cli/files/reading.js';
import { folderWith } from '../../support/command.js';
import { READ_KEY } from '../../support/machines.js';
import { soon } from '../fake-host.js';

/** The key is sent back by line 9. */
export const ECHOING = `${READ_KEY}
       OUT 0ECH
       JMP POLL`;

/** An adapter that has been initialized, in a folder of these files. It launches a.asm unless told otherwise. */
export async function adapterWith(files, initialize = {}) {
  const folder = folderWith(files);
  const program = join(folder, 'a.asm');
  const adapter = new Adapter();
  const events = [];
  let respond = (_response) => {};
  adapter.onDidSendMessage((message) => (message.type === 'event' ? events.push(message) : respond(message)));
  const send = (command, args = {}) =>
    new Promise((resolve) => {
      respond = resolve;
      adapter.handleMessage({ type: 'request', seq: 9, command, arguments: args });
    });
  async function ask(command, args) {
    const { success, message, body } = await send(command, args);
    if (!success) throw new Error(message);
    return body;
  }
  /** Gives the body of the next event of this name, and forgets all up to it. */
  async function next(name) {
    const found = await soon(() => events.find(({ event }) => event === name));
    events.splice(0, events.indexOf(found) + 1);
    return found.body;
  }
  const launch = (options) => ask('launch', { program, ...options });
  const move = (command, args) => ask(command, args).then(() => next('stopped'));
  const frames = async (args) => (await ask('stackTrace', args)).stackFrames;
  const bodiesOf = (name) => events.filter(({ event }) => event === name).map(({ body }) => body);
  const capabilities = await ask('initialize', { linesStartAt1: true, columnsStartAt1: true, ...initialize });
  onTestFinished(async () => {
    await send('terminate');
    filesRead.clear();
  });
  return { send, ask, next, launch, move, frames, events, bodiesOf, folder, program, capabilities };
}
