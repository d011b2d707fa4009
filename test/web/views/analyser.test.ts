import { describe, expect, test } from 'vitest';
import { all, downloads, fill, idle, named, one, press, resize, text, texts, usePage } from '../../support/page.js';
import { show } from '../../support/views.js';
import { LAMPS } from '../../support/workbench.js';

usePage();

describe('the analyser', () => {
  test('captures at once, zooms and exports', async () => {
    await show('Analyser');
    await idle();
    expect(text('.span')).toMatch(/^31\.25\d* .s of 1 ms$/);
    await press('Zoom out');
    expect(text('.span')).toMatch(/^62\.5/);
    await press('All');
    await press('Zoom out');
    await press('Zoom in');
    expect(text('.span')).toMatch(/^500/);
    expect(one('canvas').getAttribute('aria-label')).toContain('Instructions: JMP DONE; JMP DONE');
    await press('Export VCD');
    expect(await downloads[0].blob.text()).toContain('$enddefinitions');
  });

  test('waits for a trigger until it is stopped', async () => {
    const bench = await show('Analyser');
    await idle();
    await press(one('[type=checkbox]'));
    expect(texts('[aria-label=Trigger] option')).not.toContain('on A');
    await fill(named('Trigger'), 'txd');
    await press('Capture');
    expect(text('.settings .note')).toBe('Waiting for the trigger.');
    await press('Stop');
    expect(text('.conflict-note')).toBe('Cut short: it was stopped before the trigger came.');
    expect(new Set(bench.capture.channels.map(({ group }) => group))).toEqual(new Set(['serial', 'ports']));
  });

  test('shows the last steps, and only the signals that moved', async () => {
    const bench = await show('Analyser', LAMPS, 4);
    const names = [];
    const pen = {
      scale() {},
      fillRect() {},
      fillText: (name, x) => x === 8 && names.push(name),
      measureText: () => ({}),
    };
    Object.defineProperty(one('canvas'), 'clientWidth', { value: 300 });
    one('canvas').getContext = () => pen;
    resize();
    expect(bench.frame.capturing).toBeUndefined();
    expect(names).toEqual(expect.arrayContaining(['code', 'A', 'SYNC']));
    expect(names).not.toContain('txd');
    await press(all('[type=checkbox]').at(-1));
    resize();
    expect(names).toContain('txd');
  });
});
