import { describe, expect, test, vi } from 'vitest';
import { attributes, fill, fire, key, named, one, press, text, usePage } from '../../support/page.js';
import { machine, pressed, show } from '../../support/views.js';
import { settle } from '../../support/workbench.js';

usePage();

describe('the console', () => {
  test("prints the monitor's answer to a hint, and punches it", async () => {
    const bench = await show('ConsoleView', machine(''));
    await press('X');
    await press('Got it');
    expect(one('.hint')).toBeNull();
    await press('Reader and punch');
    expect(attributes('.tape', 'aria-label')).toEqual(['Drop a tape here, then type R', 'The punch is off']);
    await press('Punch on');
    bench.setSpeed(10);
    await settle(700);
    expect(text('[role=log]')).toMatch(/MONITOR.*\.X ?A=/);
    await press('To reader');
    expect(text('.tapes .quiet')).toBe(`0 of ${bench.frame.tape.length}`);
    expect(named('The tape in the reader')).toBeDefined();
    expect(pressed('Punch on')).toBe('false');
    await press('Tear off the punched tape');
    expect(named('To reader').disabled).toBe(true);
  });

  test('sends typed, pasted and touched keys', async () => {
    const bench = await show('ConsoleView', machine(''));
    const type = vi.spyOn(bench, 'type');
    const field = named('Teletype keyboard');
    expect(document.activeElement).toBe(field);
    await press('Ctrl');
    await fill(field, 'c');
    await fill(field, 'c');
    await key(field, 'Enter');
    await press('Rubout');
    await fire(field, 'paste', { clipboardData: { getData: () => 'D0,1D0,1D0,1' } });
    expect(type.mock.calls).toEqual([
      ['\x03', true],
      ['c', true],
      ['\r', true],
      ['\x7f', true],
      ['D0,1D0,1D0,1', false],
    ]);
    await press(/^Cancel \d+ keys$/);
    expect(bench.frame.queuedKeys).toBe(0);
  });

  test('is folded for a program that does not use it', async () => {
    await show('ConsoleView');
    expect(one('.paper')).toBeNull();
    await press('Teletype on J3');
    expect(pressed('Teletype')).toBe('true');
    expect(one('.hint')).toBeNull();
  });
});
