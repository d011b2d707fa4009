// The fields of an FCB. Its first 32 bytes are laid out as a directory entry, so most of this serves for both.

import { InputError } from '../core/errors.js';
import { ENTRY_BYTES, EX, MAP, NAME, RC, READ_ONLY, RECORDS_IN_EXTENT, S2 } from '../formats/disks/cpm-directory.js';
import { dottedName, nameInBytes, paddedName } from '../formats/disks/cpm-names.js';
import { EXTENT_MASK, MOST_RECORDS, RECORDS_IN_ENTRY } from './disk-format.js';

/** Places in an FCB, after its directory entry. */
export const [CR, R0] = [32, 33];
export const FCB_BYTES = 36;
/** In S2: a close has nothing to write to the directory. */
export const UNCHANGED = 0x80;
/** In each byte of a name. */
export const ATTRIBUTE = 0x80;
/** EX counts the extents of a module, and S2 counts the modules. */
export const [EXTENTS_IN_MODULE, MODULES] = [32, 16];
export const WILD = 0x3f;

/** Undefined for a name that a folder could take for something else, such as one with a slash or a dot in it. */
export function nameOf(fcb: Uint8Array): string | undefined {
  const padded = nameInBytes(fcb.subarray(NAME)).toUpperCase();
  const name = dottedName(padded);
  return paddedName(name) === padded ? name : undefined;
}

export function isReadOnly(fcb: Uint8Array): boolean {
  return (fcb[READ_ONLY] & ATTRIBUTE) !== 0;
}

export function readOnlyError(name: string): InputError {
  return new InputError(`the program tried to change ${name}, which is read-only`);
}

export function blocksOf(fcb: Uint8Array): Uint8Array {
  return fcb.subarray(MAP, ENTRY_BYTES);
}

/** The first record of the extent that EX and S2 name. */
export function extentStart(fcb: Uint8Array): number {
  return ((fcb[S2] % MODULES) * EXTENTS_IN_MODULE + (fcb[EX] % EXTENTS_IN_MODULE)) * RECORDS_IN_EXTENT;
}

/** The record at which the first block in the list begins. */
export function entryStart(fcb: Uint8Array): number {
  return extentStart(fcb) - (extentStart(fcb) % RECORDS_IN_ENTRY);
}

/** The number of records in a file that ends with this extent. */
export function extentEnd(fcb: Uint8Array): number {
  return extentStart(fcb) + fcb[RC];
}

/** The record that a sequential call comes to next. After the last one of 8 MB, S2 has counted past the last module. */
export function positionOf(fcb: Uint8Array): number {
  return (extentStart(fcb) + fcb[CR]) | (fcb[S2] & MODULES ? MOST_RECORDS : 0);
}

export function setRandomRecord(fcb: Uint8Array, record: number): void {
  fcb.set([record & 0xff, (record >> 8) & 0xff, record >> 16], R0);
}

/** Attributes do not count. Nor does case, since it cannot in a folder. */
export function matchesName(fcb: Uint8Array, entry: Uint8Array): boolean {
  for (let at = NAME; at < EX; at++) if (fcb[at] !== WILD && letterOf(fcb[at]) !== letterOf(entry[at])) return false;
  return true;
}

export function matchesExtent(fcb: Uint8Array, entry: Uint8Array): boolean {
  const agrees = (at: number, bits: number): boolean => fcb[at] === WILD || ((fcb[at] ^ entry[at]) & bits) === 0;
  return agrees(EX, EXTENTS_IN_MODULE - 1 - EXTENT_MASK) && agrees(S2, ~UNCHANGED);
}

function letterOf(byte: number): number {
  const char = byte & ~ATTRIBUTE;
  return char >= 0x61 && char <= 0x7a ? char - 0x20 : char;
}
