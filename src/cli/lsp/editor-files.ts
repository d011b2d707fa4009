// The files of an editor: those that are open as they are being edited, and the others as they are on the disk.

import { readdirSync } from 'node:fs';
import { basename, dirname, isAbsolute, join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { TextDocuments } from 'vscode-languageserver/node';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import { readBuildOptions, readCardPorts } from '../../config/machine-file.js';
import { InputError } from '../../core/errors.js';
import { LIMITS } from '../../core/limits.js';
import { kindByName } from '../../formats/file-kind.js';
import type { Workspace } from '../../language/language-service.js';
import { attempt, beside, statOf } from '../files/file-system.js';
import { readInput } from '../files/reading.js';

const MACHINE_FILES = ['machine.yaml', 'machine.yml'];
/** More sources than this in a folder are a collection, and not a program. */
const MOST_SOURCES = 200;

/** A buffer that has no file goes by its URI. */
export function fileOf(uri: string): string {
  return uri.startsWith('file:') ? fileURLToPath(uri) : uri;
}

export class EditorFiles implements Workspace {
  private readonly machines = new Map<string, ReturnType<Workspace['machineOf']>>();

  constructor(private readonly documents: TextDocuments<TextDocument>) {}

  forget(): void {
    this.machines.clear();
  }

  uriOf(file: string): string {
    return this.open(file)?.uri ?? pathToFileURL(file).href;
  }

  read(name: string, from: string | undefined): { file: string; source: string | Uint8Array } {
    const file = from === undefined ? name : beside(from, name);
    const text = this.open(file)?.getText();
    if (text === undefined && statOf(file)?.isFile() === false) throw new InputError('this is not a file', { file });
    return { file, source: text ?? readInput(file) };
  }

  sourcesBeside(file: string): string[] {
    const folder = dirname(file);
    if (!isAbsolute(file) || !statOf(folder)?.isDirectory()) return [];
    const names = attempt('read it', folder, () => readdirSync(folder));
    const sources = names.filter((name) => kindByName(name) === 'source' && name !== basename(file));
    return sources.slice(0, MOST_SOURCES).map((name) => join(folder, name));
  }

  machineOf(file: string): ReturnType<Workspace['machineOf']> {
    const folder = dirname(file);
    const machine = this.machines.get(folder) ?? this.readMachine(folder);
    this.machines.set(folder, machine);
    return machine;
  }

  private readMachine(folder: string): ReturnType<Workspace['machineOf']> {
    const file = MACHINE_FILES.map((name) => join(folder, name)).find((path) => statOf(path)?.isFile());
    try {
      if (file) {
        const source = readInput(file, LIMITS.yamlBytes);
        return { options: readBuildOptions(source, { file }), cards: readCardPorts(source, file) };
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
