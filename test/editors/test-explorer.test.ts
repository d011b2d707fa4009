import { join } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { runInWorker } from '../../editors/vscode/src/run-in-worker.js';
import { Sessions } from '../../editors/vscode/src/sessions.js';
import { TestExplorer } from '../../editors/vscode/src/test-explorer.js';
import { tryScenario } from '../../editors/vscode/src/try-scenario.js';
import { filesRead } from '../../src/cli/files/reading.js';
import { folderWith } from '../support/command.js';
import { cancellation, debug, startSession, TestRunProfileKind, Uri, useFakeVsCode } from '../support/fake-vscode.js';

const editor = useFakeVsCode();
const PASSED = { name: 'it works', time: 0, warnings: [] };

async function explorerOf(files, runFile = vi.fn(async () => ({ result: PASSED }))) {
  editor.files = files;
  const sessions = new Sessions();
  const explorer = new TestExplorer(runFile, sessions);
  await nextTurn();
  const { token, cancel } = cancellation();
  const start = (kind, request = {}) => editor.controller.profiles[TestRunProfileKind[kind]](request, token);
  return { explorer, sessions, runFile, start, cancel };
}

const labels = () => [...editor.controller.items.values()].map(({ label }) => label);
const itemsIn = (state) => editor.run[state].mock.calls.map(([{ label }]) => label);
const output = () => editor.run.appendOutput.mock.calls.map(([text]) => text).join('');

describe('the list', () => {
  test('has the files that sbc80 test would run, each with a button on its first line', async () => {
    await explorerOf(['a.test.yaml', 'b/scenario.yml', 'machine.yaml', '.github/test.yml', 'node_modules/test.yaml']);
    expect(labels()).toEqual(['a.test.yaml', 'b/scenario.yml']);
    expect(editor.controller.items.get('file:///w/a.test.yaml').range).toMatchObject({ line: 0, endLine: 0 });
  });

  test('gains a new scenario', async () => {
    await explorerOf([]);
    for (const name of ['machine.yaml', 'a.test.yaml']) editor.created.fire(Uri.file(`/w/${name}`));
    expect(labels()).toEqual(['a.test.yaml']);
  });

  test.each([
    ['b/scenario.yaml', []],
    ['b', []],
    ['b/scen', ['b/scenario.yaml']],
  ])('when %s is deleted, is %j', async (name, left) => {
    await explorerOf(['b/scenario.yaml']);
    editor.files = [];
    editor.deleted.fire(Uri.file(`/w/${name}`));
    await nextTurn();
    expect(labels()).toEqual(left);
  });

  test('is made again on request, and when the folders change, until the extension ends', async () => {
    const { explorer } = await explorerOf([]);
    editor.files = ['a.test.yaml'];
    await editor.controller.refreshHandler();
    expect(labels()).toEqual(['a.test.yaml']);
    editor.files = [];
    editor.foldersChanged.fire();
    await nextTurn();
    expect(labels()).toEqual([]);
    explorer.dispose();
    expect(editor.foldersChanged.listeners.size).toBe(0);
  });
});

describe('a run', () => {
  const FILES = ['c.test.yaml', 'a.test.yaml', 'b.test.yaml'];

  test('takes all but those left out, in order', async () => {
    const { start, runFile } = await explorerOf(FILES);
    await start('Run', { exclude: [editor.controller.items.get('file:///w/b.test.yaml')] });
    expect(runFile.mock.calls.map(([{ file }]) => file)).toEqual(['/w/a.test.yaml', '/w/c.test.yaml']);
    for (const state of ['enqueued', 'started', 'passed'])
      expect(itemsIn(state)).toEqual(['a.test.yaml', 'c.test.yaml']);
    expect(editor.run.end).toHaveBeenCalledOnce();
  });

  test('takes only those that are chosen', async () => {
    const { start } = await explorerOf(FILES);
    await start('Run', { include: [editor.controller.items.get('file:///w/b.test.yaml')] });
    expect(itemsIn('passed')).toEqual(['b.test.yaml']);
  });

  test('looks for three hints at most', async () => {
    const { start, runFile } = await explorerOf([...'abcde'].map((name) => `${name}.test.yaml`));
    const failure = { place: {}, expected: 'A', came: 'B', trace: [], clues: {} };
    runFile.mockResolvedValueOnce({ result: PASSED }).mockResolvedValue({ result: { ...PASSED, failure } });
    await start('Run');
    expect(runFile.mock.calls.map(([{ wantsHint }]) => wantsHint)).toEqual([true, true, true, true, false]);
  });

  test('that is cancelled skips the rest, and passes none', async () => {
    const { start, cancel, runFile } = await explorerOf(FILES);
    runFile.mockImplementation(async () => cancel() ?? { stopped: true });
    await start('Run');
    expect(runFile).toHaveBeenCalledOnce();
    expect(itemsIn('skipped')).toEqual(FILES.toSorted());
    expect(itemsIn('passed')).toEqual([]);
  });
});

