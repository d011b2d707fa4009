import { describe, expect, test, vi } from 'vitest';
import { attributes, fill, fire, key, named, one, press, text, usePage } from '../../support/page.js';
import { machine, machineFile, show } from '../../support/views.js';
import { LAMPS } from '../../support/workbench.js';

usePage();

describe('devices', () => {
  test('lamps are lit, with the highest bit on the left', async () => {
    await show('Devices');
    expect(text('h2')).toBe('On J1 and J2');
    expect(named('lamps: 2, 0 lit')).toBeDefined();
    expect(attributes('.lamp.lit', 'data-bit')).toEqual(['2', '0']);
  });

  test('lamps are dark with no machine', async () => {
    await show('Devices', { ...LAMPS, 'main.asm': '\tJMP NOWHERE' });
    expect(attributes('.off .cells', 'aria-label')).toEqual(['lamps: none lit']);
  });

  test('a digit lights its segments', async () => {
    await show('Devices', { ...LAMPS, ...machine('program: main.asm\ndevices: [{ type: digits, segments: port1 }]') });
    expect(attributes('.digits path', 'class').map((name) => Number(name === 'lit'))).toEqual([1, 0, 1, 0, 0, 0, 0, 0]);
  });

  test('switches are added, set, moved and removed', async () => {
    const bench = await show('Devices', machine(''));
    expect(text('h2')).toBe('Nothing on J1 and J2');
    await press('Add a device');
    await fill(one('dialog select'), 'switches');
    await fire(one('dialog form'), 'submit');
    for (const bit of [0, 3, 7, 3]) await press(`switches ${bit}`);
    expect(attributes('[aria-checked=true]', 'data-bit')).toEqual(['7', '0']);
    await press(/move or remove switches$/);
    await fill(named(/: port$/), '5');
    await fill(named(/: first bit$/), '2');
    await fill(named(/: last bit$/), '4');
    await fire(one('dialog form'), 'submit');
    expect(machineFile(bench)).toContain('{ type: switches, pins: port5.2-4 }');
    await press(/move or remove switches$/);
    await press('Remove');
    expect(bench.build.devices).toEqual([]);
  });

  test('a list of pins is checked in the dialog', async () => {
    const bench = await show('Devices');
    await press(/move or remove lamps$/);
    await fill(named(/: port$/), 'list');
    await fill(named(/: list of pins$/), 'port9');
    await fire(one('dialog form'), 'submit');
    expect(text('.refusal')).toContain('port9');
    await fill(named(/: list of pins$/), 'port1.2, port1.0');
    await fire(one('dialog form'), 'submit');
    expect(machineFile(bench)).toContain('pins: [ port1.2, port1.0 ]');
    expect(bench.notice).toBeUndefined();
  });

  test('a button is pressed, and a keyboard takes a line', async () => {
    const devices = '[{ type: button, pin: port6.4 }, { type: keyboard, data: port2, strobe: port3.2 }]';
    const bench = await show('Devices', machine(`devices: ${devices}`));
    const ask = vi.spyOn(bench, 'ask');
    await press('button');
    named('Input for keyboard').value = 'AB';
    await key(named('Input for keyboard'), 'B');
    await key(named('Input for keyboard'), 'Enter');
    expect(ask.mock.calls.slice(-2)).toEqual([
      ['setDevice', 'button', 'press'],
      ['setDevice', 'keyboard', 'AB'],
    ]);
    expect(named('Input for keyboard').value).toBe('');
  });
});
