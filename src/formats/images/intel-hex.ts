// Reads and writes Intel HEX.

import { InputError } from '../../core/errors.js';
import { ADDRESS_SPACE } from '../../core/memory.js';
import { addressH, byteH, hex, quote } from '../../core/text-format.js';
import { decodeText, linesOf } from '../text/text-decoding.js';
import type { RecordFormat } from './damaged-records.js';
import { hasDamagedRecord, lengthByCount } from './damaged-records.js';
import type { Image } from './image.js';
import { commentIn, RecordLoader } from './record-loader.js';

const Type = { data: 0, end: 1, segment: 2, segmentStart: 3, linear: 4, linearStart: 5 } as const;

interface HexRecord {
  type: number;
  address: number;
  data: number[];
}

/** A colon after other text starts a record only if it is followed by a record's worth of digits. */
const RECORD_AFTER_TEXT = /:(?=[0-9a-f]{10})/gi;
const FORMAT: RecordFormat = { marks: /:/g, uncounted: 5, sum: 0, head: /^.{6}0[0-5]/ };

/** Reads Intel HEX. Titles, symbol tables and monitor dialogue around the records are ignored. */
export function readIntelHex(input: Uint8Array | string, file?: string): Image {
  const reader = new HexReader(file);
  const text = decodeText(input, file);
  for (const line of linesOf(text)) reader.readLine(line.trim());
  return reader.finish(text.trim() === '');
}

/** Whether a text holds Intel HEX, valid or damaged. */
export function looksLikeIntelHex(text: string): boolean {
  return /:[0-9a-f]{10}/i.test(text);
}

class HexReader {
  private readonly image: RecordLoader;
  private line = 0;
  private lastRecordLine = 0;
  private base = 0;
  private baseLine = 0;
  private start: number | undefined;
  private ended = false;

  constructor(private readonly file: string | undefined) {
    this.image = new RecordLoader(file);
  }

  readLine(text: string): void {
    this.image.line = ++this.line;
    // A tape may have no line ends between its records.
    for (let at = 0; at < text.length; ) {
      const colon = this.nextRecord(text, at);
      const comment = commentIn(text, at, colon);
      if (hasDamagedRecord(text.slice(at, Math.min(colon, comment)).trim(), FORMAT))
        this.fail(text.slice(at, colon).includes(':') ? 'this record is damaged' : 'this record has lost its colon');
      if (comment < colon) this.image.skipComment(text.slice(comment), FORMAT);
      if (comment < colon || colon === text.length) return;
      at = this.readRecord(text, colon + 1);
    }
  }

  /** Where the next record's colon is, or else the end of the line. A title may have a colon and digits too. */
  private nextRecord(text: string, from: number): number {
    const blanks = /^\s*/.exec(text.slice(from, from + 80))?.[0].length ?? 0;
    if (text[from + blanks] === ':') return from + blanks;
    RECORD_AFTER_TEXT.lastIndex = from;
    for (let found = RECORD_AFTER_TEXT.exec(text); found; found = RECORD_AFTER_TEXT.exec(text))
      if (this.lastRecordLine > 0 || isWholeRecord(text, found.index)) return found.index;
    return text.length;
  }

  finish(blank: boolean): Image {
    const { file } = this;
    if (blank) throw new InputError('the file is empty', { file });
    if (this.lastRecordLine === 0) throw new InputError('no Intel HEX records: no line begins with a colon', { file });
    if (!this.ended) this.fail('the file is cut short: no end record (:00000001FF) follows', this.lastRecordLine);
    const image = this.image.build(this.start);
    if (image.segments.length === 0) this.fail('the file ends with no data records', this.lastRecordLine);
    return image;
  }

