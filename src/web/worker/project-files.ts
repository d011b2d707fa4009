// Builds a machine from a project's files.

import { InputError } from '../../core/errors.js';
import { readDiskImage } from '../../formats/disks/disk-image.js';
import type { Diskette } from '../../formats/disks/diskette.js';
import { kindByName } from '../../formats/file-kind.js';
import type { Image } from '../../formats/images/image.js';
import { writeIntelHex } from '../../formats/images/intel-hex.js';
import { readNotesFile } from '../../formats/symbols/notes-file.js';
import { readSymbolFile } from '../../formats/symbols/symbol-file.js';
import type { MachineConfig } from '../../machine/config/machine-config.js';
import { readBuildOptions, readCardPorts, readMachineFile } from '../../machine/config/machine-file.js';
import { type FileReader, isAssembly } from '../../machine/config/program-files.js';
import type { Assembly } from '../../toolchain/asm/assembler.js';
import { AssemblyError } from '../../toolchain/asm/diagnostics.js';
import type { Workspace } from '../../toolchain/language/workspace.js';
import type { Scenario } from '../../tools/scenario/scenario-file.js';
import { readScenario } from '../../tools/scenario/scenario-file.js';
import type { Symbols } from '../../tools/symbols/symbols.js';
import { type Files, MACHINE_FILE, type Problem } from './protocol.js';

/** A project's files, in the place of a folder. */
export class ProjectFiles implements Workspace {
  /** What was doubtful in the files. */
  readonly notes: Set<string> = new Set();
  readonly used: Set<string> = new Set();

  constructor(private readonly files: Files) {}

  readonly read: FileReader = (name) => {
    // A project has no folders, and a ZIP's are dropped when it is opened.
    const bare = name.replace(/^.*[/\\]/, '');
    const file = this.files.has(bare)
      ? bare
      : [...this.files.keys()].find((other) => other.toLowerCase() === bare.toLowerCase());
    if (file === undefined) throw new InputError('the project has no such file', { file: name });
    this.used.add(file);
    return { file, source: this.files.get(file) as Uint8Array };
  };

  diskette(name: string, writeProtected = false): Diskette {
    const { file, source } = this.read(name, undefined);
    return Object.assign(readDiskImage(source, file), { file, writeProtected });
  }

  config(): MachineConfig {
    const { source } = this.read(MACHINE_FILE, undefined);
    return readMachineFile(source, {
      file: MACHINE_FILE,
      read: this.read,
      warn: (message) => this.notes.add(message),
      openDiskette: (name, _, protect) => this.diskette(name, protect),
    });
  }

  /** A snapshot keeps no source, so this finds those of the project that make the same bytes. */
  sourcesOf(restored: MachineConfig): Assembly[] {
    const imagesOf = ({ program, rom }: MachineConfig): (Image | Uint8Array | undefined)[] => [program, rom?.image];
    const saved = imagesOf(restored).map((image) => image && 'segments' in image && writeIntelHex(image));
    try {
      return imagesOf(this.config())
        .filter(isAssembly)
        .filter((source) => saved.includes(writeIntelHex(source)));
    } catch {
      return [];
    }
  }

  addSymbolsTo(symbols: Symbols): void {
    for (const [name, bytes] of this.files)
      if (kindByName(name) === 'symbols') symbols.add(readSymbolFile(bytes, name));
    this.addNotesTo(symbols);
  }

  addNotesTo(symbols: Symbols): void {
    for (const [name, bytes] of this.files)
      if (kindByName(name) === 'notes') symbols.addNotes(readNotesFile(bytes, name));
  }

  scenario(file: string): Scenario {
    return readScenario(this.read(file, undefined).source, { file, read: this.read });
  }

  sourcesBeside(file: string): string[] {
    return [...this.files.keys()].filter((other) => other !== file && kindByName(other) === 'source');
  }

  machineOf(): ReturnType<Workspace['machineOf']> {
    try {
      const { source } = this.read(MACHINE_FILE, undefined);
      return { options: readBuildOptions(source), cards: readCardPorts(source) };
    } catch (error) {
      // A fault of the machine file is shown there.
      if (error instanceof InputError) return { options: {}, cards: [] };
      throw error;
    }
  }
}

export function problemsOf(error: unknown): Problem[] {
  if (error instanceof AssemblyError)
    return error.diagnostics.map(({ file, line, column, message }) => ({ file, line, column, message }));
  if (error instanceof InputError) return [{ ...error.place, message: error.reason }];
  throw error;
}
