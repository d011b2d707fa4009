// Saves and restores snapshots.

import { bytesOf, crc32, fromBase64, latin1, toBase64 } from '../core/bytes.js';
import type { CircuitState, Field } from '../core/circuit.js';
import { InputError } from '../core/errors.js';
import { LIMITS } from '../core/limits.js';
import { readDiskImage, writeDiskImage } from '../formats/disks/disk-image.js';
import { Diskette } from '../formats/disks/diskette.js';
import { decodeText } from '../formats/text/text-decoding.js';
import type { WarningKind } from '../hardware/board/warnings/warnings.js';
import { ignoring, type MachineConfig } from './config/machine-config.js';
import { Machine } from './machine.js';

const FORMAT = 'sbc80-snapshot';
const VERSION = 1;
/** A real snapshot has a few thousand values, as memory and long text are single strings. */
const MOST_VALUES = 200_000;

interface Contents {
  machine: MachineConfig;
  state: CircuitState;
  diskettes: (SavedDiskette | null)[];
}

/** A diskette that has a file is named, and any other is held whole. */
interface SavedDiskette {
  file?: string;
  image?: Uint8Array;
  checksum: string;
  writeProtected: boolean;
}

export interface RestoreOptions {
  /** The name to use in messages. */
  file?: string;
  /** Needed if the machine had devices or cards of your own: the configuration that it was built from. */
  config?: MachineConfig;
  /** Needed if a diskette was kept in a file. */
  openDiskette?(file: string, writeProtected: boolean): Diskette;
  /** Goes on though a diskette has changed since the snapshot was taken. */
  acceptChangedDiskettes?: boolean;
  /** Kinds of warning to turn off, beyond those that were. */
  ignore?: readonly WarningKind[];
  engine?: MachineConfig['engine'];
}

function encode(value: unknown): unknown {
  if (value instanceof Uint8Array) return { $bytes: toBase64(value) };
  if (typeof value === 'string')
    return value.length > 64 && !/[^\0-\xff]/.test(value) ? { $text: toBase64(bytesOf(value)) } : value;
  if (Array.isArray(value)) return value.map(encode);
  if (typeof value !== 'object' || value === null) return value;
  if (value instanceof Diskette) return undefined;
  if ('attach' in value) return { $custom: (value as { name?: string }).name };
  // An assembly brings its listing and symbols, of which a snapshot needs none.
  const entries = Object.entries(value).filter(
    ([key]) => !('symbols' in value) || key === 'segments' || key === 'start',
  );
  return Object.fromEntries(entries.map(([key, item]) => [key, encode(item)]));
}

function decode(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(decode);
  if (typeof value !== 'object' || value === null) return value;
  if ('$bytes' in value) return fromBase64(String(value.$bytes));
  if ('$text' in value) return latin1(fromBase64(String(value.$text)));
  if ('$custom' in value)
    throw new InputError(
      `it needs your own ${JSON.stringify(value.$custom)}; restore it through the library, with its config`,
    );
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, decode(item)]));
}

/** Taken over the values and not the text, with keys sorted, so that a change of layout does no harm. */
export function checksum({ machine, state, diskettes }: Record<keyof Contents, unknown>): string {
  const sorted = (_: string, value: unknown): unknown =>
    typeof value !== 'object' || value === null || Array.isArray(value)
      ? value
      : Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
  return crc32(new TextEncoder().encode(JSON.stringify([machine, state, diskettes], sorted)));
}

/** The whole machine as JSON text: how it is built, and all that has happened to it. docs/files.md has the format. */
export function saveSnapshot(source: Machine): string {
  const diskettes = source.diskettes.map((diskette): SavedDiskette | null => {
    if (!diskette) return null;
    const { file, checksum, writeProtected } = diskette;
    return { file, image: file === undefined ? writeDiskImage(diskette) : undefined, checksum, writeProtected };
  });
  const contents = {
    machine: encode({ ...source.config, engine: undefined, tuning: undefined }),
    state: encode(source.internals.save().circuit),
    diskettes: encode(diskettes),
  };
  return `${JSON.stringify({ format: FORMAT, version: VERSION, crc32: checksum(contents), ...contents })}\n`;
}

