import { describe, expect, test } from 'vitest';
import { Circuit } from '../../../src/core/circuit.js';
import { DiskController } from '../../../src/hardware/multibus/disk-controller.js';
import { Drive } from '../../../src/hardware/multibus/disk-drive.js';
import { Multibus } from '../../../src/hardware/multibus/multibus.js';
import { Diskette, milliseconds } from '../../../src/index.js';

const [NOP, SEEK, FORMAT, RECALIBRATE, READ] = [0, 1, 2, 3, 4];
const [STATUS, TYPE, RESULT] = [0, 1, 3];
const MS = milliseconds(1);
const TURN_MS = 60_000 / 360;
const [single, double] = ['single', 'double'].map((density) => Diskette.blank(density));

/** A controller and 16 KB of RAM, with no CPU. */
function bench(type, drives, bclk = true) {
  const circuit = new Circuit();
  const warnings = [];
  const memory = new Uint8Array(0x4000);
  const bus = new Multibus(circuit, { bclk, warn: (cause) => warnings.push(cause) });
  bus.storage = {
    readCard: (at) => memory[at],
    writeCard: (at, byte) => memory.set([byte], at),
    isOnBoard: () => false,
  };
  const controller = new DiskController({ type, drives });
  bus.plug(controller);
  bus.plug({ name: 'RAM', attach: (slot) => slot.ram(0, memory.length) });
  const { read, write } = bus.claims[0].holds;
  const start = (block, address = 0x1234) => {
    if (address < memory.length) memory.set(block, address);
    write(1, address & 0xff);
    write(2, address >> 8);
  };
  /** Runs a parameter block, and gives the milliseconds that it took. */
  const run = (block, address) => {
    const began = circuit.now;
    start(block, address);
    while (circuit.scheduler.hasPending('work')) circuit.advanceTo(circuit.scheduler.next);
    return (circuit.now - began) / MS;
  };
  return { circuit, bus, controller, warnings, read, write, start, run };
}

test.each([
  [0, 0x01, 0x40],
  [1, 0x02, 0x80],
  [2, 0x20, 0x10],
  [3, 0x40, 0x20],
])(
  'drive %i is ready half a second after a diskette goes in, with status bit %i and result %i',
  (unit, status, result) => {
    const { controller, circuit, read } = bench('SBC-202', []);
    controller.drives[unit].change(double);
    circuit.advanceTo(500 * MS - 1);
    expect(read(STATUS)).toBe(0x18);
    circuit.advanceTo(500 * MS);
    expect(read(STATUS)).toBe(0x1c | status);
    expect(read(TYPE)).toBe(2);
    expect(read(RESULT)).toBe(result);
  },
);

test('a diskette that is taken out while it spins up never becomes ready', () => {
  const circuit = new Circuit();
  const drive = new Drive(circuit, 'single', {});
  drive.change(single);
  drive.change(undefined);
  circuit.advanceTo(1000 * MS);
  expect(drive.ready.level).toBe(false);
});

test.each([1, 4])('with interleave %i, the next sector is so many places on', (interleave) => {
  const drive = new Drive(new Circuit(), 'single', { diskette: single, interleave });
  const [first, second] = [1, 2].map((id) => drive.arrival(drive.sector(id), 0));
  // IBM 3740: 73 bytes lead to the first sector, and each takes 188. A byte takes 32 us.
  expect(first / MS).toBeCloseTo(73 * 0.032, 2);
  expect((second - first) / MS).toBeCloseTo(interleave * 188 * 0.032, 1);
});

describe('an operation', () => {
  const loaded = () => bench('SBC-202', [{ diskette: Diskette.blank('double') }]);

  test.each([
    ['a seek to the present track', [0x80, SEEK, 0, 0], 0],
    ['a seek of one track', [0x80, SEEK, 0, 1], 10 + 10],
    ['a read of no sectors, which only loads the head', [0x80, READ, 0, 0, 1], 35],
    ['a format, from the next index hole', [0x80, FORMAT, 0, 0], 2 * TURN_MS],
  ])('%s takes its time', (_, block, ms) => {
    expect(loaded().run(block)).toBeCloseTo(ms, 0);
  });

  test('a head that is loaded stays loaded', () => {
    const { run } = loaded();
    run([0x80, READ, 0, 0, 1]);
    expect(run([0x80, READ, 0, 0, 1])).toBeLessThan(1);
  });

  test('a missing sector is given two turns', () => {
    expect(bench('SBC-202', [{ diskette: single }]).run([0x80, READ, 1, 0, 1])).toBeCloseTo(35 + 2 * TURN_MS, 0);
  });

  test('a recalibrate goes to track 0', () => {
    const { run, controller } = loaded();
    run([0x80, SEEK, 0, 9]);
    run([0x80, RECALIBRATE, 0, 9]);
    expect(controller.drives[0].track).toBe(0);
  });

  test.each([
    ['block', [], 0x4000],
    ['fill byte', [0x80, FORMAT, 0, 0, 0, 0x00, 0x40], 0],
  ])('whose %s is in no memory gives 10H', (_, block, address) => {
    const { run, read, warnings } = loaded();
    run(block, address);
    expect(read(STATUS) & 4).toBe(4);
    expect(read(RESULT)).toBe(0x10);
    expect(warnings[0]).toBe('the SBC-202 tried to read in page 4000H, where no card answers');
  });

  test('that would change the density of a raw image gives 40H', () => {
    const { run, read, warnings } = bench('SBC-202', [{ diskette: single }]);
    run([0x80, FORMAT, 0, 0]);
    expect(read(RESULT)).toBe(0x40);
    expect(warnings).toEqual([expect.stringContaining('a raw image cannot change its density')]);
  });

  test('that is given while another runs is ignored, with a warning', () => {
    const { start, run, warnings, controller } = loaded();
    start([0x80, SEEK, 0, 9]);
    run([0x80, SEEK, 0, 5], 0);
    expect(controller.drives[0].track).toBe(9);
    expect(warnings[0]).toContain('while it was busy');
  });

  test('never starts with no bus clock', () => {
    const { run, read } = bench('SBC-202', [], false);
    run([0x80, NOP]);
    expect(read(STATUS) & 4).toBe(0);
  });
});

test.each([
  ['port 7', ({ write }) => write(7, 0)],
  ['INIT/', ({ bus }) => bus.initialized.emit()],
])('%s clears the interrupt and the result, and drops a block that has not been fetched', (_, reset) => {
  const system = bench('SBC-202', []);
  system.run([0x80, READ, 1, 0, 1]);
  system.start([0x80, NOP]);
  reset(system);
  system.circuit.advanceTo(1000 * MS);
  expect(system.read(STATUS)).toBe(0x18);
  expect(system.read(RESULT)).toBe(0);
});
