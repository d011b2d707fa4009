// Where the assemblers disagree. Each entry was found by running the original tool; docs/dialects.md has the same table.

/** Intel's ASM80, Digital Research's MAC and ASM, Microsoft's M80, or today's cross-assemblers. */
export type Dialect = 'intel' | 'dri' | 'modern' | 'm80' | 'dri-asm';
export const DIALECTS: readonly Dialect[] = ['intel', 'dri', 'modern', 'm80', 'dri-asm'];

/** Most likely a mistake, but some original tool takes it in silence. */
export type Slip =
  | 'wide-number'
  | 'division-by-zero'
  | 'modulo-zero'
  | 'register-as-value'
  | 'register-as-symbol'
  | 'wrong-pair'
  | 'mov-m-m'
  | 'use-before-set'
  | 'long-name'
  | 'lone-word'
  | 'stray-endif'
  | 'repeated-label'
  | 'open-if'
  | 'escape-in-string'
  | 'address-as-byte'
  | 'address-arithmetic';

export interface DialectRules {
  tool: string;
  /** As in "in Intel's dialect". */
  title: string;
  /** What `$` is in the second item of a DB or a DW: the address of the statement, or of that item. */
  dollarInList: 'statement' | 'item';
  /** The byte of 'AB' that holds the A. */
  firstLetter: 'high' | 'low' | 'high in a word';
  highAndLow: 'tightest' | 'loosest';
  /** `/` and MOD are signed, and a minus sign binds more tightly than they do. */
  isSigned: boolean;
  /** Only the low byte of a shift's count is used. */
  wrapsShifts: boolean;
  ifTests: 'bit 0' | 'not 0';
  /** With `flat`, there is no ELSE, and the first ENDIF ends every IF. */
  ifs: 'nest' | 'nest, and end with their macro' | 'flat';
  labelOnOrg: 'before' | 'after';
  /** `!` ends a statement, even one that has reached its comment. */
  joinsStatements: boolean;
  dollarInName: 'ignored' | 'kept';
  /** The tool ignores the rest of a longer name. */
  nameLength?: number;
  /** How parameters and arguments are found. */
  macros: 'intel' | 'dri' | 'm80' | 'modern';
  /** The escape character in a macro's arguments. */
  escape: string;
  /** Code before any segment directive is relocatable. */
  startsInCseg: boolean;
  /** The linker finishes any expression, and HIGH keeps its carry. */
  linkerComputes: boolean;
  slips: readonly Slip[];
}

const INTEL: DialectRules = {
  tool: 'ASM80',
  title: "Intel's",
  dollarInList: 'statement',
  firstLetter: 'high in a word',
  highAndLow: 'tightest',
  isSigned: false,
  wrapsShifts: true,
  ifTests: 'bit 0',
  ifs: 'nest',
  labelOnOrg: 'before',
  joinsStatements: false,
  dollarInName: 'ignored',
  nameLength: 6,
  macros: 'intel',
  escape: '!',
  startsInCseg: false,
  linkerComputes: false,
  slips: ['wide-number', 'wrong-pair', 'use-before-set', 'long-name', 'escape-in-string'],
};

const DRI: DialectRules = {
  ...INTEL,
  tool: 'MAC',
  title: "Digital Research's",
  dollarInList: 'item',
  firstLetter: 'low',
  highAndLow: 'loosest',
  wrapsShifts: false,
  ifs: 'nest, and end with their macro',
  labelOnOrg: 'after',
  joinsStatements: true,
  nameLength: undefined,
  macros: 'dri',
  escape: '^',
  // As in RMAC, which is MAC with segments.
  startsInCseg: true,
  // biome-ignore format: a list
  slips: [
    'wide-number', 'division-by-zero', 'modulo-zero', 'register-as-value', 'wrong-pair', 'mov-m-m', 'use-before-set',
    'lone-word', 'stray-endif', 'repeated-label',
  ],
};

const M80: DialectRules = {
  ...INTEL,
  tool: 'M80',
  title: "Microsoft's",
  dollarInList: 'item',
  firstLetter: 'high',
  isSigned: true,
  wrapsShifts: false,
  ifTests: 'not 0',
  dollarInName: 'kept',
  nameLength: 16,
  macros: 'm80',
  startsInCseg: true,
  linkerComputes: true,
  // biome-ignore format: a list
  slips: [
    'wide-number', 'modulo-zero', 'register-as-value', 'register-as-symbol', 'wrong-pair', 'use-before-set', 'long-name',
    'repeated-label', 'address-as-byte', 'address-arithmetic',
  ],
};

export const RULES: Readonly<Record<Dialect, DialectRules>> = {
  intel: INTEL,
  dri: DRI,
  'dri-asm': {
    ...DRI,
    tool: 'ASM',
    title: "ASM's",
    ifs: 'flat',
    startsInCseg: false,
    slips: [...DRI.slips, 'open-if'],
  },
  m80: M80,
  modern: {
    ...INTEL,
    tool: 'a cross-assembler',
    title: 'the modern',
    firstLetter: 'high',
    wrapsShifts: false,
    ifTests: 'not 0',
    nameLength: undefined,
    macros: 'modern',
    escape: '',
    slips: [],
  },
};

/** How sure it is that a source was written for the dialect's original tool. */
export type Certainty = 'none' | 'likely' | 'sure';

/** These cannot give wrong code. */
const HARMLESS: readonly Slip[] = ['stray-endif', 'repeated-label', 'register-as-symbol'];

/** With these the tool's bytes are usually what the writer meant. With the others they seldom are. */
const USUALLY_MEANT: readonly Slip[] = [
  ...HARMLESS,
  'lone-word',
  'long-name',
  'use-before-set',
  'wrong-pair',
  'address-as-byte',
];

export function warningKindOf(slip: Slip): 'tolerated-error' | 'likely-mistake' {
  return USUALLY_MEANT.includes(slip) ? 'tolerated-error' : 'likely-mistake';
}

/** In new code a slip is an error. In code for the original tool it gets that tool's bytes, and a warning. */
export function isTolerated(slip: Slip, dialect: Dialect, certainty: Certainty): boolean {
  const isEnough = certainty === 'sure' || (certainty === 'likely' && HARMLESS.includes(slip));
  return isEnough && RULES[dialect].slips.includes(slip);
}
