import { expect, test } from 'vitest';
import { Machine, readScenario } from '../../../src/index.js';
import { runRemoteScenario } from '../../../src/tools/remote/remote-scenario.js';
import { twinLine } from '../../../src/tools/remote/twin-line.js';
import { runVariations } from '../../../src/tools/scenario/scenario-runner.js';
import { bytes } from '../../support/machines.js';

const FILES = {
  'count.asm': `
        LXI  SP,4000H
        LXI  H,3D00H
        MVI  B,20
AGAIN:  MOV  M,B
        INX  H
        DCR  B
        JNZ  AGAIN
        HLT
NEVER:  NOP`,
  'in-ram.asm': `
        ORG  3D00H
        MOV  C,B
DONE:   JMP  DONE
VALUE:  DB   1`,
  'busy.asm': 'GO: INX B\n JMP GO',
  'timeout.asm': ' LDA 8000H\n JMP $',
};
const scenario = (program, steps) =>
  readScenario(`program: ${program}\nsecondRun: false\nsteps: [${steps}]`, {
    read: (file) => ({ file, source: bytes(FILES[file]) }),
  });
const run = (program, steps, variations = [0]) => runVariations(scenario(program, steps), variations, {});

test.each([
  ['await: { B: 18 }, check: { HL: 3D02H }'],
  ['await: { 3D00H: [20, 19] }, check: { B: 19 }'],
  ['reach: AGAIN, await: { M: 18 }, check: { HL: 3D02H }'],
])('"%s" passes', (steps) => {
  expect(run('count.asm', steps).failure).toBeUndefined();
});

test('a failed check shows each wrong place in its own width', () => {
  expect(run('count.asm', 'reach: AGAIN, set: { CY: 0 }, check: { hl: 1, B: 20, CY: 1 }').failure).toMatchObject({
    expected: 'HL = 0001H, CY = 1',
    came: 'HL = 3D00H, CY = 0',
  });
});

test('a halt is named as the reason for a failure, which has the last 12 instructions', () => {
  const { failure } = run('count.asm', 'reach: NEVER');
  expect(failure.came).toMatch(/, and then the CPU halted for good$/);
  expect(failure.trace).toHaveLength(12);
  expect(failure.trace.at(-1)).toMatch(/HLT$/);
});

test('a time-out says that typed keys are still waiting', () => {
  const { failure } = run('busy.asm', 'type: AB, { expect: A, within: 1ms }');
  expect(failure.came).toMatch(/^nothing, with 2 typed keys still waiting$/);
});

test.each([
  ['type: AB, check: { PC: 0 }', 'at the last check, the firmware had not yet been given 2 typed keys'],
  ['type: AB', undefined],
  ['check: { PC: 0 }', undefined],
])('"%s" has the note %s', (steps, note) => {
  expect(run('busy.asm', steps).note).toBe(note);
});

test('a register takes one value', () => {
  expect(() => run('busy.asm', 'check: { A: [1, 2] }')).toThrow('A takes one value');
});

test('a warning that every variation gives is reported once', () => {
  expect(run('timeout.asm', 'wait: 20ms', [0, 1, 2]).warnings).toMatchObject([{ kind: 'bus-timeout' }]);
});

test.each([
  ['check: { A: 0 }', { untried: true }],
  ['wait: 5ms', { untried: false, time: expect.closeTo(5 * 18_432, -3) }],
  [
    '{ expect: A, within: 1ms }',
    { failure: { came: "nothing; this scenario's firmware must be in the board's sockets" } },
  ],
])('on a real board, "%s" gives %j', async (steps, result) => {
  const firmware = scenario('busy.asm', steps);
  const line = twinLine(new Machine(firmware.open().config), 110);
  expect(await runRemoteScenario(firmware, line)).toMatchObject(result);
});

test.each([
  'set: { B: 77 }, reach: DONE, check: { C: 77 }',
  'set: { VALUE: 77 }, reach: DONE, check: { VALUE: 77 }',
  'check: { PC: 3D00H, VALUE: 1 }',
])('"%s" first waits for the monitor to start the program', (steps) => {
  expect(run('in-ram.asm', steps).failure).toBeUndefined();
});

test('the trace of a failure leaves out a long wait, and so shows what led to it', () => {
  const { failure } = run('timeout.asm', 'wait: 50ms, check: { PC: 0 }');
  expect(failure.trace[0]).toMatch(/LDA +8000H/);
});
