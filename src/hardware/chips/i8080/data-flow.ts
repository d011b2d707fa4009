// Which registers and flags each instruction reads, and where their values go.

import { Flag } from './alu.js';
import type { Registers } from './cpu.js';
import type { Opcode } from './opcodes.js';
import { OPCODES } from './opcodes.js';

/** A bit for each register, and each flag. */
export const Reg = {
  A: 0x01,
  B: 0x02,
  C: 0x04,
  D: 0x08,
  E: 0x10,
  H: 0x20,
  L: 0x40,
  CY: 0x80,
  Z: 0x100,
  S: 0x200,
  P: 0x400,
  AC: 0x800,
} as const;
export const REGISTER_BITS = 12;
export const FLAGS: number = Reg.CY | Reg.Z | Reg.S | Reg.P | Reg.AC;
const { A, B, C, D, E, H, L, CY, Z, S, P, AC } = Reg;
const HL = H | L;

export interface DataFlow {
  /** Each of `to` gets a value that comes from `from`; with no `from`, from a constant, memory or a port. */
  moves: readonly (readonly [to: number, from: number])[];
  /** The registers that decide an address, a branch or the stack pointer. */
  steers: number;
  /** Those that go to memory or to a port, but for the stack. */
  stores: number;
  /** What goes on the stack, and what comes off it: the low byte, then the high. */
  pushes?: readonly [number, number];
  pops?: readonly [number, number];
}

const PAIRS: Record<string, readonly [low: number, high: number]> = {
  B: [C, B],
  D: [E, D],
  H: [L, H],
  SP: [0, 0],
  PSW: [FLAGS, A],
};
const CONDITIONS = [Z, CY, P, S];

function flowOf({ code, mnemonic, fixed, conditional }: Opcode): Partial<DataFlow> {
  const [first, second] = fixed.map((name) => Reg[name as keyof typeof Reg] ?? 0);
  const [low, high] = PAIRS[fixed[0]] ?? [0, 0];
  const steers = fixed.includes('M') ? HL : 0;
  if (conditional) return { steers: CONDITIONS[(code >> 4) & 3] };
  if ((code >= 0x80 && code < 0xc0) || (code & 0xc7) === 0xc6)
    return { steers, moves: arithmetic((code >> 3) & 7, first ?? 0) };
  // biome-ignore format: a table
  switch (mnemonic) {
    case 'MOV': return { steers, moves: [[first, second]], stores: fixed[0] === 'M' ? second : 0 };
    case 'MVI': return { steers, moves: [[first, 0]] };
    case 'INR': case 'DCR': return { steers, moves: [[first | (FLAGS & ~CY), first]] };
    case 'LXI': return { moves: [[low | high, 0]] };
    case 'INX': case 'DCX': return { moves: [[low, low], [high, low | high]] };
    case 'DAD': return { moves: [[L, L | low], [H | CY, HL | low | high]] };
    case 'LDA': case 'IN': return { moves: [[A, 0]] };
    case 'STA': case 'OUT': return { stores: A };
    case 'LDAX': return { steers: low | high, moves: [[A, 0]] };
    case 'STAX': return { steers: low | high, stores: A };
    case 'LHLD': return { moves: [[HL, 0]] };
    case 'SHLD': return { stores: HL };
    case 'XCHG': return { moves: [[H, D], [L, E], [D, H], [E, L]] };
    case 'XTHL': return { pushes: [L, H], pops: [L, H] };
    case 'PUSH': return { pushes: [low, high] };
    case 'POP': return { pops: [low, high] };
    case 'SPHL': case 'PCHL': return { steers: HL };
    case 'RLC': case 'RRC': return { moves: [[A | CY, A]] };
    case 'RAL': case 'RAR': return { moves: [[A, A | CY], [CY, A]] };
    case 'DAA': return { moves: [[A | FLAGS, A | CY | AC]] };
    case 'CMA': return { moves: [[A, A]] };
    case 'STC': return { moves: [[CY, 0]] };
    case 'CMC': return { moves: [[CY, CY]] };
    default: return {};
  }
}

/** ADD to CMP. XRA A and its like give the same whatever A holds. */
function arithmetic(operation: number, operand: number): DataFlow['moves'] {
  const carry = operation === 1 || operation === 3 ? CY : 0;
  const cancels = operand === A && [2, 3, 5, 7].includes(operation);
  const from = (cancels ? 0 : A | operand) | carry;
  const result = operation === 7 ? 0 : A;
  const clearsCarry = operation >= 4 && operation <= 6;
  return [
    [result | (FLAGS & ~CY), from],
    [CY, clearsCarry ? 0 : from],
  ];
}

export const DATA_FLOWS: readonly DataFlow[] = OPCODES.map((opcode) => ({
  moves: [],
  steers: 0,
  stores: 0,
  ...flowOf(opcode),
}));

/** The registers that an instruction gives a value. */
export function writtenBy(code: number): number {
  const { moves, pops = [0, 0] } = DATA_FLOWS[code];
  return moves.reduce((all, [to]) => all | to, pops[0] | pops[1]);
}

/** The registers and flags that differ. */
export function differences(one: Registers, other: Registers): number {
  const bit = (register: number, x: number, y: number): number => (x === y ? 0 : register);
  let bits = bit(Reg.A, one.a, other.a) | bit(Reg.B, one.b, other.b) | bit(Reg.C, one.c, other.c);
  bits |=
    bit(Reg.D, one.d, other.d) | bit(Reg.E, one.e, other.e) | bit(Reg.H, one.h, other.h) | bit(Reg.L, one.l, other.l);
  if (one.f === other.f) return bits;
  for (const name of ['CY', 'Z', 'S', 'P', 'AC'] as const) if ((one.f ^ other.f) & Flag[name]) bits |= Reg[name];
  return bits;
}
