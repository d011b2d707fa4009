// Decides whether code that comes before any ASEG, CSEG or DSEG can be moved. For ASM80 it is absolute. For M80 and
// RMAC it is in CSEG.

import type { FileWarning } from '../../core/file-warnings.js';
import type { Assembly } from '../asm/assembler.js';
import { RULES } from '../asm/dialects.js';
import type { LocateOptions } from './layout.js';
import { titleOf } from './module-choice.js';

/** The form of a source that the linker takes. `warn` is called if that rests on a guess. */
export function asLinked(
  source: Assembly,
  { code, com }: LocateOptions,
  warn: (warning: FileWarning) => void,
): Assembly {
  const { opening, dialect, module } = source;
  if (!opening) return source;
  // For M80 an ORG is an offset in CSEG. But many sources mean an address by it, so it moves only on request.
  if (opening.hasOrg) return (dialect === 'm80' && code !== undefined && opening.inCseg()) || source;
  if (isInCseg(source) || (com && opening.isWhole)) return opening.inCseg() ?? source;
  const moved = code && opening.isWhole && opening.isGuess && opening.inCseg();
  if (!moved) return source;
  warn({
    kind: 'guessed-dialect',
    place: {},
    message: `${module ? titleOf(module) : 'a module'} has no CSEG and no ORG. It is moved with the other code, as M80 would do, but ASM80 would leave it at 0`,
    advice: 'Begin it with CSEG or with ORG',
  });
  return moved;
}

/** The form of a source that an object file holds. */
export function asObject(source: Assembly): Assembly {
  return (isInCseg(source) && source.opening?.inCseg()) || source;
}

function isInCseg({ opening, dialect }: Assembly): boolean {
  return opening !== undefined && !opening.hasOrg && !opening.isGuess && RULES[dialect].startsInCseg;
}
