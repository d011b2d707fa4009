import { describe, expect, test } from 'vitest';
import { Circuit } from '../../../src/core/circuit.js';
import { SPECIAL } from '../../../src/core/memory.js';
import { Board } from '../../../src/hardware/board/board.js';
import { assemble, binaryImage } from '../../../src/index.js';

const RAM = { type: 'SBC-016', base: 0x4000 };
const PROM = { type: 'SBC-406', base: 0x8000 };

function boardWith(config = {}, source = 'NOP') {
  return new Board(new Circuit(), { powerOn: 'zero', rom: { image: assemble(` ${source}`) }, ...config });
}

/** The waits of a read and of a write that the CPU may make by itself. `board` means that the board must see it. */
function accessAt({ memory }, address) {
  const cost = (entry) => (entry & SPECIAL ? 'board' : entry);
  return { read: cost(memory.reads[address]), write: cost(memory.writes[address]) };
}

test.each([
  ['a fitted ROM', {}, 0x03ff, 0, 'board'],
  ['an empty socket', {}, 0x0400, 'board', 'board'],
  ['a PROM card', { cards: [PROM] }, 0x97ff, 1, 'board'],
  ['the byte after it', { cards: [PROM] }, 0x9800, 'board', 'board'],
  ['a PROM card over a RAM card', { cards: [PROM, { ...RAM, base: 0x8000 }] }, 0x8000, 1, 'board'],
  ['unwritten RAM', {}, 0x3c00, 'board', 'board'],
  ['unwritten RAM that nobody warns of', { warnings: { ignore: ['unwritten-ram'] } }, 0x3c00, 0, 'board'],
])('the cost of %s', (_, config, address, read, write) => {
  expect(accessAt(boardWith(config), address)).toEqual({ read, write });
});

test.each([
  ["the board's RAM", {}, 0x3fff, 0, 0],
  ['a RAM card', { cards: [RAM] }, 0x7fff, 1, 2],
  ['a card with 14 waits', { cards: [{ ...RAM, accessNs: 6380 }] }, 0x4000, 13, 14],
  ['a card with 15 waits', { cards: [{ ...RAM, accessNs: 6381 }] }, 0x4000, 'board', 'board'],
  ['RAM with a fault', { faults: [{ ram: 0x3d00, stuck: 0 }] }, 0x3c00, 0, 'board'],
  [
    'the upper half while the boot ROM is on',
    { onboardMemory: 'boot', cards: [{ ...RAM, base: 0x8000 }] },
    0x8000,
    'board',
    2,
  ],
])('once it is written, the cost of %s, also after a restore', (_, config, address, read, write) => {
  const board = boardWith(config);
  board.map.writeRam(address, 1);
  expect(accessAt(board, address)).toEqual({ read, write });
  board.circuit.load(board.circuit.save());
  expect(accessAt(board, address)).toEqual({ read, write });
});

test.each([
  [[], 0],
  [[RAM, { ...PROM, accessNs: 700 }], 3],
  [[{ type: 'SBC-508', base: 0 }], 0],
])('with the cards %j, a plain access waits at most %i states', (cards, waits) => {
  expect(boardWith({ cards }).map.mostWaits).toBe(waits);
});

test.each([
  [0x3bff, false],
  [0x3c00, true],
  [0x7fff, true],
  [0x8000, false],
])('there may be RAM at %i: %s', (address, expected) => {
  expect(boardWith({ cards: [RAM, PROM] }).map.mayHoldRam(address)).toBe(expected);
});

test('a write marks its own byte, and no other', () => {
  const { map } = boardWith();
  map.writeRam(0x3c09, 0);
  const addresses = Array.from({ length: 24 }, (_, n) => 0x3c00 + n);
  expect(addresses.filter((address) => map.isWritten(address))).toEqual([0x3c09]);
});

test('a byte written to a hidden card is there, and counts as written, when the board is switched off', () => {
  const { map, memory } = boardWith({ cards: [{ ...RAM, base: 0 }] });
  map.writeCard(0x3c09, 7);
  map.writeRam(0x3c0a, 8);
  map.switchOnBoard(false);
  expect([...memory.bytes.subarray(0x3c09, 0x3c0b)]).toEqual([7, 0]);
  expect([0x3c09, 0x3c0a].map((address) => map.isWritten(address))).toEqual([true, false]);
});

