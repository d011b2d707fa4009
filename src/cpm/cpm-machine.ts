// Runs a CP/M 2.2 program with no board and no CP/M: a bare 8080, 64 KB, and the system calls done here.
// The BIOS has only its character devices, and all of them are the console, as on the disk system.

import { bytesOf } from '../core/bytes.js';
import { InputError } from '../core/errors.js';
import { ADDRESS_SPACE, Memory, SPECIAL } from '../core/memory.js';
import { NEVER } from '../core/scheduler.js';
import { Emitter } from '../core/signal.js';
import { addressH, count } from '../core/text-format.js';
import { TICKS_PER_STATE } from '../core/time.js';
import { TPA } from '../formats/images/com-file.js';
import { StatusBit } from '../hardware/chips/i8080/bus.js';
import type { I8080State, Registers } from '../hardware/chips/i8080/cpu.js';
import { I8080 } from '../hardware/chips/i8080/cpu.js';
import { jumpTo } from '../hardware/chips/i8080/opcodes.js';
import { FastPath } from '../hardware/fast/fast-path.js';
import type { EngineOptions } from '../machine/config/machine-config.js';
import type { RunOptions, Stop } from '../machine/run-options.js';
import type { LookaheadConsole } from '../machine/waiting/key-readiness.js';
import { KeyWaitDetector } from '../machine/waiting/key-wait-detector.js';
import { Lookahead } from '../machine/waiting/lookahead.js';
import { BdosConsole } from './bdos-console.js';
import { BdosFiles } from './bdos-files.js';
import { layOutCommandLine } from './command-line.js';
import { DISK_PARAMETERS } from './disk-format.js';
import { Drives } from './drives.js';
import type { CpmFolder } from './folder.js';
import { TypeAhead } from './type-ahead.js';

const [IOBYTE, USUAL_BDOS, BIOS] = [0x0003, 0xfe06, 0xff00];
const WARM_BOOT = BIOS + 3;
const [ALLOCATION_VECTOR, PARAMETER_BLOCK] = [0xfe10, 0xfe90];
/** Each entry of the BIOS's jump table leads to one RET here. */
const BIOS_ROUTINES = 0xff40;
const BIOS_ENTRIES = 17;
const [CONST, CONIN, CONOUT, LIST, PUNCH, READER, LISTST] = [2, 3, 4, 5, 6, 7, 15];
const [RET, DOLLAR] = [0xc9, 0x24];

export interface CpmOptions extends EngineOptions {
  /** What follows the program's name on the command line. */
  tail?: string;
  /** The program's disk. Without one, a file call is an error. */
  folder?: CpmFolder;
  /** In place of `folder`, which stands for every drive and user number: a folder for each. Drive 0 is A:. */
  folderOf?(drive: number, user: number): CpmFolder;
  /** The BDOS's entry, which is the end of the program's memory. FE06H, the highest, unless given. */
  bdos?: number;
}

/** What a system call gives: a value for HL and A, or that the program must wait for a key, or that it has ended. */
type Outcome = number | 'idle' | 'halt';

/** A system call costs its JMP and its RET, and nothing more. */
export class CpmMachine {
  readonly output: Emitter<number> = new Emitter();
  /** @internal */
  readonly memory: Memory = new Memory();
  private readonly cpu = new I8080(this);
  /** @internal */
  readonly fast: FastPath | undefined;
  private readonly bdos: number;
  private readonly keys = new TypeAhead(this.cpu.state, new KeyWaitDetector(this.cpu.state, this.memory), (line) =>
    this.lookAhead(line),
  );
  private readonly terminal = new BdosConsole((byte) => this.conout(byte));
  private readonly files: BdosFiles | undefined;
  private readonly drives = new Drives();

