// The ISIS-II file system. A file is a chain of linkage blocks, each of which points to the block before it, the one
// after it, and 62 data blocks. The directory and the map of used blocks are files too. A pointer is sector, track.
import { bytesOf, concatBytes, latin1 } from '../../core/bytes.js';
import { InputError } from '../../core/errors.js';
import { count, quote } from '../../core/text-format.js';
import { Diskette, SECTOR_BYTES, SECTORS, TRACKS } from './diskette.js';

const DIRECTORY = 0x0101;
const ENTRY_BYTES = 16;
const POINTERS = 62;
const [IN_USE, NEVER_USED, DELETED] = [0x00, 0x7f, 0xff];
const [WRITE_PROTECTED, FORMAT_FILE] = [0x04, 0x80];

export interface IsisFile {
  name: string;
  size: number;
  attributes: number;
}

interface Entry extends IsisFile {
  status: number;
  /** Where the entry is in the directory. */
  offset: number;
  header: number;
}

const word = (bytes: Uint8Array, at: number): number => bytes[at] | (bytes[at + 1] << 8);
const bytesOfWord = (value: number): number[] => [value & 0xff, value >> 8];

/** Reads and writes the files of an ISIS-II diskette. */
export class IsisVolume {
  readonly system = 'ISIS-II';

  constructor(private readonly diskette: Diskette) {
    if (!IsisVolume.recognizes(diskette)) throw new InputError('this is not an ISIS-II diskette');
  }

  static recognizes(diskette: Diskette): boolean {
    const linkage = diskette.sector(1, 1)?.data;
    const first = linkage && diskette.sector(linkage[5], linkage[4])?.data;
    return first !== undefined && latin1(first.subarray(0, 10)) === '\0ISIS\0\0DIR';
  }

  list(): IsisFile[] {
    return this.entries().flatMap(({ status, name, size, attributes }) =>
      status === IN_USE ? [{ name, size, attributes }] : [],
    );
  }

  get freeBytes(): number {
    return this.freeBlocks(this.read('ISIS.MAP')).length * SECTOR_BYTES;
  }

  read(name: string): Uint8Array {
    const { header, size } = this.find(name) ?? this.missing(name);
    const data = this.contents(header);
    if (data.length < size)
      throw new InputError(`${name} is damaged: it has fewer blocks than its directory entry says`);
    return data.slice(0, size);
  }

  /** Adds a file, or replaces the one of that name. The diskette changes once, or not at all. */
  write(name: string, data: Uint8Array): void {
    const [, stem, extension = ''] = /^([A-Z0-9]{1,6})(?:\.([A-Z0-9]{1,3}))?$/.exec(name.toUpperCase()) ?? [];
    if (!stem)
      throw new InputError(`${quote(name)} is not an ISIS-II name: up to 6 letters or digits, then a dot and up to 3`);
    const old = this.find(name);
    if (old && old.attributes & (WRITE_PROTECTED | FORMAT_FILE))
      throw new InputError(`${old.name} is a protected file`);
    const slot = old ?? this.entries().find(({ status }) => status === DELETED || status === NEVER_USED);
    if (!slot) throw new InputError('the directory is full');

    const map = this.read('ISIS.MAP');
    const replaced = old ? this.chain(old.header) : { links: [], blocks: [] };
    for (const block of [...replaced.links, ...replaced.blocks]) this.mark(map, block, false);
    const blockCount = Math.ceil(data.length / SECTOR_BYTES);
    const linkCount = Math.max(1, Math.ceil(blockCount / POINTERS));
    const free = this.freeBlocks(map);
    if (free.length < blockCount + linkCount) {
      throw new InputError(
        `${name} needs ${count(blockCount + linkCount, 'block')}, and the diskette has ${free.length} free`,
      );
    }
    const [links, blocks] = [free.slice(0, linkCount), free.slice(linkCount, linkCount + blockCount)];
    for (const block of [...links, ...blocks]) this.mark(map, block, true);
    const linkage = links.map((_, n) => {
      const pointers = [links[n - 1] ?? 0, links[n + 1] ?? 0, ...blocks.slice(n * POINTERS, (n + 1) * POINTERS)];
      return concatBytes([pointers.flatMap(bytesOfWord), new Uint8Array(SECTOR_BYTES - 2 * pointers.length)]);
    });
    const directory = this.contents(DIRECTORY);
    const lastBytes = data.length - (blockCount - 1) * SECTOR_BYTES;
    const title = bytesOf(stem.padEnd(6, '\0') + extension.padEnd(3, '\0'));
    directory.set([IN_USE, ...title, 0, lastBytes, ...bytesOfWord(blockCount), ...bytesOfWord(links[0])], slot.offset);

    const draft = new Diskette(this.diskette.format, this.diskette.tracks);
    this.store(draft, blocks, data);
    this.store(draft, links, concatBytes(linkage));
    this.store(draft, this.chain((this.find('ISIS.MAP') as Entry).header).blocks, map);
    this.store(draft, this.chain(DIRECTORY).blocks, directory);
    this.diskette.replaceTracks(draft.tracks);
  }

