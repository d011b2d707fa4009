// Reads BNPF, in which Intel took orders for ROMs: each byte is B, eight letters from bit 7 down, and F. P is 1 and N is 0.
// Some programmers write H and L, or 1 and 0. The format has no addresses and no checksum.

import { InputError } from '../../core/errors.js';
import { decodeText, linesOf } from '../text/text-decoding.js';

const WORD = /B([PN]{8}|[HL]{8}|[01]{8})F/gi;
/** What is left of a word that has lost or gained a letter. */
const DAMAGED_WORD = /B[PNHL]{4}|[PNHL]{4}F|[PN]{6}|B[01]{4}|[01]{4}F/i;

export function looksLikeBnpf(text: string): boolean {
  return /B[PN]{4,9}F|(B[HL01]{8}F\s*){2}/i.test(text);
}

/** Text between the words is comment, such as the number of the next word. */
export function readBnpf(input: Uint8Array | string, file?: string): Uint8Array {
  const bytes: number[] = [];
  let line = 0;
  for (const text of linesOf(decodeText(input, file))) {
    line++;
    const comments = text.replace(WORD, (word, bits: string) => {
      bytes.push(Number.parseInt(bits.replace(/[PH]/gi, '1').replace(/[NL]/gi, '0'), 2));
      return ' '.repeat(word.length);
    });
    const damaged = DAMAGED_WORD.exec(comments);
    if (damaged) {
      throw new InputError('this is not a whole BNPF word: B, eight of P or N, and F', {
        file,
        line,
        column: damaged.index + 1,
      });
    }
  }
  if (bytes.length === 0) throw new InputError('the file has no BNPF words', { file });
  return Uint8Array.from(bytes);
}
