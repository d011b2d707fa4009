import { describe, expect, test } from 'vitest';
import { Machine, readMachineFile, restoreSnapshot, saveSnapshot } from '../../../src/index.js';
import { bareBoard, dialogue, execute, firmware, out, settle } from '../../support/machines.js';

describe.each(['fast', 'exact'])('on the %s engine', (engine) => {
  const afterFill = (faults, byte) =>
    settle(
      firmware(`LXI H,3C00H ! L1: MVI M,${byte} ! INX H ! MOV A,H ! CPI 40H ! JNZ L1 ! JMP $`, { faults, engine }),
    );

  test('a stuck bit stays, in its range and nowhere else', () => {
    const machine = afterFill([{ ram: [0x3d40, 0x3d41], bit: 5, stuck: 0 }], 255);
    expect([...machine.readMemory(0x3d3f, 4)]).toEqual([0xff, 0xdf, 0xdf, 0xff]);
  });

  test('a stuck port pin reads so in a hot loop', () => {
    const loop = `${out('0EBH', '80H')} ! LXI B,0 ! L1: XRA A ! OUT 0E8H ! IN 0E8H ! ADD C ! MOV C,A ! DCR B ! JNZ L1 ! JMP $`;
    const machine = settle(
      firmware(loop.replace('LXI B,0', 'LXI B,0C800H'), { faults: [{ pin: 'port4.0', stuck: 1 }], engine }),
    );
    expect(machine.registers.c).toBe(200);
  });
});

test('a stuck address line makes two addresses one, as the monitor shows', () => {
  const { printed } = dialogue({ faults: [{ ramAddressLine: 7, stuck: 1 }] }, 'I3D00\r12\x1bD3D80,3D80\r');
  expect(printed).toContain('3D80 12');
});

test('a coupled cell follows a change, or flips, and a snapshot keeps the fault', () => {
  const faults = [
    { ram: 0x3d01, bit: 0, coupledTo: 0x3d00 },
    { ram: 0x3d02, bit: 1, coupledTo: 0x3d00, invert: true },
  ];
  const machine = restoreSnapshot(saveSnapshot(new Machine({ faults, powerOn: 'zero' })));
  machine.writeMemory(0x3d02, [0xff]);
  machine.writeMemory(0x3d00, [0xff]);
  expect([...machine.readMemory(0x3d00, 3)]).toEqual([0xff, 0x01, 0xfd]);
});

test('a stuck pin reaches its connector, and a dead driver leaves its pins open', () => {
  const sockets = { A7: '7437', A8: '7437' };
  const machine = bareBoard({ sockets, faults: [{ pin: 'port4.0', stuck: 0 }, { deadDriver: 'A8' }] });
  execute(machine, `${out('0EBH', '80H')} ! ${out('0E8H', 255)}`);
  expect(machine.readPins('port4')).toBe(0xf1);
});

test('a machine file takes each kind', () => {
  const text = 'faults:\n- { ram: 3D40H, bit: 5, stuck: 0 }\n- { ram: 3D00H-3DFFH, stuck: 1 }\n- { deadSelect: 8251 }';
  expect(readMachineFile(text).faults).toEqual([
    { ram: 0x3d40, bit: 5, stuck: 0 },
    { ram: [0x3d00, 0x3dff], stuck: 1 },
    { deadSelect: '8251' },
  ]);
});

test.each([
  ['{ ram: 4000H, stuck: 0 }', "only in the board's own RAM"],
  ['{ ram: 3D40H, bit: 5 }', 'either stuck or coupledTo'],
  ['{ ram: 3D40, stuck: 0 }', 'write 3D40H'],
  ['{ ram: 3DFFH-3D00H, stuck: 0 }', 'ends before it begins'],
  ['{ ramAddressLine: 7 }', 'needs stuck'],
  ['{ ramAddressLine: 7, bit: 1, stuck: 0 }', 'bit does not go with ramAddressLine'],
  ['{ stuck: 1 }', 'exactly one of'],
  ['{ deadDriver: A7 }', 'holds no driver'],
  ['{ deadSelect: RAM1 }', 'share one chip select'],
])('%s is refused at its line', (fault, reason) => {
  expect(() => readMachineFile(`board: 80/10A\nfaults:\n- ${fault}`)).toThrow(new RegExp(`line 3.*${reason}`));
});
