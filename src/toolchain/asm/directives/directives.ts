// Every directive, and the other names that it goes by.

import { printable, quote } from '../../../core/text-format.js';
import { StatementError } from '../diagnostics.js';
import type { Dialect } from '../dialects.js';
import { CONDITION_DIRECTIVES, MORE_CONDITION_DIRECTIVES } from './condition-directives.js';
import { DATA_DIRECTIVES, MORE_DATA_DIRECTIVES } from './data-directives.js';
import type { Directive, Directives } from './directive-context.js';
import { common, LINKAGE_DIRECTIVES } from './linkage-directives.js';
import { chain, MACRO_DIRECTIVES } from './macro-directives.js';

const ignored: Directive = () => {};
const allIgnored = (names: string): Directives => Object.fromEntries(names.split(' ').map((name) => [name, ignored]));

/** Those of ASM80 and MAC, which nothing else can be named. */
const RESERVED: Directives = {
  ...DATA_DIRECTIVES,
  ...CONDITION_DIRECTIVES,
  ...MACRO_DIRECTIVES,
  ...LINKAGE_DIRECTIVES,
  ...allIgnored('TITLE PAGE EJECT .8080'),
};

const forZ80: Directive = (_, { operation }) => {
  throw new StatementError("this source is for a Z80, and the board's processor is an 8080", operation.offset, true);
};

/** Those of later assemblers. An older source may have a macro or a label of the same name. */
const LATER: Directives = {
  ...MORE_DATA_DIRECTIVES,
  ...MORE_CONDITION_DIRECTIVES,
  CPU(pass, statement) {
    const { text, offset } = statement.operands;
    if (/z\d*80/i.test(text)) forZ80(pass, statement);
    if (!/808[05]|580/.test(text))
      throw new StatementError(`this source is for ${quote(text)}, and not for an 8080`, offset, true);
  },
  Z80: forZ80,
  ERROR(_, { operands }) {
    throw new StatementError(`the source reports an error: ${printable(operands.text)}`, operands.offset);
  },
  WARNING: (pass, { operands }) =>
    pass.warn({ kind: 'warning-directive', message: printable(operands.text) }, operands.offset),
  COMMENT(pass, { operands }) {
    const mark = operands.text[0];
    let text: string | undefined = operands.text.slice(1);
    while (mark && text !== undefined && !text.includes(mark)) text = pass.source.nextInFrame()?.span.text;
  },
  LINK: chain,
  COMMON: common,
  IGNORED: ignored,
};

export const DIRECTIVES: ReadonlyMap<string, Directive> = new Map(Object.entries({ ...RESERVED, ...LATER }));

function namesFor(table: Readonly<Record<string, string>>): Map<string, string> {
  return new Map(
    Object.entries(table).flatMap(([usual, names]) => names.split(' ').map((name): [string, string] => [name, usual])),
  );
}

/** In every dialect but ASM's: M80's words, and LINKASM's LINK. */
const M80_NAMES = namesFor({
  DB: 'DEFB DEFM',
  DW: 'DEFW',
  DS: 'DEFS',
  DC: 'DC',
  SET: 'DEFL ASET',
  PUBLIC: 'ENTRY GLOBAL',
  EXTRN: 'EXT EXTERN EXTERNAL',
  PHASE: '.PHASE',
  DEPHASE: '.DEPHASE',
  IFT: 'IFT COND',
  IFE: 'IFE IFF',
  ENDIF: 'ENDC',
  IF1: 'IF1 IF2',
  LINK: 'LINK',
  COMMON: 'COMMON',
  RADIX: '.RADIX',
  COMMENT: '.COMMENT',
  Z80: '.Z80',
  IGNORED: 'SUBTTL .LIST .XLIST .LALL .SALL .XALL .CREF .XCREF .LFCOND .SFCOND .TFCOND .PRINTX .REQUEST',
  ...Object.fromEntries(['IFDEF', 'IFNDEF', 'IFB', 'IFNB', 'IFIDN', 'IFDIF'].map((name) => [name, name])),
});

/** In the modern dialect, where any directive may also have a dot before it. */
const MODERN_NAMES = namesFor({
  DB: 'BYTE TEXT ASCII',
  DW: 'WORD',
  EQU: 'PORT',
  DS: 'BLOCK BLKB SPACE',
  ASCIIZ: 'ASCIIZ ASCIZ',
  ELSEIF: 'ELSEIF ELIF',
  ENDM: 'ENDR ENDMACRO',
  CPU: 'CPU PROCESSOR TARGET',
  IGNORED: 'LIST NOLIST LISTING NEWPAGE MESSAGE PROJECT TAPE 8085',
  ...Object.fromEntries(['FILL', 'ALIGN', 'PHASE', 'DEPHASE', 'ERROR', 'WARNING', 'RADIX'].map((name) => [name, name])),
});

/** For ASM, every other word is free to be a name. */
const ASM_WORDS: ReadonlySet<string> = new Set('DB DS DW END ENDIF EQU IF LINK ORG SET TITLE'.split(' '));

export function isReservedDirective(word: string): boolean {
  return Object.hasOwn(RESERVED, word);
}

export function isM80Word(word: string): boolean {
  return M80_NAMES.has(word);
}

/** The name in `DIRECTIVES` that a word stands for. */
export function directiveOf(word: string, dialect: Dialect): string | undefined {
  if (dialect === 'dri-asm') return ASM_WORDS.has(word) ? word : undefined;
  const usual = isReservedDirective(word) ? word : M80_NAMES.get(word);
  if (usual !== undefined || dialect !== 'modern') return usual;
  if (word[0] === '.' && word[1] !== '.') return directiveOf(word.slice(1), dialect);
  return MODERN_NAMES.get(word);
}

/** Every word that is a directive in a dialect, less the dotted forms of those that need no dot. */
export function directiveWords(dialect: Dialect): string[] {
  return [...Object.keys(RESERVED), ...M80_NAMES.keys(), ...(dialect === 'modern' ? MODERN_NAMES.keys() : [])];
}

/** These take the label for their own use. Before any other operation, a label is the present address. */
export const TAKES_LABEL: ReadonlySet<string> = new Set(['EQU', 'SET', 'MACRO', 'ORG']);
export const OPENS_BLOCK: ReadonlySet<string> = new Set(['MACRO', 'REPT', 'IRP', 'IRPC']);
export const CONDITIONAL: ReadonlySet<string> = new Set(
  Object.keys({ ...CONDITION_DIRECTIVES, ...MORE_CONDITION_DIRECTIVES }),
);
/** Alone in the first column, these are directives and not labels. */
export const STANDS_ALONE: ReadonlySet<string> = new Set(['ENDIF', 'ELSE', 'ENDM', 'END', 'DEPHASE', 'Z80', 'EXITM']);

/** Controls that shape only a listing or an object file. Digital Research's are `$+PRINT`, `$-MACRO` and the like. */
export const LISTING_CONTROL: RegExp =
  /^\$([-+*]\w*|(NO)?(COND|DEBUG|EJECT|GEN|LIST|MACRODEBUG|MACROFILE|MOD85|OBJECT|PAGELENGTH|PAGEWIDTH|PAGING|PRINT|RESTORE|SAVE|SYMBOLS|TITLE|TTY|XREF))$/;
