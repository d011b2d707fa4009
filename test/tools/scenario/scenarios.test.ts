import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readScenario, runScenario } from '../../../src/index.js';
import { folderWith, sbc80 } from '../../support/command.js';
import { EXAMPLES } from '../../support/examples.js';
import { bytes } from '../../support/machines.js';

const FILES = {
  'blink.asm':
    ' MVI A,8BH\n OUT 0E7H\nAGAIN: CMA\n OUT 0E4H\n STA FLAG\n MVI B,100\nWAIT: DCR B\n JNZ WAIT\n JMP AGAIN\nFLAG EQU 3D00H',
  'halt.asm': ' LXI SP,4000H\n EI\n HLT\n ORG 38H\n JMP $',
  'ram.asm': ' ORG 3D00H\nSTART: LDA DATA\nDONE: JMP DONE\nDATA: DB 7',
  'panel.yaml':
    'program: blink.asm\ndevices: [{ type: lamps, name: signal, pins: port1.0-2 }, { type: button, name: walk, pin: port6.4 }]',
  'blank.img': '\xe5'.repeat(77 * 26 * 128),
  'tape.hex': ':013D00005A68\r\n:00000001FF',
};
const run = (text) =>
  runScenario(readScenario(text, { file: 's.yaml', read: (name) => ({ file: name, source: bytes(FILES[name]) }) }));
const blink = (...steps) => run(`program: blink.asm\nsteps:\n${steps.map((step) => `  - ${step}\n`).join('')}`);

test('every example has a scenario, and it passes', () => {
  expect(sbc80(['test', 'examples'])).toMatchObject({
    status: 0,
    err: '',
    out: expect.stringContaining(`\n${EXAMPLES.length} passed, 0 failed\n`),
  });
});

test('the monitor, a tape and a reset', () => {
  const steps =
    '[expect: MONITOR, tape: tape.hex, type: "r\\nD3D00,3D00\\r", { expect: "3D00 5A\\r\\n", within: 9s }, reset: true, expect: MONITOR, check: { 3D00H: 5AH }]';
  expect(run(`steps: ${steps}`).failure).toBeUndefined();
});

test('two texts that arrive together are both found, in their order', () => {
  expect(run('steps: [wait: 3s, expect: 80/10, expect: MONITOR]').failure).toBeUndefined();
  expect(run('steps: [wait: 3s, expect: MONITOR, expect: 80/10]').failure).toMatchObject({
    came: '"\\n.", and then the machine was idle',
  });
});

test('time between events is exact to the state', () => {
  const round = 4 + 10 + 13 + 7 + 100 * 15 + 10;
  const bound = (least, most) =>
    [
      blink('reach: AGAIN', `{ reach: AGAIN, after: ${least} states, within: ${most} states }`),
      blink(
        'await: { J1-43: 1 }',
        'await: { J1-43: 0 }',
        `{ await: { J1-43: 1 }, after: ${least} states, within: ${most} states }`,
      ),
    ].map(({ failure }) => failure === undefined);
  expect([bound(round, round), bound(round + 1, round + 9), bound(0, round - 1)]).toEqual([
    [true, true],
    [false, false],
    [false, false],
  ]);
});

test('registers, flags and memory are set, awaited and checked', () => {
  expect(
    blink(
      'reach: AGAIN',
      'set: { A: 0F0H, 3D01H: [1, 2] }',
      'await: { FLAG: 0FH }',
      'check: { a: 15, port1: F0H, FLAG+1: [1, 2], PC: WAIT-2 }',
    ).failure,
  ).toBeUndefined();
});

test('a failure shows what was expected, what came, and the last instructions', () => {
  const cwd = folderWith({
    ...FILES,
    's.yaml': 'name: "a <b> & \\x07"\nprogram: blink.asm\nsteps:\n  - reach: WAIT\n  - check: { B: 99, A: 74H }',
  });
  const { status, out } = sbc80(['test', 's.yaml', '--junit', 'r.xml', '--coverage', 'c.info'], { cwd });
  expect(status).toBe(1);
  expect(out).toMatch(
    /s\.yaml, line 5\n {2}expected: B = 63H\n {2}actual: +B = 64H\n {2}hint: .*\n {2}last instructions:.*STA {2}FLAG\n.*MVI {2}B,64H\nblink.asm +66% +6 of 9 lines\n0 passed, 1 failed\n$/s,
  );
  expect(readFileSync(join(cwd, 'r.xml'), 'utf8')).toMatch(
    /tests="1" failures="1".*name="a &lt;b&gt; &amp; \?".*<failure message="expected B = 63H">/s,
  );
  expect(readFileSync(join(cwd, 'c.info'), 'utf8')).toContain('DA:3,1');
});

