// Finds the code of an image: first what is sure to run, and then what is likely to, by tables, pushed addresses and gaps.

import type { Image } from '../../formats/images/image.js';
import { ERASED, lowestAddress } from '../../formats/images/image.js';
import type { Trail } from './code-map.js';
import { CodeMap, MOST_FAULTS } from './code-map.js';
import { dataAmong, pointersAmong } from './data-reads.js';
import { loadsDispatchTable } from './dispatch.js';
import { Likelihood } from './likelihood.js';

export interface Hints {
  entries?: readonly number[];
  /** Addresses of instructions that have been seen to run. */
  executed?: Iterable<number>;
  /** Addresses that a run has read as data. */
  read?: Iterable<number>;
  data?: readonly { address: number; length: number }[];
}

/** The score in bits that a guess needs, in each round. The best guesses come first, and help to judge the others. */
const THRESHOLDS = [60, 30, 20, 14];
/** The bits that an address earns for each sign that code begins there. */
const Evidence = {
  HAS_OPERANDS: 50,
  FOLLOWS_CODE: 8,
  POINTED_AT: 4,
  IN_TABLE: 8,
  PUSHED: 12,
  VECTOR: 14,
  FOLLOWS_END: 2,
  LOADED: -8,
} as const;
/** A guess is dropped if its score falls below WORST_START bits within its first few instructions. */
const FIRST_FEW = 6;
const WORST_START = -3;
/** The bits for each place where a trail runs into something that cannot be code. Real code has a few such places. */
const FAULT = -30;
const [CALL, JMP, RET, PCHL] = [0xcd, 0xc3, 0xc9, 0xe9];
/** The bits for running on into the start of a known instruction. */
const JOINS_CODE = 6;
/** The score that a routine needs if a dispatch table names it, however badly it starts. It need only not be absurd. */
const DISPATCHED = -8;
/** Limits the time that an image can take. */
const MOST_INSTRUCTIONS_TRIED = 3_000_000;
/** Each attempt counts as this many more instructions. */
const ATTEMPT_COST = 15;

export function findCode(image: Image, { entries = [], executed = [], read = [], data = [] }: Hints = {}): CodeMap {
  const map = new CodeMap(image);
  for (const { address, length } of data) map.markData(address, length);
  for (const address of executed) map.markExecuted(address);
  const ran = [...map.instructions.values()];
  const readAsData = dataAmong(read, map);
  const start = image.start ?? (entries.length > 0 && !map.has(0) ? [] : lowestAddress(image));
  for (const entry of [entries, start, 0].flat()) {
    map.follow(entry);
    if (map.instructions.has(entry)) map.entries.add(entry);
  }
  for (const instruction of ran)
    for (const next of map.successors(instruction, { instructions: [], operands: [], faults: 0 })) map.follow(next);
  for (const address of readAsData) map.likelyData.add(address);
  for (const address of pointersAmong(readAsData, ran, map)) map.markPointer(address);
  new Search(map).run();
  return map;
}

class Search {
  private readonly likelihood: Likelihood;
  private tried = 0;
  /** The instructions that have been tested for loading a dispatch table. */
  private readonly tested = new Set<number>();

  constructor(private readonly map: CodeMap) {
    this.likelihood = new Likelihood(map);
    this.likelihood.learn(map.instructions.values());
  }

  run(): void {
    const { map } = this;
    for (const threshold of THRESHOLDS) {
      for (let found = true; found && this.tried < MOST_INSTRUCTIONS_TRIED; ) {
        found = this.followTables();
        for (const [address, evidence] of this.candidates())
          found = this.attempt(address, threshold - evidence) || found;
      }
    }
    for (const address of map.addresses()) {
      const overlaps = map.pointers.has(address - 1) || map.pointers.has(address + 1);
      const isWord = map.isFree(address) && map.isFree(address + 1) && !overlaps;
      if (isWord && this.leadsToRoutine(address) && (map.entries.has(map.wordAt(address)) || this.isInTable(address)))
        map.pointers.add(address);
    }
  }

  /** Follows the dispatch tables that the known code loads. Returns whether there was a new one. */
  private followTables(): boolean {
    const { map, tested } = this;
    const before = map.tableLoads.size;
    // The loop also meets the instructions that it adds.
    for (const instruction of map.instructions.values()) {
      if (tested.has(instruction.address)) continue;
      tested.add(instruction.address);
      if (loadsDispatchTable(instruction, map) && this.followTable(instruction.data))
        map.tableLoads.add(instruction.address);
    }
    return map.tableLoads.size > before;
  }

  /** A table ends at code, or at a word that leads to none. One word alone is no table. */
  private followTable(table: number): boolean {
    const { map } = this;
    const isWord = (at: number): boolean =>
      map.isFree(at) &&
      map.isFree(at + 1) &&
      map.has(map.wordAt(at)) &&
      !map.pointers.has(at - 1) &&
      !map.pointers.has(at + 1);
    const leadsToCode = (at: number): boolean => {
      const target = map.wordAt(at);
      const isInTable = target >= table && target <= at + 1;
      return map.instructions.has(target) || (!isInTable && this.attempt(target, DISPATCHED, -Infinity));
    };
    if (!isWord(table) || !isWord(table + 2)) return false;
    // Zeros may be an unused entry, but a run of them is fill.
    const isFill = (at: number): boolean => map.wordAt(at) === 0 && map.wordAt(at + 2) === 0;
    let end = table;
    for (; isWord(end) && !isFill(end) && leadsToCode(end) && isWord(end); end += 2) map.markPointer(end);
    return end > table;
  }

