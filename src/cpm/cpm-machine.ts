// Runs a CP/M program with no board and no CP/M.
import { StatusBit } from '../chips/i8080/bus.js';
import { I8080, type Registers } from '../chips/i8080/cpu.js';
import type { EngineOptions } from '../config/machine-config.js';
import { bytesOf } from '../core/bytes.js';
import { InputError } from '../core/errors.js';
import { ADDRESS_SPACE, Memory, SPECIAL } from '../core/memory.js';
import { NEVER } from '../core/scheduler.js';
import { Emitter } from '../core/signal.js';
import { addressH, count } from '../core/text-format.js';
import { TICKS_PER_STATE } from '../core/time.js';
import { FastPath } from '../fast/fast-path.js';
import type { RunOptions, Stop } from '../machine/run-options.js';
import { KeyWaitDetector } from './key-wait-detector.js';

const TPA = 0x0100;
const BDOS = 0xfe06;
const BIOS = 0xff00;
const WARM_BOOT = BIOS + 3;
/** Each entry of the BIOS's jump table leads to one RET here. */
const BIOS_ROUTINES = 0xff40;
const BIOS_ENTRIES = 17;
const [JMP, RET, CTRL_C, LF, CR] = [0xc3, 0xc9, 0x03, 0x0a, 0x0d];

/** What a system call gives: a value for A, or that the program must wait for a key, or that it has ended. */
type Outcome = number | 'idle' | 'halt';

/** A bare 8080 with 64 KB, and the console calls of CP/M 2.2. A call costs its JMP and its RET, and nothing more. */
export class CpmMachine {
  readonly output: Emitter<number> = new Emitter();
  /** @internal */
  readonly memory: Memory = new Memory();
  private readonly cpu = new I8080(this);
  /** @internal */
  readonly fast: FastPath | undefined;
  private keys: number[] = [];
  private readonly watch = new KeyWaitDetector(this.cpu.state, this.memory);

  constructor(program: Uint8Array, options: EngineOptions = {}) {
    const { engine, tuning } = options;
    this.fast =
      engine === 'exact'
        ? undefined
        : new FastPath(this.cpu.state, { memory: this.memory, flat: true, mostWaits: 0 }, tuning);
    const room = BDOS - 6 - TPA;
    if (program.length === 0) throw new InputError('the file is empty');
    if (program.length > room)
      throw new InputError(`${count(program.length, 'byte')} is more than the ${count(room, 'byte')} that CP/M leaves`);
    const { bytes, reads } = this.memory;
    const jump = (from: number, to: number): void => bytes.set([JMP, to & 0xff, to >> 8], from);
    bytes.fill(RET, BDOS);
    reads.fill(SPECIAL, BDOS, BDOS + 1).fill(SPECIAL, BIOS_ROUTINES, BIOS_ROUTINES + BIOS_ENTRIES);
    for (let entry = 0; entry < BIOS_ENTRIES; entry++) jump(BIOS + 3 * entry, BIOS_ROUTINES + entry);
    reads[WARM_BOOT] = SPECIAL;
    jump(0x0000, WARM_BOOT);
    jump(0x0005, BDOS);
    for (const fcb of [0x5d, 0x6d]) bytes.fill(0x20, fcb, fcb + 11);
    bytes.set(program, TPA);
    // The stack holds 0000H, so that a program may end with RET.
    Object.assign(this.cpu.state, { pc: TPA, sp: ADDRESS_SPACE - 2 });
    bytes.fill(0, ADDRESS_SPACE - 2);
  }

  get states(): number {
    return this.cpu.state.states;
  }

  /** In crystal ticks, as on the board. */
  get now(): number {
    return this.states * TICKS_PER_STATE;
  }

  get wakesAt(): number {
    return this.now;
  }

  get queuedKeys(): number {
    return this.keys.length;
  }

  get registers(): Registers {
    return this.cpu.registers;
  }

  type(keys: string | Uint8Array): void {
    this.watch.disturb();
    this.keys = this.keys.concat(Array.from(typeof keys === 'string' ? bytesOf(keys) : keys));
  }

  /** `halt`: the program has ended. `idle`: it is waiting for a key. */
  run({ until = NEVER, stopWhenIdle = true }: RunOptions = {}): Stop {
    const stop = this.execute(until / TICKS_PER_STATE);
    if (stop === 'time' || stopWhenIdle || until === NEVER) return stop;
    this.cpu.state.states = Math.ceil(until / TICKS_PER_STATE);
    return 'time';
  }

