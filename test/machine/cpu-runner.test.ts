import { describe, expect, test } from 'vitest';
import { assemble, Machine, restoreSnapshot, saveSnapshot } from '../../src/index.js';

const machineWith = (source, config = {}) => new Machine({ program: assemble(source), ...config });
const COUNTING = 'GO: INX B\n JMP GO';

/** An observer that notes what it is told. */
function observerOf(more = {}) {
  const told = [];
  const tell = (name) => () => told.push(name);
  const note = (cycles) => told.push(cycles[0].address);
  return { told, freeUntil: 0, before: tell('before'), arrived: tell('arrived'), note, ...more };
}

describe('an observer', () => {
  test('is told before and after each instruction, until it is removed', () => {
    const { runner } = machineWith(COUNTING).internals;
    const observer = observerOf();
    const remove = runner.observe(observer);
    runner.step();
    runner.step();
    remove();
    runner.step();
    expect(observer.told).toEqual(['before', 0, 'before', 1]);
  });

  test('hears nothing of the states of a halt', () => {
    const { runner } = machineWith(' HLT').internals;
    const observer = observerOf();
    runner.observe(observer);
    expect(runner.step()).toBe(true);
    expect(runner.step()).toBe(false);
    expect(observer.told).toEqual(['before', 0]);
  });

  test('leaves a recorder its cycles', () => {
    const { runner, board } = machineWith(COUNTING).internals;
    runner.observe(observerOf());
    board.cpu.cycles = [];
    runner.step();
    expect(board.cpu.cycles).toMatchObject([{ address: 0, states: 5 }]);
  });

  test.each([
    [0, false],
    [Infinity, true],
  ])('that is free until %d lets the fast path run: %s', (freeUntil, expected) => {
    const machine = machineWith(COUNTING, { tuning: { startAfter: 0, hotAfter: 1 << 30 } });
    const observer = observerOf({ freeUntil });
    machine.internals.runner.observe(observer);
    machine.run({ until: 9 * 2000 });
    expect(observer.told.includes('arrived')).toBe(expected);
  });
});

test.each([
  [9 * 100, 70],
  [9 * 100 + 1, 80],
  [9 * 20, 0],
])('a wait at state 20, with rounds of 10, is skipped towards tick %i by %i states', (tick, skipped) => {
  const machine = machineWith(' JMP $');
  const { runner } = machine.internals;
  machine.run({ until: 9 * 20, stopWhenIdle: false, watcher: () => false });
  runner.skip(tick);
  expect(runner.skipped).toBe(skipped);
  expect(machine.states).toBe(20 + skipped);
});

describe('two boards', () => {
  const pair = (first, second) => machineWith(first, { peer: { program: assemble(second) } });

  test.each([
    [' HLT', ' HLT', 'halt'],
    [' HLT', ' JMP $', 'idle'],
    [' JMP $', COUNTING, 'time'],
  ])('that run %j and %j end with %s', (first, second, stop) => {
    expect(pair(first, second).run({ until: 9000 })).toBe(stop);
  });

  test('take turns, and a watcher sees only the first', () => {
    const machine = pair(COUNTING, ' JMP $');
    const seen = [];
    machine.run({ watcher: () => seen.push(machine.states) === 2 });
    expect(seen).toEqual([5, 15]);
    expect(machine.internals.position).toBe(15 + 10);
  });
});

test('a run stops at a position exactly', () => {
  const machine = machineWith(COUNTING);
  expect(machine.run({ position: 35 })).toBe('time');
  expect(machine.internals.position).toBe(35);
});

test('a machine that replays its past says nothing again', () => {
  const machine = machineWith(' STA 0\n JMP $');
  const warnings = [];
  machine.warnings.listen((warning) => warnings.push(warning));
  machine.internals.replaying = true;
  machine.run();
  expect(warnings).toEqual([]);
});

test('each input is reported as a function that does it again', () => {
  const machine = machineWith(COUNTING);
  const inputs = [];
  machine.internals.inputs.listen((again) => inputs.push(again));
  machine.type('ab');
  for (const again of inputs) again();
  expect(machine.queuedKeys).toBe(4);
});

describe('a snapshot', () => {
  test.each([
    ['64 characters as they are', 'x'.repeat(64), 'x'.repeat(64)],
    ['65 in Base64', 'x'.repeat(65), { $text: btoa('x'.repeat(65)) }],
    ['other than bytes as they are', 'Ж'.repeat(65), 'Ж'.repeat(65)],
  ])('holds text of %s', (_, name, saved) => {
    const snapshot = saveSnapshot(new Machine({ devices: [{ type: 'lamps', pins: 'port1', name }] }));
    expect(JSON.parse(snapshot).machine.devices[0].name).toEqual(saved);
  });

  test('holds only the bytes and the start of an assembly, and no engine', () => {
    const snapshot = saveSnapshot(machineWith('GO: HLT\n END GO', { engine: 'exact' }));
    expect(JSON.parse(snapshot).machine).toEqual({
      program: { segments: [{ address: 0, bytes: { $bytes: btoa('\x76') } }], start: 0 },
    });
    expect(restoreSnapshot(snapshot, { engine: 'exact' }).internals.runner.fast).toBeUndefined();
  });
});
