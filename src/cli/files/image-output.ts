// An image as an output, in the format that the file's name asks for.

import { InputError } from '../../core/errors.js';
import { kindByName } from '../../formats/file-kind.js';
import { flatten, type Image } from '../../formats/images/image.js';
import { writeIntelHex } from '../../formats/images/intel-hex.js';
import { writeSRecords } from '../../formats/images/s-records.js';
import type { Output } from './output-plan.js';

const WRITERS = {
  hex: writeIntelHex,
  's-records': writeSRecords,
  binary: (image: Image): Uint8Array => flatten(image),
};

export function imageKindOf(file: string): keyof typeof WRITERS {
  const kind = kindByName(file);
  if (kind === 'hex' || kind === 's-records' || kind === 'binary') return kind;
  throw new InputError('name the output .hex for Intel HEX, .s19 for S-records, or .bin, .rom or .com for a binary', {
    file,
  });
}

export function imageContents(image: Image, file: string): string | Uint8Array {
  return WRITERS[imageKindOf(file)](image);
}

export function imageOutput(image: Image, file: string, option = '-o'): Output {
  return { file, option, kind: imageKindOf(file), contents: imageContents(image, file) };
}

export function withExtension(file: string, extension: string): string {
  return file.replace(/(\.[^./\\@]*)?(@[^./\\]*)?$/, extension);
}
