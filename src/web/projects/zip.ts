// A project as a ZIP file.
import { unzipSync, zipSync } from 'fflate';
import { InputError } from '../../core/errors.js';
import { formatSize, LIMITS } from '../../core/limits.js';
import type { Files } from '../worker/protocol.js';

export function zipFiles(files: Files): Uint8Array {
  return zipSync(Object.fromEntries(files));
}

/** Folders inside the archive are left out of the names, since a project is flat. */
export function unzipFiles(archive: Uint8Array, file: string): Files {
  let total = 0;
  const filter = ({ name, originalSize }: { name: string; originalSize: number }): boolean => {
    total += originalSize;
    if (total > LIMITS.projectBytes)
      throw new InputError(`it unpacks to more than the ${formatSize(LIMITS.projectBytes)} that a project can hold`, {
        file,
      });
    return !/(^|\/)(\.|__MACOSX|$)/.test(name);
  };
  try {
    const entries = Object.entries(unzipSync(archive, { filter })).map(([name, bytes]): [string, Uint8Array] => [
      name.replace(/^.*\//, ''),
      bytes,
    ]);
    if (new Map(entries).size < entries.length)
      throw new InputError('two of its files have the same name, and a project has no folders', { file });
    return new Map(entries);
  } catch (error) {
    throw error instanceof InputError ? error : new InputError('this is not a whole ZIP file', { file });
  }
}
