import { describe, expect, test, vi } from 'vitest';
import { projectIn } from '../../../src/web/projects/share-link.js';
import { fill, idle, named, one, press, text, usePage } from '../../support/page.js';
import { show, showUnbuilt } from '../../support/views.js';
import { LAMPS } from '../../support/workbench.js';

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
