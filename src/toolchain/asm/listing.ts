// Writes the listing file.

import { hex } from '../../core/text-format.js';
import { OPCODES } from '../../hardware/chips/i8080/opcodes.js';
import type { AssembledLine } from './assembled-line.js';
import type { Assembly } from './assembler.js';

const BYTES_IN_ROW = 4;
/** A long DS with a fill byte is not listed to its end. */
const MOST_ROWS = 64;

export function statesOf({ kind, bytes }: AssembledLine): string {
  if (kind !== 'code') return '';
  const { states, statesTaken } = OPCODES[bytes[0]];
  return states === statesTaken ? `${states}` : `${states}/${statesTaken}`;
}

function rowsOf(entry: AssembledLine): string[] {
  const { kind, address, bytes, line, expanded, text } = entry;
  const code = (row: number): string => {
    const these = bytes.slice(row * BYTES_IN_ROW, (row + 1) * BYTES_IN_ROW);
    return `${kind === 'none' ? '' : hex(address + row * BYTES_IN_ROW, 4)} ${these.map((byte) => hex(byte, 2)).join(' ')}`.padEnd(
      17,
    );
  };
  // The source starts at a tab stop, so that its own tabs still line up.
  const first = `${code(0)}${statesOf(entry).padStart(6)}${String(line).padStart(7)}${expanded ? '+' : ' '} ${text}`;
  const more = Math.min(Math.ceil(bytes.length / BYTES_IN_ROW), MOST_ROWS) - 1;
  return [first, ...Array.from({ length: Math.max(0, more) }, (_, row) => code(row + 1))];
}

/** Address, bytes, states (not taken/taken), line number and source; then the symbols. A + marks a macro's lines. */
export function formatListing({ lines, symbols }: Assembly): string {
  const rows = ['ADDR CODE        STATES   LINE  SOURCE'];
  lines.forEach((entry, n) => {
    if (n > 0 && entry.file !== lines[n - 1].file) rows.push(`${' '.repeat(32)}; ${entry.file}`);
    rows.push(...rowsOf(entry));
  });
  rows.push('', 'SYMBOLS');
  for (const name of [...symbols.keys()].sort()) rows.push(`${hex(symbols.get(name) ?? 0, 4)} ${name}`);
  return `${rows.map((row) => row.trimEnd()).join('\n')}\n`;
}
