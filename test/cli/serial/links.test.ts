import { closeSync, constants, existsSync, openSync, readSync, writeSync } from 'node:fs';
import { PassThrough } from 'node:stream';
import { describe, expect, onTestFinished, test } from 'vitest';
import { throttleStream } from '../../../src/cli/serial/link.js';
import { openSerialLink } from '../../../src/cli/serial/open-link.js';
import { openStdio } from '../../../src/cli/serial/stdio.js';
import { Telnet } from '../../../src/cli/serial/telnet.js';
import { bytes } from '../../support/machines.js';
import { clientOf, fakeClock, fakeConsole, loopbackServer, soon, textOf } from '../fake-host.js';

function keySink() {
  const got = [];
  return { got, keys: (keys, live) => got.push({ keys: textOf(keys), live }), ended: () => got.push('ended') };
}

async function serving(where, raw = false) {
  const streams = fakeConsole({ isTTY: false });
  const sink = keySink();
  const link = await openSerialLink(where, raw, sink);
  let isClosed = false;
  const close = () => {
    if (!isClosed) link.close();
    isClosed = true;
  };
  onTestFinished(close);
  return { link, streams, got: sink.got, close };
}

test('a stream is paused while more than 256 KB of keys wait', () => {
  const stream = new PassThrough().resume();
  throttleStream(stream, 256 * 1024);
  expect(stream.isPaused()).toBe(false);
  throttleStream(stream, 256 * 1024 + 1);
  expect(stream.isPaused()).toBe(true);
  throttleStream(stream, 0);
  expect(stream.isPaused()).toBe(false);
});

describe('standard input', () => {
  async function opening(isTTY) {
    const streams = fakeConsole({ isTTY });
    const wait = fakeClock();
    const sink = keySink();
    const state = { streams, wait, got: sink.got, link: undefined };
    openStdio(sink, []).then((link) => {
      state.link = link;
    });
    onTestFinished(() => {
      state.link?.close();
    });
    await wait(0);
    return state;
  }

  test('a terminal is ready at once, and tells a key from a paste', async () => {
    const { link, streams, got } = await opening(true);
    expect(link).toMatchObject({ interactive: true, open: true });
    streams.keys('a');
    streams.keys('bc');
    expect(got).toEqual([
      { keys: 'a', live: true },
      { keys: 'bc', live: false },
    ]);
  });

  test('a silent pipe is waited for 30 ms', async () => {
    const state = await opening(false);
    await state.wait(29);
    expect(state.link).toBeUndefined();
    await state.wait(1);
    expect(state.link).toMatchObject({ interactive: false, open: true });
  });

  test('a pipe is ready at its first byte, which is never a live key', async () => {
    const state = await opening(false);
    state.streams.keys('a');
    await state.wait(0);
    expect(state).toMatchObject({ link: { open: true }, got: [{ keys: 'a', live: false }] });
  });

  test.each([
    [false, 'end'],
    [true, 'error'],
  ])('with isTTY %s, the event %s ends the input', async (isTTY, event) => {
    const state = await opening(isTTY);
    state.streams.stdin.emit(event);
    await state.wait(0);
    expect(state).toMatchObject({ link: { open: false, interactive: false }, got: ['ended'] });
  });

  test.each([
    [1024, false],
    [1025, true],
  ])('after a piece of %i bytes, a pipe is paused: %s', async (length, isPaused) => {
    const { streams } = await opening(false);
    streams.keys('a'.repeat(length));
    expect(streams.stdin.isPaused()).toBe(isPaused);
  });
});

