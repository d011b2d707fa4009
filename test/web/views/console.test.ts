import { describe, expect, test, vi } from 'vitest';
import { Transcript } from '../../../src/web/views/console/transcript.js';
import {
  all,
  attributes,
  fill,
  fire,
  key,
  named,
  one,
  press,
  resize,
  text,
  texts,
  usePage,
} from '../../support/page.js';
import {
  boardWith,
  frameWith,
  lab,
  machine,
  measure,
  numbersOf,
  pressed,
  savedBytes,
  setState,
  show,
  showState,
} from '../../support/views.js';
import { bytesOf, settle } from '../../support/workbench.js';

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

const showOpen = (state = {}) => showState('ConsoleView', { consoleOpen: true, ...state });

describe("the console's frame", () => {
  const board = boardWith();

  test.each([
    ['there is no board yet', {}, false],
    ['there is nothing else to see', { build: { board } }, true],
    ['there is a task', { build: { board }, files: lab('') }, false],
    ['the program uses it', { usesConsole: true }, true],
    ['the user has folded it', { usesConsole: true, consoleOpen: false }, false],
    ['there is no terminal', { build: { console: 'none' }, consoleOpen: true }, false],
  ])('whether it is open when %s', async (_, state, isOpen) => {
    await showState('ConsoleView', state);
    expect(all('.console.open, .paper, .segments, .fold-head > [aria-pressed]')).toHaveLength(isOpen ? 4 : 0);
  });

  test.each([
    [9, undefined, undefined],
    [10, undefined, 'Cancel 10 keys'],
    [10, 'scenario.yaml', undefined],
  ])('with %i keys waiting, replaying %s', async (queuedKeys, replaying, button) => {
    await showOpen({ frame: frameWith({ queuedKeys }), replaying });
    expect(text('.primary')).toBe(button);
  });

  test('Cancel gives the focus to the keyboard', async () => {
    await showOpen({ frame: frameWith({ queuedKeys: 10 }), isEmbedded: true });
    await press('Cancel 10 keys');
    expect(document.activeElement).toBe(named('Teletype keyboard'));
  });

  test.each([
    ['teletype', 'CRT', { interface: 'rs232', baud: 4800 }],
    ['crt', 'Teletype', undefined],
  ])('a %s is changed for a %s', async (kind, other, serial) => {
    // The CRT's own code is not needed here.
    const bench = await showOpen({ build: { console: kind }, attempt: () => {} });
    expect(texts('.segments [aria-pressed=false]')).toEqual([other]);
    for (const name of ['Teletype', 'CRT']) await press(name);
    expect(bench.edit.mock.calls).toEqual([[{ kind: 'set', changes: [[['serial'], serial]] }]]);
  });

  test.each([
    ['teletype', false],
    ['crt', true],
  ])('the hint on a %s asks for capitals: %s', async (kind, asks) => {
    const bench = await showOpen({ build: { console: kind, hasMonitor: true }, attempt: () => {} });
    expect(text('.hint').includes('Type in capitals.')).toBe(asks);
    await press('D0,3F');
    expect(bench.type).toHaveBeenCalledWith('D0,3F\r', false);
  });

  test('the touch keys type, and leave the focus where it is', async () => {
    const bench = await showOpen();
    expect((await fire(named('Esc'), 'mousedown')).defaultPrevented).toBe(true);
    await press('Ctrl');
    expect(pressed('Ctrl')).toBe('true');
    for (const name of ['Esc', 'Return', 'Ctrl']) await press(name);
    await fill(named('Teletype keyboard'), 'ab');
    expect(bench.type.mock.calls).toEqual([
      ['\x1b', true],
      ['\r', true],
      ['\x01b', true],
    ]);
  });
});

describe('the paper', () => {
  async function print(bench, printed) {
    bench.transcript.paper.print(printed);
    await setState(bench, {});
  }

  test('shows overstrikes and empty lines, and a word that is being composed', async () => {
    await print(await showOpen(), 'A\rB\r\n\nCD');
    await fire(Object.assign(named('Teletype keyboard'), { value: 'ka' }), 'input', { isComposing: true });
    expect(texts('.line')).toEqual(['B', '', 'CD']);
    expect(attributes('.under', 'data-text')).toEqual(['A']);
    expect(all('.line br')).toHaveLength(1);
    expect(text('.composing')).toBe('ka');
  });

  async function scrolledUp(pixels) {
    const bench = await showOpen();
    const scrollTo = vi.fn();
    measure(one('.paper'), { scrollHeight: 500, clientHeight: 100, scrollTop: 400 - pixels, scrollTo });
    await fire(one('.paper'), 'scroll');
    return { bench, scrollTo };
  }

  test.each([
    [39, [[{ top: 500 }], [{ top: 500 }]]],
    [40, []],
  ])('%i pixels from its end, printing and resizing scroll it: %j', async (pixels, calls) => {
    const { bench, scrollTo } = await scrolledUp(pixels);
    await print(bench, 'A');
    resize();
    expect(scrollTo.mock.calls).toEqual(calls);
  });

  test('follows the printing again after a key', async () => {
    const { bench, scrollTo } = await scrolledUp(300);
    expect((await key(named('Teletype keyboard'), 'Enter')).defaultPrevented).toBe(true);
    await print(bench, 'A');
    expect(scrollTo).toHaveBeenCalledOnce();
  });

  test('leaves text keys to the field, and takes a paste from it', async () => {
    await showOpen();
    expect((await key(named('Teletype keyboard'), 'a')).defaultPrevented).toBe(false);
    expect((await key(named('Teletype keyboard'), 'Enter', { isComposing: true })).defaultPrevented).toBe(false);
    expect((await fire(named('Teletype keyboard'), 'paste')).defaultPrevented).toBe(true);
  });

  test.each([
    ['mouse', true, true],
    ['mouse', false, false],
    ['touch', false, true],
  ])('a click by %s, with nothing selected (%s), focuses the keyboard: %s', async (pointerType, isCollapsed, takes) => {
    await showOpen({ isEmbedded: true });
    vi.stubGlobal('getSelection', () => ({ isCollapsed }));
    const focus = vi.spyOn(named('Teletype keyboard'), 'focus');
    await fire(one('.paper'), 'pointerdown', { pointerType });
    expect((await fire(one('.paper'), 'mousedown')).defaultPrevented).toBe(pointerType === 'touch');
    await press(one('.paper'));
    expect(focus.mock.calls).toEqual(takes ? [[{ preventScroll: true }]] : []);
  });
});

