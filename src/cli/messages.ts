import { printable } from '../core/notation.js';

/** Whether the board has left the terminal's cursor in the middle of a line. */
let midLine = false;

/** The board's output. */
export function print(data: string | Uint8Array): void {
  if (data.length === 0) return;
  process.stdout.write(data);
  midLine = process.stdout.isTTY && (typeof data === 'string' ? !data.endsWith('\n') : data.at(-1) !== 0x0a);
}

export function endLine(): void {
  if (midLine) process.stderr.write('\n');
  midLine = false;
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
