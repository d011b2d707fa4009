import { describe, expect, test, vi } from 'vitest';
import { all, attributes, fill, fire, key, named, one, press, text, texts, usePage } from '../../support/page.js';
import { boardWith, frameWith, machine, machineFile, setState, show, showState } from '../../support/views.js';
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

const showDevice = (device) =>
  showState('Devices', { build: { board: boardWith(), devices: [device] }, frame: frameWith({ devices: [device] }) });

describe("a device's face", () => {
  test('lamps take their colour from their name', async () => {
    await showDevice({ name: 'Green one', type: 'lamps', where: 'there', view: { cells: [1] } });
    expect(attributes('.front-panel:not(.off) [data-colour=green]', 'aria-label')).toEqual(['Green one: 0 lit']);
    expect(text('h2')).toBe('On J1 and J2');
    expect(text('.device-head span')).toBe('there');
  });

  test.each([
    ['pointerdown', {}, [1]],
    ['pointerleave', { buttons: 1 }, [0]],
    ['pointerleave', { buttons: 0 }, []],
    ['pointercancel', {}, [0]],
  ])('a button gets %s %j', async (type, fields, values) => {
    const bench = await showDevice({ name: 'go', type: 'button', view: { cells: [1] } });
    await fire(one('.push.down'), type, fields);
    expect(bench.ask.mock.calls).toEqual(values.map((value) => ['setDevice', 'go', value]));
  });

  test('a printer shows its paper', async () => {
    const bench = await showDevice({ name: 'lp', type: 'printer' });
    await setState(bench, { transcript: { printer: 'HELLO' } });
    expect(text('.printout')).toBe('HELLO');
  });

  test.each([
    [{ type: 'card', settable: true, view: { text: '00' } }, '00', ['2=5AH']],
    [{ type: 'keyboard', settable: true }, undefined, ['keys, Enter']],
    [{ type: 'pulse', settable: false }, undefined, []],
  ])('%j', async (device, shown, placeholders) => {
    await showDevice({ name: 'it', ...device });
    expect(text('code')).toBe(shown);
    expect(attributes('input', 'placeholder')).toEqual(placeholders);
  });

  test('with no board there is no panel, and nothing can be added', async () => {
    await showState('Devices', { build: { hasCable: true } });
    expect(text('h2')).toBe('A cable to the second board');
    expect(named('Add a device').disabled).toBe(true);
    expect(one('.front-panel')).toBeNull();
  });
});

describe('the dialog for a device', () => {
  async function editing(settings) {
    const listed = { index: 2, peer: true, settings };
    const bench = await showDevice({ name: 'it', type: settings.type, where: 'there', listed });
    await press('there: move or remove it');
    return bench;
  }
  const choices = () => all('.field select').map(({ value }) => value);

  test.each([
    [{ type: 'lamps', pins: 'port2' }, ['2', '0', '7']],
    [{ type: 'lamps', pins: 'port2.3' }, ['2', '3', '3']],
    [{ type: 'lamps', pins: ['J1-1', 'J1-3'] }, ['list']],
    [{ type: 'button', pin: 'port6.4' }, ['6', '4']],
    [{ type: 'pulse', pin: 'J1-49' }, ['J1-49']],
    [{ type: 'digits', segments: 'port5.0-6' }, ['5', '0', '6', '']],
  ])('shows %j as %j', async (settings, expected) => {
    await editing(settings);
    expect(choices()).toEqual(expected);
    expect(all('.field input')).toHaveLength(expected[0] === 'list' ? 1 : 0);
  });

  test.each([
    [{ type: 'lamps', pins: 'port2.0-3' }, 'Pins: last bit', '7', { pins: 'port2' }],
    [{ type: 'lamps', pins: 'port2' }, 'Pins: first bit', '1', { pins: 'port2.1-7' }],
    [{ type: 'lamps', pins: 'port2' }, 'Pins: last bit', '0', { pins: 'port2.0' }],
    [{ type: 'lamps', pins: 'port2' }, 'Pins: port', 'list', {}],
    [{ type: 'button', pin: 'port6.4' }, 'Pin: bit', '2', { pin: 'port6.2' }],
    [{ type: 'button', pin: 'port6.4' }, 'Pin: port', 'J1-49', { pin: 'J1-49' }],
    [{ type: 'digits', segments: 'port5', select: 'port6' }, 'Digit select: port', '', { select: undefined }],
  ])('for %j, with %s set to %j, writes only %j', async (settings, field, value, written) => {
    const bench = await editing(settings);
    await fill(named(field), value);
    expect((await fire(one('form'), 'submit')).defaultPrevented).toBe(true);
    const expected = { kind: 'device', peer: true, index: 2, settings: { type: settings.type, ...written } };
    expect(bench.edit.mock.lastCall[0]).toStrictEqual(expected);
  });

  test('offers an output each port and bit, and not the interrupt pin', async () => {
    await editing({ type: 'lamps', pins: 'port1' });
    expect(texts('[aria-label="Pins: port"] option').join()).toBe(
      'port 1 (E4H),port 2 (E5H),port 3 (E6H),port 4 (E8H),port 5 (E9H),port 6 (EAH),other pins',
    );
    expect(attributes('[aria-label="Pins: last bit"] option', 'value').join('')).toBe('01234567');
    expect(text('dialog h2')).toBe('Lamps: move or remove');
    expect(text('dialog .quiet')).toContain('Lamps are red');
    expect(attributes('label input', 'placeholder')).toEqual(['lamps']);
  });

  test('adds a source of pulses, with a name that has a comma', async () => {
    const bench = await showState('Devices', { build: { board: boardWith() } });
    await press('Add a device');
    await fill(one('dialog select'), 'pulse');
    await fill(one('[placeholder=pulse]'), 'tick, tock');
    expect(one('[placeholder="10ms"]').value).toBe('10ms');
    expect(texts('dialog button')).toEqual(['Add', 'Close']);
    await fire(one('form'), 'submit');
    expect(bench.edit.mock.lastCall[0].settings).toEqual({
      type: 'pulse',
      pin: 'J1-49',
      every: '10ms',
      name: 'tick, tock',
    });
    await press('Close');
    expect(one('dialog')).toBeNull();
  });
});
