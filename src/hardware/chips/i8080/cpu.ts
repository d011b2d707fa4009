// The exact 8080, which the fast path must match.
import { widen } from '../../../core/time.js';
import { adjust, asFlags, count, Flag, holds, operate, setCarry } from './alu.js';
import { CycleStatus, type I8080Bus, type MachineCycle } from './bus.js';

export interface Registers {
  a: number;
  f: number;
  b: number;
  c: number;
  d: number;
  e: number;
  h: number;
  l: number;
  sp: number;
  pc: number;
}

export interface I8080State extends Registers {
  inte: boolean;
  halted: boolean;
  /** The interrupt latch: the next cycle will be an acknowledge. */
  interrupted: boolean;
  /** States since power-on. */
  states: number;
}

const HLT = 0x76;
const EI = 0xfb;
const M = 6;
const HL = 2;

/**
 * The Intel 8080A, a machine cycle at a time.
 *
 * Pins: A0-A15, D0-D7, SYNC with its status word, READY, HOLD and INT go through `I8080Bus`; INTE is in the state.
 * Not modelled: the two clock phases within a state, and the overlap of a hold with T4 and T5.
 */
export class I8080 {
  // biome-ignore format: one line for the registers, one for the rest
  readonly state: I8080State = {
    a: 0, f: Flag.ONE, b: 0, c: 0, d: 0, e: 0, h: 0, l: 0, sp: 0, pc: 0,
    inte: false, halted: false, interrupted: false, states: 0,
  };

  /** While this is an array, each machine cycle is added to it. */
  cycles: MachineCycle[] | undefined;

  constructor(private readonly bus: I8080Bus) {
    widen(this.state, 'states');
  }

  get registers(): Registers {
    const { a, f, b, c, d, e, h, l, sp, pc } = this.state;
    return { a, f, b, c, d, e, h, l, sp, pc };
  }

  /** A new PC ends a halt. */
  setRegisters(registers: Partial<Registers>): void {
    const r = this.state;
    for (const name of Object.keys(this.registers) as (keyof Registers)[]) {
      r[name] = (registers[name] ?? r[name]) & (name === 'sp' || name === 'pc' ? 0xffff : 0xff);
    }
    r.f = asFlags(r.f);
    if (registers.pc !== undefined) r.halted = false;
  }

  /** RESET leaves the registers and the flags as they were. */
  reset(): void {
    Object.assign(this.state, { pc: 0, inte: false, halted: false, interrupted: false });
  }

  /** The bus calls this during a cycle. READY stays low for this many states. */
  wait(states: number): void {
    this.state.states += states;
  }

  /** Runs one instruction, or one interrupt acknowledge with its RST, or one state of a halt. */
  step(): void {
    const r = this.state;
    if (r.halted && !r.interrupted) {
      this.rest();
      return;
    }
    const opcode = r.interrupted ? this.acknowledge() : this.read(CycleStatus.FETCH, this.advancePc());
    this.extend(1);
    this.execute(opcode);
    // INT is sampled in an instruction's last state. EI takes effect one instruction late.
    if (opcode !== HLT) r.interrupted = r.inte && opcode !== EI && this.bus.interrupt(r.states - 1);
  }

  // Machine cycles

  private read(status: number, address: number): number {
    const start = this.begin();
    const data = this.bus.read(status, address);
    this.end(start, status, address, data);
    return data;
  }

  private write(status: number, address: number, data: number): void {
    const start = this.begin();
    this.bus.write(status, address, data);
    this.end(start, status, address, data);
  }

  private begin(): number {
    const held = this.bus.hold();
    this.state.states += held;
    return this.state.states;
  }

  /** T1, T2 and T3, around the waits that the bus has added. */
  private end(start: number, status: number, address: number, data: number): void {
    const waits = this.state.states - start;
    this.state.states += 3;
    this.cycles?.push({ start, status, address, data, states: 3 + waits, waits });
  }

  /** Adds states in which the bus is not used: T4, T5, and the rest of DAD. */
  private extend(states: number): void {
    this.state.states += states;
    const cycle = this.cycles?.at(-1);
    if (cycle) cycle.states += states;
  }

