// Warnings about a file, from reading, assembling or linking it. Warnings about a run are in the board's layer.

import type { Place } from './errors.js';
import { describePlace } from './errors.js';
import { printable } from './text-format.js';

/** docs/warnings.md says what each means. */
export type FileWarningKind =
  | 'overlap'
  | 'lost-carry'
  | 'duplicate-public'
  | 'label-like-instruction'
  | 'unread-escape'
  | 'empty-fill'
  | 'possible-lost-carry'
  | 'number-as-register'
  | 'even-condition'
  | 'extra-arguments'
  | 'guessed-dialect'
  | 'warning-directive'
  | 'shortened-name'
  | 'duplicate-start'
  | 'start-not-at-reset'
  | 'stack-in-rom'
  | 'stack-past-ram'
  | 'text-as-binary'
  | 'doubtful-image';

/** With these, the bytes are not those that the source asks for. The others may be what the writer meant. */
const WRONG_BYTES: readonly FileWarningKind[] = [
  'overlap',
  'lost-carry',
  'duplicate-public',
  'label-like-instruction',
  'unread-escape',
  'empty-fill',
];

export interface FileWarning {
  kind: FileWarningKind;
  place: Place;
  message: string;
  /** The line of source at that place. */
  text?: string;
}

/** Who hears of what is doubtful in a file, but does not stop it being read. */
export interface FileWarningListeners {
  /** Gets each warning as text. */
  warn?(message: string): void;
  /** Gets each warning as data. */
  onFileWarning?(warning: FileWarning): void;
}

/** A strict run or scenario fails with such a warning. */
export function meansWrongBytes({ kind }: FileWarning): boolean {
  return WRONG_BYTES.includes(kind);
}

/** On one line. */
export function describeFileWarning({ place, message }: FileWarning): string {
  const where = printable(describePlace(place));
  return where === '' ? message : `${where}: ${message}`;
}
