import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { readMachineFile } from '../../src/index.js';
import { ROOT } from './needs.js';

export const EXAMPLES = readdirSync(join(ROOT, 'examples'));

export function read(name, from) {
  const file = join(dirname(from), name);
  return { file, source: new Uint8Array(readFileSync(file)) };
}

export function exampleConfig(name) {
  const file = join(ROOT, 'examples', name, 'machine.yaml');
  return readMachineFile(readFileSync(file), { file, read });
}
