// Splits lines into statements, and statements into label, operation and operands.

import { OPCODES } from '../../hardware/chips/i8080/opcodes.js';
import { type Dialect, RULES } from './dialects.js';

/** A piece of a line, and where in the line it starts. */
export interface Span {
  text: string;
  offset: number;
}

export interface Statement {
  label?: Span;
  /** How many follow the label. Two make it public. */
  colons?: number;
  /** By its usual name, if it `isKnown` in the dialect. */
  operation?: Span;
  isKnown?: boolean;
  /** All between the operation and the comment. */
  operands: Span;
}

export const NAME = /[A-Za-z_?@.][\w?@$.]*/y;
/** For M80, a name may also begin with `$`. */
export const M80_NAME: RegExp = new RegExp(`${NAME.source}|\\$[\\w?@$.]+`, 'y');
export const MNEMONICS: ReadonlySet<string> = new Set(OPCODES.map(({ mnemonic }) => mnemonic));

export const WITHOUT_OPERANDS: ReadonlySet<string> = new Set(
  OPCODES.filter(({ length, fixed }) => length === 1 && fixed.length === 0).map(({ mnemonic }) => mnemonic),
);

/** Case is ignored in names, and so is `$`, which Digital Research uses to separate words. */
export function canonical(name: string): string {
  return (name.includes('$') ? name.replaceAll('$', '') : name).toUpperCase();
}

export function matchAt(pattern: RegExp, text: string, at: number): string | undefined {
  pattern.lastIndex = at;
  return pattern.exec(text)?.[0];
}

export function isQuote(char: string): boolean {
  return char === "'" || char === '"';
}

/** The index after the string that opens at `at`, or -1 if it never closes. A doubled quote stands for one. */
export function stringEnd(text: string, at: number): number {
  for (let i = text.indexOf(text[at], at + 1); i >= 0; i = text.indexOf(text[at], i + 2)) {
    if (text[i + 1] !== text[at]) return i + 1;
  }
  return -1;
}

/** The first of `wanted` from `from` on that is outside strings and angle brackets, or the end of the text. */
export function findOutside(text: string, wanted: string, from = 0, escapeChar = ''): number {
  let depth = 0;
  for (let i = from; i < text.length; i++) {
    const char = text[i];
    if (char === escapeChar) i++;
    else if (depth === 0 && wanted.includes(char)) return i;
    else if (isQuote(char)) i = Math.max(i, stringEnd(text, i) - 1);
    else if (depth === 0 && isShiftAt(text, i)) i++;
    else if (char === '<' && (depth > 0 || text.includes('>', i))) depth++;
    else if (char === '>' && depth > 0) depth--;
  }
  return text.length;
}

/** As `findOutside`, for an expression, in which `<` and `>` are comparisons. */
export function findOutsideStrings(text: string, wanted: string, from = 0): number {
  for (let i = from; i < text.length; i++) {
    if (wanted.includes(text[i])) return i;
    if (isQuote(text[i])) i = Math.max(i, stringEnd(text, i) - 1);
  }
  return text.length;
}

/** `1<<3` and `1 << 3`, as opposed to the argument in `M <<a>,b>`. */
export function isShiftAt(text: string, at: number): boolean {
  return (
    text[at] === '<' &&
    text[at + 1] === '<' &&
    (/[\w)']/.test(text[at - 1] ?? '') || /[\s\d(]/.test(text[at + 2] ?? ''))
  );
}

export function splitLine(line: string, dialect: Dialect, keepsCommentsWhole = false): Span[] {
  if (dialect === 'modern') return [{ text: withQuotesDoubled(line), offset: 0 }];
  if (!RULES[dialect].joinsStatements || !line.includes('!')) return [{ text: line, offset: 0 }];
  const spans: Span[] = [];
  for (let offset = 0; offset <= line.length; ) {
    let end = /^\s*\*/.test(line.slice(offset)) ? offset : findOutside(line, ';!', offset);
    end = keepsCommentsWhole && line[end] !== '!' ? -1 : line.indexOf('!', end);
    if (end < 0) end = line.length;
    spans.push({ text: line.slice(offset, end), offset });
    offset = end + 1;
  }
  return spans;
}

/** Puts a doubled quote for each escaped one, so that a string ends in the same way in every dialect. */
export function withQuotesDoubled(line: string): string {
  if (!line.includes('\\')) return line;
  return line.replace(/;.*|'\\'(?!')|(["'])(?:\\.|(?!\1)[^\\])*\1/g, (text, quote?: string) =>
    quote ? text.replace(/\\(.)/g, (both, char) => (char === quote ? char + char : both)) : text,
  );
}

export function trimSpan(text: string, from: number, to: number, base: number): Span {
  const piece = text.slice(from, to);
  const trimmed = piece.trimStart();
  return { text: trimmed.trimEnd(), offset: base + from + piece.length - trimmed.length };
}

export function splitOperands({ text, offset }: Span): Span[] {
  const operands: Span[] = [];
  if (text === '') return operands;
  let from = 0;
  let parentheses = 0;
  for (let at = 0; at <= text.length; at++) {
    at = findOutsideStrings(text, ',()', at);
    if (text[at] === '(') parentheses++;
    else if (text[at] === ')') parentheses--;
    else if (parentheses <= 0 || at === text.length) {
      operands.push(trimSpan(text, from, at, offset));
      from = at + 1;
    }
  }
  return operands;
}
