// The assembler's entry point. From the passes in the chosen dialect, it makes an image or a module.

import type { Image } from '../../formats/images/image.js';
import type { ObjectModule, ObjectSymbol, SegmentOffset } from '../../formats/objects/object-module.js';
import { LONGEST_NAME, SegmentId } from '../../formats/objects/object-module.js';
import type { StatementAddress } from '../../formats/symbols/debug-info.js';
import { decodeSource } from '../../formats/text/source-text.js';
import type { AssembledLine } from './assembled-line.js';
import type { Diagnostic } from './diagnostics.js';
import { AssemblyError } from './diagnostics.js';
import { readInBestDialect } from './dialect-choice.js';
import type { Dialect } from './dialects.js';
import { isLocalName } from './macros.js';
import type { Pass } from './pass.js';
import type { AssembleOptions } from './passes.js';
import { errorsOf, runPasses } from './passes.js';
import { byPlainName, plainNamesAmong } from './plain-names.js';
import type { Definition } from './symbol-table.js';
import type { Value } from './value.js';

export interface Assembly extends Image {
  dialect: Dialect;
  /** Every label, EQU and SET, by its name in upper case. */
  symbols: Map<string, number>;
  /** The symbols that name a place in the program. */
  labels: Map<string, number>;
  lines: AssembledLine[];
  warnings: Diagnostic[];
  /** What an object file holds, and the linker takes. */
  module?: ObjectModule;
  /** The source has CSEG, DSEG, EXTRN or STKLN. */
  relocatable?: boolean;
  /** @internal For relocatable code that has been given addresses: how it was before. */
  unplaced?: Assembly;
  /** @internal Where the statements of PL/M modules begin. */
  statements?: StatementAddress[];
  /** @internal For a source with code before any segment directive, which some tools make relocatable. */
  opening?: Opening;
}

/** @internal */
export interface Opening {
  hasOrg: boolean;
  /** The source has no segment directive at all. */
  isWhole: boolean;
  /** Nothing says which tool the source is for. */
  isGuess: boolean;
  /** The source with that code in CSEG, unless it cannot be assembled so. */
  inCseg(): (Assembly & { module: ObjectModule }) | undefined;
}

/**
 * Assembles 8080 source. Throws an AssemblyError that lists every error. Relocatable code is not placed: its symbols and
 * lines have offsets in their segments, and its image has only the absolute bytes.
 */
export function assembleModule(
  source: string | Uint8Array,
  options: AssembleOptions = {},
): Assembly & { module: ObjectModule } {
  const text = decodeSource(source, options.file);
  const pass = readInBestDialect(text, options);
  const errors = errorsOf(pass);
  if (errors.length > 0) throw new AssemblyError(errors);
  const { segments, reading } = pass;
  const assembly = assemblyOf(pass, options);
  if (!segments.opening.hasCode || reading.isInCseg) return assembly;
  const inCseg: Opening['inCseg'] = () => {
    const moved = runPasses(text, { ...reading, isInCseg: true }, options);
    return errorsOf(moved).length > 0 ? undefined : { ...assemblyOf(moved, options), warnings: assembly.warnings };
  };
  const { hasOrg } = segments.opening;
  return { ...assembly, opening: { hasOrg, isWhole: !segments.hasDirective, isGuess: !pass.isOriginal, inCseg } };
}

function assemblyOf(pass: Pass, options: AssembleOptions): Assembly & { module: ObjectModule } {
  const { symbols, segments, linkage, lines, dialect, diagnostics: warnings } = pass;
  const named = [...byPlainName(symbols.definitions, plainNamesAmong(symbols.definitions.keys()))].filter(
    ([name, { value, kind }]) =>
      !isLocalName(name) && typeof value.base !== 'string' && !value.half && !(kind === 'predefined' && value.base),
  );
  const values = (entries: typeof named): Map<string, number> =>
    new Map(entries.map(([name, { value }]) => [name, value.number]));
  const located = ([name, { value }]: [string, Definition]): ObjectSymbol => ({ name, ...placeOf(value) });
  const name = linkage.name ?? moduleNameOf(options.file);
  const module: ObjectModule = {
    name,
    file: options.file,
    segments: segments.shapes(),
    contents: segments.contents(),
    publics: [...symbols.definitions].filter(([symbol]) => linkage.publics.has(symbol)).map(located),
    externals: [...symbols.definitions].filter(([, { kind }]) => kind === 'external').map(([symbol]) => symbol),
    debug: [{ name, locals: named.map(located), statements: [] }],
    start: linkage.start && placeOf(linkage.start),
    hasOrgInCode: segments.hasOrgInCode,
    hasNoAddress:
      segments.opening.hasCode && !segments.opening.hasOrg && !segments.hasDirective && !pass.reading.isInCseg,
  };
  return {
    ...segments.absoluteImage(linkage.start?.base === undefined ? linkage.start?.number : undefined),
    dialect,
    symbols: values(named),
    labels: values(named.filter(([, { kind }]) => kind === 'label')),
    lines,
    warnings,
    module,
    relocatable: linkage.isRelocatable,
  };
}

function placeOf({ number, base }: Value): SegmentOffset {
  return { segment: typeof base === 'number' ? base : SegmentId.ABSOLUTE, offset: number };
}

/** Intel's tools take letters, digits, ? and @, with no digit first. */
export function moduleNameOf(file = ''): string {
  const stem = file.replace(/^.*[/\\]|\.[^.]*$/g, '').toUpperCase();
  return (
    stem
      .replace(/[^A-Z\d?@]/g, '')
      .replace(/^\d+/, '')
      .slice(0, LONGEST_NAME) || 'MODULE'
  );
}
