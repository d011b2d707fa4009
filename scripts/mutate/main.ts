// Tests the tests: plants one-line bugs, one at a time, and lists those that no test notices. docs/testing.md has its use.

import { existsSync, readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { parseArgs } from 'node:util';
import { randomBytes } from '../../src/core/random.js';
import { type Mutant, mutantsOf, planted } from './mutants.js';
import { type Test, testsReaching } from './reach.js';
import { git, Sandbox } from './sandbox.js';

/** The tests of a bug are run in rounds of about this much time, so that the nearest ones get the first chance. */
const SECONDS_IN_ROUND = 12;
/** About what it takes to load a file of tests. */
const SECONDS_FOR_FILE = 1;

const { values: options, positionals: paths } = parseArgs({
  allowPositionals: true,
  options: {
    since: { type: 'string' },
    count: { type: 'string', default: '30' },
    minutes: { type: 'string' },
    seed: { type: 'string', default: '1' },
    rounds: { type: 'string', default: '1' },
    slow: { type: 'boolean', default: false },
  },
});
const [count, seed, rounds] = [options.count, options.seed, options.rounds].map(Number);
const minutes = Number(options.minutes ?? 'Infinity');
if (!(count > 0 && minutes > 0 && rounds > 0 && Number.isInteger(seed)))
  throw new Error('--count, --minutes, --rounds and --seed take numbers');
const deadline = Date.now() + 60_000 * minutes;

/** The lines of each file that differ from a commit. A file that has only moved has none. */
function changedLines(commit: string): Map<string, Set<number>> {
  const files = new Map<string, Set<number>>();
  for (const part of git('diff', '--unified=0', '--find-renames', commit, '--', 'src')
    .split(/^\+\+\+ b\//m)
    .slice(1)) {
    const lines = [...part.matchAll(/^@@ \S+ \+(\d+)(?:,(\d+))?/gm)].flatMap(([, first, length = '1']) =>
      Array.from({ length: Number(length) }, (_, n) => Number(first) + n),
    );
    files.set(part.slice(0, part.indexOf('\n')), new Set(lines));
  }
  return files;
}

/** At most one for each line, so that a line of many constants counts no more than any other. */
function draw(): Mutant[] {
  const changed = options.since === undefined ? undefined : changedLines(options.since);
  const untracked = git('ls-files', '--others', '--exclude-standard').split('\n');
  const all = git('ls-files', '--cached', '--others', '--exclude-standard', ...(paths.length > 0 ? paths : ['src']))
    .split('\n')
    .filter((file) => /^src\/.*(?<!\.d)\.tsx?$/.test(file) && existsSync(file))
    .flatMap((file) => mutantsOf(file, readFileSync(file, 'utf8')))
    .filter(({ file, line }) => !changed || untracked.includes(file) || changed.get(file)?.has(line));
  const ranks = new Uint32Array(randomBytes(seed, 8 * all.length + 16).buffer, 16);
  const shuffled = <T>(items: T[], from: number): T[] =>
    items
      .map((item, n) => ({ item, rank: ranks[from + n] }))
      .sort((a, b) => a.rank - b.rank)
      .map(({ item }) => item);
  const byLine = new Map(shuffled(all, 0).map((mutant) => [`${mutant.file}:${mutant.line}`, mutant]));
  const lines = [...byLine].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, mutant]) => mutant);
  return shuffled(lines, all.length).slice(0, count);
}

/** Those in the matching folder of test/ come first, and then the quickest. */
function inRounds(tests: readonly Test[], { file }: Mutant): Test[][] {
  const folders = file.split('/').slice(1, -1);
  const nearness = (test: Test): number => folders.filter((folder) => test.file.includes(`/${folder}`)).length;
  const all: Test[][] = [];
  let round: Test[] = [];
  let seconds = Infinity;
  for (const test of tests.toSorted((a, b) => nearness(b) - nearness(a) || a.seconds - b.seconds)) {
    if (seconds > SECONDS_IN_ROUND) {
      round = [];
      seconds = 0;
      all.push(round);
    }
    seconds += test.seconds + (round.some((other) => other.file === test.file) ? 0 : SECONDS_FOR_FILE);
    round.push(test);
  }
  return all.slice(0, rounds);
}

