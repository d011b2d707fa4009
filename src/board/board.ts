import { asFlags } from '../chips/i8080/alu.js';
import { type I8080Bus, StatusBit } from '../chips/i8080/bus.js';
import { I8080 } from '../chips/i8080/cpu.js';
import type { Circuit } from '../core/circuit.js';
import { ADDRESS_SPACE, type Memory, SPECIAL } from '../core/memory.js';
import { randomBytes } from '../core/random.js';
import type { Scheduler } from '../core/scheduler.js';
import { Emitter, type Signal } from '../core/signal.js';
import { milliseconds, TICKS_PER_STATE } from '../core/time.js';
import type { BoardConfig } from './config.js';
import { MemoryMap } from './memory-map.js';
import { type BoardPlan, planBoard } from './plan.js';
import { SerialPort } from './serial-port.js';

/** The 9602 one-shot ends a cycle this long after its status strobe (manual 3.2.3). */
const FAILSAFE_STATES = milliseconds(9) / TICKS_PER_STATE;
/** The 8238 has INTA/ tied to +12 V, and so supplies RST 7 itself (3.1.2). */
const RST_7 = 0xff;

/** The SBC 80/10: the CPU set, and what answers each of its machine cycles. */
export class Board implements I8080Bus {
  readonly plan: BoardPlan;
  readonly cpu: I8080 = new I8080(this);
  readonly map: MemoryMap;
  readonly memory: Memory;
  readonly serial: SerialPort;
  /** The 8080's INT pin. */
  readonly int: Signal;
  /** Tells of each IN. */
  readonly polled: Emitter<void> = new Emitter();
  private readonly scheduler: Scheduler;

  constructor(
    readonly circuit: Circuit,
    config: BoardConfig,
  ) {
    const noise =
      config.powerOn === 'zero' ? new Uint8Array(ADDRESS_SPACE) : randomBytes(config.seed ?? 0, ADDRESS_SPACE);
    const [a, f, b, c, d, e, h, l, spLow, spHigh] = noise;
    this.scheduler = circuit.scheduler;
    this.plan = planBoard(config);
    Object.assign(circuit.scope('8080').state(this.cpu.state), {
      a,
      f: asFlags(f),
      b,
      c,
      d,
      e,
      h,
      l,
      sp: (spHigh << 8) | spLow,
    });
    this.map = new MemoryMap(circuit.scope('memory'), this.plan, noise);
    this.memory = this.map.memory;
    this.serial = new SerialPort(circuit.scope('serial'), this.plan);
    this.int = circuit.wire('INT');
  }

  /** Runs one instruction, and all else up to its end. */
  step(): void {
    this.cpu.step();
    this.catchUp(0);
  }

  /** RAM and the registers keep what they hold (3.1.5). */
  reset(): void {
    this.cpu.reset();
    this.serial.usart.reset();
  }

  read(status: number, address: number): number {
    if (status & StatusBit.MEMR)
      return this.memory.reads[address] < SPECIAL ? this.memory.bytes[address] : this.timeOut();
    if (status & StatusBit.INTA) return RST_7;
    this.catchUp(2);
    this.polled.emit();
    return (address & 0xfc) === 0xec ? this.serial.read(address) : this.timeOut();
  }

  write(status: number, address: number, data: number): void {
    if (status & StatusBit.OUT) {
      this.catchUp(2);
      if ((address & 0xfc) === 0xec) this.serial.write(address, data);
      else this.timeOut();
    } else if (this.memory.writes[address] < SPECIAL) this.memory.store(address, data);
    else this.timeOut();
  }

  hold(): number {
    return 0;
  }

  interrupt(state: number): boolean {
    this.scheduler.advanceTo(state * TICKS_PER_STATE);
    return this.int.level;
  }

  /** Brings the devices up to the CPU's time, and `ahead` states more. */
  private catchUp(ahead: number): void {
    this.scheduler.advanceTo((this.cpu.state.states + ahead) * TICKS_PER_STATE);
  }

  /** The whole cycle takes 9 ms. The bus idles high and the 8226s invert it, so a read gives 00H. */
  private timeOut(): number {
    this.cpu.wait(FAILSAFE_STATES - 3);
    return 0x00;
  }
}
