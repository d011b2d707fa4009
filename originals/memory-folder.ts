// A CP/M program's disk, held in memory.

import type { CpmFile, CpmFolder } from '../src/cpm/folder.js';

export class MemoryFolder implements CpmFolder {
  readonly files: Map<string, Uint8Array> = new Map();

  list(): CpmFile[] {
    return [...this.files].map(([name, { length }]) => ({ name, size: length }));
  }

  read(name: string, offset: number, length: number): Uint8Array | undefined {
    return this.files.get(name)?.slice(offset, offset + length);
  }

  write(name: string, offset: number, bytes: Uint8Array): boolean {
    const old = this.files.get(name);
    if (!old) return false;
    const grown = new Uint8Array(Math.max(old.length, offset + bytes.length));
    grown.set(old);
    grown.set(bytes, offset);
    this.files.set(name, grown);
    return true;
  }

  create(name: string): boolean {
    this.files.set(name, new Uint8Array());
    return true;
  }

  remove(name: string): void {
    this.files.delete(name);
  }

  rename(from: string, to: string): void {
    this.files.set(to, this.files.get(from) ?? new Uint8Array());
    this.files.delete(from);
  }
}
