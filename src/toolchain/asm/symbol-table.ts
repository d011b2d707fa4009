// The assembler's symbols, with forward references.

import { StatementError } from './diagnostics.js';
import { isReserved } from './expression.js';
import type { Origin } from './origin.js';
import type { Span } from './syntax.js';
import { canonical } from './syntax.js';
import type { Value } from './value.js';
import { isSameValue } from './value.js';

export type SymbolKind = 'label' | 'equ' | 'set' | 'external' | 'predefined';

export interface Definition {
  value: Value;
  kind: SymbolKind;
  origin: Origin;
}

/** The symbols of one pass. A name that is used before it is defined gets its value from the pass before. */
export class SymbolTable {
  readonly definitions: Map<string, Definition> = new Map();
  readonly used: Set<string> = new Set();
  private readonly borrowed = new Map<string, Value | undefined>();

  constructor(private readonly before?: ReadonlyMap<string, Definition>) {}

  lookUp(name: string): Value | undefined {
    this.used.add(name);
    const known = this.definitions.get(name);
    if (known) return known.value;
    const value = lasting(this.before?.get(name));
    this.borrowed.set(name, value);
    return value;
  }

  define({ text: name, offset }: Span, definition: Definition): void {
    if (isReserved(name))
      throw new StatementError(`${name} is a register or an operator, and cannot be a symbol`, offset);
    const old = this.definitions.get(name);
    const repeats = old?.kind === definition.kind && old.kind !== 'label' && isSameValue(old.value, definition.value);
    if (old?.kind === 'predefined')
      throw new StatementError(`${name} is already defined from outside the source`, offset);
    if (old && !repeats && (old.kind !== 'set' || definition.kind !== 'set')) {
      const why = [old, definition].some(({ origin }) => hasDollarIn(name, origin.text))
        ? '; $ is ignored in names'
        : '';
      const file = old.origin.file === definition.origin.file ? '' : ` of ${old.origin.file}`;
      throw new StatementError(`${name} is already defined, at line ${old.origin.line}${file}${why}`, offset);
    }
    this.definitions.set(name, definition);
  }

  /** The names of this pass and of the one before. */
  get names(): string[] {
    return [...(this.before ?? this.definitions).keys()];
  }

  /** A name whose borrowed value turned out wrong. While there is one, another pass is needed. */
  unsettled(): string | undefined {
    for (const [name, value] of this.borrowed)
      if (!isSameValue(value, lasting(this.definitions.get(name)))) return name;
    return undefined;
  }
}

/** A SET symbol has no value before its first SET. */
function lasting(definition: Definition | undefined): Value | undefined {
  return definition?.kind === 'set' ? undefined : definition?.value;
}

function hasDollarIn(name: string, line: string): boolean {
  return (line.match(/[\w?@.][\w?@$.]*/g) ?? []).some((word) => word.includes('$') && canonical(word) === name);
}
