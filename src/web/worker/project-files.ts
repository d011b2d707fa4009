// Builds a machine from a project's files.

import { InputError } from '../../core/errors.js';
import { readDiskImage } from '../../formats/disks/disk-image.js';
import type { Diskette } from '../../formats/disks/diskette.js';
import type { FileKind } from '../../formats/file-kind.js';
import { kindByName } from '../../formats/file-kind.js';
import type { Image } from '../../formats/images/image.js';
import { writeIntelHex } from '../../formats/images/intel-hex.js';
import { NOTES_FILE, type Note } from '../../formats/symbols/notes.js';
import type { MachineConfig } from '../../machine/config/machine-config.js';
import { type FileReader, isAssembly } from '../../machine/config/program-files.js';
import type { Assembly } from '../../toolchain/asm/assembler.js';
import { AssemblyError } from '../../toolchain/asm/diagnostics.js';
import type { Workspace } from '../../toolchain/language/workspace.js';
import { openProject, outlineProject, type Project } from '../../tools/project/open-project.js';
import type { ProjectOptions, ProjectSettings } from '../../tools/project/project-settings.js';
import { projectNotes, projectSymbols } from '../../tools/project/project-symbols.js';
import type { Scenario } from '../../tools/scenario/scenario-file.js';
import { readScenario } from '../../tools/scenario/scenario-file.js';
import type { Symbols } from '../../tools/symbols/symbols.js';
import { type Files, MACHINE_FILE, type Problem } from './protocol.js';

/** A project's files, read as if they were a folder. */
export class ProjectFiles implements Workspace {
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

  open(): Project {
    return openProject(this.settings, this.options);
  }

  /** For a machine that has come from a snapshot. */
  symbolsFor(restored: MachineConfig): Symbols {
    const symbols = projectSymbols(restored, this.settings, this.options);
    for (const source of this.sourcesOf(restored)) symbols.addAssembly(source);
    return symbols;
  }

  notes(): Note[] {
    return projectNotes(this.settings, this.options);
  }

  /** The page has no flags. A symbol file or a notes file counts because it is in the project. */
  private get settings(): ProjectSettings {
    const named = (kind: FileKind): string[] => [...this.files.keys()].filter((name) => kindByName(name) === kind);
    const notes = named('notes');
    return {
      machine: MACHINE_FILE,
      symbols: named('symbols'),
      notes: notes.every((name) => name === NOTES_FILE) ? undefined : notes,
    };
  }

  private get options(): ProjectOptions {
    return { read: this.read, openDiskette: (name, _, protect) => this.diskette(name, protect) };
  }

  /** A snapshot keeps no source, so this finds those of the project that make the same bytes. */
  private sourcesOf(restored: MachineConfig): Assembly[] {
    const imagesOf = ({ program, rom }: MachineConfig): (Image | Uint8Array | undefined)[] => [program, rom?.image];
    const saved = imagesOf(restored).map((image) => image && 'segments' in image && writeIntelHex(image));
    try {
      return imagesOf(this.open().config)
        .filter(isAssembly)
        .filter((source) => saved.includes(writeIntelHex(source)));
    } catch {
      return [];
    }
  }

  scenario(file: string): Scenario {
    return readScenario(this.read(file, undefined).source, { file, read: this.read });
  }

  sourcesBeside(file: string): string[] {
    return [...this.files.keys()].filter((other) => other !== file && kindByName(other) === 'source');
  }

  machineOf(): ReturnType<Workspace['machineOf']> {
    try {
      const { programs, ...facts } = outlineProject(MACHINE_FILE, this.options);
      return { ...facts, linked: programs };
    } catch (error) {
      // An error in the machine file is shown in that file, not in each source.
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
