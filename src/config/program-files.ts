// Reads a program or firmware, in whatever form it comes.
import { type Assembly, assemble } from '../asm/assembler.js';
import { InputError } from '../core/errors.js';
import { parseHexNumber, quote } from '../core/text-format.js';
import { programKind } from '../formats/file-kind.js';
import { binaryImage, type Image } from '../formats/image.js';
import { readIntelHex } from '../formats/intel-hex.js';

/** Finds the file that is named `name` in the file `from`. Throws an InputError if it cannot. */
export type FileReader = (name: string, from: string | undefined) => { file: string; source: Uint8Array };

export function isAssembly(image: Image | Uint8Array | undefined): image is Assembly {
  return image !== undefined && 'symbols' in image;
}

/** After an @, and on the command line, an address is always hex: `3D00`, `3D00H` or `0x3D00`. */
export function parseAddress(text: string): number {
  const address = parseHexNumber(text) ?? parseHexNumber(`${text}H`);
  if (address === undefined || address > 0xffff)
    throw new InputError(`${quote(text)} is not an address from 0000H to FFFFH`);
  return address;
}

export interface LoadOptions {
  read: FileReader;
  /** The file in which the name is written. */
  from?: string;
  /** Where a binary goes if its name does not say. */
  address?: number;
}

/** Reads `FILE.hex`, `FILE.asm` or `FILE.bin@ADDRESS`. Source gives an Assembly, with its symbols. */
export function loadProgram(name: string, { read, from, address }: LoadOptions): Image {
  const [, path = name, suffix] = /^(.+)@([^@./\\]*)$/.exec(name) ?? [];
  const at = suffix === undefined ? address : parseAddress(suffix);
  const { file, source } = read(path, from);
  const kind = programKind(file, source);
  if (kind === 'binary') {
    if (at === undefined)
      throw new InputError(
        'a binary does not say where it goes; add the address, as in FILE.bin@3D00H, or @0 for a dump of firmware',
        { file },
      );
    return binaryImage(source, at, file);
  }
  if (suffix !== undefined)
    throw new InputError('this file gives its own addresses; @ADDRESS is for binaries', { file });
  const image = kind === 'hex' ? readIntelHex(source, file) : assemble(source, { file, include: read });
  if (image.segments.length === 0) throw new InputError('the source makes no code', { file });
  return image;
}