  private entries(): Entry[] {
    const directory = this.contents(DIRECTORY);
    return Array.from({ length: directory.length / ENTRY_BYTES }, (_, n): Entry => {
      const offset = n * ENTRY_BYTES;
      const bytes = directory.subarray(offset, offset + ENTRY_BYTES);
      const [stem, extension] = [bytes.subarray(1, 7), bytes.subarray(7, 10)].map((part) =>
        latin1(part).replaceAll('\0', ''),
      );
      const size = Math.max(0, (word(bytes, 12) - 1) * SECTOR_BYTES + bytes[11]);
      return {
        status: bytes[0],
        name: extension ? `${stem}.${extension}` : stem,
        attributes: bytes[10],
        size,
        offset,
        header: word(bytes, 14),
      };
    });
  }

  private find(name: string): Entry | undefined {
    return this.entries().find((entry) => entry.status === IN_USE && entry.name === name.toUpperCase());
  }

  private missing(name: string): never {
    throw new InputError(`the diskette has no file ${quote(name.toUpperCase())}`);
  }

  private block(pointer: number): Uint8Array {
    const sector = this.diskette.sector(pointer >> 8, pointer & 0xff);
    if (!sector?.data || sector.bad)
      throw new InputError(`track ${pointer >> 8} sector ${pointer & 0xff} cannot be read`);
    return sector.data;
  }

  private chain(header: number): { links: number[]; blocks: number[] } {
    const links: number[] = [];
    const blocks: number[] = [];
    for (let link = header; link !== 0; link = word(this.block(link), 2)) {
      if (links.includes(link) || blocks.length > TRACKS * SECTORS.double)
        throw new InputError("the diskette is damaged: a file's blocks go round in a circle");
      links.push(link);
      const linkage = this.block(link);
      blocks.push(
        ...Array.from({ length: POINTERS }, (_, n) => word(linkage, 4 + 2 * n)).filter((pointer) => pointer !== 0),
      );
    }
    return { links, blocks };
  }

  private contents(header: number): Uint8Array {
    return concatBytes(this.chain(header).blocks.map((pointer) => this.block(pointer)));
  }

  private store(draft: Diskette, blocks: readonly number[], data: Uint8Array): void {
    blocks.forEach((pointer, n) => {
      const sector = Uint8Array.from(this.block(pointer));
      sector.set(data.subarray(n * SECTOR_BYTES, (n + 1) * SECTOR_BYTES));
      draft.writeSector(pointer >> 8, pointer & 0xff, sector);
    });
  }

  /** The map has a bit for each sector, from bit 7 down. */
  private mark(map: Uint8Array, pointer: number, used: boolean): void {
    const index = (pointer >> 8) * SECTORS[this.diskette.density] + (pointer & 0xff) - 1;
    const bit = 0x80 >> (index & 7);
    map[index >> 3] = used ? map[index >> 3] | bit : map[index >> 3] & ~bit;
  }

  private freeBlocks(map: Uint8Array): number[] {
    const perTrack = SECTORS[this.diskette.density];
    const indexes = Array.from({ length: TRACKS * perTrack }, (_, index) => index);
    const free = indexes.filter((index) => !((map[index >> 3] ?? 0xff) & (0x80 >> (index & 7))));
    return free.map((index) => (Math.floor(index / perTrack) << 8) | ((index % perTrack) + 1));
  }
}
