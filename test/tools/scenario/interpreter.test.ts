import { describe, expect, test } from 'vitest';
import { milliseconds } from '../../../src/index.js';
import { ConsoleLog, describeBytes } from '../../../src/tools/scenario/console-log.js';
import { latestFor } from '../../../src/tools/scenario/console-steps.js';
import { interpret, interpretAsync } from '../../../src/tools/scenario/interpreter.js';
import { describeFailure, junitReport, summarise } from '../../../src/tools/scenario/test-report.js';
import { Variation } from '../../../src/tools/scenario/variation.js';

/** A board with only a console. It prints each character of `output` at the tick that is given for it. */
function fakeBoard(output = {}, more = {}) {
  const log = new ConsoleLog(false);
  const coming = Object.entries(output);
  let now = 0;
  function runTo(until, isDone = () => false) {
    while (!isDone() && coming[0]?.[1] <= until) {
      const [char, at] = coming.shift();
      now = at;
      log.add(char.charCodeAt(0), at);
    }
    if (!isDone()) now = until;
  }
  const given = [];
  return {
    console: 'teletype',
    calculator: { value: Number },
    log,
    start: { at: 0 },
    latency: 0,
    given,
    give(how, bytes) {
      given.push(`${how} ${[...bytes]}`);
      return { at: now };
    },
    wait(ticks) {
      runTo(now + ticks);
      return { at: now };
    },
    waitFor({ happenedAt }, until) {
      runTo(until, () => happenedAt() !== undefined);
      return happenedAt() === undefined ? { why: '!' } : { at: happenedAt() };
    },
    ...more,
  };
}

const placed = (steps) => steps.map((step, n) => ({ ...step, place: { line: n + 1 } }));
const outcome = (steps, board) => interpret(placed(steps), board).failed?.mismatch.came ?? 'passed';

describe('text that comes at tick 100', () => {
  test.each([
    [[{ expect: 'a', within: 100 }], {}, 'passed'],
    [[{ expect: 'a', within: 99 }], {}, 'too late'],
    [[{ expect: 'a', within: 98 }], {}, 'nothing!'],
    [[{ expect: 'a', after: 100 }], {}, 'passed'],
    [[{ expect: 'a', after: 101 }], {}, 'too soon'],
    [[{ expect: 'a', within: 90 }], { latency: 10 }, 'passed'],
    [[{ expect: 'a', after: 110 }], { latency: 10 }, 'passed'],
    [[{ expect: 'a', after: 111 }], { latency: 10 }, 'too soon'],
    [[{ expect: 'a', within: 90 }], { start: { at: 0, uncertainty: 10 } }, 'passed'],
    [[{ expect: 'a', after: 100 }], { waitFor: () => ({ at: 100, paused: 1 }) }, 'too soon'],
    [[{ wait: 60 }, { expect: 'a', within: 40 }], {}, 'passed'],
    [[{ wait: 101 }, { expect: 'a', after: 1 }], {}, 'the text arrived before this step started'],
    [[{ wait: 10, mark: 'm' }, { wait: 50 }, { expect: 'a', since: 'm', after: 90, within: 90 }], {}, 'passed'],
    [
      [
        { reach: 'X', within: 60 },
        { expect: 'a', within: 40 },
      ],
      {},
      'passed',
    ],
    [
      [
        { reach: 'X', within: 60 },
        { expect: 'a', within: 39 },
      ],
      {},
      'too late',
    ],
    [[{ expect: 'a' }, { expect: 'a' }], {}, 'nothing!'],
    [[{ expect: 'b' }], {}, '"a"!'],
    [[{ expect: ['98'] }], {}, '61H!'],
    [[{ expect: ['97'] }], {}, 'passed'],
  ])('%j, with %j: %s', (steps, more, start) => {
    expect(outcome(steps, fakeBoard({ a: 100 }, more)).replace(/, after .*/, '')).toBe(start);
  });
});

test.each([
  [{}, '"a" within 10 s', false],
  [{ within: milliseconds(5) }, '"a" within 5 ms', true],
  [{ after: milliseconds(6000) }, '"a" after 6 s and within 12 s', true],
])('a failure of an expect with %j names its bounds', (bounds, expected, missedTimeBound) => {
  const { failed } = interpret(placed([{ expect: 'a', ...bounds }]), fakeBoard());
  expect(failed.mismatch).toEqual({ expected, came: 'nothing!', missedTimeBound });
});

test('a step waits for 10 s unless it says otherwise', () => {
  expect(latestFor({})).toBe(milliseconds(10_000));
});

