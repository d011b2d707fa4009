// Finds which tests reach each planted bug, by one run of a suite with a probe at every place.

import { join, relative } from 'node:path';
import type { Mutant } from './mutants.js';
import type { Sandbox } from './sandbox.js';

export interface Test {
  file: string;
  name: string;
  seconds: number;
  /** It reaches the place through the built command or the built page. */
  needsBuild: boolean;
}

const SETUP = 'test/support/setup.ts';

/** A command that a test starts learns the test's name from its environment. A page tells the test through its console. */
const probeOf = (log: string): string => `
function __reached(id) {
  const test = (globalThis.__test ??= 'built\\t' + globalThis.process?.env.SBC80_TEST);
  const seen = (globalThis.__seen ??= []);
  if (seen[id] === test) return;
  seen[id] = test;
  if (!globalThis.process) console.debug('reached', id);
  else globalThis.process.getBuiltinModule('fs').appendFileSync(${JSON.stringify(log)}, id + '\\t' + test + '\\n');
}`;

const setupOf = (log: string): string => `
import * as vitest from 'vitest';
import { appendFileSync } from 'node:fs';
const enter = (name) => {
  process.env.SBC80_TEST = vitest.expect.getState().testPath + '\\t' + name;
  globalThis.__test = 'source\\t' + process.env.SBC80_TEST;
};
enter('');
vitest.beforeEach(() => enter(vitest.expect.getState().currentTestName.replaceAll(' > ', ' ')));
globalThis.onPageConsole = (text) =>
  text.startsWith('reached ') && appendFileSync(${JSON.stringify(log)}, text.slice(8) + '\\tbuilt\\t' + process.env.SBC80_TEST + '\\n');`;

function withProbes(source: string, mutants: readonly [id: number, mutant: Mutant][]): string {
  // From the end backwards, so that offsets hold. Mutants are on different lines, and so do not nest.
  return mutants
    .toSorted(([, a], [, b]) => b.start - a.start)
    .reduce((text, [id, { start, end, before, isStatement }]) => {
      const probed = isStatement ? `{ __reached(${id}); ${before} }` : `(__reached(${id}), ${before})`;
      return text.slice(0, start) + probed + text.slice(end);
    }, source);
}

/** For each mutant, the tests of the suite that reach it and that pass without it. */
export async function testsReaching(sandbox: Sandbox, mutants: readonly Mutant[], suite: string): Promise<Test[][]> {
  const log = join(sandbox.folder, 'reached.log');
  const originals = new Map([SETUP, ...mutants.map(({ file }) => file)].map((file) => [file, sandbox.read(file)]));
  for (const [file, source] of originals) {
    const own = [...mutants.entries()].filter(([, mutant]) => mutant.file === file);
    sandbox.write(file, file === SETUP ? source + setupOf(log) : withProbes(source, own) + probeOf(log));
  }
  sandbox.write('reached.log', '');
  if (!(await sandbox.build())) throw new Error('the project does not build');
  const results = await sandbox.test(['--project', suite, '--isolate']);
  if (!results) throw new Error(`the ${suite} tests do not run to their end, even without a bug`);
  for (const [file, source] of originals) sandbox.write(file, source);

  const passed = results.filter(({ status }) => status === 'passed');
  const reached = mutants.map(() => new Map<object, Test>());
  for (const line of new Set(sandbox.read('reached.log').split('\n'))) {
    const [id, how, path, name] = line.split('\t');
    // What runs as a file is imported, such as a constant, may matter to any test of that file.
    for (const test of passed.filter((one) => one.path === path && (name === '' || one.name === name))) {
      const tests = reached[Number(id)];
      const needsBuild = how === 'built' || tests.get(test)?.needsBuild === true;
      tests.set(test, {
        file: relative(sandbox.folder, path),
        name: test.name,
        seconds: test.seconds,
        needsBuild,
      });
    }
  }
  return reached.map((tests) => [...tests.values()]);
}
