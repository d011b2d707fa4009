import { expect, onTestFinished, test, vi } from 'vitest';
import * as scenarioRunner from '../../../src/tools/scenario/scenario-runner.js';
import { commandsOn } from '../in-process.js';

test.each([
  ['', [0]],
  [' --vary 0', [0]],
  [' --vary 2', [0, 1, 2]],
  [' --variation 2', [2]],
])('"test%s" runs the variations %j', async (flags, variations) => {
  const spy = vi.spyOn(scenarioRunner, 'runVariations');
  onTestFinished(() => spy.mockRestore());
  const { sbc80 } = commandsOn({ 'a.asm': ' JMP $', 'a.test.yaml': 'program: a.asm\nsteps: [wait: 1ms]' });
  await sbc80(`test ./a.test.yaml${flags}`);
  expect(spy.mock.calls.map(([, asked]) => asked)).toEqual([variations]);
});

const PRINTING = {
  'machine.yaml': `
program: a.asm
sockets: { A3: "7408", A4: SBC-902 }
devices: [{ type: printer, data: port1, strobe: port3.7, ack: port3.6 }]`,
  'a.asm': `
        MVI  A,0A0H ; Port 1 is a strobed output
        OUT  0E7H
        MVI  A,0C1H
        OUT  0E4H
        JMP  $`,
};

test.each([
  ['', 'A'],
  [' --raw', '\xc1'],
])('"run%s" shows the byte C1H, sent to a printer, as %j', async (flags, shown) => {
  expect((await commandsOn(PRINTING).sbc80(`run ./machine.yaml${flags}`)).out).toBe(shown);
});
