// The numbers of a drive's blocks, by which an FCB reaches its records.
//
// A folder may hold more blocks than there are numbers, so numbers are given out in a circle. A number is unique only
// together with a file and a place in it.

import { BLOCKS, DIRECTORY_BLOCKS, RECORDS_IN_BLOCK } from './disk-format.js';
import { blocksOf, entryStart } from './fcb.js';
import type { StoredFile } from './stored-file.js';

export interface BlockHome {
  file: StoredFile;
  /** Counted in blocks from the start of the file. */
  place: number;
}

export class BlockNumbers {
  /** The blocks that FCBs have been given since the drive was logged in, and that no close has put in the directory. */
  private readonly unclosed = new Set<BlockHome>();
  /** The file of each block that a close has put in the directory after CP/M had freed the block. */
  private listedButFree: StoredFile[] = [];
  /** Where each number was when an FCB last got it, by `keyOf`. */
  private readonly homes = new Map<string, BlockHome>();
  /** The same, whatever the FCB's name was. */
  private readonly latest = new Map<number, BlockHome>();
  private last = BLOCKS - 1;

  /** How many more blocks CP/M counts as in use than the directory lists. */
  get surplus(): number {
    return this.unclosed.size - this.listedButFree.filter((file) => !file.isDeleted).length;
  }

  /** From now, the blocks in use are those that the directory lists. */
  recount(): void {
    this.unclosed.clear();
    this.listedButFree = [];
  }

  /** A number for a block of the folder's file. */
  of(file: StoredFile, place: number): number {
    file.blocks[place] ??= this.next();
    return file.blocks[place];
  }

  /** A new block for an FCB. It goes in the folder's file, unless that has a block at this place already. */
  allocate(home: BlockHome): number {
    const { file, place } = home;
    let block = this.next();
    if (block === file.blocks[place]) block = this.next();
    file.forget(place, block);
    file.blocks[place] ??= block;
    this.note(block, home);
    this.unclosed.add(home);
    return block;
  }

  /** An FCB has got the blocks of a directory entry. */
  handOut(file: StoredFile, entry: Uint8Array): void {
    const first = entryStart(entry) / RECORDS_IN_BLOCK;
    for (const [n, block] of blocksOf(entry).entries()) if (block !== 0) this.note(block, { file, place: first + n });
  }

  /** Where a block is that an FCB with this name was given. Its file may since have been renamed or deleted. */
  givenTo(name: string, block: number): BlockHome | undefined {
    return this.homes.get(keyOf(name, block));
  }

  /** For an FCB whose name the program has changed. This may be the wrong file, so it must not be written to. */
  lastGiven(block: number): BlockHome | undefined {
    return this.latest.get(block);
  }

  /** A close is putting a block in the directory. False if the folder has no room. */
  settle(block: number, file: StoredFile, place: number): boolean {
    const home = this.givenTo(file.name, block);
    if (!home || !this.unclosed.delete(home)) this.listedButFree.push(file);
    if (file.blocks[place] === block) return true;
    const source = file.holds(place, block) ? { file, place } : home;
    this.note(block, { file, place });
    return file.install(place, block, source?.file.recordsOf(source.place, block) ?? []);
  }

  /** Call before a folder loses a file. An open FCB can still read the blocks that it has. */
  release(file: StoredFile): void {
    for (const home of this.homes.values()) if (home.file === file) file.remember(home.place);
  }

  private note(block: number, home: BlockHome): void {
    this.homes.set(keyOf(home.file.name, block), home);
    this.latest.set(block, home);
  }

  private next(): number {
    this.last = this.last === BLOCKS - 1 ? DIRECTORY_BLOCKS : this.last + 1;
    return this.last;
  }
}

function keyOf(name: string, block: number): string {
  return `${block} ${name}`;
}
