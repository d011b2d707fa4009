// Finds every name in a source by its spelling, so that names in macros, in skipped IFs and on faulty lines are found too.

import { LIMITS } from '../../core/limits.js';
import { linesOf } from '../../formats/text/text-decoding.js';
import { OPENS_BLOCK } from '../asm/directives/directives.js';
import type { Pass } from '../asm/pass.js';
import type { Span } from '../asm/syntax.js';
import { isQuote, withQuotesDoubled } from '../asm/syntax.js';

/** Lines and columns count from 1. */
export interface SourcePosition {
  file: string;
  line: number;
  column: number;
}

export interface SourceRange extends SourcePosition {
  length: number;
}

export interface Occurrence extends SourceRange {
  written: string;
  /** As the assembler has it: in upper case, and with no `$` unless that counts. */
  name: string;
  /** Equal for all occurrences of one symbol. For a macro's parameter or a local label, it includes the scope. */
  key: string;
  /** The directive that it names something for, as the label of a MACRO or an operand of PUBLIC, EXTRN or LOCAL. */
  declares?: string;
}

export function placeKey({ file, line, column }: SourcePosition): string {
  return `${line} ${column} ${file}`;
}

const TOKEN = /;.*|'[^']*'|"[^"]*"|\d[\w$]*|\$\w+|[A-Za-z_?@.][\w?@$.]*/g;
const IN_STRING = /(?<=&)[\w?@]+|[\w?@]+(?=&)/g;
const FREE_TEXT: readonly string[] = ['TITLE', 'INCLUDE', '$INCLUDE', 'MACLIB', 'NAME', 'CPU', 'IGNORED'];
const DECLARING: readonly string[] = ['PUBLIC', 'EXTRN', 'LOCAL', 'MACRO'];

/** `pass` has read the source, and knows its dialect and its macros. */
export function findNames(file: string, text: string, pass: Pass, plainName: (name: string) => string): Occurrence[] {
  const found: Occurrence[] = [];
  /** For each open macro or repeat: where it began, and its own names. */
  const blocks: { line: number; names: Set<string> }[] = [];
  let scope = '';
  let line = 0;
  for (const raw of linesOf(text)) {
    line++;
    if (/^\s*\*/.test(raw) || raw.length > LIMITS.lineLength) continue;
    const content = pass.dialect === 'modern' ? withQuotesDoubled(raw) : raw;
    const { label, operation, operands } = pass.parseLeniently({ text: content, offset: 0 });
    const directive = operation?.text ?? '';
    if (OPENS_BLOCK.has(directive)) blocks.push({ line, names: new Set() });
    if (label && label.text[0] !== '.' && !['EQU', 'SET', 'MACRO'].includes(directive)) scope = label.text;
    const isFree = FREE_TEXT.includes(directive) || directive[0] === '$';
    for (const { offset, text: written } of wordsIn(content, blocks.length > 0)) {
      const isOperand = operands !== undefined && operation !== undefined && offset >= operands.offset;
      if (isOperand && isFree) break;
      const name = plainName(pass.nameOf(written));
      const isParameter =
        isOperand &&
        (directive === 'MACRO' || directive === 'LOCAL' || (directive.startsWith('IRP') && offset === operands.offset));
      if (isParameter) blocks.at(-1)?.names.add(name);
      const block =
        offset === label?.offset && directive === 'MACRO' ? undefined : blocks.findLast(({ names }) => names.has(name));
      const plain = name[0] === '.' && pass.symbols.definitions.has(scope + name) ? scope + name : name;
      const isDeclared =
        isParameter ||
        (DECLARING.includes(directive) && (directive === 'MACRO' ? offset === label?.offset : isOperand));
      found.push({
        file,
        line,
        column: offset + 1,
        length: written.length,
        written,
        name,
        key: block ? `${file} ${block.line} ${name}` : plain,
        declares: isDeclared ? directive : undefined,
      });
    }
    if (directive === 'ENDM') blocks.pop();
  }
  return found;
}

/** In a macro, `&` marks a parameter inside a string. */
function wordsIn(line: string, inMacro: boolean): Span[] {
  return [...line.matchAll(TOKEN)].flatMap(({ 0: text, index: offset }) => {
    if (/^[A-Za-z_?@.]/.test(text)) return [{ text, offset }];
    return inMacro && isQuote(text[0])
      ? [...text.matchAll(IN_STRING)].map((inner) => ({ text: inner[0], offset: offset + inner.index }))
      : [];
  });
}
