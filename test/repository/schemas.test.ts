import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import Ajv from 'ajv';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { readMachineFile } from '../../src/index.js';
import { EXAMPLES } from '../support/examples.js';
import { ROOT } from '../support/needs.js';

const validator = (name) =>
  new Ajv({ strict: false }).compile(JSON.parse(readFileSync(join(ROOT, `schema/${name}.schema.json`), 'utf8')));
const VALID = { machine: validator('machine'), scenario: validator('scenario') };
const isValid = (kind, text) => VALID[kind](parse(text));

test.each(EXAMPLES)('the files of %s fit their schemas', (name) => {
  for (const kind of ['machine', 'scenario'])
    expect(isValid(kind, readFileSync(join(ROOT, 'examples', name, `${kind}.yaml`), 'utf8')), kind).toBe(true);
});

test.each([
  ['interrupts: RxRDY', true],
  ['Serial: { Interface: RS-232, baud: "2400" }\nfailsafe: no\nseed:', true],
  ['devices: { Type: Lamps, PINS: port4, active-low: yes }', true],
  ['cards: { type: sbc201, drives: [empty, { file: empty }] }', true],
  ['sockets: { a7: 7437 }', true],
  ['sockets: { A7: 7499 }', false],
  ['devices: { type: lamps }', false],
  ['serail: {}', false],
])('the schema and the reader agree on %j', (text, sound) => {
  const isRead = () => {
    try {
      return Boolean(readMachineFile(text));
    } catch {
      return false;
    }
  };
  expect([isValid('machine', text), isRead()]).toEqual([sound, sound]);
});

test('a scenario with an unknown step does not fit', () => {
  expect([isValid('scenario', 'steps: { wait: 1s }'), isValid('scenario', 'steps: [wiat: 1s]')]).toEqual([true, false]);
});
