import { type AssembleOptions, assemble } from '../asm/assemble.js';
import { InputError } from '../core/errors.js';
import { binaryImage, type Image } from '../formats/image.js';
import { looksLikeIntelHex, readIntelHex } from '../formats/intel-hex.js';

export type ProgramKind = 'hex' | 'source' | 'binary';

/** By the name where that tells, and otherwise by the contents. */
export function programKind(file: string, bytes: Uint8Array): ProgramKind {
  if (/\.(hex|ihx|ihex)$/i.test(file)) return 'hex';
  if (/\.(asm|a80|mac|src|s)$/i.test(file)) return 'source';
  return looksLikeIntelHex(bytes) ? 'hex' : 'binary';
}

export interface ProgramOptions extends AssembleOptions {
  file: string;
  /** Where a binary goes. */
  address?: number;
}

/** Reads Intel HEX, assembly source or a binary. Source gives an Assembly, with its symbols. */
export function readProgram(bytes: Uint8Array, options: ProgramOptions): Image {
  const { file, address } = options;
  const kind = programKind(file, bytes);
  if (kind === 'binary') {
    if (address === undefined)
      throw new InputError('a binary does not say where it goes; add the address, as in FILE.bin@3D00H', { file });
    return binaryImage(bytes, address, file);
  }
  const image = kind === 'hex' ? readIntelHex(bytes, file) : assemble(bytes, options);
  if (image.segments.length === 0) throw new InputError('the source makes no code', { file });
  return image;
}
