// Watches an exploration's jumps, reads and writes for signs, and for places that lack a part.

import { KILOBYTE } from '../../../core/bytes.js';
import { ADDRESS_SPACE } from '../../../core/memory.js';
import { ERASED } from '../../../formats/images/image.js';
import { RAM_BASE, RAM_END } from '../../../hardware/address-map.js';
import type { Exploration, PortAccess, Sign, SignKind, Want } from './signs.js';
import { isChecksum, kilobyteOf, WORTH } from './signs.js';
import { Landing } from './sweep.js';
import type { TrialMemory } from './trial-memory.js';

/** An instruction that has read this many bytes in a row is sweeping. */
const SWEEP = 64;
/** One that looks into this many empty kilobytes is finding out what is fitted, and expects nothing. */
const SURVEY = 32;
const MOST_ACCESSES_NOTED = 8;
/** A threaded interpreter may read a few words before it uses the first. */
const WORDS_KEPT = 4;
const KINDS = Object.keys(WORTH);

export class SignFinder {
  stack: number | undefined;
  readonly executed: Set<number> = new Set();
  private readonly signs = new Map<number, Sign>();
  private readonly wants = new Map<number, Want>();
  private readonly ports: PortAccess[] = [];
  private readonly accessCounts = new Uint8Array(ADDRESS_SPACE);
  /** By the instruction that read or wrote them. */
  private readonly readers = new Int32Array(ADDRESS_SPACE).fill(-1);
  private readonly writers = new Int32Array(ADDRESS_SPACE).fill(-1);
  /** For each kilobyte. One that is written before it is read is RAM. */
  private readonly isWritten = new Uint8Array(ADDRESS_SPACE / KILOBYTE);
  /** For each instruction: the last address that it used, how many it has used in a row, and whether it ever swept. */
  private readonly lastAddress = new Int32Array(ADDRESS_SPACE).fill(-ADDRESS_SPACE);
  private readonly runLength = new Int32Array(ADDRESS_SPACE);
  private readonly runStart = new Int32Array(ADDRESS_SPACE);
  private readonly hasSwept = new Uint8Array(ADDRESS_SPACE);
  private sweptBytes = 0;
  private readonly sweptAtLastTest = new Int32Array(ADDRESS_SPACE);
  private sum = { first: 0, last: 0, isTested: true };
  /** The addresses in ROM of the last byte and the last words that were read. */
  private lastRead = -1;
  private readonly words: number[] = [];

  constructor(private readonly memory: TrialMemory) {}

  add(kind: SignKind, at: number, from: number, by?: number): void {
    const sign = { kind, at, from, by };
    // A sign counts once for each address, however many instructions lead there.
    const key = (KINDS.indexOf(kind) * ADDRESS_SPACE + at) * ADDRESS_SPACE + (isChecksum(sign) ? from : 0);
    if (!this.signs.has(key)) this.signs.set(key, sign);
  }

  lastUsedBy(pc: number): number {
    return this.lastAddress[pc];
  }

  want(address: number, by: Want['by'], from: number): void {
    const old = this.wants.get(kilobyteOf(address));
    if (by !== 'jump' && this.isWritten[kilobyteOf(address)]) return;
    if (!old || (by === 'jump' && old.by !== 'jump'))
      this.wants.set(kilobyteOf(address), { address, by, from, isProbed: old !== undefined });
  }

  jumped(from: number, to: number): void {
    const rom = this.memory.romAt(to);
    if (!rom) return;
    const landing = rom.sweep.landings[to - rom.address];
    if (landing === Landing.OPERAND) this.add('bad jump', to, from);
    else if (landing === Landing.ERASED) return;
    else if (this.memory.romAt(from) === rom) this.add('own jump', to, from);
    else this.add(landing === Landing.ROUTINE ? 'entry' : 'jump', to, from);
  }

  /** Call when an address that came from a register is used. */
  followed(address: number): void {
    const { memory, words } = this;
    const word = words.find((at) => (memory.bytes[at] | (memory.bytes[at + 1] << 8)) === address);
    const rom = word === undefined ? undefined : memory.romAt(address);
    if (word === undefined || !rom || address === 0 || rom.sweep.landings[address - rom.address] === Landing.ERASED)
      return;
    this.add('pointer', word, address);
  }

  /** Call for a read of data whose address is known. Returns whether it is part of a sweep over ROM. */
  read(pc: number, address: number): boolean {
    const { memory } = this;
    const isSweeping = this.noteRun(pc, address);
    const isRom = memory.isRom(address);
    const isWanted = !isRom && memory.isEmpty(address) && (address < RAM_BASE || address >= RAM_END);
    if (isWanted && (!isSweeping || address % KILOBYTE <= 1)) this.want(address, 'read', pc);
    if (isSweeping) return (isRom || isWanted) && this.noteSwept(pc, address);
    if (isWanted || isRom)
      this.readers[address] =
        this.readers[address] < 0 || this.hasSwept[this.readers[address]] ? pc : this.readers[address];
    if (isRom) this.readRom(pc, address);
    return false;
  }

