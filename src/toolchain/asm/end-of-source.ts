// What can be checked and defined only at the end of a source.

import { LIMITS } from '../../core/limits.js';
import { SegmentId } from '../../formats/objects/object-module.js';
import type { Diagnostic } from './diagnostics.js';
import { warningKindOf } from './dialects.js';
import type { DirectiveContext } from './directives/directive-context.js';
import type { Origin } from './origin.js';
import { warningForLabel } from './spelling.js';

/** A word alone in the first column. */
export interface BareLabel {
  name: string;
  origin: Origin;
}

export function unclosedIf(pass: DirectiveContext): Diagnostic[] {
  const open = pass.conditions.open.at(-1);
  if (!open) return [];
  const message = 'this IF has no ENDIF';
  const place = { column: 1, ...open.origin };
  return pass.tolerates('open-if')
    ? [
        {
          severity: 'warning',
          kind: warningKindOf('open-if'),
          message: `${message}; ${pass.rules.tool} skips all that follows`,
          ...place,
        },
      ]
    : [{ severity: 'error', message, ...place }];
}

export function labelsLikeInstructions({ symbols, linkage }: DirectiveContext, labels: BareLabel[]): Diagnostic[] {
  return labels.slice(0, LIMITS.assemblyErrors).flatMap(({ name, origin }): Diagnostic[] => {
    const message = symbols.used.has(name) || linkage.publics.has(name) ? undefined : warningForLabel(name);
    return message ? [{ severity: 'warning', kind: 'label-like-instruction', message, column: 1, ...origin }] : [];
  });
}

/** ASM80 has these two names, unless the source defines them. */
export function defineStackAndMemory({ symbols, source }: DirectiveContext): void {
  for (const [name, base] of Object.entries({ STACK: SegmentId.STACK, MEMORY: SegmentId.MEMORY }))
    if (!symbols.definitions.has(name))
      symbols.definitions.set(name, { value: { number: 0, base }, kind: 'predefined', origin: source.origin });
}

export function faultyPublics({ symbols, linkage }: DirectiveContext): Diagnostic[] {
  const faults = [...linkage.publics].slice(0, LIMITS.symbols).flatMap(([name, { origin, offset }]): Diagnostic[] => {
    const value = symbols.definitions.get(name)?.value;
    if (value && typeof value.base !== 'string' && !value.half) return [];
    const fault = value ? 'is neither a number nor an address of this module' : 'is not defined';
    return [{ severity: 'error', message: `${name} is PUBLIC, but ${fault}`, column: offset + 1, ...origin }];
  });
  return faults.slice(0, LIMITS.assemblyErrors);
}
