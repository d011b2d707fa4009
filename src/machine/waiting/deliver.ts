// Gives a machine the bytes that came from its user, in the way that suits how they came.

/** `lossless` waits for the firmware. `line` sends back to back at the baud rate. */
export type Pace = 'lossless' | 'line';

/** A machine with no serial line has no `send`. */
export interface KeyTarget {
  type(keys: Uint8Array): void;
  press(key: number): void;
  send?(bytes: Uint8Array): void;
}

/** `live` means one key pressed by hand, as opposed to pasted or piped text. */
export function deliver(machine: KeyTarget, keys: Uint8Array, pace: Pace | undefined, live: boolean): void {
  if (pace === 'line' && machine.send) machine.send(keys);
  else if (live) for (const key of keys) machine.press(key);
  else machine.type(keys);
}
