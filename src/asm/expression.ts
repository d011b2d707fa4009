// Evaluates expressions, for the assembler and the debugger.
import { LIMITS } from '../core/limits.js';
import { quote } from '../core/text-format.js';
import { StatementError } from './diagnostics.js';
import { opcodeAsValue, REGISTER_VALUES } from './instructions.js';
import { type Dialect, MNEMONICS, type Span } from './syntax.js';
import { C_MARK, numberValue, readToken, type Token } from './tokens.js';

export interface Scope {
  dialect: Dialect;
  /** The value of `$`. */
  here: number;
  lookUp(name: string): number | undefined;
  /** For the debugger, in which a register stands for what it holds. */
  register?(name: string): number | undefined;
  /** For the debugger: C's operators, with C's precedence, and 1 for true. */
  withC?: boolean;
  functions?: ReadonlyMap<string, (argument: number) => number>;
  /** A name has no value. The expression goes on with 0 for it, so that the statement keeps its length. */
  missing(name: string, offset: number): void;
}

/** `settles` tells from the left side alone that the right does not count. */
type Operator = readonly [
  precedence: number,
  apply: (x: number, y: number) => number,
  settles?: (x: number) => boolean,
];
type Test = (x: number, y: number) => boolean;

const [EITHER, BOTH, OR, AND, NOT, EQUALITY, RELATION, SHIFT, SUM, PRODUCT, TIGHTEST] = [
  1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11,
];
const TRUE = 0xffff;

const RELATIONS: readonly [word: string, mark: string, inC: string, test: Test][] = [
  ['EQ', '=', '==', (x, y) => x === y],
  ['NE', '<>', '!=', (x, y) => x !== y],
  ['LT', '<', '<', (x, y) => x < y],
  ['LE', '<=', '<=', (x, y) => x <= y],
  ['GT', '>', '>', (x, y) => x > y],
  ['GE', '>=', '>=', (x, y) => x >= y],
];
const or: Operator = [OR, (x, y) => x | y];
const and: Operator = [AND, (x, y) => x & y];
const shiftLeft = (x: number, y: number): number => (y > 15 ? 0 : x << y);
const shiftRight = (x: number, y: number): number => (y > 15 ? 0 : x >> y);

const BINARY = new Map<string, Operator>([
  ['OR', or],
  ['XOR', [OR, (x, y) => x ^ y]],
  ['AND', and],
  ...RELATIONS.flatMap(([word, mark, , test]) =>
    [word, mark].map((name): [string, Operator] => [name, [RELATION, (x, y) => (test(x, y) ? TRUE : 0)]]),
  ),
  ['+', [SUM, (x, y) => x + y]],
  ['-', [SUM, (x, y) => x - y]],
  ['*', [PRODUCT, (x, y) => Math.imul(x, y)]],
  ['/', [PRODUCT, (x, y) => Math.trunc(x / y)]],
  ['MOD', [PRODUCT, (x, y) => x % y]],
  ['SHL', [PRODUCT, shiftLeft]],
  ['SHR', [PRODUCT, shiftRight]],
]);

const BINARY_WITH_C = new Map<string, Operator>([
  ...BINARY,
  ['||', [EITHER, (x, y) => Number(x !== 0 || y !== 0), (x) => x !== 0]],
  ['&&', [BOTH, (x, y) => Number(x !== 0 && y !== 0), (x) => x === 0]],
  ['|', or],
  ['&', and],
  ...RELATIONS.map(([, mark, inC, test]): [string, Operator] => [
    inC,
    [inC === mark ? RELATION : EQUALITY, (x, y) => Number(test(x, y))],
  ]),
  ['<<', [SHIFT, shiftLeft]],
  ['>>', [SHIFT, shiftRight]],
]);

/** Whether a name would be read as an operator or a register, and so cannot be a symbol. */
export function isReserved(name: string): boolean {
  return name === 'NOT' || REGISTER_VALUES.has(name);
}

export function isOperator(name: string): boolean {
  return BINARY.has(name) || ['HIGH', 'LOW', 'NUL'].includes(name);
}

/** Arithmetic is unsigned and wraps at 16 bits. */
export function evaluate(span: Span, scope: Scope): number {
  const parser = new Parser(span, scope);
  const value = parser.expression(0);
  parser.expect('');
  return value;
}

class Parser {
  private token!: Token;
  private at = 0;
  private depth = 0;
  private incomplete = false;
  /** How many operators around this place are settled already. */
  private moot = 0;

