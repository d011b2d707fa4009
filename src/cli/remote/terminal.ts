// A console for a real board. Keys go at once, and pasted or piped text waits for each echo.

import { KeyTranslator, PrintTranslator } from '../../hardware/devices/console-text.js';
import type { LineReader } from '../../tools/remote/serial-line.js';
import { typeKey } from '../../tools/remote/typing.js';
import type { KeySink } from '../serial/link.js';
import { openStdio } from '../serial/stdio.js';

/** How often the line is left, to look for keys. */
const SLICE_MS = 20;

export async function runTerminal(
  reader: LineReader,
  { raw, lowerCase }: { raw?: boolean; lowerCase?: boolean },
): Promise<void> {
  const { line } = reader;
  const keyboard = new KeyTranslator(lowerCase ? 'crt' : 'teletype');
  const screen = new PrintTranslator('crt');
  const queue: number[] = [];
  let quitting = false;
  const sink: KeySink = {
    keys(bytes: Uint8Array, live: boolean): void {
      const keys = raw ? bytes : keyboard.translate(bytes);
      if (live && queue.length === 0) line.write(keys);
      else for (const key of keys) queue.push(key);
    },
    ended(): void {},
  };
  const link = await openStdio(sink, [
    {
      key: 'q',
      label: 'quit',
      act: (): void => {
        quitting = true;
      },
    },
    {
      key: 'c',
      label: 'cancel a paste',
      act: (): void => {
        queue.length = 0;
      },
    },
  ]);
  let lastActive = line.now();
  reader.received.listen((byte) => {
    link.write(raw ? Uint8Array.of(byte) : screen.translate([byte]));
    lastActive = line.now();
  });
  try {
    // With a pipe, it ends once the board has fallen silent after the last key.
    while (!quitting && (link.open || queue.length > 0 || line.now() - lastActive < 2 * reader.answerMs)) {
      link.throttle(queue.length);
      const key = queue.shift();
      if (key === undefined) await reader.next(SLICE_MS);
      else {
        await typeKey(reader, key);
        lastActive = line.now();
      }
    }
  } finally {
    link.close();
  }
}
