// The file functions of CP/M 2.2's BDOS. Each user area of each drive is a folder.
// All that is known of an open file is in its FCB, as under CP/M, so programs may copy, move and abandon FCBs.

import type { Memory } from '../core/memory.js';
import { EX, S2 } from '../formats/disks/cpm-directory.js';
import { Directory } from './directory.js';
import type { FileCall, Matching, Search } from './directory-calls.js';
import { DirectoryCalls, NOT_FOUND, OK } from './directory-calls.js';
import { allocationVector, RECORD_BYTES } from './disk-format.js';
import type { Drives } from './drives.js';
import { FCB_BYTES, nameOf, positionOf, setRandomRecord, WILD } from './fcb.js';
import type { CpmFolder, FolderOf } from './folder.js';
import type { RecordBuffer } from './record-calls.js';
import { RecordCalls } from './record-calls.js';

const [OPEN, SEARCH_FIRST, SEARCH_NEXT, SET_RANDOM] = [15, 17, 18, 36];
/** The functions that first look for changes in the folder. The others come too often for that. */
const REFRESHING: readonly number[] = [15, 16, 17, 19, 22, 23, 30, 35];
/** The users that the CCP can select. */
const USERS = 16;

export class BdosFiles {
  dma = 0x80;
  private readonly search: Search = { address: 0x5c, matching: 'extent', position: -1 };
  /** The directory that has each folder's files. Drives that share a folder share a directory. */
  private readonly directories = new Map<CpmFolder, Directory>();
  private readonly buffer: RecordBuffer = {
    load: () => this.load(this.dma, RECORD_BYTES),
    store: (record) => {
      for (let n = 0; n < RECORD_BYTES; n++) this.memory.store((this.dma + n) & 0xffff, record[n]);
    },
  };

  constructor(
    private readonly drives: Drives,
    private readonly folderOf: FolderOf,
    private readonly memory: Memory,
  ) {
    drives.loggingIn.listen((drive) => {
      this.directories.get(folderOf(drive, 0))?.logIn();
      this.search.position = -1;
    });
  }

  /** Carries out a function that takes an FCB. Undefined if there is no such function. */
  call(code: number, de: number): number | undefined {
    const address = code === SEARCH_NEXT ? this.search.address : de;
    const before = this.load(address, FCB_BYTES);
    const fcb = before.slice();
    let result: number | undefined = OK;
    if (code === SET_RANDOM) setRandomRecord(fcb, positionOf(fcb));
    else result = this.drives.using(fcb[0], (drive) => this.perform(code, this.prepare(code, fcb, address, drive)));
    // An FCB for sequential use ends at CR, and may even lie in the DMA buffer, so only what has changed goes back.
    for (let n = 0; n < FCB_BYTES; n++) if (fcb[n] !== before[n]) this.memory.store((address + n) & 0xffff, fcb[n]);
    return result;
  }

  /** Function 27. */
  allocation(): Uint8Array {
    return allocationVector(this.refreshAllUsers(this.drives.current).blocksInUse);
  }

  /** Function 28. */
  protect(): void {
    this.directoryOf(this.drives.current, this.drives.user).protect();
  }

  /** Whether the user has a file on the current drive whose name starts with $, as that of SUBMIT does. */
  hasSubmitFile(): boolean {
    const files = this.folderOf(this.drives.current, this.drives.user).list();
    return files.some(({ name }) => name.startsWith('$'));
  }

  private prepare(code: number, fcb: Uint8Array, address: number, drive: number): FileCall {
    const { drives } = this;
    const { user } = drives;
    const folder = this.folderOf(drive, user);
    const isKnown = this.directories.has(folder);
    const directory = this.directoryOf(drive, user);
    if (code === OPEN || code === SEARCH_FIRST) folder.lookingFor?.(nameOf(fcb) ?? '');
    if (code === SEARCH_FIRST && fcb[0] === WILD) this.refreshAllUsers(drive);
    else if (isKnown && REFRESHING.includes(code)) directory.refresh(folder, user);
    // The BDOS keeps the user number in this byte during a call, and puts back only a drive that is named.
    if (code !== SEARCH_FIRST && fcb[0] === WILD) fcb[0] = 0;
    const checkWritable = (): void => drives.checkWritable(drive);
    return { fcb, address, user, folder, directory, isDriveReadOnly: drives.isReadOnly(drive), checkWritable };
  }

  private perform(code: number, call: FileCall): number | undefined {
    const { fcb } = call;
    const entries = new DirectoryCalls(call, this.search);
    const records = new RecordCalls(call, entries, this.buffer);
    // biome-ignore format: a table
    switch (code) {
      case 15: fcb[S2] = 0; return entries.open();
      case 16: return entries.close() ?? NOT_FOUND;
      case 17: return this.searchFirst(fcb, entries);
      case 18: return this.find(entries);
      case 19: return entries.remove();
      case 20: return records.readSequential();
      case 21: return records.writeSequential();
      case 22: fcb[S2] = 0; return entries.make();
      case 23: return entries.rename();
      case 30: return entries.setAttributes();
      case 33: return records.readRandom();
      case 34: case 40: return records.writeRandom();
      case 35: return entries.computeSize();
      default: return undefined;
    }
  }

  private searchFirst(fcb: Uint8Array, entries: DirectoryCalls): number {
    if (fcb[0] === WILD) return this.find(entries, 'nothing');
    if (fcb[EX] !== WILD) fcb[S2] = 0;
    return this.find(entries, 'extent');
  }

  private find(entries: DirectoryCalls, matching?: Matching): number {
    const { result, record } = entries.find(matching);
    this.buffer.store(record);
    return result;
  }

  /** A folder is first read when it is needed. The files of user 0 come first in the directory. */
  private directoryOf(drive: number, user: number): Directory {
    const folder = this.folderOf(drive, user);
    const known = this.directories.get(folder);
    if (known) return known;
    const directory = user === 0 ? new Directory() : this.directoryOf(drive, 0);
    if (!this.directories.has(folder)) directory.refresh(folder, user);
    this.directories.set(folder, directory);
    return directory;
  }

  private refreshAllUsers(drive: number): Directory {
    for (let user = 0; user < USERS; user++) this.directoryOf(drive, user).refresh(this.folderOf(drive, user), user);
    return this.directoryOf(drive, this.drives.user);
  }

  private load(address: number, length: number): Uint8Array {
    const bytes = new Uint8Array(length);
    for (let n = 0; n < length; n++) bytes[n] = this.memory.bytes[(address + n) & 0xffff];
    return bytes;
  }
}
