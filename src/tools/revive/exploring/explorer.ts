// Runs firmware whose surroundings are not known, on the 8080 alone. Where a branch depends on a port, or on memory that is
// not there yet, both ways are run. So no wait, no missing card and no failed self-test keeps code from being reached.

import { ADDRESS_SPACE } from '../../../core/memory.js';
import {
  INTERRUPT_OPCODE,
  INTERRUPT_VECTOR,
  isUsartControl,
  isUsartData,
  RAM_BASE,
  RAM_END,
} from '../../../hardware/address-map.js';
import { Flag, holds } from '../../../hardware/chips/i8080/alu.js';
import type { I8080Bus } from '../../../hardware/chips/i8080/bus.js';
import { CycleStatus, StatusBit } from '../../../hardware/chips/i8080/bus.js';
import type { I8080State } from '../../../hardware/chips/i8080/cpu.js';
import { I8080 } from '../../../hardware/chips/i8080/cpu.js';
import { DATA_FLOWS, FLAGS, Reg } from '../../../hardware/chips/i8080/data-flow.js';
import type { Opcode } from '../../../hardware/chips/i8080/opcodes.js';
import { OPCODES } from '../../../hardware/chips/i8080/opcodes.js';
import { Status } from '../../../hardware/chips/i8251-registers.js';
import { RegisterMarks } from './register-marks.js';
import { SignFinder } from './sign-finder.js';
import type { Exploration } from './signs.js';
import { Landing } from './sweep.js';
import type { FittedRom } from './trial-memory.js';
import { Mark, TrialMemory } from './trial-memory.js';

/** In instructions: for all ways together, and for one that uses no new code and no new data. */
const [MOST_STEPS, PATIENCE] = [1_500_000, 4000];
/** A forked way ends if it finds no new code so soon. Later it ends when it is back at a known poll for so long. */
const [FIRST_CHANCE, BACK_IN_LOOP] = [200, 600];
/** A forked way may hold wrong data, and fill all memory. It ends after so many writes with no new code. */
const MOST_WRITES_IN_A_FORK = 2100;
/** A branch that goes one way this often, with nothing new, is made to go the other: in a poll, a delay, or any other wait. */
const Streak = { POLL: 2, DELAY: 20, WAIT: 300 } as const;
/** A loop that searches a table is forked for each entry, up to this many. */
const MOST_FORKS_AT_A_BRANCH = 24;
/** In accesses, for all tests of the board's RAM together. */
const MOST_RAM_WALKED = 14 * (RAM_END - RAM_BASE);
const INTERRUPT_PERIOD = 100;
const KEYS = [0x31, 0x0d, 0x41, 0x0d, 0x3f, 0x0d];
const CONDITION_FLAGS = [Flag.Z, Flag.CY, Flag.P, Flag.S];
const COMPARES: readonly boolean[] = OPCODES.map(({ mnemonic }) => /^(CMP|CPI|SUB|SUI|XRI)$/.test(mnemonic));
const [LXI_SP, SPHL, XTHL] = [0x31, 0xf9, 0xe3];

/** A way that is still to be run. */
interface Fork {
  state: I8080State;
  marks: RegisterMarks;
  memory: number;
  takesInterrupts: boolean | undefined;
}

export function explore(roms: readonly FittedRom[]): Exploration {
  return new Explorer(new TrialMemory(roms)).run();
}

