import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { Circuit, I8251, I8255 } from '../../../src/index.js';
import { describeWith, shared } from '../../support/needs.js';

const vectorsOf = (chip) =>
  gunzipSync(shared(`chip-vectors/${chip}.jsonl.gz`))
    .toString()
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));

/** The lengths of the runs of equal samples, from the first low to the last. */
const runsIn = (samples) => (samples.replace(/^1+|1+$/g, '').match(/0+|1+/g) ?? []).map((run) => run.length);

describeWith('../shared', 'sequences on which other models agree', () => {
  test('the 8255', () => {
    const vectors = vectorsOf('i8255');
    expect(vectors.length).toBeGreaterThan(100);
    for (const [number, { steps }] of vectors.entries()) {
      const ppi = new I8255(new Circuit());
      const seen = steps.map(([op, n, value]) => {
        if (op === 'write') ppi.write(n, value);
        if (op === 'pins') ppi.inputs.set((ppi.inputs.level & ~(0xff << (8 * n))) | (value << (8 * n)));
        return [op, n, op === 'read' ? ppi.read(n) : value, ppi.outputs.level];
      });
      expect(seen, `vector ${number}`).toEqual(steps);
    }
  });

  test('the 8251', () => {
    const PERIOD = 1000;
    const vectors = vectorsOf('i8251');
    expect(vectors.length).toBeGreaterThan(100);
    for (const [number, { steps, txd = [] }] of vectors.entries()) {
      const circuit = new Circuit();
      const usart = new I8251(circuit, { clk: 9, txc: PERIOD, rxc: PERIOD });
      let samples = '';
      usart.cts.set(true);
      const actions = {
        control: (value) => usart.writeControl(value),
        data: (value) => usart.writeData(value),
        status: () => usart.readStatus(),
        read: () => usart.readData(),
        rxd: (value) => usart.rxd.set(value === 1),
        dsr: (value) => usart.dsr.set(value === 1),

        clocks(periods) {
          for (let n = 0; n < periods; n++) {
            circuit.advanceTo(circuit.now + PERIOD);
            samples += Number(usart.txd.level);
          }
        },
      };
      const seen = steps.map(([op, value]) => [op, actions[op](value) ?? value]);
      expect([seen, runsIn(samples)], `vector ${number}`).toEqual([steps, txd]);
    }
  });
});
