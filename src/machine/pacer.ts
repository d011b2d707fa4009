// Keeps a run at real speed, or a multiple of it.
import { CRYSTAL_HZ } from '../core/time.js';

/** Falling this far behind means that the host slept or cannot keep up. The machine does not try to catch up. */
const MOST_LAG_MS = 250;

/**
 * Maps the host's time onto the machine's. Both are measured from one origin, so rounding never adds up to drift.
 * It reads no clock: the host passes its own time, in milliseconds.
 */
export class Pacer {
  private hostOrigin = 0;
  private machineOrigin = 0;
  private ticksPerMs = 0;

  /** `speed` is a multiple of the real board's. */
  constructor(speed: number, hostMs: number, machineTicks: number) {
    this.restart(speed, hostMs, machineTicks);
  }

  restart(speed: number, hostMs: number, machineTicks: number): void {
    this.ticksPerMs = (speed * CRYSTAL_HZ) / 1000;
    this.hostOrigin = hostMs;
    this.machineOrigin = machineTicks;
  }

  /** The tick that the machine should have reached. The machine sleeps until `wakesAt`, so time before that is not lag. */
  due(hostMs: number, wakesAt: number): number {
    const due = this.machineOrigin + (hostMs - this.hostOrigin) * this.ticksPerMs;
    if (due - wakesAt <= MOST_LAG_MS * this.ticksPerMs) return Math.floor(due);
    this.hostOrigin = hostMs;
    this.machineOrigin = wakesAt + Math.ceil(this.ticksPerMs);
    return this.machineOrigin;
  }

  /** Milliseconds from `hostMs` until the machine is due at `tick`. */
  delay(hostMs: number, tick: number): number {
    return this.hostOrigin + (tick - this.machineOrigin) / this.ticksPerMs - hostMs;
  }
}
