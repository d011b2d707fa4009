// Scores instructions, in bits, by how much more likely they are in code than in data.

import type { Opcode } from '../../hardware/chips/i8080/opcodes.js';
import type { CodeMap } from './code-map.js';
import type { Decoded } from './instruction-text.js';

/** Roughly how often an opcode of each mnemonic is met in hand-written code, against once in 256 for a random byte. */
const BITS: Readonly<Record<string, number>> = Object.fromEntries(
  (
    [
      [4, 'CALL JMP RET'],
      [3, 'JZ JNZ CPI LHLD SHLD LDA STA XCHG'],
      [2, 'LXI PUSH POP JC JNC ANI OUT IN'],
      [1, 'MVI INX RZ RNZ XTHL SUI ADI ORI RC RNC RAR RRC RLC RAL'],
      [0, 'DCX DAD LDAX STAX JM JP CMA STC PCHL EI DI CZ CNZ'],
      [-1, 'INR DCR CMC XRI DAA SPHL CC CNC RM RP'],
      [-2, 'MOV CMP ADD SUB ORA ANA XRA SBI ACI RST HLT NOP'],
    ] as const
  ).flatMap(([bits, mnemonics]) => mnemonics.split(' ').map((mnemonic) => [mnemonic, bits])),
);
const RARE = -4;
/** ORA A, XRA A and ANA A. */
const COMMON_TESTS = [0xb7, 0xaf, 0xa7];
const DIRECT = /^(LDA|STA|LHLD|SHLD)$/;

export function bitsOfOpcode({ mnemonic, fixed, code }: Opcode): number {
  if (mnemonic === 'MOV' && fixed[0] === fixed[1]) return 2 * RARE;
  if (mnemonic === 'MOV' && (fixed.includes('A') || fixed.includes('M'))) return 0;
  return COMMON_TESTS.includes(code) ? 2 : (BITS[mnemonic] ?? RARE);
}

/** Judges new code by what the code that is known already refers to. */
export class Likelihood {
  private readonly targets = new Set<number>();
  private readonly pages = new Set<number>();
  private readonly restarts = new Set<number>();

  constructor(private readonly map: CodeMap) {}

  learn(instructions: Iterable<Decoded>): void {
    for (const { opcode, data } of instructions) {
      if (opcode.mnemonic === 'RST') this.restarts.add(opcode.code);
      if (opcode.length < 3) continue;
      this.targets.add(data);
      this.pages.add(data >> 8);
    }
  }

  of({ opcode, data }: Decoded): number {
    const bits = this.restarts.has(opcode.code) ? 1 : bitsOfOpcode(opcode);
    const jumps = opcode.flow === 'jump' || opcode.flow === 'call';
    if (opcode.length < 3 || (!jumps && !DIRECT.test(opcode.mnemonic))) return bits;
    if (data > 0xff && this.targets.has(data)) return bits + 8;
    if (jumps && this.map.has(data)) return bits + (data > 0xff ? 4 : 1);
    return bits + (this.pages.has(data >> 8) ? 3 : -6);
  }
}
