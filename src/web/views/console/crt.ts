// A script of its own, loaded only for a machine with a CRT.
import { FitAddon } from '@xterm/addon-fit';
import { Terminal } from '@xterm/xterm';

export interface Crt {
  write(text: string): void;
  focus(): void;
  dispose(): void;
}

export type OpenCrt = (parent: HTMLElement, nonce: string, onKeys: (text: string) => void) => Crt;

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

const openCrt: OpenCrt = (parent, nonce, onKeys) => {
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
    fontSize: 11.5,
    screenReaderMode: true,
  });
  const sizer = new FitAddon();
  const watcher = new ResizeObserver(() => sizer.fit());
  terminal.loadAddon(sizer);
  openWithNonce(terminal, parent, nonce);
  terminal.textarea?.setAttribute('aria-label', 'CRT keyboard');
  // Tab must leave the screen, and Ctrl-V must paste.
  terminal.attachCustomKeyEventHandler(({ key, ctrlKey }) => key !== 'Tab' && !(ctrlKey && key === 'v'));
  terminal.onData(onKeys);
  watcher.observe(parent);
  return {
    write: (text) => terminal.write(text),
    focus: () => terminal.focus(),
    dispose(): void {
      watcher.disconnect();
      terminal.dispose();
    },
  };
};

Object.assign(window, { openCrt });