  private acknowledge(): number {
    const r = this.state;
    const status = r.halted ? CycleStatus.INTERRUPT_IN_HALT : CycleStatus.INTERRUPT;
    r.inte = r.halted = r.interrupted = false;
    return this.read(status, r.pc);
  }

  private halt(): void {
    const r = this.state;
    const start = this.begin();
    r.halted = true;
    this.end(start, CycleStatus.HALT, r.pc, 0);
    if (!this.wakes(start + 1)) this.wakes(start + 2);
  }

  private rest(): void {
    if (!this.wakes(this.state.states)) this.extend(1);
  }

  /** A halt ends three states after INT is seen. */
  private wakes(state: number): boolean {
    const r = this.state;
    r.interrupted = r.inte && this.bus.interrupt(state);
    if (r.interrupted) this.extend(state + 3 - r.states);
    return r.interrupted;
  }

  // Operands

  private advancePc(): number {
    const { pc } = this.state;
    this.state.pc = (pc + 1) & 0xffff;
    return pc;
  }

  private nextByte(): number {
    return this.read(CycleStatus.MEMORY_READ, this.advancePc());
  }

  private nextWord(): number {
    return this.nextByte() | (this.nextByte() << 8);
  }

  private push(word: number): void {
    const r = this.state;
    r.sp = (r.sp - 1) & 0xffff;
    this.write(CycleStatus.STACK_WRITE, r.sp, word >> 8);
    r.sp = (r.sp - 1) & 0xffff;
    this.write(CycleStatus.STACK_WRITE, r.sp, word & 0xff);
  }

  private pop(): number {
    const r = this.state;
    const word =
      this.read(CycleStatus.STACK_READ, r.sp) | (this.read(CycleStatus.STACK_READ, (r.sp + 1) & 0xffff) << 8);
    r.sp = (r.sp + 2) & 0xffff;
    return word;
  }

  /** B, C, D, E, H, L, M or A. */
  private get(register: number): number {
    const r = this.state;
    // biome-ignore format: a table
    switch (register) {
      case 0: return r.b;
      case 1: return r.c;
      case 2: return r.d;
      case 3: return r.e;
      case 4: return r.h;
      case 5: return r.l;
      case M: return this.read(CycleStatus.MEMORY_READ, this.getPair(HL));
      default: return r.a;
    }
  }

  private set(register: number, byte: number): void {
    const r = this.state;
    // biome-ignore format: a table
    switch (register) {
      case 0: r.b = byte; break;
      case 1: r.c = byte; break;
      case 2: r.d = byte; break;
      case 3: r.e = byte; break;
      case 4: r.h = byte; break;
      case 5: r.l = byte; break;
      case M: this.write(CycleStatus.MEMORY_WRITE, this.getPair(HL), byte); break;
      default: r.a = byte;
    }
  }

  /** BC, DE, HL or SP. */
  private getPair(pair: number): number {
    return pair === 3 ? this.state.sp : (this.get(2 * pair) << 8) | this.get(2 * pair + 1);
  }

  private setPair(pair: number, word: number): void {
    if (pair === 3) {
      this.state.sp = word & 0xffff;
    } else {
      this.set(2 * pair, (word >> 8) & 0xff);
      this.set(2 * pair + 1, word & 0xff);
    }
  }

  // Instructions. An opcode is three octal digits: the group, then y, then z.

  private execute(opcode: number): void {
    const y = (opcode >> 3) & 7;
    const z = opcode & 7;
    if (opcode < 0x40) this.executeGroup0(y, z);
    else if (opcode === HLT) this.halt();
    else if (opcode < 0x80) this.move(y, z);
    else if (opcode < 0xc0) operate(this.state, y, this.get(z));
    else this.executeGroup3(y, z);
  }

  private move(to: number, from: number): void {
    if (to !== M && from !== M) this.extend(1);
    this.set(to, this.get(from));
  }

  private executeGroup0(y: number, z: number): void {
    const pair = y >> 1;
    switch (z) {
      case 0: // NOP, and its seven undocumented aliases
        break;
      case 1: // DAD, LXI
        if (y & 1) this.addToHl(this.getPair(pair));
        else this.setPair(pair, this.nextWord());
        break;
      case 2:
        this.loadOrStore(pair, (y & 1) === 1);
        break;
      case 3: // DCX, INX
        this.extend(1);
        this.setPair(pair, this.getPair(pair) + (y & 1 ? -1 : 1));
        break;
      case 4: // INR
      case 5: // DCR
        if (y !== M) this.extend(1);
        this.set(y, count(this.state, this.get(y), z === 4 ? 0x01 : 0xff));
        break;
      case 6: // MVI
        this.set(y, this.nextByte());
        break;
      default:
        adjust(this.state, y);
    }
  }