  wrote(pc: number, address: number): void {
    const isSweeping = this.noteRun(pc, address);
    if (isSweeping) return;
    this.writers[address] = pc;
    this.isWritten[kilobyteOf(address)] = 1;
  }

  /** Call when a byte that was just read from ROM has been found equal to another. */
  matched(pc: number): void {
    const byte = this.memory.bytes[this.lastRead];
    if (byte !== 0 && byte !== ERASED) this.add('match', this.lastRead, pc);
  }

  /** Call at each test of a flag. Returns whether a whole sweep has gone by since this test last ran. */
  isAfterSweep(pc: number): boolean {
    const since = this.sweptBytes - this.sweptAtLastTest[pc];
    this.sweptAtLastTest[pc] = this.sweptBytes;
    return since >= SWEEP;
  }

  /** `isRight` is undefined if some of the bytes were not there. */
  testedSum(pc: number, isRight: boolean | undefined): void {
    const { first, last } = this.sum;
    this.sum.isTested = true;
    if (isRight !== undefined)
      this.add(isRight ? 'checksum' : 'bad checksum', Math.min(first, last), Math.max(first, last), pc);
  }

  usedPort(access: PortAccess): void {
    if (this.accessCounts[access.from] === MOST_ACCESSES_NOTED) return;
    this.accessCounts[access.from]++;
    this.ports.push(access);
  }

  finish(steps: number): Exploration {
    const { memory, hasSwept } = this;
    const read = new Set<number>();
    const strays = new Map<number, number>();
    const written = new Set<number>();
    const blamed = new Set<number>();
    /** A loop that goes wrong does so many times, and counts once. */
    const blame = (kind: SignKind, address: number, pc: number): void => {
      if (!blamed.has(pc)) this.add(kind, address, pc);
      blamed.add(pc);
    };
    for (let address = 0; address < ADDRESS_SPACE; address++) {
      const pc = this.writers[address];
      if (pc < 0) continue;
      if (!memory.isRom(address)) written.add(kilobyteOf(address));
      else if (!hasSwept[pc]) blame('write to ROM', address, pc);
    }
    for (let address = 0; address < ADDRESS_SPACE; address++) {
      const pc = this.readers[address];
      if (pc < 0 || hasSwept[pc]) continue;
      const rom = memory.romAt(address);
      if (!rom) strays.set(kilobyteOf(address), address);
      else if (rom.sweep.landings[address - rom.address] !== Landing.ERASED) read.add(address);
      else blame('erased data', address, pc);
    }
    const isSurvey = (pc: number): boolean =>
      !hasSwept[pc] && [...this.wants.values()].filter(({ from }) => from === pc).length >= SURVEY;
    for (const [kilobyte, address] of strays)
      if (!written.has(kilobyte) && !isSurvey(this.readers[address]))
        this.add('stray read', address, this.readers[address]);
    const wants = [...this.wants].flatMap(([kilobyte, want]): Want[] => {
      const stray = strays.get(kilobyte);
      if (want.by === 'jump') return [want];
      if (isSurvey(want.from)) return [];
      return [
        stray === undefined ? { ...want, by: 'sweep' } : { address: stray, by: 'read', from: this.readers[stray] },
      ];
    });
    return {
      signs: [...this.signs.values()].filter(({ kind, at }) => kind !== 'match' || read.has(at)),
      wants,
      ports: this.ports,
      executed: this.executed,
      read,
      stack: this.stack,
      steps,
    };
  }

  /** A sum of words reads every second byte with each instruction. */
  private noteRun(pc: number, address: number): boolean {
    const step = Math.abs(address - this.lastAddress[pc]);
    const goesOn = step === 1 || step === 2;
    this.lastAddress[pc] = address;
    this.runLength[pc] = goesOn ? this.runLength[pc] + 1 : 0;
    if (!goesOn) this.runStart[pc] = address;
    if (this.runLength[pc] < SWEEP) return false;
    // Text can be long too, but no text fills a page.
    if (this.runLength[pc] === 4 * SWEEP - 1) this.hasSwept[pc] = 1;
    return true;
  }

  private noteSwept(pc: number, address: number): true {
    const { sum } = this;
    const goesOn = Math.abs(address - sum.last) <= 2;
    if (sum.isTested || !goesOn)
      this.sum = { first: goesOn ? address : this.runStart[pc], last: address, isTested: false };
    else sum.last = address;
    this.sweptBytes++;
    return true;
  }

  private readRom(pc: number, address: number): void {
    const { words } = this;
    const rom = this.memory.romAt(address);
    if (this.runLength[pc] === 0 || address !== this.lastRead + 1) this.followed(address);
    if (address === this.lastRead + 1 && words.unshift(this.lastRead) > WORDS_KEPT) words.pop();
    this.lastRead = address;
    const start = this.runStart[pc];
    if (rom && this.runLength[pc] === 2 && address === start + 2 && rom.sweep.beginsText(start - rom.address))
      this.add('text', start, pc);
  }
}
