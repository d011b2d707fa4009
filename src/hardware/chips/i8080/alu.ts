// The 8080's arithmetic and flags.
import { oddParity } from '../../../core/bytes.js';

/** The flag byte as PUSH PSW stores it. Bit 1 is always set, and bits 3 and 5 are always clear. */
export const Flag = { CY: 0x01, ONE: 0x02, P: 0x04, AC: 0x10, Z: 0x40, S: 0x80 } as const;

const FLAG_BITS = Flag.S | Flag.Z | Flag.AC | Flag.P | Flag.CY;

export function asFlags(byte: number): number {
  return (byte & FLAG_BITS) | Flag.ONE;
}

interface Accumulator {
  a: number;
  f: number;
}

const SZP = Uint8Array.from(
  { length: 256 },
  (_, result) => (result & Flag.S) | (result === 0 ? Flag.Z : 0) | (oddParity(result) ? 0 : Flag.P) | Flag.ONE,
);

function add(r: Accumulator, x: number, y: number, carry: number): number {
  const sum = x + y + carry;
  r.f = SZP[sum & 0xff] | ((x ^ y ^ sum) & Flag.AC) | (sum >> 8);
  return sum & 0xff;
}

/** The 8080 adds the complement. It inverts CY to make a borrow, but leaves AC as the adder gave it. */
function subtract(r: Accumulator, y: number, borrow: number): number {
  const difference = add(r, r.a, y ^ 0xff, borrow ^ 1);
  r.f ^= Flag.CY;
  return difference;
}

function logic(r: Accumulator, result: number, ac: number): number {
  r.f = SZP[result] | ac;
  return result;
}

/** ADD, ADC, SUB, SBB, ANA, XRA, ORA or CMP, by bits 5-3 of the opcode. */
export function operate(r: Accumulator, operation: number, y: number): void {
  const carry = r.f & Flag.CY;
  switch (operation) {
    case 0:
    case 1:
      r.a = add(r, r.a, y, operation === 1 ? carry : 0);
      break;
    case 2:
    case 3:
      r.a = subtract(r, y, operation === 3 ? carry : 0);
      break;
    case 4:
      // AND sets AC from bit 3 of either operand.
      r.a = logic(r, r.a & y, ((r.a | y) << 1) & Flag.AC);
      break;
    case 5:
      r.a = logic(r, r.a ^ y, 0);
      break;
    case 6:
      r.a = logic(r, r.a | y, 0);
      break;
    default:
      subtract(r, y, 0);
  }
}

/** INR adds 01H and DCR adds FFH. Neither touches CY. */
export function count(r: Accumulator, x: number, step: 0x01 | 0xff): number {
  const carry = r.f & Flag.CY;
  const result = add(r, x, step, 0);
  setCarry(r, carry);
  return result;
}

export function setCarry(r: Accumulator, carry: number): void {
  r.f = (r.f & ~Flag.CY) | carry;
}

function rotate(r: Accumulator, result: number, carry: number): void {
  r.a = result & 0xff;
  setCarry(r, carry);
}

/** DAA can set CY but never clears it. */
function decimalAdjust(r: Accumulator): void {
  const low = (r.a & 0xf) > 9 || r.f & Flag.AC ? 0x06 : 0;
  const high = r.a > 0x99 || r.f & Flag.CY ? 0x60 : 0;
  r.a = add(r, r.a, low | high, 0);
  setCarry(r, high ? 1 : 0);
}

/** RLC, RRC, RAL, RAR, DAA, CMA, STC or CMC, by bits 5-3 of the opcode. */
export function adjust(r: Accumulator, operation: number): void {
  const { a } = r;
  const carry = r.f & Flag.CY;
  if (operation === 0) rotate(r, (a << 1) | (a >> 7), a >> 7);
  else if (operation === 1) rotate(r, (a >> 1) | (a << 7), a & 1);
  else if (operation === 2) rotate(r, (a << 1) | carry, a >> 7);
  else if (operation === 3) rotate(r, (a >> 1) | (carry << 7), a & 1);
  else if (operation === 4) decimalAdjust(r);
  else if (operation === 5) r.a ^= 0xff;
  else setCarry(r, operation === 6 ? 1 : carry ^ 1);
}

const CONDITION_FLAGS = [Flag.Z, Flag.CY, Flag.P, Flag.S];

/** NZ, Z, NC, C, PO, PE, P or M, by bits 5-3 of the opcode. */
export function holds(flags: number, condition: number): boolean {
  return ((flags & CONDITION_FLAGS[condition >> 1]) !== 0) === ((condition & 1) !== 0);
}
