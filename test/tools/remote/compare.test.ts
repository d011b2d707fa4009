import { expect, test } from 'vitest';
import { endAddress } from '../../../src/formats/images/image.js';
import { SURVEY_SYMBOLS } from '../../../src/hardware/roms/firmware-images.js';
import { compareWithTwin } from '../../../src/tools/remote/compare.js';
import { surveyImage } from '../../../src/tools/remote/survey.js';
import { RESULTS_ADDRESS } from '../../../src/tools/remote/survey-script.js';
import { describeWith, shared } from '../../support/needs.js';
import { connectedTwin } from '../../support/remote.js';

const compare = async (config, baud, machine) =>
  compareWithTwin((await connectedTwin(config, baud)).monitor, { machine });
const detailOf = ({ rows }, words) => rows.find(({ question }) => question.includes(words)).detail;
const differing = ({ rows }) => rows.filter(({ verdict }) => verdict === 'DIFFERS').map(({ question }) => question);

test("the survey leaves room for its stack, and its steps lie in the interpreter's page", () => {
  expect(endAddress(surveyImage())).toBeLessThan(RESULTS_ADDRESS - 16);
  for (const [name, address] of Object.entries(SURVEY_SYMBOLS))
    if (name.startsWith('DO_')) expect(address >> 8).toBe(0x3c);
});

test.each([75, 110, 300, 1200, 2400, 4800])(
  'at %i baud the rate is found, and a twin does not differ',
  async (baud) => {
    const comparison = await compare({ seed: baud }, baud);
    expect([comparison.board.wiring.baud, differing(comparison)]).toEqual([baud, []]);
  },
);

test('with every wire fitted, each answer is the choice that docs/accuracy.md states', async () => {
  const comparison = await compare(
    {
      interrupts: ['txe'],
      sockets: { A9: 'SBC-902', A10: 'SBC-902' },
      devices: [{ type: 'loopback', from: ['J2-25', 'J2-23'], to: ['J2-27', 'J2-31'] }],
    },
    110,
  );
  expect(comparison.rows.filter(({ verdict }) => verdict !== 'same')).toEqual([]);
  const choices = {
    'TxRDY status bit': 'yes',
    'TxEN gates': 'yes',
    'K is written': '"K"',
    'TxEN drops': '"U"',
    'RTS drops': '"U"',
    'RxE off': 'is kept',
    'a held break': 'yes',
    'begins within': 'yes',
    'sync characters': 'yes',
    undocumented: 'yes',
    'empty socket': 'FFH',
    'a port that nothing': '00H',
    'memory that nothing': '00H',
    'control port': 'FFH',
    'written to port C': 'no',
    'setting INTE': 'yes',
    'bit reset': 'yes',
    'bit set': 'yes',
    'STB/ low from': 'FFH',
    'IBF stays': 'no',
    'OBF/ stays': 'no',
    'nothing drives': 'FFH',
  };
  for (const [words, answer] of Object.entries(choices))
    expect([words, detailOf(comparison, words)]).toEqual([words, answer]);
  // 11 and 10 bits at 109.09 baud, and the failsafe's 9 ms.
  const times = { 'load to load': 100.8, 'TxE rises': 100.8, 'stop code': 91.7, 'such an input': 9, 'write to ROM': 9 };
  for (const [words, ms] of Object.entries(times))
    expect(Number.parseFloat(detailOf(comparison, words))).toBeCloseTo(ms, 0);
});

test('a card that the twin lacks is a difference, until the board is described', async () => {
  const config = { cards: [{ type: 'SBC-508', base: 0xfc }] };
  expect(differing(await compare(config, 300))).toContain('the failsafe timer ends such an input after');
  expect(differing(await compare(config, 300, { ...config, serial: { baud: 300 } }))).toEqual([]);
});

test('a description that gives no rate gets the rate of the board', async () => {
  expect(differing(await compare({}, 4800, {}))).toEqual([]);
});

test('a description with another rate is blamed, and the board is not', async () => {
  await expect(compare({}, 4800, { serial: { baud: 110 } })).rejects.toThrow(/4800 baud.*in the machine file$/);
});

test('a board with no failsafe timer hangs in the survey, and is told so', async () => {
  await expect(compare({ failsafe: false }, 4800)).rejects.toThrow(/did not finish.*failsafe timer/);
});

describeWith('../shared', "with Intel's monitor", () => {
  test('a twin does not differ', async () => {
    expect(differing(await compare({ rom: { image: shared('monitor/intel-monitor-v1.1.bin') } }, 110))).toEqual([]);
  });
});
