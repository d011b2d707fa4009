import { describe, expect, test } from 'vitest';
import { randomBytes } from '../../../src/core/random.js';
import { monitorImage } from '../../../src/hardware/roms/known-roms.js';
import { binaryImage } from '../../../src/index.js';
import { loadRemoteMemory, readRemoteMemory } from '../../../src/tools/remote/memory-transfer.js';
import { RemoteError } from '../../../src/tools/remote/serial-line.js';
import { describeWith, shared } from '../../support/needs.js';
import { connectedTwin, lossy } from '../../support/remote.js';

const PROGRAM = binaryImage(randomBytes(1, 700), 0x3d05);

function transfers(rom) {
  test.each([110, 4800])('a load and a dump at %i baud lose nothing', async (baud) => {
    const { machine, monitor } = await connectedTwin({ rom: { image: rom() } }, baud);
    await loadRemoteMemory(monitor, PROGRAM);
    expect(machine.readMemory(0x3d05, 700)).toEqual(PROGRAM.segments[0].bytes);
    expect(await readRemoteMemory(monitor, 3, 300)).toEqual(rom().slice(3, 303));
    expect(monitor.retries).toBe(0);
    expect(await readRemoteMemory(monitor, 0x3c00, 0x40, undefined, () => {})).toHaveLength(0x40);
    expect(await readRemoteMemory(monitor, 0xfffe, 2)).toEqual(Uint8Array.of(0, 0));
  });

  test('with one byte in 500 spoilt, 20 loads and dumps all end right, and no other byte changes', async () => {
    let retries = 0;
    for (let seed = 1; seed <= 20; seed++) {
      const { machine, monitor } = await connectedTwin({ rom: { image: rom() } }, 4800, (line) =>
        lossy(line, 500, seed),
      );
      const wanted = machine.readMemory(0x3c40, 0x3c0);
      wanted.set(PROGRAM.segments[0].bytes, 0xc5);
      await loadRemoteMemory(monitor, PROGRAM);
      expect(machine.readMemory(0x3c40, 0x3c0)).toEqual(wanted);
      expect(await readRemoteMemory(monitor, 0, 256)).toEqual(rom().slice(0, 256));
      retries += monitor.retries;
    }
    expect(retries).toBeGreaterThan(100);
  });
}

describe('with our monitor', () => transfers(monitorImage));
describeWith('../shared', "with Intel's monitor", () => transfers(() => shared('monitor/intel-monitor-v1.1.bin')));

test('on far worse lines, a load is verified or refused, and never wrong', async () => {
  const ends = new Set();
  for (let seed = 1; seed <= 30; seed++) {
    try {
      const { machine, monitor } = await connectedTwin({}, 4800, (line) => lossy(line, 5 * seed, seed));
      await loadRemoteMemory(monitor, PROGRAM);
      expect(machine.readMemory(0x3d05, 700)).toEqual(PROGRAM.segments[0].bytes);
      ends.add('verified');
    } catch (error) {
      expect(error).toBeInstanceOf(RemoteError);
      ends.add('refused');
    }
  }
  expect([...ends].sort()).toEqual(['refused', 'verified']);
});
