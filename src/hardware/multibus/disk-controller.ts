// The host side of the SBC 201 and SBC 202.
import type { Timer } from '../../core/scheduler.js';
import type { Signal } from '../../core/signal.js';
import { microseconds, milliseconds } from '../../core/time.js';
import type { Density } from '../../formats/disks/diskette.js';
import type { Card, Master, Slot, Timing } from './card.js';
import { Drive, type DriveConfig } from './disk-drive.js';
import { DiskOperation, Result } from './disk-operation.js';

export interface ControllerConfig extends Timing {
  type: 'SBC-201' | 'SBC-202';
  /** 78H unless given. */
  base?: number;
  drives?: readonly DriveConfig[];
  /** False takes the controller off the bus's interrupt line. Its status bit still works. */
  interrupt?: boolean;
}

/** The bits of the channel word. The first three and LOCK_OVERRIDE are the 201's alone. */
const Channel = {
  WAIT: 0x01,
  BRANCH: 0x02,
  SUCCESSOR: 0x04,
  QUIET: 0x10,
  EACH: 0x20,
  TABLE: 0x40,
  LOCK_OVERRIDE: 0x80,
} as const;
const Type = { DONE: 0, CHAIN_DONE: 1, READY_CHANGE: 2 } as const;

/** Where each drive's ready bit is, in the status byte and in the result byte of a ready change. */
const READY_IN_STATUS = [0x01, 0x02, 0x20, 0x40];
const READY_IN_RESULT = [0x40, 0x80, 0x10, 0x20];
const FETCH = microseconds(20);
const WAIT_POLL = milliseconds(10);

interface ControllerState {
  /** `paused`: in mid-chain, until the interrupt is cleared. */
  phase: 'idle' | 'busy' | 'paused';
  iopb: number;
  block: number[];
  chained: boolean;
  stopping: boolean;
  type: number;
  result: number;
  /** A result is there that the CPU has not read. */
  uncollected: boolean;
  readyChanged: boolean;
}

/**
 * The SBC 201 (single density) and SBC 202 (double density) diskette controllers: their ports, and their parameter
 * blocks. Each is a bus master on two boards.
 * Not modelled: 16-bit transfers, and the 202's habit of holding the CPU until its microcode has answered a port.
 */
export class DiskController implements Card {
  readonly name: string;
  readonly slots = 2;
  readonly quietReads = true;
  readonly accessNs?: number;
  readonly aackNs?: number;
  readonly density: Density;
  drives: readonly Drive[] = [];

  private slot!: Slot;
  private master!: Master;
  private state!: ControllerState;
  private flipFlop!: Signal;
  private fetch!: Timer;
  private operation!: DiskOperation;

  constructor(private readonly config: ControllerConfig) {
    this.name = config.type;
    this.accessNs = config.accessNs;
    this.aackNs = config.aackNs;
    this.density = config.type === 'SBC-201' ? 'single' : 'double';
  }

  attach(slot: Slot): undefined {
    const { circuit } = slot;
    const { density, config } = this;
    const units = driveCount(config.type);
    this.slot = slot;
    this.master = slot.master();
    this.state = circuit.state<ControllerState>({ ...AFTER_RESET, iopb: 0, block: [] });
    this.drives = Array.from(
      { length: units },
      (_, unit) => new Drive(circuit.scope(`drive${unit}`), density, config.drives?.[unit] ?? {}),
    );
    this.flipFlop = circuit.wire('flipFlop');
    this.fetch = circuit.timer('fetch', () => this.fetchBlock());
    this.operation = new DiskOperation(
      circuit.scope('operation'),
      density,
      this.drives,
      this.master,
      slot.warn,
      (result) => this.complete(result),
    );
    if (config.interrupt ?? true) this.flipFlop.connect(slot.interruptLine());
    for (const { ready } of this.drives) {
      ready.watch(() => {
        this.state.readyChanged = true;
        this.reportReadyChange();
      });
    }
    slot.ports(config.base ?? 0x78, 8, {
      read: (port) => this.read(port),
      write: (port, data) => this.write(port, data),
    });
    slot.onInit(() => this.reset());
  }

  private get chains(): boolean {
    return this.density === 'single';
  }

  private readyBits(places: readonly number[]): number {
    return this.drives.reduce((bits, { ready }, unit) => (ready.level ? bits | places[unit] : bits), 0);
  }

  private read(port: number): number {
    const { state } = this;
    if (port === 0)
      return this.readyBits(READY_IN_STATUS) | (this.flipFlop.level ? 0x04 : 0) | 0x08 | (this.chains ? 0 : 0x10);
    if (port === 1) {
      this.flipFlop.set(false);
      if (state.phase === 'paused') this.follow();
      return state.type;
    }
    if (port !== 3) return 0;
    const result = state.type === Type.READY_CHANGE ? this.readyBits(READY_IN_RESULT) : state.result;
    if (state.uncollected) this.slot.circuit.touch();
    state.uncollected = false;
    this.reportReadyChange();
    return result;
  }

