// From the library's places to VS Code's.

import { Location, Range, Uri } from 'vscode';
import type { Place } from '../../../src/core/errors.js';

/** VS Code cuts a range at the end of its line. */
const END_OF_LINE = 10_000;

/** From the column to the end of the line. Undefined if the place has no line. */
export function locationOf({ file, line, column = 1 }: Place): Location | undefined {
  if (file === undefined || line === undefined) return undefined;
  return new Location(Uri.file(file), new Range(line - 1, column - 1, line - 1, END_OF_LINE));
}
