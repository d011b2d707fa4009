import { execFileSync } from 'node:child_process';
import { closeSync, constants, openSync, writeSync } from 'node:fs';
import { type AddressInfo, createServer, type Socket } from 'node:net';
import { bytesOf } from '../core/bytes.js';
import { InputError } from '../core/errors.js';
import { quote } from '../core/notation.js';
import { isOneKey } from '../devices/host-text.js';
import { hostError } from './files.js';
import { type KeySink, type Link, throttleStream } from './links.js';
import { say } from './messages.js';

/** What the board prints while nobody is reading is kept, up to this much. */
const BACKLOG = 1 << 20;

const [SE, SB, WILL, DONT, IAC] = [240, 250, 251, 254, 255];
/** The board echoes, and wants each key as it is typed. */
const CHARACTER_MODE = Uint8Array.of(IAC, WILL, 1, IAC, WILL, 3);

/** Takes Telnet's commands out of what a client sends. */
class TelnetFilter {
  private mode: 'data' | 'command' | 'option' | 'subnegotiation' = 'data';

  filter(chunk: Uint8Array): Uint8Array {
    return chunk.filter((byte) => {
      const { mode } = this;
      if (mode === 'data') this.mode = byte === IAC ? 'command' : 'data';
      else if (mode === 'subnegotiation') this.mode = byte === SE ? 'data' : mode;
      else if (mode === 'command' && byte === SB) this.mode = 'subnegotiation';
      else this.mode = mode === 'command' && byte >= WILL && byte <= DONT ? 'option' : 'data';
      return mode === 'data' ? byte !== IAC : mode === 'command' && byte === IAC;
    });
  }
}

function asBytes(data: string | Uint8Array): Uint8Array {
  return typeof data === 'string' ? bytesOf(data) : data;
}

/** One client at a time: a new one takes the line from the last, which may have gone without a word. */
async function openTcp(sink: KeySink, host: string, port: number, telnet: boolean, raw: boolean): Promise<Link> {
  let client: Socket | undefined;
  let backlog = Buffer.alloc(0);
  const keep = (bytes: Uint8Array): void => {
    backlog = Buffer.concat([backlog, bytes]).subarray(-BACKLOG);
  };
  const deliver = (): void => {
    if (!client?.writable || client.writableLength >= BACKLOG || backlog.length === 0) return;
    const bytes = backlog;
    backlog = Buffer.alloc(0);
    client.write(bytes);
    // A client that has closed looks like one that has only finished sending, until it answers data with a reset.
    // An empty write finds that out.
    client.write('', (error) => error && keep(bytes));
  };
  const server = createServer({ allowHalfOpen: true, noDelay: true }, (socket) => {
    const commands = raw && !telnet ? undefined : new TelnetFilter();
    client?.destroy();
    client = socket;
    socket.on('error', () => socket.destroy());
    socket.on('data', (chunk: Buffer) => {
      sink.keys(commands?.filter(chunk) ?? chunk, isOneKey(chunk));
      socket.pause();
    });
    if (telnet) socket.write(CHARACTER_MODE);
    deliver();
  });
  await new Promise<void>((listening, failed) => {
    server.on('error', (error) => failed(hostError(error, 'listen', `${host}:${port}`))).listen(port, host, listening);
  });
  say(`sbc80: J3 is on ${host}:${(server.address() as AddressInfo).port}`);
  return {
    interactive: true,
    open: true,
    write(data: string | Uint8Array): void {
      const bytes = telnet
        ? Uint8Array.from([...asBytes(data)].flatMap((byte) => (byte === IAC ? [IAC, IAC] : [byte])))
        : asBytes(data);
      keep(bytes);
      deliver();
    },
    throttle: (queued: number): void => throttleStream(client, queued),
    close(): void {
      server.close();
      client?.end().unref();
    },
  };
}

/** The part of node-pty that its type declarations leave out. */
interface PtyModule {
  open(options: { encoding: null }): { master: Socket; slave: Socket; fd: number; ptsName: string };
}

async function openPty(sink: KeySink): Promise<Link> {
  const opened = await import('@lydell/node-pty')
    .then((module) => (module as unknown as PtyModule).open({ encoding: null }))
    .catch(() => {
      throw new InputError(
        '--serial pty needs Linux or macOS, and the optional package @lydell/node-pty; try --serial tcp:PORT',
      );
    });
  const { master: stream, fd: master, ptsName: pty } = opened;
  // The far side is held open, but not read, so that clients can come and go.
  const slave = openSync(pty, constants.O_RDWR | constants.O_NOCTTY);
  opened.slave.destroy();
  execFileSync('stty', ['raw', '-echo'], { stdio: [slave, 'ignore', 'ignore'] });
  const writer = new PatientWriter(master);
  stream.on('error', () => {}).on('data', (chunk: Buffer) => sink.keys(chunk, isOneKey(chunk)));
  say(`sbc80: J3 is on ${pty}`);
  return {
    interactive: true,
    open: true,
    write: (data: string | Uint8Array): void => writer.write(asBytes(data)),
    throttle: (queued: number): void => throttleStream(stream, queued),
    close(): void {
      writer.stop();
      stream.destroy();
      closeSync(slave);
    },
  };
}

/** Writes to a pseudo-terminal, whose own buffer is small, without ever blocking. */
class PatientWriter {
  private backlog = Buffer.alloc(0);
  private retry: NodeJS.Timeout | undefined;

  constructor(private readonly fd: number) {}

  write(bytes: Uint8Array): void {
    this.stop();
    this.backlog = Buffer.concat([this.backlog, bytes]).subarray(-BACKLOG);
    try {
      this.backlog = this.backlog.subarray(writeSync(this.fd, this.backlog));
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') throw hostError(error, 'write', 'the pseudo-terminal');
    }
    if (this.backlog.length > 0) this.retry = setTimeout(() => this.write(new Uint8Array()), 20);
  }

  stop(): void {
    clearTimeout(this.retry);
  }
}

/** `pty`, `tcp:PORT` or `tcp:HOST:PORT`. `telnet:` is `tcp:` that asks the client for a key at a time. */
export function openSerialLink(where: string, raw: boolean, sink: KeySink): Promise<Link> {
  if (where === 'pty') return openPty(sink);
  const [, scheme, host = '127.0.0.1', port] = /^(tcp|telnet):(?:\[?(.+?)\]?:)?(\d{1,5})$/.exec(where) ?? [];
  if (!scheme || Number(port) > 0xffff)
    throw new InputError(`--serial takes pty, tcp:PORT, telnet:PORT or tcp:HOST:PORT, not ${quote(where)}`);
  return openTcp(sink, host, Number(port), scheme === 'telnet', raw);
}
