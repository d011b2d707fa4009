// The file functions of CP/M 2.2's BDOS. Each user area of each drive is a folder.
// All that is known of an open file is in its FCB, as under CP/M, so programs may copy, move and abandon FCBs.

import { bytesOf } from '../core/bytes.js';
import { InputError } from '../core/errors.js';
import type { Memory } from '../core/memory.js';
import {
  ENTRY_BYTES,
  EX,
  MAP,
  NAME,
  RC,
  READ_ONLY,
  RECORDS_IN_EXTENT,
  S1,
  S2,
  UNUSED,
} from '../formats/disks/cpm-directory.js';
import { dottedName, END_OF_TEXT, nameInBytes, paddedName } from '../formats/disks/cpm-names.js';
import type { Drives } from './drives.js';
import type { CpmFile, CpmFolder, FolderOf } from './folder.js';

const RECORD_BYTES = 128;
const MOST_RECORDS = 0x10000;
const BLOCK_BYTES = 2048;
const BLOCKS_IN_EXTENT = 8;
const BLOCKS = 1024;
const DIRECTORY_BLOCKS = 16;
/** Places in an FCB, after its directory entry. */
const [CR, R0] = [32, 33];
const FCB_BYTES = 36;
/** In S2: nothing has been written since the file was opened. */
const UNCHANGED = 0x80;
const [OK, END_OF_FILE, DISK_FULL, NO_EXTENT, PAST_END, NOT_FOUND] = [0, 1, 2, 4, 6, 0xff];
const WILD = 0x3f;
const SEARCH_NEXT = 18;
/** The functions that change a disk. */
const WRITES: readonly number[] = [19, 21, 22, 23, 34, 40];

/** A disk of 2 MB, for programs that ask: SPT, BSH, BLM, EXM, DSM, DRM, AL0, AL1, CKS and OFF. */
export const DISK_PARAMETERS: readonly number[] = [64, 0, 4, 15, 0, 0xff, 3, 0xff, 3, 0xff, 0xff, 0, 0, 0, 0];

export class BdosFiles {
  dma = 0x80;
  /** The directory entries that a search has still to give. */
  private found: Uint8Array[] = [];
  /** The folder of the call in progress. */
  private folder: CpmFolder;
  /** Functions 16 and 33 need a file's size, and a folder may be slow to list. */
  private readonly sizesIn = new Map<CpmFolder, Map<string, number>>();

  constructor(
    private readonly drives: Drives,
    private readonly folderOf: FolderOf,
    private readonly memory: Memory,
  ) {
    this.folder = folderOf(0, 0);
  }

  /** Carries out a function that takes an FCB. Undefined if there is no such function. */
  call(code: number, address: number): number | undefined {
    const before = this.load(address, FCB_BYTES);
    const fcb = before.slice();
    // Function 18 has no FCB, and goes on with what function 17 found.
    if (code !== SEARCH_NEXT)
      this.folder = this.folderOf(this.drives.select(fcb[0], WRITES.includes(code)), this.drives.user);
    const result = this.perform(code, fcb);
    // An FCB for sequential use ends at CR, and may even lie in the DMA buffer, so only what has changed goes back.
    for (const [n, byte] of fcb.entries()) if (byte !== before[n]) this.memory.store((address + n) & 0xffff, byte);
    return result;
  }

  /** A bit for each block in use, for a program that counts the free space. */
  allocation(): Uint8Array {
    const blocks = this.folderOf(this.drives.current, this.drives.user)
      .list()
      .reduce((sum, { size }) => sum + Math.ceil(size / BLOCK_BYTES), DIRECTORY_BLOCKS);
    const used = Math.min(blocks, BLOCKS / 2);
    return Uint8Array.from({ length: BLOCKS / 8 }, (_, n) => 0xff00 >> Math.min(8, Math.max(0, used - 8 * n)));
  }

  private get sizes(): Map<string, number> {
    const sizes = this.sizesIn.get(this.folder) ?? new Map<string, number>();
    this.sizesIn.set(this.folder, sizes);
    return sizes;
  }

