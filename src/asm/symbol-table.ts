// The assembler's symbols, with forward references.
import { StatementError } from './diagnostics.js';
import { isReserved } from './expression.js';
import type { Origin } from './origin.js';
import type { Span } from './syntax.js';

export type SymbolKind = 'label' | 'equ' | 'set';

export interface Definition {
  value: number;
  kind: SymbolKind;
  origin: Origin;
}

/** The symbols of one pass. A name that is used before it is defined gets its value from the pass before. */
export class SymbolTable {
  readonly definitions: Map<string, Definition> = new Map();
  private readonly borrowed = new Map<string, number | undefined>();

  constructor(private readonly before?: ReadonlyMap<string, Definition>) {}

  lookUp(name: string): number | undefined {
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
    const repeats = old?.kind === 'equ' && definition.kind === 'equ' && old.value === definition.value;
    if (old && !repeats && (old.kind !== 'set' || definition.kind !== 'set')) {
      const file = old.origin.file === definition.origin.file ? '' : ` of ${old.origin.file}`;
      throw new StatementError(`${name} is already defined, at line ${old.origin.line}${file}`, offset);
    }
    this.definitions.set(name, definition);
  }

  /** A name whose borrowed value turned out wrong. While there is one, another pass is needed. */
  unsettled(): string | undefined {
    for (const [name, value] of this.borrowed) if (value !== lasting(this.definitions.get(name))) return name;
    return undefined;
  }
}

/** A SET symbol has no value before its first SET. */
function lasting(definition: Definition | undefined): number | undefined {
  return definition?.kind === 'set' ? undefined : definition?.value;
}
