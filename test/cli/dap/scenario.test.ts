import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../../support/needs.js';
import { fakeClock } from '../fake-host.js';
import { adapterWith, ECHOING } from './client.js';

const ECHO_LINE = 9;
const scenario = (expected) => `program: a.asm
secondRun: false
steps:
  - wait: 300ms
  - type: K
  - expect: ${expected}`;

async function debugging(text, options = {}, source = ECHOING) {
  const session = await adapterWith({
    'a.asm': source,
    'a.test.yaml': text,
    'm.yaml': 'program: a.asm\nserial: { interface: rs232, baud: 9600 }',
  });
  await session.launch({ program: join(session.folder, 'a.test.yaml'), boardEvents: true, ...options });
  const breakAt = (...lines) => session.ask('setBreakpoints', { source: { path: session.program }, lines });
  return { ...session, breakAt };
}

test('a scenario types its keys, stops at a breakpoint, and passes', async () => {
  const { breakAt, move, ask, next } = await debugging(scenario('K'));
  await breakAt(ECHO_LINE);
  expect(await move('configurationDone')).toMatchObject({ reason: 'breakpoint' });
  expect((await ask('evaluate', { expression: 'A AND 7FH' })).result).toBe('0x4B (75)');
  await ask('continue');
  expect(await next('sbc80/console')).toEqual({ text: 'K' });
  expect(await next('sbc80/result')).not.toHaveProperty('failure');
  expect((await next('output')).output).toBe('The scenario passed.\n');
  expect(await next('exited')).toEqual({ exitCode: 0 });
});

test('a failure stops the run, and from there "continue" ends it with status 1', async () => {
  const { move, ask, next } = await debugging(scenario('Q'));
  expect(await move('configurationDone')).toMatchObject({ reason: 'exception', text: expect.stringContaining('"K"') });
  expect((await ask('exceptionInfo')).description).toMatch(/a.test.yaml, line 6\n.*expected: "Q"/);
  expect(await move('stepIn')).toMatchObject({ reason: 'step' });
  await expect(ask('exceptionInfo')).rejects.toThrow('has not stopped at a warning');
  await ask('continue');
  expect(await next('exited')).toEqual({ exitCode: 1 });
});

test('from a failure there is a way back to a breakpoint, and on to the failure again', async () => {
  const { move, breakAt, ask, next, bodiesOf } = await debugging(scenario('Q'));
  await move('configurationDone');
  await breakAt(ECHO_LINE);
  expect(await move('reverseContinue')).toMatchObject({ reason: 'breakpoint' });
  await ask('continue');
  await expect.poll(() => bodiesOf('stopped'), { interval: 1 }).toMatchObject([{ reason: 'exception' }]);
  expect(bodiesOf('sbc80/console')).toEqual([]);
  expect((await next('sbc80/result')).failure.place.line).toBe(6);
});

test('a failure before any time has passed is shown too', async () => {
  const { move } = await debugging('program: a.asm\nsteps:\n  - check: { PC: 1 }');
  expect(await move('configurationDone')).toMatchObject({ reason: 'exception' });
});

test('with noDebug a failure ends the run', async () => {
  const { ask, next } = await debugging(scenario('Q'), { noDebug: true });
  await ask('configurationDone');
  expect((await next('output')).output).toMatch(/^The scenario failed: .*line 6/);
  expect(await next('exited')).toEqual({ exitCode: 1 });
});

test('at real speed, its key comes when its wait is over', async () => {
  const pass = fakeClock();
  const { ask, breakAt, bodiesOf } = await debugging(scenario('K'), { speed: 'real' });
  await breakAt(ECHO_LINE);
  await ask('configurationDone');
  // A Teletype takes 100 ms to send a key.
  await pass(350);
  expect(bodiesOf('stopped')).toEqual([]);
  await pass(100);
  expect(bodiesOf('stopped')).toHaveLength(1);
});

test("a key of the user's own ends the scenario, and the board runs on with no result", async () => {
  const { ask, move, next, bodiesOf } = await debugging(scenario('K'), { stopOnEntry: true });
  await move('configurationDone');
  for (const text of 'ZY') await ask('sbc80/keys', { text });
  expect(bodiesOf('output')).toEqual([
    { category: 'important', output: expect.stringContaining('scenario has stopped') },
  ]);
  await ask('continue');
  const printed = () =>
    bodiesOf('sbc80/console')
      .map(({ text }) => text)
      .join('');
  await expect.poll(printed, { interval: 1 }).toBe('ZY');
  await ask('pause');
  expect(bodiesOf('sbc80/result')).toEqual([]);
  expect(await next('stopped')).toMatchObject({ reason: 'pause' });
});

test('a warning comes at its instruction, and the filter stops there', async () => {
  const source = ' NOP\n STA 0\n NOP\n NOP\n JMP $';
  const { ask, next, frames, bodiesOf } = await debugging(
    'program: a.asm\nsteps: [wait: 1ms]',
    { stopOnEntry: true },
    source,
  );
  await ask('setExceptionBreakpoints', { filters: ['all'] });
  await ask('configurationDone');
  expect(bodiesOf('sbc80/warning')).toEqual([]);
  await next('stopped');
  await ask('continue');
  await expect.poll(() => bodiesOf('stopped'), { interval: 1 }).toMatchObject([{ reason: 'exception' }]);
  expect(bodiesOf('sbc80/warning')).toMatchObject([{ place: { line: 2 } }]);
  expect(await frames()).toMatchObject([{ line: 3 }]);
});

test('a scenario that passes only in its second run is played as that run, with its note', async () => {
  const text = 'machine: m.yaml\nsteps: [type: Q, expect: Q]';
  const { ask, next } = await debugging(text, {}, readFileSync(join(ROOT, 'test/samples/impatient.asm'), 'utf8'));
  await ask('configurationDone');
  expect(await next('sbc80/console')).toEqual({ text: 'Q' });
  expect((await next('output')).output).toMatch(/^note: .*second run/);
});

test('a launch cannot name the files of its scenario', async () => {
  await expect(debugging(scenario('K'), { rom: 'b.hex' })).rejects.toThrow('leave "rom" out');
});
