// The tokens of an expression.

import { quote } from '../../core/text-format.js';
import { UNKNOWN_CHARACTER } from '../../formats/text/text-decoding.js';
import { StatementError } from './diagnostics.js';
import type { Dialect } from './syntax.js';
import { canonical, isQuote, matchAt, NAME, type Span, stringEnd } from './syntax.js';

export interface Token {
  kind: 'name' | 'number' | 'string' | 'mark' | 'end';
  /** A canonical name, a mark, the digits of a number, or the contents of a string. */
  text: string;
  offset: number;
}

const NUMBER = /\d[\w$]*/y;
const MARK = /<>|<=|>=|[-+*/()$,=<>]/y;
/** With C's operators too. */
const C_MARK = new RegExp(`[=!]=|&&?|\\|\\|?|<<|>>|[!~^%#]|${MARK.source}`, 'y');
const MODERN_NUMBER = /\d[\w$]*|\$[\dA-F]+\b/iy;
const ESCAPES: Readonly<Record<string, string>> = {
  a: '\x07',
  b: '\b',
  e: '\x1b',
  f: '\f',
  n: '\n',
  r: '\r',
  t: '\t',
  v: '\v',
  '\\': '\\',
};

export interface TokenRules {
  dialect: Dialect;
  withC?: boolean;
}

/** A backslash that begins no escape stands for itself. */
function withoutEscapes(text: string): string {
  return text.replace(
    /\\(?:x([\dA-F]{1,2})|([0-3]?[0-7]{1,2})|(.))/gi,
    (all, hex?: string, octal?: string, letter = '') => {
      const code = hex === undefined ? Number.parseInt(octal ?? '', 8) : Number.parseInt(hex, 16);
      return Number.isNaN(code) ? (ESCAPES[letter] ?? all) : String.fromCharCode(code);
    },
  );
}

/** The token at or after `at`, and the index after it. */
export function readToken({ text, offset: base }: Span, from: number, { dialect, withC }: TokenRules): [Token, number] {
  const isModern = dialect === 'modern';
  let at = from;
  while (at < text.length && /\s/.test(text[at])) at++;
  const offset = base + at;
  if (at === text.length) return [{ kind: 'end', text: '', offset }, at];
  if (isQuote(text[at])) {
    const end = stringEnd(text, at);
    if (end < 0) throw new StatementError('this string has no closing quote', offset);
    const contents = text.slice(at + 1, end - 1);
    const foreign = contents.search(/[^\0-\x7f]/);
    if (foreign >= 0) throw notAscii(contents[foreign], offset + 1 + foreign);
    const plain = contents.replaceAll(text[at] + text[at], text[at]);
    return [{ kind: 'string', text: isModern ? withoutEscapes(plain) : plain, offset }, end];
  }
  for (const [kind, pattern] of [
    ['name', NAME],
    ['number', isModern ? MODERN_NUMBER : NUMBER],
    ['mark', isModern || withC ? C_MARK : MARK],
  ] as const) {
    const match = matchAt(pattern, text, at);
    if (match === undefined) continue;
    const written = kind === 'number' && isModern ? match.replace(/^\$/, '0X').replaceAll('_', '') : match;
    return [{ kind, text: kind === 'mark' ? match : canonical(written), offset }, at + match.length];
  }
  if (/[‘’“”]/.test(text[at])) throw new StatementError("this is a typographic quote; use a plain '", offset);
  throw text[at] > '~' ? notAscii(text[at], offset) : new StatementError(`unexpected ${quote(text[at])}`, offset);
}

function notAscii(char: string, offset: number): StatementError {
  const what = char === UNKNOWN_CHARACTER ? 'a character of an unknown code page' : quote(char);
  return new StatementError(`${what} is not ASCII; outside comments, write its value as a number`, offset);
}

const RADIXES: readonly [RegExp, number][] = [
  [/^0X([\dA-F]+)$/, 16],
  [/^([\dA-F]+)H$/, 16],
  [/^([01]+)B$/, 2],
  [/^0B([01]+)$/, 2],
  [/^([0-7]+)[OQ]$/, 8],
  [/^(\d+)D?$/, 10],
];

export function numberValue({ text, offset }: Token): number {
  for (const [pattern, radix] of RADIXES) {
    const digits = pattern.exec(text)?.[1];
    if (digits === undefined) continue;
    const value = Number.parseInt(digits, radix);
    if (value > 0xffff) throw new StatementError(`${quote(text)} does not fit in 16 bits`, offset);
    return value;
  }
  const hint = /^[\dA-F]+$/.test(text) ? '; a hex number ends in H' : '';
  throw new StatementError(`${quote(text)} is not a number${hint}`, offset);
}
