// CP/M 2.2's file system on an 8-inch diskette: IBM 3740 in single density, and Intel's MDS format in double.
// Each directory entry holds a user number, a name, and the numbers of sixteen blocks.

import { bytesOf, concatBytes } from '../../core/bytes.js';
import { InputError } from '../../core/errors.js';
import { count, quote } from '../../core/text-format.js';
import { ENTRY_BYTES, EX, MAP, NAME, RC, READ_ONLY, RECORDS_IN_EXTENT, S1, S2, UNUSED } from './cpm-directory.js';
import { dottedName, END_OF_TEXT, nameInBytes, paddedName } from './cpm-names.js';
import type { Density } from './diskette.js';
import { Diskette, filled, interleavedPlace, SECTOR_BYTES, SECTORS } from './diskette.js';

const FORMATS: Readonly<Record<Density, { blockBytes: number; entries: number; skew: number }>> = {
  single: { blockBytes: 1024, entries: 64, skew: 6 },
  double: { blockBytes: 2048, entries: 128, skew: 1 },
};
const SYSTEM_TRACKS = 2;
const BLOCKS = 243;
const DIRECTORY_BLOCKS = 2;
const BLOCKS_IN_ENTRY = 16;
const HIGHEST_USER = 15;

interface Entry {
  /** A view into the directory. */
  bytes: Uint8Array;
  /** With its user number, unless that is 0: `3:PIP.COM`. */
  name: string;
  /** The number of its last 16 KB. */
  extent: number;
}

export class CpmVolume {
  readonly system = 'CP/M';
  private readonly blockBytes: number;
  /** The sector that holds each record of a track. */
  private readonly sectors: number[];

  constructor(private readonly diskette: Diskette) {
    const { density } = diskette;
    const { blockBytes, skew } = FORMATS[density];
    this.blockBytes = blockBytes;
    this.sectors = Array.from({ length: SECTORS[density] }, (_, n) => interleavedPlace(n, SECTORS[density], skew) + 1);
  }

  static recognizes(diskette: Diskette): boolean {
    try {
      const volume = new CpmVolume(diskette);
      const isValid = ({ bytes }: Entry): boolean =>
        bytes[RC] <= RECORDS_IN_EXTENT && bytes[EX] < 32 && /^[\x20-\x7e]+$/.test(nameInBytes(bytes.subarray(NAME)));
      const entries = volume.entries(volume.directory());
      const strays = entries.filter(({ bytes }) => bytes[0] !== UNUSED && bytes[0] > 0x21);
      const used = entries.filter(({ bytes }) => bytes[0] <= HIGHEST_USER);
      return strays.length + used.filter((entry) => !isValid(entry)).length <= entries.length / 16;
    } catch (error) {
      if (error instanceof InputError) return false;
      throw error;
    }
  }

  get freeBytes(): number {
    return this.freeBlocks(this.directory()).length * this.blockBytes;
  }

  list(): { name: string; size: number }[] {
    const entries = this.inUse(this.directory());
    const names = [...new Set(entries.map(({ name }) => name))];
    return names.map((name) => ({ name, size: sizeOf(entries.filter((entry) => entry.name === name)) }));
  }

  /** A block that a random-access file never wrote reads as zeros. */
  read(name: string): Uint8Array {
    const entries = this.entriesOf(name, this.directory());
    if (entries.length === 0) throw new InputError(`the diskette has no file ${quote(name.toUpperCase())}`);
    const data = new Uint8Array(sizeOf(entries));
    const entryBytes = BLOCKS_IN_ENTRY * this.blockBytes;
    for (const { bytes, extent } of entries) {
      const first = Math.floor((extent * RECORDS_IN_EXTENT * SECTOR_BYTES) / entryBytes) * entryBytes;
      for (const [n, block] of bytes.subarray(MAP).entries()) {
        const at = first + n * this.blockBytes;
        if (block === 0 || at >= data.length) continue;
        if (block < DIRECTORY_BLOCKS || block >= BLOCKS)
          throw new InputError(`${name} is damaged: it claims block ${block}`);
        data.set(this.readBlock(block, data.length - at), at);
      }
    }
    return data;
  }