describe('a result', () => {
  async function runOf(steps, source = ' MVI A,5\n JMP $', wantsHint = false) {
    const folder = folderWith({
      'a.asm': source,
      'a.test.yaml': `program: a.asm\nsteps:\n  - wait: 1ms\n  - ${steps}`,
    });
    onTestFinished(() => filesRead.clear());
    const { start } = await explorerOf(['a.test.yaml'], async () =>
      tryScenario({ file: join(folder, 'a.test.yaml'), wantsHint }),
    );
    await start('Run');
    return { folder };
  }

  test('that passes has its warnings in the output', async () => {
    await runOf('check: { B: 5 }', ' MVI B,5\n MOV A,1\n STA 0\n JMP $');
    expect(itemsIn('passed')).toEqual(['a.test.yaml']);
    expect(output()).toMatch(/^ok .*\(.* ms\)\r\nwarning: .*a.asm, line 2.*\r\nwarning: .*rom-write]\r\n$/);
  });

  test('that fails has its message at its step', async () => {
    const { folder } = await runOf('check: { A: 6 }');
    expect(editor.run.failed.mock.lastCall[1]).toMatchObject({
      message: expect.stringMatching(/^expected: A = 06H\nactual: +A = 05H/),
      location: { uri: { fsPath: join(folder, 'a.test.yaml') }, range: { line: 3 } },
    });
    expect(output()).toMatch(/^FAIL .*\r\n.*line 4\r\n/);
    expect(itemsIn('passed')).toEqual([]);
  });

  test.each([true, false])('that fails has a hint if one is wanted: %s', async (wantsHint) => {
    await runOf('check: { A: 10H }', ' MVI A,10\n JMP $', wantsHint);
    expect(/^hint: .*10H/m.test(editor.run.failed.mock.lastCall[1].message)).toBe(wantsHint);
  });

  test.each([
    ['expct: A', undefined, 'a.test.yaml', 3, /^steps.2.: unknown key "expct"/],
    ['expect: A', ' NOP\n JMP NOWHERE', 'a.asm', 1, /^NOWHERE is not defined/],
  ])('of %j and %j is an error in %s', async (step, source, file, line, message) => {
    const { folder } = await runOf(step, source);
    expect(editor.run.errored.mock.lastCall[1]).toMatchObject({
      message: expect.stringMatching(message),
      location: { uri: { fsPath: join(folder, file) }, range: { line } },
    });
  });

  test('of an error with no line names its file, at the top of the scenario, and is safe on a terminal', async () => {
    const error = { message: 'no \x1b', place: { file: '/w/x.hex' } };
    await (await explorerOf(['a.test.yaml'], async () => ({ error }))).start('Run');
    expect(editor.run.errored.mock.lastCall[1]).toMatchObject({
      message: '/w/x.hex: no \x1b',
      location: { uri: { fsPath: '/w/a.test.yaml' }, range: { line: 0 } },
    });
    expect(output()).toBe('ERROR /w/x.hex: no \\x1B\r\n');
  });

  test('has its note in the output', async () => {
    await (await explorerOf(['a.test.yaml'], async () => ({ result: { ...PASSED, note: 'slow' } }))).start('Run');
    expect(output()).toContain('note: slow');
  });
});

describe('under the debugger', () => {
  async function debugging(whileStarting = (_adapter) => true) {
    const { start, sessions, cancel } = await explorerOf(['a.test.yaml']);
    const started = { cancel };
    debug.startDebugging.mockImplementation(async (_folder, entry) => {
      started.other = startSession(sessions, { program: '/w/other.asm' });
      Object.assign(started, startSession(sessions, entry));
      return whileStarting(started);
    });
    const done = start('Debug');
    await nextTurn();
    return { ...started, done };
  }

  test('a result is shown at once, and the run ends with the session', async () => {
    const { send, tracker, other, done } = await debugging();
    expect(debug.startDebugging.mock.lastCall[1]).toMatchObject({ type: 'sbc80', program: '/w/a.test.yaml' });
    other.tracker.onExit();
    for (const _ of 'twice') send('sbc80/result', PASSED);
    await nextTurn();
    expect(itemsIn('passed')).toEqual(['a.test.yaml']);
    expect(editor.run.end).not.toHaveBeenCalled();
    tracker.onExit();
    await done;
    expect(itemsIn('skipped')).toEqual([]);
  });

  test('cancelling stops the session, and the scenario has not passed', async () => {
    const { cancel, session, tracker, done } = await debugging();
    cancel();
    expect(debug.stopDebugging).toHaveBeenCalledExactlyOnceWith(session);
    tracker.onExit();
    await done;
    expect(itemsIn('skipped')).toEqual(['a.test.yaml']);
  });

  test('a launch that fails is an error', async () => {
    await (await debugging(({ send }) => send('sbc80/launchFailed', { message: 'bad', place: {} }) ?? false)).done;
    expect(editor.run.errored.mock.lastCall[1].message).toBe('bad');
  });

  test('a session that is over before it is known to have started ends the run', async () => {
    await (await debugging(({ tracker }) => tracker.onExit() ?? true)).done;
    expect(editor.run.end).toHaveBeenCalledOnce();
  });
});

describe('a worker', () => {
  const inWorker = (script, { token } = cancellation()) =>
    runInWorker(join(folderWith({ 'w.cjs': script }), 'w.cjs'), 'a.yaml', token);

  test('is given the file, and answers', async () => {
    const script = "const w = require('node:worker_threads'); w.parentPort.postMessage({ result: w.workerData })";
    expect(await inWorker(script)).toEqual({ result: 'a.yaml' });
  });

  test('that throws is an error', async () => {
    expect((await inWorker("throw new Error('broken')")).error.message).toContain('broken');
  });

  test('that never ends can be stopped', async () => {
    const source = cancellation();
    const outcome = inWorker('for (;;);', source);
    source.cancel();
    expect(await outcome).toEqual({ stopped: true });
  });
});