  private execute(limit: number): Stop {
    const r = this.cpu.state;
    while (r.states < limit) {
      if (r.halted) return 'halt';
      this.fast?.run(limit, false);
      if (this.memory.reads[r.pc] === SPECIAL) {
        if (r.pc === WARM_BOOT) return 'halt';
        const outcome = r.pc === BDOS ? this.callBdos() : this.callBios(r.pc - BIOS_ROUTINES);
        if (typeof outcome === 'string') return outcome;
        Object.assign(r, r.pc === BDOS ? { a: outcome, l: outcome, b: 0, h: 0 } : { a: outcome });
      }
      this.cpu.step();
    }
    return 'time';
  }

  /** @internal */
  read(status: number, address: number): number {
    return status & StatusBit.MEMR ? this.memory.bytes[address] : 0xff;
  }

  /** @internal */
  write(status: number, address: number, data: number): void {
    if (!(status & StatusBit.OUT)) this.memory.store(address, data);
  }

  /** @internal */
  hold(): number {
    return 0;
  }

  /** @internal */
  interrupt(): boolean {
    return false;
  }

  private callBios(entry: number): Outcome {
    if (entry <= 1) return 'halt';
    if (entry === 2) return this.keyStatus();
    if (entry === 3) return this.takeKey() ?? 'idle';
    return entry === 4 ? this.print(this.cpu.state.c) : this.unsupported(`BIOS entry ${entry}`);
  }

  private callBdos(): Outcome {
    const { c, d, e } = this.cpu.state;
    const de = (d << 8) | e;
    // biome-ignore format: a table
    switch (c) {
      case 0: return 'halt';
      case 1: return this.keys.length > 0 ? this.echo() : 'idle';
      case 2: return this.print(e);
      case 6: return e === 0xff ? (this.takeKey() ?? this.keyStatus()) : this.print(e);
      case 9: return this.printString(de);
      case 10: return this.readLine(de);
      case 11: return this.keyStatus();
      case 12: return 0x22;
      // The I/O byte, the drive, the DMA address and the user number, which programs set in passing.
      case 7: case 8: case 13: case 14: case 25: case 26: case 32: return 0;
      default: return this.unsupported(`BDOS function ${c}`);
    }
  }

  private takeKey(): number | undefined {
    if (this.keys.length > 0) this.watch.disturb();
    return this.keys.shift();
  }

  private keyStatus(): Outcome {
    if (this.watch.poll()) return 'idle';
    return this.keys.length > 0 ? 0xff : 0;
  }

  private print(byte: number): number {
    this.watch.disturb();
    this.output.emit(byte);
    return 0;
  }

  private echo(): number {
    const key = this.keys.shift() as number;
    this.print(key);
    return key;
  }

  private printString(address: number): number {
    const { bytes } = this.memory;
    const end = bytes.indexOf(0x24, address);
    if (end < 0) throw new InputError(`the program printed a string at ${addressH(address)} that no $ ends`);
    for (const byte of bytes.subarray(address, end)) this.print(byte);
    return 0;
  }

  /** Keys are echoed as they come, and marked with bit 8 until the line is whole. */
  private readLine(buffer: number): Outcome {
    const ECHOED = 0x100;
    const room = Math.max(1, this.memory.bytes[buffer]);
    const { keys } = this;
    let length = 0;
    while (length < room) {
      const key = keys[length];
      if (key === undefined) return 'idle';
      if (key === CTRL_C && length === 0) return 'halt';
      if (key === CR || key === LF) break;
      if (key === 0x08 || key === 0x7f) {
        if (length > 0) for (const byte of [0x08, 0x20, 0x08]) this.print(byte);
        keys.splice(Math.max(0, length - 1), length > 0 ? 2 : 1);
        length = Math.max(0, length - 1);
      } else {
        if (key < ECHOED) this.print(key);
        keys[length++] |= ECHOED;
      }
    }
    const line = keys.splice(0, length < room ? length + 1 : length).slice(0, length);
    for (const [i, byte] of [length, ...line].entries()) this.memory.store((buffer + 1 + i) & 0xffff, byte & 0xff);
    return this.print(CR);
  }

  private unsupported(what: string): never {
    throw new InputError(`the program called ${what}, but only the console is here; for files, boot CP/M with --boot`);
  }
}
