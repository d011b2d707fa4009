// The pins of J1 and J2, as devices see them.
import type { Circuit } from '../core/circuit.js';
import { Emitter, type Signal } from '../core/signal.js';
import { type ConnectorName, PINS } from './pin-names.js';

/** J1 or J2. A line is low if anything pulls it low, and otherwise high. */
export class Connector {
  readonly levels: Signal<number>;
  /** Tells that some driver has changed, whether or not a level has. */
  readonly driven: Emitter<void> = new Emitter();
  private readonly state: { pulls: number[]; drivable: number };
  private readonly all: number;
  private drivers = 0;

  constructor(
    circuit: Circuit,
    readonly name: ConnectorName,
  ) {
    this.all = (1 << PINS[name].length) - 1;
    this.levels = circuit.wires('levels', this.all);
    this.state = circuit.state({ pulls: [] as number[], drivable: 0 });
  }

  /** The lines that something off the board may pull low. */
  get drivable(): number {
    return this.state.drivable;
  }

  expectDriver(lines: number): void {
    this.state.drivable |= lines;
  }

  /** Returns the number by which a new driver is known. */
  addDriver(): number {
    this.state.pulls.push(0);
    return this.drivers++;
  }

  /** Of the lines in `mask`, pulls those in `low` low and lets the others go. */
  pull(driver: number, mask: number, low: number): void {
    const { pulls } = this.state;
    const pulled = (pulls[driver] & ~mask) | (low & mask);
    if (pulled === pulls[driver]) return;
    pulls[driver] = pulled;
    this.levels.set(this.all & ~this.pulledLow(() => true));
    this.driven.emit();
  }

  pulledLow(counts: (driver: number) => boolean): number {
    return this.state.pulls.reduce((low, pulled, driver) => (counts(driver) ? low | pulled : low), 0);
  }
}

/** Some pins of a connector, as the bits of a number. A 1 is a high level. */
export class Pins {
  readonly width: number;
  /** @internal */
  readonly mask: number;

  /** @internal */
  constructor(
    /** @internal */
    readonly connector: Connector,
    private readonly lines: readonly number[],
    /** @internal */
    readonly driver: number = connector.addDriver(),
  ) {
    this.width = lines.length;
    this.mask = this.scatter(-1);
  }

  read(): number {
    return this.gather(this.connector.levels.level);
  }

  /** Pulls low the pins whose bits are 0, and lets the others go. */
  drive(levels: number): void {
    this.connector.pull(this.driver, this.mask, this.scatter(~levels));
  }

  release(): void {
    this.drive(-1);
  }

  /** Calls `watcher` when any of the pins changes. Returns a function that stops it. */
  watch(watcher: (levels: number, before: number) => void): () => void {
    return this.connector.levels.watch((levels, before) => {
      if ((levels ^ before) & this.mask) watcher(this.gather(levels), this.gather(before));
    });
  }

  /** @internal Picks these pins' bits out of a word of the whole connector. */
  gather(word: number): number {
    return this.lines.reduce((value, line, bit) => value | (((word >> line) & 1) << bit), 0);
  }

  private scatter(value: number): number {
    return this.lines.reduce((word, line, bit) => word | (((value >> bit) & 1) << line), 0);
  }
}
