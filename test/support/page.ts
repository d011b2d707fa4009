// Renders the page's views in happy-dom, and clicks on them. No DOM global outlives a test.

import { Window } from 'happy-dom';
import { h, options, render } from 'preact';
import { afterEach, beforeEach, vi } from 'vitest';
import { settle, useBrowserGlobals } from './workbench.js';

const FROM_WINDOW =
  'document navigator Window Node Element HTMLElement FormData MutationObserver KeyboardEvent getComputedStyle getSelection'.split(
    ' ',
  );

/** Stands for the media query of a wide window. */
export const wide = { matches: true, addEventListener() {} };
/** The files that the page has saved. */
export const downloads = [];
const resizeListeners = new Set<() => void>();
let root: HTMLElement | undefined;

export function usePage() {
  const { requestAnimationFrame } = options;
  useBrowserGlobals();
  beforeEach(() => {
    const window = new Window();
    // CodeMirror measures its layout in animation frames, and happy-dom has no layout.
    window.requestAnimationFrame = () => 0;
    window.cancelAnimationFrame = () => {};
    for (const name of FROM_WINDOW) vi.stubGlobal(name, window[name]);
    vi.stubGlobal('window', window);
    vi.stubGlobal('addEventListener', window.addEventListener.bind(window));
    vi.stubGlobal('matchMedia', () => wide);
    vi.stubGlobal('innerHeight', 800);
    vi.stubGlobal('devicePixelRatio', 1);
    vi.stubGlobal(
      'ResizeObserver',
      class {
        constructor(readonly listener) {}
        observe() {
          resizeListeners.add(this.listener);
        }
        disconnect() {
          resizeListeners.delete(this.listener);
        }
      },
    );
    const createUrl = vi.spyOn(URL, 'createObjectURL').mockReturnValue('blob:saved');
    vi.spyOn(window.HTMLAnchorElement.prototype, 'click').mockImplementation(function () {
      downloads.push({ name: this.download, blob: createUrl.mock.lastCall[0] });
    });
    options.requestAnimationFrame = queueMicrotask;
    wide.matches = true;
    downloads.length = 0;
    root = document.body;
  });
  afterEach(() => {
    render(null, root);
    root = undefined;
    options.requestAnimationFrame = requestAnimationFrame;
  });
}

/** Waits for the parts of the page that load on demand, too. */
export async function idle(ms = undefined) {
  await settle(0);
  await vi.dynamicImportSettled();
  await settle(ms);
}

/** Draws a view now, and again after each change. */
export async function mount(View, bench, props = {}) {
  const own = root;
  const draw = () => root === own && render(h(View, { bench, ...props }), own);
  let isDue = false;
  bench.changed.listen(() => {
    if (isDue) return;
    isDue = true;
    queueMicrotask(() => {
      isDue = false;
      draw();
    });
  });
  draw();
  await idle();
  return bench;
}

export const one = (selector) => document.querySelector(selector);
export const all = (selector) => [...document.querySelectorAll(selector)];
const wordsOf = (element) => element.textContent.replace(/\s+/g, ' ').trim();
export const text = (selector) => (one(selector) ? wordsOf(one(selector)) : undefined);
export const texts = (selector) => all(selector).map(wordsOf);
export const attributes = (selector, name) => all(selector).map((element) => element.getAttribute(name));

/** The element with this label, or the button with this text. */
export function named(name) {
  const matches = (label) => (typeof name === 'string' ? label === name : name.test(label));
  return all('button, [aria-label]').find((element) => matches(element.getAttribute('aria-label') ?? wordsOf(element)));
}

/** Returns the event, so that a test can see whether its default was prevented. */
export async function fire(target, type, fields = {}) {
  const event = new window.Event(type, { bubbles: true, cancelable: true });
  for (const [key, value] of Object.entries(fields)) Object.defineProperty(event, key, { value });
  target.dispatchEvent(event);
  await idle();
  return event;
}

export async function press(name) {
  const target = name instanceof Element ? name : named(name);
  if (!target) throw new Error(`the page has no ${name}`);
  if (target.disabled) throw new Error(`${name} is disabled`);
  if (target.click) target.click();
  else await fire(target, 'click');
  await idle();
}

export const key = (target, name, more = {}) => fire(target, 'keydown', { key: name, ...more });

export async function fill(field, value) {
  field.value = value;
  await fire(field, field.tagName === 'SELECT' ? 'change' : 'input');
}

export async function submit(field, value) {
  field.value = value;
  await fire(field.closest('form'), 'submit');
}

export const dropFile = (target, name, contents) =>
  fire(target, 'drop', { dataTransfer: { types: ['Files'], files: [new File([contents], name)] } });

export function resize() {
  for (const listener of resizeListeners) listener();
}
