import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { ConsoleSession, parseSpeed } from '../../../src/cli/running/console-session.js';
import { HostLoop } from '../../../src/cli/running/host-loop.js';
import { InputError } from '../../../src/core/errors.js';
import { NEVER } from '../../../src/core/scheduler.js';
import { Emitter } from '../../../src/core/signal.js';
import { milliseconds } from '../../../src/index.js';
import { bytes } from '../../support/machines.js';
import { fakeClock, fakeConsole, raise, textOf } from '../fake-host.js';

/** A session on a machine that always stops for one reason, and that notes what is done to it. */
async function session({ stop = 'idle', interactive = true, open = true, early = '', ...options } = {}) {
  const streams = fakeConsole({ isTTY: false });
  const wait = fakeClock();
  const done = [];
  const machine = {
    now: milliseconds(1000),
    wakesAt: NEVER,
    queuedKeys: 7,
    output: new Emitter(),
    run({ until, stopWhenIdle = true }) {
      if (stopWhenIdle) return stop;
      machine.now = until;
      return 'time';
    },
    type: (keys) => done.push(`type ${textOf(keys)}`),
    send: (keys) => done.push(`send ${textOf(keys)}`),
    press: (key) => done.push(`press ${textOf([key])}`),
    cancelInput: () => done.push('cancel'),
  };
  const link = { interactive, open, write: vi.fn(), throttle: vi.fn(), close: vi.fn() };
  const state = { streams, wait, machine, link, done, ended: undefined };
  const openLink = async (sink, menu) => {
    state.sink = sink;
    state.choose = (key, answer = '') => {
      menu.find((item) => item.key === key).act(answer);
      return wait(0);
    };
    if (early) sink.keys(bytes(early), false);
    return link;
  };
  state.session = new ConsoleSession(machine, { console: 'teletype', openLink, ...options });
  const end = (how) => {
    state.ended = how;
  };
  state.session.run().then(end, end);
  onTestFinished(async () => {
    await state.choose('q');
  });
  await wait(0);
  return state;
}

test.each([
  [{ stop: 'idle' }, undefined],
  [{ stop: 'idle', interactive: false }, undefined],
  [{ stop: 'idle', open: false }, 'idle'],
  [{ stop: 'halt' }, undefined],
  [{ stop: 'halt', interactive: false }, 'halt'],
  [{ stop: 'halt', endsOnHalt: true }, 'halt'],
])('with %j, the run ends with %s', async (options, ended) => {
  expect((await session(options)).ended).toBe(ended);
});

test('the end of the input ends a run that waits for it', async () => {
  const state = await session({ interactive: false });
  state.link.open = false;
  state.sink.ended();
  await state.wait(1);
  expect(state.ended).toBe('idle');
});

test.each([
  [{}, 100],
  [{ speed: 3 }, 300],
  [{ interactive: false }, 0],
])('with %j, 100 ms of waiting are %i ms to the machine', async (options, ms) => {
  const { machine, wait, choose } = await session(options);
  await wait(100);
  await choose('c');
  expect(machine.now).toBe(milliseconds(1000 + ms));
});

test('--stop-after counts from the time at which the machine starts', async () => {
  const state = await session({ stopAfter: milliseconds(50) });
  await state.wait(49);
  expect(state.ended).toBeUndefined();
  await state.wait(1);
  expect(state).toMatchObject({ ended: 'idle', machine: { now: milliseconds(1050) } });
});

test.each([
  [{}, false, 'type A'],
  [{}, true, 'press A'],
  [{ console: 'crt' }, false, 'type a'],
  [{ raw: true }, false, 'type a'],
  [{ pace: 'line' }, true, 'send A'],
])('with %j and live %s, the key a gives "%s"', async (options, live, action) => {
  const onKeys = vi.fn();
  const { sink, wait, done } = await session({ ...options, onKeys });
  sink.keys(bytes('a'), live);
  await wait(0);
  expect(done).toEqual([action]);
  expect(onKeys).toHaveBeenCalledExactlyOnceWith(bytes(action.at(-1)));
});

test('keys that come while the link opens are kept', async () => {
  expect((await session({ early: 'go' })).done).toEqual(['type GO']);
});

test.each([
  [false, 'A'],
  [true, bytes('a')],
])('with raw %s, a printed a is sent once, as %j', async (raw, sent) => {
  const { session: running, machine, link } = await session({ raw });
  machine.output.emit(0x61);
  running.flush();
  running.flush();
  expect(link.write).toHaveBeenCalledExactlyOnceWith(sent);
  expect(link.throttle).toHaveBeenLastCalledWith(7);
});

