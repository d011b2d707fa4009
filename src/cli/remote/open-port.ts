// Opens the argument of --port: a serial device, or a TCP port that leads to one.

import { connect } from 'node:net';
import type { Duplex } from 'node:stream';
import { InputError } from '../../core/errors.js';
import { listOf, quote } from '../../core/text-format.js';
import type { SerialLine } from '../../tools/remote/serial-line.js';
import { RemoteError } from '../../tools/remote/serial-line.js';
import { hostError } from '../files/file-system.js';

export interface PortFlags {
  port: string;
  baud?: string;
}

export interface OpenPort extends SerialLine {
  /** Makes the next read, or the one that is waiting, reject with this. */
  fail(error: Error): void;
  close(): Promise<void>;
}

const FACTORY_BAUD = 110;
const CONNECT_MS = 10_000;
const CLOSE_MS = 1000;
/** Reading pauses while this much waits, so a far end that floods cannot fill memory. */
const MOST_UNREAD_CHUNKS = 256;

function parseBaud(text: string | undefined): number {
  if (text === undefined) return FACTORY_BAUD;
  if (/^\d{2,6}$/.test(text) && Number(text) >= 50) return Number(text);
  throw new InputError(`--baud takes a rate such as 110 or 4800, not ${quote(text)}`);
}

function openSocket(where: string): Promise<Duplex> {
  const [, host = '127.0.0.1', port] = /^tcp:(?:\[?(.+?)\]?:)?(\d{1,5})$/.exec(where) ?? [];
  if (!port || Number(port) > 0xffff)
    throw new InputError(`--port takes a device such as /dev/ttyUSB0 or COM3, or tcp:HOST:PORT, not ${quote(where)}`);
  return new Promise((opened, failed) => {
    const socket = connect({ host, port: Number(port), noDelay: true, timeout: CONNECT_MS });
    socket.once('connect', () => opened(socket.setTimeout(0)));
    socket.once('timeout', () => socket.destroy(Object.assign(new Error(), { code: 'ETIMEDOUT' })));
    socket.once('error', (error) => failed(hostError(error, 'connect', where)));
  });
}

/** Eight bits, no parity and two stop bits, as the monitor sets the 8251. */
async function openDevice(path: string, baudRate: number): Promise<{ stream: Duplex; close(done: () => void): void }> {
  const { SerialPort } = await import('serialport').catch(() => {
    throw new InputError(
      'a serial device needs the optional package serialport; install it, or use --port tcp:HOST:PORT',
    );
  });
  const device = new SerialPort({ path, baudRate, stopBits: 2, autoOpen: false });
  const error = await new Promise<Error | null>((done) => device.open(done));
  if (!error) return { stream: device, close: (done) => device.drain(() => device.close(done)) };
  const known = (await SerialPort.list().catch(() => [])).filter(({ vendorId }) => vendorId).map((port) => port.path);
  throw new InputError(`cannot open it: ${explainOpening(error.message, baudRate, known)}`, { file: path });
}

function explainOpening(message: string, baud: number, adapters: readonly string[]): string {
  if (/no such file|not found/i.test(message))
    return `there is no such device${adapters.length > 0 ? `; try ${listOf(adapters)}` : ', and no USB adapter is plugged in'}`;
  if (/permission denied/i.test(message)) return 'permission denied; on Linux, join the group dialout';
  if (/lock|busy|access denied/i.test(message)) return 'another program has it open';
  if (/ioctl/i.test(message)) return 'it is not a serial device';
  return /baud/i.test(message) ? `the adapter cannot run at ${baud} baud` : message;
}

export async function openPort({ port, baud: rate }: PortFlags): Promise<OpenPort> {
  const baud = parseBaud(rate);
  if (!/^(tcp|telnet):/.test(port)) {
    const { stream, close } = await openDevice(port, baud);
    return lineOn(stream, port, baud, close);
  }
  const socket = await openSocket(port);
  return lineOn(socket, port, baud, (done) => socket.end(done));
}

function lineOn(stream: Duplex, name: string, baud: number, close: (done: () => void) => void): OpenPort {
  const chunks: Uint8Array[] = [];
  let failure: Error | undefined;
  let isGone = false;
  let wake = (): void => {};
  const lost = (): void => {
    isGone = true;
    wake();
  };
  stream.on('error', lost).on('end', lost).on('close', lost);
  stream.on('data', (chunk: Buffer) => {
    if (chunks.push(chunk) > MOST_UNREAD_CHUNKS) stream.pause();
    wake();
  });
  return {
    baud,
    now: (): number => performance.now(),
    write(bytes: Uint8Array): void {
      if (!isGone) stream.write(bytes);
    },
    async read(ms: number): Promise<Uint8Array> {
      if (chunks.length === 0 && !isGone && !failure) {
        stream.resume();
        await new Promise<void>((done) => {
          // Bytes that came while this process was held up are looked for once more.
          const timer = setTimeout(() => setImmediate(done), ms);
          wake = (): void => {
            clearTimeout(timer);
            done();
          };
        });
      }
      if (failure) throw failure;
      if (isGone && chunks.length === 0)
        throw new RemoteError('the line was lost; is the cable still in?', { file: name });
      return chunks.shift() ?? new Uint8Array();
    },
    fail(error: Error): void {
      failure = error;
      wake();
    },
    async close(): Promise<void> {
      if (!isGone)
        await new Promise<void>((done) => {
          setTimeout(done, CLOSE_MS).unref();
          close(done);
        });
      stream.destroy();
    },
  };
}
