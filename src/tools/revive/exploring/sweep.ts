// A dump, read as instructions from end to end, with no knowledge of its address.

import { KILOBYTE } from '../../../core/bytes.js';
import { ADDRESS_SPACE } from '../../../core/memory.js';
import { ERASED } from '../../../formats/images/image.js';
import { OPCODES } from '../../../hardware/chips/i8080/opcodes.js';
import { isText } from '../../../toolchain/disasm/image-bytes.js';
import { runsOn } from '../../symbols/routines.js';
import { WORTH } from './signs.js';

/** What a jump to each byte would land on. */
export const Landing = { OPERAND: 0, INSTRUCTION: 1, ROUTINE: 2, ERASED: 3 } as const;
const LANDING_WORTH = [WORTH['bad jump'], WORTH.jump, WORTH.entry, WORTH.crash / 2];
const CODE: readonly number[] = [Landing.INSTRUCTION, Landing.ROUTINE];
const LEAST_RARITY = 3;
const LARGEST_PART = 4 * KILOBYTE;
const [CR, LF] = [0x0d, 0x0a];
const SHORTEST_TEXT = 3;
const END_OF_TEXT = 0x24;

export function isCharacter(byte: number): boolean {
  return isText(byte) || byte === CR || byte === LF;
}

export class Sweep {
  readonly landings: Uint8Array;
  /** The addresses in its jumps and calls, and those in its other instructions. */
  readonly jumps: Set<number> = new Set();
  readonly loads: Set<number> = new Set();
  /** In bits: how unlikely an address in the part is to be in use. */
  private readonly rarity: number;

  constructor(readonly bytes: Uint8Array) {
    this.landings = new Uint8Array(bytes.length);
    let followsEnd = true;
    for (let at = 0; at < bytes.length; ) {
      const opcode = OPCODES[bytes[at]];
      const isFill = bytes[at] === ERASED && (bytes[at + 1] ?? ERASED) === ERASED;
      if (isFill) this.landings[at] = Landing.ERASED;
      else if (opcode.documented) this.landings[at] = followsEnd && at > 0 ? Landing.ROUTINE : Landing.INSTRUCTION;
      if (opcode.documented && opcode.length === 3 && at + 2 < bytes.length && opcode.fixed[0] !== 'SP')
        (opcode.flow === 'next' ? this.loads : this.jumps).add(bytes[at + 1] | (bytes[at + 2] << 8));
      followsEnd = bytes[at] === ERASED || !runsOn(opcode);
      at += opcode.documented ? opcode.length : 1;
    }
    this.rarity = Math.log2(bytes.length / (1 + this.landings.filter((landing) => landing !== Landing.ERASED).length));
  }

  /** The addresses at which a part of this size can begin. */
  get bases(): number[] {
    const { length } = this.bytes;
    const isWholePart = (length & (length - 1)) === 0;
    const step = isWholePart ? Math.min(length, LARGEST_PART) : KILOBYTE;
    return Array.from({ length: Math.floor((ADDRESS_SPACE - length) / step) + 1 }, (_, n) => n * step);
  }

  /** In bits: how well these jumps would land in it, if it were at `base`. */
  worthOfJumps(jumps: Iterable<number>, base: number): number {
    let worth = 0;
    for (const target of jumps) worth += LANDING_WORTH[this.landings[target - base]] ?? 0;
    return worth;
  }

  /** In bits. Where a part is mostly erased, even one jump that lands on its code is unlikely by chance. */
  worthOfRareHits(jumps: Iterable<number>, base: number): number {
    const hits = [...jumps].filter((target) => CODE.includes(this.landings[target - base]));
    return this.rarity >= LEAST_RARITY ? hits.length * this.rarity : 0;
  }

  /** The address at which its own jumps land best, and by how many bits that leads any other. */
  home(): { address: number; lead: number } {
    const [best, second] = this.bases
      .map((address) => ({ address, worth: this.worthOfJumps(this.jumps, address) }))
      .sort((a, b) => b.worth - a.worth);
    return { address: best.address, lead: best.worth - Math.max(0, second?.worth ?? 0) };
  }

  beginsText(offset: number): boolean {
    const { bytes } = this;
    const before = bytes[offset - 1] ?? 0;
    const text = bytes.subarray(offset, offset + SHORTEST_TEXT);
    return (
      offset >= 0 &&
      text.length === SHORTEST_TEXT &&
      text.every(isCharacter) &&
      text[0] !== text[1] &&
      (!isCharacter(before) || before === END_OF_TEXT)
    );
  }
}
