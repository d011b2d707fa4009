// What is compared: the answer to each call, and the files that are left.

import { latin1 } from '../../src/core/bytes.js';
import { hex, quote } from '../../src/core/text-format.js';
import { ENTRY_BYTES, MAP } from '../../src/formats/disks/cpm-directory.js';
import { END_OF_TEXT } from '../../src/formats/disks/cpm-names.js';
import type { Allowances } from './exceptions.js';
import type { FileLeft, System } from './sequence.js';
import * as bdos from './sequence.js';

/** The parts of an answer, by name. */
export type Answer = Record<string, string>;

export interface Difference {
  /** The same for differences of one kind. */
  kind: string;
  detail: string;
}

export const STOPPED = 'a BDOS error';
/** Our disk never has less than half of its blocks free. */
const MOST_BLOCKS_SHOWN = 121;
const EMPTY_RECORD = '\0'.repeat(bdos.RECORD_BYTES);

/** Makes a call. Of a block's number, only whether it is 0 is kept. */
export function answerOf(system: System, code: number, de: number): Answer {
  const registers = system.call(code, de);
  if (!registers) return { result: STOPPED };
  const { a, b, hl } = registers;
  if (code === bdos.PARAMETERS) return { result: inHex(system.read(hl, bdos.PARAMETER_BYTES)) };
  if (code === bdos.ALLOCATION) {
    const bits = [...system.read(hl, bdos.ALLOCATION_BYTES)].map((byte) => byte.toString(2)).join('');
    return { result: `${Math.min(MOST_BLOCKS_SHOWN, bits.replaceAll('0', '').length)} blocks` };
  }
  const answer: Answer = { result: `A=${hex(a, 2)} B=${hex(b, 2)} HL=${hex(hl, 4)}` };
  const fcbs = Array.from({ length: bdos.FCB_COUNT }, (_, n) =>
    system.read(bdos.FCBS + n * bdos.FCB_BYTES, bdos.FCB_BYTES),
  );
  for (const [n, fcb] of fcbs.entries()) answer[`FCB ${n}`] = inHex(withoutBlockNumbers(fcb));
  const isSearch = code === bdos.SEARCH || code === bdos.NEXT;
  for (const [n, address] of bdos.BUFFERS.entries()) {
    const buffer = system.read(address, bdos.RECORD_BYTES);
    answer[`buffer ${n}`] = isSearch ? inHex(withoutBlockNumbers(buffer)) : quote(latin1(buffer));
  }
  return answer;
}

export function compareAnswers(code: number, real: Answer, ours: Answer): Difference | undefined {
  const part = Object.keys(real).find((name) => real[name] !== ours[name]);
  if (part === undefined) return undefined;
  return { kind: `function ${code}: ${part.split(' ')[0]}`, detail: `CP/M: ${real[part]}\nours: ${ours[part]}` };
}

export function compareFiles(
  real: ReadonlyMap<string, FileLeft>,
  ours: ReadonlyMap<string, FileLeft>,
  allowances: Allowances,
): Difference | undefined {
  const [realNames, ourNames] = [real, ours].map((files) => [...files.keys()].sort().join(' '));
  if (realNames !== ourNames) return { kind: 'files left: names', detail: `CP/M: ${realNames}\nours: ${ourNames}` };
  for (const [path, file] of real) {
    const own = ours.get(path) ?? file;
    const what = compareFile(file, own, allowances.unclosed, allowances.spared.has(path));
    const detail = `${path} has ${file.bytes.length} bytes under CP/M, and ours has ${own.bytes.length}`;
    if (what) return { kind: `files left: ${what}`, detail };
  }
  return undefined;
}

function compareFile(
  real: FileLeft,
  ours: FileLeft,
  unclosed: ReadonlySet<string>,
  isSpared: boolean,
): string | undefined {
  if (real.readOnly !== ours.readOnly) return 'read-only';
  const [realRecords, ourRecords] = [recordsOf(real.bytes), recordsOf(ours.bytes)];
  const endsUnclosed = ourRecords.length > realRecords.length && unclosed.has(ourRecords.at(-1) ?? '');
  if (ourRecords.length !== realRecords.length && !endsUnclosed && !isSpared) return 'size';
  // Where CP/M has a hole, we may have a record whose FCB was never closed.
  const agrees = (record: string, n: number): boolean =>
    record === (ourRecords[n] ?? record) || (record === EMPTY_RECORD && ourRecords[n].startsWith(bdos.WRITTEN));
  return realRecords.every(agrees) ? undefined : 'contents';
}

function recordsOf(bytes: Uint8Array): string[] {
  const text = latin1(bytes);
  return Array.from({ length: Math.ceil(text.length / bdos.RECORD_BYTES) }, (_, n) =>
    text
      .slice(n * bdos.RECORD_BYTES, (n + 1) * bdos.RECORD_BYTES)
      .padEnd(bdos.RECORD_BYTES, String.fromCharCode(END_OF_TEXT)),
  );
}

/** For an FCB, or a record of directory entries. */
function withoutBlockNumbers(bytes: Uint8Array): Uint8Array {
  return bytes.map((byte, n) => (n % ENTRY_BYTES >= MAP ? Math.min(byte, 1) : byte));
}

function inHex(bytes: Uint8Array): string {
  return Buffer.from(bytes).toString('hex');
}
