import { expect, test } from 'vitest';
import { revive } from '../../../src/index.js';
import { fitDumps } from '../../../src/tools/revive/socket-fitting.js';
import { dumpCase, verdictOn } from '../../support/dump-cases.js';

const FIRST_SEED = Number(process.env.SBC80_SEED ?? 1976);
const CASES = 200;

test('of 200 generated cases, 95% are placed rightly, and none wrongly with no fault', {
  timeout: 600_000,
}, async () => {
  const misses = [];
  for (let seed = FIRST_SEED; seed < FIRST_SEED + CASES; seed++) {
    const one = dumpCase(seed);
    const { placed } = fitDumps(one.dumps);
    if (!one.isBeyondRepair && verdictOn(one, placed, false) === 'right') continue;
    const verdict = verdictOn(one, placed, revive(one.dumps).faults.length > 0);
    if (verdict !== 'right') misses.push(`${verdict}: ${one.title}`);
    // The test runner's own messages need the event loop.
    await new Promise(setImmediate);
  }
  expect(misses.filter((miss) => miss.startsWith('false success'))).toEqual([]);
  expect(misses.length, misses.join('\n')).toBeLessThanOrEqual(CASES / 20);
});
