// The assembler's entry point: it runs passes until every symbol has settled.
import { LIMITS } from '../core/limits.js';
import type { Image } from '../formats/image.js';
import { decodeText, linesOf } from '../formats/text-decoding.js';
import type { AssembledLine } from './assembled-line.js';
import { AssemblyError, type Diagnostic } from './diagnostics.js';
import { type Includer, Pass } from './pass.js';
import { type Definition, SymbolTable } from './symbol-table.js';
import { type Dialect, guessDialect } from './syntax.js';

export interface AssembleOptions {
  /** The name to use in messages. */
  file?: string;
  /** Guessed from the source unless given. */
  dialect?: Dialect;
  /** Finds the file that `from` includes. Throws an InputError if it cannot. */
  include?(name: string, from: string | undefined): { file: string; source: string | Uint8Array };
}

export interface Assembly extends Image {
  dialect: Dialect;
  /** Every label, EQU and SET, by its name in upper case. */
  symbols: Map<string, number>;
  /** The symbols that name a place in the program. */
  labels: Map<string, number>;
  lines: AssembledLine[];
  warnings: Diagnostic[];
}

/** Two passes do for most sources. Each EQU that waits on a later EQU needs one more. */
const MOST_PASSES = 16;

/** Assembles 8080 source. Throws an AssemblyError that lists every error. */
export function assemble(source: string | Uint8Array, options: AssembleOptions = {}): Assembly {
  const text = decodeText(source, options.file);
  const dialect = options.dialect ?? guessDialect(linesOf(text));
  const includer = cachingIncluder(options);
  let known: Map<string, Definition> | undefined;
  let work = 0;
  for (let passes = 1; ; passes++) {
    const pass = new Pass(dialect, new SymbolTable(known), includer);
    pass.run(options.file, text);
    if (pass.abandoned) throw new AssemblyError(pass.diagnostics.slice(-1));
    known = pass.symbols.definitions;
    const unsettled = pass.symbols.unsettled();
    if (unsettled === undefined) return finish(pass);
    work += pass.lines.length;
    if (passes === MOST_PASSES || work > 3 * LIMITS.expandedLines) {
      const origin = known.get(unsettled)?.origin ?? pass.source.origin;
      const message = `the value of ${unsettled} does not settle; define it before its first use`;
      throw new AssemblyError([{ severity: 'error', message, column: 1, ...origin }]);
    }
  }
}

function cachingIncluder({ include }: AssembleOptions): Includer | undefined {
  if (!include) return undefined;
  const cache = new Map<string, { file: string; text: string }>();
  return (name, from) => {
    const key = `${from}\n${name}`;
    let found = cache.get(key);
    if (!found) {
      const { file, source } = include(name, from);
      found = { file, text: decodeText(source, file) };
      cache.set(key, found);
    }
    return found;
  };
}

function finish({ diagnostics, symbols, image, start, lines, dialect }: Pass): Assembly {
  const errors = diagnostics.filter(({ severity }) => severity === 'error');
  if (errors.length > 0) throw new AssemblyError(errors);
  const named = [...symbols.definitions].filter(([name]) => !name.startsWith('??'));
  const values = (entries: typeof named): Map<string, number> =>
    new Map(entries.map(([name, { value }]) => [name, value]));
  const labels = values(named.filter(([, { kind }]) => kind === 'label'));
  return { ...image.build(start), dialect, symbols: values(named), labels, lines, warnings: diagnostics };
}
