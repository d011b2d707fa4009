// The files of an editor: those that are open as they are being edited, and the others as they are on the disk.

import { lstatSync, realpathSync } from 'node:fs';
import { dirname, isAbsolute, join, sep } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { TextDocuments } from 'vscode-languageserver/node';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import { InputError } from '../../core/errors.js';
import { LIMITS } from '../../core/limits.js';
import { kindByName } from '../../formats/file-kind.js';
import type { FileReader } from '../../machine/config/program-files.js';
import type { Workspace } from '../../toolchain/language/workspace.js';
import { outlineProject } from '../../tools/project/open-project.js';
import { beside, statOf } from '../files/file-system.js';
import {
  filesBelow,
  foldersUpFrom,
  MACHINE_FILES,
  sourcesAround,
  sourcesNear,
  TOO_MANY,
} from '../files/nearby-files.js';
import { readInput } from '../files/reading.js';

const MOST_PROJECT_FILES = 5000;

/** A buffer that has no file goes by its URI. */
export function fileOf(uri: string): string {
  return uri.startsWith('file:') ? fileURLToPath(uri) : uri;
}

/** Programs that include one file through different links must be seen to share it. */
function throughLink(file: string): string {
  return statOf(file) && lstatSync(file).isSymbolicLink() ? realpathSync(file) : file;
}

export class EditorFiles implements Workspace {
  /** The folders that the editor has open. */
  roots: string[] = [];
  private readonly machines = new Map<string, ReturnType<Workspace['machineOf']>>();

  constructor(private readonly documents: TextDocuments<TextDocument>) {}

  forget(): void {
    this.machines.clear();
  }

  uriOf(file: string): string {
    return this.open(file)?.uri ?? pathToFileURL(file).href;
  }

  read(name: string, from: string | undefined): { file: string; source: string | Uint8Array } {
    const file = from === undefined ? name : throughLink(beside(from, name));
    const text = this.open(file)?.getText();
    if (text === undefined && statOf(file)?.isFile() === false) throw new InputError('this is not a file', { file });
    return { file, source: text ?? readInput(file) };
  }

  sourcesBeside(file: string): string[] {
    return isAbsolute(file) ? sourcesNear(file) : [];
  }

  sourcesAround(file: string): string[] {
    return isAbsolute(file) ? sourcesAround(file) : [];
  }

  /** All that is open, and all in the editor's folder. Where that does not reach above the file, its neighbours too. */
  projectFiles(file: string): string[] {
    if (!isAbsolute(file)) return [];
    const [folder, parent, grandparent] = foldersUpFrom(file);
    const root = this.roots.find((candidate) => folder.startsWith(join(candidate, sep)));
    const around = root === undefined ? [...filesBelow(folder), ...filesBelow(parent, 1)] : filesBelow(root);
    const open = this.documents.all().map(({ uri }) => fileOf(uri));
    const files = [...new Set([...around, ...filesBelow(grandparent, 0), ...open])].filter((other) =>
      ['source', 'object', 'include'].includes(kindByName(other) ?? ''),
    );
    if (files.length > MOST_PROJECT_FILES) throw new InputError(TOO_MANY);
    return files;
  }

  machineOf(file: string): ReturnType<Workspace['machineOf']> {
    const folder = dirname(file);
    const machine = this.machines.get(folder) ?? this.readMachine(folder);
    this.machines.set(folder, machine);
    return machine;
  }

  private readMachine(folder: string): ReturnType<Workspace['machineOf']> {
    const file = foldersUpFrom(join(folder, 'source'))
      .flatMap((above) => MACHINE_FILES.map((name) => join(above, name)))
      .find((path) => statOf(path)?.isFile());
    try {
      if (file) {
        const read: FileReader = (name) => ({ file: name, source: readInput(name, LIMITS.yamlBytes) });
        const { programs, ...facts } = outlineProject(file, { read });
        return { ...facts, linked: programs.map((name) => beside(file, name)) };
      }
    } catch (error) {
      // A faulty machine file is no reason to stop helping with the source.
      if (!(error instanceof InputError)) throw error;
    }
    return { options: {}, cards: [] };
  }

  private open(file: string): TextDocument | undefined {
    return this.documents.all().find(({ uri }) => fileOf(uri) === file);
  }
}
