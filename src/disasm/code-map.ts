// Tells code from data.
import { targetOf } from '../chips/i8080/opcodes.js';
import { ADDRESS_SPACE } from '../core/memory.js';
import { type Image, lowestAddress } from '../formats/image.js';
import { type Decoded, decodeAt } from './instruction-text.js';

const [JMP, PCHL, PUSH_H, LXI_H] = [0xc3, 0xe9, 0xe5, 0x21];
/** Text has at least this many printing characters together. */
const SHORTEST_TEXT = 4;

export function isText(byte: number): boolean {
  return byte >= 0x20 && byte < 0x7f;
}

/** Which bytes of an image are instructions, found by following where control can go. */
export class CodeMap {
  readonly instructions: Map<number, Decoded> = new Map();
  /** Where control comes from outside. */
  readonly entries: Set<number> = new Set();
  private readonly cells = new Int16Array(ADDRESS_SPACE + 3).fill(-1);
  /** For each byte of an instruction, where that instruction starts; otherwise -1. */
  private readonly owners = new Int32Array(ADDRESS_SPACE + 3).fill(-1);

  constructor(image: Image, entries: readonly number[]) {
    for (const { address, bytes } of image.segments) this.cells.set(bytes, address);
    const start = image.start ?? (entries.length > 0 && !this.has(0) ? [] : lowestAddress(image));
    for (const entry of [entries, start, 0].flat()) this.enter(entry, false);
    // A restart vector may as well be the middle of some text, so it counts only if it makes sense as code.
    for (let vector = 0x08; vector <= 0x38; vector += 8) if (!this.looksLikeData(vector)) this.enter(vector, true);
    // So may a jump that follows a jump, as in a table of entry points.
    for (const { address, opcode } of this.instructions.values()) {
      if (opcode.code === JMP && this.byteAt(address + 3) === JMP && this.has(this.decode(address + 3).data))
        this.enter(address + 3, true);
    }
  }

  has(address: number): boolean {
    return this.cells[address] >= 0;
  }

  byteAt(address: number): number {
    return Math.max(0, this.cells[address]);
  }

  /** The start of the instruction that this byte is part of, or the byte's own address. */
  startOf(address: number): number {
    return this.owners[address] < 0 ? address : this.owners[address];
  }

  /** How many bytes from here are printing characters, if they are enough to be text; otherwise 0. */
  textAt(address: number, most: number): number {
    let length = 0;
    while (length < most && isText(this.cells[address + length])) length++;
    return length >= SHORTEST_TEXT ? length : 0;
  }

  private looksLikeData(address: number): boolean {
    return this.cells[address] === 0xff || this.cells[address] === 0x00 || this.textAt(address, 6) === 6;
  }

  private decode(address: number): Decoded {
    return decodeAt((at) => this.byteAt(at), address);
  }

  /** A `doubtful` entry is given up, with all that it led to, if it runs into nonsense. */
  private enter(entry: number, doubtful: boolean): void {
    if (doubtful && this.owners[entry] >= 0) return;
    const found: Decoded[] = [];
    const pending = [entry];
    for (let address = pending.pop(); address !== undefined; address = pending.pop()) {
      if (!this.has(address) || this.instructions.has(address)) continue;
      const instruction = this.decode(address);
      if (this.fits(instruction)) {
        this.mark(instruction, address);
        found.push(instruction);
        pending.push(...this.successors(instruction));
      } else if (doubtful) {
        for (const wrong of found) this.mark(wrong, -1);
        return;
      }
    }
    if (this.instructions.has(entry)) this.entries.add(entry);
  }

  private fits({ address, opcode }: Decoded): boolean {
    for (let at = address; at < address + opcode.length; at++) if (!this.has(at) || this.owners[at] >= 0) return false;
    // Blank EPROM would read as one RST 7 after another.
    return opcode.documented && !(opcode.code === 0xff && this.cells[address + 1] === 0xff);
  }

  private mark(instruction: Decoded, owner: number): void {
    const { address, opcode } = instruction;
    this.owners.fill(owner, address, address + opcode.length);
    if (owner < 0) this.instructions.delete(address);
    else this.instructions.set(address, instruction);
  }

  /** The last of these is followed first, so that a straight run is claimed before any jump into its middle. */
  private successors({ address, opcode, data }: Decoded): number[] {
    const { code, flow, conditional, length } = opcode;
    const next = address + length;
    const jumps = flow === 'jump' || flow === 'call';
    const loadsTarget =
      code === LXI_H && (this.byteAt(next) === PCHL || (this.byteAt(next) === PUSH_H && this.byteAt(next + 1) === JMP));
    // RST and HLT often end a program, and its messages follow.
    const mayEnd = flow === 'halt' || (flow === 'call' && length === 1);
    const textFollows =
      mayEnd &&
      [0, 1, 2].some(
        (skip) =>
          this.textAt(next + skip, 6) === 6 && this.cells.subarray(next, next + skip).every((byte) => byte < 0x20),
      );
    const goesOn =
      (flow === 'next' || flow === 'call' || flow === 'halt' || conditional) && code !== 0xc7 && !textFollows;
    const successors: number[] = [];
    if (jumps) successors.push(targetOf(opcode, data));
    if (loadsTarget) successors.push(data);
    if (goesOn) successors.push(next);
    return successors;
  }
}
