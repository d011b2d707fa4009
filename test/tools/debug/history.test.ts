import { expect, test, vi } from 'vitest';
import { assemble, Debugger, Machine, milliseconds } from '../../../src/index.js';
import { answer, findCommand } from '../../../src/tools/debug/commands.js';
import { History } from '../../../src/tools/debug/history.js';

const COUNTING = assemble(`AGAIN: INX B
       JMP AGAIN`);

function recording(config = {}) {
  const machine = new Machine({ program: COUNTING, powerOn: 'zero', ...config });
  return { machine, history: new History(machine) };
}

// A round of the loop is 15 states.
test('a position is in the past until the run has caught up', () => {
  const { history } = recording();
  history.run({ position: 30 });
  history.seek(15);
  expect(history.inPast).toBe(true);
  history.run({ position: 30 });
  expect(history.inPast).toBe(false);
});

test('checkpoints are kept in order, whenever they are made', () => {
  const { history } = recording();
  history.run({ position: 30 });
  history.checkpoint();
  history.seek(15);
  history.checkpoint();
  expect([0, 15, 30, 31].map((position) => history.checkpointBefore(position))).toEqual([undefined, 0, 15, 30]);
});

test('a long way back leaves a checkpoint near its goal', () => {
  const { history } = recording();
  history.run({ position: 65_015 });
  history.seek(65_000);
  expect(history.checkpointBefore(65_000)).toBe(45_000);
});

test('an input is given again at its own moment', () => {
  const { history, machine } = recording();
  history.run({ position: 30 });
  machine.setRegisters({ d: 7 });
  history.run({ position: 60 });
  history.seek(15);
  expect(machine.registers.d).toBe(0);
  history.seek(30);
  expect(machine.registers.d).toBe(7);
});

test('only an input in the past drops what followed', () => {
  const { history, machine } = recording();
  const branched = vi.fn();
  history.branched.listen(branched);
  history.run({ position: 30 });
  machine.setRegisters({ d: 7 });
  history.checkpoint();
  expect(branched).not.toHaveBeenCalled();
  history.seek(15);
  machine.setRegisters({ e: 1 });
  expect(branched).toHaveBeenCalledOnce();
  expect(history).toMatchObject({ inPast: false });
  expect(history.checkpointBefore(60)).toBe(0);
  history.run({ position: 60 });
  expect(machine.registers).toMatchObject({ d: 0, e: 1 });
});

test('a caught warning is forgotten with the future that had it', () => {
  const debug = new Debugger(new Machine({ program: assemble(' LXI H,8000H\n MOV A,M\n NOP\n HLT') }));
  debug.stopsAt = ['bus-timeout'];
  expect(debug.go('continue')).toBe('break');
  debug.stepBack();
  debug.machine.setRegisters({ h: 0 });
  expect(debug.go('continue', { until: milliseconds(1000) })).toBe('halt');
});

test('an input in the middle of an instruction starts it again', () => {
  const debug = new Debugger(new Machine({ program: assemble(' LDA 0') }));
  debug.stepCycle();
  debug.stepCycle();
  expect(debug.cyclesSoFar.map(({ address }) => address)).toEqual([0, 1]);
  debug.machine.setRegisters({ b: 1 });
  expect(debug.cyclesSoFar).toEqual([]);
  expect(debug.stepCycle().address).toBe(0);
});

test('a condition that cannot be worked out stops the run', () => {
  const debug = new Debugger(new Machine({ program: COUNTING, powerOn: 'zero' }));
  debug.breakpoints.add({ address: 1, condition: '1 / (C - 3) == 99' });
  debug.go('continue', { until: milliseconds(1) });
  expect(debug.machine.registers.c).toBe(3);
});

test('a log point is silent in a run backwards', () => {
  const debug = new Debugger(new Machine({ program: COUNTING }));
  debug.go('continue', { until: milliseconds(0.1) });
  const logged = vi.fn();
  debug.breakpoints.logged.listen(logged);
  debug.breakpoints.add({ address: 1, log: 'here' });
  debug.reverseContinue();
  expect(logged).not.toHaveBeenCalled();
});

test.each([
  ['device', 'keys 2', undefined, 'setDevice', ['keys', '2']],
  ['device', 'keys', undefined, 'setDevice', ['keys', 'press']],
  ['type', 'a', undefined, 'type', [Uint8Array.of(0x41)]],
  ['type', 'a', 'line', 'send', [Uint8Array.of(0x41)]],
  ['send', '\u0100', undefined, 'send', [Uint8Array.of(0xff)]],
])('the command %s %s, at the pace %s, is the input %s', async (command, argument, pace, method, args) => {
  const { machine } = recording();
  const input = vi.spyOn(machine, method).mockImplementation(() => {});
  await answer(findCommand(command), argument, new Debugger(machine), pace);
  expect(input).toHaveBeenCalledExactlyOnceWith(...args);
});

test('a long run leaves checkpoints on its way', () => {
  const { history } = recording({ engine: 'exact' });
  history.run({ position: 400_005 });
  expect(history.checkpointBefore(400_005)).toBeGreaterThan(0);
});