class Explorer implements I8080Bus {
  private readonly cpu = new I8080(this);
  private readonly state = this.cpu.state;
  private readonly finder: SignFinder;
  private readonly forks: Fork[] = [];
  private marks = new RegisterMarks();
  /** Undefined until interrupts are first enabled. */
  private takesInterrupts: boolean | undefined;
  private steps = 0;
  /** When something new was last done, when data was last used, and when ROM was last read. */
  private newAt = 0;
  private dataAt = 0;
  private romReadAt = 0;
  private newCodeAt = 0;
  private isFork = false;
  /** The step at which this way ends, unless it finds new code. */
  private deadline = MOST_STEPS;
  private isPrinting = false;
  private keysRead = 0;
  private writes = 0;
  private ramWalked = 0;
  /** The instruction that is running, and the marks of what it reads. */
  private pc = 0;
  private opcode = OPCODES[0];
  private loaded = 0;
  private readonly popped = [0, 0];
  private sp = 0;
  private isAddressUnknown = false;
  private readonly isExecuted = new Uint8Array(ADDRESS_SPACE);
  private readonly hasJumped = new Uint8Array(ADDRESS_SPACE);
  /** A hash set of instructions with the addresses that they have used. */
  private readonly used = new Uint8Array(1 << 19);
  /** For each branch: when it last ran, which way it went, how often in a row, and how often it has been forked. */
  private readonly branchAt = new Int32Array(ADDRESS_SPACE);
  private readonly branchWay = new Uint8Array(ADDRESS_SPACE);
  private readonly streaks = new Uint16Array(ADDRESS_SPACE);
  private readonly isDelay = new Uint8Array(ADDRESS_SPACE);
  private readonly forkCounts = new Uint8Array(ADDRESS_SPACE);
  private readonly forked = new Set<number>();

  constructor(private readonly memory: TrialMemory) {
    this.finder = new SignFinder(memory);
  }

  run(): Exploration {
    this.runWay();
    for (let fork = this.forks.pop(); fork && this.steps < MOST_STEPS; fork = this.forks.pop()) {
      Object.assign(this.state, fork.state);
      this.memory.restore(fork.memory);
      this.marks = fork.marks;
      this.takesInterrupts = fork.takesInterrupts;
      this.isFork = true;
      this.deadline = this.steps + FIRST_CHANCE;
      this.writes = 0;
      this.newAt = this.steps;
      // A fork stands before its branch, with the flag changed.
      if (OPCODES[this.memory.bytes[fork.state.pc]].conditional && !this.execute()) continue;
      this.runWay();
    }
    return this.finder.finish(this.steps);
  }

  read(status: number, address: number): number {
    const { memory } = this;
    if (status & StatusBit.INTA) return INTERRUPT_OPCODE;
    if (status & StatusBit.INP) return this.input(address & 0xff);
    if (status === CycleStatus.STACK_READ) {
      const pops = DATA_FLOWS[this.opcode.code].pops;
      if (pops) this.popped[address === this.sp ? 0 : 1] = memory.marks[address];
      else this.loaded |= memory.marks[address];
      // Firmware that cannot trust its RAM yet points the stack at tables in ROM.
      if (memory.isRom(address) || memory.isEmpty(address)) this.readTable(address);
    } else if (((address - this.pc) & 0xffff) >= this.opcode.length) {
      this.loaded |= memory.marks[address] | (this.isAddressUnknown ? Mark.UNKNOWN : 0);
      this.noteData(address);
      if (this.isAddressUnknown) return memory.bytes[address];
      if (this.finder.read(this.pc, address)) this.loaded |= Mark.SWEPT;
      else if (memory.isRom(address)) this.romReadAt = this.steps;
    }
    return memory.bytes[address];
  }

  write(status: number, address: number, data: number): void {
    const { stores, pushes } = DATA_FLOWS[this.opcode.code];
    if (status & StatusBit.OUT) {
      this.finder.usedPort({ port: address & 0xff, from: this.pc, data });
    } else if (status === CycleStatus.STACK_WRITE) {
      const low = this.opcode.code === XTHL ? this.sp : (this.sp - 2) & 0xffff;
      this.memory.write(address, data, pushes ? this.marks.of(pushes[address === low ? 0 : 1]) : Mark.RETURN_ADDRESS);
    } else {
      this.noteData(address);
      if (++this.writes > MOST_WRITES_IN_A_FORK && this.isFork) this.deadline = 0;
      if (!this.isAddressUnknown) this.finder.wrote(this.pc, address);
      this.memory.write(address, data, this.marks.of(stores) | this.loaded);
    }
  }

  hold(): number {
    return 0;
  }

  interrupt(): boolean {
    return false;
  }

  private readTable(address: number): void {
    this.noteData(address);
    this.finder.read(this.pc, address);
  }

  private input(port: number): number {
    this.finder.usedPort({ port, from: this.pc });
    this.loaded = Mark.UNKNOWN;
    this.isPrinting = isUsartControl(port);
    if (isUsartControl(port)) return Status.TxRDY | Status.TxE;
    return isUsartData(port) ? KEYS[this.keysRead++ % KEYS.length] : 0xff;
  }

