// The console on standard input and output.
import { isOneKey } from '../../hardware/devices/console-text.js';
import type { MenuItem } from '../terminal/keyboard.js';
import { Keyboard } from '../terminal/keyboard.js';
import { print } from '../terminal/messages.js';
import type { KeySink, Link } from './link.js';
import { throttleStream } from './link.js';

/** How long a run waits for a pipe's first bytes, so that it starts the same way each time. */
const FIRST_INPUT_MS = 30;

/** Standard input and output: a terminal in raw mode, or pipes. */
export async function openStdio(sink: KeySink, menu: readonly MenuItem[]): Promise<Link> {
  const { stdin } = process;
  const keyboard = stdin.isTTY ? new Keyboard(menu, (keys) => sink.keys(keys, isOneKey(keys))) : undefined;
  const link = {
    interactive: keyboard !== undefined,
    open: true,
    write: print,
    throttle: (queued: number): void => throttleStream(stdin, queued),
    close: (): unknown => (keyboard ? keyboard.close() : stdin.destroy()),
  };
  await new Promise<void>((ready) => {
    const timer = setTimeout(ready, keyboard ? 0 : FIRST_INPUT_MS);
    const begin = (): void => {
      clearTimeout(timer);
      ready();
    };
    const end = (): void => {
      link.open = link.interactive = false;
      sink.ended();
      begin();
    };
    stdin.on('end', end).on('error', end);
    if (keyboard) return;
    stdin.on('data', (chunk: Buffer) => {
      sink.keys(chunk, false);
      // The next chunk is read once this one has been queued and counted.
      if (chunk.length > 1024) stdin.pause();
      begin();
    });
  });
  return link;
}
