// Chooses the modules to link, searching each library where it stands in the list, as Intel's LINK does.

import { InputError } from '../../core/errors.js';
import type { FileWarningKind } from '../../core/file-warnings.js';
import { count, listOf, printable } from '../../core/text-format.js';
import type { ObjectFile, ObjectModule, ObjectSymbol } from '../../formats/objects/object-module.js';
import { didYouMean } from '../asm/spelling.js';
import { canonical } from '../asm/syntax.js';

const NAMES_SHOWN = 8;
/** ASM80 keeps no more of a name than this. */
const ASM80_NAME_LENGTH = 6;

export interface Definer {
  module: ObjectModule;
  symbol: ObjectSymbol;
}

export class ModuleChoice {
  readonly modules: ObjectModule[] = [];
  readonly publics: Map<string, Definer> = new Map();
  private readonly chosen = new Set<ObjectModule>();
  /** Each name that is wanted and not yet found, with the first module to want it. */
  private readonly unresolved = new Map<string, ObjectModule>();

  /** Throws an InputError if a name stays unresolved. */
  constructor(
    files: readonly ObjectFile[],
    private readonly warn: (kind: FileWarningKind, message: string) => void,
  ) {
    for (const { modules, isLibrary } of files) {
      if (isLibrary) this.search(modules);
      else for (const module of modules) this.add(module);
    }
    this.matchNamesWithDollars();
    this.matchShortenedNames();
    if (this.unresolved.size > 0) this.refuse(files.filter(({ isLibrary }) => isLibrary));
  }

  /** Returns the externals of the module that no earlier module defines or needs. */
  private add(module: ObjectModule): string[] {
    const { publics, unresolved } = this;
    this.modules.push(module);
    this.chosen.add(module);
    for (const symbol of module.publics) {
      const first = publics.get(symbol.name);
      if (first)
        this.warn(
          'duplicate-public',
          `${printable(symbol.name)} is public in both ${titleOf(first.module)} and ${titleOf(module)}; the first counts`,
        );
      else publics.set(symbol.name, { module, symbol });
      unresolved.delete(symbol.name);
    }
    const wanted = module.externals.filter((name) => !publics.has(name) && !unresolved.has(name));
    for (const name of wanted) unresolved.set(name, module);
    return wanted;
  }

  /** What each round finds is taken in the library's order. */
  private search(library: readonly ObjectModule[]): void {
    const dictionary = new Map(
      library.flatMap(({ publics }, n) => publics.map(({ name }): [string, number] => [name, n])).reverse(),
    );
    // M80 keeps the `$` in a name, and a library that another tool made does not have it.
    const holderOf = (name: string): number | undefined =>
      dictionary.get(name) ?? (this.publics.has(canonical(name)) ? undefined : dictionary.get(canonical(name)));
    for (let names = [...this.unresolved.keys()]; names.length > 0; ) {
      const found = new Set(names.flatMap((name) => (this.unresolved.has(name) ? (holderOf(name) ?? []) : [])));
      const fresh = [...found].filter((n) => !this.chosen.has(library[n]));
      names = fresh.sort((a, b) => a - b).flatMap((n) => this.add(library[n]));
    }
  }

  /** M80 keeps the `$` in a name, and the other dialects drop it. */
  private matchNamesWithDollars(): void {
    const { publics, unresolved } = this;
    const byPlainName = new Map(
      [...(unresolved.size > 0 ? publics : [])].reverse().map(([name, definer]) => [canonical(name), definer]),
    );
    for (const name of unresolved.keys()) {
      const definer = byPlainName.get(canonical(name));
      if (!definer || (name.includes('$') && definer.symbol.name.includes('$'))) continue;
      publics.set(name, definer);
      unresolved.delete(name);
    }
  }

  /** A name in a source may be longer than it is in an object that ASM80 made, either way round. */
  private matchShortenedNames(): void {
    const { publics, unresolved } = this;
    const byStart = new Map<string, string | undefined>();
    for (const name of unresolved.size > 0 ? publics.keys() : []) {
      const start = name.slice(0, ASM80_NAME_LENGTH);
      byStart.set(start, byStart.has(start) ? undefined : name);
    }
    for (const [name, user] of unresolved) {
      const match = byStart.get(name.slice(0, ASM80_NAME_LENGTH));
      if (match === undefined || Math.min(name.length, match.length) !== ASM80_NAME_LENGTH) continue;
      this.warn(
        'shortened-name',
        `${printable(name)}, in ${titleOf(user)}, is taken to be ${printable(match)}, as ASM80 cuts names to six characters`,
      );
      publics.set(name, publics.get(match) as Definer);
      unresolved.delete(name);
    }
  }

  private refuse(libraries: readonly ObjectFile[]): never {
    const wanted = [...this.unresolved];
    const [[first]] = wanted;
    const shown = wanted.slice(0, NAMES_SHOWN).map(([name, user]) => `${printable(name)} (in ${titleOf(user)})`);
    if (wanted.length > NAMES_SHOWN) shown.push(count(wanted.length - NAMES_SHOWN, 'more name'));
    const holder = libraries
      .flatMap(({ modules }) => modules)
      .find(({ publics }) => publics.some(({ name }) => name === first));
    const hint = holder
      ? `; ${holder.file ?? 'a library'} has ${printable(first)}, but a library must come after the modules that need it`
      : didYouMean(first, this.publics.keys()) || '; link it with the source, object or library that does';
    throw new InputError(`no module defines ${listOf(shown)}${hint}`);
  }
}

export function titleOf({ file, name }: ObjectModule): string {
  return printable(file ?? name);
}
