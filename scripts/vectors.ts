// npm run vectors -- FILE.jsonl.gz ...
import { resolve } from 'node:path';
import { checkVector, readVectors, type Vector } from './vector-check.js';

function load(file: string): Vector[] {
  try {
    return readVectors(resolve(process.env.INIT_CWD ?? '.', file));
  } catch (error) {
    console.error(`${file}: ${(error as Error).message}`);
    return process.exit(2);
  }
}

const vectors = process.argv.slice(2).flatMap(load);
if (vectors.length === 0) {
  console.error('no vectors; usage: npm run vectors -- FILE.jsonl.gz');
  process.exit(2);
}
const failures = vectors.flatMap((vector) => checkVector(vector) ?? []);
for (const failure of failures.slice(0, 20)) console.log(failure);
console.log(`${vectors.length - failures.length} passed, ${failures.length} failed`);
process.exitCode = failures.length > 0 ? 1 : 0;
