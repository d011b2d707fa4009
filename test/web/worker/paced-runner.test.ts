import { afterEach, describe, expect, test, vi } from 'vitest';
import { milliseconds } from '../../../src/core/time.js';
import { PacedRunner } from '../../../src/web/worker/paced-runner.js';
import { useFakeClock } from '../../support/workbench.js';

useFakeClock();

const MAXIMUM = Number.POSITIVE_INFINITY;

/** A debugger whose machine only lets time pass. Each run takes `cost` ms of the browser's clock. */
function runner(speed, { cost = 0, wakesAt = 0, ...internals } = {}) {
  const machine = { now: 0, wakesAt, internals: { board: { cycles: {} }, ...internals } };
  let spent = 0;
  const now = performance.now.bind(performance);
  vi.spyOn(performance, 'now').mockImplementation(() => now() + spent);
  const run = vi.fn(({ until }) => {
    machine.now = until;
    spent += cost;
    return 'time';
  });
  const debug = { machine, run, aim: vi.fn(), go: vi.fn(), stepCycle: vi.fn(), pause: {} };
  const loop = new PacedRunner(debug, speed, () => {});
  /** Runs one slice, and returns the machine's time in it, in ms. */
  const slice = () => {
    const before = machine.now;
    vi.advanceTimersToNextTimer();
    return (machine.now - before) / milliseconds(1);
  };
  loop.go('continue');
  return { loop, debug, slice };
}

afterEach(() => vi.restoreAllMocks());

const recordingOf = (...groups) => ({ request: { groups }, end: MAXIMUM, collect: vi.fn() });

describe('at maximum speed', () => {
  test.each([
    [11, [20, 30, 45, 67.5]],
    [12, [20, 10, 5, 5]],
  ])('slices that take %i ms run for %j ms', (cost, lengths) => {
    const { slice } = runner(MAXIMUM, { cost });
    expect(lengths.map(slice)).toEqual(lengths);
  });

  test.each([
    ['a free run', () => {}, 60_000],
    ['a step to the next line', (loop) => loop.go('line'), 200],
    ['a capture', (loop) => Object.assign(loop, { recording: recordingOf('ports') }), 200],
  ])('the longest slice of %s', (_, prepare, longest) => {
    const { loop, slice } = runner(MAXIMUM);
    prepare(loop);
    expect(Math.max(...Array.from({ length: 25 }, slice))).toBe(longest);
  });
});

test.each([0.001, 'cycle'])("the monitor's boot ignores the speed %s", (speed) => {
  const { loop, slice } = runner(speed, { booting: true });
  expect(slice()).toBe(100);
  expect(loop.isStepping).toBe(false);
});

test.each([
  [MAXIMUM, undefined, { stopWhenIdle: true, skipWaits: true }],
  [MAXIMUM, recordingOf('ports'), { stopWhenIdle: false, skipWaits: true }],
  [1, recordingOf('bus'), { stopWhenIdle: false, skipWaits: false }],
])('waits are skipped unless the bus is captured (%#)', (speed, recording, options) => {
  const { loop, debug, slice } = runner(speed);
  loop.recording = recording;
  slice();
  slice();
  expect(debug.run.mock.lastCall[0]).toMatchObject(options);
  expect(debug.tracing).toBe(recording !== undefined);
});

test.each([
  ['running', 1, {}, undefined, 12],
  ['waiting', 1, { idle: true }, undefined, 250],
  ['waiting during a capture', 1, { idle: true }, recordingOf('ports'), 12],
  ['stepping', 'instruction', {}, undefined, 400],
])('the time between slices while %s', (_, speed, internals, recording, ms) => {
  const { loop, slice } = runner(speed, internals);
  loop.recording = recording;
  slice();
  const start = Date.now();
  slice();
  expect(Date.now() - start).toBe(ms);
});

describe('at ten times real speed, the 120 ms of a slice', () => {
  test.each([
    ['are run 10 ms at a time', {}, 12],
    ['are one run for a machine that sleeps', { wakesAt: milliseconds(500) }, 1],
    ['are cut short on a slow computer', { cost: 6 }, 2],
  ])('%s', (_, options, runs) => {
    const { debug, slice } = runner(10, options);
    slice();
    slice();
    expect(debug.run).toHaveBeenCalledTimes(runs);
  });
});

test('a new speed counts from the moment it is set', () => {
  const { loop, slice } = runner(1);
  slice();
  slice();
  loop.setSpeed(0.5);
  expect([0, 1].map(slice)).toEqual([0, expect.closeTo(6)]);
});

test('the time of a pause is not made up', () => {
  const { loop, slice } = runner(1);
  slice();
  loop.pause('Why');
  expect(vi.getTimerCount()).toBe(0);
  vi.advanceTimersByTime(50);
  loop.go('continue');
  expect(loop).toMatchObject({ activity: 'running', note: '' });
  expect(slice()).toBe(0);
});

test('a cycle is waited for for a second', () => {
  const { loop, debug } = runner(1);
  debug.machine.now = 5;
  loop.stepCycle();
  expect(debug.stepCycle).toHaveBeenCalledWith({ until: 5 + milliseconds(1000) });
  expect(loop.note).toBe('The CPU makes no cycle.');
});

test('a capture ends at its last tick', () => {
  const { loop, slice } = runner(MAXIMUM);
  const recording = { ...recordingOf('ports'), end: milliseconds(20), finish: vi.fn() };
  loop.recording = recording;
  slice();
  expect(recording.collect).toHaveBeenCalledBefore(recording.finish);
  expect(loop.recording).toBeUndefined();
});
