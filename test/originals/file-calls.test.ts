// The parts of the comparison with CP/M that need no CP/M.
import { describe, expect, test } from 'vitest';
import { answerOf, compareAnswers, compareFiles } from '../../originals/file-calls/differences.js';
import { generateSequence } from '../../originals/file-calls/generate.js';
import { OurSystem } from '../../originals/file-calls/our-system.js';
import { FCBS, labelled, OPEN, WRITTEN } from '../../originals/file-calls/sequence.js';
import { concatBytes, latin1 } from '../../src/core/bytes.js';
import { bytes } from '../support/machines.js';

describe('the generator', () => {
  test('gives the same sequence for the same seed', () => {
    expect(generateSequence(7)).toEqual(generateSequence(7));
  });

  test('uses every disk function', () => {
    const steps = Array.from({ length: 60 }, (_, seed) => generateSequence(seed + 1).steps).flat();
    const codes = new Set(steps.map((step) => (step.kind === 'rename' ? 23 : step.code)));
    const wanted = [...Array.from({ length: 25 }, (_, n) => 13 + n), 40];
    expect(wanted.filter((code) => !codes.has(code))).toEqual([]);
  });
});

describe('two answers', () => {
  function openLast(...sizes) {
    const system = new OurSystem(sizes.map((size, n) => ({ drive: 0, name: 'AF'[n], size, readOnly: false })));
    system.write(FCBS, bytes('\0F          '));
    const answer = answerOf(system, OPEN, FCBS);
    system.finish();
    return answer;
  }

  test('agree if only the numbers of the blocks differ', () => {
    expect(compareAnswers(OPEN, openLast(0, 128), openLast(128, 128))).toBeUndefined();
  });

  test('differ if RC does', () => {
    expect(compareAnswers(OPEN, openLast(0, 128), openLast(0, 256)).kind).toBe('function 15: FCB');
  });
});

describe('the files that are left', () => {
  const [one, two] = [labelled(`${WRITTEN}1`), labelled(`${WRITTEN}2`)];
  const left = (...parts) => new Map([['A0:F', { bytes: concatBytes(parts), readOnly: false }]]);

  test.each([
    ['a missing file', new Map(), [], 'files left: names'],
    ['another record', left(two), [], 'files left: contents'],
    ['one more record', left(one, two), [], 'files left: size'],
    ['one more record that was not closed', left(one, two), [latin1(two)], undefined],
  ])('with %s', (_, ours, unclosed, kind) => {
    expect(compareFiles(left(one), ours, { unclosed: new Set(unclosed), spared: new Set() })?.kind).toBe(kind);
  });
});
