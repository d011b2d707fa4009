// Chooses the code that is translated together.

import { FETCH_TRAP, type Memory, SPECIAL, WAITS } from '../../core/memory.js';
import { OPCODES, type Opcode, targetOf } from '../chips/i8080/opcodes.js';
import { hasSemantics } from './instruction-semantics.js';

export interface Instruction {
  address: number;
  opcode: Opcode;
  /** Undefined if the program keeps changing it, so that it must be read as it runs. */
  data: number | undefined;
  fetchWaits: number;
  /** The program keeps changing the opcode too. Any other of the same length that does not jump may be found there. */
  patched: boolean;
}

/** A way out of a block. With no `block`, it leaves the region. */
export interface Edge {
  address: number;
  block?: Block;
}

/** Straight-line code, as reached through one chain of calls. A routine has a copy for each place that calls it. */
export interface Block {
  address: number;
  /** The return addresses of the inlined calls that lead here. */
  calls: readonly number[];
  instructions: Instruction[];
  /** Where the last instruction goes if it jumps. For a return, this is only the expected place. */
  taken?: Edge;
  /** Where execution goes otherwise. */
  next?: Edge;
}

export interface Region {
  /** Where it can be entered, from outside or by a computed jump. The first is the hot spot. */
  roots: Block[];
  /** The bytes whose values are built into it. */
  bytes: Set<number>;
}

/** What has been seen of the running program. */
export interface Profile {
  heat: Uint32Array;
  sources: Uint16Array;
  isVolatile(address: number): boolean;
  watched?: boolean;
}

const MOST_INSTRUCTIONS = 400;
/** A patched opcode is translated many times over, and counts as this many instructions. */
const PATCHED_SIZE = 60;
const MOST_ROOTS = 96;
const DEEPEST_CALL = 4;

/** Grows a region from a hot address, hottest code first, through jumps, calls and returns that have been seen to run. */
export function findRegion(start: number, memory: Memory, profile: Profile): Region | undefined {
  return new Finder(memory, profile).grow(start);
}

interface Candidate {
  edge: Edge;
  calls: readonly number[];
  isRoot: boolean;
}

class Finder {
  private readonly region: Region = { roots: [], bytes: new Set() };
  private readonly blocks = new Map<string, Block>();
  private readonly frontier: Candidate[] = [];
  /** The RETs and PCHLs whose targets have been looked up. */
  private readonly computed = new Set<number>();
  private size = 0;

  constructor(
    private readonly memory: Memory,
    private readonly profile: Profile,
  ) {}

  grow(start: number): Region | undefined {
    const { frontier, region } = this;
    const { heat } = this.profile;
    frontier.push({ edge: { address: start }, calls: [], isRoot: true });
    while (frontier.length > 0) {
      const hottest = frontier.reduce(
        (best, { edge }, n) => (heat[edge.address] > heat[frontier[best].edge.address] ? n : best),
        0,
      );
      const [{ edge, calls, isRoot }] = frontier.splice(hottest, 1);
      if (isRoot && region.roots.length === MOST_ROOTS) continue;
      edge.block = this.blocks.get(`${edge.address} ${calls}`) ?? this.build(edge.address, calls);
      if (isRoot && edge.block && !region.roots.includes(edge.block)) region.roots.push(edge.block);
    }
    return region.roots.length > 0 ? region : undefined;
  }

  private build(address: number, calls: readonly number[]): Block | undefined {
    if (this.size >= MOST_INSTRUCTIONS || !this.decode(address)) return undefined;
    const block: Block = { address, calls, instructions: [] };
    this.blocks.set(`${address} ${calls}`, block);
    for (let at = address; ; ) {
      const instruction = this.decode(at);
      const joins = at !== address && this.profile.heat[at] > 0;
      if (!instruction || joins || this.size++ >= 2 * MOST_INSTRUCTIONS) {
        block.next = this.edge(at, calls, true);
        return block;
      }
      const { opcode, data, patched } = instruction;
      block.instructions.push(instruction);
      if (patched) this.size += PATCHED_SIZE;
      const builtIn = data === undefined ? 1 : opcode.length;
      if (!patched) for (let i = 0; i < builtIn; i++) this.region.bytes.add(at + i);
      at = (at + opcode.length) & 0xffff;
      if (opcode.flow === 'next') continue;
      block.taken = this.follow(instruction, at, calls);
      if (opcode.conditional) block.next = this.edge(at, calls);
      return block;
    }
  }

  private follow({ address, opcode, data }: Instruction, after: number, calls: readonly number[]): Edge | undefined {
    if (opcode.flow === 'return' && calls.length > 0) return this.edge(calls.at(-1) as number, calls.slice(0, -1));
    if (opcode.flow === 'return' || opcode.flow === 'computed') {
      this.addTargetsOf(address);
      return undefined;
    }
    if (data === undefined) return undefined;
    if (opcode.flow === 'jump') return this.edge(data, calls);
    // A call that is recursive or too deep forgets the chain, and its returns become computed jumps.
    const inlined = calls.length < DEEPEST_CALL && !calls.includes(after);
    return this.edge(targetOf(opcode, data), inlined ? [...calls, after] : []);
  }

  /** Address 0 stands for "none" in the profile, so a jump from there has no known targets. */
  private addTargetsOf(source: number): void {
    const { sources } = this.profile;
    if (source === 0 || this.computed.has(source)) return;
    this.computed.add(source);
    for (let address = sources.indexOf(source); address >= 0; address = sources.indexOf(source, address + 1)) {
      this.frontier.push({ edge: { address }, calls: [], isRoot: true });
    }
  }

  private edge(address: number, calls: readonly number[], certain = false): Edge {
    const edge = { address };
    if (this.profile.heat[address] > 0 || (certain && this.size < MOST_INSTRUCTIONS))
      this.frontier.push({ edge, calls, isRoot: false });
    return edge;
  }

  private decode(address: number): Instruction | undefined {
    const { bytes, reads } = this.memory;
    const { profile } = this;
    const opcode = OPCODES[bytes[address]];
    const patched = profile.isVolatile(address);
    // A trap could not drop a translation that does not depend on the byte.
    if (patched && profile.watched) return undefined;
    if (reads[address] & FETCH_TRAP || !hasSemantics(opcode) || (patched && opcode.flow !== 'next')) return undefined;
    const instruction: Instruction = { address, opcode, data: patched ? undefined : 0, fetchWaits: 0, patched };
    for (let i = 0; i < opcode.length; i++) {
      if (reads[address + i] >= SPECIAL) return undefined;
      instruction.fetchWaits += reads[address + i] & WAITS;
      if (i === 0 || instruction.data === undefined) continue;
      instruction.data = profile.isVolatile(address + i)
        ? undefined
        : instruction.data | (bytes[address + i] << (8 * (i - 1)));
    }
    return instruction;
  }
}
