import { describe, expect, test } from 'vitest';
import { idle, named, one, press, text, texts, usePage } from '../../support/page.js';
import { lab, showUnbuilt } from '../../support/views.js';
import { filesOf } from '../../support/workbench.js';

usePage();

describe('a task', () => {
  test('shows why its check failed, until the code changes', async () => {
    const bench = await showUnbuilt('TaskView', lab('********'));
    await press('Check');
    expect(text('.failed li p')).toBe('The lamps must be right.');
    expect(texts('.failed dd')).toEqual([expect.stringContaining('********'), expect.stringContaining('.....*.*')]);
    await press('Debug at this moment');
    expect(bench.replaying).toBe('scenario.yaml');
    bench.writeFiles(filesOf({ 'main.asm': '' }));
    await idle();
    expect(text('.old .grow')).toMatch(/before your last change$/);
    expect(named('Debug at this moment').disabled).toBe(true);
    await press('Hide');
    expect(text('.check-results')).toBe('');
  });

  test('leads to the next lab once it passes', async () => {
    const bench = await showUnbuilt('TaskView', lab('.....*.*'));
    bench.change({ origin: 'course/1-one-lamp' });
    await idle();
    expect(texts('button')).toEqual(['Check']);
    await press('Check');
    expect(one('.passed')).not.toBeNull();
    await press('Next lab');
    await idle();
    expect(bench.project.origin).toBe('course/2-switches');
  });
});
