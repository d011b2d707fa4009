// Reads a program or firmware, in whatever form it comes.

import { InputError, within } from '../../core/errors.js';
import type { FileWarning, FileWarningListeners } from '../../core/file-warnings.js';
import { parseHexNumber, quote } from '../../core/text-format.js';
import { kindByName, programKind } from '../../formats/file-kind.js';
import { readBnpf } from '../../formats/images/bnpf.js';
import { binaryImage, type Image } from '../../formats/images/image.js';
import { readIntelHex } from '../../formats/images/intel-hex.js';
import { readMemoryDump } from '../../formats/images/memory-dump.js';
import { readSRecords } from '../../formats/images/s-records.js';
import { readLocatedFile } from '../../formats/objects/located-file.js';
import type { ObjectFile } from '../../formats/objects/object-module.js';
import { needsLocating } from '../../formats/objects/object-module.js';
import { readObjectFile } from '../../formats/objects/object-reader.js';
import { looksLikeObjectFile } from '../../formats/objects/object-records.js';
import { debugInfoOf } from '../../formats/symbols/debug-info.js';
import { type Assembly, assembleModule } from '../../toolchain/asm/assembler.js';
import { fileWarningsOf, formatFileWarning } from '../../toolchain/asm/diagnostics.js';
import type { SourceOptions } from '../../toolchain/asm/passes.js';
import type { LocateOptions } from '../../toolchain/link/layout.js';
import type { LinkedProgram } from '../../toolchain/link/linker.js';
import { link } from '../../toolchain/link/linker.js';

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

export interface BuildOptions extends SourceOptions {
  /** Where relocatable code goes. */
  locate?: LocateOptions;
}

export interface LoadOptions extends BuildOptions, FileWarningListeners {
  read: FileReader;
  /** The file in which the name is written. */
  from?: string;
  /** Where a binary goes if its name does not say. */
  address?: number;
}

const READERS = { hex: readIntelHex, 's-records': readSRecords, dump: readMemoryDump, object: readLocatedFile };
const NOT_AN_IMAGE = 'this is text, but not Intel HEX, S-records, BNPF or a memory dump';

/** Reads `FILE` or `FILE@ADDRESS`, in whatever format it is. Source gives an Assembly, with its symbols. */
export function loadProgram(name: string, options: LoadOptions): Image {
  const { read, from } = options;
  const [, path = name, suffix] = /^(.+)@([^@./\\]*)$/.exec(name) ?? [];
  const given = suffix === undefined ? undefined : parseAddress(suffix);
  const { file, source } = read(path, from);
  const kind = programKind(file, source);
  if (kind === 'text') {
    if (given === undefined && kindByName(file) !== 'binary')
      throw new InputError(`${NOT_AN_IMAGE}; name source FILE.asm, or add @ADDRESS to take its bytes as they are`, {
        file,
      });
    tell(options, {
      kind: 'text-as-binary',
      place: { file },
      message: `${NOT_AN_IMAGE}; its bytes are taken as they are`,
    });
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
  if (kind === 'source' || (kind === 'object' && isUnlocated(source, file))) {
    const input = readLinkInput({ file, source }, options);
    const isAbsolute = 'symbols' in input && !needsLinker(input, options.locate);
    return withCode(isAbsolute ? input : linkInputs([input], options, file), file);
  }
  const { notes = [], ...image } = READERS[kind](source, file);
  for (const message of notes) tell(options, { kind: 'doubtful-image', place: {}, message });
  if (kind !== 'object') return image;
  const info = debugInfoOf(readObjectFile(source, file).modules[0]);
  const program: Assembly = { ...image, ...info, dialect: 'intel', lines: [], warnings: [] };
  return program;
}

/** One name is a program in any format. Several are sources, objects and libraries, which are linked. */
export function loadPrograms(names: readonly string[], options: LoadOptions): Image {
  return names.length === 1 ? loadProgram(names[0], options) : linkFiles(names, options);
}

export function linkFiles(names: readonly string[], options: LoadOptions): LinkedProgram {
  const inputs = names.map((name) => readLinkInput(options.read(name, options.from), options));
  return withCode(linkInputs(inputs, options), undefined);
}

/** An absolute source needs it only if it may be moved, or to check where a CP/M program starts. */
function needsLinker(source: Assembly, { com, code }: LocateOptions = {}): boolean {
  const mayMove = (com || code !== undefined) && source.opening?.hasOrg === false;
  const startsLate = com && source.start !== undefined && source.segments[0]?.address !== source.start;
  return Boolean(source.relocatable || mayMove || startsLate);
}

function isUnlocated(source: Uint8Array, file: string): boolean {
  const { modules, isLibrary } = readObjectFile(source, file);
  return !isLibrary && modules.some(needsLocating);
}

function readLinkInput({ file, source }: ReturnType<FileReader>, options: LoadOptions): Assembly | ObjectFile {
  const { dialect, defines, includeFolders, read } = options;
  if (programKind(file, source) !== 'source') {
    if (looksLikeObjectFile(source)) return readObjectFile(source, file);
    throw new InputError("this is neither source, named FILE.asm, nor an object file or a library in Intel's format", {
      file,
    });
  }
  const assembly = assembleModule(source, { file, dialect, defines, includeFolders, include: read });
  for (const warning of fileWarningsOf(assembly.warnings)) tell(options, warning);
  return assembly;
}

function linkInputs(inputs: readonly (Assembly | ObjectFile)[], options: LoadOptions, file?: string): LinkedProgram {
  const program = within({ file }, () => link(inputs, options.locate));
  for (const warning of program.linkWarnings ?? []) tell(options, warning);
  return program;
}

export function tell({ warn, onFileWarning }: FileWarningListeners, warning: FileWarning): void {
  warn?.(formatFileWarning(warning));
  onFileWarning?.(warning);
}

function withCode<Program extends Image>(program: Program, file: string | undefined): Program {
  if (program.segments.length === 0)
    throw new InputError(file === undefined ? 'these make no code' : 'the source makes no code', { file });
  return program;
}
