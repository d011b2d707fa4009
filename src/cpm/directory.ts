// The directory of a drive, which lasts for a run. It is made from the folders' lists, and then holds what a folder
// cannot: extents, holes, attributes, and the order of the entries.

import { bytesOf } from '../core/bytes.js';
import { ENTRY_BYTES, RC, READ_ONLY, RECORDS_IN_EXTENT, UNUSED } from '../formats/disks/cpm-directory.js';
import { paddedName } from '../formats/disks/cpm-names.js';
import { BlockNumbers } from './block-numbers.js';
import { DIRECTORY_ENTRIES, RECORD_BYTES, RECORDS_IN_BLOCK, RECORDS_IN_ENTRY } from './disk-format.js';
import { ATTRIBUTE, blocksOf, EXTENTS_IN_MODULE, extentStart } from './fcb.js';
import type { CpmFolder } from './folder.js';
import { StoredFile } from './stored-file.js';

export const ENTRIES_IN_RECORD = RECORD_BYTES / ENTRY_BYTES;
/** The BDOS looks at this many entries even in an empty directory. */
const LEAST_REACH = 3;

export interface Entry {
  bytes: Uint8Array;
  /** An erased entry has none. */
  file: StoredFile | undefined;
}

export class Directory {
  readonly entries: Entry[] = [];
  readonly blocks = new BlockNumbers();
  /** How many entries a search looks at. */
  reach = LEAST_REACH;
  private readonly files = new Map<CpmFolder, Map<string, StoredFile>>();
  /** No entry before this one is free. */
  private firstFree = 0;

  get blocksInUse(): number {
    const listed = this.entries.flatMap(({ bytes, file }) => (file ? [...blocksOf(bytes)] : []));
    return listed.filter((block) => block !== 0).length + this.blocks.surplus;
  }

  /** The position at which a search gives up. */
  get lastLookedAt(): number {
    return this.reach === DIRECTORY_ENTRIES ? this.reach - 1 : this.reach;
  }

  /** CP/M reads the directory afresh, and so frees the blocks that no entry has. */
  logIn(): void {
    this.reach = Math.max(LEAST_REACH, this.entries.findLastIndex(({ file }) => file) + 1);
    this.blocks.recount();
  }

  /** CP/M searches the whole directory of a read-only drive. */
  protect(): void {
    this.reach = Math.max(this.reach, DIRECTORY_ENTRIES);
  }

  /** Takes in the files that are new in a user's folder, and those that something else has changed or removed. */
  refresh(folder: CpmFolder, user: number): void {
    const known = this.filesIn(folder);
    const listed = folder.list().filter(({ name }) => paddedName(name));
    const names = new Set(listed.map(({ name }) => name));
    for (const file of known.values()) if (!names.has(file.name)) this.drop(file);
    for (const info of listed.sort((a, b) => (a.name < b.name ? -1 : 1))) {
      const old = known.get(info.name);
      if (old && !old.update(info)) continue;
      if (old) this.eraseAll(old);
      const file = old ?? new StoredFile(folder, info);
      known.set(info.name, file);
      this.enter(file, user);
    }
  }

  fileNamed(folder: CpmFolder, name: string): StoredFile | undefined {
    return this.filesIn(folder).get(name);
  }

  entriesOf(file: StoredFile): Entry[] {
    return this.entries.filter((entry) => entry.file === file);
  }

  /** In records. An extent holds no more than 128, whatever its RC says. */
  sizeOf(file: StoredFile): number {
    return Math.max(
      0,
      ...this.entriesOf(file).map(({ bytes }) => extentStart(bytes) + Math.min(bytes[RC], RECORDS_IN_EXTENT)),
    );
  }

  /** Makes an empty file with no entry yet, in place of any of that name. Undefined if the folder cannot. */
  create(folder: CpmFolder, name: string): StoredFile | undefined {
    const old = this.fileNamed(folder, name);
    if (old) this.blocks.release(old);
    if (!folder.create(name)) return undefined;
    if (old) this.drop(old);
    const file = new StoredFile(folder, { name, size: 0 }, true);
    this.filesIn(folder).set(name, file);
    return file;
  }

  /** Takes the first free entry, and gives its position. */
  add(file: StoredFile, bytes: Uint8Array): number {
    while (this.entries[this.firstFree]?.file) this.firstFree++;
    this.entries[this.firstFree] = { bytes, file };
    this.reach = Math.max(this.reach, this.firstFree + 1);
    return this.firstFree;
  }

  remove(file: StoredFile): void {
    this.blocks.release(file);
    file.folder.remove(file.name);
    this.drop(file);
  }

  /** Takes the place of any other file of that name. */
  rename(file: StoredFile, name: string): void {
    const files = this.filesIn(file.folder);
    const [from, other] = [file.name, files.get(name)];
    if (other === file) return;
    if (other) this.blocks.release(other);
    file.rename(name);
    if (other) this.drop(other);
    files.delete(from);
    files.set(name, file);
  }

  private filesIn(folder: CpmFolder): Map<string, StoredFile> {
    const files = this.files.get(folder) ?? new Map<string, StoredFile>();
    this.files.set(folder, files);
    return files;
  }

  /** Adds the entries of a file that has no holes. */
  private enter(file: StoredFile, user: number): void {
    const name = bytesOf(paddedName(file.name) ?? '');
    for (let start = 0; start === 0 || start < file.records; start += RECORDS_IN_ENTRY) {
      const end = Math.min(file.records, start + RECORDS_IN_ENTRY);
      const extent = Math.max(0, Math.ceil(end / RECORDS_IN_EXTENT) - 1);
      const module = Math.floor(extent / EXTENTS_IN_MODULE);
      const bytes = new Uint8Array(ENTRY_BYTES);
      bytes.set([user, ...name, extent % EXTENTS_IN_MODULE, 0, module, end - extent * RECORDS_IN_EXTENT]);
      if (file.isReadOnly) bytes[READ_ONLY] |= ATTRIBUTE;
      for (let n = 0; start + n * RECORDS_IN_BLOCK < end; n++)
        blocksOf(bytes)[n] = this.blocks.of(file, start / RECORDS_IN_BLOCK + n);
      this.add(file, bytes);
    }
  }

  private drop(file: StoredFile): void {
    file.isDeleted = true;
    this.filesIn(file.folder).delete(file.name);
    this.eraseAll(file);
  }

  private eraseAll(file: StoredFile): void {
    for (const entry of this.entriesOf(file)) {
      entry.bytes[0] = UNUSED;
      entry.file = undefined;
    }
    this.firstFree = 0;
  }
}
