// Writes the files that are made from other files in the repository. A test fails if they fall out of step.
import { writeFileSync } from 'node:fs';
import { GENERATED } from './generated.js';

for (const [file, make] of Object.entries(GENERATED)) writeFileSync(new URL(`../${file}`, import.meta.url), make());
