import { asFlags } from '../chips/i8080/alu.js';
import { CycleStatus, type I8080Bus, StatusBit } from '../chips/i8080/bus.js';
import { I8080 } from '../chips/i8080/cpu.js';
import { OPCODES } from '../chips/i8080/opcodes.js';
import type { Circuit } from '../core/circuit.js';
import { InputError } from '../core/errors.js';
import { ADDRESS_SPACE, type Memory, SPECIAL, WAITS } from '../core/memory.js';
import { randomBytes } from '../core/random.js';
import type { Scheduler } from '../core/scheduler.js';
import { Emitter } from '../core/signal.js';
import { milliseconds, TICKS_PER_STATE } from '../core/time.js';
import type { Claim, Multibus, Space } from '../multibus/multibus.js';
import { BusWarnings } from './bus-warnings.js';
import { buildCage } from './card-cage.js';
import type { BoardConfig } from './config.js';
import { findConflicts } from './conflicts.js';
import { Interrupts } from './interrupts.js';
import { MemoryMap } from './memory-map.js';
import { ParallelPort } from './parallel-port.js';
import { type BoardPlan, planBoard } from './plan.js';
import { SerialPort } from './serial-port.js';
import { Warnings } from './warnings.js';

/** The 9602 one-shot ends a cycle this long after its status strobe (manual 3.2.3). */
const FAILSAFE_STATES = milliseconds(9) / TICKS_PER_STATE;
/** The 8238 has INTA/ tied to +12 V, and so supplies RST 7 itself (3.1.2). */
const RST_7 = 0xff;
const [LHLD, HLT] = [0x2a, 0x76];
/** Thrown out of a cycle that can never end. */
const HANG = Symbol('hang');

/** The SBC 80/10: the CPU set, and what answers each of its machine cycles. */
export class Board implements I8080Bus {
  readonly plan: BoardPlan;
  readonly cpu: I8080 = new I8080(this);
  readonly map: MemoryMap;
  readonly memory: Memory;
  readonly serial: SerialPort;
  /** Ports 1 to 3, on J1. */
  readonly group1: ParallelPort;
  /** Ports 4 to 6, on J2. */
  readonly group2: ParallelPort;
  readonly bus: Multibus;
  readonly interrupts: Interrupts;
  readonly warnings: Warnings;
  /** Tells of each IN. */
  readonly polled: Emitter<void> = new Emitter();
  /** The CPU has been reset, by whatever means. */
  readonly restarted: Emitter<void> = new Emitter();
  /** `hung`: the CPU is waiting for a READY that will never come. `resetting`: a card has pulled INIT/. */
  readonly state: { hung: boolean; resetting: boolean };
  /** Whether the code at an address is a monitor's, which shows and saves RAM without caring what is in it. */
  isMonitor: (address: number) => boolean = () => false;

  private readonly scheduler: Scheduler;
  private readonly checks: BusWarnings;
  private readonly failsafe: boolean;
  /** Where the instruction that is running began, or -1 between instructions. */
  private instruction = -1;

  constructor(
    readonly circuit: Circuit,
    config: BoardConfig,
  ) {
    const plan = planBoard(config);
    const fatal = findConflicts(plan).find((conflict) => conflict.fatal);
    if (fatal) throw new InputError(`${fatal.cause}. ${fatal.mend}`);
    const where = (): { pc: number; time: number } => ({
      pc: this.instruction < 0 ? this.cpu.state.pc : this.instruction,
      time: circuit.now,
    });
    const noise =
      config.powerOn === 'zero' ? new Uint8Array(ADDRESS_SPACE) : randomBytes(config.seed ?? 0, ADDRESS_SPACE);
    const [a, f, b, c, d, e, h, l, spLow, spHigh] = noise;

    this.plan = plan;
    this.scheduler = circuit.scheduler;
    this.state = circuit.state({ hung: false as boolean, resetting: false as boolean });
    this.failsafe = config.failsafe ?? true;
    this.warnings = new Warnings(where, config.warnings?.ignore);
    this.checks = new BusWarnings(this.warnings, this.failsafe);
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
    this.bus = buildCage(circuit.scope('bus'), plan, config, (cause, mend) =>
      this.warnings.raise('card', () => [cause, mend], cause),
    );
    this.map = new MemoryMap(circuit.scope('memory'), plan, this.bus, noise, this.warnings.wants('unwritten-ram'));
    this.memory = this.map.memory;
    this.serial = new SerialPort(circuit.scope('serial'), plan, this.warnings);
    this.group1 = new ParallelPort(circuit.scope('group1'), 'J1', plan, this.warnings);
    this.group2 = new ParallelPort(circuit.scope('group2'), 'J2', plan, this.warnings);
    this.interrupts = new Interrupts(circuit, plan.jumpers, this.serial, this.group1, this.bus);
    this.bus.initialized.listen(() => {
      this.state.resetting = true;
      circuit.touch();
    });
    this.reset('RESIN');
  }