  constructor(program: Uint8Array, options: CpmOptions = {}) {
    const { engine, tuning, folder, tail = '', bdos = USUAL_BDOS } = options;
    const { memory } = this;
    if (engine !== 'exact') this.fast = new FastPath(this.cpu.state, { memory, flat: true, mostWaits: 0 }, tuning);
    this.bdos = bdos;
    const folderOf = options.folderOf ?? (folder && ((): CpmFolder => folder));
    this.files = folderOf && new BdosFiles(this.drives, folderOf, memory);
    // The BDOS begins with six bytes of serial number.
    const room = bdos - 6 - TPA;
    if (room <= 0 || bdos > USUAL_BDOS)
      throw new InputError(`the BDOS must be above the program, and at ${addressH(USUAL_BDOS)} or below`);
    if (program.length === 0) throw new InputError('the file is empty');
    if (program.length > room)
      throw new InputError(`${count(program.length, 'byte')} is more than the ${count(room, 'byte')} that CP/M leaves`);
    const { bytes, reads } = memory;
    const jump = (from: number, to: number): void => bytes.set(jumpTo(to), from);
    bytes.fill(RET, bdos);
    bytes.set(DISK_PARAMETERS, PARAMETER_BLOCK);
    reads.fill(SPECIAL, bdos, bdos + 1).fill(SPECIAL, BIOS_ROUTINES, BIOS_ROUTINES + BIOS_ENTRIES);
    for (let entry = 0; entry < BIOS_ENTRIES; entry++) jump(BIOS + 3 * entry, BIOS_ROUTINES + entry);
    reads[WARM_BOOT] = SPECIAL;
    jump(0x0000, WARM_BOOT);
    jump(0x0005, bdos);
    layOutCommandLine(bytes, tail);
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
    return this.keys.queued;
  }

  get registers(): Registers {
    return this.cpu.registers;
  }

  /** Queues keys. A poll sees them only once the program is waiting for one. */
  type(keys: string | Uint8Array): void {
    this.keys.add(typeof keys === 'string' ? bytesOf(keys) : keys, false);
  }

  /** Presses one key by hand, which the next poll sees. */
  press(key: number): void {
    this.keys.add(Uint8Array.of(key), true);
  }

