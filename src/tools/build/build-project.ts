// From a machine file to all that is needed to burn its EPROMs. The same input always gives the same files.

import { InputError, within } from '../../core/errors.js';
import type { FileWarning } from '../../core/file-warnings.js';
import { addressH, quote, rangeH } from '../../core/text-format.js';
import { binaryImage } from '../../formats/images/image.js';
import { writeIntelHex } from '../../formats/images/intel-hex.js';
import { writeSymbolFile } from '../../formats/symbols/symbol-file.js';
import { openMachineFile } from '../../machine/config/machine-file.js';
import type { ComputerSettings } from '../../machine/config/machine-schema.js';
import { isAssembly, tell } from '../../machine/config/program-files.js';
import type { Assembly } from '../../toolchain/asm/assembler.js';
import { formatListing } from '../../toolchain/asm/listing.js';
import type { SourceOptions } from '../../toolchain/asm/passes.js';
import { isLinked } from '../../toolchain/link/linker.js';
import type { MappedProgram } from '../../toolchain/link/map-file.js';
import { formatAnyMap } from '../../toolchain/link/map-file.js';
import type { ProjectOptions } from '../project/project-settings.js';
import type { BuiltBoard } from './board-images.js';
import { buildBoard } from './board-images.js';
import { builtMachineFile } from './built-machine.js';

export interface BuildProjectOptions extends ProjectOptions {
  /** What the files' names begin with. That of the first source, unless given. */
  name?: string;
  /** How the listing and the map name a file that has been read. It must not depend on where the project is. */
  nameInListing(file: string): string;
  /** How the built machine file names a file that the project's machine file names so. */
  nameFromBuild(name: string): string;
}

export interface Build {
  /** By name. */
  files: Map<string, string | Uint8Array>;
  /** The first board, and any peer. */
  boards: BuiltBoard[];
  fileWarnings: FileWarning[];
}

type NamedFile = [name: string, contents: string | Uint8Array];

/** An @ in a name would be taken for an address. */
const UNSAFE_IN_NAME = /[^\p{L}\p{N}_.+-]|^[.-]/gu;

export function buildProject(
  { machine, ...sourceOptions }: SourceOptions & { machine: string },
  options: BuildProjectOptions,
): Build {
  if (options.name === '' || options.name?.match(UNSAFE_IN_NAME))
    throw new InputError(`${quote(options.name)} cannot name the files; use letters, digits, - and _`);
  const fileWarnings: FileWarning[] = [];
  const onFileWarning = (warning: FileWarning): void => {
    fileWarnings.push(warning);
    tell(options, warning);
  };
  const { file, source } = options.read(machine, options.from);
  const opened = openMachineFile(source, { ...options, ...sourceOptions, file, onFileWarning, warn: undefined });
  const { settings } = opened;
  if (settings.boot) throw new InputError('a machine that boots a diskette has no firmware to build', { file });
  const name = nameOfFirmware(settings);
  if (name === undefined) throw new InputError('it names no firmware; give the sources as its program', { file });

  const config = opened.config();
  const first = options.name ?? name;
  const boards = [within({ file }, () => buildBoard(config, first, onFileWarning))];
  const { peer } = config;
  if (peer) boards.push(within({ file }, () => buildBoard(peer, `${first}-peer`, onFileWarning)));
  const files = new Map<string, string | Uint8Array>([
    ...boards.flatMap((board) => filesOf(board, options.nameInListing)),
    ['checksums.txt', checksums(boards)],
    ['machine.yaml', builtMachineFile(source, settings, boards, options.nameFromBuild)],
  ]);
  return { files, boards, fileWarnings };
}

function nameOfFirmware({ program, rom, cards = [] }: ComputerSettings): string | undefined {
  const onCards = cards.map((card) => ('image' in card ? card.image : undefined));
  const file = [program?.[0], rom?.image, ...Object.values(rom?.sockets ?? {}), ...onCards].find(Boolean);
  return file && (file.replace(/^.*[/\\]|(\.A2[3-6])?\.[^.]*$/gi, '').replace(UNSAFE_IN_NAME, '_') || 'firmware');
}

function filesOf({ name, program, image, eproms }: BuiltBoard, nameInListing: (file: string) => string): NamedFile[] {
  const files = eproms.flatMap(({ stem, bytes }): NamedFile[] => [
    [`${stem}.bin`, bytes],
    [`${stem}.hex`, writeIntelHex(binaryImage(bytes))],
  ]);
  files.push([`${name}.hex`, writeIntelHex(image)]);
  if (!isAssembly(program)) return files;
  const rename = (file: string | undefined): string | undefined => file && nameInListing(file);
  const lines = program.lines.map((line) => ({ ...line, file: rename(line.file) }));
  if (lines.length > 0) files.push([`${name}.lst`, formatListing({ ...program, lines })]);
  files.push([`${name}.map`, formatAnyMap(mapOf(program, rename))]);
  if (program.symbols.size > 0) files.push([`${name}.sym`, writeSymbolFile(program.symbols)]);
  return files;
}

/** Warnings are left out, since they name files by their paths. */
function mapOf(program: Assembly, rename: (file: string | undefined) => string | undefined): MappedProgram {
  if (isLinked(program)) {
    const parts = program.parts.map((part) => ({
      ...part,
      module: { ...part.module, file: rename(part.module.file) },
    }));
    return { ...program, parts, notes: [] };
  }
  const map = program.segments.map(({ address, bytes }) => ({ name: 'ABSOLUTE', address, size: bytes.length }));
  return { map, parts: [], module: program.module ?? { publics: [] }, start: program.start, notes: [] };
}

/** The sum is what an EPROM programmer shows, and what is written on the part's label. */
function checksums(boards: readonly BuiltBoard[]): string {
  const rows = boards
    .flatMap(({ eproms }) => eproms)
    .map(
      ({ address, bytes, sum, crc32, part, stem }) =>
        `${addressH(sum)}  ${crc32}  ${rangeH(address, bytes.length)}  ${part.padEnd(7)}  ${stem}.bin\n`,
    );
  return `SUM    CRC-32    ADDRESSES    PART     FILE\n${rows.join('')}`;
}
