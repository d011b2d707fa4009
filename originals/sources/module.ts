// One random module: instructions, data, symbols, conditions, macros and segments.

import { OPCODES } from '../../src/hardware/chips/i8080/opcodes.js';
import { type Dice, when } from '../dice.js';
import type { Expressions } from './expressions.js';
import { Macros } from './macros.js';

export interface ModulePlan {
  /** Where its absolute code begins. */
  origin: number;
  /** The directive that it begins with. With none, it has the tool's own default. */
  segment?: 'ASEG' | 'CSEG';
  isRelocatable: boolean;
  publics: string[];
  externals: string[];
  isMain: boolean;
}

const INSTRUCTIONS = OPCODES.filter(({ documented }) => documented);
/** Most likely mistakes. Some tools take them. */
const SLIPS = [
  'PUSH\tSP',
  'LXI\tPSW,1',
  'MOV\tM,M',
  'MVI\tA,B',
  'PUSH\tA',
  'DAD\t6',
  'MOV\t1,2',
  'ENDIF',
  'DB\t300',
  'DW\tNOWHERE',
];

export class ModuleWriter {
  private readonly dice: Dice;
  private readonly macros: Macros;
  private readonly labels: string[];
  private readonly undefinedLabels: string[];
  private readonly variables: string[] = [];
  /** The segments that have been used. */
  private readonly segments = new Set<string>();

  constructor(
    private readonly values: Expressions,
    private readonly plan: ModulePlan,
  ) {
    this.dice = values.dice;
    this.macros = new Macros(values, () => this.statement());
    this.labels = [...plan.publics, ...this.dice.several(1, 4, () => values.newName())];
    this.undefinedLabels = [...this.labels];
    values.constants.length = 0;
    values.isAbsolute = !plan.isRelocatable;
  }

  write(): string {
    const { plan, dice } = this;
    const lines = [
      ...plan.publics.map((name) => `\tPUBLIC\t${name}`),
      ...(plan.externals.length > 0 ? [`\tEXTRN\t${plan.externals}`] : []),
      ...(plan.segment ? [`\t${plan.segment}`] : []),
      ...(plan.isRelocatable ? [] : [`\tORG\t${plan.origin}`]),
      '\tNOP',
      ...dice.several(4, 12, () => this.item(0)).flat(),
      ...this.undefinedLabels.splice(0).map((name) => `${name}:\tNOP`),
      // The last word of each segment shows its length.
      ...[...this.segments].flatMap((segment) => [`\tDW\t$`, `\t${segment}`]),
      '\tDW\t$',
      `\tEND${plan.isMain ? `\t${this.labels[0]}` : ''}`,
    ];
    return `${lines.join('\n')}\n`;
  }

  /** Symbols are defined only at depth 0, outside every IF. */
  private item(depth: number): string[] {
    const { dice, values, macros } = this;
    const hasMacros = values.dialect !== 'dri-asm';
    const isTop = depth === 0;
    const lines = dice.oneOf(
      [30, () => [this.statement() + (dice.chance(10) ? " ;it's a comment" : '')]],
      [when(isTop, 8), () => this.symbol()],
      [when(depth < 2, 6), () => this.condition(depth)],
      [2, () => [`\tDS\t${values.small(7)}`]],
      [1, () => [`\tORG\t$+${dice.between(0, 9)}`]],
      [when(hasMacros && isTop, 6), () => [...macros.definition(), macros.call()]],
      [when(macros.count, 6), () => [macros.call()]],
      [when(hasMacros, 5), () => macros.repeat()],
      [when(values.isDri, 3), () => [`\t${this.instruction()} ${dice.pick(['!', ';c !'])} ${this.instruction()}`]],
      [when(this.plan.isRelocatable && isTop, 5), () => [this.segment()]],
      [when(values.dialect === 'm80', 3), () => this.ofM80()],
    );
    return isTop && lines[0][0] === '\t' && dice.chance(25) ? this.labelled(lines) : lines;
  }

  private labelled([first, ...rest]: string[]): string[] {
    const name = this.undefinedLabels.pop();
    const colon = this.values.isDri && this.dice.chance(30) ? '' : ':';
    return [name === undefined ? first : name + colon + first, ...rest];
  }

