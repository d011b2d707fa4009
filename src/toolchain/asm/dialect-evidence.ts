// What a source's text and its file's name say of the tool that it was written for.

import { LIMITS } from '../../core/limits.js';
import { parseNumber } from '../../core/text-format.js';
import { TPA } from '../../formats/images/com-file.js';
import { linesOf } from '../../formats/text/text-decoding.js';
import { RAM_BASE, RAM_END } from '../../hardware/address-map.js';
import type { Certainty, Dialect } from './dialects.js';
import { findOutside, MNEMONICS } from './syntax.js';

export interface Guess {
  dialect: Dialect;
  /** The evidence does not rule these out. If one of them gives other bytes, the user is told. */
  rivals: readonly Dialect[];
  /** Tried in order, if the source fails in `dialect`. */
  fallbacks: readonly Dialect[];
  /** IFDEF would show that it is for a cross-assembler. */
  mayBeModern: boolean;
  /** The source has Digital Research's own forms, and so may mean a `!` to end a comment. */
  hasDriSyntax: boolean;
  certaintyOf(dialect: Dialect): Certainty;
}

const BDOS = 0x0005;

/** Each is matched with a line that has lost its comment and its strings. */
const SIGNS = {
  intel: /^\$\s*(?:TITLE|INCLUDE|PAGE(?:WIDTH|LENGTH))\s*\(|^\$\s*(?:MOD85|MACROFILE|NOPAGING|NOGEN|DEBUG|XREF)\b/,
  stackLength: /(?:^|\s)STKLN\s/,
  dri: /^\s*MACLIB\s|^\$[-+*][A-Z]/,
  dollarInLabel: /^\s*[A-Z]\w*\$[\w$]+:/,
  /** A label with no colon, or an EQU with one. ASM80 and M80 refuse both. */
  looseLabel: /^[\w$?@]+(?:: (?:EQU|SET) | (?:D[BWS]|MOV|MVI|LXI|LDA|LHLD|CALL|PUSH) )/,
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
  readonly signs = new Set<keyof typeof SIGNS | 'joins' | 'lowerCaseParameter' | 'beyondAsm'>();
  /** The first ORG, if the source has one and its value is plain. */
  origin: number | undefined;
  hasOrg = false;
  hasAseg = false;
  private readonly constants = new Map<string, number | undefined>();
  private readonly called = new Set<string>();

  constructor(text: string) {
    for (const line of linesOf(text)) this.read(line);
  }

  get isCpmProgram(): boolean {
    const callsBdos = [...this.called].some((target) => this.valueOf(target) === BDOS || target === 'BDOS');
    return callsBdos && (this.origin === TPA || !this.hasOrg);
  }

  private read(line: string): void {
    const code = codeOf(line);
    if (joinsInstructions(line)) this.signs.add('joins');
    // MAC leaves such a name as it is.
    if (/^[^;]*'[^';]*&[a-z]/.test(line.slice(0, LIMITS.lineLength))) this.signs.add('lowerCaseParameter');
    if (/(?:^| )(?:MACRO|IRPC?)(?: |$)|\b(?:HIGH|LOW)[ (]/.test(code)) this.signs.add('beyondAsm');
    for (const sign of ['intel', 'stackLength', 'dri', 'dollarInLabel', 'looseLabel', 'm80', 'ifdef'] as const)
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
  const { signs, origin } = evidence;
  const isNamedMac = /\.mac$/i.test(file);
  const isOnBoard = origin === 0 || (origin !== undefined && origin >= RAM_BASE && origin < RAM_END);
  const mentionsCpm = !isOnBoard && /\bCP\/M\b/i.test(text);
  const isForCpm = evidence.isCpmProgram || isNamedMac || signs.has('dri') || mentionsCpm;
  const mayBeForCpm = origin === TPA || signs.has('m80');
  const certaintyOf = (dialect: Dialect): Certainty => {
    if (dialect === 'intel') return signs.has('intel') ? 'sure' : 'none';
    if (isForCpm) return 'sure';
    return mayBeForCpm ? 'likely' : 'none';
  };
  const [dialect, ...rivals] = likelyDialects(evidence, isNamedMac);
  const candidates: Dialect[] = ['dri', 'intel', 'modern'];
  if (isForCpm || mayBeForCpm) candidates.splice(1, 0, 'm80');
  if (isForCpm) candidates.splice(2, 0, 'dri-asm');
  const isOfOneTool = isNamedMac || (['joins', 'intel', 'dri'] as const).some((sign) => signs.has(sign));
  return {
    dialect,
    rivals,
    fallbacks: candidates.filter((other) => other !== dialect),
    mayBeModern: !isOfOneTool,
    hasDriSyntax: (['joins', 'dri', 'dollarInLabel'] as const).some((sign) => signs.has(sign)),
    certaintyOf,
  };
}

/** The likeliest first. docs/dialects.md has this as a table. */
function likelyDialects({ signs, hasOrg, hasAseg, origin, isCpmProgram }: Evidence, isNamedMac: boolean): Dialect[] {
  if (signs.has('joins')) return ['dri'];
  // M80 would move code that has an ORG and no ASEG, so such a file may be for MAC after all.
  if (isNamedMac) return hasOrg && !hasAseg && !signs.has('m80') ? ['m80', 'dri'] : ['m80'];
  if (signs.has('intel') || signs.has('stackLength')) return ['intel'];
  if (signs.has('m80') || (signs.has('ifdef') && isCpmProgram)) return isCpmProgram ? ['m80'] : ['m80', 'intel'];
  if (signs.has('dri')) return ['dri'];
  if (signs.has('lowerCaseParameter') && signs.has('beyondAsm')) return ['intel', 'dri'];
  // A CP/M program in a .asm file is for ASM, unless it needs more than ASM has.
  const mayBeM80 = (hasAseg || signs.has('beyondAsm')) && !signs.has('looseLabel');
  if (isCpmProgram) return mayBeM80 ? ['dri', 'm80'] : ['dri'];
  return origin === TPA || signs.has('dollarInLabel') ? ['dri', 'intel'] : ['intel', 'dri'];
}
