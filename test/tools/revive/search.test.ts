import { expect, test } from 'vitest';
import { assemble, flatten } from '../../../src/index.js';
import { MemoryPlan } from '../../../src/tools/revive/memory-plan.js';
import { WiringSearch } from '../../../src/tools/revive/search.js';

function wiringFor(source) {
  const bytes = flatten(assemble(source), 0, 1024);
  const plan = new MemoryPlan([{ file: 'a.bin', address: 0, bytes, hits: 0, texts: 0, isGuess: false }]);
  return new WiringSearch(plan, () => {}).run().wiring;
}

test('a port gets the value that the firmware compares it with', () => {
  const source = `
    WAIT: IN 40H
          ANI 0FH
          CPI 5
          JNZ WAIT
          JMP $`;
  expect(wiringFor(source).inputs).toEqual(new Map([[0x40, { reads: 5, toggles: 0 }]]));
});

test('a value that sends the firmware out of its EPROM is not kept, though more code runs', () => {
  const source = `
    WAIT: IN 40H
          RAR
          JC WAIT
          NOP
          JMP 400H`;
  expect(wiringFor(source).inputs).toEqual(new Map());
});

test('firmware with a handler, and no use for the 8251 or a handshake, gets a pulse', () => {
  const source = `
    LXI SP,4000H
    EI
    JMP $
    ORG 38H
    EI
    RET`;
  expect(wiringFor(source).sources).toEqual(['pulse']);
});
