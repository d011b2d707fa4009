// Ends a call into a plugin that never returns. While it runs, the main thread sees no signal, key or time limit.

import { url as inspectorUrl } from 'node:inspector';
import { Worker } from 'node:worker_threads';

/** Counted in the processor's time, so that a suspended process, or a plugin that waits for a file, is left alone. */
export const LONGEST_CALL_SECONDS = 3;
const HOOK = 'sbc80PluginIsStuck';

/** The other thread. Only the inspector can run code in a busy thread, and end what it is doing. */
const WATCHER = `
const { workerData: calls } = require('node:worker_threads');
const spent = () => (process.cpuUsage().user + process.cpuUsage().system) / 1e6;
let [call, since] = [0, 0];
const timer = setInterval(() => {
  const now = Atomics.load(calls, 0);
  if (now !== call || now % 2 === 0) [call, since] = [now, spent()];
  if (spent() - since < ${LONGEST_CALL_SECONDS}) return;
  clearInterval(timer);
  const session = new (require('node:inspector').Session)();
  const alive = setInterval(() => {}, 1000);
  session.connectToMainThread();
  session.post('Runtime.evaluate', { expression: '${HOOK}()' }, () =>
    session.post('Runtime.terminateExecution', () => {
      session.disconnect();
      clearInterval(alive);
    }),
  );
}, 200);`;

/** Time for the watcher to disconnect. Node would otherwise say that it is waiting for a debugger. */
const DISCONNECT_MS = 200;

export class PluginWatchdog {
  /** Counts the starts and ends of outermost calls, and so is odd during one. */
  readonly calls: Int32Array = new Int32Array(new SharedArrayBuffer(4));
  private depth = 0;

  /** `faultAt` is given an error with the stack of the endless call. What it returns ends the command. */
  start(faultAt: (stuck: Error) => Error): void {
    // Under a debugger, a call may take as long as its author likes.
    if (inspectorUrl() !== undefined) return;
    const onStuck = (): void => {
      const fault = faultAt(new Error());
      setTimeout(() => {
        throw fault;
      }, DISCONNECT_MS);
    };
    Object.assign(globalThis, { [HOOK]: onStuck });
    new Worker(WATCHER, { eval: true, workerData: this.calls, execArgv: [] }).unref();
  }

  enter(): void {
    if (this.depth++ === 0) this.calls[0]++;
  }

  leave(): void {
    if (--this.depth === 0) this.calls[0]++;
  }
}