test('a warning fails a strict scenario', () => {
  const steps = 'steps: [type: "D8000,8000\\r", expect: 8000 00]';
  expect([run(steps).failure, run(`strict: true\n${steps}`).failure.came]).toEqual([
    undefined,
    expect.stringContaining('bus-timeout'),
  ]);
});

test('shards share out the suite, each scenario once', () => {
  const cwd = folderWith(Object.fromEntries([...'abcde'].map((name) => [`t/${name}.test.yaml`, 'steps: [wait: 1ms]'])));
  const shares = [1, 2, 3].map((n) => sbc80(['test', 't', '--shard', `${n}/3`], { cwd }).out.match(/\w(?=\.test)/g));
  expect(shares).toEqual([['a', 'd'], ['b', 'e'], ['c']]);
  expect(sbc80(['test', 't', '--shard', '4/3'], { cwd }).status).toBe(2);
});

test.each([
  ['steps:\n  - check: {}', 'name at least one place'],
  ['steps:\n  - check: { 3D00H: [] }', 'each place needs a value'],
  ['steps:\n  - { expect: a, after: 2s, within: 1s }', 'line 2: steps[1]: after is later than within'],
  ['rom: blink.asm\nboot: blank.img\nsteps: [wait: 1ms]', 'has its own firmware; leave out rom'],
  ['rom: blink.asm\nprogram: blink.asm\nsteps: [wait: 1ms]', 'is the firmware; leave out rom'],
  ['steps: []', 'at least one step'],
  ['steps:\n  - { type: a, expect: b }', 'line 2: steps[1]: a step needs exactly one of'],
  ['steps:\n  - { type: a, within: 1s }', 'go with expect, await or reach'],
  ['steps:\n  - expct: a', 'line 2: steps[1]: unknown key "expct"'],
  ['steps:\n  - check: { 4000: 1 }', 'line 2: "4000" does not say that it is hex'],
  ['steps:\n  - check: { NOWHERE: 1 }', 'line 2: in "NOWHERE"'],
  ['steps:\n  - { expect: a, since: never }', 'no earlier step has the mark'],
])('%j is bad input', (text, message) => {
  expect(() => run(text)).toThrow(message);
});

test('M is the byte at HL, wherever HL is by then', () => {
  expect(
    blink('reach: AGAIN', 'set: { HL: 3D20H, M: 10H }', 'check: { 3D20H: 10H, M: 10H, "[HL]": 10H }').failure,
  ).toBeUndefined();
});

test('a halt may wait for a pin that a later step sets', () => {
  expect(
    run('program: halt.asm\nstrict: true\nsteps: [wait: 1ms, set: { J1-49: 0 }, reach: 38H]').failure,
  ).toBeUndefined();
});

test('a first check or set finds the program loaded', () => {
  const steps = '[check: { DATA: 7 }, set: { DATA: 9 }, reach: START, reach: DONE, check: { A: 9 }, expect: MONITOR]';
  expect(run(`program: ram.asm\nsteps: ${steps}`).failure).toBeUndefined();
});

const onPanel = (steps) => run(`machine: panel.yaml\nsteps: ${steps}`);

test('a step that mistakes a device is told how to name it', () => {
  expect(onPanel('[press: walk, check: { A: 0, B: 1, BC: 0 }]').failure.came).toContain('set: { walk: press }');
  expect(onPanel('[check: { signal: green }]').failure.expected).toContain('cannot show: write 3 of');
  expect(() => onPanel('[check: { lamps: "..." }]')).toThrow('"signal" or "walk"');
  expect(() => onPanel('[await: { signal: "...", within: 1s }]')).toThrow('within goes beside the places');
});
