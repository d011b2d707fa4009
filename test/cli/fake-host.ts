import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { PassThrough } from 'node:stream';
import { onTestFinished, vi } from 'vitest';
import { fakeStreams } from './in-process.js';

export const soon = (condition) => vi.waitUntil(condition, { timeout: 10_000, interval: 1 });

export const textOf = (bytes) => Buffer.from(bytes).toString('latin1');

/** Stops the host's clock until the test ends. Gives a function that lets some milliseconds pass. */
export function fakeClock() {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'setImmediate', 'performance'] });
  onTestFinished(() => {
    vi.useRealTimers();
  });
  return (ms) => vi.advanceTimersByTimeAsync(ms);
}

/** Standard streams whose input is a terminal, or else a pipe. `keys` gives it one piece of input. */
export function fakeConsole({ isTTY = true } = {}) {
  const streams = fakeStreams({ isTTY });
  const stdin = Object.assign(new PassThrough(), {
    isTTY,
    isRaw: false,
    setRawMode: (isRaw) => Object.assign(stdin, { isRaw }),
  });
  const { exitCode } = process;
  onTestFinished(() => {
    process.exitCode = exitCode;
  });
  return Object.assign(streams, { stdin, keys: (text) => stdin.emit('data', Buffer.from(text, 'latin1')) });
}

/** Calls the newest handler of a signal, and not those of the test runner. */
export const raise = (signal) => process.listeners(signal).at(-1)(signal);

/** Keeps what a socket receives, and ends it with the test. */
function listenTo(socket) {
  const end = { socket, heard: '', ended: false };
  socket.on('error', () => {});
  socket.on('data', (chunk) => {
    end.heard += textOf(chunk);
  });
  socket.on('end', () => {
    end.ended = true;
  });
  return end;
}

/** A server on a free loopback port. `accepted` is its end of the first connection. */
export async function loopbackServer() {
  const server = createServer({ noDelay: true });
  const accepted = once(server, 'connection').then(([socket]) => listenTo(socket));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    server.close();
    accepted.then(({ socket }) => socket.destroy());
  });
  return { port: server.address().port, accepted };
}

/** A client of the loopback port that the command has announced on stderr. */
export async function clientOf(streams) {
  const [, port] = await soon(() => /J3 is on 127\.0\.0\.1:(\d+)\n/.exec(streams.err));
  const client = listenTo(connect({ host: '127.0.0.1', port: Number(port), noDelay: true }));
  onTestFinished(() => {
    client.socket.destroy();
  });
  await once(client.socket, 'connect');
  return client;
}
