// Gathers the records of a file into an image, as a real loader does: a later byte replaces an earlier one.

import { describePlace, InputError } from '../../core/errors.js';
import { ADDRESS_SPACE } from '../../core/memory.js';
import { addressH, byteH, count } from '../../core/text-format.js';
import type { RecordFormat } from './damaged-records.js';
import { hasLostItsMark } from './damaged-records.js';
import type { Image } from './image.js';
import { ImageBuilder } from './image.js';

/** Where a comment begins, if that is the first thing from `from` on and before `to`. Otherwise `to`. */
export function commentIn(line: string, from: number, to: number): number {
  const blanks = /^\s*(?=;|#|\/\/)/.exec(line.slice(from, to));
  return blanks ? from + blanks[0].length : to;
}

export class RecordLoader {
  /** The line being read, for messages. */
  line: number | undefined;
  private readonly image = new ImageBuilder();
  private readonly notes: string[] = [];
  private firstPatch: string | undefined;
  private patched = 0;
  private commentedOut: string | undefined;

  constructor(private readonly file: string | undefined) {}

  store(address: number, data: ArrayLike<number>): void {
    if (address + data.length > ADDRESS_SPACE) this.fail(`data at ${addressH(address)} runs past the 8080's 64 KB`);
    for (let i = 0; i < data.length; i++) {
      const before = this.image.get(address + i);
      if (before !== undefined && before !== data[i]) {
        this.patched++;
        this.firstPatch ??= this.placed(
          `${addressH(address + i)} is given twice, as ${byteH(before)} and then as ${byteH(data[i])}`,
        );
      }
      this.image.set(address + i, data[i]);
    }
  }

  note(text: string): void {
    this.notes.push(this.placed(text));
  }

  /** A record behind a comment mark may be there on purpose, or its own mark may have been misread. */
  skipComment(text: string, format: RecordFormat): void {
    if (this.commentedOut === undefined && hasLostItsMark(text, format))
      this.commentedOut = this.placed('this comment holds a whole record, which is not loaded');
  }

  fail(reason: string, line: number | undefined = this.line): never {
    throw new InputError(reason, { file: this.file, line });
  }

  build(start?: number): Image {
    const image = this.image.build(start);
    const others = this.patched > 1 ? `, here and in ${count(this.patched - 1, 'more byte')}` : '';
    const patches = this.firstPatch ? [`${this.firstPatch}; the later value wins${others}`] : [];
    const notes = [...patches, ...(this.commentedOut ? [this.commentedOut] : []), ...this.notes];
    return notes.length > 0 ? { ...image, notes } : image;
  }

  private placed(text: string): string {
    const place = describePlace({ file: this.file, line: this.line });
    return place === '' ? text : `${place}: ${text}`;
  }
}
