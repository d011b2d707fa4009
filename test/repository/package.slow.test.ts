import { execFileSync } from 'node:child_process';
import { mkdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith } from '../support/command.js';
import { ROOT } from '../support/needs.js';

test('the packed package takes an empty folder to images that pass its scenario', () => {
  const home = folderWith();
  const run = (cwd, program, ...args) => execFileSync(program, args, { cwd, encoding: 'utf8', stdio: 'pipe' });
  // Packing in place would build again, under the other tests.
  const files = JSON.parse(run(ROOT, 'npm', 'pkg', 'get', 'files'));
  const copy = join(home, 'copy');
  mkdirSync(copy);
  run(ROOT, 'cp', '-R', 'package.json', ...files, copy);
  run(copy, 'npm', 'pkg', 'delete', 'scripts');
  const [{ filename }] = JSON.parse(run(copy, 'npm', 'pack', '--json', '--pack-destination', home));
  run(home, 'tar', '-xzf', filename);

  const project = join(home, 'panel');
  const sbc80 = (cwd, line) => run(cwd, process.execPath, join(home, 'package/dist/cli/main.js'), ...line.split(' '));
  sbc80(home, 'init panel');
  expect(sbc80(project, 'test .')).toContain('1 passed, 0 failed');
  expect(sbc80(project, 'build machine.yaml -o build')).toContain('build/main.A23.bin');
  for (const source of ['main.asm', 'serial.asm']) rmSync(join(project, source));
  expect(sbc80(project, 'test . --machine build/machine.yaml')).toContain('1 passed, 0 failed');
});
