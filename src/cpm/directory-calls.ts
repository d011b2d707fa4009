// The calls that work on directory entries: search, open, close, make, delete, rename, attributes and size.

import { ENTRY_BYTES, EX, MAP, NAME, RC, RECORDS_IN_EXTENT, S1, S2, UNUSED } from '../formats/disks/cpm-directory.js';
import type { Directory, Entry } from './directory.js';
import { ENTRIES_IN_RECORD } from './directory.js';
import { RECORD_BYTES, RECORDS_IN_BLOCK } from './disk-format.js';
import {
  ATTRIBUTE,
  blocksOf,
  CR,
  entryStart,
  extentEnd,
  isReadOnly,
  matchesExtent,
  matchesName,
  nameOf,
  readOnlyError,
  setRandomRecord,
  UNCHANGED,
} from './fcb.js';
import type { CpmFolder } from './folder.js';
import type { StoredFile } from './stored-file.js';

export const [OK, NOT_FOUND] = [0, 0xff];

/** What of an FCB an entry must match. `nothing` finds those of every user, and erased ones too. */
export type Matching = 'nothing' | 'name' | 'extent';

/** The BDOS has one search. Every call that looks in a directory uses it, and Search Next goes on with it. */
export interface Search {
  /** The address of the FCB. */
  address: number;
  matching: Matching;
  /** Of the entry that was found last, or -1 to start from the beginning. */
  position: number;
}

/** The FCB of the call in progress, and where that call works. */
export interface FileCall {
  fcb: Uint8Array;
  address: number;
  user: number;
  folder: CpmFolder;
  directory: Directory;
  isDriveReadOnly: boolean;
  /** Ends the run if the drive is read-only. */
  checkWritable(): void;
}

type Found = Entry & { file: StoredFile };

/** Calls that find an entry give its place in its directory record, from 0 to 3. */
export class DirectoryCalls {
  constructor(
    private readonly call: FileCall,
    private readonly search: Search,
  ) {}

  /** Function 17, and with no `matching` function 18. */
  find(matching?: Matching): { result: number; record: Uint8Array } {
    const { directory, folder, user } = this.call;
    if (matching) this.start(matching);
    const isFound = this.step();
    // A search that fails has read the record in which it stopped.
    const position = isFound ? this.search.position : directory.lastLookedAt;
    const first = position - (position % ENTRIES_IN_RECORD);
    const record = new Uint8Array(RECORD_BYTES).fill(UNUSED);
    for (const [n, { bytes, file }] of directory.entries.slice(first, first + ENTRIES_IN_RECORD).entries()) {
      record.set(bytes, n * ENTRY_BYTES);
      // One folder may stand for several users.
      if (file?.folder === folder) record[n * ENTRY_BYTES] = user;
    }
    return { result: isFound ? this.code : NOT_FOUND, record };
  }

  open(): number {
    const { fcb, directory } = this.call;
    const entry = this.first('extent');
    if (!entry) return NOT_FOUND;
    const [wanted, last] = [fcb[EX], entry.bytes[EX]];
    fcb.set(entry.bytes.subarray(NAME), NAME);
    fcb[EX] = wanted;
    fcb[S2] |= UNCHANGED;
    // An entry's RC is that of its last extent. An extent before that one counts as full.
    if (wanted !== last) fcb[RC] = wanted < last ? RECORDS_IN_EXTENT : 0;
    directory.blocks.handOut(entry.file, entry.bytes);
    return this.code;
  }

  /** Undefined if the directory has no entry for the FCB. */
  close(): number | undefined {
    const { fcb, directory, isDriveReadOnly } = this.call;
    if (isDriveReadOnly || fcb[S2] & UNCHANGED) return OK;
    const entry = this.first('extent');
    if (!entry) return undefined;
    const [own, listed] = [blocksOf(fcb), blocksOf(entry.bytes)];
    const wasOpen = this.holdsBlockOf(entry);
    // The FCB gets the entry's blocks where it has none.
    directory.blocks.handOut(entry.file, entry.bytes);
    for (const [n, block] of listed.entries()) {
      own[n] ||= block;
      // CP/M takes 1 from the result, so only the first entry of a record gives FFH.
      if (block !== 0 && own[n] !== block) return (this.code - 1) & 0xff;
    }
    return this.merge(entry, wasOpen) ? this.code : NOT_FOUND;
  }

  make(): number {
    const { fcb, folder, directory, user } = this.call;
    this.call.checkWritable();
    const name = nameOf(fcb);
    if (name === undefined) return NOT_FOUND;
    const twin = this.first('extent');
    // A program may make a later extent of a file by itself. Only a second first extent is a second file.
    const isSecondFile = twin !== undefined && fcb[EX] === 0;
    const file = (isSecondFile ? undefined : directory.fileNamed(folder, name)) ?? directory.create(folder, name);
    if (!file) return NOT_FOUND;
    fcb[S1] = 0;
    fcb.fill(0, RC, CR);
    if (twin?.file !== file) {
      this.search.position = directory.add(file, Uint8Array.of(user, ...fcb.subarray(NAME, ENTRY_BYTES)));
      this.passOnReadOnly(file);
      file.resize(Math.max(file.records, directory.sizeOf(file)));
    }
    fcb[S2] |= UNCHANGED;
    return this.code;
  }

