import { expect, test } from 'vitest';
import { randomBytes } from '../../../src/core/random.js';
import { monitorImage } from '../../../src/hardware/roms/known-roms.js';
import { assemble, binaryImage, Machine } from '../../../src/index.js';
import { loadRemoteMemory, readRemoteMemory } from '../../../src/tools/remote/memory-transfer.js';
import { MonitorClient } from '../../../src/tools/remote/monitor-client.js';
import { RemoteError } from '../../../src/tools/remote/serial-line.js';
import { twinLine } from '../../../src/tools/remote/twin-line.js';
import { code } from '../../support/machines.js';
import { connectedTwin, lossy } from '../../support/remote.js';

const PROGRAM = binaryImage(randomBytes(1, 700), 0x3d05);

test.each([110, 4800])('a load and a dump at %i baud lose nothing', async (baud) => {
  const { machine, monitor } = await connectedTwin({}, baud);
  const bytes = randomBytes(1, 40);
  await loadRemoteMemory(monitor, binaryImage(bytes, 0x3d05));
  expect(machine.readMemory(0x3d05, 40)).toEqual(bytes);
  expect(await readRemoteMemory(monitor, 3, 40)).toEqual(monitorImage().slice(3, 43));
  expect(monitor.retries).toBe(0);
  expect(await readRemoteMemory(monitor, 0x3c00, 0x40, undefined, () => {})).toHaveLength(0x40);
  expect(await readRemoteMemory(monitor, 0xfffe, 2)).toEqual(Uint8Array.of(0, 0));
});

test('on a line that damages bytes, a load ends right, and no other byte changes', async () => {
  const { machine, monitor } = await connectedTwin({}, 4800, (line) => lossy(line, 500, 1));
  const wanted = machine.readMemory(0x3c40, 0x3c0);
  wanted.set(PROGRAM.segments[0].bytes, 0xc5);
  await loadRemoteMemory(monitor, PROGRAM);
  expect(machine.readMemory(0x3c40, 0x3c0)).toEqual(wanted);
  expect(monitor.retries).toBeGreaterThan(0);
});

test('on a line that damages one byte in five, a load is refused', async () => {
  const load = async () => {
    const { monitor } = await connectedTwin({}, 4800, (line) => lossy(line, 5, 1));
    await loadRemoteMemory(monitor, PROGRAM);
  };
  await expect(load()).rejects.toThrow(RemoteError);
});

test.each([
  ['a stuck bit', [{ ram: 0x3d40, bit: 5, stuck: 0 }], 0x3d00, /3D40H reads DFH after FFH.*missing or bad/],
  ['no RAM', [], 0x5000, /5000H reads 00H after FFH.*missing or bad/],
  ['ROM', [], 0x0100, /ROM cannot be loaded/],
  ["the monitor's stack", [], 0x3c00, /where the monitor keeps its stack/],
])('a load into %s is an error', async (_, faults, address, message) => {
  const { monitor } = await connectedTwin({ faults });
  await expect(loadRemoteMemory(monitor, binaryImage(new Uint8Array(100).fill(0xff), address))).rejects.toThrow(
    message,
  );
});

test('a load whose second half overwrites its first, through a stuck address line, is an error', async () => {
  const { monitor } = await connectedTwin({ faults: [{ ramAddressLine: 7, stuck: 0 }] });
  await expect(loadRemoteMemory(monitor, binaryImage(randomBytes(2, 256), 0x3d00))).rejects.toThrow(
    /reads .* was written/,
  );
});

test.each([
  ['silence', { program: code('JMP $') }, /does not answer.*current loop.*cannot go down to 110/s],
  [
    'another rate',
    { serial: { interface: 'rs232', baud: 150, terminal: { baud: 110 } } },
    /not with the monitor's prompt.*the rate/s,
  ],
])('%s is met with what to check', async (_, config, message) => {
  await expect(new MonitorClient(twinLine(new Machine(config), 110)).connect()).rejects.toThrow(message);
});

test.each(['I3D00\r12', 'D0,FFF\r', 'G3D', 'S3D00 ', 'XA'])(
  'a monitor that was left in %j is brought to its prompt',
  async (keys) => {
    const { machine, monitor } = await connectedTwin();
    machine.type(keys);
    await monitor.reader.pass(100);
    await monitor.connect();
    expect(await readRemoteMemory(monitor, 0, 4)).toEqual(monitorImage().slice(0, 4));
  },
);

/** A line on which the monitor's row at 0450H shows 0455H with a wrong bit, in the readings that `pattern` marks. */
function weakBit(pattern) {
  let [row, readings] = ['', 0];
  const alter = (byte) => {
    row = byte === 0x0a ? '' : row + String.fromCharCode(byte);
    const isWrong = row.startsWith('0450 ') && row.length === 22 && pattern[readings++] === '1';
    return isWrong ? (Number.parseInt(row.at(-1), 16) ^ 1).toString(16).toUpperCase().charCodeAt(0) : byte;
  };
  return (line) => ({ ...line, read: async (ms) => (await line.read(ms)).map(alter) });
}

test.each([
  ['10000000', []],
  ['10100000', [0x455]],
  ['01001010', [0x455]],
])(
  'a byte that reads wrong as in %s gets its true value, and is named if it goes on varying',
  async (pattern, wanted) => {
    const { monitor } = await connectedTwin({}, 4800, weakBit(pattern));
    const named = [];
    const bytes = await readRemoteMemory(monitor, 0x400, 128, undefined, (addresses) => named.push(...addresses));
    expect([bytes, named]).toEqual([monitorImage().slice(0x400, 0x480), wanted]);
    expect(monitor.retries).toBe(6);
  },
);

test('a program that resets the 8251 and prints a # is started once, and none of its output is lost', async () => {
  const { machine, monitor } = await connectedTwin();
  const setUp = ['40H', '0CFH', '25H'].map((word) => ` MVI A,${word}\n OUT 0EDH\n`).join('');
  const print = [...'A#B'].map((char) => ` MVI C,'${char}'\n CALL 3FAH\n`).join('');
  const wait = ' LXI B,2000\nW: DCX B\n MOV A,B\n ORA C\n JNZ W\n';
  const source = ` ORG 3D00H\nRUNS: DB 0\n LXI SP,4000H\n LXI H,RUNS\n INR M\n${setUp}${wait}${print} JMP $`;
  await loadRemoteMemory(monitor, assemble(source));
  await monitor.go(0x3d01);
  expect(await monitor.reader.drain(1000)).toMatch(/A#B$/);
  expect([...machine.readMemory(0x3d00, 1)]).toEqual([1]);
});
