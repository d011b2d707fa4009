// Tables 4-4 to 4-23 of the manual: each is set up by its jumpers and sockets, driven by 8080 code, and checked at
// the connector's pins. The pin numbers are those of tables 5-1 and 5-2.
import { describe, expect, test } from 'vitest';
import { bareBoard, execute, out } from '../../support/machines.js';

const on = (connector, pins) => pins.map((pin) => `${connector}-${pin}`);
const PINS = {
  1: on('J1', [43, 41, 45, 47, 39, 37, 35, 33]),
  2: on('J1', [7, 5, 3, 1, 9, 11, 13, 15]),
  3: on('J1', [25, 29, 19, 17, 21, 27, 23, 31]),
  4: on('J2', [43, 45, 47, 49, 41, 39, 37, 35]),
  5: on('J2', [5, 7, 9, 3, 11, 13, 15, 17]),
  6: on('J2', [25, 23, 21, 19, 27, 29, 31, 33]),
};
const ADDRESS = { 1: 0xe4, 2: 0xe5, 3: 0xe6, 4: 0xe8, 5: 0xe9, 6: 0xea };
const SOCKETS = { 1: [], 2: ['A5', 'A6'], 3: ['A3', 'A4'], 4: ['A7', 'A8'], 5: ['A11', 'A21'], 6: ['A9', 'A10'] };
const BITS = [1, 2, 4, 8, 16, 32, 64, 128];
const HANDSHAKE = { A3: '7408', A4: 'SBC-902' };

const holding = (port, part) => Object.fromEntries(SOCKETS[port].map((socket) => [socket, part]));
const not = (byte) => byte ^ 0xff;

function programmed(port, word, config) {
  const machine = bareBoard(config);
  execute(machine, out(port <= 3 ? 0xe7 : 0xeb, word));
  return machine;
}

/** Whether an interrupt is taken once it is enabled. */
function interrupts(machine) {
  execute(machine, 'MVI B,0 ! EI ! NOP ! DI');
  return machine.registers.b === 1;
}

describe('mode 0', () => {
  test.each([
    ['4-4', 1, 0x9b, { jumpers: { add: ['41-42'], remove: ['40-41'] } }, not],
    ['4-9', 2, 0x9b, {}, Number],
    ['4-13', 3, 0x9b, {}, Number],
    ['4-15', 4, 0x9b, {}, Number],
    ['4-17', 5, 0x9b, {}, Number],
    ['4-19', 6, 0x9b, {}, Number],
  ])('table %s: port %i as an input', (_, port, word, config, polarity) => {
    const machine = programmed(port, word, { ...config, sockets: holding(port, 'SBC-901') });
    for (const bit of BITS) {
      machine.drivePins(PINS[port], not(bit));
      expect(execute(machine, `IN ${ADDRESS[port]}`)).toBe(polarity(not(bit)));
    }
    expect(machine.warned).toEqual([]);
  });

  test.each([
    ['4-5', 1, 0x8b],
    ['4-10', 2, 0x99],
    ['4-14', 3, 0x92],
    ['4-16', 4, 0x8b],
    ['4-18', 5, 0x99],
    ['4-20', 6, 0x92],
  ])('table %s: port %i as a latched, negative-true output', (_, port, word) => {
    const machine = programmed(port, word, { sockets: holding(port, '7437') });
    for (const bit of BITS) {
      expect(execute(machine, `${out(ADDRESS[port], bit)} ! XRA A ! IN ${ADDRESS[port]}`)).toBe(bit);
      expect(machine.readPins(PINS[port])).toBe(not(bit));
    }
    expect(machine.warned).toEqual([]);
  });

  test.each([
    ['4-21', 0x9a, { A9: 'SBC-902', A10: '7400' }, 0xcf, 0xc3, 0xcc],
    ['4-22', 0x93, { A9: '7400', A10: 'SBC-902' }, 0xf5, 0xa5, 0x55],
  ])('table %s: port 6 half in and half out', (_, word, sockets, driven, read, levels) => {
    const machine = programmed(6, word, { sockets });
    machine.drivePins(PINS[6], driven);
    expect(execute(machine, `${out(0xea, 0xa3)} ! IN 0EAH`)).toBe(read);
    expect([machine.readPins(PINS[6]), machine.warned]).toEqual([levels, []]);
  });

  test.each([2, 3, 4, 5, 6])('table 4-23: port %i passes through its two sockets and no others', (port) => {
    const machine = bareBoard({ sockets: holding(port, '7408') });
    execute(machine, `${out(0xe7, 0x90)} ! ${out(0xeb, 0x80)}`);
    expect([2, 3, 4, 5, 6].map((other) => machine.readPins(PINS[other]))).toEqual(
      [2, 3, 4, 5, 6].map((other) => (other === port ? 0 : 0xff)),
    );
  });

  test.each([
    ['7438', true, true],
    ['7437', true, false],
    ['7432', false, false],
    ['7426', true, true],
    ['7409', false, true],
    ['7408', false, false],
    ['7403', true, true],
    ['7400', true, false],
  ])('section 5.1: a %s inverts: %s; is open collector: %s', (part, inverts, openCollector) => {
    const machine = programmed(4, 0x8b, { sockets: holding(4, part) });
    execute(machine, out(0xe8, 0x0f));
    expect(machine.readPins(PINS[4])).toBe(inverts ? 0xf0 : 0x0f);
    machine.drivePins(PINS[4], 0);
    execute(machine, 'NOP');
    expect(machine.warned.length).toBe(openCollector ? 0 : 1);
  });
});