/** Builds the machine that a snapshot describes, ready to run on from where it stopped. */
export function restoreSnapshot(snapshot: string | Uint8Array, options: RestoreOptions = {}): Machine {
  const { file, config } = options;
  try {
    const contents = parse(decodeText(snapshot, undefined, LIMITS.fileBytes));
    const machine = new Machine({
      ...ignoring(config ?? (decode(contents.machine) as MachineConfig), options.ignore),
      engine: options.engine ?? config?.engine,
    });
    const state = decode(contents.state) as CircuitState;
    checkFit(state, machine);
    const diskettes = decode(contents.diskettes) as Contents['diskettes'];
    if (diskettes.length !== machine.diskettes.length) throw new InputError('its drives do not fit the machine');
    machine.internals.load({
      circuit: state,
      diskettes: diskettes.map((saved) => (saved ? reopen(saved, options) : undefined)),
    });
    return machine;
  } catch (error) {
    if (error instanceof InputError && error.place.file !== undefined) throw error;
    const reason = error instanceof InputError ? error.reason : 'it does not describe a machine';
    const kind = error instanceof InputError ? error.kind : undefined;
    throw new InputError(`cannot restore this snapshot: ${reason}`, { file }).ofKind(kind);
  }
}

function reopen({ file, image, checksum, writeProtected }: SavedDiskette, options: RestoreOptions): Diskette {
  const diskette = image
    ? Object.assign(readDiskImage(image), { writeProtected })
    : options.openDiskette?.(String(file), writeProtected);
  if (!diskette) throw new InputError(`it needs the diskette ${file}`);
  if (diskette.checksum === checksum || options.acceptChangedDiskettes) return diskette;
  const risk = 'The system in the snapshot could corrupt it. Put the old image back';
  throw new InputError(`the diskette ${file} has changed since the snapshot was taken. ${risk}`).ofKind(
    'changed-diskette',
  );
}

function parse(text: string): Record<keyof Contents, unknown> {
  const marks = /[,[{]/g;
  for (let values = 0; marks.test(text); values++)
    if (values > MOST_VALUES) throw new InputError(`it has more than ${MOST_VALUES} values`);
  if (!text.includes(`"${FORMAT}"`))
    throw new InputError(text.trim() === '' ? 'the file is empty' : 'the file is not a snapshot').ofKind(
      'not-a-snapshot',
    );
  let document: Record<string, unknown>;
  try {
    document = JSON.parse(text);
  } catch {
    throw new InputError('it is cut short or damaged, and is not whole JSON');
  }
  const { version, machine, state, diskettes } = document;
  const contents = { machine, state, diskettes };
  if (version !== VERSION)
    throw new InputError(`it is of version ${JSON.stringify(version)}, and this sbc80 reads version ${VERSION}`);
  if (String(document.crc32).toLowerCase() !== checksum(contents))
    throw new InputError('it is damaged: its checksum is wrong');
  return contents;
}

function sameKind(saved: Field | undefined, home: Field | undefined): boolean {
  if (home instanceof Uint8Array) return saved instanceof Uint8Array && saved.length === home.length;
  return Array.isArray(home) ? Array.isArray(saved) && saved.every(Number.isFinite) : typeof saved === typeof home;
}

/** All that the snapshot holds must have a place in the machine. */
function checkFit(state: CircuitState, machine: Machine): void {
  const { circuit } = machine.internals.board;
  const fresh = circuit.save();
  const misfits = [
    ...(Number.isSafeInteger(state.now) && Number.isSafeInteger(state.changes) ? [] : ['clock']),
    ...Object.entries(state.timers).flatMap(([name, { at }]) =>
      circuit.hasTimer(name) && at >= state.now ? [] : [name],
    ),
    ...Object.entries(state.signals).flatMap(([name, level]) => (sameKind(level, fresh.signals[name]) ? [] : [name])),
    ...Object.entries(state.parts).flatMap(([name, part]) =>
      Object.entries(part).flatMap(([key, field]) =>
        sameKind(field, fresh.parts[name]?.[key]) ? [] : [`${name}.${key}`],
      ),
    ),
  ];
  if (misfits.length > 0) throw new InputError(`its ${misfits[0]} does not fit the machine`);
}
