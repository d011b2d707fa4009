// The event scheduler and its timers.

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
  /** Counts all that happens outside the CPU and its memory. While it stands still, so does the world. */
  changes = 0;

  private readonly timers: Timer[] = [];
  private earliest: Timer | undefined;

  timer(fire: () => void, remote: boolean): Timer {
    const timer = new Timer(this, fire, remote);
    this.timers.push(timer);
    return timer;
  }

  /** Fires every event up to and including `tick`. Time never runs backwards. */
  advanceTo(tick: number): void {
    while (this.next <= tick) {
      const timer = this.earliest as Timer;
      this.now = timer.at;
      this.move(timer, NEVER);
      timer.fire();
    }
    if (tick > this.now) this.now = tick;
  }

  /** The first tick at which an event could affect the CPU, if a remote one takes `delay` ticks to reach it. */
  horizon(delay: number): number {
    if (!this.earliest?.remote) return this.next;
    let horizon = this.next + delay;
    for (const { at, remote } of this.timers) if (at < horizon && !remote) horizon = at;
    return horizon;
  }

  hasPending(kind: TimerKind): boolean {
    return this.earliest?.kind === kind || this.timers.some((timer) => timer.pending && timer.kind === kind);
  }

  move(timer: Timer, tick: number): void {
    timer.at = tick;
    this.changes++;
    if (tick < this.next) {
      this.next = tick;
      this.earliest = timer;
    } else if (timer === this.earliest || tick === this.next) {
      this.findEarliest();
    }
  }

  findEarliest(): void {
    this.next = NEVER;
    this.earliest = undefined;
    for (const timer of this.timers) {
      if (timer.at < this.next) {
        this.next = timer.at;
        this.earliest = timer;
      }
    }
  }
}
