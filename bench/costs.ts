import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { Machine, parseTime } from '../src/index.js';
import { inPairs, metered, type Run, row, sbc80, scratchFile, time, times, usageOf } from './measure.js';
import { comFile, type Options } from './peers.js';

export function startUp({ pairs }: Options): void {
  console.log('Start-up as a multiple of `node -e 0`');
  const result = inPairs(
    5 * pairs,
    () => time([process.execPath, '-e', '0']),
    () => time(sbc80(), '\n'),
  );
  row('echo | sbc80', `${result.ratio.toFixed(2)}x`, times(result));
}

/** The CPU time of a run at real speed whose input stays open. */
async function cpuSecondsFor(seconds: number): Promise<number> {
  const [node, ...args] = metered(sbc80('--speed', 'real', '--stop-after', `${seconds}s`));
  const child = spawn(node, args, { stdio: ['pipe', 'ignore', 'pipe'] });
  const run: Run = { seconds, out: '', err: '' };
  child.stderr.on('data', (chunk: Buffer) => {
    run.err += chunk;
  });
  await once(child, 'close');
  const { userCPUTime, systemCPUTime } = usageOf(run);
  return (userCPUTime + systemCPUTime) / 1e6;
}

export async function waiting(): Promise<void> {
  console.log('Waiting at the prompt');
  const [short, long] = await Promise.all([3, 13].map(cpuSecondsFor));
  row(
    'at real speed, of one core',
    `${(Math.max(0, long - short) * 10).toFixed(2)}%`,
    'CPU time of a 13 s run, less that of a 3 s run',
  );
  const start = performance.now();
  new Machine().run({ until: parseTime('1h'), stopWhenIdle: false });
  row(
    'a machine-hour at full speed',
    `${(performance.now() - start).toFixed(0)} ms`,
    'through the library, from power-on',
  );
}

export function memory(): void {
  console.log('Peak memory, for a run and for one ten times as long');
  const peak = (args: string[]): string => `${(usageOf(time(metered(sbc80(...args)))).maxRSS / 1024).toFixed(0)} MB`;
  for (const name of ['rewriting', 'generating']) {
    const program = readFileSync(comFile(name));
    const passes = program.readUInt16LE(3);
    const [once, tenfold] = [Math.floor(passes / 2), Math.floor(passes / 2) * 10].map((count) => {
      program.writeUInt16LE(count, 3);
      return peak(['cpm', scratchFile('memory.com', program)]);
    });
    row(name, once, `and ${tenfold}`);
  }
}
