// The CRT, on xterm.js. It is loaded only for a machine that has one.

import { FitAddon } from '@xterm/addon-fit';
import { Terminal } from '@xterm/xterm';
import { fontSizeFor } from './crt-font.js';
import { isControlKey } from './keys.js';
import { takeText } from './text-input.js';

export interface Crt {
  write(text: string): void;
  focus(): void;
  dispose(): void;
}

/** xterm.js has no option for a nonce, so the style sheets that it makes as it opens are marked here. */
function openWithNonce(terminal: Terminal, parent: HTMLElement, nonce: string): void {
  const create = document.createElement.bind(document);
  Object.assign(document, { createElement: (tag: string): HTMLElement => Object.assign(create(tag), { nonce }) });
  try {
    terminal.open(parent);
  } finally {
    Reflect.deleteProperty(document, 'createElement');
  }
}

export function openCrt(parent: HTMLElement, nonce: string, onKeys: (text: string) => void): Crt {
  const theme = {
    background: '#0c1510',
    foreground: '#8fe9a8',
    cursor: '#8fe9a8',
    cursorAccent: '#0c1510',
    selectionBackground: '#2f6b43',
  };
  const { fontFamily } = getComputedStyle(parent);
  const terminal = new Terminal({
    theme,
    fontFamily,
    screenReaderMode: true,
  });
  const sizer = new FitAddon();
  const watcher = new ResizeObserver(() => {
    terminal.options.fontSize = fontSizeFor(parent.clientWidth);
    sizer.fit();
  });
  terminal.loadAddon(sizer);
  openWithNonce(terminal, parent, nonce);
  terminal.textarea?.setAttribute('aria-label', 'CRT keyboard');
  terminal.attachCustomKeyEventHandler((event) => {
    if (!isControlKey(event)) return false;
    event.preventDefault();
    return true;
  });
  terminal.onData(onKeys);
  const stopTakingText = takeText(parent, { text: onKeys });
  watcher.observe(parent);
  return {
    write: (text) => terminal.write(text),
    focus: () => terminal.focus(),
    dispose(): void {
      watcher.disconnect();
      stopTakingText();
      terminal.dispose();
    },
  };
}
