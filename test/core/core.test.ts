import fc from 'fast-check';
import { expect, test } from 'vitest';
import { crc32 } from '../../src/core/bytes.js';
import { Circuit, milliseconds, parseTime } from '../../src/index.js';
import { Pacer } from '../../src/machine/pacer.js';
import { bytes } from '../support/machines.js';

test('events fire in time order, and ties in the order that the timers were made', () => {
  const requests = fc.array(fc.tuple(fc.nat(5), fc.option(fc.nat(8))), { maxLength: 30 });
  fc.assert(
    fc.property(requests, (list) => {
      const circuit = new Circuit();
      const fired = [];
      const timers = [0, 1, 2, 3, 4, 5].map((n) => circuit.timer(`t${n}`, () => fired.push([circuit.now, n])));
      for (const [n, at] of list) {
        if (at === null) timers[n].cancel();
        else timers[n].startAt(at);
      }
      circuit.scheduler.advanceTo(10);
      const due = [...new Map(list)].filter(([, at]) => at !== null).map(([n, at]) => [at, n]);
      expect(fired).toEqual(due.sort((a, b) => a[0] - b[0] || a[1] - b[1]));
    }),
  );
});

test('every watcher hears of changes in order, though one of them drives the wire', () => {
  const wire = new Circuit().wires('bus', 0);
  const heard = [];
  wire.watch((level) => level === 1 && wire.set(2));
  wire.watch((level, before) => heard.push([before, level]));
  wire.set(1);
  expect(heard).toEqual([
    [0, 1],
    [1, 2],
  ]);
});

test('times are in ticks of 18.432 MHz', () => {
  expect(['9ms', '1 s', '0.5s', '1min', '100 states'].map(parseTime)).toEqual([
    165888, 18432000, 9216000, 1105920000, 900,
  ]);
  for (const bad of ['3', 's', '-1s', '1e9h', '99999999999h']) expect(() => parseTime(bad)).toThrow('is not a time');
});

test('CRC-32 has its published check value', () => {
  expect(crc32(bytes('123456789'))).toBe('cbf43926');
});

test('pacing does not drift over an hour of uneven slices', () => {
  const pacer = new Pacer(1, 0, 0);
  let now = 0;
  for (let host = 0; host < 3_600_000; host += 7.3) now = pacer.due(host, now);
  expect(pacer.due(3_600_000, now)).toBe(milliseconds(3_600_000));
});

test('pacing does not race after the host has slept', () => {
  const pacer = new Pacer(1, 0, 0);
  const before = pacer.due(10, 0);
  const after = pacer.due(60_010, before);
  expect(after - before).toBeLessThanOrEqual(milliseconds(1));
  expect(pacer.due(60_020, after) - after).toBe(milliseconds(10));
});
