// Reads and loads a board's memory through its monitor. D has no checksum, so no row is believed on one reading.

import { concatBytes, sameBytes } from '../../core/bytes.js';
import { InputError } from '../../core/errors.js';
import { ADDRESS_SPACE } from '../../core/memory.js';
import { addressH, byteH, hex, listOf, rangeH } from '../../core/text-format.js';
import { clip, type Image } from '../../formats/images/image.js';
import { RAM_BASE, RAM_END, ROM_END } from '../../hardware/address-map.js';
import { FIRST_FREE_RAM, USER_INTERRUPT } from '../../hardware/roms/monitor-addresses.js';
import { MOST_TRIES, type MonitorClient, TOO_DAMAGED } from './monitor-client.js';
import { weigh } from './readings.js';
import { RemoteError } from './serial-line.js';

/** Told how many bytes of a stage are done. */
export type Progress = (stage: 'sending' | 'verifying' | 'reading', done: number, total: number) => void;

const ROW_SIZE = 16;
const ROWS_A_COMMAND = 16;
const MOST_REWRITES = 2;
const MOST_NAMED = 16;

/** One line of D's output. */
interface Row {
  address: number;
  length: number;
  wanted?: Uint8Array;
  readings: Uint8Array[];
  bytes?: Uint8Array;
  unsteady?: number[];
}

function rowsOf(address: number, length: number, wanted?: Uint8Array): Row[] {
  const rows: Row[] = [];
  for (let at = 0; at < length; ) {
    const size = Math.min(ROW_SIZE - ((address + at) % ROW_SIZE), length - at);
    rows.push({ address: address + at, length: size, wanted: wanted?.subarray(at, at + size), readings: [] });
    at += size;
  }
  return rows;
}

const sizeOf = (rows: readonly Row[]): number => rows.reduce((sum, { length }) => sum + length, 0);

/** Takes the row from D's output, if it is there in perfect form. */
function noteReading(row: Row, lines: readonly string[]): void {
  const form = new RegExp(`^${hex(row.address, 4)}((?: [0-9A-F]{2}){${row.length}})$`);
  const reading = lines.map((line) => form.exec(line)?.[1]).find((found) => found !== undefined);
  if (reading === undefined) return;
  row.readings.push(Uint8Array.from(reading.trim().split(' '), (digits) => Number.parseInt(digits, 16)));
  Object.assign(row, weigh(row.readings, row.wanted));
}

/** The first row that is not yet believed, and those like it that follow with no gap. */
function nextRun(rows: readonly Row[]): Row[] {
  const first = rows.findIndex(({ bytes }) => !bytes);
  const run = first < 0 ? [] : rows.slice(first, first + ROWS_A_COMMAND);
  const end = run.findIndex((row, n) => row.bytes || (n > 0 && row.address !== run[n - 1].address + run[n - 1].length));
  return end < 0 ? run : run.slice(0, end);
}

async function readRows(monitor: MonitorClient, rows: readonly Row[], progress: (done: number) => void): Promise<void> {
  let tries = 0;
  progress(0);
  for (let run = nextRun(rows); run.length > 0; run = nextRun(rows)) {
    const [first] = run;
    const known = first.readings.length;
    if (++tries > MOST_TRIES) throw new RemoteError(TOO_DAMAGED);
    if (tries > 1 || known >= (first.wanted ? 1 : 2)) monitor.retries++;
    const lines = (await monitor.display(first.address, first.address + sizeOf(run) - 1)).split(/[\r\n]+/);
    for (const row of run) noteReading(row, lines);
    if (first.readings.length > known) tries = 0;
    progress(sizeOf(rows.filter(({ bytes }) => bytes)));
  }
}

function refuseUnsteady(addresses: readonly number[]): never {
  throw new RemoteError(describeUnsteady(addresses));
}

export function describeUnsteady(addresses: readonly number[]): string {
  const rest = addresses.length - MOST_NAMED;
  const named = [...addresses.slice(0, MOST_NAMED).map(addressH), ...(rest > 0 ? [`${rest} more`] : [])];
  return `${listOf(named, 'and')} read differently from one time to the next; a chip there may be failing or badly seated`;
}

