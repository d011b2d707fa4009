// Reads the listing of Intel's PL/M-80 compiler, whose left column has the numbers that its object files give as lines.

import { InputError } from '../../core/errors.js';
import { LIMITS } from '../../core/limits.js';
import { linesOf } from '../text/text-decoding.js';
import type { LineAddress, PlmListing, StatementAddress } from './debug-info.js';

const HEADING = /PL\/M-80 .{0,20}COMPILATION OF MODULE ([\w$?@]+)/;
const SOURCE = /COMPILER INVOKED BY: +\S+ +(?::F\d:)?(\S+)/i;
/** The statement, its depth of nesting, a mark for an included line, and the text. */
const ROW = /^(?=[ \d]{4} [ \d]{3} ) *(\d+) .{3} (.{5})(.*)$/;

export function looksLikePlmListing(text: string): boolean {
  return HEADING.test(text.slice(0, 2000));
}

export function readPlmListing(text: string, file: string): PlmListing {
  const rows: PlmListing['rows'] = [];
  let line = 0;
  for (const content of linesOf(text)) {
    line++;
    if (content.length > LIMITS.lineLength)
      throw new InputError(`this line is longer than ${LIMITS.lineLength} characters`, { file, line });
    // The cross-reference that follows has numbers in its first column too.
    if (/^(CROSS-REFERENCE LISTING|SYMBOL LISTING|MODULE INFORMATION)/.test(content)) break;
    const [, digits, marks, source] = ROW.exec(content) ?? [];
    const number = Number(digits);
    if (number > (rows.at(-1)?.number ?? 0))
      rows.push({ number, file, line, text: source.trim(), isIncluded: marks.includes('=') });
  }
  if (rows.length === 0)
    throw new InputError('this listing has no statements; compile with the LIST control', { file });
  const head = text.slice(0, 2000);
  return { module: (HEADING.exec(head)?.[1] ?? '').replaceAll('$', ''), source: SOURCE.exec(head)?.[1], rows };
}

/** Points the rows at the source itself. Gives the listing as it is, if that is not the source that was compiled. */
export function withSource(listing: PlmListing, text: string, file: string): PlmListing {
  const squeezed = (line: string): string => line.replace(/\s+/g, '');
  const lines = Array.from(linesOf(text), squeezed);
  const rows: PlmListing['rows'] = [];
  let at = 0;
  for (const row of listing.rows) {
    // A long line is folded in the listing.
    const wanted = squeezed(row.text);
    while (!row.isIncluded && at < lines.length && !lines[at].startsWith(wanted)) at++;
    if (!row.isIncluded && at === lines.length) return listing;
    rows.push(row.isIncluded ? row : { ...row, file, line: ++at });
  }
  return { ...listing, rows };
}

/** The line of each statement of the listing's module. */
export function linesOfStatements(
  { module, rows }: PlmListing,
  statements: readonly StatementAddress[],
): LineAddress[] {
  const own = statements.filter((statement) => statement.module === module).sort((a, b) => a.number - b.number);
  let n = 0;
  return own.map(({ number, address }) => {
    while (rows[n + 1]?.number <= number) n++;
    const { file, line, text } = rows[n];
    return { file, line, text, address };
  });
}
