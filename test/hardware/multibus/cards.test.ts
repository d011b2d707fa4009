import { describe, expect, test } from 'vitest';
import { Circuit } from '../../../src/core/circuit.js';
import { makeCard } from '../../../src/hardware/multibus/built-in-cards.js';
import { Multibus } from '../../../src/hardware/multibus/multibus.js';
import { waitsFor } from '../../../src/hardware/multibus/wait-states.js';
import { binaryImage, Diskette, microseconds, milliseconds } from '../../../src/index.js';

/** A card cage with no CPU. */
function cage(...cards) {
  const circuit = new Circuit();
  const memory = new Uint8Array(0x10000);
  const warnings = [];
  const bus = new Multibus(circuit, { bclk: true, warn: (cause) => warnings.push(cause) });
  bus.storage = {
    readCard: (address) => memory[address],
    writeCard: (address, byte) => memory.set([byte], address),
    isOnBoard: (address) => address === 0x3c80,
  };
  for (const card of cards) bus.plug(card.attach ? card : makeCard(card));
  const input = (port) => bus.read(bus.find('ports', port, 'read'), port);
  const output = (port, data) => bus.write(bus.find('ports', port, 'write'), port, data);
  /** Whether the action would keep a loop from being seen as a wait. */
  const disturbs = (action) => {
    const before = circuit.scheduler.changes;
    action();
    return circuit.scheduler.changes !== before;
  };
  return { circuit, bus, memory, warnings, input, output, disturbs };
}

const custom = (attach, more = {}) => ({ name: 'probe', attach, ...more });

test.each([
  [{ type: 'SBC-016', base: 0, size: 0x4001 }, 'an SBC-016 holds 16 KB, and not 4001H bytes'],
  [{ type: 'SBC-406', base: 0, size: 0x1801 }, 'an SBC-406 holds 6 KB'],
  [
    { type: 'SBC-416', base: 0x8000, image: binaryImage([1, 2], 0x7fff) },
    'the image is at 7FFFH-8000H, but the SBC-416 is at 8000H-BFFFH',
  ],
  [{ type: 'SBC-508', base: 0xfd }, 'the SBC-508 at FDH needs 4 ports, and so runs past FFH'],
  [{ type: 'SBC-508', base: -1 }, 'must be a whole number from 0 up'],
  [{ type: 'SBC-508', base: 0.5 }, 'must be a whole number from 0 up'],
  [{ type: 'stand-in', base: 0, size: 0 }, 'must be a whole number from 1 up'],
  [{ type: 'stand-in', base: 0, reads: [1, 2] }, 'the stand-in has 1 port, and values for more'],
  [{ type: 'stand-in', base: 0, toggles: [1, 2] }, 'values for more'],
  [{ type: 'SBC-201', drives: [{}, {}, {}] }, 'an SBC-201 has 2 drives'],
  [{ type: 'SBC-202', drives: [{}, {}, {}, {}, {}] }, 'an SBC-202 has 4 drives'],
])('the card %j is refused', (config, message) => {
  expect(() => cage(config)).toThrow(message);
});

test.each([
  [{ type: 'SBC-508', base: 0xfc }, 0xfc, 4, undefined],
  [{ type: 'stand-in', base: 0 }, 0, 1, 0],
  [{ type: 'SBC-201', drives: [{}, {}] }, 0x78, 8, 2],
  [{ type: 'SBC-416', base: 0xc000 }, 0xc000, 0x4000, undefined],
])('the card %j answers from %i at %i addresses, and says that it fills %s slots', (config, base, size, slots) => {
  expect(cage(config).bus.claims).toMatchObject([{ base, size }]);
  expect(makeCard(config).slots).toBe(slots);
});

test.each([
  ['ports', 0x0f, 'read', false],
  ['ports', 0x10, 'read', true],
  ['ports', 0x11, 'read', true],
  ['ports', 0x12, 'read', false],
  ['ports', 0x10, 'write', false],
  ['memory', 0x10, 'read', false],
])('a card with two input ports at 10H, in %s at %i, acknowledges a %s: %s', (space, address, cycle, answers) => {
  const { bus } = cage(custom((slot) => slot.ports(0x10, 2, { read: () => 0 })));
  expect(bus.find(space, address, cycle) !== undefined).toBe(answers);
});

test.each([
  [{ type: 'SBC-508', base: 0x78 }, false],
  [{ type: 'SBC-202' }, false],
  [{ type: 'stand-in', base: 0x78 }, false],
  [{ type: 'stand-in', base: 0x78, toggles: [1] }, true],
  [custom((slot) => slot.ports(0x78, 1, { read: () => 0 })), true],
])('a read of %j is a change: %s', (card, expected) => {
  const { input, disturbs } = cage(card);
  expect(disturbs(() => input(0x78))).toBe(expected);
});

