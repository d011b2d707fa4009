// Reads and writes symbol files.
import { InputError } from '../../core/errors.js';
import { LIMITS } from '../../core/limits.js';
import { hex, parseHexNumber, quote } from '../../core/text-format.js';
import { decodeText, linesOf } from '../text/text-decoding.js';

const NAME = /^[A-Z_?@.][\w?@$.]*$/;
const FOUR_DIGITS = /^[\dA-F]{4}H?$/;
/** Each has its symbols under a heading, down to the next empty line. */
const REPORTS = [
  { begins: /^START +STOP +BYTES +SEGMENT\n/, heading: /^VALUE +PUBLIC$/ },
  { begins: /^ADDR CODE +STATES +LINE +SOURCE\n/, heading: /^SYMBOLS$/ },
];

/** Digital Research's .SYM format, which SID reads: a value and a name, in the order of the names. */
export function writeSymbolFile(symbols: ReadonlyMap<string, number>): string {
  return [...symbols]
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([name, value]) => `${hex(value, 4)} ${name}\r\n`)
    .join('');
}

/**
 * Reads `0100 START`, any number to a line; `START EQU 100H`, `START = 0x100` or `START: equ $0100`; Intel's
 * `1 START 0100H`; and the table of symbols in our own link map or listing.
 */
export function readSymbolFile(input: string | Uint8Array, file?: string): Map<string, number> {
  const symbols = new Map<string, number>();
  let line = 0;
  const fail = (reason: string): never => {
    throw new InputError(reason, { file, line });
  };
  const whole = decodeText(input, file);
  const report = REPORTS.find(({ begins }) => begins.test(whole));
  let isInTable = report === undefined;
  for (const text of linesOf(whole)) {
    line++;
    if (report && (!isInTable || text === '')) {
      isInTable = report.heading.test(text);
      continue;
    }
    if (text.length > LIMITS.lineLength) fail(`this line is longer than ${LIMITS.lineLength} characters`);
    const words = text
      .replace(/;.*/, '')
      .toUpperCase()
      .split(/[\s:=]+/)
      .filter((word) => !['', 'EQU', '$'].includes(word));
    const pairs = pairUp(words) ?? fail(`${quote(text.trim())} is not a symbol; write 0100 START, or START EQU 100H`);
    for (const [written, value] of pairs) {
      const name = written.replaceAll('$', '');
      if (value > 0xffff) fail(`${name} is above FFFFH`);
      if ((symbols.get(name) ?? value) !== value) fail(`${name} is given two values`);
      symbols.set(name, value);
      if (symbols.size > LIMITS.symbols) fail(`there are more than ${LIMITS.symbols} symbols`);
    }
  }
  if (symbols.size === 0) throw new InputError('the file has no symbols', { file });
  return symbols;
}

function pairUp(words: readonly string[]): [name: string, value: number][] | undefined {
  if (words.length % 2 === 0 && words.every((word, n) => (n % 2 === 0 ? FOUR_DIGITS : NAME).test(word))) {
    return Array.from({ length: words.length / 2 }, (_, n) => [words[2 * n + 1], Number.parseInt(words[2 * n], 16)]);
  }
  const [name = '', number = '', extra] = words.length === 3 && /^\d+$/.test(words[0]) ? words.slice(1) : words;
  const value = parseHexNumber(number.replace(/^\$/, '0x'));
  return NAME.test(name) && value !== undefined && extra === undefined ? [[name, value]] : undefined;
}