  private perform(code: number, fcb: Uint8Array): number | undefined {
    // biome-ignore format: a table
    switch (code) {
      case 15: return this.open(fcb);
      case 16: case 30: return this.matching(fcb).length > 0 ? OK : NOT_FOUND;
      case 17: return this.searchFirst(fcb);
      case 18: return this.searchNext();
      case 19: return this.remove(fcb);
      case 20: return this.advance(fcb, this.read(fcb, positionOf(fcb)));
      case 21: return this.advance(fcb, this.write(fcb, positionOf(fcb)));
      case 22: return this.make(fcb);
      case 23: return this.rename(fcb);
      case 33: return this.atRandom(fcb, (record) => this.read(fcb, record), true);
      case 34: case 40: return this.atRandom(fcb, (record) => this.write(fcb, record), false);
      case 35: return this.computeSize(fcb);
      case 36: return setRandom(fcb, positionOf(fcb));
      default: return undefined;
    }
  }

  private matching(fcb: Uint8Array): CpmFile[] {
    const pattern = [...nameInBytes(fcb.subarray(NAME)).toUpperCase()];
    const files = this.folder.list().filter(({ name }) => {
      const padded = paddedName(name);
      return padded && pattern.every((char, n) => char === '?' || char === padded[n]);
    });
    for (const { name, size } of files) this.sizes.set(name, size);
    return files.sort((a, b) => (a.name < b.name ? -1 : 1));
  }

  private open(fcb: Uint8Array): number {
    this.folder.lookingFor?.(nameOf(fcb) ?? '');
    const [file] = this.matching(fcb);
    const extent = fcb[EX] === WILD ? 0 : fcb[EX] & 0x1f;
    if (!file || extent >= extentsOf(file.size)) return NOT_FOUND;
    fcb.set(this.entry(file, extent).subarray(NAME), NAME);
    fcb[S2] = UNCHANGED;
    return OK;
  }

  private make(fcb: Uint8Array): number {
    const name = nameOf(fcb);
    if (name === undefined) return NOT_FOUND;
    // A program may make a later extent of a file by itself.
    const continues = fcb[EX] > 0 && this.matching(fcb).length > 0;
    if (!continues && !this.folder.create(name)) return NOT_FOUND;
    if (!continues) this.sizes.set(name, 0);
    fcb.fill(0, S1, CR);
    fcb[S2] = UNCHANGED;
    return OK;
  }

  private remove(fcb: Uint8Array): number {
    const files = this.matching(fcb);
    for (const file of files) this.folder.remove(writable(file));
    return files.length > 0 ? OK : NOT_FOUND;
  }

  private rename(fcb: Uint8Array): number {
    const [file] = this.matching(fcb);
    const to = nameOf(fcb.subarray(MAP));
    if (!file || to === undefined) return NOT_FOUND;
    if (to !== file.name) this.folder.rename(writable(file), to);
    this.sizes.set(to, file.size);
    return OK;
  }

  private searchFirst(fcb: Uint8Array): number {
    this.folder.lookingFor?.(nameOf(fcb) ?? '');
    const everything = fcb[0] === WILD;
    const pattern = everything ? new Uint8Array(FCB_BYTES).fill(WILD) : fcb;
    this.found = this.matching(pattern).flatMap((file) => {
      const extents = Array.from({ length: extentsOf(file.size) }, (_, extent) => extent);
      const wanted = extents.filter((extent) => pattern[EX] === WILD || extent === pattern[EX]);
      return wanted.map((extent) => this.entry(file, extent));
    });
    return this.searchNext();
  }

  /** Each entry comes first in a directory record of its own. */
  private searchNext(): number {
    const entry = this.found.shift();
    if (!entry) return NOT_FOUND;
    this.fillBuffer(entry, UNUSED);
    return OK;
  }

  /** The blocks are made up, since programs only count them. */
  private entry({ name, size, readOnly }: CpmFile, extent: number): Uint8Array {
    const entry = new Uint8Array(ENTRY_BYTES);
    const records = recordsIn(size, extent);
    entry.set([this.drives.user, ...bytesOf(paddedName(name) ?? ''), extent & 0x1f, 0, extent >> 5, records]);
    if (readOnly) entry[READ_ONLY] |= 0x80;
    for (let n = 0; n < Math.ceil((records * RECORD_BYTES) / BLOCK_BYTES); n++) {
      const block = DIRECTORY_BLOCKS + ((extent * BLOCKS_IN_EXTENT + n) % (BLOCKS - DIRECTORY_BLOCKS));
      entry.set([block & 0xff, block >> 8], MAP + 2 * n);
    }
    return entry;
  }

