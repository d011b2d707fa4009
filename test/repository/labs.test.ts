import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readScenario, runScenario } from '../../src/index.js';
import { ROOT } from '../support/needs.js';

const LABS = readdirSync(join(ROOT, 'labs'));

const textOf = (lab, file) => readFileSync(join(ROOT, 'labs', lab, file), 'utf8');

function check(lab, source) {
  const read = (file) => ({ file, source: Buffer.from(file === 'lab.asm' ? source : textOf(lab, file)) });
  return runScenario(readScenario(textOf(lab, 'scenario.yaml'), { read }));
}

test('the course has eight labs', () => expect(LABS).toHaveLength(8));

test.each(LABS)('%s: the starter assembles and fails, and the solution passes with no warning', (lab) => {
  expect(check(lab, textOf(lab, 'lab.asm')).failure).toBeDefined();
  const { failure, warnings, note } = check(lab, textOf(lab, 'solution/lab.asm'));
  expect([failure, warnings, note]).toEqual([undefined, [], undefined]);
});

test.each([
  ['6-serial', 'JZ\tGET'],
  ['6-serial', 'JZ\tPUT'],
  ['8-serial-interrupts', 'PUSH\tH'],
  ['8-serial-interrupts', /(PUSH|POP)\tPSW/g],
  ['8-serial-interrupts', 'CALL\tWORK'],
])('%s: the solution fails without %s', (lab, line) => {
  expect(check(lab, textOf(lab, 'solution/lab.asm').replace(line, '')).failure).toBeDefined();
});
