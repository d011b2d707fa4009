// Gathers a project's symbols: from its sources, its notes and its symbol files.

import { InputError } from '../../core/errors.js';
import type { Note } from '../../formats/symbols/notes.js';
import { NOTES_FILE } from '../../formats/symbols/notes.js';
import { readNotesFile } from '../../formats/symbols/notes-file.js';
import type { MachineConfig } from '../../machine/config/machine-config.js';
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

export function projectNotes(settings: ProjectSettings, options: ProjectOptions): Note[] {
  const { read, from } = options;
  const parse = ({ file, source }: ReturnType<FileReader>): Note[] => readNotesFile(source, file);
  if (settings.notes) return settings.notes.flatMap((name) => parse(read(name, from)));
  const found = findNotes(settings, options);
  try {
    return found ? parse(found) : [];
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    // The user did not name this file, and it may belong to another program.
    tell(options, { kind: 'unread-notes', place: error.place, message: `these notes are not used: ${error.reason}` });
    return [];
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
    try {
      return read(folder + NOTES_FILE, from);
    } catch {
      // There is none here. A user's own reader may say so with any kind of error.
    }
  }
  return undefined;
}
