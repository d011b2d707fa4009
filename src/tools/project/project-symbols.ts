// Gathers a project's symbols: from its sources, its notes and its symbol files.

import { InputError } from '../../core/errors.js';
import type { Note } from '../../formats/symbols/notes.js';
import { NOTES_FILE } from '../../formats/symbols/notes.js';
import { readNotesFile } from '../../formats/symbols/notes-file.js';
import { readSymbolFile } from '../../formats/symbols/symbol-file.js';
import type { MachineConfig } from '../../machine/config/machine-config.js';
import type { OpenMachineFile } from '../../machine/config/machine-file.js';
import type { FileReader } from '../../machine/config/program-files.js';
import { tell } from '../../machine/config/program-files.js';
import { addSymbolFiles } from '../symbols/symbol-files.js';
import { Symbols } from '../symbols/symbols.js';
import type { ProjectOptions, ProjectSettings } from './project-settings.js';
import { blame } from './project-settings.js';

/** `config` is the project's own, or that of a snapshot. */
export function projectSymbols(config: MachineConfig, settings: ProjectSettings, options: ProjectOptions): Symbols {
  const symbols = Symbols.of(config);
  symbols.addNotes(projectNotes(settings, options));
  blame(options, 'symbols', () => addSymbolFiles(symbols, settings.symbols ?? [], options.read, options.from));
  return symbols;
}

/** `build` writes NAME.sym beside NAME.A23.bin. The images run without it, and it never hides a name that the user gave. */
export function addSymbolsOfBuild(
  symbols: Symbols,
  { file, settings }: OpenMachineFile,
  options: ProjectOptions,
): void {
  const stem = /^(.+)\.A23\.bin$/.exec(settings.rom?.sockets?.A23 ?? '')?.[1];
  const found = stem === undefined ? undefined : readIfThere(options.read, `${stem}.sym`, file);
  const labels = found && unlessUnreadable('symbols', options, () => readSymbolFile(found.source, found.file));
  symbols.add(new Map([...(labels ?? [])].filter(([name]) => symbols.lookUp(name) === undefined)));
}

export function projectNotes(settings: ProjectSettings, options: ProjectOptions): Note[] {
  const { read, from } = options;
  const parse = ({ file, source }: ReturnType<FileReader>): Note[] => readNotesFile(source, file);
  if (settings.notes) return settings.notes.flatMap((name) => parse(read(name, from)));
  const found = findNotes(settings, options);
  return (found && unlessUnreadable('notes', options, () => parse(found))) ?? [];
}

/** For a file that the user did not name, which may belong to another program. */
function unlessUnreadable<T>(what: string, options: ProjectOptions, parse: () => T): T | undefined {
  try {
    return parse();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    tell(options, { kind: 'unread-notes', place: error.place, message: `these ${what} are not used: ${error.reason}` });
    return undefined;
  }
}

function readIfThere(read: FileReader, name: string, from: string | undefined): ReturnType<FileReader> | undefined {
  try {
    return read(name, from);
  } catch {
    // A user's own reader may say that there is no such file with any kind of error.
    return undefined;
  }
}

/** The first notes.yaml beside the machine file, the program, the firmware, or the file that has the settings. */
function findNotes(
  { machine, program = [], rom }: ProjectSettings,
  { read, from }: ProjectOptions,
): ReturnType<FileReader> | undefined {
  const neighbours = [machine, [program].flat()[0], rom].filter((name) => name !== undefined);
  const folders = neighbours.map((name) => name.replace(/[^/\\]*$/, ''));
  for (const folder of new Set(from === undefined ? folders : [...folders, ''])) {
    const found = readIfThere(read, folder + NOTES_FILE, from);
    if (found) return found;
  }
  return undefined;
}
