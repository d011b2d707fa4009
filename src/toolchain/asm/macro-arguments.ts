// Splits the arguments of a macro's call, or the list of an IRP, and gives the text that each stands for.

import { StatementError } from './diagnostics.js';
import type { DialectRules, Slip } from './dialects.js';
import { findOutside, isQuote, isShiftAt, type Span, stringEnd } from './syntax.js';

export interface ArgumentContext {
  readonly rules: DialectRules;
  /** The source is known to be for the dialect's original tool. */
  readonly isOriginal: boolean;
  value(span: Span): number;
  tolerate(slip: Slip, error: StatementError, outcome: string): void;
}

/** `<a,b>` is one argument and loses its brackets. `%n` becomes the value of n. */
export function readArguments(span: Span, context: ArgumentContext, { takesValues = true } = {}): Span[] {
  return span.text === '' ? [] : new ArgumentReader(span, context, takesValues).readAll();
}

class ArgumentReader {
  private readonly text: string;
  private readonly style: DialectRules['macros'];
  private at = 0;

  constructor(
    private readonly span: Span,
    private readonly context: ArgumentContext,
    private readonly takesValues: boolean,
  ) {
    this.text = span.text;
    this.style = context.rules.macros;
  }

  readAll(): Span[] {
    const { text, span } = this;
    const all: Span[] = [];
    for (; this.at <= text.length; this.at++) {
      while (/\s/.test(text[this.at] ?? '')) this.at++;
      all.push({ offset: span.offset + this.at, text: this.readOne() });
    }
    return all;
  }

  /** Stops at the comma that ends the argument. For M80 a blank ends it too. */
  private readOne(): string {
    const { text, style } = this;
    const start = this.at;
    let argument = '';
    let blanks = '';
    let parentheses = 0;
    while (this.at < text.length) {
      const char = text[this.at];
      const isBlank = /\s/.test(char);
      if ((char === ',' && parentheses <= 0) || (isBlank && style === 'm80')) break;
      if (isBlank) {
        blanks += char;
        this.at++;
        continue;
      }
      // The original tools split (MOV A,B) in two, which no new source can want.
      if (!this.context.isOriginal) parentheses += { '(': 1, ')': -1 }[char] ?? 0;
      argument += blanks + this.readPiece(this.at === start);
      blanks = '';
    }
    return argument;
  }

  private readPiece(isFirst: boolean): string {
    const { text, style } = this;
    const char = text[this.at];
    if (char === '%' && this.takesValues && (isFirst || style === 'm80')) return this.readValue();
    const mayOpen = isFirst || style === 'dri' || style === 'm80';
    const opens = char === '<' && mayOpen && text.includes('>', this.at) && (isFirst || !isShiftAt(text, this.at));
    return opens ? this.readBrackets() : this.readCharacters();
  }

  private readValue(): string {
    const from = this.at + 1;
    this.at = findOutside(this.text, ',', from);
    return String(this.context.value({ text: this.text.slice(from, this.at), offset: this.span.offset + from }));
  }

  private readBrackets(): string {
    const { text } = this;
    const start = this.at++;
    let contents = '';
    for (let depth = 1; this.at < text.length; contents += this.readCharacters()) {
      if (this.style === 'modern' && /^(<<|>>\s*[\w(])/.test(text.slice(this.at, this.at + 4)) && this.at > start + 1) {
        contents += text[this.at++];
        continue;
      }
      depth += { '<': 1, '>': -1 }[text[this.at]] ?? 0;
      if (depth > 0) continue;
      this.at++;
      return contents;
    }
    throw new StatementError('this < has no >', this.span.offset + start);
  }

  /** A string, or one character. MAC puts all but strings in upper case. */
  private readCharacters(): string {
    const { text } = this;
    const end = isQuote(text[this.at]) ? stringEnd(text, this.at) : -1;
    if (end > 0) return this.readString(end);
    if (text[this.at] === this.context.rules.escape) this.at++;
    const char = text[this.at] ?? '';
    this.at = Math.min(this.at + 1, text.length);
    return this.style === 'dri' ? char.toUpperCase() : char;
  }

  /** ASM80 knows no strings in an argument, so `!` escapes there too. */
  private readString(end: number): string {
    const { context, style, at } = this;
    const string = this.text.slice(at, end);
    this.at = end;
    if (style !== 'intel' || !context.isOriginal) return string;
    return string.replace(/!(.)/g, (_, escaped: string, index: number) => {
      const error = new StatementError("this ! is in a string, in a macro's argument", this.span.offset + at + index);
      if (escaped !== '!') context.tolerate('escape-in-string', error, 'takes it as an escape, and drops it');
      return escaped;
    });
  }
}
