// Outside the assembler, `$` in a name is ignored. It is kept only where it tells two names apart.

import { isReserved } from './expression.js';
import { canonical } from './syntax.js';

/** Gives a function from a name as a pass has it, to that name for a debugger or an editor. */
export function plainNamesAmong(names: Iterable<string>): (name: string) => string {
  const uses = new Map<string, number>();
  for (const name of names) uses.set(canonical(name), 1 + (uses.get(canonical(name)) ?? 0));
  return (name) => {
    const plain = canonical(name);
    return (uses.get(plain) ?? 0) > 1 || name[0] === '$' || isReserved(plain) ? name : plain;
  };
}

export function byPlainName<T>(entries: Iterable<[string, T]>, plain: (name: string) => string): Map<string, T> {
  return new Map([...entries].map(([name, value]) => [plain(name), value]));
}