test('a stand-in reads as it is told to, or else FFH, and a look-ahead guesses its last answer', () => {
  const { input, bus } = cage({ type: 'stand-in', base: 0x10, size: 2, reads: [0x41], toggles: [0x81] });
  expect([0x10, 0x10, 0x10, 0x11, 0x11].map(input)).toEqual([0x41, 0xc0, 0x41, 0xff, 0xff]);
  expect(bus.guessInput(bus.claims[0], 0x10)).toBe(0x41);
});

describe('an SBC-508', () => {
  const CARD = { type: 'SBC-508', base: 0x10 };

  test('changes only when it is written a new byte', () => {
    const { output, disturbs, bus } = cage(CARD);
    bus.initialized.emit();
    const changed = [];
    bus.changed.listen(({ name }) => changed.push(name));
    expect(disturbs(() => output(0x13, 5))).toBe(true);
    expect(disturbs(() => output(0x13, 5))).toBe(false);
    expect(changed).toEqual(['SBC-508']);
    expect(bus.panels[0].panel.view()).toEqual({ cells: [0, 0, 0, 5], text: '00 00 00 05' });
  });

  test('reads 0 until an input is set, which ends a wait', () => {
    const { input, disturbs, bus } = cage(CARD);
    expect(disturbs(() => bus.panels[0].panel.set('1 = 255'))).toBe(true);
    expect([0x10, 0x11, 0x12, 0x13].map(input)).toEqual([0, 255, 0, 0]);
  });

  test.each([
    ['4=1', '"4=1" is not an input and its value'],
    ['0=256', 'from 0 to 255'],
  ])('refuses the setting %s', (value, message) => {
    expect(() => cage(CARD).bus.panels[0].panel.set(value)).toThrow(message);
  });

  test('can be left out of the list of devices', () => {
    expect(cage({ ...CARD, shown: false }).bus.panels).toEqual([]);
  });
});

test('INTR1/ stays on until the last card lets go', () => {
  const lines = [];
  const card = custom((slot) => {
    lines.push(slot.interruptLine());
  });
  const { bus } = cage(card, card);
  for (const line of lines) line.set(true);
  lines[0].set(false);
  expect(bus.intr.level).toBe(true);
  lines[1].set(false);
  expect(bus.intr.level).toBe(false);
});

test.each([
  [undefined, true],
  [false, false],
])('a controller with interrupt: %s can interrupt: %s', (interrupt, expected) => {
  expect(cage({ type: 'SBC-202', interrupt }).bus.canInterrupt).toBe(expected);
});

test.each([
  [0x0080, true, 3, []],
  [0x4080, false, 0, ['the probe tried to write in page 4000H, where no card answers']],
  [
    0x3c80,
    true,
    3,
    ["the probe tried to write in page 3C00H, the board's own memory, which no other master can reach"],
  ],
])('a master that writes at %i is acknowledged: %s, and holds the CPU for %i states', (address, ok, held, said) => {
  const masters = [];
  const card = custom((slot) => {
    masters.push(slot.master());
  });
  const { bus, warnings } = cage({ type: 'SBC-016', base: 0 }, card);
  const transfers = [];
  bus.transferred.listen((transfer) => transfers.push(transfer));
  expect(masters[0].write(address, 1)).toBe(ok);
  expect(transfers).toEqual([{ address, write: true }]);
  expect(bus.state.held).toBe(held);
  expect(warnings).toEqual(said);
});

test.each([
  [344, 0, false],
  [345, 0, true],
  [832, 131, false],
  [833, 131, true],
])('data after %i ns, with AACK/ after %i ns, is read too soon: %s', (accessNs, aackNs, premature) => {
  expect(waitsFor({ accessNs, aackNs }, true).premature).toBe(premature);
});