describe('the tapes', () => {
  const reading = (position, ahead) => frameWith({ tape: { position, length: 1, ahead: bytesOf(ahead) } });

  test('show a hole for each bit, three on one side of the sprocket and five on the other', async () => {
    await showOpen({ frame: reading(0, [0xff, 0x09]) });
    const holes = (selector) =>
      [
        ...one(selector)
          .getAttribute('d')
          .matchAll(/M(\d+) (\d+)/g),
      ]
        .map(([, x, y]) => `${x / 5}:${y / 5}`)
        .join(' ');
    expect(holes('.holes')).toBe('1:1 1:2 1:3 1:5 1:6 1:7 1:8 1:9 2:1 2:5');
    expect(holes('.sprockets')).toBe('1:4 2:4');
    expect(all('.tape rect').map((paper) => numbersOf(paper, 'width', 'height'))).toEqual([{ width: 15, height: 50 }]);
    expect(one('.tape').getAttribute('viewBox')).toBe('0 0 285 50');
    expect(texts('.tape text')).toEqual(['The punch is off']);
    expect(texts('.tapes button:disabled')).toEqual(['To reader', 'Save', 'Tear']);
  });

  test.each([
    [0, [1], 'The tape in the reader'],
    [1, [], 'The tape has run out'],
  ])('at %i of 1 are open only while there is tape to read', async (position, ahead, label) => {
    await showOpen({ frame: reading(position, ahead) });
    expect(pressed('Reader and punch')).toBe(String(position === 0));
    if (position > 0) await press('Reader and punch');
    expect(one('.tape').getAttribute('aria-label')).toBe(label);
    expect(text('.tapes .quiet')).toBe(`${position} of 1`);
  });

  test.each([
    [{ punching: true }, 'It punches all that is printed'],
    [{ punched: bytesOf('A') }, '1 frame punched'],
  ])('open for the punch (%#)', async (punch, label) => {
    const bench = await showOpen();
    Object.assign(bench.transcript, punch);
    await setState(bench, {});
    expect(attributes('.tape', 'aria-label')[1]).toBe(label);
    expect(one('.tapes .quiet')).toBeNull();
  });

  test('show the end of a punched tape, and save all of it', async () => {
    const bench = await showOpen();
    bench.transcript.punched = new Uint8Array(60).fill(1, 0, 4);
    await setState(bench, {});
    expect(attributes('.holes', 'd')[1]).toBe('');
    await press('Save the punched tape');
    expect(await savedBytes()).toEqual(bench.transcript.punched);
  });
});

describe('the CRT', () => {
  async function showCrt() {
    // xterm.js needs a layout to open, so only what is asked of it is checked.
    const { Terminal } = await import('@xterm/xterm');
    const names = ['open', 'write', 'focus', 'dispose', 'onData', 'attachCustomKeyEventHandler'];
    const terminal = Object.fromEntries(names.map((name) => [name, vi.fn()]));
    for (const name of names) {
      if (name === 'onData') vi.spyOn(Terminal.prototype, name, 'get').mockReturnValue(terminal[name]);
      else vi.spyOn(Terminal.prototype, name).mockImplementation(terminal[name]);
    }
    const transcript = Object.assign(new Transcript('crt'), { screen: 'old' });
    const bench = await showOpen({ build: { console: 'crt' }, transcript });
    return { bench, terminal };
  }

  test('shows what was printed before it opened and after, until it is folded', async () => {
    const { bench, terminal } = await showCrt();
    bench.transcript.shown.emit('new');
    await setState(bench, { consoleOpen: false });
    bench.transcript.shown.emit('late');
    expect(terminal.write.mock.calls).toEqual([['old'], ['new']]);
    expect(terminal.open).toHaveBeenCalledOnce();
    expect(terminal.focus).toHaveBeenCalledOnce();
    expect(terminal.dispose).toHaveBeenCalledOnce();
  });

  test('types what xterm.js sends, and lets it handle only control keys', async () => {
    const { bench, terminal } = await showCrt();
    terminal.onData.mock.lastCall[0]('\r');
    expect(bench.type).toHaveBeenCalledWith('\r', true);
    const [handles] = terminal.attachCustomKeyEventHandler.mock.lastCall;
    const enter = new KeyboardEvent('keydown', { key: 'Enter', cancelable: true });
    expect(handles(enter)).toBe(true);
    expect(enter.defaultPrevented).toBe(true);
    expect(handles(new KeyboardEvent('keydown', { key: 'Tab' }))).toBe(false);
  });
});
