// Paths, and plain messages for failed system calls.
import { readdirSync, type Stats, statSync } from 'node:fs';
import { basename, dirname, isAbsolute, join } from 'node:path';
import { InputError } from '../../core/errors.js';

const CAUSES: Record<string, string> = {
  ENOENT: 'no such file or folder',
  ENOTDIR: 'a part of the path is not a folder',
  EEXIST: 'something else has that name',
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
  ECONNREFUSED: 'nothing is listening there',
  ETIMEDOUT: 'it does not answer',
  EHOSTUNREACH: 'that host cannot be reached',
  ENOTFOUND: 'no host has that name',
  ERR_INVALID_ARG_VALUE: 'that is not a file name',
};

/** A failed system call as a plain message. Anything else is passed on as it is. */
export function hostError(error: unknown, doing: string, file: string): unknown {
  const { code } = error as NodeJS.ErrnoException;
  if (typeof code !== 'string') return error;
  return new InputError(`cannot ${doing}: ${CAUSES[code] ?? code}`, { file });
}

export function attempt<T>(doing: string, file: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw hostError(error, doing, file);
  }
}

export function statOf(file: string): Stats | undefined {
  try {
    return statSync(file);
  } catch {
    return undefined;
  }
}

/** Whether both names lead to one file that exists. */
export function isSameFile(one: string | undefined, other: string | undefined): boolean {
  const [a, b] = [one, other].map((file) => (file === undefined ? undefined : statOf(file)));
  return a !== undefined && a.ino === b?.ino && a.dev === b.dev;
}

/** A path that is written in the file `from`. Names from CP/M and Windows come in either case, and with either slash. */
export function beside(from: string | undefined, name: string): string {
  const path = isAbsolute(name) ? name : join(dirname(from ?? '.'), name.replaceAll('\\', '/'));
  return inAnyCase(path);
}

/** Each step of the path that is not there as written is taken in another case, if just one name fits. */
function inAnyCase(path: string): string {
  if (statOf(path) || dirname(path) === path) return path;
  const folder = inAnyCase(dirname(path));
  const asWritten = join(folder, basename(path));
  if (statOf(asWritten) || !statOf(folder)?.isDirectory()) return asWritten;
  const wanted = basename(path).toLowerCase();
  const matches = attempt('read it', path, () => readdirSync(folder)).filter((other) => other.toLowerCase() === wanted);
  return matches.length === 1 ? join(folder, matches[0]) : asWritten;
}

/** The shell has opened these already. To open one again would empty a log that it leads to. */
export function standardStream(file: string): NodeJS.WriteStream | undefined {
  if (file === '/dev/stdout' || file === '/dev/fd/1') return process.stdout;
  return file === '/dev/stderr' || file === '/dev/fd/2' ? process.stderr : undefined;
}
