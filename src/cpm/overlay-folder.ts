// A folder that also shows the files of a second one, and never changes that second one.

import type { CpmFile, CpmFolder } from './folder.js';

export class OverlayFolder implements CpmFolder {
  /** Until this is set, the second folder's files are out of sight. */
  showsBelow = false;
  /** The files that the program has deleted or renamed. */
  private readonly hidden = new Set<string>();
  private readonly seen = new Set<string>();

  constructor(
    private readonly own: CpmFolder,
    private readonly below: CpmFolder,
    /** Called with each file that the program asks for, and that only the second folder has. */
    private readonly onlyBelow: (name: string) => void,
  ) {}

  list(): CpmFile[] {
    const own = this.own.list();
    const names = new Set(own.map(({ name }) => name));
    const below = this.showsBelow ? this.below.list() : [];
    return [...own, ...below.filter(({ name }) => !names.has(name) && !this.hidden.has(name))];
  }

  read(name: string, offset: number, length: number): Uint8Array | undefined {
    return (this.isBorrowed(name) ? this.below : this.own).read(name, offset, length);
  }

  lookingFor(name: string): void {
    if (!this.isOnlyBelow(name)) return;
    if (this.showsBelow) this.seen.add(name);
    this.onlyBelow(name);
  }

  /** Call before the second folder loses a file. A program that has seen it here too counts on that copy. */
  keepIfSeen(name: string): void {
    if (this.seen.has(name) && this.isBorrowed(name)) this.copyUp(name, name);
  }

  write(name: string, offset: number, bytes: Uint8Array): boolean {
    if (this.isBorrowed(name) && !this.copyUp(name, name)) return false;
    return this.own.write(name, offset, bytes);
  }

  truncate(name: string, size: number): void {
    if (!this.isBorrowed(name) || this.copyUp(name, name)) this.own.truncate?.(name, size);
  }

  setReadOnly(name: string, readOnly: boolean): void {
    if (!this.isBorrowed(name) || this.copyUp(name, name)) this.own.setReadOnly?.(name, readOnly);
  }

  create(name: string): boolean {
    return this.own.create(name);
  }

  remove(name: string): void {
    if (!this.isBorrowed(name)) this.own.remove(name);
    this.hidden.add(name);
  }

  rename(from: string, to: string): void {
    if (this.isBorrowed(from)) this.copyUp(from, to);
    else this.own.rename(from, to);
    this.hidden.add(from);
  }

  private isBorrowed(name: string): boolean {
    return this.showsBelow && this.isOnlyBelow(name);
  }

  private isOnlyBelow(name: string): boolean {
    const isIn = (folder: CpmFolder): boolean => folder.read(name, 0, 0) !== undefined;
    return !this.hidden.has(name) && !isIn(this.own) && isIn(this.below);
  }

  private copyUp(from: string, to: string): boolean {
    const size = this.below.list().find(({ name }) => name === from)?.size ?? 0;
    return this.own.create(to) && this.own.write(to, 0, this.below.read(from, 0, size) ?? new Uint8Array());
  }
}
