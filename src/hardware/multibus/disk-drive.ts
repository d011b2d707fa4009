// A diskette drive: its head, and the time that things take.

import type { Circuit } from '../../core/circuit.js';
import type { Timer } from '../../core/scheduler.js';
import type { Signal } from '../../core/signal.js';
import { CRYSTAL_HZ, milliseconds } from '../../core/time.js';
import { type Density, type Diskette, interleavedPlace, SECTORS, type Sector } from '../../formats/disks/diskette.js';

/** 360 rpm. */
export const REVOLUTION = CRYSTAL_HZ / 6;
/** 32 us and 16 us, to the nearest tick. */
export const BYTE_TICKS: Readonly<Record<Density, number>> = { single: 590, double: 295 };

const STEP = milliseconds(10);
const SETTLE = milliseconds(10);
const SPIN_UP = milliseconds(500);
/** In bytes: from the index hole to the first ID field, and from one ID field to the next. */
const FIRST_GAP = 73;
const PITCH: Readonly<Record<Density, number>> = { single: 188, double: 195 };

/** Makes a sector fail, for testing how firmware copes. */
export interface DiskFault {
  track: number;
  sector: number;
  /** The controller's result byte. */
  result: number;
}

export interface DriveConfig {
  diskette?: Diskette;
  /** A raw image does not record the order of its sectors. With this, sector n + 1 lies so many places after n. */
  interleave?: number;
  faults?: readonly DiskFault[];
}

/** An 8-inch drive, such as the Shugart SA800. All drives turn in step, with the index hole passing at time 0. */
export class Drive {
  readonly ready: Signal;
  diskette: Diskette | undefined;
  private readonly state: { track: number };
  private readonly spinUp: Timer;

  constructor(
    circuit: Circuit,
    readonly density: Density,
    readonly config: DriveConfig,
  ) {
    this.diskette = config.diskette;
    this.state = circuit.state({ track: 0 });
    this.ready = circuit.wire('READY', this.diskette !== undefined);
    this.spinUp = circuit.timer('spinUp', () => this.ready.set(true));
  }

  get track(): number {
    return this.state.track;
  }

  /** Takes out any diskette, and puts in the new one. */
  change(diskette: Diskette | undefined): void {
    this.ready.set(false);
    this.diskette = diskette;
    if (diskette) this.spinUp.start(SPIN_UP);
    else this.spinUp.cancel();
  }

  /** Returns the ticks that it takes. */
  seek(track: number): number {
    const steps = Math.abs(track - this.state.track);
    this.state.track = track;
    return steps === 0 ? 0 : steps * STEP + SETTLE;
  }

  /** The sector on the present track, as this drive's controller can read it. */
  sector(id: number): Sector | undefined {
    return this.diskette?.tracks[this.track].density === this.density
      ? this.diskette.sector(this.track, id)
      : undefined;
  }

  fault(id: number): number | undefined {
    return this.config.faults?.find(({ track, sector }) => track === this.track && sector === id)?.result;
  }

  /** When the ID field of a sector next comes under the head. */
  arrival(sector: Sector, from: number): number {
    const { format, tracks } = this.diskette as Diskette;
    const place =
      format === 'raw'
        ? interleavedPlace(sector.id - 1, SECTORS[this.density], this.config.interleave ?? 1)
        : tracks[this.track].sectors.indexOf(sector);
    const angle = (FIRST_GAP + place * PITCH[this.density]) * BYTE_TICKS[this.density];
    return Math.ceil((from - angle) / REVOLUTION) * REVOLUTION + angle;
  }
}
