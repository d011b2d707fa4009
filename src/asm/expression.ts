import { LIMITS } from '../core/limits.js';
import { quote } from '../core/notation.js';
import { Complaint } from './diagnostics.js';
import { opcodeAsValue, REGISTER_VALUES } from './instructions.js';
import { type Dialect, MNEMONICS, type Span } from './syntax.js';
import { numberValue, readToken, type Token } from './tokens.js';

export interface Scope {
  dialect: Dialect;
  /** The value of `$`. */
  here: number;
  lookUp(name: string): number | undefined;
  /** For the debugger, in which a register stands for what it holds. */
  register?(name: string): number | undefined;
  functions?: ReadonlyMap<string, (argument: number) => number>;
  /** A name has no value. The expression goes on with 0 for it, so that the statement keeps its length. */
  missing(name: string, offset: number): void;
}

type Operator = readonly [precedence: number, apply: (x: number, y: number) => number];

const TRUE = 0xffff;
const relation = (test: (x: number, y: number) => boolean): Operator => [4, (x, y) => (test(x, y) ? TRUE : 0)];

const BINARY = new Map<string, Operator>([
  ['OR', [1, (x, y) => x | y]],
  ['XOR', [1, (x, y) => x ^ y]],
  ['AND', [2, (x, y) => x & y]],
  ...['EQ', '='].map((name): [string, Operator] => [name, relation((x, y) => x === y)]),
  ...['NE', '<>'].map((name): [string, Operator] => [name, relation((x, y) => x !== y)]),
  ...['LT', '<'].map((name): [string, Operator] => [name, relation((x, y) => x < y)]),
  ...['LE', '<='].map((name): [string, Operator] => [name, relation((x, y) => x <= y)]),
  ...['GT', '>'].map((name): [string, Operator] => [name, relation((x, y) => x > y)]),
  ...['GE', '>='].map((name): [string, Operator] => [name, relation((x, y) => x >= y)]),
  ['+', [5, (x, y) => x + y]],
  ['-', [5, (x, y) => x - y]],
  ['*', [6, (x, y) => Math.imul(x, y)]],
  ['/', [6, (x, y) => Math.trunc(x / y)]],
  ['MOD', [6, (x, y) => x % y]],
  ['SHL', [6, (x, y) => (y > 15 ? 0 : x << y)]],
  ['SHR', [6, (x, y) => (y > 15 ? 0 : x >> y)]],
]);
const NOT_PRECEDENCE = 3;
const SIGN_PRECEDENCE = 5;
const TIGHTEST = 7;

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

  constructor(
    private readonly span: Span,
    private readonly scope: Scope,
  ) {
    this.take();
  }

  /** Reads operators that bind more tightly than `above`. */
  expression(above: number): number {
    if (++this.depth > LIMITS.expressionDepth) {
      throw new Complaint(`this expression nests more than ${LIMITS.expressionDepth} deep`, this.token.offset);
    }
    let value = this.operand() & 0xffff;
    for (;;) {
      const operator = this.token.kind === 'string' ? undefined : BINARY.get(this.token.text);
      if (!operator || operator[0] <= above) break;
      const { offset } = this.take();
      const result = operator[1](value, this.expression(operator[0]));
      if (!Number.isFinite(result) && !this.incomplete) throw new Complaint('division by zero', offset);
      value = result & 0xffff;
    }
    this.depth--;
    return value;
  }

  expect(mark: string): void {
    const { kind, text, offset } = this.take();
    if (text === mark && kind !== 'string') return;
    throw new Complaint(mark === '' ? `unexpected ${quote(text)}` : `expected ${quote(mark)}`, offset);
  }

  private take(): Token {
    const taken = this.token;
    [this.token, this.at] = readToken(this.span, this.at);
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
    if (token.text === '+') return this.expression(SIGN_PRECEDENCE);
    if (token.text === '-') return -this.expression(SIGN_PRECEDENCE);
    if (token.text !== '(') throw new Complaint('expected a value', token.offset);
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
    if (text.length !== 2) throw new Complaint('a string used as a value must have one or two characters', offset);
    const [first, second] = [text.charCodeAt(0), text.charCodeAt(1)];
    return this.scope.dialect === 'intel' ? (first << 8) | second : (second << 8) | first;
  }

  private named({ text, offset }: Token): number {
    const { scope } = this;
    const apply = scope.functions?.get(text);
    if (apply && this.token.text === '(') return apply(this.expression(TIGHTEST));
    const value = scope.register?.(text) ?? REGISTER_VALUES.get(text) ?? scope.lookUp(text);
    if (value !== undefined) return value;
    if (text === 'NOT') return ~this.expression(NOT_PRECEDENCE);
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
    if (code === undefined) throw new Complaint(`there is no instruction ${mnemonic} ${fixed.join(',')}`, offset);
    return code;
  }
}
