import { randomBytes } from '../../src/core/random.js';
import { Machine } from '../../src/index.js';
import { MonitorClient } from '../../src/tools/remote/monitor-client.js';
import { twinLine } from '../../src/tools/remote/twin-line.js';

/** A board at 110 baud has the factory's Teletype. Any other has RS232, and a terminal that keeps its rate. */
export const serialAt = (baud) => (baud === 110 ? {} : { interface: 'rs232', baud, terminal: { baud } });

/** A line that drops or damages one byte in `odds`, each way. */
export function lossy(line, odds, seed) {
  const noise = new Uint32Array(randomBytes(seed, 1 << 18).buffer);
  let drawn = 0;
  const random = () => noise[drawn++ % noise.length] / 2 ** 32;
  const spoil = (bytes) =>
    Uint8Array.from(
      [...bytes].flatMap((byte) => {
        if (random() * odds >= 1) return [byte];
        const kind = Math.floor(random() * 3);
        return [[], [byte ^ (1 << Math.floor(random() * 8))], [Math.floor(random() * 256)]][kind];
      }),
    );
  return {
    ...line,
    write: (bytes) => line.write(spoil(bytes)),
    async read(ms) {
      const deadline = line.now() + ms;
      for (;;) {
        const bytes = spoil(await line.read(deadline - line.now()));
        if (bytes.length > 0 || line.now() >= deadline) return bytes;
      }
    },
  };
}

/** A twin as the far end, and a client at its prompt. */
export async function connectedTwin(config = {}, baud = 4800, through = (line) => line) {
  const machine = new Machine({ serial: serialAt(baud), ...config });
  const monitor = new MonitorClient(through(twinLine(machine, baud)));
  await monitor.connect();
  return { machine, monitor };
}
