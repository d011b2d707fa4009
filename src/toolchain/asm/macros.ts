// Macro arguments, and their substitution in a line.

import { LIMITS } from '../../core/limits.js';
import { StatementError } from './diagnostics.js';
import type { BodyLine } from './origin.js';
import { canonical, findOutside, isQuote, matchAt, type Span, stringEnd } from './syntax.js';

export interface Macro {
  name: string;
  parameters: readonly string[];
  body: readonly BodyLine[];
}

export type Bindings = Map<string, string>;

const WORD = /[\w?@][\w?@$]*/y;

/** Puts arguments in place of parameters. `&` joins a parameter to its neighbour, and marks one inside a string. */
export function substitute(line: string, bindings: Bindings): string {
  const comment = findOutside(line, ';');
  let result = '';
  let stringUntil = 0;
  let joined = -1;
  for (let at = 0; at < comment; ) {
    const word = matchAt(WORD, line, at);
    if (word === undefined) {
      if (isQuote(line[at]) && at >= stringUntil) stringUntil = stringEnd(line, at);
      result += line[at++];
      continue;
    }
    const end = at + word.length;
    const argument = bindings.get(canonical(word));
    if (argument === undefined || (at < stringUntil && line[at - 1] !== '&' && line[end] !== '&')) {
      result += word;
      at = end;
      continue;
    }
    if (line[at - 1] === '&' && joined !== at) result = result.slice(0, -1);
    result += argument;
    at = line[end] === '&' ? end + 1 : end;
    joined = at;
    if (result.length > LIMITS.lineLength) {
      throw new StatementError(`a line of this macro grows past ${LIMITS.lineLength} characters`, 0, true);
    }
  }
  // A comment that opens with two semicolons belongs to the definition alone.
  return line[comment + 1] === ';' ? result : result + line.slice(comment);
}

/** The text that an argument stands for: `<a,b>` loses its brackets, and `%n` becomes the value of n. */
export function argumentText({ text, offset }: Span, escapeChar: string, value: (span: Span) => number): string {
  if (text[0] === '%') return String(value({ text: text.slice(1), offset: offset + 1 }));
  if (text[0] === '<' && text.endsWith('>')) return text.slice(1, -1);
  let result = '';
  for (let at = 0; at < text.length; ) {
    const found = findOutside(text, escapeChar, at);
    result += text.slice(at, found) + (text[found + 1] ?? '');
    at = found + 2;
  }
  return result;
}
