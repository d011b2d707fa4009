import { describe, expect, test } from 'vitest';
import { BUS_PROBES } from '../../../src/tools/remote/bus-probes.js';
import { formatComparison } from '../../../src/tools/remote/compare.js';
import { explainNoAnswer } from '../../../src/tools/remote/no-answer.js';
import { hasStrobeWires, PPI_PROBES } from '../../../src/tools/remote/ppi-probes.js';
import { timeAnswer } from '../../../src/tools/remote/probe.js';
import { weigh } from '../../../src/tools/remote/readings.js';
import { LineReader } from '../../../src/tools/remote/serial-line.js';
import { typeKey } from '../../../src/tools/remote/typing.js';
import { USART_PROBES } from '../../../src/tools/remote/usart-probes.js';
import { bytes } from '../../support/machines.js';

describe('the answers of a board that is unlike the twin', () => {
  const [yes, no] = [{ text: 'yes' }, { text: 'no' }];
  const unmeasured = (words) => ({ unmeasured: expect.stringContaining(words) });
  const wiring = { baud: 110, clockStates: 10, strobeWires: false };

  test.each([
    ['undocumented', { notes: [2] }, no],
    ['write to ROM', { notes: [24, 0, 1, 0] }, { text: 'no time-out' }],
    ['write to ROM', { notes: [26, 0, 2, 0] }, { states: 24 * 43, text: expect.stringMatching(/^\d/) }],
    ['write to ROM', { notes: [1, 1, 1, 0] }, { states: 256 * 43, text: expect.stringMatching(/^over /) }],
    ['written to port C', { notes: [0x30] }, yes],
    ['bit reset', { notes: [0x08] }, no],
    ['IBF stays', { notes: [0x20] }, unmeasured('needs wires')],
    ['IBF stays', { notes: [0, 0x20], wiring: { strobeWires: true } }, yes],
    ['OBF/ stays', { notes: [0x80], wiring: { strobeWires: true } }, yes],
    ['load to load', { notes: [0, 0] }, { text: 'never' }],
    ['TxEN gates', { notes: [1, 1, 1] }, unmeasured('needs jumper')],
    ['TxEN gates', { notes: [0, 0, 1], wiring: { interrupt: 'txe' } }, no],
    ['K is written', { printed: '1;2U;' }, { text: '""' }],
    ['K is written', { printed: '1K' }, unmeasured('lost')],
    ['RxE off', { notes: [2, 2, 0x55, 0] }, { text: 'raises RxRDY' }],
    ['RxE off', { notes: [0, 0, 0x54, 0] }, { text: 'is lost' }],
    ['RxE off', { notes: [0, 0, 0xd5, 0] }, { text: 'is kept, with no RxRDY' }],
    ['RxE off', { notes: [0, 0, 0, 1] }, unmeasured('too late')],
    ['held break', { notes: [1, 0x20, 0] }, no],
    ['held break', { notes: [2, 0x20, 0] }, yes],
    ['held break', { notes: [2, 0, 0] }, unmeasured('saw no break')],
    ['held break', { notes: [2, 0x20, 1] }, unmeasured('too late')],
  ])('%s, %j', (words, observed, answer) => {
    const probe = [...BUS_PROBES, ...PPI_PROBES, ...USART_PROBES].find(({ question }) => question.includes(words));
    expect(probe.answer({ wiring, ...observed })).toMatchObject(answer);
  });

  test("a time's tolerance is two polls, two clocks and a share of the time", () => {
    expect(timeAnswer(1000, wiring).tolerance).toBe(2 * 43 + 2 * 10);
    expect(timeAnswer(1000, wiring, 0.5).tolerance).toBe(2 * 43 + 2 * 10 + 500);
  });

  test.each([
    [[0x10, 0x40], true],
    [[0x50, 0x40], false],
    [[0x10, 0x50], false],
  ])('readings of %j from port C show strobe wires: %s', (notes, found) => {
    expect(hasStrobeWires(notes)).toBe(found);
  });
});

test('a comparison is grouped by part, and counts what was measured', () => {
  const survey = { wiring: { baud: 110, strobeWires: false }, results: [1, 0xab] };
  const rows = [
    { part: '8251', question: 'a', verdict: 'same', detail: 'x' },
    { part: '8251', question: 'b', verdict: 'DIFFERS', detail: 'y' },
    { part: '8255', question: 'c', verdict: 'unmeasured', detail: 'z' },
  ];
  const lines = formatComparison({ board: survey, twin: { results: [2] }, rows, differences: 1 }, '1').split('\n');
  expect(lines[1]).toBe('Wiring: 110 baud; no transmitter interrupt; no strobe wires on J2');
  expect(lines.slice(5).join('\n')).toBe(`8251
  same        a: x
  DIFFERS     b: y

8255
  unmeasured  c: z

Board: 01AB
Twin:  02

1 difference in 2 measurements; 1 not measured`);
});

test.each([
  ['55', { bytes: Uint8Array.of(5), unsteady: [] }],
  ['4555555', undefined],
  ['45555556', { bytes: Uint8Array.of(5), unsteady: [] }],
  ['45555567', { bytes: Uint8Array.of(5), unsteady: [0] }],
  ['45555554', { bytes: Uint8Array.of(5), unsteady: [0] }],
])('the readings %s of one byte give %j', (digits, verdict) => {
  expect(weigh([...digits].map((digit) => Uint8Array.of(Number(digit))))).toEqual(verdict);
});

test.each([
  ['', 299, 'interface, jumpers for RS232, cable, rate, adapter, supplies, firmware'],
  ['x', 300, 'rate, firmware'],
  ['\x1b\x1b', 110, 'cable, firmware'],
])('after %j at %i baud, the owner is told to check the %s', (received, baud, topics) => {
  expect(
    explainNoAnswer(received, baud)
      .match(/(?<=- the )[^:]+/g)
      .join(', '),
  ).toBe(topics);
});

describe('a reader at 1,100 baud', () => {
  /** Each piece of text comes at its time, in milliseconds. */
  function reading(pieces) {
    const coming = Object.entries(pieces);
    let now = 0;
    const writtenAt = [];
    async function read(ms) {
      const [text, at] = coming[0]?.[1] <= now + ms ? coming.shift() : ['', now + ms];
      now = at;
      return bytes(text);
    }
    return Object.assign(new LineReader({ baud: 1100, now: () => now, read, write: () => writtenAt.push(now) }), {
      writtenAt,
    });
  }

  test('allows 10 ms for a character, and more for an adapter and a network', () => {
    expect(reading({})).toMatchObject({ characterMs: 10, answerMs: 540, quietMs: 40 });
  });

  test('peek leaves its characters to be read, and drops parity', async () => {
    const reader = reading({ '\xc1': 1, BC: 2 });
    expect(await reader.peek(2, 10)).toBe('AB');
    expect(await reader.drain(100)).toBe('ABC');
  });

  test.each([
    ['b', 50, 99, 'ab'],
    ['c', 29, 99, 'ab'],
    ['c', 30, 99, 'abc'],
    ['c', 30, 15, 'a'],
  ])('readUntil(%j, %i, %i) gives %j', async (end, silence, most, text) => {
    expect(await reading({ a: 10, b: 20, c: 50 }).readUntil(end, silence, most)).toBe(text);
  });

  test('a key is typed once the board is quiet, and its echo is waited for', async () => {
    const reader = reading({ a: 30 });
    await typeKey(reader, 0x41);
    expect(reader.writtenAt).toEqual([30 + 40]);
    expect(reader.line.now()).toBe(70 + 2 * 10 + 100);
  });
});