  private statement(): string {
    const { dice, values } = this;
    const item = (): string => dice.oneOf([5, () => this.byte()], [2, () => values.string(2, 6)]);
    return dice.oneOf(
      [100, () => `\t${this.instruction()}`],
      [70, () => `\tDB\t${dice.several(1, 3, item)}`],
      [70, () => `\tDW\t${dice.several(1, 2, () => this.word())}`],
      [2, () => `\t${dice.pick(SLIPS)}`],
    );
  }

  private instruction(): string {
    const { mnemonic, fixed, length } = this.dice.pick(
      INSTRUCTIONS.filter((one) => one.length > 1 || this.dice.chance(10)),
    );
    const data = length === 1 ? [] : [length === 2 ? this.byte() : this.word()];
    return `${this.dice.chance(10) ? mnemonic.toLowerCase() : mnemonic}\t${[...fixed, ...data]}`;
  }

  private byte(): string {
    const { dice, values, plan } = this;
    if (!plan.isRelocatable) return values.byte(this.labels);
    return dice.chance(70) ? values.byte() : `${dice.pick(['HIGH', 'LOW'])}(${this.address()})`;
  }

  private word(): string {
    const { dice, values, plan } = this;
    if (!plan.isRelocatable) return values.expression(this.labels);
    // For two addresses in different segments, L80 gives nonsense.
    const label = dice.pick(this.labels);
    const operator = dice.pick(['-', '+', ' XOR ', '/256+', ' AND 0FFH OR ']);
    const joined = (): string => label + operator + dice.pick([label, ...plan.externals]);
    return dice.oneOf(
      [50, () => values.expression()],
      [50, () => this.address()],
      [values.dialect === 'm80' ? 5 : 1, joined],
    );
  }

  private address(): string {
    const { dice, values, plan } = this;
    return (
      dice.pick([...this.labels, ...plan.externals, '$']) +
      dice.pick(['', '', `+${values.number()}`, `-${values.number()}`])
    );
  }

  private symbol(): string[] {
    const { dice, values, variables } = this;
    const expression = values.expression();
    const isSet = dice.chance(50);
    const name = isSet && variables.length > 0 && dice.chance(60) ? dice.pick(variables) : values.newName();
    const early = isSet && dice.chance(3) ? [`\tDW\t${name}`] : [];
    values.constants.push(name);
    if (isSet) variables.push(name);
    return [...early, `${name}${values.isDri && dice.chance(20) ? ':' : ''}\t${isSet ? 'SET' : 'EQU'}\t${expression}`];
  }

  private condition(depth: number): string[] {
    const { dice, values } = this;
    const branch = (): string[] => dice.several(1, 2, () => this.item(depth + 1)).flat();
    const opening = values.dialect === 'm80' ? dice.pick(['IF', 'IF', 'IFE', 'IFT', 'IFF']) : 'IF';
    const hasElse = dice.chance(values.dialect === 'dri-asm' ? 5 : 50);
    return [
      `\t${opening}\t${values.expression()}`,
      ...branch(),
      ...(hasElse ? ['\tELSE', ...branch()] : []),
      '\tENDIF',
    ];
  }

  private segment(): string {
    const segment = this.dice.pick(['CSEG', 'DSEG']);
    this.segments.add('CSEG').add(segment);
    return `\t${segment}`;
  }

  private ofM80(): string[] {
    const { dice, values, plan } = this;
    const radix = dice.pick([8, 16]);
    return dice.oneOf(
      [2, () => [`\tDC\t${values.string(1, 4)}`]],
      [1, () => [`\tDS\t${values.small(3)},${values.number(dice.between(0, 255))}`]],
      [1, () => [`\t.RADIX\t${radix}`, `\tDW\t${dice.between(0, 511).toString(8)},10D,11B`, '\t.RADIX\t10']],
      [1, () => [`\t.PHASE\t${values.number()}`, '\tDW\t$,$', '\t.DEPHASE']],
      [
        1,
        () => [
          `\t${dice.pick(['IFDEF', 'IFNDEF'])}\t${dice.pick([...values.constants, 'NOWHERE'])}`,
          '\tRET',
          '\tENDIF',
        ],
      ],
      [when(plan.externals.length, 2), () => [`\tCALL\t${dice.pick(plan.externals)}##`]],
    );
  }
}
