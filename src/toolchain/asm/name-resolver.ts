// Defines and finds names by a dialect's rules: local labels, and what the original tools let pass.

import { addressH } from '../../core/text-format.js';
import { StatementError } from './diagnostics.js';
import type { DirectiveContext } from './directives/directive-context.js';
import { isReserved } from './expression.js';
import { REGISTER_VALUES } from './instructions.js';
import type { Definition, SymbolKind } from './symbol-table.js';
import type { Span } from './syntax.js';
import { isSameValue, type Value } from './value.js';

const TRUTH_VALUES: ReadonlyMap<string, Value> = new Map([
  ['FALSE', { number: 0 }],
  ['TRUE', { number: 1 }],
]);

export class NameResolver {
  /** The last label with no dot before it. In the modern dialect, those with a dot are local to it. */
  private scope = '';

  /** `firstPass` has the values that the original tools give a SET symbol which is used too early. */
  constructor(
    private readonly pass: DirectiveContext,
    private readonly firstPass: ReadonlyMap<string, Definition> | undefined,
  ) {}

  lookUp(name: string, offset: number): Value | undefined {
    const { symbols, dialect } = this.pass;
    const value = (this.isLocal(name) ? symbols.lookUp(this.scope + name) : undefined) ?? symbols.lookUp(name);
    if (dialect === 'modern') return value ?? TRUTH_VALUES.get(name);
    return value ?? this.beforeItsSet(name, offset) ?? this.byItsStart(name, offset);
  }

  define(name: Span, value: Value, kind: SymbolKind): void {
    const { symbols, source, dialect } = this.pass;
    if (isReserved(name.text) && !this.mayDefineReserved(name, value, kind)) return;
    if (kind === 'label' && this.repeatsLabel(name, value)) return;
    // ASM's first pass loses the first SET of a name that has been used already.
    const isLost = dialect === 'dri-asm' && kind === 'set' && !this.firstPass && symbols.isAwaited(name.text);
    const definition = { value: isLost ? { number: 0 } : value, kind, origin: source.origin };
    const isLocal = kind === 'label' && this.isLocal(name.text);
    if (isLocal) symbols.define({ ...name, text: this.scope + name.text }, definition);
    else if (kind === 'label') this.scope = name.text;
    // The first of that name can also be reached from anywhere.
    if (!isLocal || !symbols.definitions.has(name.text)) symbols.define(name, definition);
  }

  private isLocal(name: string): boolean {
    return this.pass.dialect === 'modern' && name[0] === '.' && this.scope !== '';
  }

  private beforeItsSet(name: string, offset: number): Value | undefined {
    const early = this.firstPass?.get(name);
    if (early?.kind !== 'set' || !this.pass.tolerates('use-before-set')) return undefined;
    const error = new StatementError(`${name} is used before its first SET`, offset);
    this.pass.tolerate('use-before-set', error, `takes ${addressH(early.value.number)}, from its first pass`);
    return early.value;
  }

  private byItsStart(name: string, offset: number): Value | undefined {
    const { pass } = this;
    const alike = pass.symbols.longFor(name);
    if (alike === undefined) return undefined;
    const outcome = `keeps ${pass.rules.nameLength} characters, and so takes it for ${alike}`;
    pass.tolerate('long-name', new StatementError(`${name} is not defined`, offset), outcome);
    return pass.symbols.lookUp(alike);
  }

  /** Sources for assemblers with no registers built in give each its usual value, which needs no symbol. */
  private mayDefineReserved({ text, offset }: Span, value: Value, kind: SymbolKind): boolean {
    if (kind !== 'label' && isSameValue(value, { number: REGISTER_VALUES.get(text) ?? -1 })) return false;
    const fact = `${text} is a register or an operator`;
    if (!this.pass.tolerates('register-as-symbol')) throw new StatementError(`${fact}, and cannot be a symbol`, offset);
    this.pass.tolerate('register-as-symbol', new StatementError(fact, offset), 'lets it be a symbol too');
    return true;
  }

  private repeatsLabel({ text, offset }: Span, value: Value): boolean {
    const { pass } = this;
    const old = pass.symbols.definitions.get(text);
    if (old?.kind !== 'label' || !isSameValue(old.value, value) || !pass.tolerates('repeated-label')) return false;
    const error = new StatementError(`${text} is already defined, at line ${old.origin.line}`, offset);
    pass.tolerate('repeated-label', error, 'allows that, as the address is the same');
    return true;
  }
}
