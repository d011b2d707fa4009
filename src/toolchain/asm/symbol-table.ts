// The assembler's symbols, with forward references.

import { StatementError } from './diagnostics.js';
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

  /** Names that were defined twice, with `$` in other places. */
  readonly differInDollars: Set<string> = new Set();
  private readonly byStart = new Map<string, string>();

  /** `nameLength` is how much of a name the original tool keeps, if `longFor` is to find anything. */
  constructor(
    private readonly before?: ReadonlyMap<string, Definition>,
    private readonly nameLength?: number,
  ) {
    for (const name of nameLength === undefined ? [] : (before?.keys() ?? [])) this.noteStart(name);
  }

  kindOf(name: string): SymbolKind | undefined {
    return (this.definitions.get(name) ?? this.before?.get(name))?.kind;
  }

  /** Whether the name has been used, and has no definition yet. */
  isAwaited(name: string): boolean {
    return this.used.has(name) && !this.definitions.has(name);
  }

  /** The symbol that the original tool would take this unknown name for, as they begin alike. */
  longFor(name: string): string | undefined {
    const isKnown = this.nameLength === undefined || !this.before || this.kindOf(name) !== undefined;
    return isKnown ? undefined : this.byStart.get(name.slice(0, this.nameLength));
  }

  lookUp(name: string): Value | undefined {
    this.used.add(name);
    const known = this.definitions.get(name);
    if (known) return known.value;
    const value = lasting(this.before?.get(name));
    this.borrowed.set(name, value);
    return value;
  }

  define({ text: name, offset }: Span, definition: Definition): void {
    const old = this.definitions.get(name);
    const repeats = old?.kind === definition.kind && old.kind !== 'label' && isSameValue(old.value, definition.value);
    if (old?.kind === 'predefined')
      throw new StatementError(`${name} is already defined from outside the source`, offset);
    if (old && !repeats && (old.kind !== 'set' || definition.kind !== 'set')) {
      if (spellingIn(old.origin.text, name) !== spellingIn(definition.origin.text, name))
        this.differInDollars.add(name);
      const file = old.origin.file === definition.origin.file ? '' : ` of ${old.origin.file}`;
      throw new StatementError(`${name} is already defined, at line ${old.origin.line}${file}`, offset);
    }
    this.definitions.set(name, definition);
  }

  private noteStart(name: string): void {
    const start = name.slice(0, this.nameLength);
    if (start.length === this.nameLength && !this.byStart.has(start)) this.byStart.set(start, name);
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

function spellingIn(line: string, name: string): string {
  return (line.toUpperCase().match(/[\w?@.][\w?@$.]*/g) ?? []).find((word) => canonical(word) === name) ?? name;
}