  /** DAD has two more machine cycles, which put out no SYNC. */
  private addToHl(word: number): void {
    const sum = this.getPair(HL) + word;
    this.extend(6);
    this.setPair(HL, sum);
    setCarry(this.state, sum >> 16);
  }

  /** LDAX and STAX with B or D; LHLD and SHLD; LDA and STA. */
  private loadOrStore(pair: number, load: boolean): void {
    const r = this.state;
    const address = pair < HL ? this.getPair(pair) : this.nextWord();
    const above = (address + 1) & 0xffff;
    if (pair !== HL) {
      if (load) r.a = this.read(CycleStatus.MEMORY_READ, address);
      else this.write(CycleStatus.MEMORY_WRITE, address, r.a);
    } else if (load) {
      r.l = this.read(CycleStatus.MEMORY_READ, address);
      r.h = this.read(CycleStatus.MEMORY_READ, above);
    } else {
      this.write(CycleStatus.MEMORY_WRITE, address, r.l);
      this.write(CycleStatus.MEMORY_WRITE, above, r.h);
    }
  }

  private executeGroup3(y: number, z: number): void {
    const r = this.state;
    switch (z) {
      case 0: // Rcc
        this.extend(1);
        if (holds(r.f, y)) r.pc = this.pop();
        break;
      case 1:
        if (y & 1) this.returnOrLoadFromHl(y);
        else this.popPair(y >> 1);
        break;
      case 2: // Jcc
        this.jump(holds(r.f, y));
        break;
      case 3:
        this.executeOther(y);
        break;
      case 4: // Ccc
        this.call(holds(r.f, y));
        break;
      case 5: // CALL and its three undocumented aliases, PUSH
        if (y & 1) this.call(true);
        else this.pushPair(y >> 1);
        break;
      case 6: // ADI to CPI
        operate(r, y, this.nextByte());
        break;
      default: // RST
        this.extend(1);
        this.push(r.pc);
        r.pc = y * 8;
    }
  }

  private returnOrLoadFromHl(y: number): void {
    const r = this.state;
    if (y < 4) {
      r.pc = this.pop(); // RET and its undocumented alias
      return;
    }
    this.extend(1);
    if (y === 5)
      r.pc = this.getPair(HL); // PCHL
    else r.sp = this.getPair(HL); // SPHL
  }

  private pushPair(pair: number): void {
    this.extend(1);
    this.push(pair === 3 ? (this.state.a << 8) | this.state.f : this.getPair(pair));
  }

  private popPair(pair: number): void {
    const word = this.pop();
    if (pair === 3) {
      this.state.a = word >> 8;
      this.state.f = asFlags(word);
    } else {
      this.setPair(pair, word);
    }
  }

  /** The address is read whether or not the condition holds. */
  private jump(taken: boolean): void {
    const target = this.nextWord();
    if (taken) this.state.pc = target;
  }

  private call(taken: boolean): void {
    this.extend(1);
    const target = this.nextWord();
    if (!taken) return;
    this.push(this.state.pc);
    this.state.pc = target;
  }

  private executeOther(y: number): void {
    const r = this.state;
    const hl = this.getPair(HL);
    switch (y) {
      case 0: // JMP
      case 1: // and its undocumented alias
        this.jump(true);
        break;
      case 2: // OUT
        this.write(CycleStatus.OUTPUT, this.nextByte() * 0x101, r.a);
        break;
      case 3: // IN
        r.a = this.read(CycleStatus.INPUT, this.nextByte() * 0x101);
        break;
      case 4: // XTHL
        this.setPair(HL, this.pop());
        this.push(hl);
        this.extend(2);
        break;
      case 5: // XCHG
        this.setPair(HL, this.getPair(1));
        this.setPair(1, hl);
        break;
      default: // DI, EI
        r.inte = y === 7;
    }
  }
}