describe('modes 1 and 2', () => {
  const PORT_1_INTERRUPT = { add: ['49-50'], remove: ['48-49', '50-51'] };
  const PORT_2_INTERRUPT = { add: ['45-46'], remove: ['44-45', '46-47'] };
  const withDirection = (jumper) => ({
    add: [...PORT_1_INTERRUPT.add, jumper],
    remove: [...PORT_1_INTERRUPT.remove, '40-41'],
  });
  const portC = (bit) => PINS[3][bit];

  test.each([
    ['4-6', 1, 0xb2, withDirection('41-42'), 4, 5, 0x38, not],
    ['4-8, inward', 1, 0xc2, withDirection('41-43'), 4, 5, 0x38, not],
    ['4-11', 2, 0x96, PORT_2_INTERRUPT, 2, 1, 0x07, Number],
  ])('table %s: port %i takes a byte on STB/', (_, port, word, jumpers, stb, ibf, status, polarity) => {
    const machine = programmed(port, word, { jumpers, sockets: { ...HANDSHAKE, ...holding(port, 'SBC-902') } });
    machine.drivePins(PINS[port], 0x35);
    machine.drivePins(portC(stb), 0);
    expect(machine.readPins(portC(ibf))).toBe(1);
    machine.drivePins(portC(stb), 1);
    machine.drivePins(PINS[port], 0xff);
    expect(interrupts(machine)).toBe(false);
    expect(execute(machine, `${out(0xe7, 2 * stb + 1)} ! IN 0E6H`) & status).toBe(status);
    expect(interrupts(machine)).toBe(true);
    expect(execute(machine, `IN ${ADDRESS[port]}`)).toBe(polarity(0x35));
    expect([machine.readPins(portC(ibf)), interrupts(machine), machine.warned]).toEqual([0, false, []]);
  });

  test.each([
    ['4-7', 1, 0xa2, PORT_1_INTERRUPT, 6, 7, 0xca],
    ['4-8, outward', 1, 0xc2, withDirection('41-43'), 6, 7, 0xff],
    ['4-12', 2, 0x94, PORT_2_INTERRUPT, 2, 1, 0xca],
  ])('table %s: port %i gives a byte on ACK/', (_, port, word, jumpers, ack, obf, beforeAck) => {
    const machine = programmed(port, word, { jumpers, sockets: { ...HANDSHAKE, ...holding(port, '7437') } });
    execute(machine, `${out(ADDRESS[port], 0x35)} ! ${out(0xe7, 2 * ack + 1)}`);
    expect([machine.readPins(portC(obf)), machine.readPins(PINS[port]), interrupts(machine)]).toEqual([
      0,
      beforeAck,
      false,
    ]);
    machine.drivePins(portC(ack), 0);
    expect([machine.readPins(portC(obf)), machine.readPins(PINS[port]), interrupts(machine)]).toEqual([1, 0xca, false]);
    machine.drivePins(portC(ack), 1);
    expect([machine.readPins(PINS[port]), interrupts(machine)]).toEqual([beforeAck, true]);
    execute(machine, out(ADDRESS[port], 0));
    expect([interrupts(machine), machine.warned]).toEqual([false, []]);
  });

  test('table 4-6: with 13-14 removed, bit 7 is a spare output and bit 6 stays off its pin', () => {
    const machine = programmed(1, 0xb2, { port1: 'input', jumpers: { remove: ['13-14'] }, sockets: HANDSHAKE });
    expect(machine.readPins([portC(6), portC(7)])).toBe(0b01);
    execute(machine, out(0xe7, 0x0f));
    expect(machine.readPins([portC(6), portC(7)])).toBe(0b11);
  });

  test('a write to port C leaves INTE alone, and a mode word clears it and the latches', () => {
    const machine = programmed(1, 0xa0, { sockets: HANDSHAKE });
    expect(execute(machine, `${out(0xe6, 0xff)} ! IN 0E6H`)).toBe(0x87);
    expect(execute(machine, `${out(0xe7, 0x0d)} ! IN 0E6H`)).toBe(0xcf);
    expect(execute(machine, `${out(0xe7, 0xa0)} ! IN 0E6H`)).toBe(0x80);
  });
});

