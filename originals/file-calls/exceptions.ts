// The exceptions that docs/cpm.md lists. They are told from what the real CP/M does, never from what ours does.

import { latin1, sameBytes } from '../../src/core/bytes.js';
import { ENTRY_BYTES, EX, MAP, NAME, RC, READ_ONLY, S2 } from '../../src/formats/disks/cpm-directory.js';
import { dottedName, nameInBytes } from '../../src/formats/disks/cpm-names.js';
import type { RealEntry, RealSystem } from './real-system.js';
import type { StartingFile } from './sequence.js';
import * as bdos from './sequence.js';

const USES_BLOCKS: readonly number[] = [bdos.CLOSE, bdos.READ, bdos.READ_RANDOM, ...bdos.WRITES];
/** After any other file call, what Search Next gives depends on the BDOS's own buffers. */
const BEFORE_NEXT: readonly number[] = [bdos.SEARCH, bdos.NEXT, bdos.OPEN, bdos.DELETE, bdos.SIZE];
const READS: readonly number[] = [bdos.READ, bdos.READ_RANDOM];

/** What may be otherwise in a file that is left. */
export interface Allowances {
  /** The records, as text, that were written and that no close of their file has followed. */
  unclosed: ReadonlySet<string>;
  /** The starting files whose size was changed by closing an FCB that was not open. */
  spared: ReadonlySet<string>;
}

/** The real CP/M just before a file call. */
export interface Before {
  code: number;
  /** The number of the FCB. */
  n: number;
  fcb: Uint8Array;
  drive: number;
  path: string;
  directory: RealEntry[];
  allocated: number[];
  wasLoggedIn: boolean;
}

/** What is known of the blocks in an FCB. It is stale once another FCB has been given one of them. */
interface Holding {
  drive: number;
  /** That of the FCB when it got them. */
  name: string;
  isStale: boolean;
  /** Its file has been renamed, so the FCB's name does not say where its records go. */
  isRenamed?: boolean;
}

export class Exceptions {
  private drive = 0;
  private user = 0;
  private maySearchOn = false;
  private readonly holdings: Holding[] = [];
  /** The path of the file of each record, if that is known. */
  private readonly unclosed = new Map<string, string>();
  private readonly starting: Set<string>;
  private readonly readOnlyOnHost: Set<string>;
  private readonly spared = new Set<string>();

  constructor(
    private readonly real: RealSystem,
    files: readonly StartingFile[],
  ) {
    const pathOf = ({ drive, name }: StartingFile): string => bdos.pathOf(drive, 0, name);
    this.starting = new Set(files.map(pathOf));
    this.readOnlyOnHost = new Set(files.filter((file) => file.readOnly).map(pathOf));
  }

  get allowances(): Allowances {
    return { unclosed: new Set(this.unclosed.keys()), spared: this.spared };
  }

  noteSystemCall(code: number, de: number): void {
    if (code === bdos.SELECT) this.drive = de;
    if (code === bdos.RESET) this.drive = 0;
    if (code === bdos.USER && de !== 0xff) this.user = de & 0x1f;
    if (code === bdos.SELECT || code === bdos.RESET) this.maySearchOn = false;
  }

  /** The program has changed an FCB, or copied another to it. */
  noteEdit(n: number, from = n): void {
    this.holdings[n] = { ...this.holdings[from] };
    this.maySearchOn = false;
  }

  before(code: number, n: number): Before {
    const fcb = this.fcb(n);
    const drive = fcb[0] === 0 || fcb[0] > bdos.DRIVE_COUNT ? this.drive : fcb[0] - 1;
    const { real } = this;
    const disk = {
      directory: real.entries(drive),
      allocated: real.allocated(drive),
      wasLoggedIn: real.isLoggedIn(drive),
    };
    return { code, n, fcb, drive, path: this.pathIn(fcb, drive), ...disk };
  }

  /** The exception for which a call is left out, if any. */
  against(before: Before): string | undefined {
    const { code, fcb, drive, path, directory } = before;
    if (code === bdos.NEXT) return this.maySearchOn ? undefined : 'Search Next follows no search';
    const pattern = new RegExp(`^${nameIn(fcb).replaceAll('$', '\\$').replaceAll('?', '.')}$`);
    const matches = directory.filter(({ bytes }) => bytes[0] === this.user && pattern.test(nameIn(bytes)));
    const isWrite = bdos.WRITES.includes(code);
    if (path.includes('?') && (isWrite || code === bdos.MAKE || code === bdos.ATTRIBUTES)) return 'a name with a ?';
    if (code === bdos.MAKE && matches.some(({ bytes }) => bytes[EX] >> 1 === fcb[EX] >> 1 && (bytes[S2] & 0x7f) === 0))
      return 'a name in use';
    if (code === bdos.RENAME) {
      const to = this.pathIn(fcb.subarray(MAP), drive);
      const holders = [...matches, ...directory.filter((entry) => entry.path === to)];
      if (new Set(holders.map((entry) => entry.path)).size > 1) return 'a name in use';
    }
    if (this.readOnlyOnHost.has(path) && (code === bdos.MAKE || (isWrite && fcb[READ_ONLY] < 0x80)))
      return 'a file that is read-only on the host';
    return USES_BLOCKS.includes(code) && this.hasForeignBlocks(before)
      ? 'an FCB with the blocks of another file'
      : undefined;
  }

