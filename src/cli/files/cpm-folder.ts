// One folder of the host, as a user area of a CP/M drive. Only its own plain files are in sight: no links, and no folders.

import {
  chmodSync,
  closeSync,
  constants,
  fchmodSync,
  ftruncateSync,
  lstatSync,
  mkdirSync,
  openSync,
  readdirSync,
  readSync,
  renameSync,
  rmSync,
  writeSync,
} from 'node:fs';
import { basename, join } from 'node:path';
import { latin1 } from '../../core/bytes.js';
import { InputError } from '../../core/errors.js';
import { Emitter } from '../../core/signal.js';
import { RECORD_BYTES } from '../../cpm/disk-format.js';
import type { CpmFile, CpmFolder } from '../../cpm/folder.js';
import { dottedName, paddedName } from '../../formats/disks/cpm-names.js';
import { sayOnce } from '../terminal/messages.js';
import { attempt } from './file-system.js';

const { O_RDONLY, O_WRONLY, O_CREAT, O_EXCL, O_NOFOLLOW = 0 } = constants;
/** Windows takes these for devices, whatever folder they are in. */
const DEVICE_NAME = /^(CON|PRN|AUX|NUL|COM\d|LPT\d)(\.|$)/;
const MOST_OPEN = 32;
const [OWNER_WRITES, ANYONE_WRITES] = [0o200, 0o222];

export class HostFolder implements CpmFolder {
  /** The name of each file that is about to go, or to lose its end. */
  readonly losing: Emitter<string> = new Emitter();
  /** The host's name for each CP/M name. It outlasts the file, so that one which is made again is spelled as before. */
  private readonly spellings = new Map<string, string>();
  private present = new Set<string>();
  /** The files that this run has made. The program may replace those as it likes. */
  private readonly made = new Set<string>();
  /** The mode that each file had before the program made it read-only. */
  private readonly writableModes = new Map<string, number>();
  private readonly descriptors = new Map<string, number>();

  /** A folder that `isMissing` is empty, and is made when the program makes its first file. */
  constructor(
    private readonly folder: string,
    private isMissing = false,
  ) {
    this.list();
  }

  list(): CpmFile[] {
    if (this.isMissing) return [];
    const entries = attempt('read it', this.folder, () => readdirSync(this.folder, { withFileTypes: true }));
    const files = new Map<string, CpmFile>();
    for (const { name: spelling } of entries
      .filter((entry) => entry.isFile())
      .sort((a, b) => (a.name < b.name ? -1 : 1))) {
      const padded = paddedName(spelling);
      const stats = padded && lstatSync(join(this.folder, spelling), { throwIfNoEntry: false });
      if (!padded || !stats) continue;
      const name = dottedName(padded);
      if (files.has(name)) {
        sayOnce(`warning: ${this.spellings.get(name)} and ${spelling} are one name to CP/M, which sees the first`);
        continue;
      }
      files.set(name, { name, size: stats.size, readOnly: (stats.mode & ANYONE_WRITES) === 0 });
      this.spellings.set(name, spelling);
    }
    this.present = new Set(files.keys());
    return [...files.values()];
  }

  read(name: string, offset: number, length: number): Uint8Array | undefined {
    if (!this.present.has(name)) return undefined;
    const buffer = new Uint8Array(length);
    const got = attempt('read it', this.pathOf(name), () =>
      readSync(this.open(name, O_RDONLY), buffer, 0, length, offset),
    );
    const bytes = buffer.subarray(0, got);
    // A longer read makes a copy, and is not the program's.
    if (offset === 0 && length <= RECORD_BYTES && hasHostLineEnds(bytes))
      sayOnce(`warning: ${this.spellings.get(name)} ends its lines with LF alone, and CP/M programs need CR LF`);
    return bytes;
  }

  write(name: string, offset: number, bytes: Uint8Array): boolean {
    if (!this.present.has(name)) return false;
    const written = attempt('write it', this.pathOf(name), () =>
      writeSync(this.openToWrite(name), bytes, 0, bytes.length, offset),
    );
    return written === bytes.length;
  }

  truncate(name: string, size: number): void {
    this.losing.emit(name);
    attempt('write it', this.pathOf(name), () => ftruncateSync(this.openToWrite(name), size));
  }

