import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { BoardConsole } from '../../../src/cli/debugger/board-console.js';
import { runInSlices } from '../../../src/cli/debugger/open-debugger.js';
import { Prompt } from '../../../src/cli/debugger/prompt.js';
import { assemble, Debugger, Machine, milliseconds } from '../../../src/index.js';
import { filesIn } from '../../support/command.js';
import { READ_KEY } from '../../support/machines.js';
import { clientOf, fakeClock, fakeConsole, raise, soon, textOf } from '../fake-host.js';
import { commandsOn } from '../in-process.js';

const COUNTING = `AGAIN: INR B
       INX D
       JMP AGAIN`;
const WAITING = `${READ_KEY}
GOT:   HLT`;

const debuggerOn = (source) => new Debugger(new Machine({ program: assemble(source), powerOn: 'zero' }));

describe('the prompt on a terminal', () => {
  async function prompting(source = COUNTING) {
    const streams = fakeConsole();
    process.stdout.columns = 80;
    const debug = debuggerOn(source);
    const ended = new Prompt(debug, {}).converse();
    onTestFinished(() => {
      streams.stdin.emit('end');
      return ended;
    });
    /** Gives all that is shown, up to the next prompt. */
    async function enter(keys) {
      streams.out = '';
      streams.keys(keys);
      await soon(() => /\n.*\(sbc80\) /s.test(streams.out));
      return streams.out;
    }
    await soon(() => streams.out.includes('(sbc80) '));
    return { streams, machine: debug.machine, enter, ended };
  }

  test('begins with the place, and a hint', async () => {
    const { streams } = await prompting();
    expect(streams.out).toMatch(/^0000H.*INR +B.*\n.*\nType "help" for the commands\. Ctrl-C stops a run\.\n/);
  });

  test.each([
    [['step', ''], 2],
    [['step', 'registers', ''], 1],
    [['step', '# step'], 1],
  ])('%j leaves the PC at %i, as an empty line repeats only a move', async (lines, pc) => {
    const { enter, machine } = await prompting();
    for (const line of lines) await enter(`${line}\r`);
    expect(machine.registers.pc).toBe(pc);
  });

  test('Tab completes a command', async () => {
    const { streams } = await prompting();
    streams.keys('regi');
    streams.keys('\t');
    expect(await soon(() => streams.out.match(/registers$/))).toBeTruthy();
  });

  test('help for one command names no other', async () => {
    const { enter } = await prompting();
    const help = await enter('help quit\r');
    expect(help).toMatch(/leave\n/);
    expect(help).not.toContain('snapshot');
  });

  test('a mistake does not change the exit status', async () => {
    const { enter, streams } = await prompting();
    process.exitCode = 0;
    await enter('save\r');
    expect(streams.err).toBe('give the name of a file\n');
    expect(process.exitCode).toBe(0);
  });

  test('Ctrl-C drops a line that is half typed', async () => {
    const { enter, machine } = await prompting();
    await enter('nonsense\x03step 2\r');
    expect(machine.registers.pc).toBe(2);
  });

  test('Ctrl-C stops a run, and then the keys are commands again', async () => {
    const { enter, streams, machine } = await prompting();
    streams.keys('continue\r');
    await soon(() => machine.states > 0);
    expect(await enter('\x03')).toContain('Stopped.\n');
    await enter('set B 7\r');
    expect(machine.registers.b).toBe(7);
  });

  test('Ctrl-C stops many steps', async () => {
    const { enter, streams, machine } = await prompting();
    streams.keys('step 1000000\r');
    await soon(() => machine.states > 0);
    expect(await enter('\x03')).toContain('Stopped.\n');
  });

  test('a signal ends a run and the dialogue, and restores the terminal', async () => {
    const handlers = process.listenerCount('SIGTERM');
    const { streams, machine, ended } = await prompting();
    streams.keys('continue\r');
    await soon(() => machine.states > 0);
    raise('SIGTERM');
    await ended;
    expect(streams.stdin.isRaw).toBe(false);
    expect(process.listenerCount('SIGTERM')).toBe(handlers);
  });
});

describe('the commands that take a file', () => {
  test('symbols reads names', async () => {
    const { sbc80, folder } = commandsOn({ 'a.asm': COUNTING, 'a.sym': '1234 FAR\r\n' });
    expect((await sbc80('debug ./a.asm', `symbols ${folder}/a.sym\nprint FAR\n`)).out).toContain('1234H  4660\n');
  });

  test('save writes a snapshot', async () => {
    const { sbc80, folder } = commandsOn({ 'a.asm': COUNTING });
    await sbc80('debug ./a.asm', `save ${folder}/a.json\n`);
    expect(JSON.parse(filesIn(folder)['a.json']).format).toBe('sbc80-snapshot');
  });

  test('standard input is no file', async () => {
    const { sbc80 } = commandsOn({ 'a.asm': COUNTING });
    expect(await sbc80('debug ./a.asm', 'save -\n')).toMatchObject({ status: 2, err: 'give the name of a file\n' });
  });
});

