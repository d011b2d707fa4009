import { expect, test } from 'vitest';
import { FILE, roundTrip, WAYS } from '../../bench/xmodem.js';
import { describeWith } from '../support/needs.js';

describeWith('sx', 'lrzsz and the XMODEM example', () => {
  test.concurrent.each(WAYS)('move 32 KB each way over %s, at pace %s', { timeout: 240_000 }, async (link, pace) => {
    const { returned, messages } = await roundTrip(link, pace);
    expect([returned, messages]).toEqual([FILE, '']);
  });
});
