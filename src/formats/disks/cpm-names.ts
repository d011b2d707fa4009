// CP/M's file names: eight characters and three, padded with blanks.

import { latin1 } from '../../core/bytes.js';

export const NAME_BYTES = 11;
/** What ends a text file, and so pads its last record. */
export const END_OF_TEXT = 0x1a;
const PART = '[^\\0-\\x20\\x7f-\\uffff<>.,;:=?*[\\]/\\\\|"]';
const NAME = new RegExp(`^(${PART}{1,8})(?:\\.(${PART}{0,3}))?$`);

/** `PIP     COM` for `pip.com`, or undefined if CP/M could not have such a name. */
export function paddedName(name: string): string | undefined {
  const [, stem, extension = ''] = NAME.exec(name) ?? [];
  return stem && (stem.padEnd(8) + extension.padEnd(3)).toUpperCase();
}

/** The name in a directory entry or an FCB, without the attributes in its top bits. */
export function nameInBytes(bytes: Uint8Array): string {
  return latin1(bytes.subarray(0, NAME_BYTES).map((byte) => byte & 0x7f));
}

/** `PIP.COM` for `PIP     COM`. */
export function dottedName(padded: string): string {
  const [stem, extension] = [padded.slice(0, 8).trimEnd(), padded.slice(8).trimEnd()];
  return extension === '' ? stem : `${stem}.${extension}`;
}