  cancelInput(): void {
    this.keys.cancel();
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
      if (this.fast?.mayRun(limit)) this.fast.run(limit, false);
      if (this.memory.reads[r.pc] === SPECIAL) {
        if (r.pc === WARM_BOOT) return 'halt';
        const outcome = r.pc === this.bdos ? this.callBdos() : this.callBios(r.pc - BIOS_ROUTINES);
        if (typeof outcome === 'string') return outcome;
        this.giveResult(r, outcome);
      }
      this.cpu.step();
    }
    return 'time';
  }

  private giveResult(r: I8080State, result: number): void {
    r.a = result & 0xff;
    if (r.pc === this.bdos) Object.assign(r, { l: r.a, h: result >> 8, b: result >> 8 });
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
    // biome-ignore format: a table
    switch (entry) {
      case 0: case 1: return 'halt';
      case CONST: return this.keyStatus();
      case CONIN: case READER: return this.keys.take() ?? 'idle';
      case CONOUT: case LIST: case PUNCH: return this.conout(this.cpu.state.c);
      case LISTST: return 0xff;
      default: throw new InputError(`the program called BIOS entry ${entry}, which needs a real disk`).ofKind('needs-real-disk');
    }
  }

  private callBdos(): Outcome {
    const { c, d, e } = this.cpu.state;
    const de = (d << 8) | e;
    // biome-ignore format: a table
    switch (c) {
      case 0: return 'halt';
      case 1: return this.readKey();
      case 2: return this.print([e]);
      case 3: return this.keys.take() ?? 'idle';
      case 4: case 5: return this.conout(e);
      case 6: return this.directConsole(e);
      case 7: return this.memory.bytes[IOBYTE];
      case 8: this.memory.store(IOBYTE, e); return 0;
      case 9: return this.printString(de);
      case 10: return this.readLine(de);
      case 11: return this.keyStatus();
      case 12: return 0x22;
      default: return this.callDisk(c, de);
    }
  }

  private callDisk(code: number, de: number): number {
    const { files, drives } = this;
    const e = de & 0xff;
    this.keys.noteActivity();
    // biome-ignore format: a table
    switch (code) {
      case 13: return this.resetDisks();
      case 14: return drives.select(e) ? this.loginResult() : 0;
      case 24: return drives.loggedIn;
      case 25: return drives.current;
      case 26: if (files) files.dma = de; return 0;
      case 27: return this.allocationVector();
      case 28: drives.readOnly |= 1 << drives.current; files?.protect(); return 0;
      case 29: return drives.readOnly;
      case 31: return PARAMETER_BLOCK;
      case 32: return this.userNumber(e);
      case 37: drives.logOut(de); return 0;
      default: return this.callFiles(code, de);
    }
  }

  /** CP/M 2.2 gives 0 for a function that it does not have. */
  private callFiles(code: number, fcb: number): number {
    if (code > 40 || code === 38 || code === 39) return 0;
    if (!this.files)
      throw new InputError(`the program called BDOS function ${code}, but it has been given no folder for its files`);
    return this.files.call(code, fcb) ?? 0;
  }

  private resetDisks(): number {
    this.drives.reset();
    if (this.files) this.files.dma = 0x80;
    return this.loginResult();
  }

  /** This is how the CCP learns that a SUBMIT is under way. */
  private loginResult(): number {
    return this.files?.hasSubmitFile() ? 0xff : 0;
  }

  private allocationVector(): number {
    for (const [n, bits] of this.files?.allocation().entries() ?? []) this.memory.store(ALLOCATION_VECTOR + n, bits);
    return ALLOCATION_VECTOR;
  }

  private userNumber(request: number): number {
    if (request === 0xff) return this.drives.user;
    this.drives.user = request & 0x1f;
    return 0;
  }

  private keyStatus(): Outcome {
    const found = this.keys.poll();
    return found === 'idle' ? found : Number(found) * 0xff;
  }

  private directConsole(request: number): Outcome {
    if (request < 0xfe) return this.conout(request);
    const status = this.keyStatus();
    return request === 0xff && status === 0xff ? (this.keys.take() ?? 0) : status;
  }

  private conout(byte: number): number {
    this.keys.noteActivity();
    this.output.emit(byte);
    return 0;
  }

  private print(bytes: Iterable<number>): number {
    for (const byte of bytes) this.terminal.print(byte);
    return 0;
  }

  private readKey(): Outcome {
    const key = this.keys.take();
    if (key === undefined) return 'idle';
    this.terminal.echo(key);
    return key;
  }

  private printString(address: number): number {
    const { bytes } = this.memory;
    const end = bytes.indexOf(DOLLAR, address);
    if (end < 0) throw new InputError(`the program printed a string at ${addressH(address)} that no $ ends`);
    return this.print(bytes.subarray(address, end));
  }

  private readLine(buffer: number): Outcome {
    for (let key = this.keys.take(); key !== undefined; key = this.keys.take()) {
      const line = this.terminal.edit(key & 0x7f, this.memory.bytes[buffer]);
      if (line === 'reboot') return 'halt';
      if (!line) continue;
      for (const [n, byte] of [line.length, ...line].entries()) this.memory.store((buffer + 1 + n) & 0xffff, byte);
      return 0;
    }
    return 'idle';
  }

  /** In a look-ahead, any call but a look at the keyboard counts as printing. */
  private lookAhead(line: LookaheadConsole): Lookahead {
    const answer = ({ pc, c, e }: I8080State): number => {
      const isBdos = pc === this.bdos;
      if (isBdos ? c === 11 || (c === 6 && e === 0xfe) : pc === BIOS_ROUTINES + CONST) return line.poll() ? 0xff : 0;
      if (isBdos && c === 6 && e === 0xff) return line.poll() ? line.take() : 0;
      const readsKey = isBdos ? c === 1 : pc === BIOS_ROUTINES + CONIN;
      if (readsKey && line.poll()) return line.take();
      line.printed = true;
      return 0;
    };
    return new Lookahead(this.cpu.state, this.memory.bytes, {
      input: () => 0xff,
      output: () => {},
      intercept: (state) => {
        if (this.memory.reads[state.pc] === SPECIAL) this.giveResult(state, answer(state));
      },
    });
  }
}
