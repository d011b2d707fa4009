// Decodes assembly source, which a word processor may have saved.

import { latin1 } from '../../core/bytes.js';
import { decodeText, isUtf8, UNKNOWN_CHARACTER } from './text-decoding.js';

const MARKED = /[\x80-\xff]/g;
/** A soft return, or the line feed at a page break. */
const MARKED_LINE_END = /\x8d[\n\x8a]|\r\x8a/;
const STRING_OR_COMMENT = /'[^'\r\n]*'|"[^"\r\n]*"|[;*].*/g;
const MARKED_BLANK_OR_LETTER = /[\x89\xa0\xac\xb0-\xba\xc1-\xda\xe1-\xfa]/;

/** As `decodeText`. WordStar sets bit 7 at the end of a word and of a line, and CP/M's assemblers ignore that bit. */
export function decodeSource(input: Uint8Array | string, file?: string): string {
  const text = decodeText(input, file);
  if (typeof input === 'string' || !text.includes(UNKNOWN_CHARACTER) || isUtf8(input)) return text;
  const raw = latin1(input);
  if (MARKED_LINE_END.test(raw)) return decodeText(raw.replace(MARKED, unmarked), file);
  if (!MARKED_BLANK_OR_LETTER.test(raw.replace(STRING_OR_COMMENT, ''))) return text;
  // With no marked line end, a marked byte in a string may as well be a letter of some code page, and is still refused.
  const withUnknowns = raw.replace(STRING_OR_COMMENT, (part) => part.replace(MARKED, UNKNOWN_CHARACTER));
  return decodeText(withUnknowns.replace(MARKED, unmarked), file);
}

function unmarked(char: string): string {
  return String.fromCharCode(char.charCodeAt(0) & 0x7f);
}
