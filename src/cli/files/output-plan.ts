// Every file that a command writes is in its plan. The plan is checked after the inputs are read, and before any work.

import { fstatSync, mkdirSync, readlinkSync, type Stats } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import { sameBytes } from '../../core/bytes.js';
import { InputError } from '../../core/errors.js';
import { print } from '../terminal/messages.js';
import type { Kind } from './file-identity.js';
import { identify, KIND_NAMES } from './file-identity.js';
import { attempt, standardStream, statOf } from './file-system.js';
import { filesRead, readStart } from './reading.js';
import { StreamedFile } from './streamed-file.js';
import { checkWritable, writeWhole } from './writing.js';

export interface Output {
  /** `-` is the terminal. Undefined if the user has not asked for this output. */
  file: string | undefined;
  kind: Kind;
  /** What the user wrote to ask for it, such as `--trace`. */
  option: string;
  /** What it will hold, if that is known already. A file that holds the same is safe to replace. */
  contents?: string | Uint8Array;
  /** Accepts an existing file that its kind alone would not. */
  alsoReplaces?(old: ExistingFile): boolean;
  /** The one input that it may replace, as a snapshot replaces the one that the run began from. */
  continues?: string;
}

export interface ExistingFile {
  kind: Kind;
  bytes: Uint8Array;
}

type WantedOutput = Output & { file: string };

/** The kinds that users give to a command, so an option that stands before one has most likely lost its own file name. */
const ARGUMENT_KINDS: readonly Kind[] = ['source', 'machine', 'scenario', 'hex', 's-records', 'binary', 'object'];
const STANDARD_INPUT = 0;
const MOST_LINKS = 40;

export class OutputPlan {
  private readonly outputs: readonly WantedOutput[];

  /** Throws an InputError if any output would destroy something. Only then is `folder` made, if it is missing. */
  constructor(outputs: readonly Output[], { folder }: { folder?: string } = {}) {
    this.outputs = outputs.filter((output): output is WantedOutput => output.file !== undefined);
    const files = this.outputs.filter(({ file }) => file !== '-' && !standardStream(file));
    refuseSharedFiles(files);
    for (const output of files) refuseLoss(output);
    if (folder !== undefined) attempt('make it', folder, () => mkdirSync(folder, { recursive: true }));
    for (const { file } of files) checkWritable(file);
  }

  /** Writes every output whose contents are known. `-` is stdout. */
  writeAll(): void {
    for (const { file, contents } of this.outputs) if (contents !== undefined) put(file, contents);
  }

  /** Does nothing if the user has not asked for this output. `-` is stdout. */
  write(kind: Kind, contents: () => string | Uint8Array): void {
    const output = this.outputs.find((one) => one.kind === kind);
    if (!output) return;
    // A run can read more files as it goes, such as a tape.
    refuseInput(output);
    put(output.file, contents());
  }

  /** Opens an output that is written as the run goes. `-` is stderr. */
  stream(kind: Kind): StreamedFile | undefined {
    const output = this.outputs.find((one) => one.kind === kind);
    return output && new StreamedFile(output.file);
  }
}

/** Checks and writes outputs that are all in memory already. */
export function writeOutputs(outputs: readonly Output[], options: { folder?: string } = {}): void {
  new OutputPlan(outputs, options).writeAll();
}

/** Undefined if there is nothing to lose: no such file, an empty one, or a device. */
export function existingFile(file: string): ExistingFile | undefined {
  if (!statOf(file)?.isFile() || standardStream(file)) return undefined;
  const bytes = readStart(file);
  return bytes.length > 0 ? { kind: identify(file, bytes), bytes } : undefined;
}

export function wrongKindError({ file, kind, option }: WantedOutput, found: Kind): InputError {
  const mayBeInput = ARGUMENT_KINDS.includes(found) && option.startsWith('-') && kind !== 'disassembly';
  const advice = mayBeInput
    ? `If it is meant as an input, ${option} lacks its own file name before it. Otherwise choose another name`
    : 'Choose another name, or delete this file first';
  const fact = `this file holds ${KIND_NAMES[found]}, and ${option} would replace it with ${KIND_NAMES[kind]}`;
  return new InputError(`${fact}. ${advice}`, { file });
}

function put(file: string, contents: string | Uint8Array): void {
  const stream = standardStream(file);
  if (file === '-') print(contents);
  else if (stream) stream.write(contents);
  else writeWhole(file, contents);
}

function isSameFile(one: Stats | undefined, other: Stats | undefined): boolean {
  return one?.isFile() === true && one.ino === other?.ino && one.dev === other.dev;
}

function continuesItsInput({ file, continues }: WantedOutput): boolean {
  return continues !== undefined && isSameFile(statOf(file), statOf(continues));
}

function refuseLoss(output: WantedOutput): void {
  if (continuesItsInput(output)) return;
  refuseInput(output);
  const { file, kind, contents, alsoReplaces } = output;
  const old = existingFile(file);
  if (!old || old.kind === kind || alsoReplaces?.(old)) return;
  const fresh = typeof contents === 'string' ? new TextEncoder().encode(contents) : contents;
  if (!fresh || !sameBytes(fresh, old.bytes)) throw wrongKindError(output, old.kind);
}

/** Whether this command has read the file, by any name. */
export function isInput(file: string): boolean {
  const target = statOf(file);
  return [...[...filesRead].map(statOf), standardInput()].some((input) => isSameFile(target, input));
}

function refuseInput(output: WantedOutput): void {
  const { file, option } = output;
  if (!continuesItsInput(output) && isInput(file))
    throw new InputError(`this is also an input, and ${option} would destroy it. Choose another name`, { file });
}

function standardInput(): Stats | undefined {
  try {
    return fstatSync(STANDARD_INPUT);
  } catch {
    return undefined;
  }
}

/** A device such as /dev/null can take any number of outputs. */
function refuseSharedFiles(outputs: readonly WantedOutput[]): void {
  const options = new Map<string, string>();
  for (const { file, option } of outputs) {
    if (statOf(file)?.isFile() === false) continue;
    const identity = identityOf(file);
    const earlier = options.get(identity);
    if (earlier !== undefined)
      throw new InputError(`two outputs have this name, ${earlier} and ${option}. Give each its own file`, { file });
    options.set(identity, option);
  }
}

/** The same for every path that leads to one file, even if that file is still to be made. */
function identityOf(file: string): string {
  const stats = statOf(file);
  if (stats) return `${stats.dev} ${stats.ino}`;
  const path = followLinks(file);
  const folder = statOf(dirname(path));
  // Windows and macOS take names that differ only in case for one file.
  const name = process.platform === 'linux' ? basename(path) : basename(path).toLowerCase();
  return folder ? `${folder.dev} ${folder.ino} ${name}` : path;
}

function followLinks(file: string): string {
  let path = resolve(file);
  try {
    for (let n = 0; n < MOST_LINKS; n++) path = resolve(dirname(path), readlinkSync(path));
  } catch {
    // This is not a link, so it is the end of the chain.
  }
  return path;
}
