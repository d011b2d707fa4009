// The harness itself. The original tools are not needed: ours, with a planted fault, stands in for them.

import { expect, test } from 'vitest';
import { compareAssembler } from '../../originals/compare-assembler.js';
import { shrinkList } from '../../originals/shrink.js';
import { randomProgram } from '../../originals/sources/program.js';
import { judge } from '../../originals/verdict.js';
import { assemble } from '../../src/index.js';

const SEEDS = Array.from({ length: 20 }, (_, n) => n);
const toolLike = (dialect, change = (source) => source) => ({
  dialect,
  links: false,
  build([source]) {
    try {
      return { image: assemble(change(source), { dialect }) };
    } catch (error) {
      return { error: error.message };
    }
  },
});

test('a seed gives one program, and another seed another', () => {
  const tool = { dialect: 'm80', links: true };
  expect(randomProgram(tool, 7)).toEqual(randomProgram(tool, 7));
  expect(randomProgram(tool, 7)).not.toEqual(randomProgram(tool, 8));
});

test.each(['intel', 'dri', 'dri-asm', 'm80'])('most programs for %s assemble', (dialect) => {
  const tool = toolLike(dialect);
  const accepted = SEEDS.filter((seed) => judge(randomProgram(tool, seed), tool).outcome === 'same');
  expect(accepted.length).toBeGreaterThan(15);
});

test.each([
  ['\tDB\t1', '\tDB\t2', 'other bytes'],
  ['\tDB\t1', '\tDB\t1,2', 'other bytes'],
  ['\tDB\t1,2\n\tEND\t0', '\tDB\t1,2\n\tEND\t1', 'other bytes'],
  ['\tDB\t1', '\tDB', 'lenient'],
  ['\tDB', '\tDB\t1', 'strict'],
  ['\tDB', '\tDB', 'both refuse'],
])('%j against %j is judged as %s', (ours, theirs, outcome) => {
  expect(
    judge(
      [ours],
      toolLike('intel', () => theirs),
    ).outcome,
  ).toBe(outcome);
});

test('a difference is counted, and shrunk to a few lines', () => {
  const said = [];
  const faulty = toolLike('dri', (source) => source.replaceAll('\tDW\t$\n', '\tDW\t$+1\n'));
  const { differences } = compareAssembler(faulty, { seeds: [1, 2], mostShown: 1, say: (text) => said.push(text) });
  expect(differences).toBe(2);
  expect(said).toEqual([expect.stringMatching(/^--- case 1, other bytes: .*\n(.*\n)?\tDW\t\$\n\tEND.*\n$/)]);
});

test('a list is shrunk to the items that matter', () => {
  expect(shrinkList(SEEDS, (items) => items.includes(3) && items.includes(17))).toEqual([3, 17]);
});
