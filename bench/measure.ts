import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { type Assembly, assemble } from '../src/index.js';

export const ROOT: string = fileURLToPath(new URL('..', import.meta.url));
export const SCRATCH: string = mkdtempSync(join(tmpdir(), 'sbc80-bench-'));
process.on('exit', () => rmSync(SCRATCH, { recursive: true, force: true }));

export type Command = readonly string[];

export interface Run {
  seconds: number;
  out: string;
  err: string;
}

export function sbc80(...args: string[]): Command {
  return [process.execPath, join(ROOT, 'dist/cli/main.js'), ...args];
}

export function findProgram(name: string): string | undefined {
  return [...(process.env.PATH ?? '').split(delimiter), '/usr/games']
    .map((folder) => join(folder, name))
    .find(existsSync);
}

export function scratchFile(name: string, contents: string | Uint8Array): string {
  writeFileSync(join(SCRATCH, name), contents);
  return join(SCRATCH, name);
}

export function workload(name: string): Assembly {
  const read = (file: string): { file: string; source: Uint8Array } => ({ file, source: readFileSync(file) });
  const { file, source } = read(join(ROOT, 'bench/workloads', name));
  return assemble(source, { file, include: (other, from) => read(join(dirname(from ?? file), other)) });
}

/** Times the whole process, by the wall clock. */
export function time([program, ...args]: Command, input = ''): Run {
  const start = performance.now();
  const { stdout, stderr, status, error } = spawnSync(program, args, {
    cwd: SCRATCH,
    input,
    encoding: 'latin1',
    maxBuffer: 1 << 28,
  });
  if (status !== 0) throw new Error(`${[program, ...args].join(' ')} failed: ${error?.message ?? stderr}`);
  return { seconds: (performance.now() - start) / 1000, out: stdout, err: stderr };
}

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

export interface Comparison {
  /** The median over the pairs of the second's time divided by the first's. */
  ratio: number;
  first: Run;
  second: Run;
}

/** Runs two things turn about, so that both meet the same load on the host. */
export function inPairs(pairs: number, first: () => Run, second: () => Run): Comparison {
  const runs = Array.from({ length: pairs }, () => [first(), second()]);
  const typical = (side: number): Run => ({
    ...runs[0][side],
    seconds: median(runs.map((pair) => pair[side].seconds)),
  });
  return { ratio: median(runs.map(([a, b]) => b.seconds / a.seconds)), first: typical(0), second: typical(1) };
}

/** The command, with its use of the host added to stderr as it exits. */
export function metered([node, ...args]: Command): Command {
  const probe = 'process.on("exit",()=>process.stderr.write("\\n"+JSON.stringify(process.resourceUsage())))';
  return [node, '--import', `data:text/javascript,${encodeURIComponent(probe)}`, ...args];
}

export function usageOf({ err }: Run): NodeJS.ResourceUsage {
  return JSON.parse(err.slice(err.lastIndexOf('\n')));
}

export function row(name: string, figure: string, detail: string): void {
  console.log(`  ${name.padEnd(34)}${figure.padStart(9)}   ${detail}`);
}

export function times({ first, second }: Comparison): string {
  return `${first.seconds.toFixed(3)} s and ${second.seconds.toFixed(3)} s`;
}