test('on a pipe, an empty line repeats nothing and is not echoed', async () => {
  const { out } = await commandsOn({ 'a.asm': COUNTING }).sbc80('debug ./a.asm', 'step\n\n');
  expect(out.match(/^(\(sbc80\).*|\w{4}H)/gm)).toEqual(['0000H', '(sbc80) step', '0001H']);
});

describe("the board's console", () => {
  async function consoleOn(source, flags = {}) {
    const streams = fakeConsole();
    const debug = debuggerOn(source);
    const board = new BoardConsole(debug, flags);
    await board.open();
    onTestFinished(() => board.close());
    debug.aim('continue');
    return { streams, debug, machine: debug.machine, board };
  }

  test.each([
    [false, 'a', 'A', true],
    [false, 'a\n', 'A\n', false],
    [true, 'a', 'a', true],
    [true, 'a\n', 'a\n', false],
  ])('with raw %s shows %j as %j, and is in the middle of a line: %s', async (raw, printed, shown, midLine) => {
    const { streams, machine, board } = await consoleOn(WAITING, { raw });
    for (const char of printed) machine.output.emit(char.charCodeAt(0));
    board.flush();
    board.flush();
    expect(streams.out).toBe(shown);
    expect(board.midLine).toBe(midLine);
  });

  test.each([
    [{}, 'a', 'press', 0x41],
    [{ raw: true }, 'a', 'press', 0x61],
    [{}, 'ab', 'type', Uint8Array.of(0x41, 0x42)],
    [{ pace: 'line' }, 'a', 'send', Uint8Array.of(0x41)],
  ])('with %j, the keys %j in a run go to %s', async (flags, keys, method, argument) => {
    const { streams, machine, board } = await consoleOn(COUNTING, flags);
    const spy = vi.spyOn(machine, method);
    streams.stdin.setRawMode(true);
    const running = board.run(undefined, () => {});
    streams.keys(keys);
    streams.keys('\x03');
    await running;
    streams.keys(keys);
    expect(spy).toHaveBeenCalledExactlyOnceWith(argument);
  });

  test('with --serial, output goes to the link and not to the terminal', async () => {
    const { streams, machine, board } = await consoleOn(WAITING, { serial: 'tcp:0' });
    const client = await clientOf(streams);
    machine.output.emit(0x41);
    board.flush();
    expect(await soon(() => client.heard)).toBe('A');
    expect(streams.out).toBe('');
    board.close();
    await soon(() => client.ended);
  });

  test('with --serial, a run waits for the far end', async () => {
    const { streams, machine, board } = await consoleOn(WAITING, { serial: 'tcp:0' });
    const running = board.run(undefined, () => board.flush());
    await soon(() => machine.states > 0);
    (await clientOf(streams)).socket.write('k');
    expect(await running).toBe('halt');
    expect(textOf([machine.registers.a & 0x7f])).toBe('K');
  });

  test('with --serial, a run keeps real time up to its limit', async () => {
    const { machine, board } = await consoleOn(WAITING, { serial: 'tcp:0' });
    const wait = fakeClock();
    const ended = vi.fn();
    board.run(milliseconds(200), () => {}).then(ended);
    await wait(190);
    expect(ended).not.toHaveBeenCalled();
    await wait(20);
    expect(ended).toHaveBeenCalledWith('time');
    expect(machine.now / milliseconds(1)).toBeCloseTo(200, 1);
  });

  test('with --serial, a run that waits can be interrupted', async () => {
    const { board } = await consoleOn(WAITING, { serial: 'tcp:0' });
    const running = board.run(undefined, () => {});
    board.interrupt();
    expect(await running).toBe('time');
  });
});

test.each([
  [[], 10_000, [50, 100, 200, 400, 800, 1600, 3200, 3200, 450]],
  [[9, 9, 10, 10, 10], 550, [50, 100, 200, 100, 50, 50]],
])('slices that cost the host %j ms fill %i ms as %j', async (costs, total, expected) => {
  fakeClock();
  const machine = { now: milliseconds(7), config: {} };
  const slices = [];
  const run = ({ until }) => {
    vi.advanceTimersByTime(costs[slices.length] ?? 0);
    slices.push((until - machine.now) / milliseconds(1));
    machine.now = until;
    return 'time';
  };
  await runInSlices({ machine, run }, milliseconds(total), () => false);
  expect(slices).toEqual(expected);
});
