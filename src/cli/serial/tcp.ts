// --serial tcp:PORT and telnet:PORT.

import { type AddressInfo, createServer, type Socket } from 'node:net';
import { isOneKey } from '../../hardware/devices/console-text.js';
import { hostError } from '../files/file-system.js';
import { say } from '../terminal/messages.js';
import type { KeySink, Link } from './link.js';
import { asBytes, BACKLOG, throttleStream } from './link.js';
import { escapeTelnet, Telnet } from './telnet.js';

/** One client at a time: a new one takes the line from the last, which may have gone without closing it. */
export async function openTcp(sink: KeySink, host: string, port: number, telnet: boolean, raw: boolean): Promise<Link> {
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
    const reply = (bytes: Uint8Array): void => {
      if (socket.writableLength < BACKLOG) socket.write(bytes);
    };
    const commands = raw && !telnet ? undefined : new Telnet(raw, reply);
    client?.destroy();
    client = socket;
    socket.on('error', () => socket.destroy());
    socket.on('data', (chunk: Buffer) => {
      sink.keys(commands?.receive(chunk) ?? chunk, isOneKey(chunk));
      socket.pause();
    });
    if (telnet) commands?.greet();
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
      keep(telnet ? escapeTelnet(asBytes(data)) : asBytes(data));
      deliver();
    },
    throttle: (queued: number): void => throttleStream(client, queued),
    close(): void {
      server.close();
      client?.end().unref();
    },
  };
}