  constructor(
    private readonly span: Span,
    private readonly scope: Scope,
  ) {
    this.take();
  }

  /** Reads operators that bind more tightly than `above`. */
  expression(above: number): number {
    if (++this.depth > LIMITS.expressionDepth) {
      throw new StatementError(`this expression nests more than ${LIMITS.expressionDepth} deep`, this.token.offset);
    }
    let value = this.operand() & 0xffff;
    for (;;) {
      const operator =
        this.token.kind === 'string' ? undefined : (this.scope.withC ? BINARY_WITH_C : BINARY).get(this.token.text);
      if (!operator || operator[0] <= above) break;
      const { offset } = this.take();
      const [precedence, apply, settles] = operator;
      const { moot } = this;
      if (settles?.(value)) this.moot++;
      const result = apply(value, this.expression(precedence));
      this.moot = moot;
      if (!Number.isFinite(result) && !this.incomplete && moot === 0)
        throw new StatementError('division by zero', offset);
      value = result & 0xffff;
    }
    this.depth--;
    return value;
  }

  expect(mark: string): void {
    const { kind, text, offset } = this.take();
    if (text === mark && kind !== 'string') return;
    throw new StatementError(mark === '' ? `unexpected ${quote(text)}` : `expected ${quote(mark)}`, offset);
  }

  private take(): Token {
    const taken = this.token;
    [this.token, this.at] = readToken(this.span, this.at, this.scope.withC ? C_MARK : undefined);
    return taken;
  }

  private operand(): number {
    if (this.token.kind === 'name' && this.token.text === 'NUL' && this.scope.lookUp('NUL') === undefined)
      return this.nul();
    const token = this.take();
    if (token.kind === 'number') return numberValue(token);
    if (token.kind === 'string') return this.characters(token);
    if (token.kind === 'name') return this.named(token);
    if (token.text === '$') return this.scope.here;
    if (token.text === '+') return this.expression(SUM);
    if (token.text === '-') return -this.expression(SUM);
    if (token.text === '!') return Number(this.expression(TIGHTEST) === 0);
    if (token.text !== '(') throw new StatementError('expected a value', token.offset);
    const value = this.expression(0);
    this.expect(')');
    return value;
  }

  /** NUL is true of an empty macro argument. Its operand is all the text up to the end or the closing parenthesis. */
  private nul(): number {
    const rest = /^[^)]*/.exec(this.span.text.slice(this.at))?.[0] ?? '';
    this.at += rest.length;
    this.take();
    return rest.trim() === '' ? TRUE : 0;
  }

  private characters({ text, offset }: Token): number {
    if (text.length === 1) return text.charCodeAt(0);
    if (text.length !== 2) throw new StatementError('a string used as a value must have one or two characters', offset);
    const [first, second] = [text.charCodeAt(0), text.charCodeAt(1)];
    return this.scope.dialect === 'intel' ? (first << 8) | second : (second << 8) | first;
  }

  private named({ text, offset }: Token): number {
    const { scope } = this;
    const apply = scope.functions?.get(text);
    if (apply && this.token.text === '(') return apply(this.expression(TIGHTEST));
    const value = scope.register?.(text) ?? REGISTER_VALUES.get(text) ?? scope.lookUp(text);
    if (value !== undefined) return value;
    if (text === 'NOT') return ~this.expression(NOT);
    if ((text === 'HIGH' || text === 'LOW') && this.token.kind !== 'end') {
      // These bind the most tightly of all for Intel, and the most loosely for Digital Research.
      const word = this.expression(this.scope.dialect === 'intel' ? TIGHTEST : 0);
      return text === 'HIGH' ? word >> 8 : word & 0xff;
    }
    if (MNEMONICS.has(text)) return this.instruction(text, offset);
    this.incomplete = true;
    this.scope.missing(text, offset);
    return 0;
  }

  /** An instruction stands for its opcode: `JMP`, or `(MOV A,B)`. */
  private instruction(mnemonic: string, offset: number): number {
    const fixed: string[] = [];
    while (REGISTER_VALUES.has(this.token.text) || (mnemonic === 'RST' && this.token.kind === 'number')) {
      fixed.push(this.take().text);
      if (this.token.text === ',') this.take();
    }
    const code = opcodeAsValue(mnemonic, fixed);
    if (code === undefined) throw new StatementError(`there is no instruction ${mnemonic} ${fixed.join(',')}`, offset);
    return code;
  }
}
