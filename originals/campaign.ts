// What every comparison with an original is given, and what it gives back.

export interface Campaign {
  /** One for each case. */
  seeds: readonly number[];
  /** How many cases to shrink and show. */
  mostShown: number;
  /** Also show cases that only the original refuses. */
  showsLeniencies: boolean;
  say(text: string): void;
}

export interface Tally {
  /** How many cases had each outcome. */
  counts: ReadonlyMap<string, number>;
  /** How many of them show a fault of ours. */
  differences: number;
}
