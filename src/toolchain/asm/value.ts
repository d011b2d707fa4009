// The value of an expression, which in relocatable code is not known until it is linked.

import type { Fixup, Formula } from '../../formats/objects/object-module.js';

export interface Value {
  /** The value itself, or its offset from `base`. For a `half`, it is that half of the offset. */
  number: number;
  /** The number of a segment, or the name of an external. */
  base?: number | string;
  /** Only this half of the base's address is added. */
  half?: 'high' | 'low';
  /** For the high half: the low half that was left behind. */
  lowHalf?: number;
  /** For M80, whose linker finishes any expression. With no `half`, the other fields do not describe the value. */
  formula?: Formula;
}

/** A byte; or a relocatable value, which fills a byte or a word. */
export type Datum = number | { value: Value; size: 1 | 2 };

const COMPARISON = /^(EQ|NE|[LG][TE]|[<>=!]=?|<>)$/;

export function halfOf(value: Value, half: 'high' | 'low'): Value | undefined {
  const { number, base } = value;
  const byte = half === 'high' ? number >> 8 : number & 0xff;
  if (base === undefined) return { number: byte };
  return value.half ? undefined : { number: byte, base, half, lowHalf: half === 'high' ? number & 0xff : undefined };
}

/** `number` is what the operator makes of the two offsets. Gives undefined where a linker could not finish the work. */
export function relocated(operator: string, left: Value, right: Value, number: number): Value | undefined {
  if (left.base === undefined && right.base === undefined) return { number };
  if (right.base === undefined) {
    if (operator === '+' || operator === '-') return { ...left, number };
    if ((operator === 'SHR' || operator === '>>') && right.number === 8) return halfOf(left, 'high');
    return (operator === 'AND' || operator === '&') && right.number === 0xff ? halfOf(left, 'low') : undefined;
  }
  if (left.base === undefined) return operator === '+' ? { ...right, number } : undefined;
  const inOneSegment = left.base === right.base && typeof left.base === 'number' && !left.half && !right.half;
  return inOneSegment && (operator === '-' || COMPARISON.test(operator)) ? { number } : undefined;
}

/** Whether no object file can hold the value. */
export function isComputed({ formula, half }: Value): boolean {
  return formula !== undefined && half === undefined;
}

/** `simple` is the same result as a base and an offset, if it has such a form. */
export function computed(
  apply: (...numbers: number[]) => number,
  operands: readonly Value[],
  simple: Value | undefined,
): Value {
  const isSimple = simple !== undefined && !operands.some(isComputed);
  if (isSimple && !simple.half) return simple;
  const formula: Formula = (addressOf) => apply(...operands.map((one) => numberOf(one, addressOf))) & 0xffff;
  if (isSimple) return { ...simple, formula };
  return { number: 0, base: operands.find(({ base }) => base !== undefined)?.base, formula };
}

function numberOf({ number, base, half, lowHalf = 0, formula }: Value, addressOf: Parameters<Formula>[0]): number {
  if (formula) return formula(addressOf);
  const address = base === undefined ? 0 : addressOf(base);
  if (half) return (number + (half === 'high' ? (address + lowHalf) >> 8 : address)) & 0xff;
  return (number + address) & 0xffff;
}

export function isSameValue(one: Value | undefined, other: Value | undefined): boolean {
  return one?.number === other?.number && one?.base === other?.base && one?.half === other?.half;
}

/** The bytes of a statement that begins at `start`, and what a linker must add to them. */
export function layOut(data: readonly Datum[], start: number): { bytes: number[]; fixups: Fixup[] } {
  const bytes: number[] = [];
  const fixups: Fixup[] = [];
  for (const datum of data) {
    if (typeof datum === 'number') {
      bytes.push(datum);
      continue;
    }
    const { value, size } = datum;
    const { number, base = 0, half, lowHalf, formula } = value;
    const fixup: Fixup = {
      offset: start + bytes.length,
      kind: half ?? (size === 1 ? 'low' : 'word'),
      target: base,
      lowHalf,
    };
    fixups.push(formula ? { ...fixup, exactly: { formula, size, isOnlyForm: isComputed(value) } } : fixup);
    bytes.push(number & 0xff);
    if (size === 2) bytes.push(number >> 8);
  }
  return { bytes, fixups };
}
