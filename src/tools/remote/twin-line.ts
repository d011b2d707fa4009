// The twin as the far end of a serial line, in its own time.

import { CRYSTAL_HZ, milliseconds } from '../../core/time.js';
import type { Machine } from '../../machine/machine.js';
import type { SerialLine } from './serial-line.js';

/** Bytes go at the line's rate, as from a computer, so the twin loses what a real board would. */
export function twinLine(machine: Machine, baud: number): SerialLine {
  const printed: number[] = [];
  machine.output.listen((byte) => {
    printed.push(byte);
    machine.stop();
  });
  return {
    baud,
    now: (): number => (1000 * machine.now) / CRYSTAL_HZ,
    write: (bytes: Uint8Array): void => machine.send(bytes),
    async read(ms: number): Promise<Uint8Array> {
      machine.run({ until: machine.now + Math.max(1, milliseconds(ms)), stopWhenIdle: false });
      return Uint8Array.from(printed.splice(0));
    },
  };
}
