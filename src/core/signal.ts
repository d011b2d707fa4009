// Wires, gates and events.

/** Tells listeners that something happened. It keeps no state. */
export class Emitter<T> {
  private listeners: readonly ((value: T) => void)[] = [];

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
    // A watcher may drive the signal again. Everyone hears of one change before anyone hears of the next.
    if (this.announcing) return;
    this.announcing = true;
    try {
      for (let round = 0; before !== this.level && round < SETTLING_ROUNDS; round++) {
        const now: T = this.level;
        for (const follower of this.followers) follower.set(now);
        for (const watcher of this.watchers) watcher(now, before);
        before = now;
      }
    } finally {
      this.announcing = false;
    }
  }

  /** Calls `watcher` at each change. Returns a function that stops it. */
  watch(watcher: (level: T, before: T) => void): () => void {
    this.watchers = [...this.watchers, watcher];
    return () => {
      this.watchers = this.watchers.filter((other) => other !== watcher);
    };
  }

  /** Wires this signal to an input, which follows it from now on. */
  connect(input: Signal<T>): void {
    input.set(this.level);
    this.followers.push(input);
  }
}

/** An inverter wired back to its own input oscillates. With no gate delay to pace it, it is cut off here. */
const SETTLING_ROUNDS = 64;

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
