// All that the command prints, kept apart from the board's own output.
import { printable } from '../../core/text-format.js';

/** Whether the board has left the terminal's cursor in the middle of a line. */
let midLine = false;
let statusShown = false;

export function endsLine(data: string | Uint8Array): boolean {
  return typeof data === 'string' ? data.endsWith('\n') : data.at(-1) === 0x0a;
}

/** The board's output. */
export function print(data: string | Uint8Array): void {
  if (data.length === 0) return;
  if (statusShown && process.stdout.isTTY) endLine();
  process.stdout.write(data);
  midLine = process.stdout.isTTY && !endsLine(data);
}

export function endLine(): void {
  if (midLine) process.stderr.write('\n');
  midLine = statusShown = false;
}

/** Text with its line ends and tabs, and no other control character. */
export function plain(text: string): string {
  return text.replace(/[^\n\t]+/g, printable);
}

/** A line of our own, on stderr. */
export function say(text: string): void {
  endLine();
  process.stderr.write(`${plain(text)}\n`);
}

/** A line of a command's result, on stdout. */
export function report(text: string): void {
  print(`${plain(text)}\n`);
}

/** Draws a line on stderr, a terminal, over the last one that was drawn this way. */
export function showStatus(text: string): void {
  if (!statusShown) endLine();
  process.stderr.write(`\r\x1b[K${text.slice(0, process.stderr.columns - 1 || undefined)}`);
  midLine = statusShown = true;
}

/** Rows with their columns lined up. */
export function table(rows: readonly (readonly string[])[], indent = ''): string {
  const widths: number[] = [];
  for (const row of rows)
    for (const [column, cell] of row.entries()) widths[column] = Math.max(widths[column] ?? 0, cell.length);
  return rows
    .map(
      (row) =>
        indent +
        row
          .map((cell, column) => cell.padEnd(widths[column]))
          .join('  ')
          .trimEnd(),
    )
    .join('\n');
}

const said = new Set<string>();

/** Says a text only once, since the file that it is about may be read several times. */
export function sayOnce(text: string): void {
  if (!said.has(text)) say(text);
  said.add(text);
}

/** A name as it must be typed in a command that we suggest. */
export function shellWord(name: string): string {
  return /^[\w./\\:+-]+$/.test(name) ? name : `'${name.replaceAll("'", `'\\''`)}'`;
}
