// The assembler's errors and warnings.
import { describePlace, InputError } from '../core/errors.js';
import { printable } from '../core/text-format.js';

export interface Diagnostic {
  severity: 'error' | 'warning';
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
