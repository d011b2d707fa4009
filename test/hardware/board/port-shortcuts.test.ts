import { describe, expect, test } from 'vitest';
import { assemble, Machine, milliseconds } from '../../../src/index.js';
import { pass } from '../../support/machines.js';

const SOCKETS = { A7: '7437', A8: '7437', A9: '7437', A10: '7437', A11: 'SBC-902', A21: 'SBC-902' };
const IO_CARD = { type: 'SBC-508', base: 0x10, inputs: [0, 0x5a] };

/** Ports 4 and 6 are outputs, and port 5 is an input. Each has been used once. */
const USED = `
        MVI  A,82H
        OUT  0EBH
        MVI  A,0A5H
        OUT  0E8H
        OUT  0EAH
        IN   0E9H
        IN   0E8H
        IN   0EAH`;

/** Runs a program on the exact CPU, and then fills the port table. */
function published(source, config = {}) {
  const program = assemble(`${source}\n JMP $`);
  const machine = new Machine({ program, engine: 'exact', sockets: SOCKETS, ...config });
  pass(machine, 1);
  const { board, runner } = machine.internals;
  const entryOf = (port) => {
    runner.ports.publish();
    return Object.fromEntries(Object.entries(board.memory.ports).map(([name, table]) => [name, table[port]]));
  };
  runner.ports.publish();
  return { machine, entryOf, table: board.memory.ports, shortcuts: runner.ports };
}

describe('the entry of an 8255', () => {
  test('is empty until the chip is used', () => {
    expect(published('').entryOf(0xe8)).toMatchObject({ steady: 0, writableBits: 0 });
  });

  test('for an output reads back its latch', () => {
    expect(published(USED).entryOf(0xe8)).toMatchObject({
      steady: 1,
      latches: 0xa5,
      latchedBits: 0xff,
      fixedBits: 0,
      writableBits: 0xff,
      target: 0xe8,
    });
  });

  test('for an input follows its pins', () => {
    const { machine, entryOf } = published(USED);
    expect(entryOf(0xe9)).toMatchObject({ steady: 1, latchedBits: 0, fixedBits: 0xff });
    machine.drivePins('port5', 0x3c);
    expect(entryOf(0xe9).fixedBits).toBe(0x3c);
  });

  test('for the control port writes the outputs of port C', () => {
    expect(published(USED).entryOf(0xeb)).toMatchObject({ steady: 0, target: 0xea, writableBits: 0xff });
  });

  test.each([
    [0x07, 0x0808],
    [0x06, 0x0800],
    [0x87, 0],
  ])('for the control word %i has the bits and values %i', (word, decoded) => {
    const { table, entryOf } = published(USED);
    expect(table.decoders[0x100 * entryOf(0xeb).decoder + word]).toBe(decoded);
  });

  test('shows the bits of lamps, and watches them once someone wants every change', () => {
    const { machine, entryOf } = published(USED, { devices: [{ type: 'lamps', pins: 'port6.0-1' }] });
    expect(entryOf(0xea)).toMatchObject({ shownBits: 3, watchedBits: 0 });
    machine.deviceChanged.listen(() => {});
    expect(entryOf(0xea)).toMatchObject({ shownBits: 3, watchedBits: 3 });
  });

  test('reaches the pins when the fast path stops', () => {
    const { machine, table, shortcuts } = published(USED);
    table.latches[0xe8] = 0x0f;
    table.latches[0xea] = 0x01;
    shortcuts.collect();
    // A 7437 inverts.
    expect(machine.readPins('port4')).toBe(0xf0);
    expect(machine.readPins('port6')).toBe(0xfe);
  });
});

describe('the entry of the 8251', () => {
  const POLLED = `
        MVI  A,0CFH
        OUT  0EDH
        MVI  A,25H
        OUT  0EDH
        IN   0EDH`;

  test.each([
    [0xed, { steady: 1, fixedBits: 0x05, writableBits: 0 }],
    [0xef, { steady: 1, fixedBits: 0x05, writableBits: 0 }],
    [0xec, { steady: 0, writableBits: 0 }],
  ])('at port %i is %j after a poll', (port, entry) => {
    expect(published(POLLED).entryOf(port)).toMatchObject(entry);
  });

  test('leaves the first poll to the exact CPU', () => {
    expect(published(POLLED.replace('IN   0EDH', '')).entryOf(0xed).steady).toBe(0);
  });
});

describe('the entry of a card', () => {
  test('has its input, its latch and its waits', () => {
    const { entryOf, shortcuts } = published(' MVI A,7\n OUT 11H', { cards: [IO_CARD] });
    expect(entryOf(0x11)).toMatchObject({
      steady: 1,
      fixedBits: 0x5a,
      latches: 7,
      inputWaits: 1,
      outputWaits: 2,
      writableBits: 0xff,
      shownBits: 0xff,
      watchedBits: 0,
    });
    expect(shortcuts.mostWaits).toBe(2);
  });

  test('is watched once someone wants every change', () => {
    const { machine, entryOf } = published('', { cards: [IO_CARD] });
    machine.deviceChanged.listen(() => {});
    expect(entryOf(0x11).watchedBits).toBe(0xff);
  });

  test.each([
    ['15 waits', { ...IO_CARD, accessNs: 6800 }, 1, 15],
    ['16 waits', { ...IO_CARD, accessNs: 6900 }, 0, 0],
    ['no latches', { type: 'stand-in', base: 0x10 }, 0, 0],
  ])('with %s', (_, card, steady, mostWaits) => {
    const { entryOf, shortcuts } = published('', { cards: [card] });
    expect(entryOf(0x10).steady).toBe(steady);
    expect(shortcuts.mostWaits).toBe(mostWaits);
  });

  test('reaches the card when the fast path stops', () => {
    const { machine, table, shortcuts } = published('', { cards: [IO_CARD] });
    table.latches[0x12] = 0x42;
    shortcuts.collect();
    expect(machine.devices[0].view.cells).toEqual([0, 0, 0x42, 0]);
  });
});

test.each([
  [-1, []],
  [0, [9]],
  [100, [109]],
])('a lamp changed by an OUT that began at state %i of a fast run is reported at %j', (began, states) => {
  const { machine, table, shortcuts } = published(USED);
  const reported = [];
  shortcuts.blurred.listen((tick) => reported.push(tick / 9 - machine.states));
  table.shownAt[0] = began;
  shortcuts.collect();
  expect(reported).toEqual(states);
});

test.each([
  ['lamps', 0xe8, { devices: [{ type: 'lamps', pins: 'port4' }] }],
  ['a card', 0x10, { cards: [IO_CARD] }],
])('a change of %s is shown if the last one stood for half a millisecond, and not otherwise', (_, port, config) => {
  const shownWith = (delay) => {
    const source = `${USED}
GO:     INR  A
        OUT  ${port}
        MVI  B,${delay}
WAIT:   DCR  B
        JNZ  WAIT
        JMP  GO`;
    const tuning = { startAfter: 0, hotAfter: 1 << 30 };
    const machine = new Machine({ program: assemble(source), sockets: SOCKETS, tuning, ...config });
    let shown = 0;
    machine.internals.shown.listen(() => shown++);
    machine.run({ until: milliseconds(50) });
    return shown;
  };
  // A round takes 32 states, and 15 for each count of the delay. 50 ms are 102,400 states.
  expect(shownWith(67)).toBeGreaterThanOrEqual(98);
  expect(shownWith(60)).toBeLessThan(40);
});
