// Seeks, reads, writes and formats, for a diskette controller.
import type { Circuit } from '../../core/circuit.js';
import { InputError } from '../../core/errors.js';
import type { Timer } from '../../core/scheduler.js';
import { microseconds, milliseconds, nextFallingEdge } from '../../core/time.js';
import type { Sector } from '../../formats/disks/diskette.js';
import { type Density, type Diskette, SECTOR_BYTES, SECTORS, TRACKS } from '../../formats/disks/diskette.js';
import type { Master, Slot } from './card.js';
import { BYTE_TICKS, type Drive, REVOLUTION } from './disk-drive.js';

export const Operation = {
  NOP: 0,
  SEEK: 1,
  FORMAT: 2,
  RECALIBRATE: 3,
  READ: 4,
  VERIFY: 5,
  WRITE: 6,
  WRITE_DELETED: 7,
} as const;

export const Result = {
  OK: 0x00,
  DELETED: 0x01,
  DATA_CRC: 0x02,
  SEEK: 0x04,
  ADDRESS: 0x08,
  NO_ADDRESS_MARK: 0x0e,
  DATA_MARK: 0x0f,
  OVERRUN: 0x10,
  WRITE_PROTECTED: 0x20,
  WRITE: 0x40,
  NOT_READY: 0x80,
} as const;

/** What a parameter block asks for. */
export interface Request {
  operation: number;
  unit: number;
  count: number;
  track: number;
  sector: number;
  address: number;
  /** For a format: whether the buffer holds a sector number and a fill byte for each sector. */
  table: boolean;
}

interface OperationState extends Request {
  phase: 'done' | 'locate' | 'transfer' | 'format';
  result: number;
  /** The unit whose head is loaded. */
  loaded: number;
  buffer: number[];
}

const DECODE = microseconds(50);
const HEAD_LOAD = milliseconds(35);
/** In bytes: from the start of an ID field to the first byte of data. */
const ID_TO_DATA = 30;

/** The drive side of a diskette controller: it carries out one request, with the time that the mechanism takes. */
export class DiskOperation {
  private readonly state: OperationState;
  private readonly timer: Timer;
  private readonly byteTicks: number;

  constructor(
    private readonly circuit: Circuit,
    private readonly density: Density,
    private readonly drives: readonly Drive[],
    private readonly bus: Master,
    private readonly warn: Slot['warn'],
    private readonly onDone: (result: number) => void,
  ) {
    // biome-ignore format: kept short
    this.state = circuit.state<OperationState>({
      phase: 'done', result: 0, loaded: -1, buffer: [],
      operation: 0, unit: 0, count: 0, track: 0, sector: 0, address: 0, table: false,
    });
    this.timer = circuit.timer('step', () => this.step());
    this.byteTicks = BYTE_TICKS[density];
    for (const drive of drives) {
      drive.ready.watch(() => {
        if (this.timer.pending && drive === this.drive) this.finish(Result.NOT_READY);
      });
    }
  }

  start(request: Request): void {
    const { state } = this;
    Object.assign(state, request, { buffer: [] });
    const refusal = this.check();
    if (refusal !== Result.OK || state.operation === Operation.NOP) {
      this.finish(refusal, DECODE);
      return;
    }
    const seek = DECODE + this.drive.seek(state.operation === Operation.RECALIBRATE ? 0 : state.track);
    if (state.operation === Operation.SEEK || state.operation === Operation.RECALIBRATE) {
      this.finish(Result.OK, seek);
      return;
    }
    const ready = this.circuit.now + seek + (state.loaded === state.unit ? 0 : HEAD_LOAD);
    state.loaded = state.unit;
    if (state.operation === Operation.FORMAT) this.next('format', nextFallingEdge(REVOLUTION, ready) + REVOLUTION);
    else this.next('locate', ready);
  }

  /** A sector that is being written is spoiled. */
  abort(): void {
    const { state } = this;
    if (this.writing && state.buffer.length > 0) {
      const data = Uint8Array.from(this.drive.sector(state.sector)?.data ?? new Uint8Array(SECTOR_BYTES));
      data.set(state.buffer);
      this.keep((diskette) => diskette.writeSector(state.track, state.sector, data, { bad: true }));
    }
    state.buffer = [];
    this.timer.cancel();
  }

  private get drive(): Drive {
    return this.drives[this.state.unit];
  }

  private get writing(): boolean {
    return this.state.operation >= Operation.WRITE;
  }

