import { describe, expect, test, vi } from 'vitest';
import {
  all,
  attributes,
  idle,
  key,
  mount,
  named,
  one,
  press,
  text,
  texts,
  usePage,
  wide,
} from '../../support/page.js';
import { lab, show } from '../../support/views.js';

usePage();

describe('the whole page', () => {
  test('starts by itself, and has keys for undo and redo', async () => {
    await import('../../../src/web/main.js');
    await idle();
    await idle();
    expect(text('h1 span')).toBe('Factory board');
    const jumper = () => named(/^Jumper 52-53/);
    await press(jumper());
    await key(jumper(), 'z');
    await key(one('.cm-content'), 'z', { ctrlKey: true });
    expect(jumper().getAttribute('aria-checked')).toBe('true');
    expect((await key(jumper(), 'z', { ctrlKey: true })).defaultPrevented).toBe(true);
    expect(jumper().getAttribute('aria-checked')).toBe('false');
    await key(jumper(), 'Z', { metaKey: true, shiftKey: true });
    expect(jumper().getAttribute('aria-checked')).toBe('true');
  });

  test('in a wide window has panes, which fold and fill', async () => {
    await show('App', lab(''));
    expect(texts('[role=tab]')).toEqual(['Board', 'Debugger', 'Analyser', 'Reference', 'Projects']);
    expect(attributes('[role=tab]', 'tabindex')).toEqual(['0', '-1', '-1', '-1', '-1']);
    expect(attributes('.splitter', 'aria-valuenow')).toEqual(['23', '37']);
    expect(all('.check')).toHaveLength(1);
    await press('Teletype on J3');
    expect(one('.machine-pane').style.height).toBe('50%');
    await press('Fold the tools away');
    expect(all('.machine-pane.grow, #panel[hidden]')).toHaveLength(2);
    await press('Fill the page with the tools');
    expect(all('.pane.task, .splitter')).toEqual([]);
    expect(all('.pane.code[hidden], .machine-pane[hidden], .side > .stepper')).toHaveLength(3);
    await press('Fill the page with the tools');
    expect(text('.pane.task h2')).toBe('Lamps');
  });

  test('in a narrow frame has tabs, which the arrow keys choose', async () => {
    wide.matches = false;
    location.search = '?embed';
    await show('App', lab(''));
    expect(texts('[role=tab]')).toEqual(['Task', 'Code', 'Board', 'Debugger', 'Analyser', 'Reference']);
    expect(named('Share')).toBeUndefined();
    await key(named('Task'), 'ArrowLeft');
    expect(text('[role=tab][aria-selected=true]')).toBe('Reference');
    await key(named('Reference'), 'ArrowRight');
    expect(one('#panel').className).toBe('panel task');
    await press('Debugger');
    expect(all('.stepper, .registers')).toHaveLength(2);
  });

  test.each([
    [50, 'ArrowLeft', 48],
    [50, 'ArrowDown', 52],
    [13, 'ArrowUp', 12],
    [79, 'ArrowRight', 80],
    [50, 'Enter', undefined],
  ])('a splitter at %i gets %s', async (size, name, expected) => {
    const onSize = vi.fn();
    const { Splitter } = await import('../../../src/web/views/splitter.js');
    await mount(Splitter, { changed: { listen() {} } }, { size, onSize });
    await key(one('hr'), name);
    expect(onSize.mock.calls).toEqual([[expected]]);
  });
});
