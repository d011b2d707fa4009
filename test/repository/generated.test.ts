import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { GENERATED } from '../../scripts/generated.js';
import { ROOT } from '../support/needs.js';

test.each(Object.entries(GENERATED))('%s is what npm run generate makes', (file, make) => {
  expect(readFileSync(join(ROOT, file), 'utf8')).toBe(make());
});