test("type and press use the console's keys, and send changes nothing", () => {
  const board = fakeBoard();
  interpret(placed([{ type: 'a\n' }, { press: 'b' }, { send: 'a\n' }, { send: ['1', '255'] }]), board);
  expect(board.given).toEqual(['type 65,13', 'press 66', 'send 97,10', 'send 1,255']);
});

test.each([
  [{ type: '\x80' }, /line 1.*only ASCII/],
  [{ send: '\u0100' }, /none can be above/],
  [{ expect: '\r' }, /carriage returns are not compared/],
])('%j is bad input', async (step, message) => {
  await expect(interpretAsync(placed([step]), fakeBoard())).rejects.toThrow(message);
});

test.each([
  [{ check: {} }, ['check looks at registers, memory or pins']],
  [{ await: {} }, ['await looks at registers, memory or pins']],
  [{ reset: true }, ['reset needs the button', 'it follows a step that could not be done']],
])('with only a console, %j is skipped', (step, reasons) => {
  const board = fakeBoard();
  const { skipped } = interpret(placed([step, { type: 'A' }]), board);
  expect(skipped.map(({ reason }) => reason)).toEqual(reasons);
  expect(board.given).toHaveLength(2 - reasons.length);
});

describe('the log', () => {
  test.each([
    [false, '"A\\x11\\n"'],
    [true, '"A\\n"'],
  ])('with flowControl %s, text has no fill, CR or parity', (flowControl, text) => {
    const log = new ConsoleLog(flowControl);
    for (const byte of [0, 0xc1, 0x7f, 0x11, 0x8d, 0x0a]) log.add(byte, 0);
    expect(log.describe('text')).toBe(text);
    expect(log.describe('bytes')).toBe('00H C1H 7FH 11H 8DH 0AH');
  });

  test.each([
    [40, ''],
    [41, '... '],
  ])('of %i bytes, the last 40 are shown', (length, start) => {
    expect(describeBytes('A'.repeat(length))).toBe(`${start}41H${' 41H'.repeat(39)}`);
  });
});

describe('reports', () => {
  const failure = { place: { file: 'a', line: 2 }, expected: 'x', came: 'y', trace: [] };
  const passed = { name: 'n', file: 'a', time: milliseconds(1500), warnings: [] };
  const skipped = [{ place: { file: 'a', line: 3 }, reason: 'r' }];

  test.each([
    [[passed], '1 passed, 0 failed'],
    [[passed, { failure }, { error: 'e' }], '1 passed, 2 failed'],
    [[{ untried: true, skipped }], '0 passed, 0 failed, 1 skipped; 1 step not run on the board'],
  ])('summary %#', (outcomes, text) => {
    expect(summarise(outcomes)).toBe(text);
  });

  test.each([
    [{}, ''],
    [{ variation: 3, trace: ['NOP'] }, '\n  in variation 3\n  last instructions:\n  NOP'],
  ])('a failure with %j', (more, end) => {
    expect(describeFailure({ ...failure, ...more })).toBe(`a, line 2\n  expected: x\n  actual:   y${end}`);
  });

  test.each([
    [{}, 'failures="0" errors="0"', ''],
    [{ error: 'a<\nb' }, 'failures="0" errors="1"', '<error message="a&lt;">a&lt;\nb</error>'],
    [{ untried: true, skipped }, 'errors="0"', '<skipped/><system-out>not run: a, line 3: r</system-out>'],
    [{ note: 'z' }, 'tests="1"', '<system-out>note: z</system-out>'],
  ])('JUnit for %j', (more, totals, body) => {
    const xml = junitReport([{ ...passed, ...more }]);
    expect(xml).toContain(totals);
    expect(xml).toContain(`<testcase name="n" classname="sbc80" file="a" time="1.500">${body}</testcase>`);
  });
});

describe('a variation', () => {
  test('number 0 changes nothing', () => {
    expect(new Variation(0, false).configure({ seed: 5 })).toEqual({ seed: 5 });
    expect(new Variation(0, false).inputDelay()).toBe(0);
  });

  test.each([
    [false, 20],
    [true, 0.5],
  ])('with isTimed %s, delays input by up to %d ms', (isTimed, most) => {
    const variation = new Variation(1, isTimed);
    const longest = Math.max(...Array.from({ length: 300 }, () => variation.inputDelay()));
    expect(longest).toBeLessThan(milliseconds(most));
    expect(longest).toBeGreaterThan(milliseconds(0.9 * most));
  });

  test('chooses the phase of a pulse, unless that is given', () => {
    const devices = [{ type: 'pulse', every: 1 }, { type: 'pulse', every: 9, first: 50 }, { type: 'lamps' }];
    const varied = new Variation(1, false).configure({ devices });
    expect(varied.devices.map(({ first }) => first)).toEqual([1, 50, undefined]);
  });
});
