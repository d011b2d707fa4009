// Writes whole output files, so that a fault loses neither an input nor the old contents.

import {
  accessSync,
  closeSync,
  constants,
  fchmodSync,
  fsyncSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { InputError } from '../../core/errors.js';
import { kindByName } from '../../formats/file-kind.js';
import { flatten, type Image } from '../../formats/image.js';
import { writeIntelHex } from '../../formats/intel-hex.js';
import { writeSRecords } from '../../formats/s-records.js';
import { print } from '../terminal/messages.js';
import { attempt, statOf } from './file-system.js';
import { filesRead } from './reading.js';

export function withExtension(file: string, extension: string): string {
  return file.replace(/(\.[^./\\@]*)?(@[^./\\]*)?$/, extension);
}

/** An image in the form that the file's name asks for. */
export function imageContents(image: Image, file: string): string | Uint8Array {
  if (kindByName(file) === 'hex') return writeIntelHex(image);
  if (kindByName(file) === 's-records') return writeSRecords(image);
  if (kindByName(file) === 'binary') return flatten(image);
  throw new InputError('name the output .hex for Intel HEX, .s19 for S-records, or .bin, .rom or .com for a binary', {
    file,
  });
}

/** Checks every name first, so that a mistake in one leaves all as they were. `-` is stdout. */
export function writeOutputs(outputs: Iterable<readonly [file: string, contents: string | Uint8Array]>): void {
  const files = [...outputs];
  keepDistinct(files.map(([file]) => file));
  for (const [file] of files.filter(([name]) => name !== '-')) {
    keepApart(file, filesRead);
    checkWritable(file);
  }
  for (const [file, contents] of files) {
    if (file === '-') print(contents);
    else writeWhole(file, contents);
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
