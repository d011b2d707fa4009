// Evaluates expressions, for the assembler and the debugger.

import { LIMITS } from '../../core/limits.js';
import { quote } from '../../core/text-format.js';
import { OPCODES } from '../../hardware/chips/i8080/opcodes.js';
import { StatementError } from './diagnostics.js';
import { opcodeAsValue, REGISTER_VALUES } from './instructions.js';
import type { Operator } from './operators.js';
import { BINARY, BINARY_WITH_C, Precedence, TRUE } from './operators.js';
import { type Dialect, MNEMONICS, type Span } from './syntax.js';
import { numberValue, readToken, type Token } from './tokens.js';
import type { Value } from './value.js';
import { halfOf, relocated } from './value.js';

export interface Scope {
  dialect: Dialect;
  /** The value of `$`. */
  here: Value;
  lookUp(name: string): Value | undefined;
  /** For the debugger, in which a register stands for what it holds. */
  register?(name: string): number | undefined;
  /** For the debugger: C's operators, with C's precedence, and 1 for true. */
  withC?: boolean;
  functions?: ReadonlyMap<string, (argument: number) => number>;
  /** A name has no value. The expression goes on with 0 for it, so that the statement keeps its length. */
  missing(name: string, offset: number): void;
  reportError?(error: StatementError): void;
  /** Another dialect would read this in another way. */
  noteRival?(): void;
}

const { NOT, SUM, TIGHTEST } = Precedence;

/** Whether a name would be read as an operator or a register, and so cannot be a symbol. */
export function isReserved(name: string): boolean {
  return name === 'NOT' || REGISTER_VALUES.has(name);
}

export function isOperator(name: string): boolean {
  return BINARY.has(name) || ['HIGH', 'LOW', 'NUL'].includes(name);
}

/** Arithmetic is unsigned and wraps at 16 bits. */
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
  private readonly operators: ReadonlyMap<string, Operator>;

  constructor(
    private readonly span: Span,
    private readonly scope: Scope,
  ) {
    this.operators = scope.withC || scope.dialect === 'modern' ? BINARY_WITH_C : BINARY;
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
      const result = apply(value.number, right.number);
      this.moot = moot;
      if (!Number.isFinite(result) && !this.incomplete && moot === 0)
        throw new StatementError('division by zero', mark.offset);
      value = relocated(mark.text, value, right, result & 0xffff) ?? this.refuseRelocatable(mark);
    }
    this.depth--;
    return value;
  }

  private get operator(): Operator | undefined {
    return this.token.kind === 'string' ? undefined : this.operators.get(this.token.text);
  }

  /** The expression goes on with 0, so that its statement keeps its length. */
  private refuseRelocatable({ text, offset }: Token): Value {
    const message = `${text} cannot be used with this relocatable value, as a linker can only add an address to a number`;
    this.scope.reportError?.(new StatementError(message, offset));
    return { number: 0 };
  }

  private unary(operator: Token, precedence: number, apply: (x: number) => number): Value {
    const { number, base } = this.expression(precedence);
    return base === undefined ? { number: apply(number) & 0xffff } : this.refuseRelocatable(operator);
  }

  private half(operator: Token, half: 'high' | 'low', precedence: number): Value {
    return halfOf(this.expression(precedence), half) ?? this.refuseRelocatable(operator);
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
    if (this.token.kind === 'name' && this.token.text === 'NUL' && this.scope.lookUp('NUL') === undefined)
      return this.nul();
    const token = this.take();
    if (token.kind === 'number') return { number: numberValue(token) };
    if (token.kind === 'string') return { number: this.characters(token) };
    if (token.kind === 'name') return this.named(token);
    const isModern = this.scope.dialect === 'modern';
    if (token.text === '$' || (isModern && token.text === '*')) return this.scope.here;
    if (token.text === '+') return this.expression(SUM);
    if (token.text === '-') return this.unary(token, SUM, (x) => -x);
    if (token.text === '!') return this.unary(token, TIGHTEST, (x) => Number(x === 0));
    if (token.text === '~') return this.unary(token, TIGHTEST, (x) => ~x);
    if (token.text === '%' && this.token.kind === 'number')
      return { number: numberValue({ ...token, text: `${this.take().text}B` }) };
    if (token.text !== '(') throw new StatementError('expected a value', token.offset);
    this.parentheses++;
    const value = this.expression(0);
    this.parentheses--;
    this.expect(')');
    return value;
  }

  /** NUL is true of an empty macro argument. Its operand is all the text up to the end or the closing parenthesis. */
  private nul(): Value {
    const rest = /^[^)]*/.exec(this.span.text.slice(this.at))?.[0] ?? '';
    this.at += rest.length;
    this.take();
    return { number: rest.trim() === '' ? TRUE : 0 };
  }

  private characters({ text, offset }: Token): number {
    if (text.length === 1) return text.charCodeAt(0);
    if (text.length !== 2) throw new StatementError('a string used as a value must have one or two characters', offset);
    const [first, second] = [text.charCodeAt(0), text.charCodeAt(1)];
    this.scope.noteRival?.();
    return this.scope.dialect === 'dri' ? (second << 8) | first : (first << 8) | second;
  }

  private named(token: Token): Value {
    const { scope } = this;
    const { text, offset } = token;
    const apply = scope.functions?.get(text);
    if (apply && this.token.text === '(') return this.unary(token, TIGHTEST, apply);
    const register = scope.register?.(text) ?? REGISTER_VALUES.get(text);
    const value = register === undefined ? scope.lookUp(text) : { number: register };
    if (value !== undefined) return value;
    if (text === 'NOT') return this.unary(token, NOT, (x) => ~x);
    if ((text === 'HIGH' || text === 'LOW') && this.token.kind !== 'end') {
      // These bind the most tightly of all for Intel, and the most loosely for Digital Research.
      const isLoose = scope.dialect === 'dri';
      const half = this.half(token, text === 'HIGH' ? 'high' : 'low', isLoose ? 0 : TIGHTEST);
      if (isLoose || this.operator) scope.noteRival?.();
      return half;
    }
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