  private check(): number {
    const { operation, track, sector, count } = this.state;
    if (operation === Operation.NOP) return Result.OK;
    if (!this.drive.ready.level) return Result.NOT_READY;
    if (operation !== Operation.RECALIBRATE && track >= TRACKS) return Result.ADDRESS;
    const last = SECTORS[this.density];
    if (operation >= Operation.READ && (sector === 0 || sector > last || sector + count - 1 > last))
      return Result.ADDRESS;
    const writes = this.writing || operation === Operation.FORMAT;
    return writes && this.drive.diskette?.writeProtected ? Result.WRITE_PROTECTED : Result.OK;
  }

  private next(phase: OperationState['phase'], at: number): void {
    this.state.phase = phase;
    this.timer.startAt(at);
  }

  private finish(result: number, ticks = 0): void {
    this.abort();
    this.state.result = result;
    this.next('done', this.circuit.now + ticks);
  }

  private step(): void {
    const { phase, result } = this.state;
    if (phase === 'locate') this.locate();
    else if (phase === 'transfer') this.transfer();
    else if (phase === 'format') this.finish(this.format());
    else this.onDone(result);
  }

  /** Waits for the next sector to come round. One that is not there is given two turns. */
  private locate(): void {
    const { state, drive } = this;
    const { now } = this.circuit;
    const sector = drive.sector(state.sector);
    if (state.count === 0) this.finish(Result.OK);
    else if (!sector) this.finish(Result.NO_ADDRESS_MARK, 2 * REVOLUTION);
    else {
      const at = drive.arrival(sector, now) + ID_TO_DATA * this.byteTicks;
      const unreadable = !sector.data && !this.writing ? Result.DATA_MARK : undefined;
      const error = drive.fault(state.sector) ?? (sector.cylinder === state.track ? unreadable : Result.SEEK);
      if (error === undefined) this.next('transfer', at);
      else this.finish(error, at - now);
    }
  }

  /** The controller has no buffer: each byte must cross the bus before the next comes under the head. */
  private transfer(): void {
    const { state, bus } = this;
    if (state.buffer.length === SECTOR_BYTES) {
      this.endSector();
      return;
    }
    const byte = this.writing ? bus.read(state.address) : this.drive.sector(state.sector)?.data?.[state.buffer.length];
    const moved = state.operation !== Operation.READ || bus.write(state.address, byte ?? 0);
    const late = state.operation !== Operation.VERIFY && bus.delay > this.byteTicks;
    if (late)
      this.warn(
        'the diskette controller lost data while the CPU held the bus in a time-out',
        'Touch no missing port or memory during a transfer',
      );
    if (byte === undefined || !moved || late) {
      this.finish(Result.OVERRUN);
      return;
    }
    state.buffer.push(byte);
    state.address = (state.address + 1) & 0xffff;
    this.timer.start(this.byteTicks);
  }

  /** A deleted or a bad sector is delivered, and then ends the operation. */
  private endSector(): void {
    const { state } = this;
    const data = Uint8Array.from(state.buffer.splice(0));
    const deleted = state.operation === Operation.WRITE_DELETED;
    const read = this.drive.sector(state.sector);
    const result = this.writing
      ? this.keep((diskette) => diskette.writeSector(state.track, state.sector, data, { deleted }))
      : readResult(read);
    state.sector++;
    state.count--;
    if (result === Result.OK) this.locate();
    else this.finish(result);
  }

  private format(): number {
    const { state, density } = this;
    const bytes = Array.from({ length: state.table ? 2 * SECTORS[density] : 1 }, (_, i) =>
      this.bus.read((state.address + i) & 0xffff),
    );
    if (bytes.includes(undefined)) return Result.OVERRUN;
    const layout = Array.from({ length: SECTORS[density] }, (_, n) => {
      const [id = 0, fill = 0] = state.table ? bytes.slice(2 * n) : [n + 1, bytes[0]];
      return { id, fill };
    });
    return this.keep((diskette) => {
      if (diskette.format === 'raw' && diskette.density !== density)
        throw new InputError('a raw image cannot change its density');
      diskette.formatTrack(state.track, density, layout);
    });
  }

  /** The firmware is told of success only after the host has stored the data. */
  private keep(write: (diskette: Diskette) => void): number {
    try {
      write(this.drive.diskette as Diskette);
      return Result.OK;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.warn(
        `a diskette write was reported to the firmware as failed: ${error.message}`,
        'The image is as it was before that write',
      );
      return Result.WRITE;
    }
  }
}

function readResult(sector: Sector | undefined): number {
  if (sector?.bad) return Result.DATA_CRC;
  return sector?.deleted ? Result.DELETED : Result.OK;
}
