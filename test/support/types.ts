import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { expect } from 'vitest';
import { ROOT } from './needs.js';

export function tsc(args, cwd = ROOT) {
  const { status, stdout } = spawnSync(join(ROOT, 'node_modules/.bin/tsc'), args, { cwd, encoding: 'utf8' });
  expect([status, stdout]).toEqual([0, '']);
}

export const writeDeclarations = (folder) => tsc(['-p', 'tsconfig.types.json', '--outDir', folder]);
