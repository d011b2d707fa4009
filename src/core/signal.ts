// Wires, gates and events.

/** Tells listeners that something happened. It keeps no state. */
export class Emitter<T> {
  private listeners: readonly ((value: T) => void)[] = [];

  /** @internal */
  get isHeard(): boolean {
    return this.listeners.length > 0;
  }

  /** Returns a function that stops the listening. */
  listen(listener: (value: T) => void): () => void {
    this.listeners = [...this.listeners, listener];
    return () => {
      this.listeners = this.listeners.filter((other) => other !== listener);
    };
  }

  emit(value: T): void {
    for (const listener of this.listeners) listener(value);
  }
}

export type Level = boolean | number;

/** A wire, or a group of wires as the bits of a number. */
export class Signal<T extends Level = boolean> {
  private watchers: readonly ((level: T, before: T) => void)[] = [];
  private readonly followers: Signal<T>[] = [];
  private announcing = false;
  /** @internal The bits whose changes a watcher must get at once. */
  watchedBits = 0;
  private interests: readonly { bits: number }[] = [];

  /** @internal */
  constructor(
    public level: T,
    private readonly counter: { changes: number },
  ) {}

  set(level: T): void {
    if (level === this.level) return;
    let before = this.level;
    this.level = level;
    this.counter.changes++;
    // A watcher may drive the signal again. All watchers get one change before any gets the next.
    if (this.announcing) return;
    this.announcing = true;
    try {
      for (let round = 0; before !== this.level && round < SETTLING_ROUNDS; round++) {
        const now: T = this.level;
        const { followers, watchers } = this;
        for (let n = 0; n < followers.length; n++) followers[n].set(now);
        for (let n = 0; n < watchers.length; n++) watchers[n](now, before);
        before = now;
      }
    } finally {
      this.announcing = false;
    }
  }

  /** Calls `watcher` at each change. Returns a function that stops it. */
  watch(watcher: (level: T, before: T) => void): () => void {
    return this.watchBits(ALL_BITS, watcher);
  }

  /** @internal As `watch`, but changes of other bits may be reported late, or merged. */
  watchBits(bits: number, watcher: (level: T, before: T) => void): () => void {
    const interest = { bits };
    this.watchers = [...this.watchers, watcher];
    this.setInterests([...this.interests, interest]);
    return () => {
      this.watchers = this.watchers.filter((other) => other !== watcher);
      this.setInterests(this.interests.filter((other) => other !== interest));
    };
  }

  private setInterests(interests: readonly { bits: number }[]): void {
    this.interests = interests;
    this.watchedBits = interests.reduce((all, { bits }) => all | bits, 0);
  }

  /** Wires this signal to an input, which follows it from now on. */
  connect(input: Signal<T>): void {
    input.set(this.level);
    this.followers.push(input);
    this.setInterests([...this.interests, { bits: ALL_BITS }]);
  }
}

const ALL_BITS = -1;

/** An inverter wired back to its own input oscillates. With no gate delay to pace it, it is cut off here. */
export const SETTLING_ROUNDS = 64;

/** A gate: `output` follows `logic`, which reads `inputs`. */
export function gate<T extends Level>(
  output: Signal<T>,
  inputs: readonly (Signal<boolean> | Signal<number>)[],
  logic: () => T,
): void {
  const update = (): void => output.set(logic());
  for (const input of inputs) input.watch(update);
  update();
}
