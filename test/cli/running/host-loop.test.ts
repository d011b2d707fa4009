import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { parseSpeed } from '../../../src/cli/running/console-session.js';
import { HostLoop } from '../../../src/cli/running/host-loop.js';
import { longestRunOf } from '../../../src/cli/running/longest-run.js';
import { NEVER } from '../../../src/core/scheduler.js';
import { milliseconds } from '../../../src/index.js';

beforeEach(() => {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'setImmediate', 'performance'] });
});
afterEach(() => {
  vi.useRealTimers();
});

/** Starts a loop on a machine that always stops for one reason. With `time`, it runs as far as it is told. */
function start(stop, options) {
  const machine = { now: 0, wakesAt: NEVER, slices: [] };
  const run = ({ until, stopWhenIdle = true }) => {
    if (stop !== 'time' && stopWhenIdle) return stop;
    machine.slices.push((until - machine.now) / milliseconds(1));
    machine.now = until;
    return 'time';
  };
  const defaults = { speed: NEVER, deadline: NEVER, staysFor: () => true, run, flush() {} };
  const loop = new HostLoop(machine, { ...defaults, ...options });
  const started = { machine, loop, ended: undefined };
  loop.run().then((reason) => {
    started.ended = reason;
  });
  return started;
}

const wait = (ms) => vi.advanceTimersByTimeAsync(ms);

test('at full speed, slices double up to 8 s, and the last ends at the deadline', async () => {
  const running = start('time', { deadline: milliseconds(24_000) });
  await wait(0);
  expect(running.machine.slices).toEqual([250, 500, 1000, 2000, 4000, 8000, 8000, 250]);
  expect(running.ended).toBe('time');
});

test.each([1, 4])('at speed %i, the machine follows the clock', async (speed) => {
  const { machine, loop } = start('time', { speed });
  await wait(100);
  loop.quit();
  expect(machine.now / milliseconds(1)).toBeCloseTo(100 * speed, 0);
});

test.each([
  ['break', true, 'break'],
  ['halt', false, 'halt'],
  ['idle', true, undefined],
])('a stop for %s, with staysFor %s, ends the run with %s', async (stop, stays, ended) => {
  const running = start(stop, { staysFor: () => stays });
  await wait(60_000);
  expect(running.ended).toBe(ended);
});

test('an idle machine at full speed waits half a second for input, and then jumps to its deadline', async () => {
  const { machine } = start('idle', { deadline: milliseconds(9000) });
  await wait(499);
  expect(machine.now).toBe(0);
  await wait(1);
  expect(machine.now).toBe(milliseconds(9000));
});

test('an action wakes an idle machine, once its time has caught up', async () => {
  const { machine, loop } = start('idle', { speed: 1 });
  await wait(3000);
  const times = [];
  loop.post(() => times.push(machine.now));
  await wait(0);
  expect(times).toEqual([milliseconds(3000)]);
});

test('quit ends a sleep', async () => {
  const running = start('idle', {});
  running.loop.quit();
  await wait(0);
  expect(running.ended).toBe('idle');
});

test.each([2, NEVER])('from speed %d, each toggle changes between full speed and paced', (speed) => {
  const { loop } = start('break', { speed });
  loop.toggleSpeed();
  expect(loop.fullSpeed).toBe(speed !== NEVER);
  loop.toggleSpeed();
  expect(loop.fullSpeed).toBe(speed === NEVER);
});

test.each([
  ['real', 1],
  ['max', NEVER],
  ['.5', 0.5],
  ['10x', 10],
])('the speed %s is %d', (text, speed) => {
  expect(parseSpeed(text)).toBe(speed);
});

test('with a longest run, a slice is cut into parts', async () => {
  const running = start('time', { deadline: milliseconds(50), longestRun: milliseconds(20) });
  await wait(0);
  expect(running.machine.slices).toEqual([20, 20, 10]);
});

test('with a longest run, a slow machine gives way to the host within a tenth of a second', async () => {
  const machine = { now: 0, wakesAt: 0, run: undefined };
  const run = ({ until }) => {
    vi.advanceTimersByTime(60);
    machine.now = until;
    return 'time' as const;
  };
  const options = { speed: NEVER, deadline: NEVER, longestRun: 1000, staysFor: () => true, run };
  const loop = new HostLoop(machine, { ...options, flush: () => loop.quit() });
  await loop.run();
  expect(machine.now).toBe(2000);
});

test('with a longest run, a machine with no event pending still jumps to the deadline', async () => {
  const running = start('idle', { deadline: milliseconds(5000), longestRun: milliseconds(20) });
  await wait(500);
  expect(running.machine.slices).toEqual([5000]);
});

test("only a machine with parts of a user's own has a longest run", () => {
  const own = { name: 'mine', attach() {} };
  expect(longestRunOf({ cards: [{ type: 'SBC-508', base: 0 }] })).toBe(NEVER);
  for (const config of [{ cards: [own] }, { peer: { devices: [own] } }])
    expect(longestRunOf(config)).toBe(milliseconds(20));
});
