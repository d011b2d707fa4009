// Decodes text files, however they were saved.
import { latin1, oddParity } from '../../core/bytes.js';
import { InputError } from '../../core/errors.js';
import { formatSize, LIMITS } from '../../core/limits.js';

/** Stands for a byte of a legacy code page. Which page it was cannot be told, so it is allowed only in comments. */
export const UNKNOWN_CHARACTER = '\ufffd';

/**
 * The text of a file as people save it: UTF-8 or UTF-16, with or without a mark, or in a legacy code page; with any
 * line end; padded with Ctrl-Z; or read from paper tape, with parity, leader and rubouts. Lines end in LF.
 */
export function decodeText(input: Uint8Array | string, file?: string, limit: number = LIMITS.textBytes): string {
  if (input.length > limit) throw new InputError(`the file is larger than the limit of ${formatSize(limit)}`, { file });
  const text = typeof input === 'string' ? input : decode(input, file);
  let ends = 0;
  const pieces = (withoutPadding(text).match(PIECES) ?? []).map((piece) => {
    const lines = splitLines(piece);
    ends += lines.length - 1;
    if (ends > LIMITS.textLines) throw new InputError(`the file has more than ${LIMITS.textLines} lines`, { file });
    return lines.join('\n');
  });
  return pieces.join('');
}

/** A search holds all its matches in memory at once, so a long text is taken in pieces that keep line ends whole. */
const PIECES = /.{1,65536}[\0\n\r\x7f]{0,4096}/gs;

/** A Ctrl-Z that is left is the seam of two files joined together. Unlike `replace`, `join` leaves no chain of parts. */
function splitLines(piece: string): string[] {
  const bare = piece
    .split('\x1a')
    .join('')
    .split(/[\0\x7f\ufeff]+/)
    .join('');
  return bare.split(/\r{1,3}\n|\n\r(?!\n)|[\n\r\x85\u2028]/);
}

/** CP/M ends a text at Ctrl-Z, and leaves whatever was in the buffer in the rest of its last 128-byte record. */
function withoutPadding(text: string): string {
  const lastRecord = text.indexOf('\x1a', Math.max(0, text.length - 128));
  return lastRecord < 0 ? text : text.slice(0, lastRecord);
}

function decode(bytes: Uint8Array, file: string | undefined): string {
  const [first, second, third, fourth] = bytes;
  if (
    (first === 0xff && second === 0xfe && third === 0 && fourth === 0) ||
    (third === 0xfe && fourth === 0xff && !first)
  ) {
    throw new InputError('the file is UTF-32; save it as UTF-8', { file });
  }
  const wide = utf16Order(bytes);
  if (wide) return new TextDecoder(wide).decode(bytes);
  if (hasTapeParity(bytes)) return latin1(bytes.map((byte) => byte & 0x7f));
  return new TextDecoder().decode(bytes);
}

function utf16Order(bytes: Uint8Array): 'utf-16le' | 'utf-16be' | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  const pairs = Math.min(bytes.length >> 1, 512);
  let little = 0;
  let big = 0;
  for (let i = 0; i < pairs; i++) {
    if (bytes[2 * i] !== 0 && bytes[2 * i + 1] === 0) little++;
    if (bytes[2 * i] === 0 && bytes[2 * i + 1] !== 0) big++;
  }
  if (little > pairs * 0.7) return 'utf-16le';
  return big > pairs * 0.7 ? 'utf-16be' : undefined;
}

/** Whether bit 7 is mark, even or odd parity. A few frames may be wrong: damage is for the parser to point at. */
function hasTapeParity(bytes: Uint8Array): boolean {
  let frames = 0;
  let marked = 0;
  let odd = 0;
  for (const byte of bytes) {
    if ((byte & 0x7f) === 0 || (byte & 0x7f) === 0x7f || byte === 0x1a) continue;
    frames++;
    marked += byte >> 7;
    odd += oddParity(byte);
  }
  return marked > 0 && Math.max(marked, odd, frames - odd) >= frames * 0.97 && !isUtf8(bytes);
}

export function isUtf8(bytes: Uint8Array): boolean {
  return !new TextDecoder().decode(bytes).includes(UNKNOWN_CHARACTER);
}

/** The lines of a decoded text, one at a time, so that a file of nothing but line ends costs no memory. */
export function* linesOf(text: string): Generator<string> {
  for (let start = 0; start < text.length; ) {
    const end = text.indexOf('\n', start);
    yield text.slice(start, end < 0 ? text.length : end);
    start = end < 0 ? text.length : end + 1;
  }
}
