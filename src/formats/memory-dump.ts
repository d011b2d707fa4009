// Reads a memory dump, as captured from a monitor or DDT, or written by xxd or hexdump -C. It has no checksum, so
// anything that looks like a damaged row is refused.

import { InputError } from '../core/errors.js';
import { addressH } from '../core/text-format.js';
import type { Image } from './image.js';
import { RecordLoader } from './record-loader.js';
import { decodeText, linesOf } from './text-decoding.js';

/** An address, and then bytes. xxd runs two bytes together, after an address of eight digits and a colon. */
const ROW = /^\s*(?:0x|\$)?([0-9a-f]{4,8})H?(?:\s*[:=]\s*|\s+)([0-9a-f]{2}(?![0-9a-z]).*)$/i;
const XXD_ROW = /^([0-9a-f]{8}): ((?:[0-9a-f]{4} ?)+(?:[0-9a-f]{2})?)(?: {2}.*)?$/i;
const BYTE = /([0-9a-f]{2})(?:[ \t-]+|$)/iy;
const SEVERAL_BYTES = /(^|\s)([0-9a-f]{2}\s+){3}[0-9a-f]{2}(\s|$)/i;
const LONGEST_ROW = 512;

interface Row {
  address: number;
  /** Undefined if the row is damaged. */
  bytes: number[] | undefined;
}

/** A listing has rows too, but they go on with source. */
export function looksLikeMemoryDump(text: string): boolean {
  const rows = [...linesOf(withoutStyle(text))].flatMap((line) => parseRow(line) ?? []);
  const sound = rows.filter(({ bytes }) => bytes);
  return sound.length > 0 && sound.length >= rows.length / 2;
}

/** Prompts and commands between the rows are passed over. */
export function readMemoryDump(input: Uint8Array | string, file?: string): Image {
  const loader: RecordLoader = new RecordLoader(file);
  let line = 0;
  let last: { end: number; bytes: number[]; line: number } | undefined;
  let repeats = false;
  for (const text of linesOf(withoutStyle(decodeText(input, file)))) {
    loader.line = ++line;
    const bareAddress = /^([0-9a-f]{8})$/i.exec(text.trim());
    const row = bareAddress ? { address: Number.parseInt(bareAddress[1], 16), bytes: [] } : parseRow(text);
    if (!row) {
      if (SEVERAL_BYTES.test(text.slice(0, LONGEST_ROW))) loader.fail('this row of the dump has a damaged address');
      repeats ||= text.trim() === '*';
      continue;
    }
    const { address, bytes } = row;
    if (!bytes) loader.fail('this row of the dump has something in it that is not a byte');
    if (last && repeats && last.bytes.length > 0) {
      for (let at = last.end; at < address; at += last.bytes.length)
        loader.store(at, last.bytes.slice(0, address - at));
    } else if (last?.line === line - 1 && address !== last.end && Math.abs(address - last.end) <= 16) {
      loader.fail(
        `this row is at ${addressH(address)}, but the one before ends at ${addressH(last.end - 1)}; bytes were lost or gained`,
      );
    }
    if (bytes.length > 0) loader.store(address, bytes);
    last = { end: address + bytes.length, bytes, line };
    repeats = false;
  }
  const image = loader.build();
  if (image.segments.length === 0) throw new InputError('the file has no rows of a dump', { file });
  return image;
}

/** A capture may have a terminal's colours in it, and a web page its hard spaces. */
function withoutStyle(text: string): string {
  return text.replace(/\p{Cc}\[[\d;]*[mK]/gu, '').replaceAll('\u00a0', ' ');
}

function parseRow(line: string): Row | undefined {
  const text = line.slice(0, LONGEST_ROW).trimEnd();
  const xxd = XXD_ROW.exec(text);
  const match = xxd ?? ROW.exec(text);
  if (!match) return undefined;
  const address = Number.parseInt(match[1], 16);
  if (line.length > LONGEST_ROW) return { address, bytes: undefined };
  return { address, bytes: bytesIn(xxd ? match[2].replace(/[0-9a-f]{2}/gi, '$& ') : match[2]) };
}

/** The bytes may be followed by the same bytes as text, which may itself look like hex. */
function bytesIn(text: string): number[] | undefined {
  const bytes: number[] = [];
  let at = 0;
  for (;;) {
    const rest = text.slice(at);
    if (rest === '' || (bytes.length > 0 && isTextOf(bytes, rest))) return bytes;
    BYTE.lastIndex = at;
    const match = BYTE.exec(text);
    if (!match) return undefined;
    bytes.push(Number.parseInt(match[1], 16));
    at = BYTE.lastIndex;
  }
}

function isTextOf(bytes: readonly number[], column: string): boolean {
  const shown = bytes.filter((byte) => byte !== 0x20);
  const matches = (text: string): boolean => {
    const chars = text.replace(/\s/g, '');
    const fits = (byte: number, n: number): boolean =>
      chars[n] === '.' || chars[n].toUpperCase() === String.fromCharCode(byte & 0x7f).toUpperCase();
    return chars.length === shown.length && shown.every(fits);
  };
  return matches(column) || (/^([|*]).*\1$/.test(column) && matches(column.slice(1, -1)));
}
