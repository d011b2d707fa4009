// Runs passes over a source, in one dialect, until every symbol has settled.

import { InputError } from '../../core/errors.js';
import { LIMITS } from '../../core/limits.js';
import { parseNumber, quote } from '../../core/text-format.js';
import { decodeSource } from '../../formats/text/source-text.js';
import type { Diagnostic } from './diagnostics.js';
import { type Dialect, isTolerated, RULES } from './dialects.js';
import { Pass } from './pass.js';
import type { Includer, Reading } from './reading.js';
import type { Definition } from './symbol-table.js';
import { SymbolTable } from './symbol-table.js';

/** How sources are to be read, wherever they are taken. */
export interface SourceOptions {
  /** Guessed from the source unless given. */
  dialect?: Dialect;
  /** Symbols that are defined before the first line. */
  defines?: Readonly<Record<string, number>>;
  /** Folders in which to look for an included file that is not beside the file that includes it. */
  includeFolders?: readonly string[];
}

export interface AssembleOptions extends SourceOptions {
  /** The name to use in messages. */
  file?: string;
  /** Finds the file that `from` includes. Throws an InputError if it cannot. */
  include?(name: string, from: string | undefined): { file: string; source: string | Uint8Array };
}

/** Two passes do for most sources. Each EQU that waits on a later EQU needs one more. */
const MOST_PASSES = 16;
/** A source that fails after expanding to more than this is not tried again, so that its errors come quickly. */
export const MOST_LINES_RETRIED = 50_000;

export function errorsOf({ diagnostics, abandoned }: Pass): Diagnostic[] {
  return abandoned ? diagnostics.slice(-1) : diagnostics.filter(({ severity }) => severity === 'error');
}

/** Gives the last pass, which has any errors. A source that fails is tried again in each way that its errors suggest. */
export function runPasses(text: string, reading: Reading, options: AssembleOptions): Pass {
  const first = settle(text, reading, options);
  if (errorsOf(first).length === 0 || first.lines.length > MOST_LINES_RETRIED) return first;
  for (const change of otherReadings(first)) {
    const pass = settle(text, { ...reading, ...change }, options);
    if (errorsOf(pass).length === 0) return pass;
  }
  return first;
}

function otherReadings({ vocabulary, symbols, linkage, segments, rules, reading }: Pass): Partial<Reading>[] {
  const others: Partial<Reading>[] = [];
  // A source that defines both CRLF and CRLF$ must mean two names.
  if (symbols.differInDollars.size > 0) others.push({ keepDollars: symbols.differInDollars });
  // A source that was not written for M80 may have one of its words as a label. A .Z80 that nothing uses means what it says.
  const words = [...vocabulary.possibleLabels];
  for (const names of [words.filter((word) => symbols.used.has(word)), words.filter((word) => word !== '.Z80')])
    if (names.length > 0) others.push({ ownNames: new Set(names) });
  if (rules.startsInCseg && linkage.isRelocatable && segments.opening.hasCode && !reading.isInCseg)
    others.push({ isInCseg: true });
  return others;
}

function settle(text: string, reading: Reading, options: AssembleOptions): Pass {
  const { dialect, certainty } = reading;
  const nameLength = isTolerated('long-name', dialect, certainty) ? RULES[dialect].nameLength : undefined;
  let first: Map<string, Definition> | undefined;
  let known: Map<string, Definition> | undefined;
  let work = 0;
  for (let passes = 1; ; passes++) {
    const pass = new Pass(reading, new SymbolTable(known, nameLength), first);
    for (const [name, number] of Object.entries(options.defines ?? {}))
      pass.symbols.definitions.set(pass.nameOf(name), {
        value: { number: number & 0xffff },
        kind: 'predefined',
        origin: pass.source.origin,
      });
    pass.run(options.file, text);
    known = pass.symbols.definitions;
    first ??= known;
    const unsettled = pass.abandoned ? undefined : pass.symbols.unsettled();
    // What the original tool makes of an undefined name depends on all that the first pass defines.
    const mayBeFound =
      passes === 1 && pass.isOriginal && errorsOf(pass).some(({ kind }) => kind === 'undefined-symbol');
    if (unsettled === undefined && mayBeFound) continue;
    if (unsettled === undefined) return pass;
    work += pass.lines.length;
    if (passes === MOST_PASSES || work > 3 * LIMITS.expandedLines) {
      const origin = known.get(unsettled)?.origin ?? pass.source.origin;
      const message = `the value of ${unsettled} does not settle; define it before its first use`;
      pass.diagnostics.push({ severity: 'error', message, column: 1, ...origin });
      pass.abandoned = true;
      return pass;
    }
  }
}

export function cachingIncluder({ include, includeFolders = [] }: AssembleOptions): Includer | undefined {
  if (!include) return undefined;
  const search = (name: string, from: string | undefined): ReturnType<typeof include> => {
    // A file is looked for beside another, so each folder is given as a file in it.
    const places = [from, ...includeFolders.map((folder) => `${folder}/-`)];
    let first: unknown;
    for (const beside of places) {
      try {
        return include(name, beside);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        first ??= error;
      }
    }
    throw first;
  };
  const cache = new Map<string, { file: string; text: string }>();
  return (name, from) => {
    const key = `${from}\n${name}`;
    let found = cache.get(key);
    if (!found) {
      const { file, source } = search(name, from);
      found = { file, text: decodeSource(source, file) };
      cache.set(key, found);
    }
    return found;
  };
}

/** `NAME` or `NAME=VALUE`, as after -D. */
export function parseDefines(texts: readonly string[]): Record<string, number> {
  const entries = texts.map((text) => {
    const [, name, written = '1'] = /^([A-Za-z_?@][\w?@$.]*)(?:=(.*))?$/.exec(text) ?? [];
    const value = parseNumber(written);
    if (name === undefined || value === undefined || value > 0xffff)
      throw new InputError(`${quote(text)} is not NAME or NAME=VALUE, with a number up to 0FFFFH`);
    return [name, value];
  });
  return Object.fromEntries(entries);
}
