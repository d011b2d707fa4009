import { describe, expect, onTestFinished, test } from 'vitest';
import { runTerminal } from '../../../src/cli/remote/terminal.js';
import { LineReader } from '../../../src/tools/remote/serial-line.js';
import { bytes } from '../../support/machines.js';
import { fakeClock, fakeConsole, textOf } from '../fake-host.js';

/** A terminal on a board that never echoes. At 1,100 baud a pause is 40 ms, an echo 120 ms and an answer 540 ms. */
async function terminal({ isTTY = true, ...flags } = {}) {
  const streams = fakeConsole({ isTTY });
  const wait = fakeClock();
  const board = { sent: [], printing: [], ended: false };
  const line = {
    baud: 1100,
    now: () => performance.now(),
    write: (keys) => board.sent.push(textOf(keys)),
    async read(ms) {
      if (board.printing.length === 0) await new Promise((done) => setTimeout(done, ms));
      return bytes(board.printing.shift() ?? '');
    },
  };
  runTerminal(new LineReader(line), flags).then(() => {
    board.ended = true;
  });
  onTestFinished(async () => {
    if (isTTY && !board.ended) streams.keys('\x1dq');
    await wait(200);
  });
  await wait(isTTY ? 0 : 30);
  return { streams, wait, board };
}

describe('on a terminal', () => {
  test.each([
    [{}, 'a', 'A'],
    [{}, '\n', '\r'],
    [{ lowerCase: true }, 'a', 'a'],
    [{ lowerCase: true }, '\n', '\r'],
    [{ raw: true }, '\n', '\n'],
  ])('with %j, the key %j goes at once as %j', async (flags, key, sent) => {
    const { streams, board } = await terminal(flags);
    streams.keys(key);
    expect(board.sent).toEqual([sent]);
  });

  test.each([
    [{}, 'aA'],
    [{ raw: true }, 'a\0\xc1'],
  ])('with %j, what the board prints is shown as %j', async (flags, shown) => {
    const { streams, board, wait } = await terminal(flags);
    board.printing.push('a\0\xc1');
    await wait(20);
    expect(streams.out).toBe(shown);
  });

  test('a paste goes a key at a time, and a key pressed meanwhile waits behind it', async () => {
    const { streams, board, wait } = await terminal();
    streams.keys('ab');
    streams.keys('c');
    await wait(20 + 40 - 1);
    expect(board.sent).toEqual([]);
    await wait(1);
    expect(board.sent).toEqual(['A']);
    await wait(2 * (120 + 40));
    expect(board.sent).toEqual(['A', 'B', 'C']);
  });

  test('Ctrl-] c drops the rest of a paste', async () => {
    const { streams, board, wait } = await terminal();
    streams.keys('abc');
    await wait(60);
    streams.keys('\x1dc');
    await wait(1000);
    expect(board.sent).toEqual(['A']);
  });

  test('it stays through silence until Ctrl-] q, and then restores the terminal', async () => {
    const { streams, board, wait } = await terminal();
    await wait(1200);
    expect(board.ended).toBe(false);
    streams.keys('\x1dq');
    await wait(20);
    expect(board.ended).toBe(true);
    expect(streams.stdin.isRaw).toBe(false);
  });
});

describe('on a pipe', () => {
  test('it ends when the board has been silent for two answers after the last key', async () => {
    const { streams, board, wait } = await terminal({ isTTY: false });
    await wait(1200);
    streams.keys('a');
    streams.stdin.emit('end');
    await wait(20 + 40 + 120 + 2 * 540 - 1);
    expect(board).toMatchObject({ sent: ['A'], ended: false });
    await wait(1);
    expect(board.ended).toBe(true);
  });

  test('it stays while the board prints', async () => {
    const { streams, board, wait } = await terminal({ isTTY: false });
    streams.stdin.emit('end');
    await wait(1000);
    board.printing.push('.');
    await wait(1000);
    expect(board.ended).toBe(false);
  });

  test('it reads on after a large piece', async () => {
    const { streams, wait } = await terminal({ isTTY: false });
    streams.keys('a'.repeat(2000));
    await wait(20);
    expect(streams.stdin.isPaused()).toBe(false);
  });
});
