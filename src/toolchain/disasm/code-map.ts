// Tells code from data, by following where control can go.

import { ADDRESS_SPACE } from '../../core/memory.js';
import { targetOf } from '../../hardware/chips/i8080/opcodes.js';
import { ImageBytes } from './image-bytes.js';
import type { InlineOperands } from './inline-operands.js';
import { InlineFinder } from './inline-operands.js';
import type { Decoded } from './instruction-text.js';

const [JMP, PCHL, PUSH_H, LXI_H, LHLD, RST_0, RST_7] = [0xc3, 0xe9, 0xe5, 0x21, 0x2a, 0xc7, 0xff];
export const MOST_FAULTS = 3;
const [FREE, DATA] = [-1, -2];

/** All that one entry leads to. */
export interface Trail {
  instructions: Decoded[];
  /** The bytes that follow its calls. */
  operands: { address: number; length: number }[];
  /** How often the trail ran into something that cannot be code. */
  faults: number;
}

export class CodeMap extends ImageBytes {
  readonly instructions: Map<number, Decoded> = new Map();
  /** Where control comes from outside, or by a way that cannot be followed. */
  readonly entries: Set<number> = new Set();
  /** The words of data that hold the address of code. */
  readonly pointers: Set<number> = new Set();
  /** The LXIs that load the address of a table of such words. */
  readonly tableLoads: Set<number> = new Set();
  /** Bytes that no guess may take for code. They stay free, so that they can still be read as addresses. */
  readonly likelyData: Set<number> = new Set();
  /** For each byte of an instruction, where that instruction starts; otherwise FREE, or DATA if it is known to be that. */
  private readonly owners = new Int32Array(ADDRESS_SPACE + 3).fill(FREE);
  private readonly inline = new InlineFinder(this);
  private readonly operandsAt = new Map<number, InlineOperands | undefined>();

  isFree(address: number): boolean {
    return this.has(address) && this.owners[address] === FREE;
  }

  isCode(address: number): boolean {
    return this.owners[address] >= 0;
  }

  /** The start of the instruction that this byte is part of, or the byte's own address. */
  startOf(address: number): number {
    return this.isCode(address) ? this.owners[address] : address;
  }

  markData(address: number, length: number): void {
    for (let at = address; at < address + length; at++) if (this.isFree(at)) this.owners[at] = DATA;
  }

  markPointer(address: number): void {
    this.pointers.add(address);
    this.likelyData.add(address).add(address + 1);
  }

  /** Takes an instruction that has been seen to run, and nothing that it leads to. */
  markExecuted(address: number): void {
    const instruction = this.decode(address);
    if (this.fits(instruction)) this.mark(instruction, address);
  }

  /** Marks all that an entry leads to. A guessed entry is followed only until it has too many faults. */
  follow(entry: number, isGuess = false): Trail {
    const trail: Trail = { instructions: [], operands: [], faults: 0 };
    const pending = [entry];
    for (let address = pending.pop(); address !== undefined; address = pending.pop()) {
      if (isGuess && trail.faults > MOST_FAULTS) break;
      if (!this.has(address) || this.instructions.has(address)) continue;
      const instruction = this.decode(address);
      if (this.fits(instruction) && !(isGuess && this.coversLikelyData(instruction))) {
        this.mark(instruction, address);
        trail.instructions.push(instruction);
        pending.push(...this.successors(instruction, trail));
      } else if (!this.isSkipped(instruction)) {
        trail.faults++;
      }
    }
    return trail;
  }

  undo({ instructions, operands }: Trail): void {
    for (const instruction of instructions) this.mark(instruction, FREE);
    for (const { address, length } of operands) this.owners.fill(FREE, address, address + length);
  }

  /** The last of these is followed first, so that a straight run is claimed before any jump into its middle. */
  successors(instruction: Decoded, trail: Trail): number[] {
    const { address, opcode, data } = instruction;
    const { code, flow, conditional, length } = opcode;
    const next = address + length;
    const successors = flow === 'jump' || flow === 'call' ? [targetOf(opcode, data)] : [];
    const loadsTarget =
      code === LXI_H && (this.byteAt(next) === PCHL || (this.byteAt(next) === PUSH_H && this.byteAt(next + 1) === JMP));
    if (loadsTarget) successors.push(data);
    if (code === LHLD && this.byteAt(next) === PCHL && this.has(data + 1)) successors.push(this.wordAt(data));
    const operands = flow === 'call' && !conditional ? this.operandsOf(instruction) : undefined;
    if (operands) {
      let free = 0;
      while (free < operands.length && this.isFree(next + free)) free++;
      this.markData(next, free);
      trail.operands.push({ address: next, length: free });
      return [...successors, ...operands.returns, ...(operands.returns.length > 0 ? [next + operands.length] : [])];
    }
    // RST and HLT often end a program, and its messages follow.
    const mayEnd = flow === 'halt' || (flow === 'call' && length === 1);
    const textFollows = mayEnd && this.beginsMessage(next);
    const goesOn =
      (flow === 'next' || flow === 'call' || flow === 'halt' || conditional) && code !== RST_0 && !textFollows;
    return goesOn ? [...successors, next] : successors;
  }

  operandsOf(call: Decoded): InlineOperands | undefined {
    if (!this.operandsAt.has(call.address)) this.operandsAt.set(call.address, this.inline.find(call));
    return this.operandsAt.get(call.address);
  }

  /** Whether text begins here, after at most two control characters such as CR and LF. */
  private beginsMessage(address: number): boolean {
    let start = address;
    while (start < address + 2 && this.byteAt(start) < 0x20) start++;
    return this.textAt(start, 6) === 6;
  }

  /** DB 21H and its like hide a short instruction in the operand of another. */
  private isSkipped({ address, opcode }: Decoded): boolean {
    const hider = this.instructions.get(this.startOf(address));
    const isLoad = hider?.opcode.flow === 'next' && /^(LXI|MVI|CPI|ORI)$/.test(hider.opcode.mnemonic);
    return isLoad && address === hider.address + 1 && opcode.length === hider.opcode.length - 1;
  }

  private coversLikelyData({ address, opcode }: Decoded): boolean {
    for (let at = address; at < address + opcode.length; at++) if (this.likelyData.has(at)) return true;
    return false;
  }

  private fits({ address, opcode }: Decoded): boolean {
    for (let at = address; at < address + opcode.length; at++) if (!this.isFree(at)) return false;
    // Blank EPROM would read as one RST 7 after another.
    return opcode.documented && !(opcode.code === RST_7 && this.byteAt(address + 1) === RST_7);
  }

  private mark(instruction: Decoded, owner: number): void {
    const { address, opcode } = instruction;
    this.owners.fill(owner, address, address + opcode.length);
    if (owner < 0) this.instructions.delete(address);
    else this.instructions.set(address, instruction);
  }
}