test.each([
  ['load', true],
  ['burn', false],
])('what map.%s puts in RAM counts as written: %s', (method, expected) => {
  const { map, memory } = boardWith();
  map[method](binaryImage([7], 0x3d00));
  expect(memory.bytes[0x3d00]).toBe(7);
  expect(map.isWritten(0x3d00)).toBe(expected);
});

test('each register has a byte of its own at power-on', () => {
  const { a, b, c, d, e, h, l, sp } = boardWith({ powerOn: 'random' }).cpu.registers;
  expect(new Set([a, b, c, d, e, h, l, sp >> 8, sp & 0xff]).size).toBeGreaterThan(7);
});

describe('the moment of an access', () => {
  /** The states at which a card with 1 wait to read and 2 to write is reached by the first instruction. */
  function reachedAt(source) {
    const states = [];
    const card = {
      name: 'probe',
      attach(slot) {
        const note = () => states.push(slot.circuit.now / 9);
        slot.ports(0x10, 1, { read: note, write: note });
        slot.memory(0x9000, 1, { read: note, write: note });
      },
    };
    boardWith({ cards: [card] }, source).cycles.step();
    return states;
  }

  // The earlier cycles, then T1 and T2, then the waits.
  test.each([
    ['IN 10H', 7 + 2 + 1],
    ['OUT 10H', 7 + 2 + 2],
    ['LDA 9000H', 10 + 2 + 1],
    ['STA 9000H', 10 + 2 + 2],
  ])('%s reaches a card at the start of T3, state %i', (source, state) => {
    expect(reachedAt(source)).toEqual([state]);
  });

  test('OUT reaches a chip on the board at state 9, and the clock then catches up with the CPU', () => {
    const board = boardWith({}, 'OUT 0ECH');
    const states = [];
    board.serial.transferred.listen(() => states.push(board.circuit.now / 9));
    board.cycles.step();
    expect(states).toEqual([9]);
    expect(board.circuit.now).toBe(10 * 9);
  });
});

test.each([
  ['nothing', () => {}, true],
  ['a halt', ({ cpu }) => Object.assign(cpu.state, { halted: true }), false],
  ['an interrupt that has been taken', ({ cpu }) => Object.assign(cpu.state, { interrupted: true }), false],
  ['a request with interrupts off', ({ interrupts }) => interrupts.int.set(true), true],
  ['a hung cycle', ({ state }) => Object.assign(state, { hung: true }), false],
  ['INIT/ from a card', ({ bus }) => bus.initialized.emit(), false],
  ['a hold', ({ bus }) => Object.assign(bus.state, { held: 1 }), false],
])('after %s, the CPU simply goes on: %#', (_, disturb, expected) => {
  const board = boardWith();
  disturb(board);
  expect(board.cycles.undisturbed).toBe(expected);
});

test('a reset reaches the 8251 and both 8255s', () => {
  const board = boardWith();
  board.serial.write(1, 0x4e);
  for (const group of [board.group1, board.group2]) group.write(3, 0x80);
  board.reset('RESIN');
  expect(board.serial.usart.mode).toBeUndefined();
  expect([board.group1, board.group2].map(({ ppi }) => ppi.state.control)).toEqual([0x9b, 0x9b]);
});

test.each([
  // RxC rises at 1,320 + 2,640 n. With a factor of 16, the start bit is checked 8 clocks later, and 9 bits follow.
  [0x4e, 1320 + (8 + 9 * 16) * 2640],
  [0x7a, 1320 + (8 + 9 * 16) * 2640],
  [0x42, 1320 + (8 + 6 * 16) * 2640],
])('in mode %i, an edge at tick 100 cannot raise RxRDY before tick %i', (mode, tick) => {
  const { serial } = boardWith();
  expect(serial.receivedBy(100)).toBe(100);
  serial.write(1, mode);
  expect(serial.receivedBy(100)).toBe(tick);
});
