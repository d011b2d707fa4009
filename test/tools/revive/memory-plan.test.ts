import { expect, test } from 'vitest';
import { MemoryPlan } from '../../../src/tools/revive/memory-plan.js';

const dump = (address, size = 1024, more = {}) => ({
  file: 'a.bin',
  address,
  bytes: new Uint8Array(size),
  certainty: 'sure',
  why: 'it has the reset code',
  ...more,
});
const cardsOf = (settings) => settings.filter(({ key }) => key === 'cards').map(({ value }) => value);

test.each([
  [0x400, 0x400, '2708'],
  [0x800, 0x800, '2716'],
  [0x1800, 0x800, '2716'],
  [0x2000, 0x800, '2708'],
  [0, 0x1000, '2708'],
  [0, 0x1400, '2716'],
])('a dump at %i of %i bytes means parts of type %s', (address, size, part) => {
  expect(new MemoryPlan([dump(address, size)]).part).toBe(part);
});

test('each socket has a file, and the evidence for its place', () => {
  const plan = new MemoryPlan([
    dump(0),
    dump(0x400, 1024, { file: 'b.bin', certainty: 'guess', why: 'the firmware reads there' }),
  ]);
  expect([...plan.files.keys()]).toEqual(['A23.bin', 'A24.bin']);
  expect(plan.settings).toEqual([
    { key: 'rom', value: { part: '2708' }, why: 'a.bin has 1,024 bytes' },
    {
      key: 'rom.sockets',
      value: { A23: 'A23.bin' },
      why: 'a.bin at 0000H (sure: it has the reset code)',
      isGuess: false,
    },
    {
      key: 'rom.sockets',
      value: { A24: 'A24.bin' },
      why: 'b.bin at 0400H (guess: the firmware reads there)',
      isGuess: true,
    },
  ]);
});

test('empty sockets that the firmware sums are on a PROM card only beside a part', () => {
  const wants = [0x8400, 0x4000].map((address) => ({ address, by: 'sweep' }));
  expect(new MemoryPlan([dump(0), dump(0x8000)], wants).promCards).toMatchObject([{ base: 0x8000, size: 0x800 }]);
});

test('a dump of several parts is named as the source of each', () => {
  expect(new MemoryPlan([dump(0, 0xc00)]).settings[2].why).toBe(
    'a part of a.bin at 0000H (sure: it has the reset code)',
  );
});

test('what lies above the sockets goes on PROM cards of at most 16 KB', () => {
  const plan = new MemoryPlan([dump(0), dump(0x4000, 0x4400)]);
  expect(cardsOf(plan.settings)).toEqual([
    { type: 'SBC-416', base: 0x4000, size: 0x4000, image: 'card-4000.bin' },
    { type: 'SBC-416', base: 0x8000, size: 0x400, image: 'card-8000.bin' },
  ]);
  expect(plan.promCards[1].image).toEqual(new Uint8Array(0x400));
  expect([...plan.files.keys()]).toEqual(['A23.bin', 'card-4000.bin', 'card-8000.bin']);
});

test('a cut is an address in memory', () => {
  expect(new MemoryPlan([dump(0), dump(0x400, 1024, { cutAt: 0x10 })]).cuts).toEqual([0x410]);
});

test("RAM cards keep clear of the sockets, the board's RAM and the PROM cards", () => {
  expect(cardsOf(new MemoryPlan([dump(0), dump(0x8400)]).ramCards(() => true))).toEqual([
    { type: 'SBC-016', base: 0x1000, size: 0x2c00 },
    { type: 'SBC-016', base: 0x4000 },
    { type: 'SBC-016', base: 0x8000, size: 0x400 },
    { type: 'SBC-016', base: 0x8800, size: 0x3800 },
    { type: 'SBC-016', base: 0xc000 },
  ]);
});

test.each([
  [0x7bff, '4000H-7BFFH; the card may be smaller than this', false],
  [0x7c00, '4000H-7C00H; it may only be finding out how much RAM there is', true],
])('a RAM card is a guess only if the writes reach its last kilobyte: %i', (last, why, isGuess) => {
  expect(new MemoryPlan([dump(0)]).ramCards((address) => address === 0x4000 || address === last)).toEqual([
    { key: 'cards', value: { type: 'SBC-016', base: 0x4000 }, why: `the firmware writes in ${why}`, isGuess },
  ]);
});
