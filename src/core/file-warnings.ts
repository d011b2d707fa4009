// Warnings about a file, from reading, assembling or linking it. Warnings about a run are in the board's layer.

import type { Place } from './errors.js';
import { describePlace } from './errors.js';
import { listOf, printable } from './text-format.js';

/** docs/warnings.md says what each means. */
export type FileWarningKind =
  | 'overlap'
  | 'lost-carry'
  | 'duplicate-public'
  | 'label-like-instruction'
  | 'unread-escape'
  | 'empty-fill'
  | 'likely-mistake'
  | 'possible-lost-carry'
  | 'number-as-register'
  | 'even-condition'
  | 'extra-arguments'
  | 'tolerated-error'
  | 'guessed-dialect'
  | 'warning-directive'
  | 'shortened-name'
  | 'duplicate-start'
  | 'start-not-at-reset'
  | 'stack-in-rom'
  | 'stack-past-ram'
  | 'data-past-ram'
  | 'misplaced'
  | 'bytes-in-ram'
  | 'code-in-ram'
  | 'text-as-binary'
  | 'doubtful-image'
  | 'unread-notes'
  | 'decimal-base';

/** With these, the bytes are not those that the source asks for. The others may be what the writer meant. */
const WRONG_BYTES: readonly FileWarningKind[] = [
  'overlap',
  'lost-carry',
  'duplicate-public',
  'label-like-instruction',
  'unread-escape',
  'empty-fill',
  'likely-mistake',
  'code-in-ram',
];

/** A flag of the command, and a key of the machine file. */
export interface SuggestedSetting {
  name: 'dialect' | 'stack' | 'restart0';
  value?: string;
}

export interface FileWarning {
  kind: FileWarningKind;
  place: Place;
  /** What may be wrong. The message can be shown alone. */
  message: string;
  /** What to do about it, in words that hold for every front. */
  advice?: string;
  /** Any one of these settings would fix it. Each front says how its users give a setting. */
  settings?: SuggestedSetting[];
  /** The line of source at that place. */
  text?: string;
}

/** What a warning says, apart from its place. */
export type UnplacedWarning = Omit<FileWarning, 'place' | 'text'>;

/** Callbacks for problems that do not stop a file from being read. */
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

/** How a front writes a setting. */
export type SettingStyle = (setting: SuggestedSetting) => string;

export const inMachineFile: SettingStyle = ({ name, value = 'true' }) =>
  name === 'dialect' ? `dialect: ${value}` : `link: { ${name}: ${value} }`;

/** The message, then the advice, then any settings. */
export function explainFileWarning(
  { message, advice, settings }: Pick<FileWarning, 'message' | 'advice' | 'settings'>,
  style: SettingStyle = inMachineFile,
): string {
  if (advice === undefined) return message;
  const where = style === inMachineFile ? ' in the machine file' : '';
  return `${message}. ${advice}${settings ? `, with ${listOf(settings.map(style))}${where}` : ''}`;
}

/** On one line, with its place. */
export function describeFileWarning(warning: FileWarning, style?: SettingStyle): string {
  const where = printable(describePlace(warning.place));
  return (where === '' ? '' : `${where}: `) + explainFileWarning(warning, style);
}