  private noteData(address: number): void {
    // A loop that walks through memory is new again once other code has been found, which may have called it afresh.
    const era = Math.abs(address - this.finder.lastUsedBy(this.pc)) === 1 ? this.finder.executed.size : 0;
    // A test of the board's RAM fails unless each of its passes is whole.
    const isTesting = era > 0 && address >= RAM_BASE && address < RAM_END && !this.isFork;
    if (isTesting && this.ramWalked++ < MOST_RAM_WALKED) this.newAt = this.steps;
    const slot = (Math.imul(this.pc + (era << 16), 0x9e3779b1) >>> 13) ^ address;
    this.dataAt = this.steps;
    if (this.used[slot] || this.isAddressUnknown) return;
    this.used[slot] = 1;
    this.newAt = this.steps;
  }

  private runWay(): void {
    const { state, memory } = this;
    while (this.steps - this.newAt < PATIENCE && this.steps < this.deadline) {
      const isWaiting = state.halted || (this.steps - this.newAt) % INTERRUPT_PERIOD === INTERRUPT_PERIOD - 1;
      if (isWaiting && state.inte) this.takeInterrupt();
      if (state.halted) return;
      if (!this.isExecuted[state.pc] && !this.enterNewCode()) return;
      const opcode = OPCODES[memory.bytes[state.pc]];
      if (opcode.conditional) this.branch(opcode);
      if (!this.execute()) return;
    }
  }

  /** Firmware may enable interrupts and never get one, so that way is run too. */
  private takeInterrupt(): void {
    const { state } = this;
    if (this.takesInterrupts === undefined) {
      this.takesInterrupts = false;
      if (!state.halted) this.fork();
      const rom = this.memory.romAt(INTERRUPT_VECTOR);
      this.takesInterrupts = rom?.sweep.landings[INTERRUPT_VECTOR] !== Landing.ERASED;
    }
    if (!this.takesInterrupts) return;
    this.opcode = OPCODES[INTERRUPT_OPCODE];
    this.sp = state.sp;
    state.interrupted = true;
    this.cpu.step();
    this.steps++;
  }

  /** Returns false if this way ends here. */
  private enterNewCode(): boolean {
    const { state, memory, finder } = this;
    for (let rom = memory.romAt(state.pc); ; rom = memory.romAt(state.pc)) {
      const { pc } = state;
      const { documented, length } = OPCODES[memory.bytes[pc]];
      const lacking = [pc, (pc + length - 1) & 0xffff].find((address) => memory.isEmpty(address));
      const isInRam = lacking !== undefined && lacking >= RAM_BASE && lacking < RAM_END;
      const isErased = rom !== undefined && rom.sweep.landings[pc - rom.address] === Landing.ERASED;
      if (isInRam || isErased || !documented) {
        finder.add('crash', pc, this.pc);
        return false;
      }
      if (lacking === undefined) break;
      finder.want(lacking, 'jump', this.pc);
      if (!this.returnAtOnce()) return false;
    }
    if (!memory.isRom(state.pc) || this.isExecuted[state.pc]) return true;
    this.isExecuted[state.pc] = 1;
    finder.executed.add(state.pc);
    this.newAt = this.steps;
    this.newCodeAt = this.steps;
    this.deadline = MOST_STEPS;
    this.writes = 0;
    return true;
  }

  /** A routine that is not there yet is taken to return, with anything in the registers. */
  private returnAtOnce(): boolean {
    const { state, memory } = this;
    if (!(memory.marks[state.sp] & Mark.RETURN_ADDRESS)) return false;
    state.pc = memory.bytes[state.sp] | (memory.bytes[(state.sp + 1) & 0xffff] << 8);
    state.sp = (state.sp + 2) & 0xffff;
    this.marks.set(-1, Mark.UNKNOWN);
    return true;
  }

