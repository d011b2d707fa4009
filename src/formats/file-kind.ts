// Tells what kind of file this is, for the command and the page alike: by its name where that tells, or else by its contents.

import { rawDensity } from './disks/disk-image.js';
import type { DiskFormat } from './disks/diskette.js';
import { looksLikeImageDisk } from './disks/imagedisk.js';
import { looksLikeBnpf } from './images/bnpf.js';
import { looksLikeIntelHex } from './images/intel-hex.js';
import { looksLikeMemoryDump } from './images/memory-dump.js';
import { looksLikeSRecords } from './images/s-records.js';
import { looksLikeObjectFile } from './objects/object-records.js';
import { decodeText } from './text/text-decoding.js';

export type FileKind =
  | 'hex'
  | 's-records'
  | 'dump'
  | 'bnpf'
  | 'object'
  | 'source'
  | 'include'
  | 'binary'
  | 'diskette'
  | 'machine'
  | 'scenario'
  | 'snapshot'
  | 'symbols'
  | 'notes'
  | 'zip'
  | 'markdown'
  | 'text';

const TEXT_IMAGES = ['hex', 's-records', 'bnpf', 'dump'] as const;

/** The first that matches counts. */
const NAMES: readonly [RegExp, FileKind][] = [
  [/\.(hex|ihx|ihex)$/i, 'hex'],
  [/\.(s19|s28|s37|srec|mot)$/i, 's-records'],
  [/\.(bnpf|bnf)$/i, 'bnpf'],
  [/\.(asm|a80|mac|src|s)$/i, 'source'],
  [/\.(inc|lib)$/i, 'include'],
  [/\.(obj|o|omf|loc|abs)$/i, 'object'],
  [/\.(bin|rom|com)$/i, 'binary'],
  [/\.(imd|img|dsk)$/i, 'diskette'],
  [/(^|[./\\])(scenario|test)\.ya?ml$/i, 'scenario'],
  [/(^|[./\\])notes\.ya?ml$/i, 'notes'],
  [/\.ya?ml$/i, 'machine'],
  [/\.json$/i, 'snapshot'],
  [/\.sym$/i, 'symbols'],
  [/\.zip$/i, 'zip'],
  [/\.md$/i, 'markdown'],
  [/\.txt$/i, 'text'],
];

export function kindByName(file: string): FileKind | undefined {
  return NAMES.find(([pattern]) => pattern.test(file))?.[1];
}

/** Names such as .bin and .hex are given to images of every kind, so there the contents decide. */
export function fileKind(file: string, bytes: Uint8Array): FileKind | undefined {
  const named = kindByName(file);
  if (named === 'include' && looksLikeObjectFile(bytes)) return 'object';
  if (named !== undefined && !['binary', 'text', 'object', ...TEXT_IMAGES].includes(named)) return named;
  if (looksLikeImageDisk(bytes) || rawDensity(bytes) !== undefined) return 'diskette';
  const kind = programKind(file, bytes);
  if (kind !== 'binary' && kind !== 'text') return kind;
  return named === 'object' ? undefined : named;
}

/** `text` is text in no format that we know. */
export type ProgramKind = (typeof TEXT_IMAGES)[number] | 'object' | 'source' | 'binary' | 'text';

/** How to read a file that has been given as a program or as firmware. */
export function programKind(file: string, bytes: Uint8Array): ProgramKind {
  const named = kindByName(file);
  if (named === 'source') return named;
  if (looksLikeObjectFile(bytes)) return 'object';
  const claimed = TEXT_IMAGES.find((kind) => kind === named);
  const text = decodeText(bytes.subarray(0, 0x10000), file);
  const strangeShare = (text.match(/[^\s\x20-\x7e]/g)?.length ?? 0) / text.length;
  // A hex editor shows each byte as a character too, and that column is nearly a quarter of each row.
  if (strangeShare > 0.1) return strangeShare < 0.25 && looksLikeMemoryDump(text) ? 'dump' : (claimed ?? 'binary');
  if (looksLikeIntelHex(text)) return 'hex';
  if (looksLikeSRecords(text)) return 's-records';
  if (looksLikeBnpf(text)) return 'bnpf';
  if (looksLikeMemoryDump(text)) return 'dump';
  return claimed ?? (isProse(text, bytes) ? 'text' : 'binary');
}

/** A few instructions can be printing characters by chance, and a blank EPROM decodes to nothing. */
function isProse(text: string, bytes: Uint8Array): boolean {
  const isMostOfFile = text.length >= Math.min(bytes.length, 0x10000) / 3;
  const hasControls = /[^\P{Cc}\t\n\f\v]/u.test(text);
  return (
    text.length >= 8 && isMostOfFile && !hasControls && new Set(text).size > 2 && (text.length >= 32 || /\s/.test(text))
  );
}

/** Whether it says where its bytes go, and so can be a machine's program as it is. */
export function isProgramName(file: string): boolean {
  const kind = kindByName(file);
  return kind === 'hex' || kind === 's-records' || kind === 'source';
}

export function isSourceName(file: string): boolean {
  const kind = kindByName(file);
  return kind === 'source' || kind === 'include';
}

export function isYamlName(file: string): boolean {
  const kind = kindByName(file);
  return kind === 'machine' || kind === 'scenario' || kind === 'notes';
}

export function isTextName(file: string): boolean {
  return (
    isProgramName(file) ||
    isYamlName(file) ||
    ['include', 'symbols', 'markdown', 'text', 'bnpf'].includes(kindByName(file) ?? '')
  );
}

/** A CP/M program, which runs at 0100H. */
export function isComName(file: string): boolean {
  return /\.com$/i.test(file);
}

/** The format in which a new diskette image of this name is written. */
export function diskFormatByName(file: string): DiskFormat {
  return /\.imd$/i.test(file) ? 'imd' : 'raw';
}
