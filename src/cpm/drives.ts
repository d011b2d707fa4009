// What the BDOS knows of its drives: the current drive and user number, and which drives are in use or read-only.

import { InputError } from '../core/errors.js';

export const DRIVE_LETTERS = 'ABCDEFGHIJKLMNOP';
/** In an FCB: a ?, of which the BDOS sees five bits. It stands for the current drive, as 0 does. */
const ANY_DRIVE = 0x1f;

export class Drives {
  /** 0 is A:. */
  current = 0;
  user = 0;
  /** A bit for each drive. */
  loggedIn = 1;
  readOnly = 0;

  /** Function 13. The user number stays. */
  reset(): void {
    this.current = 0;
    this.loggedIn = 1;
    this.readOnly = 0;
  }

  /** The drive that the first byte of an FCB names. Where CP/M would stop the program with a BDOS error, so does this. */
  select(code: number, isWriting = false): number {
    const named = code & 0x1f;
    const drive = named === 0 || named === ANY_DRIVE ? this.current : named - 1;
    if (drive >= DRIVE_LETTERS.length)
      throw new InputError(`the program asked for drive number ${named}, and CP/M has only A: to P:`);
    if (isWriting && this.readOnly & (1 << drive))
      throw new InputError(`the program tried to change drive ${DRIVE_LETTERS[drive]}:, which it has made read-only`);
    this.loggedIn |= 1 << drive;
    return drive;
  }
}
