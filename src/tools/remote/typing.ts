// Types at a board whose firmware is unknown. The 8251 holds one character, so each key waits for its turn.

import type { LineReader } from './serial-line.js';

/** A board that is still printing after this long gets the key anyway. */
const LONGEST_WAIT_MS = 30_000;
/** Beyond the two characters' time, for firmware that does not echo. */
const ECHO_MS = 100;

/** Waits until the board has stopped printing, sends the key, and waits for its echo. */
export async function typeKey(reader: LineReader, key: number): Promise<void> {
  await reader.drain(LONGEST_WAIT_MS);
  reader.line.write(Uint8Array.of(key));
  await reader.next(2 * reader.characterMs + ECHO_MS);
}
