// Finds the files around a source, for an editor.

import { type Dirent, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { InputError } from '../../core/errors.js';
import { kindByName } from '../../formats/file-kind.js';

export const MACHINE_FILES: readonly string[] = ['machine.yaml', 'machine.yml'];
export const TOO_MANY = 'there are too many files here to check a rename. Open a smaller folder';
/** More sources than this in a folder are a collection, and not a program. */
const MOST_SOURCES = 200;
const MOST_FILES_SEARCHED = 200_000;
const MOST_DEPTH = 8;

export function foldersUpFrom(file: string): string[] {
  const folder = dirname(file);
  return [folder, dirname(folder), dirname(dirname(folder))];
}

/** The files of a folder, and of the folders in it down to `depth`. A folder that cannot be read has none. */
export function filesBelow(folder: string, depth = MOST_DEPTH, files: string[] = []): string[] {
  let entries: Dirent[];
  try {
    entries = readdirSync(folder, { withFileTypes: true });
  } catch {
    return files;
  }
  for (const entry of entries) {
    const isSearched = depth > 0 && !entry.name.startsWith('.') && entry.name !== 'node_modules';
    if (!entry.isDirectory()) files.push(join(folder, entry.name));
    else if (isSearched && files.length > MOST_FILES_SEARCHED) throw new InputError(TOO_MANY, { file: folder });
    else if (isSearched) filesBelow(join(folder, entry.name), depth - 1, files);
  }
  return files;
}

/** The other files of its own folder first, and then those of the two folders above. */
export function filesNear(file: string): string[] {
  const files = new Set(foldersUpFrom(file).flatMap((folder) => filesBelow(folder, 0)));
  return [...files].filter((other) => other !== file);
}

function sourcesAmong(files: string[]): string[] {
  return files.filter((file) => kindByName(file) === 'source').slice(0, MOST_SOURCES);
}

export function sourcesNear(file: string): string[] {
  return sourcesAmong(filesNear(file));
}

/** The sources in the folders beside the file's own, as `src` is beside `inc`. */
export function sourcesAround(file: string): string[] {
  const [folder, parent] = foldersUpFrom(file);
  return sourcesAmong(filesBelow(parent, 1).filter((other) => ![folder, parent].includes(dirname(other))));
}
