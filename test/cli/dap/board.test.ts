import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { Debugger } from '../../../src/index.js';
import { fakeClock, soon } from '../fake-host.js';
import { fakeStreams } from '../in-process.js';
import { adapterWith, ECHOING } from './client.js';

const COPYING = `      MVI A,90H
      OUT 0EBH
COPY: IN  0E8H
      CMA
      OUT 0E9H
      JMP COPY`;
const PANEL = `program: a.asm
sockets: { A7: SBC-902, A8: SBC-902, A11: "7437", A21: "7437" }
devices:
  - { type: switches, pins: port4 }
  - { type: lamps, pins: port5 }
  - { type: pulse, pin: J1-49, every: 1s }`;
/** The CPU runs 2,048,000 states in a second. */
const STATES_PER_MS = 2048;

async function started(files, options = {}, initialize = {}) {
  const session = await adapterWith(files, initialize);
  const program = join(session.folder, 'machine.yaml' in files ? 'machine.yaml' : 'a.asm');
  await session.launch({ program, boardEvents: true, ...options });
  await session.ask('configurationDone');
  const states = async () => Number((await session.ask('variables', { variablesReference: 1 })).variables.at(-1).value);
  const printed = () =>
    session
      .bodiesOf('sbc80/console')
      .map(({ text }) => text)
      .join('');
  return { ...session, states, printed };
}

describe('the terminal', () => {
  test("a Teletype's key goes in upper case, and its echo comes back, with nothing in the debug console", async () => {
    const { ask, printed, bodiesOf } = await started({ 'a.asm': ECHOING });
    await ask('sbc80/keys', { text: 'k' });
    await soon(printed);
    expect(bodiesOf('sbc80/console')).toEqual([{ text: 'K' }]);
    expect(bodiesOf('output')).toEqual([]);
  });

  test('pasted text arrives whole', async () => {
    const { ask, printed } = await started({ 'a.asm': ECHOING });
    await ask('sbc80/keys', { text: 'ab\n' });
    await expect.poll(printed, { interval: 1 }).toBe('AB\r');
  });

  test('a debug console gets no escape sequence, and each wait is told once', async () => {
    const { ask, next, bodiesOf } = await started({ 'a.asm': ECHOING }, { boardEvents: false });
    await next('output');
    await ask('stackTrace');
    await ask('evaluate', { expression: 'type A\\e[1mB', context: 'repl' });
    await soon(() => bodiesOf('output').some(({ category }) => category === 'console'));
    expect(
      bodiesOf('output')
        .map(({ output }) => output)
        .join(''),
    ).toMatch(/^AB\nThe machine is waiting.*\n$/);
    expect(bodiesOf('sbc80/devices')).toEqual([]);
  });
});

describe('devices', () => {
  const files = { 'a.asm': COPYING, 'machine.yaml': PANEL };

  test('those with a face are sent at first, and again only when they change', async () => {
    const { ask, next, bodiesOf } = await started(files, { stopOnEntry: true });
    expect((await next('sbc80/devices')).devices.map(({ name }) => name)).toEqual(['switches', 'lamps']);
    await ask('stackTrace');
    await ask('sbc80/setDevice', { name: 'switches', value: 4 });
    expect(bodiesOf('sbc80/devices')).toMatchObject([{ devices: [{ view: { cells: [0, 0, 1, 0, 0, 0, 0, 0] } }, {}] }]);
  });

  test('a switch that is set while the program runs lights its lamp', async () => {
    const { ask, bodiesOf } = await started(files);
    await ask('sbc80/setDevice', { name: 'switches', value: 3 });
    await expect.poll(() => bodiesOf('sbc80/devices').at(-1).devices[1].view.text, { interval: 1 }).toBe('......**');
    await expect(ask('sbc80/setDevice', { name: 'lamps', value: 1 })).rejects.toThrow('can be set');
  });

  test("a printer's text goes with the devices", async () => {
    const { bodiesOf } = await started({}, { program: 'examples/printer/machine.yaml' });
    const paper = () =>
      bodiesOf('sbc80/devices')
        .map(({ printed }) => printed)
        .join('');
    await expect.poll(paper, { interval: 1 }).toContain('THE QUICK BROWN FOX');
    expect(bodiesOf('sbc80/devices')[0].devices).toMatchObject([{ type: 'printer' }]);
  });

  test.each([
    [true, [{ areas: ['all'] }]],
    [false, []],
  ])(
    'a change while stopped, for a client with supportsInvalidatedEvent %s',
    async (supportsInvalidatedEvent, sent) => {
      const { ask, bodiesOf } = await started(files, { stopOnEntry: true }, { supportsInvalidatedEvent });
      await ask('evaluate', { expression: 'reset', context: 'repl' });
      await ask('stackTrace');
      await ask('continue');
      await ask('sbc80/setDevice', { name: 'switches', value: 3 });
      expect(bodiesOf('invalidated')).toEqual(sent);
    },
  );
});

