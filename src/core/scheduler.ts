// The event scheduler and its timers.

import { widen } from './time.js';

export const NEVER = Number.POSITIVE_INFINITY;

/**
 * What a pending event means to a machine that is otherwise waiting.
 * - `work`: something is under way, and a run should see it finish.
 * - `periodic`: it recurs for ever. The machine is not idle, but a halted CPU does not wait for it.
 * - `reminder`: it does not keep the machine from being idle.
 */
export type TimerKind = 'work' | 'periodic' | 'reminder';

/** One event that a device may have pending. */
export class Timer {
  /** The tick at which it fires, or NEVER. */
  at: number = NEVER;
  kind: TimerKind = 'work';

  /** @internal */
  constructor(
    private readonly scheduler: Scheduler,
    /** @internal */
    readonly fire: () => void,
    /** @internal Its event is at the far end of the serial line, and so takes a while to reach the CPU. */
    readonly remote: boolean,
    /** @internal How many timers were made before it. */
    readonly rank: number,
  ) {}

  get pending(): boolean {
    return this.at !== NEVER;
  }

  /** Fires it at `tick`, in place of any earlier request. */
  startAt(tick: number, kind: TimerKind = 'work'): void {
    this.kind = kind;
    this.scheduler.move(this, Math.max(Math.round(tick), this.scheduler.now));
  }

  start(ticks: number, kind: TimerKind = 'work'): void {
    this.startAt(this.scheduler.now + ticks, kind);
  }

  cancel(): void {
    if (this.pending) this.scheduler.move(this, NEVER);
  }
}

/** The one clock. Events that fall on the same tick fire in the order in which their timers were made. */
export class Scheduler {
  now = 0;
  /** The tick of the earliest pending event. */
  next: number = NEVER;
  /** Counts all that happens outside the CPU and its memory. If the count is the same, nothing there has changed. */
  changes = 0;

  private readonly timers: Timer[] = [];
  /** The pending timers, latest first. */
  private queue: Timer[] = [];

  constructor() {
    widen(this, 'now');
  }

  timer(fire: () => void, remote: boolean): Timer {
    const timer = new Timer(this, fire, remote, this.timers.length);
    this.timers.push(timer);
    return timer;
  }

  /** Fires every event up to and including `tick`. Time never runs backwards. */
  advanceTo(tick: number): void {
    while (this.next <= tick) {
      const timer = this.queue[this.queue.length - 1];
      this.now = timer.at;
      this.move(timer, NEVER);
      timer.fire();
    }
    if (tick > this.now) this.now = tick;
  }

  /** The tick of the earliest pending event that is not remote. */
  get nextLocal(): number {
    const { queue } = this;
    for (let n = queue.length - 1; n >= 0; n--) if (!queue[n].remote) return queue[n].at;
    return NEVER;
  }

  hasPending(kind: TimerKind): boolean {
    return this.queue.some((timer) => timer.kind === kind);
  }

  move(timer: Timer, tick: number): void {
    const { queue } = this;
    if (timer.pending) {
      for (let n = queue.lastIndexOf(timer) + 1; n < queue.length; n++) queue[n - 1] = queue[n];
      queue.pop();
    }
    timer.at = tick;
    if (timer.pending) {
      let n = queue.push(timer) - 1;
      for (; n > 0 && firesBefore(queue[n - 1], timer); n--) queue[n] = queue[n - 1];
      queue[n] = timer;
    }
    this.next = queue.length > 0 ? queue[queue.length - 1].at : NEVER;
    this.changes++;
  }

  /** Call after the timers have been set directly. */
  requeue(): void {
    this.queue = this.timers.filter(({ pending }) => pending).sort((a, b) => (firesBefore(a, b) ? 1 : -1));
    this.next = this.queue.at(-1)?.at ?? NEVER;
  }
}

function firesBefore(one: Timer, other: Timer): boolean {
  return one.at < other.at || (one.at === other.at && one.rank < other.rank);
}
