// What the BDOS knows of its drives: the current drive and user number, and which drives are in use or read-only.

import { InputError } from '../core/errors.js';
import { Emitter } from '../core/signal.js';

export const DRIVE_LETTERS = 'ABCDEFGHIJKLMNOP';
/** In an FCB: a ?, of which the BDOS sees five bits. It stands for the current drive, as 0 does. */
const ANY_DRIVE = 0x1f;

/** Where CP/M would stop the program with a BDOS error, a method throws. */
export class Drives {
  readonly loggingIn: Emitter<number> = new Emitter();
  /** 0 is A:. */
  current = 0;
  user = 0;
  /** A bit for each drive. */
  loggedIn = 1;
  readOnly = 0;

  /** Function 13. The user number stays. */
  reset(): void {
    this.logOut(0xffff);
    this.current = 0;
    this.logIn(0);
  }

  /** Function 14. True if it logs the drive in. The current drive is not logged in again, even after `logOut`. */
  select(drive: number): boolean {
    if (drive === this.current) return false;
    const isNew = this.logIn(drive);
    this.current = drive;
    return isNew;
  }

  /** Function 37. `drives` has a bit for each drive. */
  logOut(drives: number): void {
    this.loggedIn &= ~drives;
    this.readOnly &= this.loggedIn;
  }

  /** Selects the drive that the first byte of an FCB names, for one call. */
  using<T>(code: number, action: (drive: number) => T): T {
    const { current } = this;
    const named = code & 0x1f;
    if (named !== 0 && named !== ANY_DRIVE) this.select(named - 1);
    try {
      return action(this.current);
    } finally {
      this.select(current);
    }
  }

  isReadOnly(drive: number): boolean {
    return (this.readOnly & (1 << drive)) !== 0;
  }

  checkWritable(drive: number): void {
    if (this.isReadOnly(drive))
      throw new InputError(`the program tried to change drive ${DRIVE_LETTERS[drive]}:, which it has made read-only`);
  }

  private logIn(drive: number): boolean {
    if (drive >= DRIVE_LETTERS.length)
      throw new InputError(`the program asked for drive number ${drive + 1}, and CP/M has only A: to P:`);
    if (this.loggedIn & (1 << drive)) return false;
    this.loggedIn |= 1 << drive;
    this.loggingIn.emit(drive);
    return true;
  }
}
