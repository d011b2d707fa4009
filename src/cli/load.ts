import { formatDiagnostic } from '../asm/diagnostics.js';
import { LIMITS } from '../core/limits.js';
import type { Diskette } from '../formats/diskette.js';
import type { Image } from '../formats/image.js';
import { isYamlName } from '../formats/text.js';
import type { MachineConfig } from '../machine/config.js';
import { type FileReader, isAssembly, loadProgram } from '../machine/programs.js';
import { beside, readInput } from './files.js';
import { say } from './messages.js';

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

export function sayAssemblyWarnings(image: Image | Uint8Array | undefined): void {
  if (isAssembly(image)) for (const warning of image.warnings) say(formatDiagnostic(warning));
}

/** Reads `FILE.hex`, `FILE.asm` or `FILE.bin@ADDRESS`. */
export function readProgram(name: string, address?: number): Image {
  return loadProgram(name, { read: readFromDisk, address });
}

/** The YAML and schema libraries are slow to load, so they are loaded only for a machine file. */
export async function readMachine(
  file: string,
  openDiskette?: (file: string, writeProtected: boolean) => Diskette,
): Promise<MachineConfig> {
  const { readMachineFile } = await import('../machine/machine-file.js');
  return readMachineFile(readFile(file), {
    file,
    read: readFromDisk,
    openDiskette: openDiskette && ((name, from, protect) => openDiskette(beside(from, name), protect)),
  });
}
