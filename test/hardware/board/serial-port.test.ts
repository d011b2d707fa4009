// Tables 4-1 to 4-3 and 4-24 to 4-26 of the manual, set up by their jumpers and checked from 8080 code.
import { describe, expect, test } from 'vitest';
import { CRYSTAL_HZ, Machine } from '../../../src/index.js';
import {
  bareBoard,
  bytes,
  dialogue,
  execute,
  firmware,
  GETC,
  kinds,
  out,
  PUTC,
  pass,
  settle,
  watched,
} from '../../support/machines.js';

const UNPLUGGED = { terminal: { type: 'none' } };
const RS232 = { add: ['37-38', '2-3', '27-28', '29-30', '22-23'], remove: ['39-38', '1-2', '27-29', '23-24'] };

/** The ticks between the edges that 55H makes on a line, in which every bit differs from the last. */
function bitTicks(machine, line, setup) {
  const edges = [];
  line.watch(() => edges.push(machine.internals.board.circuit.now));
  execute(machine, `${setup} ! ${out(0xec, 0x55)}`);
  return [...new Set(edges.slice(1, 7).map((at, i) => at - edges[i]))];
}

/** Sends "A" into a pin, a bit at a time, and returns what the 8251 makes of it. */
function receiveOn(machine, line, baud) {
  for (const bit of '0100000101') {
    line.set(bit === '1');
    pass(machine, 1000 / baud);
  }
  return execute(machine, 'IN 0ECH');
}

test('table 4-1: the current loop', () => {
  const machine = bareBoard({ serial: UNPLUGGED });
  const { j3 } = machine.internals.board.serial;
  expect(bitTicks(machine, j3.ttyTx, `${out(0xed, 0xcf)} ! ${out(0xed, 0x27)}`)).toEqual([64 * 2640]);
  expect([j3.readerControl.level, j3.dataSetReady.level, j3.clearToSend.level]).toEqual([true, false, true]);
  expect(receiveOn(machine, j3.ttyRx, 110)).toBe(0x41);
});

test('table 4-2a: RS232 as a data set', () => {
  const machine = bareBoard({ serial: UNPLUGGED, jumpers: RS232 });
  const { j3 } = machine.internals.board.serial;
  execute(machine, out(0xed, 0xcf));
  for (const [command, levels] of [
    [0x05, [false, false]],
    [0x07, [true, false]],
    [0x25, [false, true]],
  ]) {
    execute(machine, out(0xed, command));
    expect([j3.dataSetReady.level, j3.clearToSend.level, j3.readerControl.level]).toEqual([...levels, false]);
  }
  expect(execute(machine, `${out(0xec, 0)} ! IN 0EDH`)).toBe(0x00);
  j3.requestToSend.set(true);
  j3.dataTerminalReady.set(true);
  settle(machine);
  expect(execute(machine, 'IN 0EDH')).toBe(0x85);
  expect(bitTicks(machine, j3.receivedData, 'NOP')).toEqual([64 * 2640]);
  expect(receiveOn(machine, j3.transmittedData, 110)).toBe(0x41);
});

test('table 4-2b: RS232 as a terminal, with both clocks from the line', () => {
  const serial = { ...UNPLUGGED, role: 'terminal', txClock: 19200, rxClock: 4800 };
  const machine = bareBoard({ serial });
  const { j3 } = machine.internals.board.serial;
  expect([...machine.internals.board.plan.jumpers]).toEqual(
    expect.arrayContaining(['2-3', '37-38', '29-30', '27-28', '22-23', '32-33', '36-39']),
  );
  j3.requestToSend.set(true);
  j3.dataTerminalReady.set(true);
  expect(bitTicks(machine, j3.receivedData, `${out(0xed, 0x4e)} ! ${out(0xed, 0x27)}`)).toEqual([CRYSTAL_HZ / 1200]);
  expect(receiveOn(machine, j3.transmittedData, 300)).toBe(0x41);
  expect([execute(machine, 'IN 0EDH') & 0x80, machine.warned]).toEqual([0, []]);
});

describe('table 4-3', () => {
  const rows = [
    ['10-4', undefined, undefined, 4800],
    ['11-4', undefined, 9600, 2400],
    ['12-4', undefined, 4800, 1200],
    ['5-4', 38400, 2400, 600],
    ['6-4', 19200, 1200, 300],
    ['7-4', 9600, 600, 150],
    ['8-4', 4800, 300, 75],
  ];
  const modes = [
    [1, `${out(0xed, 0x8c)} ! OUT 0EDH`],
    [16, out(0xed, 0x4e)],
    [64, out(0xed, 0x4f)],
  ];
  const cases = rows.flatMap(([jumper, ...rates]) =>
    rates.flatMap((baud, i) => (baud ? [[jumper, baud, ...modes[i]]] : [])),
  );

  test.each(cases)('jumper %s gives %i baud at factor %i', (jumper, baud, factor, mode) => {
    for (const config of [
      { serial: UNPLUGGED, jumpers: { add: [jumper], remove: ['4-8', '56-57'] } },
      { serial: { ...UNPLUGGED, baud, factor } },
    ]) {
      const machine = bareBoard(config);
      expect(bitTicks(machine, machine.internals.board.serial.j3.ttyTx, `${mode} ! ${out(0xed, 0x21)}`)).toEqual([
        CRYSTAL_HZ / baud,
      ]);
    }
  });

  test('8-4 with 56-57 gives 6980 baud in synchronous mode', () => {
    const machine = bareBoard({ serial: UNPLUGGED });
    const [ticks] = bitTicks(machine, machine.internals.board.serial.j3.ttyTx, `${modes[0][1]} ! ${out(0xed, 0x21)}`);
    expect(CRYSTAL_HZ / ticks).toBeCloseTo(6980, -1);
  });
});

