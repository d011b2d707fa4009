// Splits a statement into its label, its operation and its operands.

import { StatementError } from './diagnostics.js';
import { RULES } from './dialects.js';
import { LISTING_CONTROL } from './directives/directives.js';
import { nameOf } from './reading.js';
import type { Span, Statement } from './syntax.js';
import {
  findOutside,
  findOutsideStrings,
  M80_NAME,
  MNEMONICS,
  matchAt,
  NAME,
  trimSpan,
  WITHOUT_OPERANDS,
} from './syntax.js';
import type { Vocabulary } from './vocabulary.js';

const BLANKS = /\s*/y;
const LINE_NUMBER = /\s*\d+(?=\s|$)/y;
/** ASM and MAC skip any number that stands before the operation. */
const ANY_NUMBER = /\s*\d[\w$]*(?=\s|$)/y;
const COLONS = /\s*::?(?!=)/y;
const CONTROL = /\$[ \t]*[A-Za-z*+-]\w*/y;
const NAMING_DIRECTIVES: ReadonlySet<string> = new Set(['EQU', 'SET', 'MACRO']);
const DATA_DIRECTIVES: ReadonlySet<string> = new Set(['DB', 'DW', 'DS']);
/** Whatever follows these is free text, so a statement that one of them labels must not be taken for that. */
const TEXT_DIRECTIVES: ReadonlySet<string> = new Set(['TITLE', 'PAGE', 'EJECT', 'NAME', 'ASEG', 'PUBLIC', '.8080']);

/** A label needs no colon in the first column, or before an operation. */
export function parseStatement(span: Span, vocabulary: Vocabulary): Statement {
  const { reading } = vocabulary;
  const { dialect } = reading;
  const base = span.offset;
  const text = /^\s*\*/.test(span.text)
    ? ''
    : span.text.slice(0, findOutside(span.text, ';', 0, RULES[dialect].escape));
  const skipsNumbers = reading.certainty === 'sure' && RULES[dialect].macros === 'dri';
  let at = matchAt(skipsNumbers ? ANY_NUMBER : LINE_NUMBER, text, 0)?.length ?? 0;
  const word = (mayBeSign: boolean): Span | undefined => {
    at += matchAt(BLANKS, text, at)?.length ?? 0;
    const sign = mayBeSign && dialect === 'modern' ? matchAt(/:?=/y, text, at) : undefined;
    const control = mayBeSign && dialect === 'modern' ? undefined : matchAt(CONTROL, text, at);
    const ownName = matchAt(dialect === 'm80' ? M80_NAME : NAME, text, at);
    const isName =
      ownName !== undefined && !(control && isControl(controlOf(control)) && text[at + ownName.length] !== ':');
    const name = sign ?? (isName ? ownName : control);
    if (name === undefined) return undefined;
    at += name.length;
    const written = isName ? nameOf(name, reading) : controlOf(name);
    return { text: sign ? 'SET' : written, offset: base + at - name.length };
  };
  const finish = (label?: Span, operation?: Span, colons = 0): Statement => {
    const usual = operation && vocabulary.operationOf(operation.text);
    const end = usual && !vocabulary.takesArguments(usual) ? findOutsideStrings(text, ';', at) : text.length;
    const operands = trimSpan(text, at, end, base);
    if (!operation && operands.text !== '')
      throw new StatementError('expected a label or an instruction', operands.offset);
    return {
      label,
      colons,
      isKnown: usual !== undefined,
      operation: usual ? { text: usual, offset: operation.offset } : operation,
      operands,
    };
  };

  const first = word(false);
  if (!first) return finish();
  const colons = text[at] === ':' || !vocabulary.operationOf(first.text) ? matchAt(COLONS, text, at) : undefined;
  if (colons) {
    at += colons.length;
    if (skipsNumbers) at += matchAt(ANY_NUMBER, text, at)?.length ?? 0;
    return finish(first, word(true), colons.trim().length);
  }
  const afterFirst = at;
  const second = word(true);
  const mayBeName = first.text[0] !== '$' || (dialect === 'm80' && !isControl(first.text));
  if (mayBeName && isLabel(first, second?.text, text.slice(at).trim(), vocabulary)) return finish(first, second);
  const isAlone = afterFirst === text.trimEnd().length && first.offset === 0;
  if (isAlone || (second && vocabulary.operationOf(second.text))) vocabulary.notePossibleLabel(first.text);
  at = afterFirst;
  return finish(undefined, first);
}

function controlOf(written: string): string {
  return written.replace(/\s/g, '').toUpperCase();
}

function isControl(word: string): boolean {
  return word === '$INCLUDE' || LISTING_CONTROL.test(word);
}

/** Whether a first word with no colon is a label. `rest` follows the second word. */
function isLabel({ text, offset }: Span, second: string | undefined, rest: string, vocabulary: Vocabulary): boolean {
  const isOperation = vocabulary.operationOf(text) !== undefined;
  const isFree = !isOperation || vocabulary.mayBeLabel(text);
  if (second === undefined) return offset === 0 && rest === '' && isFree;
  // The file may be named like a directive, as MACRO.LIB is.
  if (/^(MACLIB|INCLUDE)$/.test(text) && isOperation && (rest === '' || offset > 0)) return false;
  const following = vocabulary.operationOf(second);
  // A dotted directive shows that the source is of another dialect, and is the word to blame.
  if (following === undefined) return !isOperation && offset === 0 && second[0] === '.';
  if (isFree || (NAMING_DIRECTIVES.has(following) && !vocabulary.mayBeLabel(second))) return true;
  if (text[0] === '.' && DATA_DIRECTIVES.has(second)) return true;
  // Read as a directive, the first word would take the instruction for a value or for free text.
  const mayBeOwnName = vocabulary.isM80Word(text) && (offset === 0 || text[0] === '.');
  if (mayBeOwnName && (MNEMONICS.has(second) || second === 'ORG')) return true;
  if (TEXT_DIRECTIVES.has(text)) return offset === 0 ? !vocabulary.mayBeLabel(second) : DATA_DIRECTIVES.has(second);
  if (offset !== 0 || !MNEMONICS.has(text)) return false;
  if (!MNEMONICS.has(second)) return DATA_DIRECTIVES.has(second) && /^[\w'"]/.test(rest);
  return WITHOUT_OPERANDS.has(text) || (vocabulary.reading.dialect === 'modern' && /^[\w'"]/.test(rest));
}