  /** Returns where the record ends. */
  private readRecord(text: string, from: number): number {
    const bytes: number[] = [];
    const byteAt = (index: number): number => {
      const digits = text.slice(from + 2 * index, from + 2 * index + 2);
      const bad = /[^0-9a-f]/i.exec(digits);
      if (bad) this.fail(`${quote(bad[0])} is not a hex digit, at column ${from + 2 * index + bad.index + 1}`);
      if (digits.length < 2) this.fail(`the record is cut short: it ends after ${text.length - from} digits`);
      return Number.parseInt(digits, 16);
    };
    this.lastRecordLine = this.line;
    const length = byteAt(0);
    // Early tapes end in a bare ":00", which is all that the monitor reads of an end record.
    if (length === 0 && text.length === from + 2) {
      this.ended = true;
      return text.length;
    }
    for (let index = 0; index < length + 5; index++) bytes.push(byteAt(index));
    const end = from + 2 * bytes.length;
    if (/[0-9a-f]/i.test(text[end] ?? '')) this.fail(`the record is longer than its count of ${length} bytes says`);
    const due = checksum(bytes.slice(0, -1));
    const found = bytes[length + 4];
    if (due !== found) this.fail(`bad checksum: the record says ${byteH(found)}, its bytes give ${byteH(due)}`);
    this.apply({ type: bytes[3], address: (bytes[1] << 8) | bytes[2], data: bytes.slice(4, -1) });
    return end;
  }

  private apply({ type, address, data }: HexRecord): void {
    const word = (at: number): number => (data[at] << 8) | data[at + 1];
    const needs = (length: number): void => {
      if (data.length !== length) this.fail(`a record of type ${hex(type, 2)} must hold ${length} bytes`);
    };
    // CP/M ends a file with an empty data record. In either end record, address 0 means that none was given.
    if (type === Type.end || (type === Type.data && data.length === 0)) {
      needs(0);
      if (address !== 0) this.start = address;
      this.ended = true;
    } else if (type === Type.data) {
      this.store(this.base + address, data);
    } else if (type === Type.segment || type === Type.linear) {
      needs(2);
      this.base = word(0) * (type === Type.segment ? 0x10 : 0x10000);
      this.baseLine = this.line;
    } else if (type === Type.segmentStart || type === Type.linearStart) {
      needs(4);
      this.start = word(0) * (type === Type.segmentStart ? 0x10 : 0x10000) + word(2);
      if (this.start >= ADDRESS_SPACE) this.fail(`the start address ${addressH(this.start)} is above 64 KB`);
    } else {
      this.fail(`${hex(type, 2)} is not an Intel HEX record type`);
    }
  }

  private store(address: number, data: readonly number[]): void {
    if (this.base >= ADDRESS_SPACE) {
      this.fail(`this record puts the data at ${addressH(address)}, above the 8080's 64 KB`, this.baseLine);
    }

    // Data after an end record is a second tape joined to the first.
    this.ended = false;
    this.image.store(address, data);
  }

  private fail(reason: string, line: number = this.line): never {
    throw new InputError(reason, { file: this.file, line });
  }
}

function isWholeRecord(text: string, colon: number): boolean {
  const digits = /^[0-9a-f]*/i.exec(text.slice(colon + 1, colon + 600))?.[0] ?? '';
  return digits.length === lengthByCount(digits, FORMAT);
}

function checksum(bytes: readonly number[]): number {
  return -bytes.reduce((sum, byte) => sum + byte, 0) & 0xff;
}

/** Writes records of 16 bytes, and the start address in the end record, as Intel's tools do. */
export function writeIntelHex({ segments, start = 0 }: Image): string {
  const record = (type: number, address: number, data: Iterable<number> & ArrayLike<number>): string => {
    const bytes = [data.length, address >> 8, address & 0xff, type, ...data];
    return `:${[...bytes, checksum(bytes)].map((byte) => hex(byte, 2)).join('')}\r\n`;
  };
  let text = '';
  for (const { address, bytes } of segments) {
    for (let at = 0; at < bytes.length; at += 16) text += record(Type.data, address + at, bytes.subarray(at, at + 16));
  }
  return text + record(Type.end, start, []);
}
