import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PORT_SOCKETS } from './mame.js';
import { inPairs, ROOT, row, sbc80, scratchFile, time, times } from './measure.js';
import type { Options } from './peers.js';

const SECONDS = 600;
const TICK = 'devices: [{ type: pulse, pin: J1-49, every: 10ms }]';

/** A name, the firmware, and the rest of its machine file. */
const CASES: readonly [string, string, string][] = [
  ['a sieve', 'sieve-rom.asm', ''],
  ['ports', 'ports-rom.asm', PORT_SOCKETS],
  ['a 100 Hz tick', 'tick-rom.asm', TICK],
];

/** The breakpoint and the watchpoint are never met, so the debugger runs for as long as the plain run does. */
export function watchedRuns({ pairs }: Options): void {
  console.log(`The time of a watched run as a multiple of a plain one's, over ${SECONDS} s`);
  for (const [name, source, settings] of CASES) {
    scratchFile(source, readFileSync(join(ROOT, 'bench/workloads', source)));
    const machine = scratchFile('watched.yaml', `program: ${source}\n${settings}`);
    const scenario = scratchFile(
      'watched.test.yaml',
      `machine: watched.yaml\nstrict: true\nsteps: [{ wait: ${SECONDS}s }]`,
    );
    const options = ['--machine', machine, '--stop-after', `${SECONDS}s`];
    const watchers = {
      debugger: () => time(sbc80('debug', '--machine', machine), `break 0FF0H\nwatch 3FC0H\ncontinue ${SECONDS}s\n`),
      'strict scenario': () => time(sbc80('test', scenario)),
    };
    for (const [watcher, run] of Object.entries(watchers)) {
      const result = inPairs(pairs, () => time(sbc80(...options)), run);
      if (/watchpoint \d+:|warning/.test(result.second.out + result.second.err)) throw new Error(result.second.out);
      row(`${watcher}, ${name}`, `${result.ratio.toFixed(2)}x`, times(result));
    }
  }
}