test('table 4-24: the factory jumpers', () => {
  const table = '1-2 23-24 38-39 4-8 56-57 33-34 35-36 27-29 19-20 15-16 25-26 30-31 40-41 54-55 62-64 61-63';
  const implied = '44-45 46-47 48-49 50-51 13-14';
  const fitted = (board) => [...new Machine({ board }).internals.board.plan.jumpers].sort();
  expect(fitted('80/10')).toEqual(`${table} ${implied}`.split(' ').sort());
  expect(fitted('80/10A')).toEqual(`${table} ${implied} 65-66 68-69 73-74 76-78`.split(' ').sort());
  expect(dialogue({ board: '80/10A' }, 'XS\r').printed).toContain('3C02-');
});

describe('tables 4-25 and 4-26', () => {
  const FACTORY = ['65-66', '68-69', '73-74', '76-78'];
  test.each([
    ['8708', FACTORY, [0, 0x400, 0x800, 0xc00]],
    ['2708', FACTORY, [0, 0x400, 0x800, 0xc00]],
    ['8308', FACTORY, [0, 0x400, 0x800, 0xc00]],
    ['2758', ['66-67', '69-71', '73-74', '76-78'], [0, 0x400, 0x800, 0xc00]],
    ['2716', ['66-67', '69-70', '74-75', '77-78'], [0, 0x1000, 0x800, 0x1800]],
    ['2316E', ['66-67', '69-70', '74-75', '77-78'], [0, 0x1000, 0x800, 0x1800]],
  ])('%s', (part, add, addresses) => {
    const sockets = Object.fromEntries([23, 24, 25, 26].map((n) => [`A${n}`, Uint8Array.of(0xc3, 0, 0, n)]));
    for (const config of [{ rom: { part, sockets } }, { rom: { sockets }, jumpers: { add, remove: FACTORY } }]) {
      const machine = watched({ board: '80/10A', ...config });
      expect(
        [...machine.internals.board.plan.jumpers].filter((jumper) => Number.parseInt(jumper, 10) >= 65).sort(),
      ).toEqual(add);
      expect(addresses.map((address) => execute(machine, `LDA ${address + 3}`))).toEqual([23, 24, 25, 26]);
      expect(execute(machine, 'LDA 1FFFH')).toBe(addresses[3] > 0x1000 ? 0xff : 0x00);
    }
  });

  test.each([
    [{ board: '80/10', rom: { part: '2716' } }, 'an 80/10 takes only 8708, 2708 or 8308'],
    [{ board: '80/10', jumpers: { add: ['66-67'] } }, 'an 80/10 has no posts for jumper 66-67'],
    [{ rom: { part: '2716' }, jumpers: { add: ['73-74'], remove: ['74-75'] } }, 'fit 74-75, and remove 73-74'],
  ])('%j is explained', (config, message) => {
    expect(() => new Machine(config)).toThrow(message);
  });
});

describe('the far end', () => {
  const ECHO = (mode) =>
    `LXI SP,4000H ! ${out(0xed, mode)} ! ${out(0xed, 0x27)} ! GO: CALL GETC ! CALL PUTC ! JMP GO ! ${PUTC} ! ${GETC}`;
  const SEND = (mode, byte) => `${out(0xed, mode)} ! ${out(0xed, 0x27)} ! ${out(0xec, byte)} ! JMP $`;
  const rs232 = (terminal) => ({ serial: { interface: 'rs232', baud: 9600, terminal } });

  test.each([0x4e, 0xcf, 0x7a, 0x4d])('an RS232 terminal matches mode %i', (mode) => {
    const machine = firmware(ECHO(mode), rs232());
    machine.type('Hi');
    expect([settle(machine).printed, machine.warned]).toEqual(['Hi', []]);
  });

  test('at twice the rate, it reads each bit twice and finds a second start bit', () => {
    const machine = settle(firmware(SEND(0x4e, 0x2d), rs232({ baud: 19200 })));
    expect([machine.printed, kinds(machine)]).toEqual(['\xe6\x86', ['baud-mismatch']]);
  });

  test('with 8 data bits, it takes the parity bit for data', () => {
    expect(settle(firmware(SEND(0x7a, 0x43), rs232({ dataBits: 8, parity: 'none' }))).printed).toBe('\xc3');
  });

  test('with the other parity, it sets PE in the 8251', () => {
    const machine = firmware(ECHO(0x7a), rs232({ parity: 'odd' }));
    machine.type('A');
    expect([settle(machine).internals.board.serial.usart.status & 0x08, kinds(machine)]).toEqual([
      0x08,
      ['baud-mismatch'],
    ]);
  });

  test("a modem's CTS answers RTS", () => {
    const send = (command) =>
      settle(
        firmware(`${out(0xed, 0x4e)} ! ${out(0xed, command)} ! OUT 0ECH ! JMP $`, { serial: { role: 'terminal' } }),
      );
    expect([send(0x21).printed, send(0x01).printed]).toEqual(['\x21', '']);
  });

  test('an SBC 530 puts a Teletype, with its reader, on an RS232 board', () => {
    const machine = watched({ serial: { interface: 'rs232', adapter: 'SBC-530' } });
    machine.loadTape(bytes(':013D00005A68:00'));
    machine.type('R\rD3D00,3D00\r');
    expect([settle(machine).printed.slice(-10), machine.warned]).toEqual(['3D00 5A\r\n.', []]);
  });
});