  /** Decides which way a branch goes, by changing its flag if need be. */
  private branch({ code }: Opcode): void {
    const { state, marks, finder } = this;
    const { pc } = state;
    const condition = (code >> 3) & 7;
    const flag = CONDITION_FLAGS[condition >> 1];
    const tested = marks.of(DATA_FLOWS[code].steers);
    if (finder.isAfterSweep(pc) && tested & Mark.SUM && flag === Flag.Z) {
      // What follows a failed checksum says nothing more of the parts.
      finder.testedSum(pc, tested & Mark.UNKNOWN ? undefined : (state.f & Flag.Z) !== 0);
      state.f |= Flag.Z;
      marks.set(FLAGS, 0);
      return;
    }
    const isUnknown = (tested & Mark.UNKNOWN) !== 0;
    const isBack = this.isFork && this.forkCounts[pc] > 0 && this.steps - this.newCodeAt > BACK_IN_LOOP;
    if (isUnknown && isBack && !this.isPrinting) this.deadline = 0;
    if (isUnknown) this.forkOtherWay(flag);
    const lastAt = this.branchAt[pc];
    const isRepeat = this.newAt <= lastAt && this.branchWay[pc] === Number(holds(state.f, condition));
    const usesData = this.dataAt > lastAt;
    let most: number = usesData ? Streak.WAIT : Streak.DELAY;
    if (isUnknown || (this.isDelay[pc] && !usesData)) most = Streak.POLL;
    this.streaks[pc] = isRepeat ? this.streaks[pc] + 1 : 0;
    if (this.streaks[pc] >= most) {
      state.f ^= flag;
      this.streaks[pc] = 0;
      if (most === Streak.DELAY) this.isDelay[pc] = 1;
    }
    this.branchAt[pc] = this.steps;
    this.branchWay[pc] = Number(holds(state.f, condition));
  }

  private forkOtherWay(flag: number): void {
    const { state, marks } = this;
    const known = (bits: number, high: number, low: number): number => (marks.unknown & bits ? 0 : (high << 8) | low);
    const pointers = known(Reg.H | Reg.L, state.h, state.l) ^ (31 * known(Reg.D | Reg.E, state.d, state.e));
    const key = pointers * ADDRESS_SPACE + state.pc;
    if (this.forkCounts[state.pc] === MOST_FORKS_AT_A_BRANCH || this.forked.has(key)) return;
    this.forked.add(key);
    this.forkCounts[state.pc]++;
    state.f ^= flag;
    this.fork();
    state.f ^= flag;
  }

  private fork(): void {
    const { state, marks, memory, takesInterrupts } = this;
    this.forks.push({
      state: { ...state },
      marks: Object.assign(new RegisterMarks(), marks),
      memory: memory.snapshot,
      takesInterrupts,
    });
  }

  /** Runs one instruction. Returns false if it has gone to an address that cannot be known. */
  private execute(): boolean {
    const { state, marks, finder } = this;
    const { pc } = state;
    const opcode = OPCODES[this.memory.bytes[pc]];
    const { code } = opcode;
    const { steers, pops } = DATA_FLOWS[code];
    this.pc = pc;
    this.sp = state.sp;
    this.opcode = opcode;
    this.loaded = 0;
    this.isAddressUnknown = (steers & marks.unknown & ~FLAGS) !== 0;
    this.cpu.step();
    this.steps++;
    marks.follow(code, this.loaded);
    if (pops) {
      marks.set(pops[0], this.popped[0]);
      marks.set(pops[1], this.popped[1]);
    }
    if (code === LXI_SP || code === SPHL) finder.stack ??= state.sp;
    const isMatch = COMPARES[code] && state.f & Flag.Z && this.steps - this.romReadAt <= 2;
    if (isMatch && !(marks.unknown & Reg.Z)) finder.matched(pc);
    if (opcode.flow === 'next' || opcode.flow === 'halt' || state.pc === ((pc + opcode.length) & 0xffff)) return true;
    if (opcode.flow === 'return' && !this.memory.isRom(this.sp)) return !(this.loaded & Mark.UNKNOWN);
    if (this.isAddressUnknown) return false;
    const isComputed = opcode.flow === 'computed' || opcode.flow === 'return';
    if (isComputed) finder.followed(state.pc);
    if (isComputed || !this.hasJumped[pc]) finder.jumped(pc, state.pc);
    this.hasJumped[pc] = 1;
    return true;
  }
}
