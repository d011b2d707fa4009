// Puts the causes of a failure in order, the first cause first.

import type { FileWarning } from '../../core/file-warnings.js';
import { describeFileWarning, meansWrongBytes } from '../../core/file-warnings.js';
import type { Warning, WarningKind } from '../../hardware/board/warnings/warnings.js';
import { formatWarning } from '../../hardware/board/warnings/warnings.js';
import type { Diagnosis } from '../diagnosis/finding.js';
import type { Failure } from './scenario-result.js';

/** These name their own cause, or depend on timing, which any change to the program disturbs. */
const SELF_EXPLAINING: readonly WarningKind[] = [
  'conflict',
  'card',
  'endless-halt',
  'baud-mismatch',
  'interrupt-clobber',
  'interrupt-race',
  'interrupts-off',
  'no-handler',
  'text-overrun',
];

/** `fatal` is the warning that has failed a strict scenario, and is shown already. */
export function causesOf(
  fileWarnings: readonly FileWarning[],
  [first]: readonly Warning[],
  fatal: Warning | undefined,
  { cause, state }: Diagnosis,
): Pick<Failure, 'cause' | 'state'> & { isExplained: boolean } {
  const wrongBytes = fileWarnings.find(meansWrongBytes);
  if (wrongBytes) return { cause: describeFileWarning(wrongBytes), isExplained: true };
  const lines = first && first !== fatal ? [`the first warning was at ${formatWarning(first)}`] : [];
  // After a warning, what is found may be only its aftermath, so no more advice is given.
  if (cause) lines.push(cause.fix && !first ? `${cause.fact}. ${cause.fix}` : cause.fact);
  const isExplained = first ? SELF_EXPLAINING.includes(first.kind) : Boolean(cause?.namesPlace);
  return { ...(lines.length > 0 && { cause: lines.join('\n') }), ...(state && { state }), isExplained };
}
