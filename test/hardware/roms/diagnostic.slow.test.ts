import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { hex } from '../../../src/core/text-format.js';
import { diagnosticImage } from '../../../src/hardware/roms/known-roms.js';
import { folderWith, sbc80 } from '../../support/command.js';
import { settle, watched } from '../../support/machines.js';

const FAST = { interface: 'rs232', baud: 4800 };
const diagnose = (config = {}, image = diagnosticImage()) =>
  settle(watched({ serial: FAST, rom: { image }, ...config }), 60_000);
const linesOf = ({ printed }) => printed.split(/[\r\n]+/).filter(Boolean);
const failuresOf = (machine) => linesOf(machine).filter((line) => /^(FAIL|PASS)/.test(line));
/** The 8226s invert, so a lit lamp is a low pin. */
const lampsOf = (machine) => machine.readPins('port1') ^ 0xff;
const ALL_BITS = 'D0 D1 D2 D3 D4 D5 D6 D7';

describe('a sound board', () => {
  test('passes as it left the factory, with no warning, and shows 80H', () => {
    const machine = diagnose({ serial: {} });
    expect(linesOf(machine)).toEqual(['TIMER OK', 'PASS']);
    expect(machine.warned).toEqual([]);
    expect(lampsOf(machine)).toBe(0x80);
  });

  test('passes with 100 different power-on contents, as an 80/10 and as an 80/10A', () => {
    for (let seed = 0; seed < 100; seed++)
      expect(failuresOf(diagnose({ seed, board: seed % 2 ? '80/10' : '80/10A' }))).toEqual(['PASS']);
  });

  test.each([75, 110, 150, 300, 600, 1200, 2400, 4800])('passes at %i baud', (baud) => {
    expect(failuresOf(diagnose({ serial: { interface: 'rs232', baud, terminal: { baud } } }))).toEqual(['PASS']);
  });

  test.each([9600, 19_200])('finds %i baud, which needs factor 16, after one Enter, and keeps it', (baud) => {
    const machine = diagnose({ serial: { interface: 'rs232', baud, terminal: { baud } } });
    for (let press = 0; press < 2; press++) {
      machine.printed = '';
      machine.send('\r');
      expect(failuresOf(settle(machine))).toEqual(['PASS']);
    }
  });

  test.each(['txrdy', 'txe', 'port1', 'port2'])('tells that the jumper for %s raises INT', (source) => {
    expect(linesOf(diagnose({ interrupts: [source] }))).toEqual(['INT OK', 'TIMER OK', 'PASS']);
  });

  test('lists the other sockets and the memory on cards', () => {
    const part = new Uint8Array(1024).fill(0x55);
    const machine = diagnose({
      rom: { sockets: { A23: diagnosticImage(), A25: part } },
      cards: [
        { type: 'SBC-016', base: 0x4000 },
        { type: 'SBC-406', base: 0x8000, image: new Uint8Array(0x1800).fill(1) },
        { type: 'SBC-016', base: 0xc000 },
      ],
    });
    expect(linesOf(machine).slice(1)).toEqual([
      'ROM 0800-0BFF',
      'RAM 4000-7FFF',
      'ROM 8000-97FF',
      'RAM C000-FFFF',
      'PASS',
    ]);
  });
});

test('each of 500 seeded faults in RAM is named by its address and bit, or its address line', () => {
  const [address, bit, stuck] = [fc.integer({ min: 0x3c00, max: 0x3fff }), fc.nat(7), fc.nat(1)];
  const fault = fc.oneof(
    fc.record({ ram: address, bit, stuck }),
    fc.record({ ram: fc.tuple(address, address).map((ends) => ends.sort((a, b) => a - b)), bit, stuck }),
    fc.record({ ram: address, bit, coupledTo: address, invert: fc.boolean() }).filter((f) => f.ram !== f.coupledTo),
    fc.record({ ramAddressLine: fc.nat(9), stuck }),
  );
  const expected = ({ ram, bit, ramAddressLine }) => {
    if (ram === undefined) return [`FAIL RAM A${ramAddressLine}`];
    const [first, last = first] = [ram].flat();
    const pages = [0x3c00, 0x3d00, 0x3e00, 0x3f00].filter((page) => page > first && page <= last);
    return [first, ...pages].map((at) => `FAIL RAM ${hex(at, 4)} D${bit}`);
  };
  fc.assert(
    fc.property(fault, fc.nat(1000), (one, seed) => {
      const machine = diagnose({ faults: [one], seed });
      expect(failuresOf(machine)).toEqual(expected(one));
      expect(lampsOf(machine)).toBe(0x84);
    }),
    { numRuns: 500, seed: 8010 },
  );
}, 120_000);

test.each([
  [{ deadSelect: 'RAM1' }, [`FAIL RAM 3D00 ${ALL_BITS}`]],
  [{ deadSelect: 'RAM' }, ['3C', '3D', '3E', '3F'].map((page) => `FAIL RAM ${page}00 ${ALL_BITS}`)],
  [{ deadSelect: 'A19' }, [`FAIL A19 PORT E4 ${ALL_BITS}`]],
  [{ deadSelect: 'A20' }, [`FAIL A20 PORT E8 ${ALL_BITS}`]],
  [{ interruptStuck: 1 }, ['FAIL INT']],
])('%j is named', (fault, lines) => {
  expect(failuresOf(diagnose({ faults: [fault] }))).toEqual(lines);
});

