import { readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { assemble, link } from '../../../src/index.js';
import { filesIn, folderWith, sbc80 } from '../../support/command.js';
import { CRT, scenarioWith, settle, watched } from '../../support/machines.js';

import { ROOT } from '../../support/needs.js';

const SERIAL = 'serial: { interface: rs232, baud: 9600 }\n';
const USART_ON = `
	MVI	A,4EH
	OUT	0EDH
	MVI	A,37H
	OUT	0EDH`;

describe('the second run', () => {
  const IMPATIENT = readFileSync(join(ROOT, 'test/samples/impatient.asm'), 'utf8');
  const PROMPT = IMPATIENT.replace('20000', '1');
  const run = (source, text, options) =>
    scenarioWith({ 'a.asm': source, 'm.yaml': `${SERIAL}program: a.asm` }, `machine: m.yaml\n${text}`, options);

  test('passes a scenario that needs slow typing, with a note', () => {
    const { failure, note } = run(IMPATIENT, 'steps: [type: Q, expect: Q]');
    expect(failure).toBeUndefined();
    expect(note).toMatch(/^line 2: this step failed, and passed only in a second run/);
  });

  test('is turned off by secondRun: false', () => {
    expect(run(IMPATIENT, 'secondRun: false\nsteps: [type: Q, expect: Q]').failure.came).toContain('nothing');
  });

  test('does not rescue a step that came too soon', () => {
    expect(run(PROMPT, 'steps: [type: Q, { expect: Q, after: 500ms }]').failure.came).toContain('too soon');
  });

  test('does not rescue a step that ran past its within', () => {
    expect(run(IMPATIENT, 'steps: [type: Q, { expect: Q, within: 5s }]').failure).toBeDefined();
  });

  test('does not help a later step to its after', () => {
    const steps = 'steps: [type: Q, expect: Q, type: "\\r", wait: 100ms, type: X, { expect: X, after: AFTER }]';
    expect(run(IMPATIENT, steps.replace('AFTER', '1ms')).failure?.came).toBeUndefined();
    expect(run(IMPATIENT, steps.replace('AFTER', '500ms')).failure).toBeDefined();
  });

  test('has its note in the report and in JUnit', () => {
    const cwd = folderWith({
      'a.asm': IMPATIENT,
      'm.yaml': `${SERIAL}program: a.asm`,
      'a.test.yaml': 'machine: m.yaml\nsteps: [type: Q, expect: Q]',
    });
    const { status, out } = sbc80(['test', '.', '--junit', 'a.xml', '--coverage', 'a.lcov'], { cwd });
    const files = filesIn(cwd);
    expect(status).toBe(0);
    expect(out).toContain('note: a.test.yaml, line 2: this step failed');
    expect(files['a.xml']).toContain('<system-out>note: a.test.yaml, line 2: this step failed');
    const echoLine = IMPATIENT.split('\n').indexOf('\tOUT\t0ECH') + 1;
    expect(files['a.lcov']).toContain(`DA:${echoLine},1`);
  });
});

describe('a strict scenario', () => {
  const run = (files, strict = true) =>
    scenarioWith(files, `program: [${Object.keys(files)}]\nstrict: ${strict}\nsteps: [wait: 1ms]`);
  const MAIN = '\tCSEG\nGO:\tJMP\tGO\n';

  test.each([
    ['overlap', { 'a.asm': 'GO:\tJMP\tGO\n\tNOP\n\tORG\t3\n\tRET\n' }],
    ['overlap', { 'a.asm': 'GO:\tJMP\tGO\n\tNOP\n', 'b.asm': '\tORG\t3\n\tRET\n' }],
    ['duplicate-public', { 'a.asm': `\tPUBLIC\tGO\n${MAIN}`, 'b.asm': `\tPUBLIC\tGO\n${MAIN}` }],
    ['lost-carry', { 'a.asm': `${MAIN}\tDS\t200\n`, 'b.asm': '\tCSEG\n\tMVI\tA,HIGH X\n\tDS\t100\nX:\n' }],
    ['label-like-instruction', { 'a.asm': 'XCGH\nGO:\tJMP\tGO\n' }],
    ['unread-escape', { 'a.asm': 'GO:\tJMP\tGO\n\tDB\t"A\\n"\n' }],
    ['empty-fill', { 'a.asm': 'GO:\tJMP\tGO\n\tDS\t0,5\n' }],
  ])('fails with a warning of %s', (kind, files) => {
    const { failure, fileWarnings } = run(files);
    expect(fileWarnings.map((warning) => warning.kind)).toEqual([kind]);
    expect(failure.came).toContain(fileWarnings[0].message);
    expect(run(files, false).failure).toBeUndefined();
  });

  test('passes with a warning of what may be meant', () => {
    const { failure, fileWarnings } = run({ 'a.asm': '\tMOV\tA,1\nGO:\tJMP\tGO\n' });
    expect(failure).toBeUndefined();
    expect(fileWarnings).toMatchObject([{ kind: 'number-as-register', place: { file: 'a.asm', line: 1 } }]);
  });

  test("does not fail for the machine file's program, which it replaces", () => {
    const files = { 'm.yaml': 'program: bad.asm', 'bad.asm': '\tNOP\n\tORG\t0\n\tRET\n', 'a.asm': MAIN };
    const text = 'machine: m.yaml\nprogram: a.asm\nstrict: true\nsteps: [wait: 1ms]';
    expect(scenarioWith(files, text).failure).toBeUndefined();
  });

  test('fails for a conflict of cards, though no time passes', () => {
    const files = { 'm.yaml': 'cards: [{ type: SBC-016, base: 4000H }, { type: SBC-016, base: 4000H }]' };
    const { failure } = scenarioWith(files, 'machine: m.yaml\nstrict: true\nsteps: [check: { 0H: 3EH }]');
    expect(failure.came).toContain('[conflict]');
  });
});

test('run --strict fails with an overlap', () => {
  const cwd = folderWith({ 'a.asm': 'GO:\tJMP\tGO\n\tNOP\n\tORG\t3\n\tRET\n' });
  expect(sbc80(['a.asm', '--strict'], { cwd }).status).toBe(1);
});

test('scenarios are found through a link to a folder, and a circle of links ends', () => {
  const cwd = folderWith({ 'tests/.keep': '', 'more/a.test.yaml': 'steps: [expect: NEVER]' });
  symlinkSync('../more', join(cwd, 'tests/more'));
  symlinkSync('.', join(cwd, 'tests/self'));
  expect(sbc80(['test', 'tests'], { cwd }).out).toContain('0 passed, 1 failed');
});

describe('bytes that firmware places in RAM', () => {
  const warningsOf = (program, config) => settle(watched({ program, ...config }), 10_000).warned;
  const withData = (code) =>
    link([assemble(`\tCSEG\n${code}\n\tJMP\t$\n\tDSEG\nFLAG:\tDB\t0\nBITS:\tDB\t1,2\nSUB:\tRET\n`)]);

  test.each([
    ['a table', '\tLDA\tBITS+1\n\tLDA\tBITS', 'BITS'],
    ['a first value', '\tLXI\tH,FLAG\n\tINR\tM', 'FLAG'],
    ['code', '\tLXI\tSP,4000H\n\tCALL\tSUB', 'SUB'],
  ])('get one warning, with the name, as %s', (_, code, name) => {
    expect(warningsOf(withData(code))).toMatchObject([
      { kind: 'unwritten-ram', cause: expect.stringContaining(`relies on the bytes of ${name},`) },
    ]);
  });

  test('get it for the high half of a word, and for FFH', () => {
    const program = assemble('\tSTA\tWORD\n\tLHLD\tWORD\n\tJMP\t$\n\tORG\t3C00H\nWORD:\tDW\t0FFFFH\n');
    expect(warningsOf(program)[0].cause).toContain('the bytes of WORD,');
  });

  test('are still there, since a warning never changes the run', () => {
    expect(settle(watched({ program: withData('\tLDA\tBITS+1') })).registers.a).toBe(2);
  });

  test('are named by their addresses in an image with no symbols', () => {
    expect(warningsOf({ segments: withData('\tLDA\tBITS').segments })[0].cause).toContain('3C00H-3C03H');
  });

  test('get none if the firmware stores a value first', () => {
    expect(warningsOf(withData('\tXRA\tA\n\tSTA\tFLAG\n\tLDA\tFLAG'))).toEqual([]);
  });

  test('get none in a program that the monitor loads', () => {
    expect(warningsOf(assemble('\tORG\t3D00H\n\tLDA\tBITS\n\tJMP\t$\nBITS:\tDB\t1\n'))).toEqual([]);
  });

  test('get none on a machine that has RAM at 0, whose program is loaded too', () => {
    const config = { onboardMemory: 'off', cards: [{ type: 'SBC-016', base: 0 }] };
    expect(warningsOf(withData('\tLDA\tBITS'), config)).toEqual([]);
  });
});

describe('typed keys reach a loop that also reads a card', () => {
  const echoing = (readAlarm) => `${USART_ON}
WAIT:	INX	H
${readAlarm}
	ANI	1
	JZ	ALARM
	IN	0EDH
	ANI	2
	JZ	WAIT
	IN	0ECH
	OUT	0ECH
	JMP	WAIT
ALARM:	OUT	0ECH
	JMP	$
`;
  const card = (attach) => ({ name: 'alarm', attach });
  const alwaysHigh = { read: () => 1 };

  /** One port reads either of two registers, so its last value is not the next. */
  const selecting = card((slot) => {
    const state = slot.circuit.state({ selected: 0 });
    slot.ports(0x10, 1, { read: () => state.selected, write: (_, data) => Object.assign(state, { selected: data }) });
  });
  const READ_BOTH = '\tMVI\tA,1\n\tOUT\t10H\n\tIN\t10H\n\tMOV\tB,A\n\tXRA\tA\n\tOUT\t10H\n\tIN\t10H\n\tXRA\tB';

  test.each([
    ['a port', '\tIN\t10H', { type: 'stand-in', base: 0x10 }, 100],
    ['a register in memory', '\tLDA\t8000H', card((slot) => slot.memory(0x8000, 1, alwaysHigh)), 3000],
    ['a port with two registers', READ_BOTH, selecting, 3000],
  ])('through %s', (_, readAlarm, alarm, ms) => {
    const machine = watched({ ...CRT, cards: [alarm], program: assemble(echoing(readAlarm)) });
    machine.type('HELLO');
    expect(settle(machine, ms).printed).toBe('HELLO');
  });
});

describe('a typed key', () => {
  const run = (loop) =>
    scenarioWith(
      { 'a.asm': `${USART_ON}\n\tXRA\tA\n\tSTA\t3C00H\n${loop}`, 'm.yaml': `${SERIAL}program: a.asm` },
      'machine: m.yaml\nsecondRun: false\nsteps: [type: X, wait: 500ms, check: { 3C00H: 0 }]',
    );

  test('reaches a counting loop that waits for any key', () => {
    const { failure } = run(`
WAIT:	INX	H
	IN	0EDH
	ANI	2
	JZ	WAIT
	IN	0ECH
	MVI	A,1
	STA	3C00H
	JMP	WAIT`);
    expect(failure.came).toBe('3C00H = 01H');
  });

  test('that is still waiting at the last check gets a note', () => {
    expect(run('BUSY:\tINX\tH\n\tJMP\tBUSY').note).toContain('had not yet been given 1 typed key');
  });
});