describe('a diskette controller', () => {
  const [NOP, SEEK, READ, VERIFY, WRITE] = [0, 1, 4, 5, 6];
  const [STATUS, TYPE, RESULT] = [0x78, 0x79, 0x7b];
  const SECOND = milliseconds(1000);

  /** Starts the parameter block, which is at 0100H. */
  function started(type, block, drive = {}) {
    const diskette = Diskette.blank(type === 'SBC-201' ? 'single' : 'double');
    const ram = custom((slot) => slot.ram(0, 0x10000));
    const system = cage({ type, drives: [{ diskette, ...drive }] }, ram);
    system.memory.set(block, 0x100);
    system.output(0x79, 0);
    system.output(0x7a, 1);
    return { ...system, diskette, drives: system.bus.cards[0].drives };
  }

  test('takes 20 us to fetch a block, and 50 us to decode it', () => {
    const { circuit, bus } = started('SBC-202', [0x80, NOP]);
    circuit.advanceTo(microseconds(20) + microseconds(50) - 1);
    expect(bus.intr.level).toBe(false);
    circuit.advanceTo(circuit.now + 1);
    expect(bus.intr.level).toBe(true);
  });

  test.each([
    ['SBC-201', 188, 0.032],
    ['SBC-202', 195, 0.016],
  ])('%s ends sector 26 after 25 sectors of %i bytes, at %f ms for a byte', (type, pitch, byteMs) => {
    const { circuit, bus } = started(type, [0x80, VERIFY, 1, 0, 26]);
    const done = [];
    bus.intr.watch(() => done.push(circuit.now));
    circuit.advanceTo(SECOND);
    // After the index hole come the first gap, the other sectors, the ID field and the data.
    expect(done[0] / Math.round(milliseconds(byteMs))).toBe(73 + 25 * pitch + 30 + 128);
  });

  test('has no registers at its other ports', () => {
    const { circuit, input } = started('SBC-202', [0x80, SEEK, 0, 77]);
    circuit.advanceTo(SECOND);
    expect([0x7a, 0x7c, 0x7f].map(input)).toEqual([0, 0, 0]);
  });

  test('counts only the first read of a result as a change', () => {
    const { circuit, input, disturbs } = started('SBC-202', [0x80, NOP]);
    circuit.advanceTo(SECOND);
    expect(disturbs(() => input(RESULT))).toBe(true);
    expect(disturbs(() => input(RESULT))).toBe(false);
  });

  test('goes on from FFFFH at 0000H', () => {
    const { circuit, memory } = started('SBC-202', [0x80, READ, 1, 0, 1, 0xc0, 0xff]);
    circuit.advanceTo(SECOND);
    expect([...memory.subarray(0x3f, 0x41)]).toEqual([0xe5, 0]);
  });

  test.each([
    ['of no sectors, from past the last', [0x80, READ, 0, 0, 53], {}, 0x08],
    ['on another track than its fault', [0x80, READ, 1, 1, 5], { faults: [{ track: 2, sector: 5, result: 2 }] }, 0],
    ['on drive 2, which is empty', [0x80, 0x20 | READ, 1, 0, 1], {}, 0x80],
  ])('ends a read %s', (_, block, drive, result) => {
    const { circuit, input } = started('SBC-202', block, drive);
    circuit.advanceTo(SECOND);
    expect(input(STATUS) & 4).toBe(4);
    expect(input(RESULT)).toBe(result);
  });

  test.each([
    [READ, 0],
    [VERIFY, 0],
    [WRITE, 0x20],
  ])('ends operation %i on a protected diskette with %i', (operation, result) => {
    const { circuit, input, diskette } = started('SBC-202', [0x80, operation, 1, 0, 1, 0, 0x20]);
    diskette.writeProtected = true;
    circuit.advanceTo(SECOND);
    expect(input(RESULT)).toBe(result);
  });

  test.each([
    [READ, 0x10, 1],
    [VERIFY, 0, 0],
  ])('ends operation %i with %i while the CPU holds the bus', (operation, result, warned) => {
    const { circuit, input, bus, warnings } = started('SBC-202', [0x80, operation, 1, 0, 1, 0, 0x20]);
    bus.stuckUntil = SECOND;
    circuit.advanceTo(SECOND);
    expect(input(RESULT)).toBe(result);
    expect(warnings).toHaveLength(warned);
  });

  test('finishes its work when another drive changes, and reports that change after the result', () => {
    const { circuit, input, drives, diskette } = started('SBC-202', [0x80, SEEK, 0, 76]);
    drives[1].change(diskette);
    circuit.advanceTo(SECOND);
    expect([TYPE, RESULT, TYPE, RESULT].map(input)).toEqual([0, 0, 2, 0xc0]);
    expect(input(STATUS) & 4).toBe(0);
  });

  test('of the 202 kind ignores the bits that chain, and leaves its block as it was', () => {
    const { circuit, input, memory, drives } = started('SBC-202', [0x06, SEEK, 0, 9]);
    circuit.advanceTo(SECOND);
    expect(drives[0].track).toBe(9);
    expect(input(TYPE)).toBe(0);
    expect(memory[0x100]).toBe(0x06);
  });

  test('of the 201 kind looks at a waiting block every 10 ms, until it is told to stop', () => {
    const { circuit, output, bus, drives } = started('SBC-201', [0x81, SEEK, 0, 9]);
    circuit.advanceTo(microseconds(20));
    expect(circuit.scheduler.next).toBe(microseconds(20) + milliseconds(10));
    output(RESULT, 0);
    circuit.advanceTo(SECOND);
    expect(bus.intr.level).toBe(true);
    expect(drives[0].track).toBe(0);
  });

  test('of the 201 kind reports a lone block as such, after a chain', () => {
    const chain = [0x84, NOP, 0, 0, 0, 0, 0, 1, 0x0a, 0x01, 0x80, NOP, 0, 0, 0, 0, 0, 2];
    const { circuit, input, output } = started('SBC-201', chain);
    circuit.advanceTo(SECOND);
    expect(input(TYPE)).toBe((2 << 2) | 1);
    output(0x7a, 1);
    circuit.advanceTo(2 * SECOND);
    expect(input(TYPE)).toBe(0);
  });
});
