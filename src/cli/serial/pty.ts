// --serial pty.
import { execFileSync } from 'node:child_process';
import { closeSync, constants, openSync, writeSync } from 'node:fs';
import type { Socket } from 'node:net';
import { InputError } from '../../core/errors.js';
import { isOneKey } from '../../hardware/devices/console-text.js';
import { hostError } from '../files/file-system.js';
import { say } from '../terminal/messages.js';
import type { KeySink, Link } from './link.js';
import { asBytes, BACKLOG, throttleStream } from './link.js';

/** The part of node-pty that its type declarations leave out. */
interface PtyModule {
  open(options: { encoding: null }): { master: Socket; slave: Socket; fd: number; ptsName: string };
}

export async function openPty(sink: KeySink): Promise<Link> {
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
  const writer = new NonBlockingWriter(master);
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
class NonBlockingWriter {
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