/** Each byte is read at least twice. If some vary and `onUnsteady` returns, they have their commonest value. */
export async function readRemoteMemory(
  monitor: MonitorClient,
  address: number,
  length: number,
  progress?: Progress,
  onUnsteady: (addresses: number[]) => void = refuseUnsteady,
): Promise<Uint8Array> {
  if (address < 0 || length < 1 || address + length > ADDRESS_SPACE)
    throw new InputError('the range must run upwards, within 0000H-FFFFH');
  const rows = rowsOf(address, length);
  await readRows(monitor, rows, (done) => progress?.('reading', done, length));
  const unsteady = rows.flatMap((row) => row.unsteady?.map((at) => row.address + at) ?? []);
  if (unsteady.length > 0) onUnsteady(unsteady);
  return concatBytes(rows.map(({ bytes }) => bytes ?? []));
}

/** Refuses a program that no monitor could load. */
export function checkLoadable(image: Image): void {
  if (image.segments.length === 0) throw new InputError('there are no bytes to load');
  const [clash] = clip(image, RAM_BASE, USER_INTERRUPT).segments;
  if (clash)
    throw new InputError(
      `there are bytes at ${addressH(clash.address)}, where the monitor keeps its stack and registers; begin at ${addressH(FIRST_FREE_RAM)} or above`,
    );
}

/** Returns only when every byte has been read back, after the last write. */
export async function loadRemoteMemory(monitor: MonitorClient, image: Image, progress?: Progress): Promise<void> {
  checkLoadable(image);
  const allRows = (): Row[] => image.segments.flatMap(({ address, bytes }) => rowsOf(address, bytes.length, bytes));
  const total = sizeOf(allRows());
  let sent = 0;
  for (const { address, bytes } of image.segments) {
    const report = (count: number): void => progress?.('sending', sent + count, total);
    // At 110 baud a load takes minutes, so the first bytes show whether there is RAM here at all.
    const head = bytes.subarray(0, ROW_SIZE);
    await monitor.insert(address, head, report);
    if (bytes.length > head.length) await verify(monitor, () => rowsOf(address, head.length, head));
    await monitor.insert(address + head.length, bytes.subarray(head.length), (count) => report(head.length + count));
    sent += bytes.length;
  }
  await verify(monitor, allRows, (done) => progress?.('verifying', done, total));
}

/** After a rewrite all is read again, since a bad address line lets one write overwrite another. */
async function verify(
  monitor: MonitorClient,
  freshRows: () => Row[],
  progress: (done: number) => void = () => {},
): Promise<void> {
  for (let rewrites = 0; ; rewrites++) {
    const rows = freshRows();
    await readRows(monitor, rows, progress);
    const wrong = rows.flatMap(({ address, wanted, bytes }) =>
      wanted && bytes && !sameBytes(wanted, bytes) ? [{ address, wanted, bytes }] : [],
    );
    if (wrong.length === 0) return;
    if (rewrites === MOST_REWRITES) throw explainWrong(wrong[0]);
    monitor.retries += wrong.length;
    for (const { address, wanted } of wrong) await monitor.insert(address, wanted);
  }
}

function explainWrong({
  address,
  wanted,
  bytes,
}: {
  address: number;
  wanted: Uint8Array;
  bytes: Uint8Array;
}): RemoteError {
  const at = wanted.findIndex((byte, n) => byte !== bytes[n]);
  const fact = `${addressH(address + at)} reads ${byteH(bytes[at])} after ${byteH(wanted[at])} was written`;
  if (address >= ROM_END) return new RemoteError(`${fact}: the RAM there is missing or bad`).ofKind('bad-ram');
  const ram = rangeH(FIRST_FREE_RAM, RAM_END - FIRST_FREE_RAM);
  const advice = `Assemble the program for RAM at ${ram}, or burn it into EPROMs`;
  return new RemoteError(`${fact}: ROM cannot be loaded. ${advice}`).ofKind('loading-into-rom');
}