/** What failed with the bug in place, if anything did. */
async function failureWith(sandbox: Sandbox, mutant: Mutant, tests: readonly Test[]): Promise<string | undefined> {
  const source = sandbox.read(mutant.file);
  const { builtAt } = sandbox;
  const needsBuild = tests.some((test) => test.needsBuild);
  const names = tests.map(({ name }) => name.slice(0, 60).replace(/[^\w ]/g, '.'));
  const files = new Set(tests.map(({ file }) => file));
  const args = [...files, '--bail=1', '--maxWorkers=1', `--testNamePattern=^(${[...new Set(names)].join('|')})`];
  const limit = 40 + 4 * tests.reduce((sum, { seconds }) => sum + seconds, 0);
  sandbox.write(mutant.file, planted(source, mutant));
  // A test may start the command besides, so a build must never be left with a bug or a probe in it.
  const isBuilt = !needsBuild || (await sandbox.build());
  const results = isBuilt ? await sandbox.test(args, limit) : undefined;
  sandbox.write(mutant.file, source);
  if (sandbox.builtAt !== builtAt) await sandbox.build();
  if (!results) return isBuilt ? 'a time-out or a crash' : 'the build';
  return results.find(({ status }) => status === 'failed')?.name;
}

type Verdict = 'caught' | 'survived' | 'not reached';

async function tryWith(
  suite: string,
  mutants: readonly Mutant[],
  sandboxes: Sandbox[],
  verdicts: Map<Mutant, Verdict>,
): Promise<void> {
  console.error(`Finding which ${suite} tests reach ${mutants.length} places...`);
  const reaching = await testsReaching(sandboxes[0], mutants, suite);
  const waiting = [...mutants.entries()];
  const work = async (sandbox: Sandbox): Promise<void> => {
    await sandbox.build();
    for (let next = waiting.shift(); next && Date.now() < deadline; next = waiting.shift()) {
      const [n, mutant] = next;
      let failure: string | undefined;
      for (const tests of inRounds(reaching[n], mutant)) failure ??= await failureWith(sandbox, mutant, tests);
      if (reaching[n].length > 0) verdicts.set(mutant, failure === undefined ? 'survived' : 'caught');
      else if (!verdicts.has(mutant)) verdicts.set(mutant, 'not reached');
      const verdict = failure === undefined ? verdicts.get(mutant) : `caught by: ${failure}`;
      console.error(`${n + 1} of ${mutants.length}: ${mutant.file}:${mutant.line} ${verdict}`);
    }
  };
  await Promise.all(sandboxes.map(work));
}

process.on('SIGINT', () => process.exit(130)).on('SIGTERM', () => process.exit(143));
const mutants = draw();
if (mutants.length === 0) throw new Error('there is no line of src/ here in which to plant a bug');
const sandboxes = Array.from({ length: Math.min(availableParallelism(), mutants.length) }, () => new Sandbox());
const verdicts = new Map<Mutant, Verdict>();
const survivors = (): Mutant[] => mutants.filter((mutant) => verdicts.has(mutant) && verdicts.get(mutant) !== 'caught');
await tryWith('quick', mutants, sandboxes, verdicts);
if (options.slow && survivors().length > 0 && Date.now() < deadline)
  await tryWith('slow', survivors(), sandboxes, verdicts);
for (const mutant of survivors())
  console.log(`${mutant.file}:${mutant.line} ${verdicts.get(mutant)}: ${mutant.before}  ->  ${mutant.after}`);
console.log(`${verdicts.size - survivors().length} of ${verdicts.size} caught, with seed ${seed}`);
process.exitCode = survivors().length > 0 ? 1 : 0;