  remove(): number {
    this.call.checkWritable();
    let result = NOT_FOUND;
    for (let entry = this.first('name'); entry; entry = this.next()) {
      this.checkNotReadOnly(entry.file);
      this.call.directory.remove(entry.file);
      result = OK;
    }
    return result;
  }

  /** The new name is where the blocks would be, and brings its own attributes. */
  rename(): number {
    const { fcb, directory, user } = this.call;
    this.call.checkWritable();
    const renamed = fcb.subarray(MAP);
    renamed[0] = user;
    const [file, name] = [this.first('name')?.file, nameOf(renamed)];
    if (!file || name === undefined) return NOT_FOUND;
    this.checkNotReadOnly(file);
    directory.rename(file, name);
    for (const { bytes } of directory.entriesOf(file)) bytes.set(renamed.subarray(NAME, EX), NAME);
    this.passOnReadOnly(file);
    return OK;
  }

  /** CP/M allows this even on a read-only drive. */
  setAttributes(): number {
    const { fcb } = this.call;
    const files = new Set<StoredFile>();
    for (let entry = this.first('name'); entry; entry = this.next()) {
      const { bytes, file } = entry;
      for (let at = NAME; at < EX; at++) bytes[at] = (bytes[at] & ~ATTRIBUTE) | (fcb[at] & ATTRIBUTE);
      files.add(file);
    }
    for (const file of files) this.passOnReadOnly(file);
    return files.size > 0 ? OK : NOT_FOUND;
  }

  /** The result is that of the search which finds no more, whether or not there is such a file. */
  computeSize(): number {
    let size = 0;
    for (let entry = this.first('name'); entry; entry = this.next()) size = Math.max(size, extentEnd(entry.bytes));
    setRandomRecord(this.call.fcb, size);
    return NOT_FOUND;
  }

  private get code(): number {
    return this.search.position % ENTRIES_IN_RECORD;
  }

  private start(matching: Matching): void {
    Object.assign(this.search, { address: this.call.address, matching, position: -1 });
  }

  /** Moves the search to the next entry that matches. */
  private step(): boolean {
    const { search } = this;
    const { fcb, folder, directory } = this.call;
    while (++search.position < directory.reach) {
      if (search.matching === 'nothing') return true;
      const entry: Entry | undefined = directory.entries[search.position];
      if (entry?.file?.folder !== folder || !matchesName(fcb, entry.bytes)) continue;
      if (search.matching === 'name' || matchesExtent(fcb, entry.bytes)) return true;
    }
    search.position = -1;
    return false;
  }

  private first(matching: 'name' | 'extent'): Found | undefined {
    this.start(matching);
    return this.next();
  }

  private next(): Found | undefined {
    if (!this.step()) return undefined;
    const { bytes, file } = this.call.directory.entries[this.search.position];
    return file && { bytes, file };
  }

  private holdsBlockOf({ bytes, file }: Found): boolean {
    const { fcb, directory } = this.call;
    const listed = blocksOf(bytes);
    return blocksOf(fcb).some(
      (block, n) => block === listed[n] && directory.blocks.givenTo(file.name, block)?.file === file,
    );
  }

  /** Gives an entry the FCB's blocks and count, and the file its new size. False if the folder has no room. */
  private merge({ bytes, file }: Found, wasOpen: boolean): boolean {
    const { fcb, directory } = this.call;
    const [own, listed] = [blocksOf(fcb), blocksOf(bytes)];
    const added = [...own.keys()].filter((n) => own[n] !== listed[n]);
    const first = entryStart(bytes) / RECORDS_IN_BLOCK;
    if (!added.every((n) => directory.blocks.settle(own[n], file, first + n))) return false;
    const oldSize = directory.sizeOf(file);
    listed.set(own);
    if (fcb[EX] >= bytes[EX]) [bytes[EX], bytes[RC]] = [fcb[EX], fcb[RC]];
    const size = directory.sizeOf(file);
    // An FCB that was never opened has an RC of 0, so CP/M empties the file. No program means that.
    const isAccident = !wasOpen && !file.isNew;
    if (isAccident && size < oldSize) file.mayCut = false;
    return (isAccident && added.length === 0) || file.resize(size);
  }

  private checkNotReadOnly(file: StoredFile): void {
    if (file.isProtected || this.call.directory.entriesOf(file).some(({ bytes }) => isReadOnly(bytes)))
      throw readOnlyError(file.name);
  }

  /** The folder's file is read-only if its first entry is. */
  private passOnReadOnly(file: StoredFile): void {
    file.setReadOnly(isReadOnly(this.call.directory.entriesOf(file)[0].bytes));
  }
}
