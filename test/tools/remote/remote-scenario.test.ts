import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Machine, readScenario } from '../../../src/index.js';
import { runRemoteScenario } from '../../../src/tools/remote/remote-scenario.js';
import { twinLine } from '../../../src/tools/remote/twin-line.js';
import { bytes } from '../../support/machines.js';
import { ROOT } from '../../support/needs.js';

const onBoard = (scenario, config = {}, baud = 110) => runRemoteScenario(scenario, twinLine(new Machine(config), baud));
const written = (text, files = {}) => readScenario(text, { read: (file) => ({ file, source: bytes(files[file]) }) });
const skippedIn = ({ skipped }) => skipped.map(({ place, reason }) => `${place.line} ${reason}`);

function example(name) {
  const read = (file) => ({ file, source: readFileSync(join(ROOT, 'examples', name, file)) });
  return readScenario(read('scenario.yaml').source, { read });
}

test('hello is loaded and passes, and the steps that the console cannot reach are named', async () => {
  const result = await onBoard(example('hello'));
  expect(result.failure).toBeUndefined();
  expect(skippedIn(result)).toEqual([
    '6 the monitor prints this only at reset',
    '7 reach looks at the program counter',
    '8 check looks at registers, memory or pins',
  ]);
});

test('firmware that is in its sockets is typed at', async () => {
  const scenario = example('serial-echo');
  expect((await onBoard(scenario, scenario.open().config, 9600)).failure).toBeUndefined();
});

test('commands that print between their keys lose none', async () => {
  const steps = 'steps:\n- type: "S3D00 11 22 33\\rD3D00,3D02\\r"\n- expect: 3D00 11 22 33';
  expect((await onBoard(written(steps))).failure).toBeUndefined();
});

test.each([
  ['text that never comes', '{ expect: NOTHING, within: 2s }', /3C02-/],
  ['text that comes too soon', '{ expect: 3C02, after: 5s }', /^too soon, after/],
])('%s fails, with what came', async (_, step, came) => {
  const { failure } = await onBoard(written(`steps:\n- type: XS\n- ${step}`));
  expect([failure.place.line, failure.came]).toEqual([3, expect.stringMatching(came)]);
});

test('a step that acts on the board ends the scenario', async () => {
  const result = await onBoard(written('steps:\n- set: { A: 1 }\n- expect: NOTHING'));
  expect([result.failure, ...skippedIn(result)]).toEqual([
    undefined,
    '2 set changes registers, memory or pins',
    '3 it follows a step that could not be done',
  ]);
});
