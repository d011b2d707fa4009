// The tokens of an expression.

import { quote } from '../../core/text-format.js';
import { UNKNOWN_CHARACTER } from '../../formats/text/text-decoding.js';
import { StatementError } from './diagnostics.js';
import type { Dialect } from './dialects.js';
import { canonical, isQuote, M80_NAME, matchAt, NAME, type Span, stringEnd } from './syntax.js';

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
  /** The name that a word stands for. `canonical`, unless given. */
  nameOf?(written: string): string;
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
export function readToken({ text, offset: base }: Span, from: number, rules: TokenRules): [Token, number] {
  const { dialect, withC } = rules;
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
  const inHex = dialect === 'm80' ? matchAt(/X'[\dA-F]+'/iy, text, at) : undefined;
  if (inHex) return [{ kind: 'number', text: `0${inHex.slice(2, -1).toUpperCase()}H`, offset }, at + inHex.length];
  const name = matchAt(dialect === 'm80' ? M80_NAME : NAME, text, at);
  if (name) return [{ kind: 'name', text: rules.nameOf?.(name) ?? canonical(name), offset }, at + name.length];
  for (const [kind, pattern] of [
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

const PREFIXES: readonly [RegExp, number][] = [
  [/^0X([\dA-F]+)$/, 16],
  [/^0B([01]+)$/, 2],
];
const SUFFIXES: Readonly<Record<string, number>> = { H: 16, B: 2, O: 8, Q: 8, D: 10 };

/** The value may need more than 16 bits, of which the low 16 are exact. A suffix overrides `radix`, unless it is one of its digits. */
export function numberValue({ text, offset }: Token, radix = 10): { low: number; isWide: boolean } {
  const prefixed = PREFIXES.map(([pattern, base]) => ({ digits: pattern.exec(text)?.[1], base }));
  const last = text[text.length - 1];
  const suffix = Number.parseInt(last, radix) < radix ? undefined : SUFFIXES[last];
  const { digits, base } = prefixed.find((form) => form.digits) ?? {
    digits: suffix ? text.slice(0, -1) : text,
    base: suffix ?? radix,
  };
  let [low, isWide] = [0, false];
  for (const char of digits ?? '') {
    const digit = Number.parseInt(char, base);
    if (Number.isNaN(digit)) {
      const hint = /^[\dA-F]+$/.test(text) ? '; a hex number ends in H' : '';
      throw new StatementError(`${quote(text)} is not a number${hint}`, offset);
    }
    isWide ||= low * base + digit > 0xffff;
    low = (low * base + digit) & 0xffff;
  }
  return { low, isWide };
}
