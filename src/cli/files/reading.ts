// Reads the command's input files, within their limits.

import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { InputError } from '../../core/errors.js';
import type { FileWarning } from '../../core/file-warnings.js';
import { formatSize, LIMITS } from '../../core/limits.js';
import { listOf } from '../../core/text-format.js';
import { describeExtra, readDiskImage } from '../../formats/disks/disk-image.js';
import type { Diskette } from '../../formats/disks/diskette.js';
import { isYamlName } from '../../formats/file-kind.js';
import type { Image } from '../../formats/images/image.js';
import type { BuildOptions } from '../../machine/config/program-files.js';
import { type FileReader, loadProgram } from '../../machine/config/program-files.js';
import { DIALECTS, type Dialect } from '../../toolchain/asm/dialects.js';
import type { SourceOptions } from '../../toolchain/asm/passes.js';
import { parseDefines } from '../../toolchain/asm/passes.js';
import { sayFileWarning } from '../terminal/advice.js';
import { sayOnce } from '../terminal/messages.js';
import { attempt, beside } from './file-system.js';

/** Every file that this command has read, so that none of them is overwritten. */
export const filesRead: Set<string> = new Set();

export const readFromDisk: FileReader = (name, from) => {
  const file = from === undefined ? name : beside(from, name);
  filesRead.add(file);
  return { file, source: readInput(file, isYamlName(file) ? LIMITS.yamlBytes : LIMITS.fileBytes) };
};

/** How the library reaches the user's files, and reports warnings about them. */
export const FROM_DISK = { read: readFromDisk, onFileWarning: (warning: FileWarning): void => sayFileWarning(warning) };

export function readFile(file: string): Uint8Array {
  return readFromDisk(file, undefined).source;
}

/** The options of every command that takes source. */
export interface SourceFlags {
  dialect?: Dialect;
  define?: string[];
  include?: string[];
}

export function sourceOptions({ dialect, define = [], include }: SourceFlags): SourceOptions {
  if (dialect !== undefined && !DIALECTS.includes(dialect)) throw new InputError(`the dialect is ${listOf(DIALECTS)}`);
  return { dialect, defines: parseDefines(define), includeFolders: include };
}

/** Reads `FILE.hex`, `FILE.asm` or `FILE.bin@ADDRESS`. */
export function readProgram(name: string, options: BuildOptions, address?: number): Image {
  return loadProgram(name, { ...options, ...FROM_DISK, address });
}

/** Reads a file, or a pipe or a device. One that is larger than `limit` is refused. */
export function readInput(file: string, limit: number = LIMITS.fileBytes): Uint8Array {
  const bytes = readStart(file, limit + 1);
  if (bytes.length > limit) throw new InputError(`the file is larger than the limit of ${formatSize(limit)}`, { file });
  return bytes;
}

/** The first `most` bytes, or all if there are fewer. */
export function readStart(file: string, most: number = LIMITS.fileBytes): Uint8Array {
  return attempt('read it', file, () => {
    const fd = openSync(file, 'r');
    try {
      const stats = fstatSync(fd);
      const buffer = new Uint8Array(stats.isFile() && stats.size > 0 ? Math.min(stats.size, most) : most);
      let length = 0;
      for (let got = 1; got > 0 && length < buffer.length; length += got)
        got = readSync(fd, buffer, length, buffer.length - length, null);
      return buffer.slice(0, length);
    } finally {
      closeSync(fd);
    }
  });
}

export function readDiskette(file: string): Diskette {
  const diskette = readDiskImage(readFile(file), file);
  if (diskette.extra)
    sayOnce(`sbc80: ${file}: ${describeExtra(diskette)}; no controller can reach that, and a write keeps it`);
  return diskette;
}
