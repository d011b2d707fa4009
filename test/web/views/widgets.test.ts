import { h } from 'preact';
import { describe, expect, test, vi } from 'vitest';
import { onDemand } from '../../../src/web/views/on-demand.js';
import { Splitter } from '../../../src/web/views/splitter.js';
import { all, attributes, fire, key, named, one, press, text, usePage } from '../../support/page.js';
import { lab, measure, setState, showState } from '../../support/views.js';
import { bytesOf } from '../../support/workbench.js';

usePage();

const widgets = () => import('../../../src/web/views/widgets.js');

describe('the arrow keys in a grid that is two wide', () => {
  async function grid() {
    const { roveAmong } = await widgets();
    const buttons = [...'012345'].map((name) => h('button', {}, name));
    await showState(() => h('div', { onKeyDown: roveAmong('button', 2) }, buttons, h('input')));
  }

  test.each([
    ['ArrowRight', '2', '3'],
    ['ArrowLeft', '2', '1'],
    ['ArrowDown', '2', '4'],
    ['ArrowUp', '3', '1'],
    ['Home', '2', '0'],
    ['End', '2', '5'],
    ['ArrowRight', '5', '0'],
    ['ArrowLeft', '0', '5'],
  ])('%s goes from %s to %s', async (name, from, to) => {
    await grid();
    expect((await key(named(from), name)).defaultPrevented).toBe(true);
    expect(document.activeElement).toBe(named(to));
  });

  test.each([
    ['button', 'Tab'],
    ['input', 'Home'],
  ])('in a %s, %s is left to the browser', async (tag, name) => {
    await grid();
    expect((await key(one(tag), name)).defaultPrevented).toBe(false);
  });
});

describe('a place to drop files', () => {
  async function places() {
    const { dropOn } = await widgets();
    return showState(({ bench }) => h('main', dropOn(bench, 'anywhere'), h('div', dropOn(bench, 'tape'))));
  }
  const carrying = (type) => ({ dataTransfer: { types: [type], files: [new File(['A'], 'a.tape')] } });

  test.each([
    ['dragleave', []],
    ['drop', [['loadTape', bytesOf('A')]]],
  ])('is marked until %s, and its parent is not', async (type, requests) => {
    const bench = await places();
    expect((await fire(one('div'), 'dragover', carrying('Files'))).defaultPrevented).toBe(true);
    expect(all('[data-over]')).toEqual([one('div')]);
    await fire(one('div'), type, carrying('Files'));
    expect(one('[data-over]')).toBeNull();
    expect(bench.ask.mock.calls).toEqual(requests);
  });

  test('ignores dragged text', async () => {
    await places();
    expect((await fire(one('div'), 'dragover', carrying('text/plain'))).defaultPrevented).toBe(false);
  });
});

describe('a file button', () => {
  test.each([
    ['tape', false],
    ['anywhere', true],
  ])('for %s opens a chooser that takes several files: %s', async (target, multiple) => {
    await showState((await widgets()).FileButton, {}, { target });
    const click = vi.spyOn(one('input'), 'click');
    await press(one('button'));
    expect(click).toHaveBeenCalledOnce();
    expect(one('input').multiple).toBe(multiple);
  });

  test('takes the file, and clears the chooser so that it can be chosen again', async () => {
    const onChosen = vi.fn();
    const bench = await showState((await widgets()).FileButton, {}, { target: 'tape', onChosen });
    Object.defineProperties(one('input'), {
      files: { value: [new File(['A'], 'a.tape')] },
      value: { value: 'a.tape', writable: true },
    });
    await fire(one('input'), 'change');
    expect(bench.ask).toHaveBeenCalledWith('loadTape', bytesOf('A'));
    expect(one('input').value).toBe('');
    expect(onChosen).toHaveBeenCalledOnce();
  });
});

test('a dialog is modal, and gives the focus back when it closes', async () => {
  const { Dialog } = await widgets();
  const bench = await showState(({ bench }) => [h('input'), bench.consoleOpen && h(Dialog, { title: 'Hi' })]);
  one('input').focus();
  await setState(bench, { consoleOpen: true });
  const dialog = one('dialog');
  expect(dialog.open).toBe(true);
  named('Close').focus();
  await setState(bench, { consoleOpen: false });
  expect(dialog.open).toBe(false);
  expect(document.activeElement).toBe(one('input'));
});

