// Reads a memory dump, as captured from a monitor or a debugger, or written by a hex editor. It has no checksum, so
// anything that looks like a damaged row is refused.

import { InputError } from '../../core/errors.js';
import { addressH } from '../../core/text-format.js';
import { decodeText, linesOf } from '../text/text-decoding.js';
import type { Row } from './dump-rows.js';
import { hasBytes, parseRow } from './dump-rows.js';
import type { Image } from './image.js';
import { RecordLoader } from './record-loader.js';

/** Rows that are out of step by more than this are taken for separate dumps. */
const MOST_BYTES_SLIPPED = 16;

/** A valid row, and what stands between it and the row before. */
interface PlacedRow extends Row {
  bytes: number[];
  line: number;
  /** `star` is hexdump's and od's sign for rows like the one before. `text` is a prompt or a command. */
  after: 'row' | 'star' | 'text';
}

/** A listing has rows too, but they go on with source. */
export function looksLikeMemoryDump(text: string): boolean {
  const rows = [...linesOf(withoutStyle(text))].flatMap((line) => parseRow(line) ?? []);
  const valid = rows.filter(({ bytes }) => bytes?.length);
  const damaged = rows.filter(({ bytes }) => !bytes);
  return valid.length > 0 && valid.length >= damaged.length;
}

/** Prompts and commands between the rows are ignored. */
export function readMemoryDump(input: Uint8Array | string, file?: string): Image {
  const text = withoutStyle(decodeText(input, file));
  const rows = rowsIn(text, file);
  if (!rows.some(({ bytes }) => bytes.length > 0)) throw new InputError('the file has no rows of a dump', { file });
  const loader: RecordLoader = new RecordLoader(file);
  const radix = radixOf(rows, text);
  const addressOf = (row: PlacedRow): number => Number.parseInt(row.address, radix) + row.skipped;
  const endOf = (row: PlacedRow): number => addressOf(row) + row.bytes.length;
  // These tools print a whole file, and then its length.
  const isWholeFile = rows.filter(({ bytes }) => bytes.length === 0).length === 1 && rows.at(-1)?.bytes.length === 0;
  for (const [n, row] of rows.entries()) {
    loader.line = row.line;
    const address = addressOf(row);
    const [before, next] = [rows[n - 1], rows[n + 1]];
    if (row.segment !== rows[0].segment) loader.fail('this row is of another segment than the first');
    if (before && row.after === 'star' && before.bytes.length > 0) {
      for (let at = endOf(before); at < address; at += before.bytes.length)
        loader.store(at, before.bytes.slice(0, address - at));
    } else if (before && address !== endOf(before)) {
      const hasSlipped = row.after === 'row' && Math.abs(address - endOf(before)) <= MOST_BYTES_SLIPPED;
      const fillsTheGap = next?.after === 'row' && addressOf(next) === endOf(before) + row.bytes.length;
      const places = `this row is at ${addressH(address)}, but the one before ends at ${addressH(endOf(before) - 1)}`;
      if (fillsTheGap) loader.fail(`${places}; its address is damaged`);
      if (hasSlipped || isWholeFile) loader.fail(`${places}; bytes were lost or gained`);
      const isAtAnEnd = rows.length > 2 && (n === 1 || next === undefined);
      if (row.after === 'row' && isAtAnEnd) loader.note(`${places}; one of the two addresses may be damaged`);
    }
    if (row.bytes.length > 0) loader.store(address, row.bytes);
  }
  return loader.build();
}

function rowsIn(text: string, file: string | undefined): PlacedRow[] {
  const rows: PlacedRow[] = [];
  let line = 0;
  let after: PlacedRow['after'] = 'text';
  for (const content of linesOf(text)) {
    line++;
    const row = parseRow(content);
    const last = rows.at(-1);
    if (row?.bytes) {
      // A number before the first row is a title, such as a date.
      if (last || row.bytes.length > 0) rows.push({ ...row, bytes: row.bytes, line, after });
      after = 'row';
    } else if (row || (last && after === 'row' && beginsLike(content, last))) {
      throw new InputError(
        'this row of the dump has something in it that is not a byte, or its bytes and its text differ',
        { file, line },
      );
    } else if (hasBytes(content)) {
      throw new InputError('this row of the dump has a damaged address', { file, line });
    } else if (content.trim() === '*') after = 'star';
    else if (after === 'row') after = 'text';
  }
  return rows;
}

/** Whether the line has the address that follows this row, with more after it. */
function beginsLike(line: string, { address, bytes }: PlacedRow): boolean {
  const following = (Number.parseInt(address, 16) + bytes.length).toString(16).padStart(address.length, '0');
  return line.trimStart().toLowerCase().startsWith(following);
}

/** HxD's heading names its radix. od writes seven digits, in octal unless told otherwise, and hexdump seven in hex. */
function radixOf(rows: readonly PlacedRow[], text: string): number {
  const named = /^Offset\(([do])\)/m.exec(text)?.[1];
  if (named) return named === 'd' ? 10 : 8;
  if (rows.some(({ address }) => !/^\d{7}$/.test(address))) return 16;
  const followsOn = (radix: number): boolean =>
    rows.slice(1).every(({ address, after }, n) => {
      const step = Number.parseInt(address, radix) - Number.parseInt(rows[n].address, radix);
      return after !== 'row' || step === rows[n].bytes.length;
    });
  return [8, 10].find((radix) => followsOn(radix) && !followsOn(16)) ?? 16;
}

/** A capture may have a terminal's colours in it, and a web page its hard spaces. */
function withoutStyle(text: string): string {
  return text.replace(/\p{Cc}\[[\d;]*[mK]/gu, '').replaceAll('\u00a0', ' ');
}
