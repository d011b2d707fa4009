// One run of the debugger, at the speed of the launch, until something stops it.

import { NEVER } from '../../core/scheduler.js';
import type { RunOptions, Stop } from '../../machine/run-options.js';
import type { Debugger } from '../../tools/debug/debugger.js';
import { HostLoop, type Runnable } from '../running/host-loop.js';

/** `break`: the debugger's `pause` tells why. `limit`: the tick that was given has come. */
export type Ending = 'break' | 'limit' | 'halt' | 'quit';

export interface PacedRunOptions {
  speed: number;
  /** The tick at which to end. It may change during the run. */
  limit(): number;
  /** Called after each slice of the run. */
  flush(): void;
  /** Called whenever only input can change anything. */
  waiting(): void;
}

export class PacedRun implements Runnable {
  private readonly host: HostLoop;
  private readonly actions: (() => void)[] = [];
  private ending: Ending | undefined;

  constructor(
    private readonly debug: Debugger,
    private readonly options: PacedRunOptions,
  ) {
    this.host = new HostLoop(this, {
      speed: options.speed,
      deadline: NEVER,
      staysFor(stop): boolean {
        if (stop === 'idle') options.waiting();
        return stop === 'idle';
      },
      run: (slice) => this.run(slice),
      flush: options.flush,
    });
  }

  get now(): number {
    return this.debug.machine.now;
  }

  /** In the past, a recorded input may come before the machine's next event. */
  get wakesAt(): number {
    return this.debug.history.inPast ? this.now : this.debug.machine.wakesAt;
  }

  /** Runs the debugger as it is aimed. */
  async finish(): Promise<Ending> {
    try {
      await this.host.run();
      this.ending ??= 'halt';
      return this.ending;
    } finally {
      this.act();
    }
  }

  quit(): void {
    this.ending ??= 'quit';
    this.host.quit();
  }

  /** Does something between two slices, once the machine's time has caught up with the host's. */
  between<T>(action: () => T): Promise<T> {
    return new Promise((resolve, reject) => {
      this.actions.push(() => {
        try {
          resolve(action());
        } catch (error) {
          reject(error);
        }
      });
      if (this.ending) this.act();
      else this.host.post(() => this.act());
    });
  }

  /** One slice. The host loop does not look at how every slice ends, so an ending is kept until it does. */
  run({ until = NEVER, stopWhenIdle }: RunOptions): Stop {
    if (this.ending) return 'break';
    const limit = this.options.limit();
    const stop = this.debug.run({ until: Math.min(until, limit), stopWhenIdle });
    if (stop === 'break') this.ending = 'break';
    else if (this.now >= limit) this.ending = 'limit';
    return this.ending ? 'break' : stop;
  }

  private act(): void {
    for (const action of this.actions.splice(0)) action();
  }
}
