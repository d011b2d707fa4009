// The binary operators, and how tightly each binds.

import { type Dialect, RULES } from './dialects.js';

/** `settles` tells from the left side alone that the right does not count. */
export type Operator = readonly [
  precedence: number,
  apply: (x: number, y: number) => number,
  settles?: (x: number) => boolean,
];

type Test = (x: number, y: number) => boolean;

export const Precedence = {
  EITHER: 1,
  BOTH: 2,
  OR: 3,
  XOR: 4,
  AND: 5,
  NOT: 6,
  EQUALITY: 7,
  RELATION: 8,
  SHIFT: 9,
  SUM: 10,
  PRODUCT: 11,
  TIGHTEST: 12,
} as const;
const { EITHER, BOTH, OR, XOR, AND, EQUALITY, RELATION, SHIFT, SUM, PRODUCT } = Precedence;

export const TRUE = 0xffff;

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

export const BINARY: ReadonlyMap<string, Operator> = new Map<string, Operator>([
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

const BINARY_WITH_C: ReadonlyMap<string, Operator> = new Map<string, Operator>([
  ...BINARY,
  ['||', [EITHER, (x, y) => Number(x !== 0 || y !== 0), (x) => x !== 0]],
  ['&&', [BOTH, (x, y) => Number(x !== 0 && y !== 0), (x) => x === 0]],
  ['|', or],
  ['^', [XOR, (x, y) => x ^ y]],
  ['&', and],
  ...['%', '#'].map((mark): [string, Operator] => [mark, [PRODUCT, (x, y) => x % y]]),
  ...RELATIONS.map(([, mark, inC, test]): [string, Operator] => [
    inC,
    [inC === mark ? RELATION : EQUALITY, (x, y) => Number(test(x, y))],
  ]),
  ['<<', [SHIFT, shiftLeft]],
  ['>>', [SHIFT, shiftRight]],
]);

const signed = (x: number): number => (x << 16) >> 16;

/** M80's remainder has the sign that its quotient would have. */
const SIGNED: ReadonlyMap<string, Operator> = new Map<string, Operator>([
  ...BINARY,
  ['/', [PRODUCT, (x, y) => Math.trunc(signed(x) / signed(y))]],
  ['MOD', [PRODUCT, (x, y) => (signed(x) % signed(y)) * Math.sign(signed(y))]],
]);

const WITH_WRAPPED_SHIFTS: ReadonlyMap<string, Operator> = new Map<string, Operator>([
  ...BINARY,
  ['SHL', [PRODUCT, (x, y) => shiftLeft(x, y & 0xff)]],
  ['SHR', [PRODUCT, (x, y) => shiftRight(x, y & 0xff)]],
]);

export function operatorsOf(dialect: Dialect, withC: boolean): ReadonlyMap<string, Operator> {
  if (withC || dialect === 'modern') return BINARY_WITH_C;
  if (RULES[dialect].isSigned) return SIGNED;
  return RULES[dialect].wrapsShifts ? WITH_WRAPPED_SHIFTS : BINARY;
}
