// Tells what kind of file this is, for the command and the page alike: by its name where that tells, or else by its contents.

import { rawDensity } from './disk-image.js';
import type { DiskFormat } from './diskette.js';
import { looksLikeImageDisk } from './imagedisk.js';
import { looksLikeIntelHex } from './intel-hex.js';

export type FileKind =
  | 'hex'
  | 'source'
  | 'include'
  | 'binary'
  | 'diskette'
  | 'machine'
  | 'scenario'
  | 'snapshot'
  | 'symbols'
  | 'zip'
  | 'text';

/** The first that matches counts. */
const NAMES: readonly [RegExp, FileKind][] = [
  [/\.(hex|ihx|ihex)$/i, 'hex'],
  [/\.(asm|a80|mac|src|s)$/i, 'source'],
  [/\.(inc|lib)$/i, 'include'],
  [/\.(bin|rom|com)$/i, 'binary'],
  [/\.(imd|img|dsk)$/i, 'diskette'],
  [/(^|[./\\])(scenario|test)\.ya?ml$/i, 'scenario'],
  [/\.ya?ml$/i, 'machine'],
  [/\.json$/i, 'snapshot'],
  [/\.sym$/i, 'symbols'],
  [/\.zip$/i, 'zip'],
  [/\.txt$/i, 'text'],
];

export function kindByName(file: string): FileKind | undefined {
  return NAMES.find(([pattern]) => pattern.test(file))?.[1];
}

/** Names such as .bin are given to files of every kind, so there the contents decide. Undefined if nothing tells. */
export function fileKind(file: string, bytes: Uint8Array): FileKind | undefined {
  const named = kindByName(file);
  if (named !== undefined && named !== 'binary') return named;
  if (looksLikeImageDisk(bytes) || rawDensity(bytes) !== undefined) return 'diskette';
  return looksLikeIntelHex(bytes) ? 'hex' : named;
}

export type ProgramKind = 'hex' | 'source' | 'binary';

/** How to read a file that has been given as a program or as firmware. */
export function programKind(file: string, bytes: Uint8Array): ProgramKind {
  const named = kindByName(file);
  if (named === 'hex' || named === 'source') return named;
  return looksLikeIntelHex(bytes) ? 'hex' : 'binary';
}

/** Whether it says where its bytes go, and so can be a machine's program as it is. */
export function isProgramName(file: string): boolean {
  const kind = kindByName(file);
  return kind === 'hex' || kind === 'source';
}

export function isYamlName(file: string): boolean {
  const kind = kindByName(file);
  return kind === 'machine' || kind === 'scenario';
}

export function isTextName(file: string): boolean {
  return isProgramName(file) || isYamlName(file) || ['include', 'symbols', 'text'].includes(kindByName(file) ?? '');
}

/** A CP/M program, which runs at 0100H. */
export function isComName(file: string): boolean {
  return /\.com$/i.test(file);
}

/** The format in which a new diskette image of this name is written. */
export function diskFormatByName(file: string): DiskFormat {
  return /\.imd$/i.test(file) ? 'imd' : 'raw';
}
