import { expect, test } from 'vitest';
import { campaign } from '../../fuzz/campaign.js';
import { TARGETS } from '../../fuzz/targets.js';

test.each(Object.keys(TARGETS))('%s: damaged input is taken, or refused with a reason', async (name) => {
  const target = TARGETS[name]();
  for (const sample of target.samples) await target.take(sample);
  const { faults, accepted } = await campaign(target, 2000, Number(process.env.SBC80_SEED ?? 1976));
  expect([...faults]).toEqual([]);
  expect(accepted).toBeGreaterThan(0);
});
