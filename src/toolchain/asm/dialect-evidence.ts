// What a source's text and its file's name say of the tool that it was written for.

import { LIMITS } from '../../core/limits.js';
import { parseNumber } from '../../core/text-format.js';
import { linesOf } from '../../formats/text/text-decoding.js';
import type { Certainty, Dialect } from './dialects.js';
import { findOutside, MNEMONICS } from './syntax.js';

export interface Guess {
  dialect: Dialect;
  /** The evidence does not rule these out. If one of them gives other bytes, the user is told. */
  rivals: readonly Dialect[];
  /** Tried in order, if the source fails in `dialect`. */
  fallbacks: readonly Dialect[];
  certaintyOf(dialect: Dialect): Certainty;
}

const [BDOS, TPA] = [0x0005, 0x0100];

/** Each is matched with a line that has lost its comment and its strings. */
const SIGNS = {
  intel: /^\$\s*(?:TITLE|INCLUDE|PAGE(?:WIDTH|LENGTH))\s*\(|^\$\s*(?:MOD85|MACROFILE|NOPAGING|NOGEN|DEBUG|XREF)\b/,
  stackLength: /(?:^|\s)STKLN\s/,
  dri: /^\s*MACLIB\s|^\$[-+*][A-Z]/,
  dollarInLabel: /^\s*[A-Z]\w*\$[\w$]+:/,
  m80: /(?:^|\s)(?:\.(?:8080|PHASE|COMMENT|PRINTX|REQUEST|RADIX|X?LIST|[LSX]ALL|[LST]FCOND)|IF[12]|IFN?B|IFIDN|IFDIF|SUBTTL)(?:\s|$)|^[\w$?@.]+::|\w##/,
  ifdef: /(?:^|\s)IFN?DEF\s/,
  modern:
    /^(?:[\w.]+:?)?\s*(?:\.(?:ORG|EQU|SET|D[BWS]|BYTE|WORD|TEXT|ASCII|END|IF|INCLUDE|MACRO|CPU)\b|\bCPU\s+\w|\bIFN?DEF\s)|^\w+\s*:?=|<<|>>|[|~]|[!=]=|[\s)]&|&[\s(]|[\s,(+]\$[\dA-F]+\b|[\s,]0B[01]+\b|[\s,]%[01]{4}|\w#\d|\sDUP\b/,
} as const;

/** In upper case, with single blanks, and with 0 for each string. */
function codeOf(line: string): string {
  if (/^\s*\*/.test(line) || line.length > LIMITS.lineLength) return '';
  return line
    .replace(/'[^']*'|"[^"]*"|;.*/g, (part) => (part[0] === ';' ? '' : '0'))
    .replace(/\s+/g, ' ')
    .toUpperCase();
}

/** Whether the text has a form that only the modern dialect takes. */
export function looksModern(text: string): boolean {
  for (const line of linesOf(text)) if (SIGNS.modern.test(codeOf(line))) return true;
  return false;
}

function joinsInstructions(line: string): boolean {
  if (!line.includes('!') || line[0] === '*' || line.length > LIMITS.lineLength) return false;
  const end = findOutside(line, ';!');
  const next = line[end] === '!' ? /^\s*(?:\w+:\s*)?(\w+)/.exec(line.slice(end + 1))?.[1].toUpperCase() : undefined;
  return next !== undefined && (MNEMONICS.has(next) || /^D[BWS]$/.test(next));
}

class Evidence {
  readonly signs = new Set<keyof typeof SIGNS | 'joins'>();
  /** The first ORG, if the source has one and its value is plain. */
  origin: number | undefined;
  hasOrg = false;
  hasAseg = false;
  private readonly constants = new Map<string, number | undefined>();
  private readonly called = new Set<string>();

  constructor(text: string) {
    for (const line of linesOf(text)) this.read(line);
  }

  get callsBdos(): boolean {
    return [...this.called].some((target) => this.valueOf(target) === BDOS || target === 'BDOS');
  }

  private read(line: string): void {
    const code = codeOf(line);
    if (joinsInstructions(line)) this.signs.add('joins');
    for (const sign of ['intel', 'stackLength', 'dri', 'dollarInLabel', 'm80', 'ifdef'] as const)
      if (SIGNS[sign].test(code)) this.signs.add(sign);
    const [, name, value] = /^ ?([\w$?@.]+):? (?:EQU|SET) (.*)/.exec(code) ?? [];
    if (name !== undefined && !this.constants.has(name)) this.constants.set(name, this.valueOf(value));
    const [, operation, operand] = /(?:^|[ :])(ORG|CALL|JMP|ASEG)(?: ([^!]*)|$)/.exec(code) ?? [];
    if (operation === 'ASEG') this.hasAseg = true;
    else if (operation === 'ORG' && !this.hasOrg) [this.hasOrg, this.origin] = [true, this.valueOf(operand ?? '')];
    else if (operation !== 'ORG' && operand !== undefined) this.called.add(operand.trim());
  }

  /** A sum of numbers and constants, such as BASE+100H. */
  private valueOf(expression: string): number | undefined {
    const terms = expression.split('+').map((term) => this.constants.get(term.trim()) ?? parseNumber(term.trim()));
    return terms.reduce((sum, term) => (sum === undefined || term === undefined ? undefined : sum + term), 0);
  }
}

export function guessDialect(text: string, file = ''): Guess {
  const evidence = new Evidence(text);
  const { signs, hasOrg } = evidence;
  const isNamedMac = /\.mac$/i.test(file);
  const isAtTpa = evidence.origin === TPA;
  const isCpmProgram = (isAtTpa || !hasOrg) && evidence.callsBdos;
  const isForCpm = isCpmProgram || isNamedMac || signs.has('dri') || /\bCP\/M\b/i.test(text);
  const mayBeForCpm = isAtTpa || signs.has('m80');
  const certaintyOf = (dialect: Dialect): Certainty => {
    if (dialect === 'intel') return signs.has('intel') ? 'sure' : 'none';
    if (isForCpm) return 'sure';
    return mayBeForCpm ? 'likely' : 'none';
  };
  const others: Dialect[] = ['dri'];
  if (isForCpm || mayBeForCpm) others.push('m80');
  if (isForCpm) others.push('dri-asm');
  const guess = (dialect: Dialect, ...rivals: Dialect[]): Guess => {
    const fallbacks = [...others, 'intel' as const, 'modern' as const].filter((other) => other !== dialect);
    return { dialect, rivals, fallbacks, certaintyOf };
  };

  if (signs.has('joins')) return guess('dri');
  // M80 would move code that has an ORG and no ASEG, so such a file may be for MAC after all.
  if (isNamedMac) return hasOrg && !evidence.hasAseg && !signs.has('m80') ? guess('m80', 'dri') : guess('m80');
  if (signs.has('intel') || signs.has('stackLength')) return guess('intel');
  if (signs.has('m80') || (signs.has('ifdef') && isCpmProgram)) return isForCpm ? guess('m80') : guess('m80', 'intel');
  if (signs.has('dri')) return guess('dri');
  if (isCpmProgram) return evidence.hasAseg ? guess('dri', 'm80') : guess('dri');
  if (signs.has('dollarInLabel')) return isForCpm ? guess('dri') : guess('dri', 'intel');
  return isAtTpa ? guess('dri', 'intel') : guess('intel', 'dri');
}
