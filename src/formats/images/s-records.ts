// Reads and writes Motorola S-records, which many EPROM programmers use.

import { InputError } from '../../core/errors.js';
import { ADDRESS_SPACE } from '../../core/memory.js';
import { addressH, byteH, count, hex, quote } from '../../core/text-format.js';
import { decodeText, linesOf } from '../text/text-decoding.js';
import type { RecordFormat } from './damaged-records.js';
import { hasDamagedRecord, isValidRecord } from './damaged-records.js';
import type { Image } from './image.js';
import { commentIn, RecordLoader } from './record-loader.js';

/** The bytes of the address in each type of record. There is no S4. */
const ADDRESS_BYTES = [2, 2, 3, 4, undefined, 2, 3, 4, 3, 2];
const FORMAT: RecordFormat = { marks: /S\d/gi, uncounted: 1, sum: 0xff, head: /^(?!0[0-2])/ };
/** At the start of a line this is a record, valid or not. A title such as "S100 BUS" has too few digits. */
const BEGINS_RECORD = /^\s*S\d[0-9a-f]{6}/i;
const DIGITS_AFTER_TYPE = /S\d([0-9a-f]{8,520})/gi;
const LONGEST_RECORD = 1000;

interface SRecord {
  type: number;
  address: number;
  data: number[];
}

export function looksLikeSRecords(text: string): boolean {
  return /^[ \t]*S[0-3][0-9a-f]{8}/im.test(text) || nextValidRecord(text, 0) < text.length;
}

/** Titles, comments and a monitor's prompts around the records are ignored. */
export function readSRecords(input: Uint8Array | string, file?: string): Image {
  const loader: RecordLoader = new RecordLoader(file);
  let [line, records, start, ended] = [0, 0, 0, false];
  for (const text of linesOf(decodeText(input, file))) {
    loader.line = ++line;
    for (const { type, address, data } of recordsIn(text.trim(), loader)) {
      if (type >= 1 && type <= 3) {
        loader.store(address, data);
        records++;
      } else if ((type === 5 || type === 6) && address !== records) {
        loader.fail(`the file says that it has ${count(address, 'data record')}, but has ${records}`);
      }
      if (type >= 7) [start, records] = [address, 0];
      if (start >= ADDRESS_SPACE) loader.fail(`the start address ${addressH(start)} is above 64 KB`);
      ended = type >= 5;
    }
  }
  if (!ended) loader.note('no count or end record follows the data, so the file may be cut short');
  const image = loader.build(start || undefined);
  if (image.segments.length === 0) throw new InputError('the file has no S-records with data', { file });
  return image;
}

/** A tape may have no line ends between its records. */
function* recordsIn(line: string, loader: RecordLoader): Generator<SRecord> {
  for (let at = 0; at < line.length; ) {
    const begin = BEGINS_RECORD.test(line.slice(at, at + 80)) ? at : nextValidRecord(line, at);
    const comment = commentIn(line, at, begin);
    if (hasDamagedRecord(line.slice(at, comment).trim(), FORMAT))
      loader.fail(
        /S\d/i.test(line.slice(at, comment)) ? 'this record is damaged' : 'this record has lost its S and its type',
      );
    if (comment < begin) loader.skipComment(line.slice(comment), FORMAT);
    if (comment < begin || begin === line.length) return;
    const [record] = /^\s*S[^S\s]*/i.exec(line.slice(begin, begin + LONGEST_RECORD)) ?? [''];
    yield parseRecord(record.trim(), loader);
    at = begin + record.length;
  }
}

/** Where the next record begins, or else the end of the text. */
function nextValidRecord(text: string, from: number): number {
  DIGITS_AFTER_TYPE.lastIndex = from;
  for (let found = DIGITS_AFTER_TYPE.exec(text); found; found = DIGITS_AFTER_TYPE.exec(text))
    if (isValidRecord(found[1], FORMAT)) return found.index;
  return text.length;
}

function parseRecord(text: string, loader: RecordLoader): SRecord {
  const type = Number(text[1]);
  const size = ADDRESS_BYTES[type];
  if (size === undefined) loader.fail(`${quote(text.slice(0, 2))} is not a type of S-record`);
  const bad = /[^0-9a-f]/i.exec(text.slice(2));
  if (bad) loader.fail(`${quote(bad[0])} is not a hex digit, at column ${bad.index + 3}`);
  const length = Number.parseInt(text.slice(2, 4), 16);
  if (text.length !== 4 + 2 * length || length <= size)
    loader.fail(`the record's count is ${length}, but ${count(Math.max(0, text.length - 4), 'digit')} follow it`);
  const bytes = (text.slice(2).match(/../g) ?? []).map((pair) => Number.parseInt(pair, 16));
  const [found, due] = [bytes[length], checksum(bytes.slice(0, -1))];
  if (found !== due) loader.fail(`bad checksum: the record says ${byteH(found)}, its bytes give ${byteH(due)}`);
  return { type, address: Number.parseInt(text.slice(4, 4 + 2 * size), 16), data: bytes.slice(1 + size, -1) };
}

function checksum(bytes: readonly number[]): number {
  return ~bytes.reduce((sum, byte) => sum + byte, 0) & 0xff;
}

/** Writes a header, S1 records of 16 bytes, and the start address in an S9. */
export function writeSRecords({ segments, start = 0 }: Image): string {
  const record = (type: number, address: number, data: Uint8Array = new Uint8Array()): string => {
    const bytes = [data.length + 3, address >> 8, address & 0xff, ...data];
    return `S${type}${[...bytes, checksum(bytes)].map((byte) => hex(byte, 2)).join('')}\r\n`;
  };
  let text = record(0, 0);
  for (const { address, bytes } of segments) {
    for (let at = 0; at < bytes.length; at += 16) text += record(1, address + at, bytes.subarray(at, at + 16));
  }
  return text + record(9, start);
}