  /** Whether only a reset can make the CPU run again. */
  get stuck(): boolean {
    const { halted, interrupted, inte } = this.cpu.state;
    return this.state.hung || (halted && !interrupted && !(inte && this.interrupts.possible));
  }

  /** Whether the CPU will simply go on to its next instruction. */
  get undisturbed(): boolean {
    const { halted, interrupted, inte } = this.cpu.state;
    const { hung, resetting } = this.state;
    return !(
      halted ||
      interrupted ||
      (inte && this.interrupts.int.level) ||
      hung ||
      resetting ||
      this.bus.state.held > 0
    );
  }

  /** Call after the CPU has been run in plain memory by other means than `step`. */
  resume(): void {
    this.checks.astray = false;
    this.catchUp(0);
  }

  /** Runs one instruction, and all else up to its end. */
  step(): void {
    const { cpu, state } = this;
    this.instruction = cpu.state.pc;
    // A halted CPU loses nothing to a hold.
    if (cpu.state.halted) this.bus.state.held = 0;
    try {
      if (state.hung) cpu.wait(1);
      else cpu.step();
    } catch (error) {
      if (error !== HANG) throw error;
      cpu.wait(1);
    }
    this.catchUp(0);
    this.instruction = -1;
    if (state.resetting) this.restart();
  }

  /** INIT/ resets the board and the cards. The board's own RESIN/ reaches the cards only through 54-55 (4.3.1). */
  reset(line: 'INIT' | 'RESIN'): void {
    if (line === 'INIT' || this.plan.jumpers.has('54-55')) this.bus.initialized.emit();
    this.restart();
  }

  read(status: number, address: number): number {
    if (!(status & StatusBit.MEMR)) return status & StatusBit.INTA ? RST_7 : this.input(address & 0xff);
    const waits = this.memory.reads[address];
    const plain = waits < SPECIAL;
    if (plain) this.cpu.wait(waits);
    const data = plain ? this.memory.bytes[address] : this.readSpecial(status, address);
    if (status === CycleStatus.FETCH) this.inspectOpcode(data, plain);
    return data;
  }

  write(status: number, address: number, data: number): void {
    const waits = this.memory.writes[address];
    if (status & StatusBit.OUT) this.output(address & 0xff, data);
    else if (waits >= SPECIAL) this.writeSpecial(status, address, data);
    else {
      this.cpu.wait(waits & WAITS);
      this.memory.store(address, data);
    }
  }

  /** BPRN is the 8080's HOLD, and BUSY/ its answer (3.2.1). */
  hold(): number {
    const { bus } = this;
    if (bus.masters.length === 0) return 0;
    this.catchUp(0);
    const { held } = bus.state;
    if (held > 0) this.circuit.touch();
    bus.state.held = 0;
    return held;
  }

  interrupt(state: number): boolean {
    this.scheduler.advanceTo(state * TICKS_PER_STATE);
    return this.interrupts.int.level;
  }

  /** Brings the devices up to the CPU's time, and `ahead` states more. */
  private catchUp(ahead: number): void {
    this.scheduler.advanceTo((this.cpu.state.states + ahead) * TICKS_PER_STATE);
  }

  private inspectOpcode(code: number, fromMemory: boolean): void {
    const { inte } = this.cpu.state;
    if (fromMemory) this.checks.astray = false;
    if (!OPCODES[code].documented) this.checks.undocumented(OPCODES[code]);
    else if (code === HLT && !(inte && this.interrupts.possible)) this.checks.endlessHalt(inte);
  }

