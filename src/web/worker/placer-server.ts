// Answers the page's request to place dumps. It runs in a worker of its own.

import { firstFreeName } from '../projects/project.js';
import { socketsForDumps } from './dump-sockets.js';
import { ProjectFiles } from './project-files.js';
import type { FromPlacer, ToPlacer } from './protocol.js';
import { refusalFor } from './refusal.js';

export function answerPlacing({ files, dumps }: ToPlacer, post: (message: FromPlacer) => void): void {
  const added = new Map<string, Uint8Array>();
  const addFile = (stem: string, bytes: Uint8Array): string => {
    const name = firstFreeName(`${stem}.bin`, (candidate) => files.has(candidate) || added.has(candidate));
    added.set(name, bytes);
    return name;
  };
  const progress = (text: string): void => post({ kind: 'progress', text });
  try {
    post({ kind: 'placed', placement: socketsForDumps(new ProjectFiles(files), dumps, addFile, progress), added });
  } catch (error) {
    post({ kind: 'refused', refusal: refusalFor(error) });
  }
}
