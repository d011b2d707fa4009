import {
  accessSync,
  closeSync,
  constants,
  fchmodSync,
  fstatSync,
  fsyncSync,
  openSync,
  readdirSync,
  readSync,
  realpathSync,
  renameSync,
  rmSync,
  type Stats,
  statSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, isAbsolute, join } from 'node:path';
import { InputError } from '../core/errors.js';
import { formatSize, LIMITS } from '../core/limits.js';

const CAUSES: Record<string, string> = {
  ENOENT: 'no such file or folder',
  ENOTDIR: 'a part of the path is not a folder',
  EISDIR: 'it is a folder',
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  EROFS: 'the file system is read-only',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the file would be larger than this system allows',
  ELOOP: 'its links go round in a circle',
  ENAMETOOLONG: 'the name is too long',
  EADDRINUSE: 'the port is in use',
  EADDRNOTAVAIL: 'this computer has no such address',
  ENOTFOUND: 'no host has that name',
  ERR_INVALID_ARG_VALUE: 'that is not a file name',
};

/** A failed system call as a plain message. Anything else is passed on as it is. */
export function hostError(error: unknown, doing: string, file: string): unknown {
  const { code } = error as NodeJS.ErrnoException;
  return typeof code === 'string' ? new InputError(`cannot ${doing}: ${CAUSES[code] ?? code}`, { file }) : error;
}

export function attempt<T>(doing: string, file: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw hostError(error, doing, file);
  }
}

/** Reads a file, or a pipe or a device, up to a limit. */
export function readInput(file: string, limit: number = LIMITS.fileBytes): Uint8Array {
  return attempt('read it', file, () => {
    const fd = openSync(file, 'r');
    try {
      const stats = fstatSync(fd);
      const buffer = new Uint8Array(Math.min(stats.isFile() && stats.size > 0 ? stats.size : limit, limit) + 1);
      let length = 0;
      for (let got = 1; got > 0 && length < buffer.length; length += got)
        got = readSync(fd, buffer, length, buffer.length - length, null);
      if (length > limit) throw new InputError(`the file is larger than the limit of ${formatSize(limit)}`, { file });
      return buffer.slice(0, length);
    } finally {
      closeSync(fd);
    }
  });
}

export function statOf(file: string): Stats | undefined {
  try {
    return statSync(file);
  } catch {
    return undefined;
  }
}

/** Writes beside the file and renames, so that a fault at any moment leaves the old contents or the new. */
export function writeWhole(file: string, data: Uint8Array | string, { sync = true }: { sync?: boolean } = {}): void {
  attempt('write it', file, () => {
    const old = statOf(file);
    if (old && !old.isFile()) return writeFileSync(file, data);
    const target = old ? realpathSync(file) : file;
    if (old) closeSync(openSync(target, 'r+'));
    const temporary = join(dirname(target), `.${basename(target)}.${process.pid}.tmp`);
    const fd = openSync(temporary, 'w');
    try {
      if (old) fchmodSync(fd, old.mode);
      writeFileSync(fd, data);
      if (sync) fsyncSync(fd);
      return renameSync(temporary, target);
    } catch (error) {
      rmSync(temporary, { force: true });
      throw error;
    } finally {
      closeSync(fd);
    }
  });
}

/** Fails now, before any work is done, if `writeWhole` would fail for want of a folder or of permission. */
export function checkWritable(file: string): void {
  attempt('write it', file, () => {
    const old = statOf(file);
    if (old?.isDirectory()) closeSync(openSync(file, 'r+'));
    if (old) accessSync(file, constants.W_OK);
    if (!old || old.isFile()) accessSync(dirname(old ? realpathSync(file) : file), constants.W_OK);
  });
}

/** Refuses an output that would overwrite one of the command's own inputs. */
export function keepApart(output: string, inputs: Iterable<string | undefined>): void {
  const target = statOf(output);
  if (!target?.isFile()) return;
  for (const input of inputs) {
    const source = input === undefined ? undefined : statOf(input);
    if (source?.ino === target.ino && source.dev === target.dev) {
      throw new InputError('this is also an input, and writing it would destroy it; choose another name', {
        file: output,
      });
    }
  }
}

/** Refuses two outputs that are one file. A device such as /dev/null, and `-`, can take any number. */
export function keepDistinct(outputs: readonly (string | undefined)[]): void {
  const seen = new Set<string>();
  for (const file of outputs) {
    if (file === undefined || file === '-') continue;
    const old = statOf(file);
    const home = old ?? statOf(dirname(file));
    if (!home || (old && !old.isFile())) continue;
    const identity = `${home.dev} ${home.ino} ${old ? '' : basename(file)}`;
    if (seen.has(identity))
      throw new InputError('two outputs have this name, and one would overwrite the other; give each its own', {
        file,
      });
    seen.add(identity);
  }
}

/** A path that is written in the file `from`. Names from CP/M and Windows come in either case, and with either slash. */
export function beside(from: string | undefined, name: string): string {
  const path = isAbsolute(name) ? name : join(dirname(from ?? '.'), name.replaceAll('\\', '/'));
  if (statOf(path) || !statOf(dirname(path))?.isDirectory()) return path;
  const wanted = basename(path).toLowerCase();
  const matches = attempt('read it', path, () => readdirSync(dirname(path))).filter(
    (other) => other.toLowerCase() === wanted,
  );
  return matches.length === 1 ? join(dirname(path), matches[0]) : path;
}
