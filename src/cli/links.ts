import type { Readable } from 'node:stream';
import { LIMITS } from '../core/limits.js';
import { isOneKey } from '../devices/host-text.js';
import { Keyboard, type MenuItem } from './keyboard.js';
import { print } from './messages.js';

/** Where a link delivers what it reads. */
export interface KeySink {
  /** `live` is true of one key pressed by hand, as opposed to pasted or piped text. */
  keys(bytes: Uint8Array, live: boolean): void;
  /** No more will come. */
  ended(): void;
}

/** What carries the console's bytes between the machine and its user. */
export interface Link {
  /** Whether a person or a program may go on using it, so that the run does not end by itself. */
  readonly interactive: boolean;
  /** Whether more input can come. */
  readonly open: boolean;
  write(data: string | Uint8Array): void;
  /** Told how many keys are waiting, so that it can stop reading while there are many. */
  throttle(queued: number): void;
  close(): void;
}

export function throttleStream(stream: Readable | undefined, queued: number): void {
  if (queued > LIMITS.queuedKeys / 4) stream?.pause();
  else if (stream?.isPaused()) stream.resume();
}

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
