// Reads whatever is given as symbols: a symbol file, a located file, a z88dk map or a PL/M listing.

import { InputError } from '../../core/errors.js';
import { needsLocating } from '../../formats/objects/object-module.js';
import { readObjectFile } from '../../formats/objects/object-reader.js';
import { looksLikeObjectFile } from '../../formats/objects/object-records.js';
import type { DebugInfo } from '../../formats/symbols/debug-info.js';
import { debugInfoOf } from '../../formats/symbols/debug-info.js';
import { looksLikePlmListing, readPlmListing, withSource } from '../../formats/symbols/plm-listing.js';
import { readSymbolFile } from '../../formats/symbols/symbol-file.js';
import { looksLikeZ88dkMap, readZ88dkMap } from '../../formats/symbols/z88dk-map.js';
import { decodeText } from '../../formats/text/text-decoding.js';
import type { FileReader } from '../../machine/config/program-files.js';
import type { Symbols } from './symbols.js';

/** A PL/M listing needs the statement numbers of a located file, so listings are added last. */
export function addSymbolFiles(symbols: Symbols, names: readonly string[], read: FileReader, from?: string): void {
  const all = names.map((name) => loadSymbols(name, read, from));
  for (const info of [...all.filter(({ listing }) => !listing), ...all.filter(({ listing }) => listing)])
    symbols.addDebugInfo(info);
}

export function loadSymbols(name: string, read: FileReader, from?: string): DebugInfo {
  const { file, source } = read(name, from);
  if (looksLikeObjectFile(source)) {
    const { modules, isLibrary } = readObjectFile(source, file);
    if (isLibrary || needsLocating(modules[0]))
      throw new InputError('its symbols have no addresses yet; give the located file', { file });
    const info = debugInfoOf(modules[0]);
    if (info.symbols.size + info.statements.length === 0)
      throw new InputError('it has no symbols; translate with the DEBUG control, and locate without PURGE', { file });
    return info;
  }
  const text = decodeText(source, file);
  const beside = (other: string): ReturnType<FileReader> | undefined => {
    try {
      return read(other, file);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return undefined;
    }
  };
  if (looksLikeZ88dkMap(text)) {
    const map = readZ88dkMap(text, file);
    const sources = new Map(
      [...new Set(map.lines?.map((line) => line.file))].map((other) => [other, beside(other)?.file ?? other]),
    );
    return { ...map, lines: map.lines?.map((line) => ({ ...line, file: sources.get(line.file) ?? line.file })) };
  }
  if (!looksLikePlmListing(text)) return { labels: readSymbolFile(source, file) };
  const listing = readPlmListing(text, file);
  const original = listing.source === undefined ? undefined : beside(listing.source);
  return {
    listing: original ? withSource(listing, decodeText(original.source, original.file), original.file) : listing,
  };
}
