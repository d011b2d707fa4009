// The records of one file. The folder's file has each record at its own offset, as any other program expects.
//
// A diskette can hold more than that: two FCBs may each have a block for the same place, and a block keeps its records
// when the file is cut short or deleted. Such records are kept here, in memory.

import { END_OF_TEXT } from '../formats/disks/cpm-names.js';
import { MOST_RECORDS, RECORD_BYTES, RECORDS_IN_BLOCK } from './disk-format.js';
import { readOnlyError } from './fcb.js';
import type { CpmFile, CpmFolder } from './folder.js';

export class StoredFile {
  /** For each place in the file, counted in blocks: the number of the block that the folder's file has there. */
  readonly blocks: (number | undefined)[] = [];
  /** The folder's file is read-only, and not because the program made it so. */
  isProtected: boolean;
  /** False if the folder's file may have records at its end that the program has not asked to drop. */
  mayCut: boolean;
  isDeleted = false;
  /** What the folder should say of the file, if nothing else has changed it. */
  private listed: Required<CpmFile>;
  /** The records that the folder's file does not have, by `keyOf`. */
  private readonly inMemory = new Map<number, Uint8Array>();

  /** `isNew`: the program has made the file. */
  constructor(
    readonly folder: CpmFolder,
    { name, size, readOnly = false }: CpmFile,
    readonly isNew = false,
  ) {
    this.listed = { name, size, readOnly };
    this.isProtected = readOnly;
    this.mayCut = size <= MOST_RECORDS * RECORD_BYTES;
  }

  /** For the records of an FCB that names no file. */
  static missing(folder: CpmFolder, name: string): StoredFile {
    const file = new StoredFile(folder, { name, size: 0 });
    file.isDeleted = true;
    return file;
  }

  get name(): string {
    return this.listed.name;
  }

  get records(): number {
    return Math.min(MOST_RECORDS, Math.ceil(this.listed.size / RECORD_BYTES));
  }

  get isReadOnly(): boolean {
    return this.listed.readOnly;
  }

  /** Whether the file has this block at this place, in the folder or in memory. */
  holds(place: number, block: number): boolean {
    return this.blocks[place] === block || recordsAt(place).some((record) => this.inMemory.has(keyOf(block, record)));
  }

  /** Takes in what the folder says now. True if something other than the program has changed the file. */
  update({ size, readOnly = false }: CpmFile): boolean {
    if (size === this.listed.size && readOnly === this.listed.readOnly) return false;
    if (size !== this.listed.size) this.mayCut = false;
    if (readOnly !== this.listed.readOnly) this.isProtected = readOnly;
    this.listed = { name: this.name, size, readOnly };
    return true;
  }

  /** A record that was never written has zeros. Undefined if the folder has lost the file. */
  read(block: number, record: number): Uint8Array | undefined {
    if (!this.isInFolder(block, record) || record >= this.records)
      return this.inMemory.get(keyOf(block, record)) ?? new Uint8Array(RECORD_BYTES);
    const bytes = this.folder.read(this.name, record * RECORD_BYTES, RECORD_BYTES);
    return bytes && padded(bytes);
  }

  /** False if the folder has no room. */
  write(block: number, record: number, bytes: Uint8Array): boolean {
    if (!this.isInFolder(block, record)) {
      this.inMemory.set(keyOf(block, record), bytes);
      return true;
    }
    if (this.isProtected) throw readOnlyError(this.name);
    this.inMemory.delete(keyOf(block, record));
    return this.fillUpTo(record) && this.put(record * RECORD_BYTES, bytes);
  }

  /** Puts a block at a place in the folder's file, in place of any other. False if the folder has no room. */
  install(place: number, block: number, records: readonly (Uint8Array | undefined)[]): boolean {
    const hadBlock = this.blocks[place] !== undefined;
    this.remember(place);
    this.blocks[place] = block;
    for (const [n, record] of recordsAt(place).entries()) {
      const bytes = records[n] ?? (hadBlock ? new Uint8Array(RECORD_BYTES) : undefined);
      if (!bytes) continue;
      if (record >= this.records) this.inMemory.set(keyOf(block, record), bytes);
      else if (!this.write(block, record, bytes)) return false;
    }
    return true;
  }