test('in mode 0 no handshake owns port C: FFH written reads back as FFH', () => {
  expect(execute(bareBoard(), `${out(0xe7, 0x80)} ! ${out(0xe6, 0xff)} ! XRA A ! IN 0E6H`)).toBe(0xff);
});

test('a control port reads FFH, and reset makes every port an input', () => {
  const machine = programmed(4, 0x80, { sockets: holding(4, '7408') });
  expect([execute(machine, 'IN 0EBH'), machine.readPins(PINS[4])]).toEqual([0xff, 0]);
  machine.reset();
  expect(machine.readPins(PINS[4])).toBe(0xff);
});

describe('the other interrupt sources', () => {
  test('J1-49 interrupts while it is low', () => {
    const machine = bareBoard();
    expect(interrupts(machine)).toBe(false);
    machine.drivePins('J1-49', 0);
    expect(interrupts(machine)).toBe(true);
  });

  test.each([
    ['the factory jumpers', {}, [false, false, false, false]],
    ['19-21, TxRDY', { add: ['19-21'], remove: ['19-20'] }, [true, true, false, false]],
    ['18-19, TxE', { add: ['18-19'], remove: ['19-20'] }, [true, false, false, false]],
    ['16-17, RxRDY', { add: ['16-17'], remove: ['15-16'] }, [false, false, false, true]],
    ['nothing on post 16', { remove: ['15-16'] }, [true, true, true, true]],
  ])('the 8251 with %s: when idle, sending, disabled and holding a character', (_, jumpers, expected) => {
    const machine = bareBoard({ jumpers });
    const seen = [];
    execute(machine, `${out(0xed, 0xcf)} ! ${out(0xed, 0x25)}`);
    seen.push(interrupts(machine));
    execute(machine, `OUT 0ECH ! W: IN 0EDH ! RRC ! JNC W ! MVI B,0 ! EI ! NOP ! DI`);
    seen.push(machine.registers.b === 1);
    execute(machine, out(0xed, 0x24));
    seen.push(interrupts(machine));
    machine.type('A');
    execute(machine, 'NOP');
    expect([...seen, interrupts(machine)]).toEqual(expected);
  });
});