describe('--serial on TCP', () => {
  test.each(['tcp', 'tcp:', 'tcp:65536', 'udp:0'])('%s is refused', async (where) => {
    await expect(serving(where)).rejects.toThrow(`or tcp:HOST:PORT, not "${where}"`);
  });

  test('a port in use is refused', async () => {
    const { port } = await loopbackServer();
    await expect(serving(`tcp:${port}`)).rejects.toThrow(`127.0.0.1:${port}: cannot listen: the port is in use`);
  });

  test('what was printed before a client came is given to it once', async () => {
    const { link, streams } = await serving('tcp:127.0.0.1:0');
    expect(link).toMatchObject({ interactive: true, open: true });
    link.write('a');
    link.write(bytes('\xff'));
    const client = await clientOf(streams);
    await soon(() => client.heard);
    link.write('.');
    await soon(() => client.heard.endsWith('.'));
    expect(client.heard).toBe('a\xff.');
  });

  test('only the last megabyte is kept for a client', async () => {
    const { link, streams } = await serving('tcp:0');
    link.write(new Uint8Array(2 ** 20));
    link.write('.');
    const client = await clientOf(streams);
    await soon(() => client.heard.endsWith('.'));
    expect(client.heard.length).toBe(2 ** 20);
  });

  test.each([
    ['tcp:0', false, 'a', { keys: 'a', live: true }],
    ['tcp:0', false, '\xff\xffa', { keys: '\xffa', live: false }],
    ['tcp:0', true, '\xff\xffa', { keys: '\xff\xffa', live: false }],
    ['telnet:0', true, '\xff\xffa', { keys: '\xffa', live: false }],
  ])('on %s with raw %s, %j arrives as %j', async (where, raw, sent, arrived) => {
    const { streams, got } = await serving(where, raw);
    (await clientOf(streams)).socket.write(bytes(sent));
    expect(await soon(() => got[0])).toEqual(arrived);
  });

  test('the next piece is read only when the last has been counted', async () => {
    const { link, streams, got } = await serving('tcp:0');
    const { socket } = await clientOf(streams);
    socket.write('a');
    await soon(() => got[0]);
    socket.write('b');
    await new Promise((done) => setTimeout(done, 20));
    expect(got).toHaveLength(1);
    link.throttle(0);
    expect(await soon(() => got[1])).toEqual({ keys: 'b', live: true });
  });

  test('telnet offers ECHO and SUPPRESS-GO-AHEAD, and doubles FFH', async () => {
    const { link, streams } = await serving('telnet:0');
    link.write('\xff.');
    const client = await clientOf(streams);
    await soon(() => client.heard.endsWith('.'));
    expect(client.heard).toBe('\xff\xfb\x01\xff\xfb\x03\xff\xff.');
  });

  test('a new client takes the line from the last', async () => {
    const { link, streams } = await serving('tcp:0');
    const first = await clientOf(streams);
    const second = await clientOf(streams);
    await soon(() => first.ended);
    link.write('.');
    expect(await soon(() => second.heard)).toBe('.');
    expect(first.heard).toBe('');
  });

  test('a client that has finished sending still hears, until the link is closed', async () => {
    const { link, streams, got, close } = await serving('tcp:0');
    const client = await clientOf(streams);
    client.socket.end('a');
    await soon(() => got[0]);
    link.throttle(0);
    await new Promise((done) => setTimeout(done, 20));
    link.write('.');
    close();
    await soon(() => client.ended);
    expect(client.heard).toBe('.');
  });
});

test.each([
  ['DONT ECHO', '\xff\xfe\x01', '\xff\xfc\x01'],
  ['WILL SUPPRESS-GO-AHEAD', '\xff\xfb\x03', '\xff\xfd\x03'],
  ['NOP', '\xff\xf1', ''],
])('Telnet answers %s, and the next byte is data', (_, command, answer) => {
  const replies = [];
  const telnet = new Telnet(false, (reply) => replies.push(...reply));
  telnet.greet();
  replies.length = 0;
  expect(textOf(telnet.receive(bytes(`${command}\0`)))).toBe('\0');
  expect(textOf(replies)).toBe(answer);
});

describe.skipIf(!existsSync('/dev/ptmx'))('--serial pty', () => {
  async function withClient() {
    const served = await serving('pty');
    const [, path] = /J3 is on (\S+)/.exec(served.streams.err);
    const fd = openSync(path, constants.O_RDWR | constants.O_NOCTTY | constants.O_NONBLOCK);
    onTestFinished(() => closeSync(fd));
    let heard = '';
    const hear = () => {
      const buffer = Buffer.alloc(1 << 16);
      try {
        heard += textOf(buffer.subarray(0, readSync(fd, buffer)));
      } catch (error) {
        if (error.code !== 'EAGAIN') throw error;
      }
      return heard;
    };
    return { ...served, fd, hear };
  }

  test('passes a line end on unchanged', async () => {
    const { link, got, fd } = await withClient();
    expect(link).toMatchObject({ interactive: true, open: true });
    writeSync(fd, '\n');
    expect(await soon(() => got[0])).toEqual({ keys: '\n', live: true });
  });

  test("loses nothing when the board prints more than the terminal's buffer holds", async () => {
    const { link, hear } = await withClient();
    link.write('a'.repeat(30_000));
    link.write('.');
    await soon(() => hear().endsWith('.'));
    expect(hear()).toBe(`${'a'.repeat(30_000)}.`);
  });
});