describe('speed', () => {
  test.each([
    ['real', 'AGAIN: INX B\n JMP AGAIN', 1],
    [0.5, 'AGAIN: INX B\n JMP AGAIN', 0.5],
    ['real', ECHOING, 1],
  ])('at %s, the clock of a busy or an idle board keeps time', async (speed, source, factor) => {
    const pass = fakeClock();
    const { states } = await started({ 'a.asm': source }, { speed });
    await pass(200);
    expect((await states()) / STATES_PER_MS).toBeCloseTo(200 * factor, 0);
  });

  test('a breakpoint that is set in the loop where the board waits is met', async () => {
    const pass = fakeClock();
    const { ask, bodiesOf, program, frames } = await started({ 'a.asm': ECHOING }, { speed: 'real' });
    await pass(500);
    await ask('setBreakpoints', { source: { path: program }, lines: [6] });
    await pass(50);
    expect(bodiesOf('stopped')).toMatchObject([{ reason: 'breakpoint' }]);
    expect(await frames()).toMatchObject([{ line: 6 }]);
  });

  test('one that is no speed is refused', async () => {
    await expect(started({ 'a.asm': ECHOING }, { speed: 'fast' })).rejects.toThrow('"fast" is not a speed');
  });
});

describe('problems', () => {
  test('a warning of the run has its line', async () => {
    const { next, program } = await started({ 'a.asm': ' NOP\n STA 0\n JMP $' });
    expect(await next('sbc80/warning')).toEqual({
      message: expect.stringContaining('[rom-write]'),
      place: { file: program, line: 2 },
    });
  });

  test("a warning about a file is printed, and sent unless it is the assembler's", async () => {
    fakeStreams();
    const files = { 'a.asm': ' MOV A,1\n JMP $', 'notes.yaml': '[' };
    const { bodiesOf, folder } = await started(files, { stopOnEntry: true });
    expect(bodiesOf('output')).toMatchObject([
      { category: 'stderr', output: expect.stringContaining('a.asm, line 1') },
      { category: 'stderr', output: expect.stringContaining('these notes are not used') },
    ]);
    expect(bodiesOf('sbc80/warning')).toMatchObject([{ place: { file: join(folder, 'notes.yaml') } }]);
  });

  test('an error at a line is left to a client that can show it there', async () => {
    const { send, program, bodiesOf } = await adapterWith({ 'a.asm': ' NOP\n JMP NOWHERE' });
    const isShown = async (args) => (await send('launch', args)).body.error.showUser;
    expect(await isShown({ program })).toBe(true);
    expect(await isShown({ program, boardEvents: true })).toBe(false);
    expect(bodiesOf('sbc80/launchFailed')).toEqual([
      { message: 'NOWHERE is not defined', place: { file: program, line: 2, column: 6 } },
    ]);
    expect(await isShown({ program: `${program}.hex`, boardEvents: true })).toBe(true);
  });

  test('a fault during the run ends the session, with its reason', async () => {
    const { ask, next } = await started({ 'a.asm': ECHOING }, { stopOnEntry: true });
    vi.spyOn(Debugger.prototype, 'run').mockImplementationOnce(() => {
      vi.restoreAllMocks();
      throw new Error('broken');
    });
    await ask('continue');
    expect(await next('output')).toEqual({ category: 'important', output: 'internal error: Error: broken\n' });
    expect(await next('exited')).toEqual({ exitCode: 2 });
  });
});

describe('a project', () => {
  test('is found from a file, and the choice is told', async () => {
    const { ask, next, program, folder } = await adapterWith({ 'a.asm': ' HLT', 'machine.yaml': '' });
    await ask('launch', { project: program });
    expect((await next('output')).output).toBe(`Running ${program} on ${join(folder, 'machine.yaml')}\n`);
    await expect(ask('launch', { program })).rejects.toThrow('launched already');
  });

  test.each(['program', 'machine'])('cannot go with %s', async (key) => {
    const { ask, program } = await adapterWith({ 'a.asm': ' HLT' });
    await expect(ask('launch', { project: program, [key]: program })).rejects.toThrow('not both');
  });
});
