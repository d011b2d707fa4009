import { describe, expect, test, vi } from 'vitest';
import { projectIn } from '../../../src/web/projects/share-link.js';
import { all, fill, idle, named, one, press, text, texts, usePage } from '../../support/page.js';
import { frameWith, lab, show, showState, showUnbuilt } from '../../support/views.js';
import { filesOf, LAMPS } from '../../support/workbench.js';

usePage();

describe('the toolbar', () => {
  test('pauses, runs and sets the speed', async () => {
    const bench = await show('Toolbar');
    expect(text('.activity')).toBe('Waiting');
    await press('Pause');
    expect(text('.status')).toMatch(/^Paused0\.\d{6} s$/);
    const { transcript } = bench;
    await press('Run');
    expect(text('.status')).toMatch(/^Waiting0\.\d s$/);
    expect(bench.transcript).toBe(transcript);
    await fill(named('Speed'), '1');
    expect(bench.speed).toBe('instruction');
    expect(bench.frame.live).toBeDefined();
  });

  test.each([
    ['\tORG 0\n\tSTA 0\n\tJMP $', 'Waiting1 warning', 'Pause'],
    ['\tORG 0\n\tHLT', 'Halted', 'Restart'],
    ['\tJMP NOWHERE', 'Not built', 'Run'],
  ])('for %j says %s', async (source, status, button) => {
    await show('Toolbar', { ...LAMPS, 'main.asm': source });
    expect(text('.status')).toMatch(new RegExp(`^${status}`));
    expect(text('.run')).toBe(button);
    expect(named('Reset').disabled).toBe(button === 'Run');
  });

  test('names the step to undo or redo', async () => {
    const bench = await show('Toolbar');
    await bench.edit({ kind: 'jumper', jumper: '52-53', fitted: true });
    await idle();
    await press('Undo');
    expect(named('Undo').disabled).toBe(true);
    expect(named('Redo').title).toBe('Redo jumper 52-53');
  });

  test('shares a link that holds the project', async () => {
    const bench = await showUnbuilt('Toolbar');
    await press('Share');
    await vi.waitUntil(async () => (await idle(0)) ?? named('Link'), { interval: 2 });
    const { hash, href } = new URL(named('Link').value);
    expect(await projectIn(hash)).toEqual(bench.project);
    expect(href).toBe(`http://127.0.0.1/lab/${hash}`);
    expect(named('HTML to embed it').value).toContain(`src="http://127.0.0.1/lab/?embed${hash}" title="Mine"`);
    expect(text('dialog')).toContain('only on this computer');
    expect(text('dialog')).not.toMatch(/student|mail may cut/);
    await press('Close');
    expect(one('dialog')).toBeNull();
  });
});

describe('the status', () => {
  const MAXIMUM = Number.POSITIVE_INFINITY;

  test.each([
    ['running', MAXIMUM, 1234.4, 'Running, 1,234 times real'],
    ['running', MAXIMUM, 1.5, 'Running, 2 times real'],
    ['running', MAXIMUM, 1, 'Running'],
    ['running', 10, 10, 'Running'],
    ['waiting', MAXIMUM, 10, 'Waiting'],
  ])('of a machine %s at speed %d and pace %d', async (activity, speed, pace, words) => {
    await showState('Toolbar', { speed, frame: frameWith({ activity, pace, time: 3 * 18_432_000 }) });
    expect(texts('.status span')).toEqual([words, '3.0 s']);
  });

  test('before the first frame counts no old warnings', async () => {
    await showState('Toolbar', { transcript: { warnings: [{}] } });
    expect(text('.status')).toBe('Starting');
  });
});

describe("the toolbar's controls", () => {
  test('each speed is what its name says', async () => {
    const bench = await showState('Toolbar');
    const speeds = {};
    for (const option of all('option')) {
      await fill(named('Speed'), option.value);
      speeds[option.textContent] = bench.speed;
    }
    expect(speeds).toEqual({
      'A cycle at a time': 'cycle',
      'An instruction at a time': 'instruction',
      '1/1000 speed': 1 / 1000,
      '1/100 speed': 1 / 100,
      '1/10 speed': 1 / 10,
      'Real speed': 1,
      '10 times': 10,
      Maximum: Number.POSITIVE_INFINITY,
    });
  });

  test.each([
    ['running', 'Pause', ['pause']],
    ['paused', 'Run', ['go', 'continue']],
    ['paused', 'Reset', ['reset']],
  ])('while %s, %s asks for %j', async (activity, name, request) => {
    const bench = await showState('Toolbar', { frame: frameWith({ activity }) });
    await press(name);
    expect(bench.ask.mock.calls).toEqual([request]);
  });

  test('Run builds a paused machine again if its source has changed', async () => {
    const bench = await showState('Toolbar', { frame: frameWith(), build: { used: ['main.asm'] } });
    bench.writeFiles(filesOf({ 'main.asm': '' }));
    await idle();
    await press('Run');
    expect(bench.rebuild).toHaveBeenCalledOnce();
  });

  test('Undo names the latest step', async () => {
    await showState('Toolbar', { undoHistory: { done: [...'abc'].map((label) => ({ label })), undone: [] } });
    expect(named('Undo').title).toBe('Undo c');
  });

  test('Labs and examples shows the projects', async () => {
    const bench = await showState('Toolbar');
    await press('Labs and examples');
    expect(bench.view).toBe('Projects');
  });

  test('an embedded page opens its project in a new tab', async () => {
    vi.stubGlobal('open', vi.fn());
    await showState('Toolbar', { isEmbedded: true });
    await press('Open in a new tab');
    await vi.waitUntil(() => open.mock.lastCall, { interval: 2 });
    expect(open.mock.lastCall).toEqual([expect.stringContaining('/lab/#project='), '_blank', 'noopener']);
  });
});

describe('sharing', () => {
  async function share(files) {
    await showState('Toolbar', { files });
    await press('Share');
    await vi.waitUntil(async () => (await idle(0)) ?? named('Link'), { interval: 2 });
  }

  test('copies the link, and says so', async () => {
    await share(LAMPS);
    const writeText = vi.spyOn(navigator.clipboard, 'writeText').mockResolvedValue();
    await press('Copy');
    expect(writeText).toHaveBeenCalledWith(named('Link').value);
    expect(texts('dialog input + button')).toEqual(['Copied', 'Copy']);
  });

  test('a published lab warns of the solution, and not of the address', async () => {
    vi.stubGlobal('location', new URL('https://school.example/'));
    await share(lab(''));
    expect(text('dialog')).toContain('take out your solution');
    expect(text('dialog')).not.toContain('only on this computer');
  });

  test('a long link names the largest file', async () => {
    const noise = Array.from({ length: 3000 }, (_, n) => Math.sin(n)).join();
    await share({ 'a.txt': 'a', 'noise.txt': noise, 'z.txt': 'z' });
    expect(text('dialog .note')).toMatch(/The largest file is noise\.txt\.$/);
  });
});