  /** The records of a block that have been written. */
  recordsOf(place: number, block: number): (Uint8Array | undefined)[] {
    const blockBytes = RECORDS_IN_BLOCK * RECORD_BYTES;
    const isInFolder = this.isInFolder(block, place * RECORDS_IN_BLOCK);
    const stored = isInFolder ? this.folder.read(this.name, place * blockBytes, blockBytes) : undefined;
    return recordsAt(place).map((record, n) => {
      const bytes = stored?.subarray(n * RECORD_BYTES, (n + 1) * RECORD_BYTES);
      return bytes?.length ? padded(bytes) : this.inMemory.get(keyOf(block, record));
    });
  }

  /** Copies to memory the block that the folder's file has at a place. */
  remember(place: number): void {
    const block = this.blocks[place];
    if (block === undefined) return;
    for (const [n, bytes] of this.recordsOf(place, block).entries())
      if (bytes) this.inMemory.set(keyOf(block, place * RECORDS_IN_BLOCK + n), bytes);
  }

  /** Drops what is in memory of a block, so that its number can be used again. */
  forget(place: number, block: number): void {
    for (const record of recordsAt(place)) this.inMemory.delete(keyOf(block, record));
  }

  /** Gives the folder's file the size that the directory has. False if the folder has no room. */
  resize(records: number): boolean {
    const wanted = Math.min(records, MOST_RECORDS);
    if (wanted === this.records || this.isProtected || !this.isAsListed()) return true;
    if (wanted < this.records) {
      this.cut(wanted);
      return true;
    }
    if (!this.fillUpTo(wanted)) return false;
    return this.records === wanted || this.put((wanted - 1) * RECORD_BYTES, new Uint8Array(RECORD_BYTES));
  }

  rename(name: string): void {
    this.folder.rename(this.name, name);
    this.listed.name = name;
  }

  /** A folder that has no such attribute keeps its own, and the directory has the program's. */
  setReadOnly(readOnly: boolean): void {
    if (readOnly === this.listed.readOnly || !this.folder.setReadOnly) return;
    this.folder.setReadOnly(this.name, readOnly);
    this.listed.readOnly = readOnly;
    this.isProtected = false;
  }

  private isInFolder(block: number, record: number): boolean {
    return !this.isDeleted && this.blocks[Math.floor(record / RECORDS_IN_BLOCK)] === block;
  }

  private isAsListed(): boolean {
    return this.folder.list().some(({ name, size }) => name === this.name && size === this.listed.size);
  }

  private cut(records: number): void {
    if (!this.mayCut || !this.folder.truncate) return;
    for (let place = Math.floor(records / RECORDS_IN_BLOCK); place * RECORDS_IN_BLOCK < this.records; place++)
      this.remember(place);
    this.folder.truncate(this.name, records * RECORD_BYTES);
    this.listed.size = records * RECORD_BYTES;
  }

  /** Before the file grows, writes what the program would read between its end and `end`. */
  private fillUpTo(end: number): boolean {
    const start = this.records;
    if (end < start) return true;
    if (!this.padLastRecord()) return false;
    for (const [key, bytes] of this.inMemory) {
      const [record, block] = [key >> 8, key & 0xff];
      if (record < start || record >= end || !this.isInFolder(block, record)) continue;
      if (!this.put(record * RECORD_BYTES, bytes)) return false;
      this.inMemory.delete(key);
    }
    return true;
  }

  private padLastRecord(): boolean {
    const { name, size } = this.listed;
    const missing = this.records * RECORD_BYTES - size;
    // Another program may have added to the file.
    if (missing <= 0 || this.folder.read(name, size, 1)?.length) return true;
    return this.put(size, new Uint8Array(missing).fill(END_OF_TEXT));
  }

  private put(offset: number, bytes: Uint8Array): boolean {
    if (!this.folder.write(this.name, offset, bytes)) return false;
    this.listed.size = Math.max(this.listed.size, offset + bytes.length);
    return true;
  }
}

function recordsAt(place: number): number[] {
  return Array.from({ length: RECORDS_IN_BLOCK }, (_, n) => place * RECORDS_IN_BLOCK + n);
}

/** A copy, with Ctrl-Z after the end of the file. */
function padded(bytes: Uint8Array): Uint8Array {
  const record = new Uint8Array(RECORD_BYTES).fill(END_OF_TEXT);
  record.set(bytes.subarray(0, RECORD_BYTES));
  return record;
}

function keyOf(block: number, record: number): number {
  return (record << 8) | block;
}
