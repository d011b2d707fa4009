// Random names, numbers, strings and expressions, mostly in forms that the tool takes.

import type { Dialect } from '../../src/toolchain/asm/dialects.js';
import { directiveOf } from '../../src/toolchain/asm/directives/directives.js';
import { isOperator, isReserved } from '../../src/toolchain/asm/expression.js';
import { MNEMONICS } from '../../src/toolchain/asm/syntax.js';
import { type Dice, when } from '../dice.js';

const LETTERS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZ';
const IN_STRINGS = `ABCXYZabcxyz0189 ,;:!$%()<>+-*/=?@#"^_`;
const EDGES = [0, 1, 2, 7, 8, 15, 16, 0x7f, 0x80, 0xff, 0x100, 0x7fff, 0x8000, 0xff00, 0xfffe, 0xffff];
/** Words of some tool that we do not have. */
const OTHER_WORDS = /^(RIM|SIM|TYPE|STACK|MEMORY|COMMON|IF\w*|AF|BC|DE|HL|I[XY]?|R)$/;

export class Expressions {
  /** Symbols whose values are plain numbers, and are known by now. */
  readonly constants: string[] = [];
  /** `$` is a plain number here. */
  isAbsolute = true;
  private readonly starts = new Set<string>();

  constructor(
    readonly dice: Dice,
    readonly dialect: Dialect,
  ) {}

  get isDri(): boolean {
    return this.dialect === 'dri' || this.dialect === 'dri-asm';
  }

  /** No two names begin with the same six characters. */
  newName(longest = 10): string {
    const { dice, dialect } = this;
    const marks = { intel: '?@', dri: '?@', 'dri-asm': '', m80: '?@_.$', modern: '' }[dialect];
    const first = dice.pick(dice.chance(90) ? LETTERS : LETTERS + marks);
    const name = first + dice.several(1, longest - 1, () => dice.pick(`${LETTERS}0123456789${marks}`)).join('');
    const isWord = MNEMONICS.has(name) || isOperator(name) || isReserved(name) || directiveOf(name, 'm80');
    if (isWord || OTHER_WORDS.test(name) || /^(\?\?|\.\.)/.test(name) || this.starts.has(name.slice(0, 6)))
      return this.newName(longest);
    this.starts.add(name.slice(0, 6));
    return name;
  }

  /** Another way to write a name. */
  spelling(name: string): string {
    const { dice } = this;
    return dice.oneOf(
      [20, () => name],
      [3, () => name.toLowerCase()],
      [when(this.isDri, 3), () => `${name[0]}$${name.slice(1)}`],
      [when(this.dialect === 'intel' && name.length > 6, 2), () => `${name.slice(0, 6)}Z`],
    );
  }

  number(value: number = this.dice.chance(40) ? this.dice.pick(EDGES) : this.dice.between(0, 400)): string {
    const { dice } = this;
    const text = dice.oneOf(
      [8, () => `${value}`],
      [1, () => `${value}D`],
      [6, () => `0${value.toString(16)}H`.toUpperCase().replace(/^0(?=\d)/, '')],
      [1, () => `0${value.toString(16)}h`],
      [2, () => value.toString(8) + dice.pick('OQq')],
      [2, () => `${value.toString(2)}B`],
      [when(this.dialect === 'm80', 1), () => `X'${value.toString(16).toUpperCase()}'`],
    );
    return this.isDri && text.length > 3 && dice.chance(10) ? `${text.slice(0, 2)}$${text.slice(2)}` : text;
  }

  string(least: number, most: number): string {
    const { dice } = this;
    const text = dice.several(least, most, () => (dice.chance(4) ? "''" : dice.pick(IN_STRINGS))).join('');
    return this.dialect === 'm80' && !/['"]/.test(text) && dice.chance(10) ? `"${text}"` : `'${text}'`;
  }

  /** Its value is a plain number. `names` are used besides the constants. */
  expression(names: readonly string[] = [], depth = 2): string {
    const { dice } = this;
    const hasHalves = this.dialect !== 'dri-asm';
    let text = dice.oneOf(
      [20, () => ''],
      [2, () => '-'],
      [1, () => '+'],
      [1, () => 'NOT '],
      [when(hasHalves, 2), () => dice.pick(['HIGH ', 'LOW '])],
    );
    text += this.term(names, depth);
    for (let n = dice.between(0, depth); n > 0; n--) text += this.continuation(names, depth);
    return text;
  }

  byte(names: readonly string[] = []): string {
    const { dice } = this;
    return dice.oneOf(
      [4, () => this.number(dice.between(0, 255))],
      [1, () => this.string(1, 1)],
      [1, () => `${this.string(1, 1)}${dice.pick([' OR 80H', '+1', ' AND 1FH'])}`],
      [when(!this.isDri, 1), () => `-${this.number(dice.between(1, 256))}`],
      [5, () => `(${this.expression(names)}) AND 0FFH`],
      [when(this.dialect !== 'dri-asm', 2), () => `${dice.pick(['HIGH', 'LOW'])}(${this.expression(names, 1)})`],
    );
  }

  /** From 0 to `mask`. */
  small(mask: number): string {
    return this.dice.chance(60) ? this.number(this.dice.between(0, mask)) : `(${this.expression([], 1)}) AND ${mask}`;
  }

  private continuation(names: readonly string[], depth: number): string {
    const { dice, dialect } = this;
    const term = (): string => this.term(names, depth);
    // In parentheses, ASM and MAC may take a sign after an operator in silence, and give nonsense.
    const signs = this.isDri && depth < 2 ? 0 : 0.3;
    const signed = (): string => (dice.chance(dialect === 'm80' ? 15 : signs) ? `-${term()}` : term());
    const tight = (): string =>
      dice.chance(this.isDri ? signs : 10) ? `${dice.pick(['HIGH', 'LOW'])} ${term()}` : signed();
    const divisor = (): string =>
      dice.chance(85) ? this.number(dice.pick([1, 2, 3, 10, 256, 0x8001, 0xfffd])) : term();
    return dice.oneOf(
      [8, () => dice.pick(['+', '-', '*', ' + ', ' - ']) + tight()],
      [3, () => dice.pick(['/', ' MOD ']) + divisor()],
      [
        3,
        () =>
          dice.pick([' SHL ', ' SHR ']) +
          this.number(dice.chance(this.isDri ? 99 : 90) ? dice.between(0, 16) : dice.pick([17, 256, 259])),
      ],
      [5, () => dice.pick([' AND ', ' OR ', ' XOR ', ' and ']) + dice.pick(['', '', '', 'NOT ', '-']) + term()],
      [when(dialect !== 'dri-asm', 3), () => ` ${dice.pick(['EQ', 'NE', 'LT', 'LE', 'GT', 'GE'])} ${term()}`],
      [when(dialect === 'dri', 1), () => dice.pick(['=', '<=', '>=', '>']) + term()],
    );
  }

  private term(names: readonly string[], depth: number): string {
    const { dice, constants } = this;
    return dice.oneOf(
      [100, () => this.number()],
      [1, () => this.number(dice.between(0x10000, 0x30000))],
      [when(constants.length, 50), () => this.spelling(dice.pick(constants))],
      [when(names.length, 60), () => this.spelling(dice.pick(names))],
      [when(this.isAbsolute, 25), () => '$'],
      [20, () => this.string(1, 2)],
      [3, () => `(${dice.pick(['RET', 'XCHG', 'NOP', 'EI'])})`],
      [when(depth > 1, 30), () => `(${this.expression(names, depth - 1)})`],
    );
  }
}
