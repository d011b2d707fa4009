// The assembler's errors and warnings.
import { describePlace, InputError } from '../../core/errors.js';
import type { FileWarning, FileWarningKind } from '../../core/file-warnings.js';
import { describeFileWarning } from '../../core/file-warnings.js';
import { printable } from '../../core/text-format.js';

export interface Diagnostic {
  severity: 'error' | 'warning';
  /** Of a warning. */
  kind?: FileWarningKind;
  message: string;
  file?: string;
  line: number;
  column: number;
  /** The source line. */
  text: string;
}

/** The message, then the source line with a caret under the column. */
export function formatDiagnostic(diagnostic: Diagnostic): string {
  const { severity, message, column, text } = diagnostic;
  const from = Math.max(0, column - 100);
  const shown = text.slice(from, from + 160).replace(/[^\t\P{Cc}]/gu, ' ');
  const indent = shown.slice(0, column - 1 - from).replace(/[^\t]/g, ' ');
  const heading = `${printable(describePlace(diagnostic))}: ${severity === 'warning' ? 'warning: ' : ''}${message}`;
  return `${heading}\n  ${shown}\n  ${indent}^`;
}

export function asFileWarning({
  kind = 'warning-directive',
  file,
  line,
  column,
  message,
  text,
}: Diagnostic): FileWarning {
  return { kind, place: { file, line, column }, message, text };
}

/** With its line of source, if it has one. */
export function formatFileWarning(warning: FileWarning): string {
  const { place, message, text } = warning;
  const { file, line = 1, column = 1 } = place;
  if (text === undefined) return `warning: ${describeFileWarning(warning)}`;
  return formatDiagnostic({ severity: 'warning', file, line, column, message, text });
}

/** Every error in a source, in order. */
export class AssemblyError extends InputError {
  override readonly name: string = 'AssemblyError';

  constructor(readonly diagnostics: readonly Diagnostic[]) {
    const { message, file, line, column } = diagnostics[0];
    super(message, { file, line, column });
    this.message = diagnostics.map(formatDiagnostic).join('\n');
  }
}

/** Ends one statement. `offset` is where in its line the trouble is. Not an Error, as it needs no stack. */
export class StatementError {
  constructor(
    readonly message: string,
    readonly offset: number,
    /** A limit was passed, and the assembly ends here. */
    readonly fatal = false,
  ) {}
}
