// The disk that a program is told it has: Intel's double-density diskette, except that it is never full.

import { RECORDS_IN_EXTENT } from '../formats/disks/cpm-directory.js';

export const RECORD_BYTES = 128;
export const MOST_RECORDS = 0x10000;
export const RECORDS_IN_BLOCK = 16;
export const BLOCKS = 243;
export const DIRECTORY_BLOCKS = 2;
export const DIRECTORY_ENTRIES = 128;
/** A block's number is one byte. */
export const BLOCKS_IN_ENTRY = 16;
export const RECORDS_IN_ENTRY = BLOCKS_IN_ENTRY * RECORDS_IN_BLOCK;
/** EXM: the bits of EX that tell apart the extents of one directory entry. */
export const EXTENT_MASK = RECORDS_IN_ENTRY / RECORDS_IN_EXTENT - 1;

/** SPT, BSH, BLM, EXM, DSM, DRM, AL0, AL1, CKS and OFF. */
// biome-ignore format: a table
export const DISK_PARAMETERS: readonly number[] = [
  52, 0, 4, RECORDS_IN_BLOCK - 1, EXTENT_MASK, BLOCKS - 1, 0, DIRECTORY_ENTRIES - 1, 0, 0xc0, 0, 32, 0, 2, 0,
];

/** A bit for each block in use, for a program that counts the free space. At least half is always free. */
export function allocationVector(blocksOfFiles: number): Uint8Array {
  const used = Math.min(DIRECTORY_BLOCKS + blocksOfFiles, BLOCKS >> 1);
  return Uint8Array.from({ length: Math.ceil(BLOCKS / 8) }, (_, n) => 0xff00 >> Math.min(8, Math.max(0, used - 8 * n)));
}
