// Reads a program or firmware, in whatever form it comes.

import { type Assembly, assemble } from '../asm/assembler.js';
import { formatDiagnostic } from '../asm/diagnostics.js';
import { InputError } from '../core/errors.js';
import { parseHexNumber, quote } from '../core/text-format.js';
import { readBnpf } from '../formats/bnpf.js';
import { kindByName, programKind } from '../formats/file-kind.js';
import { binaryImage, type Image } from '../formats/image.js';
import { readIntelHex } from '../formats/intel-hex.js';
import { readLocatedFile } from '../formats/located-file.js';
import { readMemoryDump } from '../formats/memory-dump.js';
import { readSRecords } from '../formats/s-records.js';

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
  /** Hears of what was doubtful in the file, but did not stop it being read. */
  warn?(message: string): void;
}

const READERS = { hex: readIntelHex, 's-records': readSRecords, dump: readMemoryDump, object: readLocatedFile };
const NOT_AN_IMAGE = 'this is text, but not Intel HEX, S-records, BNPF or a memory dump';

/** Reads `FILE` or `FILE@ADDRESS`, in whatever format it is. Source gives an Assembly, with its symbols. */
export function loadProgram(name: string, options: LoadOptions): Image {
  const { read, from, warn } = options;
  const [, path = name, suffix] = /^(.+)@([^@./\\]*)$/.exec(name) ?? [];
  const given = suffix === undefined ? undefined : parseAddress(suffix);
  const { file, source } = read(path, from);
  const kind = programKind(file, source);
  if (kind === 'text') {
    if (given === undefined && kindByName(file) !== 'binary')
      throw new InputError(`${NOT_AN_IMAGE}; name source FILE.asm, or add @ADDRESS to take its bytes as they are`, {
        file,
      });
    warn?.(`warning: ${file}: ${NOT_AN_IMAGE}; its bytes are taken as they are`);
  }
  if (kind === 'binary' || kind === 'text' || kind === 'bnpf') {
    const address = given ?? options.address;
    if (address === undefined) {
      const what = kind === 'bnpf' ? 'BNPF' : 'a binary';
      throw new InputError(
        `${what} does not say where it goes; add the address, as in FILE.bin@3D00H, or @0 for a dump of firmware`,
        { file },
      );
    }
    return binaryImage(kind === 'bnpf' ? readBnpf(source, file) : source, address, file);
  }
  if (given !== undefined)
    throw new InputError('this file gives its own addresses; @ADDRESS is for binaries', { file });
  if (kind !== 'source') {
    const { notes = [], ...image } = READERS[kind](source, file);
    for (const note of notes) warn?.(`warning: ${note}`);
    return image;
  }
  const assembly = assemble(source, { file, include: read });
  for (const warning of assembly.warnings) warn?.(formatDiagnostic(warning));
  if (assembly.segments.length === 0) throw new InputError('the source makes no code', { file });
  return assembly;
}
