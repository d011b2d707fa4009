// The assembler's errors and warnings.

import { describePlace, InputError } from '../../core/errors.js';
import type { FileWarning, FileWarningKind, SettingStyle, SuggestedSetting } from '../../core/file-warnings.js';
import { describeFileWarning, explainFileWarning } from '../../core/file-warnings.js';
import { printable } from '../../core/text-format.js';

export interface Diagnostic {
  severity: 'error' | 'warning';
  /** Every warning has a kind. The only error with a kind is an undefined name. */
  kind?: FileWarningKind | 'undefined-symbol';
  message: string;
  advice?: string;
  settings?: SuggestedSetting[];
  file?: string;
  line: number;
  column: number;
  /** The source line. */
  text: string;
}

/** The message, then the source line with a caret under the column. */
export function formatDiagnostic(diagnostic: Diagnostic, style?: SettingStyle): string {
  const { severity, column, text } = diagnostic;
  const from = Math.max(0, column - 100);
  const shown = text.slice(from, from + 160).replace(/[^\t\P{Cc}]/gu, ' ');
  const indent = shown.slice(0, column - 1 - from).replace(/[^\t]/g, ' ');
  const heading = `${printable(describePlace(diagnostic))}: ${severity === 'warning' ? 'warning: ' : ''}${explainFileWarning(diagnostic, style)}`;
  return `${heading}\n  ${shown}\n  ${indent}^`;
}

export function fileWarningsOf(diagnostics: readonly Diagnostic[]): FileWarning[] {
  return diagnostics.flatMap(({ severity: _, kind, file, line, column, ...rest }) =>
    kind === undefined || kind === 'undefined-symbol' ? [] : [{ kind, place: { file, line, column }, ...rest }],
  );
}

/** With its line of source, if it has one. */
export function formatFileWarning(warning: FileWarning, style?: SettingStyle): string {
  const { file, line = 1, column = 1 } = warning.place;
  if (warning.text === undefined) return `warning: ${describeFileWarning(warning, style)}`;
  return formatDiagnostic({ ...warning, severity: 'warning', file, line, column, text: warning.text }, style);
}

/** Every error in a source, in order. */
export class AssemblyError extends InputError {
  override readonly name: string = 'AssemblyError';

  constructor(readonly diagnostics: readonly Diagnostic[]) {
    const { message, file, line, column } = diagnostics[0];
    super(message, { file, line, column });
    this.message = diagnostics.map((diagnostic) => formatDiagnostic(diagnostic)).join('\n');
  }
}

/** Ends one statement. `offset` is where in its line the trouble is. Not an Error, as it needs no stack. */
export class StatementError {
  constructor(
    readonly message: string,
    readonly offset: number,
    /** A limit was exceeded, and the assembly ends here. */
    readonly fatal = false,
  ) {}
}