  /** Follows a guessed entry, and keeps what it leads to if that scores at least `needed` bits. */
  private attempt(entry: number, needed: number, worstStart: number = WORST_START): boolean {
    const { map, likelihood } = this;
    if (!map.isFree(entry) || map.textAt(entry, 6) === 6 || this.tried >= MOST_INSTRUCTIONS_TRIED) return false;
    const trail = map.follow(entry, true);
    this.tried += trail.instructions.length + ATTEMPT_COST;
    if (this.isFill(entry) || this.scoreOf(trail, worstStart) < needed) {
      map.undo(trail);
      return false;
    }
    map.entries.add(entry);
    likelihood.learn(trail.instructions);
    return true;
  }

  /** In bits. A trail that cannot be code scores -Infinity. */
  private scoreOf(trail: Trail, worstStart: number): number {
    const { instructions, faults } = trail;
    if (faults > MOST_FAULTS || instructions.length === 0) return -Infinity;
    let score = 0;
    for (const [n, instruction] of instructions.entries()) {
      score += this.likelihood.of(instruction);
      if (n < FIRST_FEW && score < worstStart) return -Infinity;
    }
    if (instructions.length > 1 && this.joinsCode(trail)) score += JOINS_CODE;
    return score + faults * FAULT;
  }

  private isFill(address: number): boolean {
    return [0, ERASED].includes(this.map.byteAt(address));
  }

  /** Whether the trail's first straight run goes on into an instruction. */
  private joinsCode({ instructions }: Trail): boolean {
    const last = instructions.find((one, n) => instructions[n + 1]?.address !== one.address + one.opcode.length);
    const goesOn = last && (last.opcode.flow === 'next' || last.opcode.flow === 'call' || last.opcode.conditional);
    return goesOn === true && this.map.instructions.has(last.address + last.opcode.length);
  }

  /** Addresses at which code may begin, the likeliest first. */
  private candidates(): [address: number, evidence: number][] {
    const { map } = this;
    const evidence = new Map<number, Set<keyof typeof Evidence>>();
    const note = (address: number, kind: keyof typeof Evidence): void => {
      if (map.isFree(address)) evidence.set(address, (evidence.get(address) ?? new Set()).add(kind));
    };
    for (let vector = 0x08; vector <= 0x38; vector += 8)
      if (!map.isFree(vector - 1) || this.isFill(vector - 1) || this.followsEnd(vector)) note(vector, 'VECTOR');
    for (const address of map.addresses()) {
      this.tried += 0.1;
      if (!map.isFree(address)) continue;
      if (!map.isFree(address - 1)) note(address, 'FOLLOWS_CODE');
      else if (this.followsEnd(address)) note(address, 'FOLLOWS_END');
      if (map.byteAt(address) === CALL && map.operandsOf(map.decode(address))) note(address, 'HAS_OPERANDS');
      if (!map.isFree(address + 1)) continue;
      const word = map.wordAt(address);
      if (word > 0xff || this.isInTable(address)) note(word, this.isInTable(address) ? 'IN_TABLE' : 'POINTED_AT');
      // Tiny BASIC and others put the high byte first, and mark it with bit 7.
      if (word & 0x80) note(((word & 0x7f) << 8) | (word >> 8), 'POINTED_AT');
    }
    for (const { address, opcode, data } of map.instructions.values()) {
      if (opcode.length < 3 || opcode.flow !== 'next') continue;
      const { mnemonic, fixed } = map.decode(address + 3).opcode;
      const isPushed =
        opcode.mnemonic === 'LXI' && ((mnemonic === 'PUSH' && fixed[0] === opcode.fixed[0]) || mnemonic === 'XTHL');
      if (isPushed || data > 0xff) note(data, isPushed ? 'PUSHED' : 'LOADED');
    }
    const totals = [...evidence].map(([address, kinds]): [number, number] => [
      address,
      [...kinds].reduce((total, kind) => total + Evidence[kind], 0),
    ]);
    // A stray word may point into the middle of a routine, or into the data before one.
    const isAtBoundary = (address: number): boolean =>
      !map.isFree(address - 1) || this.followsEnd(address) || this.followsFill(address);
    return totals
      .filter(
        ([address, total]) => total > Evidence.POINTED_AT + 1 || (total !== Evidence.LOADED && isAtBoundary(address)),
      )
      .sort(([a, one], [b, other]) => other - one || a - b);
  }

  private followsEnd(address: number): boolean {
    const { map } = this;
    return (
      [RET, PCHL].includes(map.byteAt(address - 1)) ||
      (map.byteAt(address - 3) === JMP && map.has(map.wordAt(address - 2)))
    );
  }

  /** Text and tables mostly end with a zero, a return or a marked byte. */
  private followsFill(address: number): boolean {
    const before = this.map.byteAt(address - 1);
    return before === 0 || before === 0x0d || before >= 0x80 || this.map.has(this.map.wordAt(address - 2));
  }

  private leadsToRoutine(pointer: number): boolean {
    const target = this.map.wordAt(pointer);
    return this.map.instructions.has(target) && target > 0x3f && !this.map.isCode(pointer);
  }

  /** A table has its addresses at even distances, with up to three bytes of a key between them. */
  private isInTable(pointer: number): boolean {
    const { map } = this;
    const holdsAddress = (at: number): boolean =>
      map.isFree(at) &&
      map.isFree(at + 1) &&
      map.wordAt(at) > 0x3f &&
      map.has(map.wordAt(at)) &&
      map.wordAt(at) !== map.wordAt(pointer);
    return [2, 3, 4, 5].some((step) =>
      [-step, step].some(
        (by) =>
          holdsAddress(pointer + by) &&
          this.leadsToRoutine(pointer + by) &&
          (this.leadsToRoutine(pointer + 2 * by) || this.leadsToRoutine(pointer - by)),
      ),
    );
  }
}
