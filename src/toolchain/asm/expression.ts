// Evaluates expressions, for the assembler and the debugger.

import { LIMITS } from '../../core/limits.js';
import { addressH, quote } from '../../core/text-format.js';
import { OPCODES } from '../../hardware/chips/i8080/opcodes.js';
import { StatementError } from './diagnostics.js';
import { type DialectRules, RULES, type Slip } from './dialects.js';
import { opcodeAsValue, REGISTER_VALUES } from './instructions.js';
import type { Operator } from './operators.js';
import { BINARY, operatorsOf, Precedence, TRUE } from './operators.js';
import { resultOf } from './relocation.js';
import type { Scope } from './scope.js';
import { MNEMONICS, type Span } from './syntax.js';
import { numberValue, readToken, type Token } from './tokens.js';
import type { Value } from './value.js';
import { halfOf, relocated } from './value.js';

const { NOT, SUM, TIGHTEST } = Precedence;

/** Whether a name would be read as an operator or a register, and so cannot be a symbol. */
export function isReserved(name: string): boolean {
  return name === 'NOT' || REGISTER_VALUES.has(name);
}

export function isOperator(name: string): boolean {
  return BINARY.has(name) || ['HIGH', 'LOW', 'NUL'].includes(name);
}

/** Arithmetic wraps at 16 bits. */
export function evaluate(span: Span, scope: Scope): Value {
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
  private parentheses = 0;
  private hasMinus = false;
  private readonly rules: DialectRules;
  private readonly operators: ReadonlyMap<string, Operator>;

  constructor(
    private readonly span: Span,
    private readonly scope: Scope,
  ) {
    this.rules = RULES[scope.dialect];
    this.operators = operatorsOf(scope.dialect, scope.withC ?? false);
    this.take();
  }

  /** Reads operators that bind more tightly than `above`. */
  expression(above: number): Value {
    if (++this.depth > LIMITS.expressionDepth) {
      throw new StatementError(`this expression nests more than ${LIMITS.expressionDepth} deep`, this.token.offset);
    }
    let value = this.operand();
    for (let operator = this.operator; operator && operator[0] > above; operator = this.operator) {
      const mark = this.take();
      const [precedence, apply, settles] = operator;
      const { moot } = this;
      if (settles?.(value.number)) this.moot++;
      const right = this.expression(precedence);
      this.moot = moot;
      value = this.binary(mark, apply, value, right);
    }
    this.depth--;
    return value;
  }

  private binary(mark: Token, apply: Operator[1], left: Value, right: Value): Value {
    // M80 gives another result than the others if either side may be negative.
    const isNegative = this.hasMinus || ((left.number | right.number) & 0x8000) !== 0;
    if (isNegative && ['/', 'MOD', 'SHR'].includes(mark.text)) this.scope.noteRival?.();
    const result = apply(left.number, right.number);
    const number = Number.isFinite(result) || right.base ? result & 0xffff : this.dividedByZero(mark, left.number);
    const simple = relocated(mark.text, left, right, number);
    return resultOf({ operator: mark, apply, operands: [left, right], simple }, this.scope);
  }

  private dividedByZero({ text, offset }: Token, dividend: number): number {
    if (this.incomplete || this.moot > 0) return 0;
    const [slip, result]: [Slip, number] = text === '/' ? ['division-by-zero', 0xffff] : ['modulo-zero', dividend];
    this.slip(slip, new StatementError('division by zero', offset), `gives ${addressH(result)}`);
    return result;
  }

  private slip(slip: Slip, error: StatementError, outcome: string): void {
    if (!this.scope.tolerates?.(slip)) throw error;
    this.scope.tolerate?.(slip, error, outcome);
  }

  private get operator(): Operator | undefined {
    return this.token.kind === 'string' ? undefined : this.operators.get(this.token.text);
  }

  private unary(operator: Token, precedence: number, apply: (x: number) => number): Value {
    const value = this.expression(precedence);
    const simple = value.base === undefined ? { number: apply(value.number) & 0xffff } : undefined;
    return resultOf({ operator, apply, operands: [value], simple }, this.scope);
  }

  private half(operator: Token): Value {
    const isHigh = operator.text === 'HIGH';
    const isLoose = this.rules.highAndLow === 'loosest';
    const value = this.expression(isLoose ? 0 : TIGHTEST);
    if (isLoose || this.operator) this.scope.noteRival?.();
    const apply = (x: number): number => (isHigh ? x >> 8 : x & 0xff);
    return resultOf({ operator, apply, operands: [value], simple: halfOf(value, isHigh ? 'high' : 'low') }, this.scope);
  }

  expect(mark: string): void {
    const { kind, text, offset } = this.take();
    if (text === mark && kind !== 'string') return;
    throw new StatementError(mark === '' ? `unexpected ${quote(text)}` : `expected ${quote(mark)}`, offset);
  }

  private take(): Token {
    const taken = this.token;
    [this.token, this.at] = readToken(this.span, this.at, this.scope);
    return taken;
  }

  private operand(): Value {
    if (
      this.token.kind === 'name' &&
      this.token.text === 'NUL' &&
      this.scope.lookUp('NUL', this.token.offset) === undefined
    )
      return this.nul();
    const token = this.take();
    if (token.kind === 'number') return this.number(token);
    if (token.kind === 'string') return { number: this.characters(token) };
    if (token.kind === 'name') return this.named(token);
    const isModern = this.scope.dialect === 'modern';
    if (token.text === '$' || (isModern && token.text === '*')) return this.scope.here;
    const sign = this.rules.isSigned ? TIGHTEST : SUM;
    this.hasMinus ||= token.text === '-';
    if (token.text === '+') return this.expression(sign);
    if (token.text === '-') return this.unary(token, sign, (x) => -x);
    if (token.text === '!') return this.unary(token, TIGHTEST, (x) => Number(x === 0));
    if (token.text === '~') return this.unary(token, TIGHTEST, (x) => ~x);
    if (token.text === '%' && this.token.kind === 'number')
      return this.number({ ...token, text: `${this.take().text}B` });
    if (token.text !== '(') throw new StatementError('expected a value', token.offset);
    this.parentheses++;
    const value = this.expression(0);
    this.parentheses--;
    this.expect(')');
    return value;
  }

  private number(token: Token): Value {
    const { low, isWide } = numberValue(token, this.scope.radix);
    const error = isWide && new StatementError(`${quote(token.text)} does not fit in 16 bits`, token.offset);
    if (error) this.slip('wide-number', error, `keeps ${addressH(low)}`);
    return { number: low };
  }

  /** NUL is true of an empty macro argument. Its operand is the rest of the text, but ASM80 stops at AND, OR or XOR. */
  private nul(): Value {
    const isIntel = this.rules.macros === 'intel';
    const rest = this.span.text.slice(this.at);
    const length = lengthOfNulOperand(rest, this.parentheses > 0, isIntel);
    const operand = rest.slice(0, length).trim();
    this.at += length;
    this.take();
    return { number: operand === '' || (isIntel && operand === "''") ? TRUE : 0 };
  }

  private characters({ text, offset }: Token): number {
    if (text.length === 1) return text.charCodeAt(0);
    if (text === '' && this.scope.dialect === 'm80') return 0;
    if (text.length !== 2) throw new StatementError('a string used as a value must have one or two characters', offset);
    const [first, second] = [text.charCodeAt(0), text.charCodeAt(1)];
    const { firstLetter } = this.rules;
    const isFirstHigh = firstLetter === 'high' || (firstLetter === 'high in a word' && (this.scope.isWord ?? true));
    this.scope.noteRival?.();
    return isFirstHigh ? (first << 8) | second : (second << 8) | first;
  }

  private named(token: Token): Value {
    const { scope } = this;
    const { text, offset } = token;
    const apply = scope.functions?.get(text);
    if (apply && this.token.text === '(') return this.unary(token, TIGHTEST, apply);
    const mayBeSymbol = !REGISTER_VALUES.has(text) || scope.tolerates?.('register-as-symbol');
    const held = scope.register?.(text);
    const symbol = held === undefined && mayBeSymbol ? scope.lookUp(text, offset) : undefined;
    const register = held ?? REGISTER_VALUES.get(text);
    if (symbol !== undefined) return symbol;
    if (register !== undefined) return { number: register };
    if (text === '.' && scope.dialect === 'modern') return scope.here;
    if (text === 'NOT') return this.unary(token, NOT, (x) => ~x);
    if ((text === 'HIGH' || text === 'LOW') && this.token.kind !== 'end') return this.half(token);
    if (MNEMONICS.has(text)) return { number: this.instruction(text, offset) };
    this.incomplete = true;
    scope.missing(text, offset);
    return { number: 0 };
  }

  /** An instruction stands for its opcode: `JMP`, `(MOV A,B)` or `(JMP START)`. */
  private instruction(mnemonic: string, offset: number): number {
    const fixed: string[] = [];
    while (REGISTER_VALUES.has(this.token.text) || (mnemonic === 'RST' && this.token.kind === 'number')) {
      fixed.push(this.take().text);
      if (this.token.text === ',') this.take();
    }
    const code = opcodeAsValue(mnemonic, fixed);
    if (code === undefined) throw new StatementError(`there is no instruction ${mnemonic} ${fixed.join(',')}`, offset);
    const hasOperand = this.token.kind !== 'end' && this.token.text !== ')' && !this.operator;
    if (hasOperand && this.parentheses > 0 && OPCODES[code].length > 1) this.expression(0);
    return code;
  }
}

function lengthOfNulOperand(text: string, isInParentheses: boolean, stopsAtOperator: boolean): number {
  let depth = 0;
  for (const { 0: part, index } of text.matchAll(/'[^']*'|[()]|[\w?@$.]+/g)) {
    depth += { '(': 1, ')': -1 }[part] ?? 0;
    const isOperator = stopsAtOperator && depth === 0 && /^(AND|X?OR)$/i.test(part);
    if (isOperator || (isInParentheses && depth < 0)) return index;
  }
  return text.length;
}
