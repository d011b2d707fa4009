// Builds a machine from a project's files.

import type { Assembly } from '../../asm/assembler.js';
import { assembleModule } from '../../asm/assembler.js';
import { AssemblyError } from '../../asm/diagnostics.js';
import type { MachineConfig } from '../../config/machine-config.js';
import { readBuildOptions, readMachineFile } from '../../config/machine-file.js';
import type { BuildOptions } from '../../config/program-files.js';
import { type FileReader, isAssembly } from '../../config/program-files.js';
import { InputError } from '../../core/errors.js';
import { readDiskImage } from '../../formats/disk-image.js';
import type { Diskette } from '../../formats/diskette.js';
import { kindByName, programKind } from '../../formats/file-kind.js';
import type { Image } from '../../formats/image.js';
import { writeIntelHex } from '../../formats/intel-hex.js';
import { readNotesFile } from '../../formats/notes-file.js';
import { readSymbolFile } from '../../formats/symbol-file.js';
import type { Symbols } from '../../trace/symbols.js';
import { type Files, MACHINE_FILE, type Problem, type Requests } from './protocol.js';

/** A project's files, in the place of a folder. */
export class ProjectFiles {
  /** What was doubtful in the files. */
  readonly notes: Set<string> = new Set();
  readonly used: Set<string> = new Set();

  constructor(private readonly files: Files) {}

  readonly read: FileReader = (name) => {
    const file = this.files.has(name)
      ? name
      : [...this.files.keys()].find((other) => other.toLowerCase() === name.toLowerCase());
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
    for (const [name, bytes] of this.files) {
      if (kindByName(name) === 'symbols') symbols.add(readSymbolFile(bytes, name));
      if (kindByName(name) === 'notes') symbols.addNotes(readNotesFile(bytes, name));
    }
  }

  private buildOptions(): BuildOptions {
    try {
      return readBuildOptions(this.read(MACHINE_FILE, undefined).source);
    } catch (error) {
      // A fault of the machine file is shown there.
      if (error instanceof InputError) return {};
      throw error;
    }
  }

  /** A source is assembled alone. Anything else is checked as a part of the machine. */
  lint(file: string): ReturnType<Requests['lint']> {
    const { source } = this.read(file, undefined);
    try {
      if (programKind(file, source) === 'source')
        return assembleModule(source, { ...this.buildOptions(), file, include: this.read }).warnings.filter(
          (warning) => warning.file === file,
        );
      if (kindByName(file) === 'notes') readNotesFile(source, file);
      else this.config();
      return [];
    } catch (error) {
      return problemsOf(error).flatMap(({ file: its, line = 1, column = 1, message }) =>
        its === file ? [{ severity: 'error' as const, message, line, column }] : [],
      );
    }
  }
}

export function problemsOf(error: unknown): Problem[] {
  if (error instanceof AssemblyError)
    return error.diagnostics.map(({ file, line, column, message }) => ({ file, line, column, message }));
  if (error instanceof InputError) return [{ ...error.place, message: error.reason }];
  throw error;
}