  /** RAM and the registers keep what they hold (3.1.5). */
  private restart(): void {
    this.state.hung = this.state.resetting = false;
    this.cpu.reset();
    this.serial.usart.reset();
    this.group1.ppi.reset();
    this.group2.ppi.reset();
    this.map.switchOnBoard(this.plan.onboardMemory !== 'off');
    this.restarted.emit();
  }

  private readSpecial(status: number, address: number): number {
    const { map, checks } = this;
    if (map.booting && status === CycleStatus.FETCH && address & 0x8000) map.switchOnBoard(false);
    if (map.isRom(address)) {
      if (status === CycleStatus.FETCH) checks.emptySocket(map.socketAt(address), address);
      return this.memory.bytes[address];
    }
    const isRam = map.isRam(address) || this.bus.find('memory', address, 'read')?.holds === 'ram';
    // PL/M loads a byte variable with LHLD, and throws away the byte that follows it.
    const [opcode, low, high] = this.memory.bytes.subarray(this.instruction, this.instruction + 3);
    const spare = opcode === LHLD && address === ((high << 8) | low) + 1 && map.isWritten(address - 1);
    const suspect = isRam && !map.isWritten(address) && !spare && !this.isMonitor(this.instruction);
    if (suspect && !checks.unwritten(status, address)) map.stopWatching(address);
    return map.isRam(address) ? this.memory.bytes[address] : this.readBus('memory', status, address);
  }

  /** The ROM's ready signal needs a read (3.4), so a write to its range goes out on the Multibus. */
  private writeSpecial(status: number, address: number, data: number): void {
    const waits = this.memory.writes[address] & WAITS;
    if (waits === WAITS) {
      this.writeBus('memory', status, address, data);
    } else {
      this.cpu.wait(waits);
      this.map.writeRam(address, data);
    }
  }

  /** Tables 3-0 and 3-3. A port is read and written at the start of T3. */
  private input(port: number): number {
    this.catchUp(2);
    this.polled.emit();
    return this.chipAt(port)?.read(port & 3) ?? this.readBus('ports', CycleStatus.INPUT, port);
  }

  private output(port: number, data: number): void {
    this.catchUp(2);
    const chip = this.chipAt(port);
    if (chip) chip.write(port & 3, data);
    else this.writeBus('ports', CycleStatus.OUTPUT, port, data);
  }

  private chipAt(port: number): SerialPort | ParallelPort | undefined {
    const select = port & 0xfc;
    return select === 0xec ? this.serial : select === 0xe4 ? this.group1 : select === 0xe8 ? this.group2 : undefined;
  }

  /** The bus idles high and the 8226s invert it, so a read that nothing answers gives 00H. */
  private readBus(space: Space, status: number, address: number): number {
    const claim = this.bus.find(space, address, 'read');
    if (!claim) this.checks.timeOut(status, address);
    this.awaitReady(claim, 'read');
    return claim ? this.bus.read(claim, address) : 0x00;
  }

  private writeBus(space: Space, status: number, address: number, data: number): void {
    const claim = this.bus.find(space, address, 'write');
    const isRom =
      space === 'memory' && (this.map.isRom(address) || this.bus.find(space, address, 'read')?.holds === 'rom');
    if (isRom && !(claim && this.map.booting)) this.checks.romWrite(status, address, claim !== undefined);
    else if (!claim) this.checks.timeOut(status, address);
    this.awaitReady(claim, 'write');
    if (claim) this.bus.write(claim, address, data);
  }

  /** With no acknowledge, the failsafe timer makes the whole cycle 9 ms. No hold is granted in the meantime. */
  private awaitReady(claim: Claim | undefined, cycle: 'read' | 'write'): void {
    const { cpu, bus } = this;
    if (!claim && !this.failsafe) {
      this.state.hung = true;
      throw HANG;
    }
    cpu.wait(claim ? claim.waits[cycle] : FAILSAFE_STATES - 3);
    // Plain memory has no moment of its own, so that it behaves the same when nobody is watching it.
    if (typeof claim?.holds === 'string') return;
    bus.stuckUntil = (cpu.state.states + 2) * TICKS_PER_STATE;
    this.catchUp(2);
    bus.stuckUntil = 0;
  }
}
