// Where the package's own files are.

import { join } from 'node:path';

/** This file is two folders deep both as source and when it is bundled into the command. */
export function inPackage(path: string): string {
  return join(__dirname, '../..', path);
}
