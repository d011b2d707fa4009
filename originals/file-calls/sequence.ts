// A sequence of BDOS calls, and the files that it starts with.

import { bytesOf } from '../../src/core/bytes.js';
import { hex } from '../../src/core/text-format.js';

export const [RESET, SELECT, OPEN, CLOSE, SEARCH, NEXT, DELETE, READ, WRITE, MAKE, RENAME] = [
  13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23,
];
export const [LOGIN_VECTOR, CURRENT_DRIVE, SET_DMA, ALLOCATION, PROTECT, READ_ONLY_VECTOR] = [24, 25, 26, 27, 28, 29];
export const [ATTRIBUTES, PARAMETERS, USER, READ_RANDOM, WRITE_RANDOM, SIZE, SET_RANDOM] = [30, 31, 32, 33, 34, 35, 36];
export const [RESET_DRIVE, WRITE_ZERO_FILL] = [37, 40];
export const WRITES: readonly number[] = [WRITE, WRITE_RANDOM, WRITE_ZERO_FILL];

export const [CR, R0, FCB_BYTES, RECORD_BYTES] = [32, 33, 36, 128];
export const [ALLOCATION_BYTES, PARAMETER_BYTES] = [31, 15];
export const [FCB_COUNT, DRIVE_COUNT] = [4, 2];
/** Where the FCBs and the two DMA buffers are in memory. */
export const FCBS = 0x1000;
export const BUFFERS: readonly number[] = [0x80, 0x2000];

/** `fcb` is the number of an FCB. */
export type Step =
  | { kind: 'call'; code: number; fcb: number; times: number }
  | { kind: 'system'; code: number; de: number }
  | { kind: 'name'; fcb: number; drive: number; name: string }
  | { kind: 'rename'; fcb: number; name: string }
  | { kind: 'retitle'; fcb: number; name: string }
  | { kind: 'set'; fcb: number; at: number; bytes: number[] }
  | { kind: 'add'; fcb: number; at: number; amount: number }
  | { kind: 'copy'; fcb: number; from: number };

/** A file of user 0. Drive 0 is A:. */
export interface StartingFile {
  drive: number;
  name: string;
  size: number;
  readOnly: boolean;
}

export interface Sequence {
  /** In the order of their names. */
  files: readonly StartingFile[];
  steps: readonly Step[];
}

export interface FileLeft {
  bytes: Uint8Array;
  readOnly: boolean;
}

/** A CP/M, real or ours, on which calls are made one at a time. */
export interface System {
  /** Undefined if the call ends the program with a BDOS error. */
  call(code: number, de: number): { a: number; b: number; hl: number } | undefined;
  read(address: number, length: number): Uint8Array;
  write(address: number, bytes: ArrayLike<number>): void;
  /** Ends the run. The keys are those of `pathOf`. */
  finish(): Map<string, FileLeft>;
}

/** Such as `B5:ONE.DAT`. */
export function pathOf(drive: number, user: number, name: string): string {
  return `${String.fromCharCode(0x41 + drive)}${user}:${name}`;
}

/** How the label of each record that a sequence writes begins. */
export const WRITTEN = 'call ';

/** A record that repeats a label, so that its source can be told. */
export function labelled(label: string): Uint8Array {
  return bytesOf(''.padEnd(RECORD_BYTES, `${label} `));
}

export function contentsOf({ drive, name, size }: StartingFile): Uint8Array {
  const bytes = new Uint8Array(Math.ceil(size / RECORD_BYTES) * RECORD_BYTES);
  for (let at = 0; at < size; at += RECORD_BYTES) bytes.set(labelled(`${pathOf(drive, 0, name)}+${at}`), at);
  return bytes.subarray(0, size);
}

export function describeSequence({ files, steps }: Sequence): string {
  const describeFile = ({ drive, name, size, readOnly }: StartingFile): string =>
    `${pathOf(drive, 0, name)} has ${size} bytes${readOnly ? ', and is read-only' : ''}`;
  return [...files.map(describeFile), ...steps.map(describeStep)].map((line) => `  ${line}`).join('\n');
}

function describeStep(step: Step): string {
  // biome-ignore format: a table
  switch (step.kind) {
    case 'call': return `function ${step.code} on FCB ${step.fcb}${step.times > 1 ? `, ${step.times} times` : ''}`;
    case 'system': return `function ${step.code} with DE = ${hex(step.de, 4)}H`;
    case 'name': return `FCB ${step.fcb} is new, with drive code ${step.drive} and the name ${step.name}`;
    case 'rename': return `function ${RENAME} on FCB ${step.fcb}, to ${step.name}`;
    case 'retitle': return `FCB ${step.fcb} gets the name ${step.name}, and keeps the rest`;
    case 'set': return `FCB ${step.fcb} gets ${step.bytes.join(', ')} at byte ${step.at}`;
    case 'add': return `FCB ${step.fcb} gets ${step.amount} added to byte ${step.at}`;
    case 'copy': return `FCB ${step.fcb} is a copy of FCB ${step.from}`;
  }
}
