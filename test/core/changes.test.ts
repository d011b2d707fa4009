import { expect, test } from 'vitest';
import { Circuit } from '../../src/core/circuit.js';
import { meansWrongBytes } from '../../src/core/file-warnings.js';
import { Memory, TRANSLATED } from '../../src/core/memory.js';
import { gate } from '../../src/core/signal.js';
import { nextFallingEdge, widen } from '../../src/core/time.js';

test.each([
  ['a wire that moves', ({ wire }) => wire.set(true), true],
  ['a wire that is set to its own level', ({ wire }) => wire.set(false), false],
  ['a timer that starts', ({ timer }) => timer.start(1), true],
  ['a timer that is cancelled while it is not pending', ({ timer }) => timer.cancel(), false],
  ['time that passes', ({ circuit }) => circuit.advanceTo(9), false],
])('%s is a change: %#', (_, act, expected) => {
  const circuit = new Circuit();
  act({ circuit, wire: circuit.wire('wire'), timer: circuit.timer('timer', () => {}) });
  expect(circuit.scheduler.changes > 0).toBe(expected);
});

test('restored timers fire in order of time, and ties in the order in which they were made', () => {
  const circuit = new Circuit();
  const fired = [];
  for (const [name, at] of Object.entries({ a: 5, b: 3, c: 5 })) circuit.timer(name, () => fired.push(name)).start(at);
  circuit.load(circuit.save());
  circuit.advanceTo(5);
  expect(fired).toEqual(['b', 'a', 'c']);
});

test('time never runs backwards', () => {
  const circuit = new Circuit();
  circuit.advanceTo(5);
  circuit.advanceTo(4);
  expect(circuit.now).toBe(5);
});

test('a gate has its level from the start', () => {
  const circuit = new Circuit();
  const [input, output] = [circuit.wire('in'), circuit.wire('out')];
  gate(output, [input], () => !input.level);
  expect(output.level).toBe(true);
});

test('a wire that oscillates is cut off after 64 changes', () => {
  const wire = new Circuit().wire('wire');
  let changes = 0;
  wire.watch((level) => {
    changes++;
    wire.set(!level);
  });
  wire.set(true);
  expect(changes).toBe(64);
});

test('a wire that leads to an input has all its bits watched', () => {
  const circuit = new Circuit();
  const wires = circuit.wires('from', 0);
  wires.connect(circuit.wires('to', 0));
  expect(wires.watchedBits >>> 0).toBe(0xffffffff);
});

test('the journal has the address and the old byte of each store that changes one', () => {
  const memory = new Memory();
  memory.journal = [];
  for (const data of [7, 7, 8]) memory.store(0x1234, data);
  expect(memory.journal).toEqual([0x123400, 0x123407]);
});

test('only a store into translated code is reported', () => {
  const memory = new Memory();
  const reported = [];
  memory.onCodeWrite = (address) => reported.push(address);
  memory.writes[2] = TRANSLATED;
  for (const address of [1, 2]) memory.store(address, 1);
  expect(reported).toEqual([2]);
});

test('a clock that falls now has its next fall now', () => {
  expect(nextFallingEdge(10, 20)).toBe(20);
  expect(nextFallingEdge(10, 21)).toBe(30);
});

test('a widened counter keeps its value', () => {
  const counter = { now: 3 };
  widen(counter, 'now');
  expect(counter.now).toBe(3);
});

test.each([
  ['overlap', true],
  ['guessed-dialect', false],
])('the warning %s means wrong bytes: %s', (kind, expected) => {
  expect(meansWrongBytes({ kind })).toBe(expected);
});