  /** Call when the real CP/M has made the call. False if it has put one block, or one extent, in two entries. */
  after(before: Before, result: number, record: Uint8Array): boolean {
    const { code, n, drive, path } = before;
    const directory = this.real.entries(drive);
    this.maySearchOn =
      BEFORE_NEXT.includes(code) || (this.maySearchOn && (READS.includes(code) || code === bdos.SET_RANDOM));
    const isRefilled = (code === bdos.OPEN || code === bdos.MAKE) && result !== 0xff;
    if (isRefilled || (USES_BLOCKS.includes(code) && blocksIn(before.fcb).length === 0))
      this.holdings[n] = { drive, name: nameIn(this.fcb(n)), isStale: false };
    if (bdos.WRITES.includes(code) && result === 0)
      this.unclosed.set(latin1(record), this.holdings[n].isRenamed ? '' : ownerOf(before));
    const resized = USES_BLOCKS.includes(code) ? new Set(directory.map((entry) => entry.path)) : [];
    for (const file of resized)
      if (sizeOf(before.directory, file) !== sizeOf(directory, file)) this.noteResize(before, file);
    if (code === bdos.RENAME && result === 0) this.noteRename(before, directory);
    if (code === bdos.ATTRIBUTES && before.fcb[READ_ONLY] < 0x80) this.readOnlyOnHost.delete(path);
    const isSound = !bdos.WRITES.includes(code) || result !== 0 || this.noteNewBlock(before, record);
    const blocks = directory.flatMap(({ bytes }) => blocksIn(bytes));
    const extents = directory.map((entry) => `${entry.path} ${extentOf(entry.bytes) >> 1}`);
    return isSound && !hasTwins(blocks) && !hasTwins(extents);
  }

  /** A read works with any name in the FCB. */
  private hasForeignBlocks({ code, n, fcb, drive }: Before): boolean {
    if (blocksIn(fcb).length === 0) return false;
    const holding = this.holdings[n];
    const onlyReads = READS.includes(code) && fcb[S2] >= 0x80;
    return holding.isStale || holding.drive !== drive || (holding.name !== nameIn(fcb) && !onlyReads);
  }

  private noteResize({ code, fcb, directory: old }: Before, path: string): void {
    if (code === bdos.CLOSE)
      for (const [record, file] of this.unclosed) if (file === path) this.unclosed.delete(record);
    const own = old.filter((entry) => entry.path === path).flatMap(({ bytes }) => blocksIn(bytes));
    const wasOpen = blocksIn(fcb).some((block) => own.includes(block));
    if (!wasOpen && fcb[S2] < 0x80 && this.starting.has(path)) this.spared.add(path);
    if (this.readOnlyOnHost.has(path)) this.spared.add(path);
  }

  private noteRename({ fcb, drive, directory: old }: Before, directory: RealEntry[]): void {
    const from = old.find((entry, n) => entry.path !== directory[n].path)?.path;
    if (from === undefined) return;
    const to = this.pathIn(fcb.subarray(MAP), drive);
    for (const holding of this.holdings)
      if (holding.name && bdos.pathOf(holding.drive, this.user, dottedName(holding.name)) === from)
        holding.isRenamed = true;
    for (const paths of [this.starting, this.spared]) if (paths.delete(from)) paths.add(to);
    for (const [record, file] of this.unclosed) if (file === from) this.unclosed.set(record, to);
  }

  /** A new block has what the diskette had there before, so it is cleared. False if a file has the block already. */
  private noteNewBlock({ code, n, drive, directory, allocated, wasLoggedIn }: Before, record: Uint8Array): boolean {
    const listed = directory.flatMap(({ bytes }) => blocksIn(bytes));
    // Logging in counts the blocks afresh, from the directory.
    const taken = !wasLoggedIn && this.real.isLoggedIn(drive) ? listed : allocated;
    const block = this.real.allocated(drive).find((other) => !taken.includes(other));
    if (block === undefined) return true;
    this.real.clearBlock(drive, block, (_, data) => !sameBytes(data, record));
    for (const [other, holding] of this.holdings.entries())
      if (other !== n && holding.drive === drive && blocksIn(this.fcb(other)).includes(block)) holding.isStale = true;
    // A random write closes its old extent first, and a sequential write closes it last.
    const entries = code === bdos.WRITE ? directory : this.real.entries(drive);
    return !entries.some(({ bytes }) => blocksIn(bytes).includes(block));
  }

  private fcb(n: number): Uint8Array {
    return this.real.read(bdos.FCBS + n * bdos.FCB_BYTES, bdos.FCB_BYTES);
  }

  private pathIn(fcb: Uint8Array, drive: number): string {
    return bdos.pathOf(drive, this.user, dottedName(nameIn(fcb)));
  }
}

/** The path of the file that has an FCB's blocks. That file may have been renamed. */
function ownerOf({ fcb, path, directory }: Before): string {
  const own = blocksIn(fcb);
  return directory.find(({ bytes }) => blocksIn(bytes).some((block) => own.includes(block)))?.path ?? path;
}

function nameIn(entry: Uint8Array): string {
  return nameInBytes(entry.subarray(NAME));
}

function extentOf(entry: Uint8Array): number {
  return (entry[S2] & 0x0f) * 32 + (entry[EX] & 0x1f);
}

function hasTwins(items: readonly unknown[]): boolean {
  return new Set(items).size < items.length;
}

function blocksIn(entry: Uint8Array): number[] {
  return [...entry.subarray(MAP, ENTRY_BYTES)].filter((block) => block > 0);
}

function sizeOf(directory: readonly RealEntry[], path: string): number {
  const ends = directory.filter((entry) => entry.path === path).map(({ bytes }) => extentOf(bytes) * 128 + bytes[RC]);
  return Math.max(0, ...ends);
}
