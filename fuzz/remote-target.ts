// A far end that answers a remote load and dump with anything at all.

import { binaryImage } from '../src/formats/images/image.js';
import { loadRemoteMemory, readRemoteMemory } from '../src/tools/remote/memory-transfer.js';
import { MonitorClient } from '../src/tools/remote/monitor-client.js';
import type { SerialLine } from '../src/tools/remote/serial-line.js';
import { type Target, texts } from './target.js';

/** Gives its bytes one at a time, with a silence for each NUL, and is then silent for good. */
function replaying(input: Uint8Array): SerialLine {
  let [at, now] = [0, 0];
  return {
    baud: 4800,
    now: (): number => now,
    write(): void {},
    async read(ms: number): Promise<Uint8Array> {
      const byte = input[at++];
      now += byte ? 2 : ms;
      return byte ? Uint8Array.of(byte) : new Uint8Array();
    },
  };
}

const DISPLAY = 'D3D00,3D01\r\n\r\n3D00 12 34\r\n.';

export const remoteTarget = (): Target => ({
  samples: texts(`$#\r\n.\0I3D00\r\n1234$\r\n.\0${DISPLAY.repeat(3)}G3D00\r\n`),
  async take(input: Uint8Array): Promise<void> {
    const monitor = new MonitorClient(replaying(input));
    await monitor.connect();
    await loadRemoteMemory(monitor, binaryImage(Uint8Array.of(0x12, 0x34), 0x3d00));
    await readRemoteMemory(monitor, 0x3d00, 2);
    await monitor.go(0x3d00);
  },
});