  private read(fcb: Uint8Array, record: number): number {
    const name = nameOf(fcb);
    const bytes = name === undefined ? undefined : this.folder.read(name, record * RECORD_BYTES, RECORD_BYTES);
    if (!bytes?.length || record >= MOST_RECORDS) return END_OF_FILE;
    this.fillBuffer(bytes, END_OF_TEXT);
    this.seek(fcb, record);
    return OK;
  }

  private write(fcb: Uint8Array, record: number): number {
    const name = nameOf(fcb);
    if (name === undefined || record >= MOST_RECORDS) return DISK_FULL;
    writable({ name, readOnly: fcb[READ_ONLY] >= 0x80 });
    if (!this.folder.write(name, record * RECORD_BYTES, this.load(this.dma, RECORD_BYTES))) return DISK_FULL;
    this.sizes.set(name, Math.max(this.sizeOf(fcb), (record + 1) * RECORD_BYTES));
    this.seek(fcb, record);
    fcb[S2] &= ~UNCHANGED;
    return OK;
  }

  private advance(fcb: Uint8Array, result: number): number {
    if (result === OK) fcb[CR]++;
    return result;
  }

  private atRandom(fcb: Uint8Array, transfer: (record: number) => number, reading: boolean): number {
    if (fcb[R0 + 2] !== 0) return PAST_END;
    const record = fcb[R0] | (fcb[R0 + 1] << 8);
    if (reading && record >= extentsOf(this.sizeOf(fcb)) * RECORDS_IN_EXTENT) return NO_EXTENT;
    this.seek(fcb, record);
    return transfer(record);
  }

  private computeSize(fcb: Uint8Array): number {
    const [file] = this.matching(fcb);
    setRandom(fcb, Math.min(MOST_RECORDS, Math.ceil((file?.size ?? 0) / RECORD_BYTES)));
    return file ? OK : NOT_FOUND;
  }

  private seek(fcb: Uint8Array, record: number): void {
    const extent = Math.floor(record / RECORDS_IN_EXTENT);
    fcb[EX] = extent & 0x1f;
    fcb[S2] = (fcb[S2] & UNCHANGED) | (extent >> 5);
    fcb[RC] = recordsIn(this.sizeOf(fcb), extent);
    fcb[CR] = record % RECORDS_IN_EXTENT;
  }

  private sizeOf(fcb: Uint8Array): number {
    return this.sizes.get(nameOf(fcb) ?? '') ?? this.matching(fcb)[0]?.size ?? 0;
  }

  private load(address: number, length: number): Uint8Array {
    return Uint8Array.from({ length }, (_, n) => this.memory.bytes[(address + n) & 0xffff]);
  }

  private fillBuffer(bytes: Uint8Array, padding: number): void {
    for (let n = 0; n < RECORD_BYTES; n++) this.memory.store((this.dma + n) & 0xffff, bytes[n] ?? padding);
  }
}

/** Undefined for a name that a folder could take for something else, such as one with a slash or a dot in it. */
function nameOf(fcb: Uint8Array): string | undefined {
  const padded = nameInBytes(fcb.subarray(NAME)).toUpperCase();
  const name = dottedName(padded);
  return paddedName(name) === padded ? name : undefined;
}

function writable({ name, readOnly }: Omit<CpmFile, 'size'>): string {
  if (readOnly) throw new InputError(`the program tried to change ${name}, which is read-only`);
  return name;
}

function positionOf(fcb: Uint8Array): number {
  return ((fcb[S2] & 0x1f) * 32 + (fcb[EX] & 0x1f)) * RECORDS_IN_EXTENT + fcb[CR];
}

function setRandom(fcb: Uint8Array, record: number): number {
  fcb.set([record & 0xff, (record >> 8) & 0xff, record >> 16], R0);
  return OK;
}

function extentsOf(size: number): number {
  return Math.max(1, Math.ceil(Math.min(size / RECORD_BYTES, MOST_RECORDS) / RECORDS_IN_EXTENT));
}

function recordsIn(size: number, extent: number): number {
  return Math.min(RECORDS_IN_EXTENT, Math.max(0, Math.ceil(size / RECORD_BYTES) - extent * RECORDS_IN_EXTENT));
}
