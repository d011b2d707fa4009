// How far a run goes, and why it ended.

/**
 * Why a run ended. `idle`: only input can change anything. `halt`: only a reset can. `time`: the time given has passed.
 * `break`: the watcher asked, or `stop` was called.
 */
export type Stop = 'idle' | 'halt' | 'time' | 'break';

export interface RunOptions {
  /** The tick at which to stop. The instruction that is running then is finished. */
  until?: number;
  /** False lets time pass to `until` even when nothing is happening. */
  stopWhenIdle?: boolean;
  /** Called after each instruction, on the exact CPU. Returning true stops the run. */
  watcher?(): boolean;
  /** True lets a watched run skip a waiting loop, once the watcher has seen a whole round of it. */
  skipWaits?: boolean;
  /** @internal Stops at this `position`, exactly. */
  position?: number;
  /** @internal An observer must see a round of each waiting loop, as a watcher does. */
  hasTraps?: boolean;
}
