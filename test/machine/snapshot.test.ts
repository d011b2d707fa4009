import { readdirSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Machine, milliseconds, restoreSnapshot, saveSnapshot } from '../../src/index.js';
import { folderWith, sbc80, statsOf } from '../support/command.js';
import { EXAMPLES, exampleConfig } from '../support/examples.js';
import { bytes } from '../support/machines.js';

function finish(machine, until, heard) {
  for (const emitter of [machine.output, machine.printer]) emitter.listen((byte) => heard.push(byte));
  machine.run({ until, stopWhenIdle: false });
  return machine;
}

const cases = [
  ['the monitor reading a tape', {}, 3500],
  ...EXAMPLES.map((name) => [name, exampleConfig(name), name === 'hello' ? 2500 : 120]),
];

test.each(cases)('%s, cut at any instruction, ends as it does uncut', (_, config, ms) => {
  const end = milliseconds(ms);
  const begin = () => {
    const machine = new Machine(config);
    if (machine.console === 'teletype') machine.loadTape(bytes(':013D00005A68:00'));
    machine.type('R\rSome more keys, to keep a fast line busy for a while.\r');
    return machine;
  };
  const expected = [];
  const uncut = saveSnapshot(finish(begin(), end, expected));
  fc.assert(
    fc.property(fc.uniqueArray(fc.noBias(fc.nat(end)), { minLength: 10, maxLength: 10 }), (cuts) => {
      const heard = [];
      let machine = begin();
      for (const cut of cuts.sort((a, b) => a - b))
        machine = restoreSnapshot(saveSnapshot(finish(machine, cut, heard)));
      expect(JSON.parse(saveSnapshot(finish(machine, end, heard))).state).toEqual(JSON.parse(uncut).state);
      expect(heard).toEqual(expected);
    }),
    { numRuns: 2 },
  );
});

test('--save in the middle of a character, then --restore, gives the uncut run', () => {
  const cwd = folderWith();
  const input = 'D0,F\n';
  const whole = sbc80(['--stats'], { cwd, input });
  const first = sbc80(['--stop-after', '3456ms', '--save', 'cut.json'], { cwd, input });
  const second = sbc80(['--restore', 'cut.json', '--save', 'cut.json', '--stats'], { cwd });
  expect([first.out + second.out, statsOf(second)]).toEqual([whole.out, statsOf(whole)]);
  expect(readdirSync(cwd)).toEqual(['cut.json']);
});

test('the command refuses a damaged snapshot, and names its file', () => {
  const cwd = folderWith({ 's.json': saveSnapshot(new Machine()).slice(0, 5000) });
  expect(sbc80(['--restore', 's.json'], { cwd })).toMatchObject({
    status: 2,
    err: expect.stringMatching(/^sbc80: s.json: .*cut short/),
  });
});

test('each option beside --restore is honoured or refused', () => {
  const cwd = folderWith({ 's.json': saveSnapshot(new Machine()) });
  const restored = (...args) => sbc80(['--restore', 's.json', ...args], { cwd, input: 'D8000,8000\r' });
  expect(restored().err).toContain('[bus-timeout]');
  expect(restored('--ignore', 'bus-timeout')).toMatchObject({ status: 0, err: '' });
  expect(restored('--ignore', 'nope').err).toContain('not a kind of warning');
  expect(restored('--drive', 'b.img').err).toContain('s.json: a snapshot holds its own program, ROM and diskettes');
  expect(sbc80(['--accept-changed-disks']).err).toContain('goes with --restore');
});
