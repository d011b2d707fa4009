// Reads the command's input files, within their limits.

import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import type { MachineConfig } from '../../config/machine-config.js';
import { type FileReader, loadProgram } from '../../config/program-files.js';
import { InputError } from '../../core/errors.js';
import { formatSize, LIMITS } from '../../core/limits.js';
import { describeExtra, readDiskImage } from '../../formats/disk-image.js';
import type { Diskette } from '../../formats/diskette.js';
import { isYamlName } from '../../formats/file-kind.js';
import type { Image } from '../../formats/image.js';
import { sayOnce } from '../terminal/messages.js';
import { attempt, beside } from './file-system.js';

/** Every file that this command has read, so that none of them is overwritten. */
export const filesRead: Set<string> = new Set();

export const readFromDisk: FileReader = (name, from) => {
  const file = from === undefined ? name : beside(from, name);
  filesRead.add(file);
  return { file, source: readInput(file, isYamlName(file) ? LIMITS.yamlBytes : LIMITS.fileBytes) };
};

export function readFile(file: string): Uint8Array {
  return readFromDisk(file, undefined).source;
}

/** Reads `FILE.hex`, `FILE.asm` or `FILE.bin@ADDRESS`. */
export function readProgram(name: string, address?: number): Image {
  return loadProgram(name, { read: readFromDisk, warn: sayOnce, address });
}

/** The YAML and schema libraries are slow to load, so they are loaded only for a machine file. */
export async function readMachine(
  file: string,
  openDiskette?: (file: string, writeProtected: boolean) => Diskette,
): Promise<MachineConfig> {
  const { readMachineFile } = await import('../../config/machine-file.js');
  return readMachineFile(readFile(file), {
    file,
    read: readFromDisk,
    warn: sayOnce,
    openDiskette: openDiskette && ((name, from, protect) => openDiskette(beside(from, name), protect)),
  });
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

export function readDiskette(file: string): Diskette {
  const diskette = readDiskImage(readFile(file), file);
  if (diskette.extra)
    sayOnce(`sbc80: ${file}: ${describeExtra(diskette)}; no controller can reach that, and a write keeps it`);
  return diskette;
}
