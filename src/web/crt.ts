// A script of its own, loaded only for a machine with a CRT.
import { FitAddon } from '@xterm/addon-fit';
import { Terminal } from '@xterm/xterm';

export interface Crt {
  write(text: string): void;
  focus(): void;
  dispose(): void;
}

export type OpenCrt = (parent: HTMLElement, nonce: string, onKeys: (text: string) => void) => Crt;

/** A document that marks the style sheets which xterm.js makes, so that the security policy lets them in. */
function noncing(nonce: string): Document {
  return new Proxy(document, {
    get(target, key): unknown {
      const value = Reflect.get(target, key);
      if (key === 'createElement')
        return (tag: string): HTMLElement => Object.assign(target.createElement(tag), { nonce });
      return typeof value === 'function' ? value.bind(target) : value;
    },
  });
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
    fontSize: 12,
    screenReaderMode: true,
    documentOverride: noncing(nonce),
  });
  const sizer = new FitAddon();
  const watcher = new ResizeObserver(() => sizer.fit());
  terminal.loadAddon(sizer);
  terminal.open(parent);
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
