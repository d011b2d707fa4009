// Collects the errors and warnings of one pass.

import { LIMITS } from '../../core/limits.js';
import { quote } from '../../core/text-format.js';
import type { Diagnostic } from './diagnostics.js';
import type { Origin } from './origin.js';
import type { SourceStatement } from './source.js';
import { hintOfComment } from './spelling.js';

export type Unplaced = Omit<Diagnostic, keyof Origin | 'column'>;

/**
 * Adds a diagnostic about a statement. A first pass finds every forward reference undefined, so the cap limits the list
 * and not the pass. An error takes a warning's place in a full list, and a fatal one is always added.
 */
export function addDiagnostic(
  list: Diagnostic[],
  said: Unplaced,
  { origin, macro, span }: Partial<SourceStatement> & { origin: Origin },
  offset: number,
  isFatal: boolean,
): void {
  const { severity, message } = said;
  if (list.length >= LIMITS.assemblyErrors && !isFatal) {
    const spare = severity === 'error' ? list.findIndex((other) => other.severity === 'warning') : -1;
    if (spare < 0) return;
    list.splice(spare, 1);
  }
  const context = macro && span ? ` (in ${macro}: ${quote(span.text.trim().replace(/\s+/g, ' '))})` : '';
  const column = 1 + (macro ? Math.max(0, origin.text.search(/\S/)) : offset);
  const hint = severity === 'error' ? hintOfComment(origin.text, offset) : '';
  list.push({ ...said, message: message + hint + context, column, ...origin });
}