  private write(port: number, data: number): void {
    if (port === 7) this.reset();
    else if (port === 3) this.state.stopping = true;
    else if (port === 1 || port === 2) this.writeAddress(port, data);
  }

  /** Port 1 takes the low byte of the parameter block's address. Port 2 takes the high byte, and starts the operation. */
  private writeAddress(port: number, data: number): void {
    const { state, slot } = this;
    if (state.phase !== 'idle')
      slot.warn(
        `the ${this.name} was given a parameter block while it was busy, and ignored it`,
        'Wait for bit 2 of its status',
      );
    else if (port === 1) state.iopb = (state.iopb & 0xff00) | data;
    else {
      Object.assign(state, {
        phase: 'busy',
        iopb: (data << 8) | (state.iopb & 0xff),
        chained: false,
        stopping: false,
        uncollected: false,
      });
      // A master takes the bus on an edge of BCLK/, and with no clock it never does.
      if (slot.bclk !== undefined) this.fetch.start(FETCH);
    }
  }

  private reset(): void {
    this.operation.abort();
    this.fetch.cancel();
    this.flipFlop.set(false);
    Object.assign(this.state, AFTER_RESET);
  }

  private fetchBlock(): void {
    const { state, chains } = this;
    const bytes = Array.from({ length: chains ? 10 : 7 }, (_, i) => this.master.read((state.iopb + i) & 0xffff));
    if (bytes.includes(undefined)) {
      state.phase = 'idle';
      this.report(Type.DONE, Result.OVERRUN, true);
      return;
    }
    state.block = bytes as number[];
    const [channel, instruction, count, track, sector, low, high] = state.block;
    if (!chains || !(channel & Channel.WAIT)) {
      // On the 201, unit 1 is written 11, and software adds 20H to its sector numbers.
      const [unit, id] = chains ? [(instruction >> 4) & 1, sector & 0x1f] : [(instruction >> 4) & 3, sector];
      this.operation.start({
        operation: instruction & 7,
        unit,
        count,
        track,
        sector: id,
        address: (high << 8) | low,
        table: (channel & Channel.TABLE) !== 0,
      });
    } else if (state.stopping) this.complete(Result.OK);
    else if (channel & Channel.BRANCH) this.follow();
    else this.fetch.start(WAIT_POLL, 'periodic');
  }

  private complete(result: number): void {
    const { state, chains } = this;
    const [channel, , , , , , , blockNumber] = state.block;
    if (chains && !(channel & Channel.LOCK_OVERRIDE)) this.master.write(state.iopb, channel | Channel.WAIT);
    const goesOn = chains && (channel & Channel.SUCCESSOR) !== 0 && result === Result.OK && !state.stopping;
    const control = channel & (Channel.QUIET | Channel.EACH);
    state.chained ||= chains && (channel & Channel.SUCCESSOR) !== 0;
    if (goesOn && control !== Channel.EACH) {
      this.follow();
      return;
    }
    state.phase = goesOn ? 'paused' : 'idle';
    this.report(
      state.chained ? ((blockNumber << 2) | Type.CHAIN_DONE) & 0xff : Type.DONE,
      result,
      control !== Channel.QUIET,
    );
  }

  private follow(): void {
    const { state } = this;
    Object.assign(state, { phase: 'busy', chained: true, iopb: state.block[8] | (state.block[9] << 8) });
    this.fetch.start(FETCH);
  }

  private report(type: number, result: number, interrupts: boolean): void {
    Object.assign(this.state, { type, result, uncollected: interrupts });
    if (interrupts) this.flipFlop.set(true);
  }

  /** The report waits while the controller is busy, or holds a result that the CPU has not read. */
  private reportReadyChange(): void {
    const { state } = this;
    if (!state.readyChanged || state.phase !== 'idle' || (state.uncollected && state.type !== Type.READY_CHANGE))
      return;
    state.readyChanged = false;
    this.report(Type.READY_CHANGE, 0, true);
  }
}

const AFTER_RESET = {
  phase: 'idle',
  chained: false,
  stopping: false,
  type: Type.DONE,
  result: 0,
  uncollected: false,
  readyChanged: false,
} as const;

export function driveCount(type: ControllerConfig['type']): number {
  return type === 'SBC-201' ? 2 : 4;
}

/** The drives of every controller in a cage. */
export function drivesOn({ cards }: { cards: readonly Card[] }): Drive[] {
  return cards.flatMap((card) => (card instanceof DiskController ? card.drives : []));
}
