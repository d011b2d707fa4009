// What other tools leave for a debugger, besides plain symbols.

import type { ObjectModule, SegmentOffset } from '../objects/object-module.js';
import { SegmentId } from '../objects/object-module.js';

export interface StatementAddress {
  module: string;
  /** As in the left column of PL/M's listing. */
  number: number;
  address: number;
}

export interface LineAddress {
  file: string;
  line: number;
  text: string;
  address: number;
}

export interface PlmListing {
  module: string;
  /** The source that the compiler was given, with no drive. */
  source: string | undefined;
  /** Each line on which statements begin, with the number of the first. In order. */
  rows: { number: number; file: string; line: number; text: string; isIncluded: boolean }[];
}

export interface DebugInfo {
  symbols?: Map<string, number>;
  /** The symbols that name a place, and not a constant. */
  labels?: Map<string, number>;
  statements?: StatementAddress[];
  lines?: LineAddress[];
  listing?: PlmListing;
}

/** A module's absolute symbols and statements. Of two with one name the first counts, and a public before a local. */
export function debugInfoOf(module: ObjectModule): Required<Pick<DebugInfo, 'symbols' | 'labels' | 'statements'>> {
  const { publics, debug, contents } = module;
  const isAbsolute = ({ segment }: SegmentOffset): boolean => segment === SegmentId.ABSOLUTE;
  const symbols = new Map<string, number>();
  for (const { name, offset } of [...publics, ...debug.flatMap(({ locals }) => locals)].filter(isAbsolute))
    if (!symbols.has(name) && /^[!-~]+$/.test(name)) symbols.set(name, offset);
  // The format does not tell a constant from an address.
  const low = contents.filter(({ offset }) => offset < 0x100);
  const isPlace = (value: number): boolean =>
    value >= 0x100 || low.some(({ offset, bytes }) => value >= offset && value < offset + bytes.length);
  return {
    symbols,
    labels: new Map([...symbols].filter(([, value]) => isPlace(value))),
    statements: debug.flatMap(({ name, statements }) =>
      statements.filter(isAbsolute).map(({ number, offset }) => ({ module: name, number, address: offset })),
    ),
  };
}
