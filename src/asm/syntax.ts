// Splits lines into statements, and statements into label, operation and operands.
import { OPCODES } from '../chips/i8080/opcodes.js';
import { StatementError } from './diagnostics.js';

/** Intel's ASM80, or Digital Research's ASM and MAC. docs/assembler.md lists the differences. */
export type Dialect = 'intel' | 'dri';

/** A piece of a line, and where in the line it starts. */
export interface Span {
  text: string;
  offset: number;
}

export interface Statement {
  label?: Span;
  operation?: Span;
  /** All between the operation and the comment. */
  operands: Span;
}

export const NAME = /[A-Za-z_?@.][\w?@$.]*/y;
export const MNEMONICS: ReadonlySet<string> = new Set(OPCODES.map(({ mnemonic }) => mnemonic));

/** Case is ignored in names, and so is `$`, which Digital Research uses to part words. */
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
    else if (char === '<' && (depth > 0 || text.includes('>', i))) depth++;
    else if (char === '>' && depth > 0) depth--;
  }
  return text.length;
}

/** The character that takes the meaning from the next one in a macro's arguments. */
export function escapeOf(dialect: Dialect): string {
  return dialect === 'intel' ? '!' : '^';
}

/** For Digital Research, `!` ends a statement, even one that has reached its comment. */
export function splitLine(line: string, dialect: Dialect): Span[] {
  if (dialect === 'intel' || !line.includes('!')) return [{ text: line, offset: 0 }];
  const spans: Span[] = [];
  for (let offset = 0; offset <= line.length; ) {
    let end = /^\s*\*/.test(line.slice(offset)) ? offset : findOutside(line, ';!', offset);
    end = line.indexOf('!', end);
    if (end < 0) end = line.length;
    spans.push({ text: line.slice(offset, end), offset });
    offset = end + 1;
  }
  return spans;
}

/** A source is Digital Research's if it joins instructions with `!`, has `$` inside a label, or uses MACLIB. */
export function guessDialect(lines: Iterable<string>): Dialect {
  for (const line of lines) {
    if (/^\s*(?:[a-z]\w*\$[\w$]+:|maclib\s)/i.test(line)) return 'dri';
    if (!line.includes('!') || line[0] === '*') continue;
    const end = findOutside(line, ';!');
    const after = line[end] === '!' ? /^\s*(?:\w+:\s*)?(\w+)/.exec(line.slice(end + 1))?.[1].toUpperCase() : undefined;
    if (after && (MNEMONICS.has(after) || /^D[BWS]$/.test(after))) return 'dri';
  }
  return 'intel';
}

export function trimSpan(text: string, from: number, to: number, base: number): Span {
  const piece = text.slice(from, to);
  const trimmed = piece.trimStart();
  return { text: trimmed.trimEnd(), offset: base + from + piece.length - trimmed.length };
}

export function splitOperands({ text, offset }: Span, escapeChar = ''): Span[] {
  const operands: Span[] = [];
  if (text === '') return operands;
  let from = 0;
  let parentheses = 0;
  for (let at = 0; at <= text.length; at++) {
    at = findOutside(text, ',()', at, escapeChar);
    if (text[at] === '(') parentheses++;
    else if (text[at] === ')') parentheses--;
    else if (parentheses <= 0 || at === text.length) {
      operands.push(trimSpan(text, from, at, offset));
      from = at + 1;
    }
  }
  return operands;
}

const BLANKS = /\s*/y;
const LINE_NUMBER = /\s*\d+(?=\s|$)/y;
const CONTROL = /\$[A-Za-z*+-]\w*/y;
const NAMING_DIRECTIVES = new Set(['EQU', 'SET', 'MACRO']);
const DATA_DIRECTIVES = new Set(['DB', 'DW', 'DS']);
/** Whatever follows these is passed over, so a statement that one of them labels must not be. */
export const IGNORED_DIRECTIVES: readonly string[] = ['TITLE', 'PAGE', 'EJECT', 'NAME', 'ASEG', 'PUBLIC', '.8080'];

/** Parts a statement into its fields. A label needs no colon in the first column, or before an operation. */
export function parseStatement(span: Span, dialect: Dialect, isOperation: (name: string) => boolean): Statement {
  const base = span.offset;
  const text = /^\s*\*/.test(span.text) ? '' : span.text.slice(0, findOutside(span.text, ';', 0, escapeOf(dialect)));
  let at = matchAt(LINE_NUMBER, text, 0)?.length ?? 0;
  const word = (): Span | undefined => {
    at += matchAt(BLANKS, text, at)?.length ?? 0;
    const name = matchAt(NAME, text, at) ?? matchAt(CONTROL, text, at);
    if (name === undefined) return undefined;
    at += name.length;
    return { text: name[0] === '$' ? name.toUpperCase() : canonical(name), offset: base + at - name.length };
  };
  const finish = (label?: Span, operation?: Span): Statement => {
    const operands = trimSpan(text, at, text.length, base);
    if (!operation && operands.text !== '')
      throw new StatementError('expected a label or an instruction', operands.offset);
    return { label, operation, operands };
  };

  const first = word();
  if (!first) return finish();
  if (text[at] === ':') {
    at += text[at + 1] === ':' ? 2 : 1;
    return finish(first, word());
  }
  const afterFirst = at;
  const second = word();
  if (second && NAMING_DIRECTIVES.has(second.text) && first.text[0] !== '$') return finish(first, second);
  if (second && IGNORED_DIRECTIVES.includes(first.text)) {
    if (first.offset === 0 ? isOperation(second.text) : DATA_DIRECTIVES.has(second.text)) return finish(first, second);
  }
  if (!isOperation(first.text) && first.text[0] !== '$') {
    if (second && isOperation(second.text)) return finish(first, second);
    if (!second && first.offset === 0 && at === text.length) return finish(first);
  }
  at = afterFirst;
  return finish(undefined, first);
}
