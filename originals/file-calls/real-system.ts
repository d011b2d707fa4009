// The real CP/M 2.2, on the disk system.

import { InputError } from '../../src/core/errors.js';
import { milliseconds } from '../../src/core/time.js';
import { ENTRY_BYTES, NAME, READ_ONLY, UNUSED } from '../../src/formats/disks/cpm-directory.js';
import { CpmVolume } from '../../src/formats/disks/cpm-files.js';
import { dottedName, END_OF_TEXT, nameInBytes } from '../../src/formats/disks/cpm-names.js';
import { Diskette, filled, SECTORS } from '../../src/formats/disks/diskette.js';
import { diskSystem } from '../../src/machine/config/disk-system.js';
import { Machine } from '../../src/machine/machine.js';
import type { ToolFolder } from '../tool-folder.js';
import type { FileLeft, StartingFile, System } from './sequence.js';
import {
  ALLOCATION,
  ALLOCATION_BYTES,
  contentsOf,
  DRIVE_COUNT,
  LOGIN_VECTOR,
  pathOf,
  RECORD_BYTES,
  RESET,
  SELECT,
} from './sequence.js';

const [SYSTEM_TRACKS, RECORDS_IN_BLOCK, DIRECTORY_RECORDS] = [2, 16, 32];
/** DI, CALL 5, HLT. */
const CALLER: readonly number[] = [0xf3, 0xcd, 5, 0, 0x76];
const [TPA, STACK, JMP] = [0x100, 0x8000, 0xc3];
const PATIENCE = milliseconds(60_000);

export interface RealEntry {
  /** As `pathOf` gives it. */
  path: string;
  bytes: Uint8Array;
}

/** `sbc80 cpm` has the blocks and the extents of a double-density diskette, so no other will do. */
export function findCpmDiskette(tools: ToolFolder): Diskette {
  for (const diskette of tools.diskettes()) if (diskette.density === 'double' && bootsCpm(diskette)) return diskette;
  throw new InputError('the tools have no double-density diskette that boots CP/M 2.2');
}

function bootsCpm(diskette: Diskette): boolean {
  const machine = new Machine(diskSystem([diskette]));
  let printed = '';
  machine.output.listen((byte) => {
    printed += String.fromCharCode(byte);
  });
  machine.run({ until: PATIENCE });
  return printed.endsWith('A>');
}

export class RealSystem implements System {
  private readonly diskettes = Array.from({ length: DRIVE_COUNT }, () => Diskette.blank('double'));
  private readonly machine: Machine;
  /** The address of each drive's allocation vector. */
  private readonly vectors: number[];

  constructor(cpm: Diskette, files: readonly StartingFile[]) {
    const [first] = this.diskettes;
    first.replaceTracks([...cpm.tracks.slice(0, SYSTEM_TRACKS), ...first.tracks.slice(SYSTEM_TRACKS)]);
    for (const file of files) this.put(file);
    this.machine = new Machine(diskSystem(this.diskettes));
    this.machine.run({ until: PATIENCE });
    this.write(TPA, CALLER);
    // Intel's BIOS lends address 5 to the monitor while it waits for a key.
    this.write(5, [JMP]);
    this.vectors = this.diskettes.map((_, drive) => {
      this.call(SELECT, drive);
      return this.call(ALLOCATION, 0)?.hl ?? 0;
    });
    this.call(RESET, 0);
  }

  /** What the last call gave in A. */
  get result(): number {
    return this.machine.registers.a;
  }

  call(code: number, de: number): ReturnType<System['call']> {
    const { machine } = this;
    machine.setRegisters({ pc: TPA, sp: STACK, c: code, d: de >> 8, e: de & 0xff });
    machine.run({ until: machine.now + PATIENCE });
    const { pc, a, b, h, l } = machine.registers;
    return pc === TPA + CALLER.length ? { a, b, hl: (h << 8) | l } : undefined;
  }

  read(address: number, length: number): Uint8Array {
    return this.machine.readMemory(address, length);
  }

  write(address: number, bytes: ArrayLike<number>): void {
    this.machine.writeMemory(address, bytes);
  }

  finish(): Map<string, FileLeft> {
    const files = new Map<string, FileLeft>();
    for (const [drive, diskette] of this.diskettes.entries())
      for (const { path, bytes } of this.entries(drive))
        if (!files.has(path))
          files.set(path, { bytes: new CpmVolume(diskette).read(path.slice(1)), readOnly: bytes[READ_ONLY] >= 0x80 });
    return files;
  }

  /** The directory entries that are in use. Their bytes are views into the diskette. */
  entries(drive: number): RealEntry[] {
    const entries: RealEntry[] = [];
    for (let record = 0; record < DIRECTORY_RECORDS; record++) {
      const data = this.diskettes[drive].sector(...placeOf(record))?.data ?? filled(UNUSED);
      for (let at = 0; at < RECORD_BYTES; at += ENTRY_BYTES) {
        if (data[at] === UNUSED) continue;
        const bytes = data.subarray(at, at + ENTRY_BYTES);
        entries.push({ path: pathOf(drive, bytes[0], dottedName(nameInBytes(bytes.subarray(NAME)))), bytes });
      }
    }
    return entries;
  }

  isLoggedIn(drive: number): boolean {
    return ((this.call(LOGIN_VECTOR, 0)?.hl ?? 0) & (1 << drive)) !== 0;
  }

  /** The blocks that the drive's allocation vector gives to files. */
  allocated(drive: number): number[] {
    const vector = this.read(this.vectors[drive], ALLOCATION_BYTES);
    const blocks: number[] = [];
    for (let block = DIRECTORY_RECORDS / RECORDS_IN_BLOCK; block < 8 * ALLOCATION_BYTES; block++)
      if (vector[block >> 3] & (0x80 >> (block & 7))) blocks.push(block);
    return blocks;
  }

  /** Fills the unwanted records of a block with zeros. */
  clearBlock(drive: number, block: number, isUnwanted: (n: number, data: Uint8Array) => boolean): void {
    const diskette = this.diskettes[drive];
    for (let n = 0; n < RECORDS_IN_BLOCK; n++) {
      const place = placeOf(block * RECORDS_IN_BLOCK + n);
      if (isUnwanted(n, diskette.sector(...place)?.data ?? filled(0))) diskette.writeSector(...place, filled(0));
    }
  }

  private put(file: StartingFile): void {
    const records = Math.ceil(file.size / RECORD_BYTES);
    const padded = new Uint8Array(records * RECORD_BYTES).fill(END_OF_TEXT);
    padded.set(contentsOf(file));
    new CpmVolume(this.diskettes[file.drive]).write(file.name, padded);
    const entries = this.entries(file.drive).filter(({ path }) => path === pathOf(file.drive, 0, file.name));
    if (file.readOnly) for (const { bytes } of entries) bytes[READ_ONLY] |= 0x80;
    const lastBlock = entries.at(-1)?.bytes.findLast((block) => block > 0) ?? 0;
    const used = records % RECORDS_IN_BLOCK;
    if (used > 0) this.clearBlock(file.drive, lastBlock, (n) => n >= used);
  }
}

function placeOf(record: number): [track: number, id: number] {
  return [SYSTEM_TRACKS + Math.floor(record / SECTORS.double), (record % SECTORS.double) + 1];
}
