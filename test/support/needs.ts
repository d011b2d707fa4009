import { existsSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe } from 'vitest';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const SHARED = join(ROOT, '../shared');

export const shared = (path) => new Uint8Array(readFileSync(join(SHARED, path)));

export const onPath = (program) =>
  (process.env.PATH ?? '')
    .split(delimiter)
    .map((folder) => join(folder, program))
    .find(existsSync);

function pathOf(need) {
  if (need === '../shared') return join(SHARED, 'design.md');
  return need.startsWith('/') ? need : onPath(need);
}

/** A suite that needs something from outside the repository. Without it the suite says so and skips, except in CI. */
export function describeWith(need, title, body) {
  const path = pathOf(need);
  const present = path !== undefined && existsSync(path);
  if (present) return describe(title, body);
  if (process.env.SBC80_NO_SKIP) throw new Error(`"${title}" needs ${need}`);
  process.stderr.write(`skipped: "${title}" needs ${need}\n`);
  return describe(title, (test) => test.skip(`needs ${need}`));
}