  write(name: string, data: Uint8Array): void {
    const [, user = '0', bare] = /^(?:(\d|1[0-5]):)?(.*)$/s.exec(name) ?? [];
    const padded = paddedName(bare);
    if (!padded) throw new InputError(`${quote(name)} is not a CP/M name: up to 8 characters, then a dot and up to 3`);
    const directory = this.directory();
    for (const { bytes } of this.entriesOf(`${user}:${dottedName(padded)}`, directory)) {
      if (bytes[READ_ONLY] & 0x80) throw new InputError(`${dottedName(padded)} is a read-only file`);
      bytes[0] = UNUSED;
    }
    const blocks = this.allocate(name, data.length, directory);
    const slots = this.entries(directory).filter(({ bytes }) => bytes[0] === UNUSED);
    const entryCount = Math.max(1, Math.ceil(blocks.length / BLOCKS_IN_ENTRY));
    if (slots.length < entryCount) throw new InputError('the directory is full');
    for (let n = 0; n < entryCount; n++) {
      const end = Math.min(data.length, (n + 1) * BLOCKS_IN_ENTRY * this.blockBytes);
      const records = Math.ceil(end / SECTOR_BYTES);
      const extent = Math.max(0, Math.ceil(records / RECORDS_IN_EXTENT) - 1);
      const counts = [extent % 32, end % SECTOR_BYTES, extent >> 5, records - extent * RECORDS_IN_EXTENT];
      const own = blocks.slice(n * BLOCKS_IN_ENTRY, (n + 1) * BLOCKS_IN_ENTRY);
      slots[n].bytes.fill(0).set([Number(user), ...bytesOf(padded), ...counts, ...own]);
    }
    const draft = new Diskette(this.diskette.format, this.diskette.tracks);
    this.store(draft, blocks, data);
    this.store(draft, [0, 1], directory);
    this.diskette.replaceTracks(draft.tracks);
  }

  private allocate(name: string, size: number, directory: Uint8Array): number[] {
    const needed = Math.ceil(size / this.blockBytes);
    const free = this.freeBlocks(directory);
    if (free.length < needed)
      throw new InputError(`${name} needs ${count(needed, 'block')}, and the diskette has ${free.length} free`);
    return free.slice(0, needed);
  }

  private directory(): Uint8Array {
    return concatBytes([this.readBlock(0), this.readBlock(1)]);
  }

  private entries(directory: Uint8Array): Entry[] {
    return Array.from({ length: FORMATS[this.diskette.density].entries }, (_, n) => {
      const bytes = directory.subarray(n * ENTRY_BYTES, (n + 1) * ENTRY_BYTES);
      const name = `${bytes[0] === 0 ? '' : `${bytes[0]}:`}${dottedName(nameInBytes(bytes.subarray(NAME)))}`;
      return { bytes, name, extent: (bytes[S2] & 0x0f) * 32 + (bytes[EX] & 0x1f) };
    });
  }

  private inUse(directory: Uint8Array): Entry[] {
    return this.entries(directory).filter(({ bytes }) => bytes[0] <= HIGHEST_USER);
  }

  private entriesOf(name: string, directory: Uint8Array): Entry[] {
    const wanted = name.replace(/^0:/, '').toUpperCase();
    return this.inUse(directory).filter((entry) => entry.name.toUpperCase() === wanted);
  }

  private freeBlocks(directory: Uint8Array): number[] {
    const holders = this.entries(directory).filter(({ bytes }) => bytes[0] < 0x20);
    const used = new Set(holders.flatMap(({ bytes }) => [...bytes.subarray(MAP)]));
    return Array.from({ length: BLOCKS }, (_, n) => n).filter((block) => block >= DIRECTORY_BLOCKS && !used.has(block));
  }

  private placeOf(block: number, offset: number): [track: number, id: number] {
    const record = (block * this.blockBytes + offset) / SECTOR_BYTES;
    return [SYSTEM_TRACKS + Math.floor(record / this.sectors.length), this.sectors[record % this.sectors.length]];
  }

  private readBlock(block: number, most: number = this.blockBytes): Uint8Array {
    const length = Math.min(most, this.blockBytes);
    const records = Array.from({ length: Math.ceil(length / SECTOR_BYTES) }, (_, n) => {
      const [track, id] = this.placeOf(block, n * SECTOR_BYTES);
      const sector = this.diskette.sector(track, id);
      if (!sector?.data || sector.bad) throw new InputError(`track ${track} sector ${id} cannot be read`);
      return sector.data;
    });
    return concatBytes(records).subarray(0, length);
  }

  private store(draft: Diskette, blocks: readonly number[], data: Uint8Array): void {
    for (let at = 0; at < data.length; at += SECTOR_BYTES) {
      const [track, id] = this.placeOf(blocks[Math.floor(at / this.blockBytes)], at % this.blockBytes);
      if (!draft.sector(track, id)) throw new InputError(`track ${track} sector ${id} is missing`);
      const record = filled(END_OF_TEXT);
      record.set(data.subarray(at, at + SECTOR_BYTES));
      draft.writeSector(track, id, record);
    }
  }
}

function sizeOf(entries: readonly Entry[]): number {
  const { extent, bytes } = entries.reduce((last, entry) => (entry.extent > last.extent ? entry : last));
  const size = (extent * RECORDS_IN_EXTENT + Math.min(bytes[RC], RECORDS_IN_EXTENT)) * SECTOR_BYTES;
  const isPartial = size > 0 && bytes[S1] > 0 && bytes[S1] < SECTOR_BYTES;
  return isPartial ? size - SECTOR_BYTES + bytes[S1] : size;
}
