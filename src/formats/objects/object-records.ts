// The records of Intel's 8080 object format, OMF-80: a type, a length, a body and a check byte.

import { latin1 } from '../../core/bytes.js';
import { InputError } from '../../core/errors.js';
import { byteH } from '../../core/text-format.js';

export const RecordType = {
  MODULE_HEADER: 0x02,
  MODULE_END: 0x04,
  CONTENT: 0x06,
  LINE_NUMBERS: 0x08,
  END_OF_FILE: 0x0e,
  ANCESTOR: 0x10,
  LOCALS: 0x12,
  PUBLICS: 0x16,
  EXTERNALS: 0x18,
  EXTERNAL_FIXUPS: 0x20,
  OWN_FIXUPS: 0x22,
  SEGMENT_FIXUPS: 0x24,
  LIBRARY_PLACES: 0x26,
  LIBRARY_NAMES: 0x28,
  LIBRARY_DICTIONARY: 0x2a,
  LIBRARY_HEADER: 0x2c,
  COMMONS: 0x2e,
} as const;

const TYPES: ReadonlySet<number> = new Set(Object.values(RecordType));

/** One record, read field by field. */
export class ObjectRecord {
  private at = 0;

  constructor(
    readonly type: number,
    private readonly body: Uint8Array,
    private readonly offset: number,
    private readonly file: string | undefined,
  ) {}

  get done(): boolean {
    return this.at >= this.body.length;
  }

  byte(): number {
    return this.take(1)[0];
  }

  word(): number {
    const [low, high] = this.take(2);
    return (high << 8) | low;
  }

  name(): string {
    return latin1(this.take(this.byte()));
  }

  rest(): Uint8Array {
    return this.take(this.body.length - this.at);
  }

  fail(reason: string): never {
    throw new InputError(`in the object record at byte ${this.offset}: ${reason}`, { file: this.file });
  }

  private take(length: number): Uint8Array {
    if (this.at + length > this.body.length) this.fail('a field runs past its end');
    this.at += length;
    return this.body.subarray(this.at - length, this.at);
  }
}

function sumOf(bytes: Uint8Array): number {
  return bytes.reduce((sum, byte) => sum + byte, 0) & 0xff;
}

/** Firmware hardly ever begins with a whole header whose check byte is right. */
export function looksLikeObjectFile(bytes: Uint8Array): boolean {
  const [type, low, high, nameLength] = bytes;
  const length = (high << 8) | low;
  const isModule = type === RecordType.MODULE_HEADER && nameLength >= 1 && nameLength <= 31 && length >= nameLength + 4;
  const isLibrary = type === RecordType.LIBRARY_HEADER && length === 7;
  return (isModule || isLibrary) && bytes.length >= 3 + length && sumOf(bytes.subarray(0, 3 + length)) === 0;
}

/** Every record before the end of file. What follows that is a diskette's padding. */
export function* objectRecords(bytes: Uint8Array, file?: string): Generator<ObjectRecord> {
  for (let at = 0; ; ) {
    const type = bytes[at];
    const end = at + 3 + (bytes[at + 1] | (bytes[at + 2] << 8));
    const record = new ObjectRecord(type, bytes.subarray(at + 3, end - 1), at, file);
    if (end > bytes.length) record.fail('the file is cut short');
    if (!TYPES.has(type) || end < at + 4) record.fail(`${byteH(type)} is not a type of record`);
    if (sumOf(bytes.subarray(at, end)) !== 0) record.fail('its checksum is wrong');
    if (type === RecordType.END_OF_FILE) return;
    yield record;
    at = end;
  }
}
