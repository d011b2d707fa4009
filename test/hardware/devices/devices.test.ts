import { expect, test } from 'vitest';
import { microseconds, milliseconds, restoreSnapshot, saveSnapshot } from '../../../src/index.js';
import { bareBoard, code, execute, firmware, out, pass, settle } from '../../support/machines.js';

const INPUTS = { A7: 'SBC-902', A8: 'SBC-902' };
const viewOf = (machine, name) => machine.devices.find((device) => device.name === name).view;

test('a lamp lights when its driver sinks current', () => {
  const machine = bareBoard({ devices: [{ type: 'lamps', pins: 'port1.0-3' }] });
  execute(machine, `${out(0xe7, 0x8b)} ! ${out(0xe4, 0x03)}`);
  expect(viewOf(machine, 'lamps')).toEqual({ cells: [1, 1, 0, 0], text: '..**' });
});

test('closed switches and a pressed button read as 0, and a press ends by itself', () => {
  const machine = bareBoard({
    sockets: INPUTS,
    devices: [
      { type: 'switches', pins: 'port4.0-3', closed: 1 },
      { type: 'button', pin: 'port4.7' },
    ],
  });
  expect(execute(machine, 'IN 0E8H')).toBe(0xfe);
  machine.setDevice('switches', '0110B');
  machine.setDevice('button', 'press');
  expect([execute(machine, 'IN 0E8H'), execute(machine, 'IN 0E8H')]).toEqual([0x79, 0xf9]);
  expect(() => machine.setDevice('switches', 16)).toThrow('from 0 to 15');
  expect(() => machine.setDevice('knob', 1)).toThrow('try switches or button');
});

test('multiplexed digits keep their patterns, and show no ghosts', () => {
  const sockets = { A7: '7437', A8: '7437', A10: '7437' };
  const machine = bareBoard({ sockets, devices: [{ type: 'digits', segments: 'port4', select: 'port6.0-1' }] });
  execute(machine, `${out(0xeb, 0x8a)} ! ${out(0xe8, 0x5b)} ! ${out(0xea, 1)}`);
  execute(machine, `${out(0xe8, 0xe6)} ! ${out(0xea, 2)}`);
  expect(viewOf(machine, 'digits').text).toBe('4.2');
});

test('a keyboard strobes its keys into a mode 1 port', () => {
  const keyboard = { type: 'keyboard', data: 'port1', strobe: 'port3.4', activeLow: true, keys: 'O' };
  const source = `${out(0xe7, 0xb2)} ! LXI H,3C00H ! GO: IN 0E6H ! ANI 20H ! JZ GO ! IN 0E4H ! MOV M,A ! INX H ! JMP GO`;
  const machine = firmware(source, { port1: 'input', sockets: { A3: '7408', A4: 'SBC-902' }, devices: [keyboard] });
  machine.setDevice('keyboard', 'K');
  expect([[...settle(machine).readMemory(0x3c00, 2)], machine.warned]).toEqual([[0x4f, 0x4b], []]);
});

test('a pulse source interrupts at its rate', () => {
  const pulse = { type: 'pulse', pin: 'J1-49', every: milliseconds(10), width: microseconds(5) };
  const machine = firmware('LXI SP,4000H ! LXI B,0 ! GO: EI ! HLT ! JMP GO ! ORG 38H ! INX B ! RET', {
    devices: [pulse],
  });
  pass(machine, 2005);
  expect([machine.registers.c, machine.warned]).toEqual([200, []]);
});

test('a loop-back cable carries either way, and lets go', () => {
  const sockets = { A7: '7438', A8: '7438', A11: 'SBC-902', A21: 'SBC-902' };
  const machine = bareBoard({ sockets, devices: [{ type: 'loopback', from: 'port5', to: 'port4' }] });
  execute(machine, out(0xeb, 0x8b));
  expect([0x0f, 0xa5, 0x00].map((byte) => execute(machine, `${out(0xe8, byte)} ! IN 0E9H`))).toEqual([
    0xf0, 0x5a, 0xff,
  ]);
  machine.drivePins('port5.0', 0);
  expect(machine.readPins('port4')).toBe(0xfe);
});

test('an inverter wired to its own input does not hang the machine', () => {
  const machine = firmware('HLT', { devices: [{ type: 'loopback', from: 'J2-3', to: 'J2-3', invert: true }] });
  expect(machine.run()).toBe('halt');
});

test("a user's device has pins, timers and state, and goes into snapshots", () => {
  const counter = {
    name: 'counter',
    attach({ pins, circuit }) {
      const lines = pins('port4');
      const state = circuit.state({ count: 0 });
      const timer = circuit.timer('tick', () => {
        lines.drive(++state.count);
        timer.start(milliseconds(1), 'periodic');
      });
      timer.start(milliseconds(1), 'periodic');
      return undefined;
    },
  };
  const machine = firmware('GO: IN 0E8H ! JMP GO', { sockets: INPUTS, devices: [counter] });
  pass(machine, 10.5);
  const copy = restoreSnapshot(saveSnapshot(machine), { config: machine.config });
  pass(copy, 10);
  expect([machine.registers.a, copy.registers.a]).toEqual([10, 20]);
  expect(() => restoreSnapshot(saveSnapshot(machine))).toThrow('your own "counter"');
});

test('two boards talk over a crossed serial cable', () => {
  const start = `${out(0xed, 0x4e)} ! ${out(0xed, 0x27)}`;
  const receive = 'W: IN 0EDH ! ANI 2 ! JZ W ! IN 0ECH';
  const serial = { interface: 'rs232', baud: 9600 };
  const peer = { serial, program: code(`${start} ! ${receive} ! INR A ! OUT 0ECH ! JMP $`), cable: { serial: true } };
  const machine = settle(firmware(`${start} ! MVI A,41 ! OUT 0ECH ! ${receive} ! JMP $`, { serial, peer }));
  expect([machine.registers.a, machine.warned]).toEqual([42, []]);
});
