import { InputError } from '../core/errors.js';
import { flatten, type Image } from '../formats/image.js';
import { writeIntelHex } from '../formats/intel-hex.js';
import { checkWritable, keepApart, keepDistinct, writeWhole } from './files.js';
import { filesRead } from './load.js';
import { print } from './messages.js';

export function withExtension(file: string, extension: string): string {
  return file.replace(/(\.[^./\\@]*)?(@[^./\\]*)?$/, extension);
}

/** An image in the form that the file's name asks for. */
export function imageContents(image: Image, file: string): string | Uint8Array {
  if (/\.(hex|ihx)$/i.test(file)) return writeIntelHex(image);
  if (/\.(bin|com|rom)$/i.test(file)) return flatten(image);
  throw new InputError('name the output .hex for Intel HEX, or .bin, .rom or .com for a binary', { file });
}

/** Checks every name first, so that a mistake in one leaves all as they were. `-` is stdout. */
export function writeOutputs(outputs: Iterable<readonly [file: string, contents: string | Uint8Array]>): void {
  const files = [...outputs];
  keepDistinct(files.map(([file]) => file));
  for (const [file] of files.filter(([name]) => name !== '-')) {
    keepApart(file, filesRead);
    checkWritable(file);
  }
  for (const [file, contents] of files) {
    if (file === '-') print(contents);
    else writeWhole(file, contents);
  }
}