  setReadOnly(name: string, readOnly: boolean): void {
    attempt('change its permissions', this.pathOf(name), () => {
      const mode = lstatSync(this.pathOf(name)).mode & 0o7777;
      chmodSync(
        this.pathOf(name),
        readOnly ? mode & ~ANYONE_WRITES : (this.writableModes.get(name) ?? mode | OWNER_WRITES),
      );
      if (readOnly) this.writableModes.set(name, mode);
      else this.writableModes.delete(name);
    });
  }

  create(name: string): boolean {
    this.makeFolder();
    if (!this.isFree(name)) return false;
    this.setAside(name);
    const flags = O_WRONLY | O_NOFOLLOW | O_CREAT | O_EXCL;
    attempt('write it', this.pathOf(name), () => closeSync(openSync(this.pathOf(name), flags)));
    this.present.add(name);
    this.made.add(name);
    this.writableModes.delete(name);
    return true;
  }

  remove(name: string): void {
    this.losing.emit(name);
    this.close();
    attempt('remove it', this.pathOf(name), () => rmSync(this.pathOf(name)));
    this.present.delete(name);
    this.made.delete(name);
  }

  rename(from: string, to: string): void {
    this.losing.emit(from);
    this.close();
    if (!this.isFree(to)) throw new InputError('cannot write it: it is not a plain file', { file: this.pathOf(to) });
    this.setAside(to);
    attempt('rename it', this.pathOf(from), () => renameSync(this.pathOf(from), this.pathOf(to)));
    this.present.delete(from);
    this.present.add(to);
    this.writableModes.delete(to);
    if (this.made.delete(from)) this.made.add(to);
  }

  close(): void {
    for (const descriptor of this.descriptors.values()) closeSync(descriptor);
    this.descriptors.clear();
  }

  private makeFolder(): void {
    if (!this.isMissing) return;
    attempt('make it', this.folder, () => mkdirSync(this.folder));
    sayOnce(`note: the files of ${basename(this.folder)}: are in the folder ${this.folder}`);
    this.isMissing = false;
  }

  /** CP/M lets a second file take a name that is in use, and keeps the first. A folder cannot, so the first is renamed. */
  private setAside(name: string): void {
    if (!this.present.has(name)) return;
    const path = this.pathOf(name);
    if (this.made.has(name) || attempt('read it', path, () => lstatSync(path)).size === 0) {
      this.remove(name);
      return;
    }
    let number = 1;
    while (lstatSync(`${path}.old-${number}`, { throwIfNoEntry: false })) number++;
    const spare = `${path}.old-${number}`;
    this.close();
    attempt('rename it', path, () => renameSync(path, spare));
    sayOnce(`warning: the program made a second ${name} without deleting the first, which is now ${spare}`);
  }

  /** Whether a file can have this name: it is not that of a link, a folder or a device. */
  private isFree(name: string): boolean {
    if (process.platform === 'win32' && DEVICE_NAME.test(name)) return false;
    return this.present.has(name) || !lstatSync(this.pathOf(name), { throwIfNoEntry: false });
  }

  /** A new file is in lower case if one with the same stem is, so that hello.asm gives hello.hex. */
  private pathOf(name: string): string {
    const stemOf = (file: string): string => file.split('.')[0];
    let spelling = this.spellings.get(name);
    if (spelling === undefined) {
      const stem = stemOf(name).toLowerCase();
      const hasLowerSibling =
        /[a-z]/.test(stem) && [...this.spellings.values()].some((other) => stemOf(other) === stem);
      spelling = hasLowerSibling ? name.toLowerCase() : name;
      this.spellings.set(name, spelling);
    }
    return join(this.folder, spelling);
  }

  /** CP/M lets an open FCB go on writing to a file that the program has since made read-only. */
  private openToWrite(name: string): number {
    const mode = this.writableModes.get(name);
    if (mode === undefined) return this.open(name, O_WRONLY);
    chmodSync(this.pathOf(name), mode);
    const descriptor = this.open(name, O_WRONLY);
    fchmodSync(descriptor, mode & ~ANYONE_WRITES);
    return descriptor;
  }

  private open(name: string, mode: number): number {
    const key = `${mode} ${name}`;
    if (!this.descriptors.has(key) && this.descriptors.size >= MOST_OPEN) this.close();
    const descriptor = this.descriptors.get(key) ?? openSync(this.pathOf(name), mode | O_NOFOLLOW);
    this.descriptors.set(key, descriptor);
    return descriptor;
  }
}

function hasHostLineEnds(bytes: Uint8Array): boolean {
  return /^[\t\x20-\x7e]*\n[\t\n\x20-\x7e]*$/.test(latin1(bytes));
}