test.each([
  ['an older error', undefined, '', 'Old'],
  ['a new error', { text: 'New', isError: true }, 'New', undefined],
  ['a new notice', { text: 'New', isError: false }, '', 'New'],
])("a dialog's refusal, with %s", async (_, notice, shown, left) => {
  const { Refusal } = await widgets();
  const View = ({ bench }) => bench.consoleOpen && h(Refusal, { bench });
  const bench = await showState(View, { consoleOpen: true, notice: { text: 'Old', isError: true } });
  await setState(bench, notice && { notice });
  expect(text('.refusal')).toBe(shown);
  await setState(bench, { consoleOpen: false });
  expect(bench.notice?.text).toBe(left);
});

test('a form is read, and not sent', async () => {
  const { submitted } = await widgets();
  const onSubmit = vi.fn(submitted);
  await showState(() => h('form', { onSubmit }, h('input', { name: 'a', value: ' 1 ' })));
  expect((await fire(one('form'), 'submit')).defaultPrevented).toBe(true);
  expect(onSubmit).toHaveReturnedWith({ a: '1' });
});

test('what scrolls is a Tab stop', async () => {
  await showState((await import('../../../src/web/views/scroller.js')).Scroller);
  expect(attributes('.scroller', 'tabindex')).toEqual(['0']);
});

test.each([
  ['nothing has it', {}, undefined, true],
  ['the page is embedded', { isEmbedded: true }, undefined, false],
  ['the project is a lab', { files: lab('') }, undefined, false],
  ['a field has it', {}, 'input', false],
  ['the console has just been chosen', { isEmbedded: true }, 'button', true],
])('whether the console may take the focus when %s', async (_, state, focused, expected) => {
  const View = () => h('div', { class: 'console' }, h('input'), h('div', { class: 'segments' }, h('button')));
  const bench = await showState(View, state);
  if (focused) one(focused).focus();
  expect((await widgets()).mayTakeFocus(bench)).toBe(expected);
});

test('a view that cannot be loaded says so, and keeps its place', async () => {
  const bench = await showState(onDemand(() => Promise.reject(new Error('gone'))));
  expect(attributes('.vacant', 'aria-busy')).toEqual(['true']);
  expect(bench.notice.text).toContain('gone');
});

describe('a splitter', () => {
  async function splitter(props) {
    const onSize = vi.fn();
    await showState(() => h('main', {}, h('div'), h(Splitter, { size: 50, onSize, ...props })));
    return onSize;
  }

  test.each([
    [50, 'ArrowLeft', 48],
    [50, 'ArrowDown', 52],
    [13, 'ArrowUp', 12],
    [79, 'ArrowRight', 80],
    [50, 'Enter', undefined],
  ])('at %i gets %s', async (size, name, expected) => {
    const onSize = await splitter({ size });
    expect((await key(one('hr'), name)).defaultPrevented).toBe(expected !== undefined);
    expect(onSize.mock.calls).toEqual([[expected]]);
  });

  test.each([
    [false, 'vertical', 25],
    [true, 'horizontal', 50],
  ])('that is across (%s) is %s, and follows the pointer that holds it', async (isAcross, orientation, size) => {
    const onSize = await splitter({ isAcross });
    const held = new Set();
    measure(one('hr'), { setPointerCapture: (id) => held.add(id), hasPointerCapture: (id) => held.has(id) });
    measure(one('div'), { getBoundingClientRect: () => ({ left: 100, top: 40 }) });
    measure(one('main'), { clientWidth: 800, clientHeight: 400 });
    for (const type of ['pointermove', 'pointerdown', 'pointermove', 'dblclick'])
      await fire(one('hr'), type, { pointerId: 1, clientX: 300, clientY: 240 });
    expect(onSize.mock.calls).toEqual([[size], [undefined]]);
    expect(attributes('hr[tabindex="0"]', 'aria-orientation')).toEqual([orientation]);
  });
});
