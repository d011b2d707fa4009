// Random macros, their calls, and repeat blocks.

import { when } from '../dice.js';
import type { Expressions } from './expressions.js';

/** What a macro's body does with a parameter, and so what its argument must be. */
type Use = 'number' | 'list' | 'text' | 'word' | 'register' | 'optional';

interface Parameter {
  name: string;
  use: Use;
}

const USES: readonly Use[] = ['number', 'number', 'list', 'text', 'word', 'register', 'optional'];

export class Macros {
  private readonly defined: { name: string; parameters: Parameter[] }[] = [];

  /** `statement` makes a line that defines no symbol. */
  constructor(
    private readonly values: Expressions,
    private readonly statement: () => string,
  ) {}

  get count(): number {
    return this.defined.length;
  }

  definition(): string[] {
    const { values } = this;
    const { dice } = values;
    const name = values.newName(6);
    const parameters = dice.several(0, 3, () => ({ name: this.parameterName(), use: dice.pick(USES) }));
    const local = dice.chance(40) ? this.parameterName() : undefined;
    const body = [
      ...(local ? [`\tLOCAL\t${local}`, `\tJMP\t${local}`] : []),
      ...parameters.flatMap((parameter) => this.linesUsing(parameter, parameters)),
      ...dice.several(0, 1, () => this.statement() + dice.pick(['', '', ' ;; not listed', ' ; listed'])),
      ...(this.count > 0 && dice.chance(25) ? [this.call()] : []),
      ...(local ? [`${local}:\tDW\t${local}`] : []),
    ];
    this.defined.push({ name, parameters });
    return [`${name}\tMACRO\t${parameters.map((parameter) => parameter.name)}`, ...body, '\tENDM'];
  }

  call(): string {
    const { dice } = this.values;
    const { name, parameters } = dice.pick(this.defined);
    const list = parameters.map(({ use }) => this.argumentFor(use)).join(dice.chance(85) ? ',' : ', ');
    return `\t${dice.chance(10) ? name.toLowerCase() : name}\t${list.replace(/[, ]+$/, '')}`;
  }

  repeat(): string[] {
    const { values } = this;
    const { dice } = values;
    const name = this.parameterName();
    const use = dice.pick<Use>(['number', 'word', 'register', 'optional']);
    const items = (): string[] => dice.several(1, 3, () => this.argumentFor(use));
    const characters = (): string => dice.pick([this.word(), `<${this.text()}>`]);
    const exit = dice.chance(15) ? [`\tIF\t${values.small(1)}`, '\tEXITM', '\tENDIF', this.statement()] : [];
    const lines = dice.oneOf(
      [2, () => [`\tREPT\t${values.small(3)}`, this.statement()]],
      [3, () => [`\tIRP\t${name},<${items()}>`, ...this.linesUsing({ name, use }, [], 1)]],
      [2, () => [`\tIRPC\t${name},${characters()}`, `\tDB\t'&${name}'${dice.pick(['', '+1', ',1'])}`]],
    );
    return [...lines, ...exit, '\tENDM'];
  }

  private parameterName(): string {
    const name = this.values.newName(5);
    return /^[A-Z][A-Z\d]+$/.test(name) ? name : this.parameterName();
  }

  private linesUsing({ name, use }: Parameter, others: readonly Parameter[], depth = 0): string[] {
    const { values } = this;
    const { dice } = values;
    const inner = this.parameterName();
    const other = others.find((one) => one.use === 'word')?.name ?? 'Q';
    const inString = (): string =>
      dice.pick([
        `&${name}`,
        `[&${name}]`,
        `&${name}$`,
        `a ${name}&b`,
        `&${name}&x`,
        `&${name} &${other}`,
        `&${name}&${other}`,
        name,
        `&${name.toLowerCase()}`,
      ]);
    const forms: Record<Use, () => string[]> = {
      number: () => [
        `\t${dice.pick(['DW\t', 'LXI\tH,', 'DW\t2*', 'DW\t1,'])}${dice.chance(20) ? name.toLowerCase() : name}`,
      ],
      list: () =>
        dice.chance(60) || depth > 0 ? [`\tDB\t${name}`] : [`\tIRP\t${inner},<${name}>`, `\tDB\t${inner},0`, '\tENDM'],
      text: () => [`\tDB\t'(${inString()})'`],
      word: () =>
        dice.oneOf(
          [3, () => [`\tDB\t'${inString()}.'`]],
          [1, () => [`Z&${name}\tSET\t${values.number()}`, `\tDW\tZ&${name}`]],
          [when(depth === 0, 1), () => [`\tIRPC\t${inner},${name}`, `\tDB\t'&${inner}'`, '\tENDM']],
        ),
      register: () => [`\t${dice.pick([`INR\t${name}`, `MOV\tA,${name}`, `MVI\t${name},1`])}`],
      optional: () => [
        `\t${this.testOf(name)}`,
        '\tDB\t1',
        ...(dice.chance(20) ? ['\tEXITM'] : []),
        '\tELSE',
        '\tDB\t2',
        '\tENDIF',
      ],
    };
    return forms[use]();
  }

  private testOf(name: string): string {
    const { dice, dialect } = this.values;
    const ofM80 = [`IFB\t<${name}>`, `IFNB\t<${name}>`, `IFIDN\t<${name}>,<B>`, `IFDIF\t<${name}>,<b>`];
    return dice.pick([`IF\tNUL ${name}`, `IF\tNOT NUL ${name}`, ...(dialect === 'm80' ? ofM80 : [])]);
  }

  private argumentFor(use: Use): string {
    const { values } = this;
    const { dice, dialect } = values;
    const plain = (): string => values.number().replace(/^X'(.*)'/, '0$1H');
    const escapeChar = dialect === 'dri' ? '^' : '!';
    const forms: Record<Use, () => string> = {
      number: () =>
        dice.pick([
          plain,
          () => `${plain()}+${plain()}`,
          () => `<${plain()} OR 1>`,
          () => `%${plain()}*3`,
          () => `'${dice.pick('aZ')}'`,
        ])(),
      list: () => `<${dice.several(1, 3, () => dice.pick([`${dice.between(0, 255)}`, `'${this.word()}'`]))}>`,
      text: () =>
        dice.pick([
          this.word(),
          `<${this.text()}>`,
          `<${this.word()}<${this.word()}>>`,
          `a${escapeChar},b`,
          `<a${escapeChar}>b>`,
          `%${plain()}`,
          '',
        ]),
      word: () => this.word(),
      register: () => dice.pick('ABCDEHLb'),
      optional: () => dice.pick(['', '', '<>', 'B', 'b', '1']),
    };
    return forms[use]();
  }

  private word(): string {
    const { dice } = this.values;
    return dice.pick('kKwW') + dice.several(0, 3, () => dice.pick('abcXYZ019')).join('');
  }

  private text(): string {
    const { dice } = this.values;
    return dice.several(1, 6, () => dice.pick('abXY1 ,+-()')).join('');
  }
}
