// The checksums of the files that a command has written in a folder, so that it can tell them from the user's.

import { lstatSync } from 'node:fs';
import { join } from 'node:path';
import { crc32 } from '../../core/bytes.js';
import { attempt, statOf } from './file-system.js';
import type { Output } from './output-plan.js';
import { readInput } from './reading.js';

export function asBytes(contents: string | Uint8Array): Uint8Array {
  return typeof contents === 'string' ? new TextEncoder().encode(contents) : contents;
}

/** Each line of the record is a CRC-32 and a name. */
export class WrittenFiles {
  private readonly lines: Set<string>;

  constructor(
    private readonly folder: string,
    private readonly command: string,
    private readonly record: string,
  ) {
    this.lines = new Set(new TextDecoder().decode(this.contentsOf(record)).split('\n').filter(Boolean));
  }

  /** Only plain names count, so a record can never lead out of its folder. */
  get names(): string[] {
    return [...new Set([...this.lines].flatMap((line) => /^\w{8} ([^/\\]+)$/.exec(line)?.[1] ?? []))];
  }

  contentsOf(name: string): Uint8Array | undefined {
    const file = join(this.folder, name);
    return statOf(file) ? readInput(file) : undefined;
  }

  /** Whether the file is missing, or is just as the command left it. A link leads to a file that the user has moved. */
  isReplaceable(name: string): boolean {
    if (this.isLink(name)) return false;
    const old = this.contentsOf(name);
    return !old || this.lines.has(`${crc32(old)} ${name}`);
  }

  isLink(name: string): boolean {
    const file = join(this.folder, name);
    return attempt('read it', file, () => lstatSync(file, { throwIfNoEntry: false })?.isSymbolicLink() ?? false);
  }

  /** Notes a file that is about to be written. Ask `isReplaceable` first: the plan does not check this output's kind. */
  add(name: string, contents: string | Uint8Array): Output {
    this.lines.add(`${crc32(asBytes(contents))} ${name}`);
    return this.output(name, contents);
  }

  forget(name: string): void {
    for (const line of this.lines) if (line.endsWith(` ${name}`)) this.lines.delete(line);
  }

  recordOutput(): Output {
    return this.output(this.record, [...this.lines].map((line) => `${line}\n`).join(''));
  }

  private output(name: string, contents: string | Uint8Array): Output {
    return { file: join(this.folder, name), kind: 'data', option: this.command, contents, alsoReplaces: () => true };
  }
}
