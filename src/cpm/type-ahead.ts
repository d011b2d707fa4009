// Queued keys, and when a CP/M program gets to see them. Some programs poll only to see if any key should stop them.
// Typed text stays hidden from such a poll, and waits until the program asks for input.

import { milliseconds, TICKS_PER_STATE } from '../core/time.js';
import type { I8080State } from '../hardware/chips/i8080/cpu.js';
import type { StartLookahead } from '../machine/waiting/key-readiness.js';
import { dropsKeys, waitsForKey } from '../machine/waiting/key-readiness.js';
import type { KeyWaitDetector } from '../machine/waiting/key-wait-detector.js';

/** A program that has polled for this long without printing gets a key, unless it would drop it. */
const QUIET_STATES = milliseconds(1000) / TICKS_PER_STATE;
/** The states between the first look-aheads at a program that is not waiting. Later ones are further apart. */
const FIRST_DELAY = 1000;
const KEYS_TRIED = 256;

export class TypeAhead {
  private keys: number[] = [];
  private taken = 0;
  /** How many keys, from the first, a poll can see. */
  private visible = 0;
  private activeAt = 0;
  private lookAt = 0;

  constructor(
    private readonly cpu: I8080State,
    private readonly detector: KeyWaitDetector,
    private readonly lookAhead: StartLookahead,
  ) {}

  get queued(): number {
    return this.keys.length - this.taken;
  }

  /** A key that is pressed by hand is seen at once, and so are those before it. */
  add(keys: Uint8Array, pressed: boolean): void {
    this.keys = this.keys.slice(this.taken).concat(Array.from(keys));
    this.taken = 0;
    if (pressed) this.visible = this.queued;
    this.noteActivity();
  }

  cancel(): void {
    this.taken = this.keys.length;
    this.visible = 0;
  }

  /** Call when anything goes in or out. */
  noteActivity(): void {
    this.detector.disturb();
    this.activeAt = this.cpu.states;
    this.lookAt = this.cpu.states;
  }

  /** Takes the next key, for a system call that waits for one. */
  take(): number | undefined {
    if (this.queued === 0) return undefined;
    this.visible = Math.max(0, this.visible - 1);
    this.noteActivity();
    return this.keys[this.taken++];
  }

  /** Whether a poll finds a key. `idle` if there is none, and only one could change anything. */
  poll(): boolean | 'idle' {
    if (this.visible > 0) return true;
    const stuck = this.detector.poll();
    if (this.queued === 0) return stuck && 'idle';
    if (stuck || this.isAwaited()) this.visible = 1;
    return this.visible > 0;
  }

  private isAwaited(): boolean {
    const { states } = this.cpu;
    if (states < this.lookAt) return false;
    const quiet = states - this.activeAt;
    this.lookAt = states + Math.max(FIRST_DELAY, quiet / 4);
    const next = this.keys.slice(this.taken, this.taken + KEYS_TRIED);
    return (quiet >= QUIET_STATES || waitsForKey(this.lookAhead, next[0])) && !dropsKeys(this.lookAhead, next);
  }
}
