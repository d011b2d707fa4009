// What every use of a real board has in common: the port, Ctrl-C, and a line of progress.

import { count } from '../../core/text-format.js';
import type { Progress } from '../../tools/remote/memory-transfer.js';
import { quitOnInterruption } from '../running/signals.js';
import { endLine, say, showStatus } from '../terminal/messages.js';
import type { OpenPort, PortFlags } from './open-port.js';
import { openPort } from './open-port.js';

const ESC = 0x1b;
/** Off a terminal, progress is a line at each of this many steps. */
const STEPS_IN_A_LOG = 4;

class Interrupted extends Error {}

/** Ctrl-C ends the work at once, and brings a monitor that is listening to its prompt. Then this gives undefined. */
export async function withPort<T>(
  flags: PortFlags,
  work: (port: OpenPort) => Promise<T>,
  advice = '',
): Promise<T | undefined> {
  const port = await openPort(flags);
  const stopWatching = quitOnInterruption(() => port.fail(new Interrupted()));
  try {
    return await work(port);
  } catch (error) {
    if (!(error instanceof Interrupted)) throw error;
    port.write(Uint8Array.of(ESC));
    say(`sbc80: interrupted; the work is not finished${advice}`);
    return undefined;
  } finally {
    endLine();
    stopWatching();
    await port.close();
  }
}

export function showProgress(): Progress {
  let current = { stage: '', began: 0, done: -1, step: 0 };
  return (stage, done, total) => {
    if (stage !== current.stage) current = { stage, began: performance.now(), done: -1, step: 0 };
    if (done === current.done) return;
    current.done = done;
    const seconds = done > 0 ? Math.round(((performance.now() - current.began) * (total - done)) / done / 1000) : 0;
    const text = `${stage}: ${done.toLocaleString('en-US')} of ${count(total, 'byte')}${seconds > 1 ? `, ${seconds} s to go` : ''}`;
    const step = Math.floor((STEPS_IN_A_LOG * done) / total);
    if (process.stderr.isTTY) showStatus(text);
    else if (step > current.step) say(text);
    current.step = step;
  };
}
