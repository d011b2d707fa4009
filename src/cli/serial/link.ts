// What stdio, TCP and a pseudo-terminal have in common as the far end of J3.

import type { Readable } from 'node:stream';
import { bytesOf } from '../../core/bytes.js';
import { LIMITS } from '../../core/limits.js';
import type { Pace } from '../../machine/waiting/deliver.js';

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

/** What the board prints while nobody is reading is kept, up to this much. */
export const BACKLOG = 1 << 20;

export function asBytes(data: string | Uint8Array): Uint8Array {
  return typeof data === 'string' ? bytesOf(data) : data;
}

/** The options that `run` and `debug` share. */
export interface SerialFlags {
  serial?: string;
  raw?: boolean;
  pace?: Pace;
}
