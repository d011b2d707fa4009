// Puts a macro's arguments in place of its parameters.

import { LIMITS } from '../../core/limits.js';
import { hex } from '../../core/text-format.js';
import { StatementError } from './diagnostics.js';
import type { DialectRules } from './dialects.js';
import type { BodyLine } from './origin.js';
import { canonical, findOutside, isQuote, matchAt, stringEnd } from './syntax.js';

export interface Macro {
  name: string;
  parameters: readonly string[];
  body: readonly BodyLine[];
}

export type Bindings = Map<string, string>;
type Style = DialectRules['macros'];

/** The name that LOCAL makes, for the `n`th time from 0. */
export function localName(n: number, style: Style): string {
  return style === 'm80' ? `..${hex(n, 4)}` : `??${String(n + 1).padStart(4, '0')}`;
}

export function isLocalName(name: string): boolean {
  return /^(\?\?|\.\.[\dA-F]{4})/.test(name);
}

export function substitute(line: string, bindings: Bindings, style: Style): string {
  const comment = findOutside(line, ';');
  const code = line.slice(0, comment);
  const result = style === 'm80' ? substituteAsM80(code, bindings) : substituteWords(code, bindings, style);
  // A comment that opens with two semicolons belongs to the definition alone.
  return line[comment + 1] === ';' ? result : result + line.slice(comment);
}

function checkLength(text: string): void {
  if (text.length > LIMITS.lineLength)
    throw new StatementError(`a line of this macro grows past ${LIMITS.lineLength} characters`, 0, true);
}

const WORD = /[\w?@][\w?@$]*/y;
/** MAC finds a parameter H in 10H. */
const MAC_WORD = /[A-Za-z_?@][\w?@$]*/y;
/** In a string, the first of these that gives a parameter counts. So '&TEXT$' keeps its $. */
const IN_STRING = [/[\w?@]+(\$[\w?@]+)*/y, /[A-Za-z\d?@]+/y];
const MAC_IN_STRING = [/[A-Z?@][A-Z\d?@]*/y];

/** `&` joins a parameter to its neighbour, and marks one inside a string. */
function substituteWords(line: string, bindings: Bindings, style: Style): string {
  const [inCode, inString] = style === 'dri' ? [[MAC_WORD], MAC_IN_STRING] : [[WORD], IN_STRING];
  let result = '';
  let stringUntil = 0;
  let joined = -1;
  for (let at = 0; at < line.length; ) {
    const isInString = at < stringUntil;
    const words = (isInString ? inString : inCode).flatMap((pattern) => matchAt(pattern, line, at) ?? []);
    const isParameter = (word: string): boolean => {
      const argument = bindings.get(canonical(word));
      if (argument === undefined || !isInString) return argument !== undefined;
      const isMarked = line[at - 1] === '&' || line[at + word.length] === '&';
      return isMarked && !(style === 'intel' && isLocalName(argument));
    };
    const parameter = words.find(isParameter);
    if (parameter === undefined) {
      if (isQuote(line[at]) && !isInString) stringUntil = stringEnd(line, at);
      const copied = words.at(-1) ?? line[at];
      result += copied;
      at += copied.length;
      continue;
    }
    if (line[at - 1] === '&' && joined !== at) result = result.slice(0, -1);
    result += bindings.get(canonical(parameter));
    at += parameter.length;
    if (line[at] === '&') at++;
    joined = at;
    checkLength(result);
  }
  return result;
}

const M80_WORD = /[A-Za-z_?@.$][\w?@.$]*/y;

/**
 * M80 differs in three ways. In a string, only an `&` before a parameter marks it. After such a parameter, M80 forgets
 * that it is in a string. And an empty argument is a byte of 0 there. Outside strings, `&` stays until `withoutJoins`.
 */
function substituteAsM80(line: string, bindings: Bindings): string {
  let result = '';
  let stringUntil = 0;
  let awaitedQuote: string | undefined;
  const copy = (text: string, at: number): number => {
    if (isQuote(text) && at >= stringUntil) stringUntil = stringEnd(line, at);
    result += text;
    return at + text.length;
  };
  for (let at = 0; at < line.length; ) {
    const isMarked = awaitedQuote !== undefined && line[at] === '&';
    const word = isMarked || !awaitedQuote ? matchAt(M80_WORD, line, isMarked ? at + 1 : at) : undefined;
    const argument = word && bindings.get(word.toUpperCase());
    if (word === undefined || argument === undefined) {
      if (isQuote(line[at]) && (awaitedQuote ?? line[at]) === line[at])
        awaitedQuote = awaitedQuote ? undefined : line[at];
      at = copy(isMarked ? '&' : (word ?? line[at]), at);
      continue;
    }
    result += argument === '' && at < stringUntil ? '\0' : argument;
    checkLength(result);
    at += word.length;
    if (!isMarked) continue;
    awaitedQuote = undefined;
    at = line[at + 1] === '&' ? at + 2 : copy(line[at + 1] ?? '', at + 1);
  }
  return result;
}

/** M80 drops each `&` outside strings only when it assembles the line, so that one can join an inner macro's parameter. */
export function withoutJoins(statement: string): string {
  return statement.replace(/'[^']*'|"[^"]*"|;.*|&/g, (part) => (part === '&' ? '' : part));
}
