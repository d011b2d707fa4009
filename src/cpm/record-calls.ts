// The calls that read and write records. Each moves the FCB from extent to extent as the BDOS does, since programs
// look at EX, S2, RC and CR, and change them.

import { EX, RC, RECORDS_IN_EXTENT, S2 } from '../formats/disks/cpm-directory.js';
import type { BlockHome } from './block-numbers.js';
import type { DirectoryCalls, FileCall } from './directory-calls.js';
import { NOT_FOUND, OK } from './directory-calls.js';
import { MOST_RECORDS, RECORDS_IN_BLOCK, RECORDS_IN_ENTRY } from './disk-format.js';
import {
  blocksOf,
  CR,
  EXTENTS_IN_MODULE,
  extentStart,
  isReadOnly,
  MODULES,
  nameOf,
  R0,
  readOnlyError,
  UNCHANGED,
} from './fcb.js';
import { StoredFile } from './stored-file.js';

const [NO_DATA, DISK_FULL, CANNOT_CLOSE, NO_EXTENT, CANNOT_MAKE, PAST_END] = [1, 2, 3, 4, 5, 6];
/** Write Sequential has the number of `NO_DATA` for this. */
const CANNOT_EXTEND = 1;
/** What S2 is after a failed seek. It is no module's number, so the next random call opens its extent afresh. */
const NO_MODULE = 0xc0;

/** The DMA buffer. */
export interface RecordBuffer {
  load(): Uint8Array;
  store(record: Uint8Array): void;
}

export class RecordCalls {
  private readonly fcb: Uint8Array;

  constructor(
    private readonly call: FileCall,
    private readonly entries: DirectoryCalls,
    private readonly buffer: RecordBuffer,
  ) {
    this.fcb = call.fcb;
  }

  readSequential(): number {
    const { fcb } = this;
    let cr = fcb[CR];
    if (cr >= fcb[RC]) {
      if (cr !== RECORDS_IN_EXTENT || !this.openNextExtent(false)) return NO_DATA;
      cr = 0;
    }
    const result = this.read(cr);
    if (result === OK) fcb[CR] = cr + 1;
    return result;
  }

  /** After the last record of an extent, the next extent is made at once. If it cannot be, the next write fails. */
  writeSequential(): number {
    const { fcb } = this;
    const result = this.write();
    if (result === OK && ++fcb[CR] === RECORDS_IN_EXTENT && this.openNextExtent(true)) fcb[CR] = 0;
    return result;
  }

  readRandom(): number {
    const result = this.seek(false);
    if (result !== OK) return result;
    return this.fcb[CR] < this.fcb[RC] ? this.read(this.fcb[CR]) : NO_DATA;
  }

  /** A new block always has zeros here, so this is also Write Random with Zero Fill. */
  writeRandom(): number {
    const result = this.seek(true);
    return result === OK ? this.write() : result;
  }

  private read(cr: number): number {
    const record = extentStart(this.fcb) + cr;
    const block = blocksOf(this.fcb)[slotOf(record)];
    if (block === 0) return NO_DATA;
    const home = this.homeOf(block, record, nameOf(this.fcb) ?? '') ?? this.call.directory.blocks.lastGiven(block);
    const bytes = home?.file.read(block, recordAt(home, cr));
    if (!bytes) return NO_DATA;
    this.buffer.store(bytes);
    return OK;
  }

  private write(): number {
    const { fcb } = this;
    const [cr, name] = [fcb[CR], nameOf(fcb)];
    this.call.checkWritable();
    if (isReadOnly(fcb)) throw readOnlyError(name ?? 'a file');
    if (cr >= RECORDS_IN_EXTENT) return CANNOT_EXTEND;
    if (name === undefined) return DISK_FULL;
    const record = extentStart(fcb) + cr;
    const [blocks, slot] = [blocksOf(fcb), slotOf(record)];
    // To write over a record changes nothing in the directory.
    if (blocks[slot] === 0 || cr >= fcb[RC]) fcb[S2] &= ~UNCHANGED;
    blocks[slot] ||= this.allocate(name, record);
    const home = this.homeOf(blocks[slot], record, name);
    if (!home?.file.write(blocks[slot], recordAt(home, cr), this.buffer.load())) return DISK_FULL;
    fcb[RC] = Math.max(fcb[RC], cr + 1);
    return OK;
  }

  /** CP/M does not look whether the file exists. If it does not, the close fails. */
  private allocate(name: string, record: number): number {
    const { directory, folder } = this.call;
    const file = directory.fileNamed(folder, name) ?? StoredFile.missing(folder, name);
    return directory.blocks.allocate({ file, place: Math.floor(record / RECORDS_IN_BLOCK) });
  }

  /** Undefined for a number that no FCB with this name was given. */
  private homeOf(block: number, record: number, name: string): BlockHome | undefined {
    const { directory, folder } = this.call;
    const [file, place] = [directory.fileNamed(folder, name), Math.floor(record / RECORDS_IN_BLOCK)];
    return file?.holds(place, block) ? { file, place } : directory.blocks.givenTo(name, block);
  }

  /** If there is no next extent, EX has still been counted up. */
  private openNextExtent(isWriting: boolean): boolean {
    const { fcb } = this;
    if (this.entries.close() === undefined) return false;
    fcb[EX] = (fcb[EX] + 1) % EXTENTS_IN_MODULE;
    if (fcb[EX] === 0) fcb[S2]++;
    const isPastLastModule = fcb[EX] === 0 && fcb[S2] % MODULES === 0;
    if (!isPastLastModule && this.openOrMake(isWriting)) return true;
    fcb[S2] |= UNCHANGED;
    return false;
  }

  private seek(isWriting: boolean): number {
    const { fcb } = this;
    const record = fcb[R0] | (fcb[R0 + 1] << 8) | (fcb[R0 + 2] << 16);
    if (record >= MOST_RECORDS) {
      fcb[S2] |= UNCHANGED;
      return PAST_END;
    }
    fcb[CR] = record % RECORDS_IN_EXTENT;
    const extent = Math.floor(record / RECORDS_IN_EXTENT);
    const result = this.moveTo(extent % EXTENTS_IN_MODULE, Math.floor(extent / EXTENTS_IN_MODULE), isWriting);
    if (result !== OK) fcb[S2] = NO_MODULE;
    return result;
  }

  private moveTo(extent: number, module: number, isWriting: boolean): number {
    const { fcb } = this;
    if (fcb[EX] === extent && (fcb[S2] & ~UNCHANGED) === module) return OK;
    if ((this.entries.close() ?? NOT_FOUND) === NOT_FOUND) return CANNOT_CLOSE;
    [fcb[EX], fcb[S2]] = [extent, module];
    if (this.openOrMake(isWriting)) return OK;
    return isWriting ? CANNOT_MAKE : NO_EXTENT;
  }

  private openOrMake(isWriting: boolean): boolean {
    return this.entries.open() !== NOT_FOUND || (isWriting && this.entries.make() !== NOT_FOUND);
  }
}

/** Which of the FCB's blocks has a record. */
function slotOf(record: number): number {
  return Math.floor((record % RECORDS_IN_ENTRY) / RECORDS_IN_BLOCK);
}

function recordAt({ place }: BlockHome, cr: number): number {
  return place * RECORDS_IN_BLOCK + (cr % RECORDS_IN_BLOCK);
}