test('a signal ends the run, and closes the link', async () => {
  const handlers = process.listenerCount('SIGTERM');
  const { wait, link } = await session();
  raise('SIGTERM');
  await wait(0);
  expect(link.close).toHaveBeenCalledOnce();
  expect(process.listenerCount('SIGTERM')).toBe(handlers);
});

test('a closed pipe ends the run', async () => {
  const state = await session();
  process.stdout.emit('error', new Error('EPIPE'));
  await state.wait(0);
  expect(state.ended).toBe('idle');
});

describe('the Ctrl-] menu', () => {
  const failing = (ErrorType) => ({
    key: 'x',
    act(answer) {
      throw new ErrorType(`no ${answer}`);
    },
  });

  test('q quits', async () => {
    const state = await session();
    await state.choose('q');
    expect(state.ended).toBe('idle');
  });

  test('c cancels a paste', async () => {
    const { choose, done } = await session();
    await choose('c');
    expect(done).toEqual(['cancel']);
  });

  test('f changes to full speed and back, and the time between is not made up', async () => {
    const { choose, streams, wait, machine } = await session();
    await choose('f');
    await wait(100);
    await choose('f');
    await choose('c');
    expect(streams.err).toBe('sbc80: full speed\nsbc80: paced again\n');
    expect(machine.now).toBeLessThan(milliseconds(1010));
  });

  test('a mistake in an answer is reported, and the run goes on', async () => {
    const state = await session({ menu: [failing(InputError)] });
    await state.choose('x', 'tape');
    expect(state).toMatchObject({ ended: undefined, streams: { err: 'sbc80: no tape\n' } });
  });

  test('a fault of our own is not hidden', async () => {
    const state = await session({ menu: [failing(TypeError)] });
    await state.choose('x');
    expect(state.ended).toBeInstanceOf(TypeError);
  });
});

test.each(['0', '-1', '2y', 'fast'])('%j is not a speed', (text) => {
  expect(() => parseSpeed(text)).toThrow(`"${text}" is not a speed`);
});

describe('a busy machine', () => {
  /** Each run takes the next of `costs`, in the host's milliseconds. Times are noted in milliseconds. */
  function busy({ wakesAt = 0, costs = [], ...options }) {
    const wait = fakeClock();
    const machine = { now: 0, wakesAt };
    const runs = [];
    const flushes = [];
    const run = ({ until }) => {
      vi.advanceTimersByTime(costs.shift() ?? 0);
      Object.assign(machine, { now: until, wakesAt: Math.max(until, wakesAt) });
      runs.push(until / milliseconds(1));
      return 'time';
    };
    const flush = () => flushes.push(runs.length);
    const loop = new HostLoop(machine, { speed: NEVER, deadline: NEVER, staysFor: () => true, run, flush, ...options });
    loop.run();
    return { wait, runs, flushes, loop };
  }

  test('is paced in slices of 10 ms, up to its deadline', async () => {
    const { wait, runs } = busy({ speed: 1, deadline: milliseconds(25) });
    await wait(100);
    expect(runs).toEqual([0, 10, 20, 25]);
  });

  test('is left alone until its next event, when paced', async () => {
    const { wait, runs } = busy({ speed: 2, wakesAt: milliseconds(400), deadline: milliseconds(420) });
    await wait(300);
    expect(runs).toEqual([0, 400, 420]);
  });

  test('goes straight to its next event, at full speed', () => {
    const { runs } = busy({ wakesAt: milliseconds(9000), deadline: milliseconds(9100) });
    expect(runs).toEqual([9000, 9100]);
  });

  test('gets a shorter slice after one that took the host a millisecond, but not under 250 ms', () => {
    const { runs } = busy({ costs: [0, 0, 1, 1, 1], deadline: milliseconds(2750) });
    expect(runs).toEqual([250, 750, 1750, 2250, 2500, 2750]);
  });

  test('has its output sent on after each 10 ms of the host, at full speed', async () => {
    const { wait, flushes } = busy({ costs: [9, 1, 9, 1], deadline: milliseconds(1250) });
    await wait(0);
    expect(flushes).toEqual([2, 4, 5]);
  });

  test('returns to the speed that was asked for', async () => {
    const { wait, runs, loop } = busy({ speed: 2, deadline: milliseconds(40) });
    loop.toggleSpeed();
    loop.toggleSpeed();
    await wait(20);
    expect(runs).toEqual([0, 0, 20, 40]);
  });
});
