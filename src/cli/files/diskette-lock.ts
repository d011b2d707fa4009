// Keeps two processes from writing one diskette image.
import { readdirSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { InputError } from '../../core/errors.js';
import { attempt, statOf } from './file-system.js';

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

/**
 * Takes the sole right to write an image, and returns a function that gives it up. Each process puts down a lock file
 * with its own number and then looks for others, so two can both lose but never both win. A dead one's is swept away.
 */
export function lockImage(file: string): () => void {
  const target = statOf(file) ? realpathSync(file) : file;
  const [folder, prefix] = [dirname(target), `.${basename(target)}.`];
  const own = join(folder, `${prefix}${process.pid}.lock`);
  const release = (): void => {
    process.off('exit', release);
    rmSync(own, { force: true });
  };
  attempt('write it', file, () => writeFileSync(own, ''));
  process.on('exit', release);
  for (const name of readdirSync(folder)) {
    const [, pid, kind] = (name.startsWith(prefix) && /^(\d+)\.(lock|tmp)$/.exec(name.slice(prefix.length))) || [];
    if (pid === undefined || Number(pid) === process.pid) continue;
    if (!isRunning(Number(pid))) rmSync(join(folder, name), { force: true });
    else if (kind === 'lock') {
      release();
      throw new InputError(
        `the image is in use by process ${pid}; if that is not sbc80, delete ${join(folder, name)}`,
        { file },
      );
    }
  }
  return release;
}