test('each of the 48 port lines, stuck either way, is named with its chip', () => {
  for (const [n, port] of ['E4', 'E5', 'E6', 'E8', 'E9', 'EA'].entries())
    for (let bit = 0; bit < 8; bit++)
      for (const stuck of [0, 1])
        expect(failuresOf(diagnose({ faults: [{ pin: `port${n + 1}.${bit}`, stuck }] }))).toEqual([
          `FAIL ${n < 3 ? 'A19' : 'A20'} PORT ${port} D${bit}`,
        ]);
}, 60_000);

describe('with a cable from J1 to J2', () => {
  const J1 = ['A3', 'A4', 'A5', 'A6'];
  const J2 = ['A7', 'A8', 'A9', 'A10', 'A11', 'A21'];
  const looped = (fromJ1) => ({
    port1: fromJ1 ? 'output' : 'input',
    sockets: Object.fromEntries(
      [...J1, ...J2].map((socket) => [socket, J1.includes(socket) === fromJ1 ? '7437' : 'SBC-902']),
    ),
    devices: [1, 2, 3].map((n) => {
      const [from, to] = fromJ1 ? [n, n + 3] : [n + 3, n];
      return { type: 'loopback', from: `port${from}`, to: `port${to}` };
    }),
  });

  test.each([true, false])('sound drivers pass (J1 drives: %s)', (fromJ1) => {
    expect(linesOf(diagnose(looped(fromJ1)))).toEqual(['3 LOOPED', 'TIMER OK', 'PASS']);
  });

  // Manual tables 4-23 and 5-1.
  test.each([
    ['A1', 'E4 D0 D1 D2 D3'],
    ['A2', 'E4 D4 D5 D6 D7'],
    ['A3', 'E6 D0 D1 D5 D7'],
    ['A4', 'E6 D2 D3 D4 D6'],
    ['A5', 'E5 D4 D5 D6 D7'],
    ['A6', 'E5 D0 D1 D2 D3'],
    ['A7', 'E8 D0 D1 D2 D3'],
    ['A8', 'E8 D4 D5 D6 D7'],
    ['A9', 'EA D4 D5 D6 D7'],
    ['A10', 'EA D0 D1 D2 D3'],
    ['A11', 'E9 D4 D5 D6 D7'],
    ['A21', 'E9 D0 D1 D2 D3'],
  ])('a dead %s is named as %s', (deadDriver, bits) => {
    const machine = diagnose({ ...looped(!J2.includes(deadDriver)), faults: [{ deadDriver }] });
    expect(failuresOf(machine)).toEqual([`FAIL DRIVER ${bits}`]);
  });
});

test.each([
  ['a dead 8251', { faults: [{ deadSelect: '8251' }] }, 0x88],
  ['no baud clock', { jumpers: { remove: ['33-34'] } }, 0x88],
  ['a dead 8251 and bad RAM', { faults: [{ deadSelect: '8251' }, { ram: 0x3d40, stuck: 0 }] }, 0x8c],
  ['a dead line driver', { faults: [{ deadDriver: 'TxD' }] }, 0x80],
  ['a dead select of A23', { faults: [{ deadSelect: 'A23' }] }, 0xff],
])('with %s nothing is printed, and the lamps tell', (_, config, lamps) => {
  const machine = diagnose(config);
  expect([machine.printed, lampsOf(machine)]).toEqual(['', lamps]);
});

test('a dead failsafe timer stops it after TIMER, at lamp 6', () => {
  const machine = diagnose({ failsafe: false });
  expect([linesOf(machine), lampsOf(machine)]).toEqual([['TIMER '], 0x40]);
});

test('faults that the list shows: a dead select of another socket, and INT stuck low', () => {
  const rom = { sockets: { A23: diagnosticImage(), A24: new Uint8Array(1024).fill(0x55) } };
  expect(linesOf(diagnose({ rom }))).toContain('ROM 0400-07FF');
  expect(linesOf(diagnose({ rom, faults: [{ deadSelect: 'A24' }] }))).toEqual(['TIMER OK', 'PASS']);
  expect(linesOf(diagnose({ interrupts: ['txrdy'], faults: [{ interruptStuck: 0 }] }))).not.toContain('INT OK');
});

test('a changed byte fails its sum, and a CPU that computes wrongly fails the CPU test', () => {
  const image = diagnosticImage();
  expect(failuresOf(diagnose({}, image.with(0x3ff, image[0x3ff] ^ 1)))).toEqual(['FAIL ROM']);
  const daa = image.indexOf(0x27, 0x39);
  expect(failuresOf(diagnose({}, image.with(daa, 0).with(0x3ff, image[0x3ff] + 0x27)))).toEqual(['FAIL CPU']);
});

test('rom builtin writes images that rom info knows, and that run', () => {
  const cwd = folderWith();
  for (const [name, text] of [
    ['diagnostic', 'PASS'],
    ['monitor', '80/10 MONITOR'],
  ]) {
    expect(sbc80(['rom', 'builtin', name, '-o', 'rom.bin'], { cwd }).status).toBe(0);
    expect(sbc80(['rom', 'info', 'rom.bin'], { cwd }).out).toContain(`sbc80's ${name}`);
    const run = sbc80(['--rom', 'rom.bin', '--strict'], { cwd });
    expect([run.out, run.err]).toEqual([expect.stringContaining(text), '']);
  }
  expect(sbc80(['rom', 'builtin', 'basic', '-o', 'x.bin'], { cwd }).err).toContain('monitor and diagnostic');
});

test.each([{ ramAddressLine: 0, stuck: 1 }, { deadSelect: 'RAM' }])('%j is reported with no overrun', (fault) => {
  expect(diagnose({ serial: {}, faults: [fault] }).warned).toEqual([]);
});
