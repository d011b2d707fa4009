// Replaces a whole file, so that a fault leaves its old contents or its new ones. Commands write through an OutputPlan.

import {
  accessSync,
  closeSync,
  constants,
  fchmodSync,
  fsyncSync,
  mkdirSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { attempt, statOf } from './file-system.js';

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

/** Makes a file and its folder. Fails if anything has that name, even a link that leads nowhere. */
export function writeFresh(file: string, data: string): void {
  attempt('write it', file, () => {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, data, { flag: 'wx' });
  });
}

export function removeFile(file: string): void {
  attempt('remove it', file, () => rmSync(file));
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

/** Fails now if `folder` could not be made, or files could not be made in it. */
export function checkFolder(folder: string): void {
  let nearest = resolve(folder);
  while (!statOf(nearest) && dirname(nearest) !== nearest) nearest = dirname(nearest);
  // With the slash and the dot, a file in the folder's place is an error too.
  attempt('make it', folder, () => accessSync(`${nearest}/.`, constants.W_OK));
}
