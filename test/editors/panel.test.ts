import { expect, test, vi } from 'vitest';
import { startPanel } from '../../editors/vscode/src/panel/panel.js';
import { all, attributes, press, text, texts, usePage } from '../support/page.js';

usePage();

const SWITCHES = { name: 'mode', type: 'switches', settable: true, view: { text: '', cells: [1, 0] } };

function panelWith(state) {
  const post = vi.fn();
  startPanel(post);
  window.dispatchEvent(new window.MessageEvent('message', { data: { printed: '', hasEnded: false, ...state } }));
  return post;
}

test('the panel asks for its state, and sends back a switch that is moved', async () => {
  const post = panelWith({ devices: [SWITCHES] });
  await press('mode 1');
  expect(post.mock.calls).toEqual([[{ kind: 'ready' }], [{ kind: 'set', name: 'mode', value: 3 }]]);
  expect(attributes('.front-panel', 'class')).toEqual(['front-panel']);
});

test('after the session it is off', () => {
  panelWith({ devices: [SWITCHES], hasEnded: true });
  expect(attributes('.front-panel', 'class')).toEqual(['front-panel off']);
});

test("a device's name and a printer's paper stay text", () => {
  panelWith({ devices: [{ name: '<b>name</b>', type: 'printer' }], printed: '<b>paper</b>' });
  expect(texts('h3')).toEqual(['<b>name</b>']);
  expect(text('pre')).toBe('<b>paper</b>');
  expect(all('b')).toEqual([]);
});
