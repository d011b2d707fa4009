// What the language service needs to know of an editor's files.

import type { SourceOptions } from '../asm/passes.js';
import type { CardPorts } from './port-reference.js';

export interface MachineFacts {
  options: SourceOptions;
  cards: CardPorts[];
  /** The files that are linked into its program. */
  linked?: readonly string[];
}

/** The files that an editor can see, as they are being edited. */
export interface Workspace {
  /** Finds the file that is named `name` in the file `from`. Throws an InputError if it cannot. */
  read(name: string, from: string | undefined): { file: string; source: string | Uint8Array };
  /** The other sources that most likely include this file, or are linked with it. Called at every edit. */
  sourcesBeside(file: string): string[];
  /** @internal The sources in the folders beside this file's own. They are tried when it has undefined names. */
  sourcesAround?(file: string): string[];
  /** Every source and object file that could use this file, for a rename. Without this, `sourcesBeside` is used. */
  projectFiles?(file: string): string[];
  /** What the machine file says, if there is one. */
  machineOf(file: string): MachineFacts;
}
