// Warnings about machine cycles: time-outs, writes to ROM, unwritten RAM and stray opcodes.

import type { Memory } from '../../../core/memory.js';
import { addressH, byteH } from '../../../core/text-format.js';
import { USART_CONTROL } from '../../address-map.js';
import { CycleStatus, StatusBit } from '../../chips/i8080/bus.js';
import type { I8080 } from '../../chips/i8080/cpu.js';
import type { Opcode } from '../../chips/i8080/opcodes.js';
import { OPCODES } from '../../chips/i8080/opcodes.js';
import type { Multibus, Space } from '../../multibus/multibus.js';
import { USER_INTERRUPT } from '../../roms/monitor-addresses.js';
import type { BoardPlan } from '../board-plan.js';
import type { Interrupts } from '../interrupts.js';
import type { MemoryMap } from '../memory-map.js';
import type { Arrival } from './arrival.js';
import { AFTER_MONITOR, explainArrival } from './arrival.js';
import { adviseOnRomWrite, adviseOnTimeOut, MATCH_POPS } from './memory-advice.js';
import type { WarningKind, Warnings } from './warnings.js';

const [LHLD, HLT] = [0x2a, 0x76];

function describeAccess(status: number, address: number): string {
  if (status & StatusBit.INP) return `an input from port ${byteH(address & 0xff)}`;
  if (status & StatusBit.OUT) return `an output to port ${byteH(address & 0xff)}`;
  if (status === CycleStatus.FETCH) return `a fetch from ${addressH(address)}`;
  const kind = status & StatusBit.WO ? 'read of' : 'write to';
  return `a ${status & StatusBit.STACK ? 'stack ' : ''}${kind} ${addressH(address)}`;
}

/** What the warnings look at on the board. */
export interface WatchedParts {
  readonly plan: BoardPlan;
  readonly cpu: I8080;
  readonly map: MemoryMap;
  readonly memory: Memory;
  readonly bus: Multibus;
  readonly interrupts: Interrupts;
  readonly warnings: Warnings;
  readonly isLinked: boolean;
  nameInImage(address: number): string | undefined;
  isMonitor(address: number): boolean;
}

/** Explains the CPU's machine cycles that go wrong. */
export class BusWarnings {
  /** Whether the last opcode fetch timed out. */
  fetchTimedOut = false;
  /** Of the instruction that is running. */
  private opcode = OPCODES[0];

  constructor(
    private readonly board: WatchedParts,
    private readonly arrival: () => Arrival,
  ) {}

  /** Call with each opcode. `plain` tells that ordinary memory gave it. */
  fetched(code: number, plain: boolean): void {
    if (plain) this.fetchTimedOut = false;
    this.opcode = OPCODES[code];
    if (!this.opcode.documented) this.undocumented(this.opcode);
    if (code !== HLT) return;
    const { inte } = this.board.cpu.state;
    if (!inte || !this.board.interrupts.possible) this.endlessHalt(inte);
  }

  /** Call before each read of memory that is not ordinary. `pc` is the instruction's address. */
  readingMemory(status: number, address: number, pc: number): void {
    const { map, bus } = this.board;
    if (map.isRom(address)) {
      if (status === CycleStatus.FETCH) this.emptySocket(map.socketAt(address), address);
      return;
    }
    const isRam = map.isRam(address) || bus.find('memory', address, 'read')?.holds === 'ram';
    if (!isRam || map.isWritten(address)) return;
    if (this.board.isMonitor(pc)) return;
    const name = this.board.nameInImage(address);
    if (name !== undefined) {
      this.placedInRam(name, address);
      return;
    }
    if (this.isSpareByte(address, pc)) return;
    const isNew = this.unwritten(status, address);
    if (!isNew) map.stopWatching(address);
  }

  /** Call before each write that goes out on the Multibus. */
  writingBus(space: Space, status: number, address: number, answered: boolean): void {
    const { map, bus } = this.board;
    const isRom = space === 'memory' && (map.isRom(address) || bus.find(space, address, 'read')?.holds === 'rom');
    // Boot firmware fills the RAM that lies under it on purpose.
    const isBootLoad = answered && map.booting;
    if (isRom && !isBootLoad) this.romWrite(status, address, answered);
    else if (!answered) this.timeOut(status, address);
  }

  timeOut(status: number, address: number): void {
    const result = this.board.plan.failsafe
      ? 'so the bus timed out after 9 ms'
      : 'and with no failsafe time-out the CPU waits for ever';
    if (status === CycleStatus.FETCH) {
      if (!this.fetchTimedOut) this.badFetch('bus-timeout', address, `where nothing answered the fetch, ${result}`);
      this.fetchTimedOut = true;
      return;
    }
    this.badCycle('bus-timeout', status, address, () => [
      `nothing answered ${describeAccess(status, address)}, ${result}`,
      adviseOnTimeOut(status, address, this.opcode),
    ]);
  }

  /** A CPU that runs where there is no code meets a fault at each byte. Only the first is reported. */
  private badFetch(kind: WarningKind, address: number, where: string, advice?: string): boolean {
    const { warnings } = this.board;
    const destination = `to ${addressH(address)}, ${where}`;
    const explain = (): [string, string] => {
      const arrival = this.arrival();
      const [how, fix] = explainArrival(arrival, addressH);
      const isStarted = arrival.by === 'jump' && this.board.isMonitor(arrival.from);
      return [`${how} ${destination}`, advice ?? (isStarted ? AFTER_MONITOR : fix)];
    };
    const isNew = warnings.raise(kind, explain, `page ${address >> 12}`, {
      cycle: { status: CycleStatus.FETCH, address },
      astray: { destination, advice },
    });
    if (warnings.wants(kind)) warnings.expectAftermath();
    return isNew;
  }

  /** After a bad stack access the next RET goes to a wrong address, so the warnings that follow are suppressed. */
  private badCycle(kind: WarningKind, status: number, address: number, explain: () => [string, string]): boolean {
    const { warnings, cpu, memory } = this.board;
    const isNew = warnings.raise(kind, explain, undefined, { cycle: { status, address } });
    const isHarmlessPop =
      kind === 'unwritten-ram' && OPCODES[memory.bytes[(cpu.state.pc - 1) & 0xffff]].flow !== 'return';
    if (isNew && status & StatusBit.STACK && !isHarmlessPop) warnings.expectAftermath();
    return isNew;
  }

  /** PL/M loads a byte variable with LHLD, and throws away the byte that follows it. */
  private isSpareByte(address: number, pc: number): boolean {
    const { memory, map } = this.board;
    const [opcode, low, high] = memory.bytes.subarray(pc, pc + 3);
    const variable = (high << 8) | low;
    return opcode === LHLD && address === variable + 1 && map.isWritten(variable);
  }

  private placedInRam(name: string, address: number): void {
    const explain = (): [string, string] => [
      `the firmware relies on the bytes of ${name}, which its image places in RAM (${addressH(address)}). An EPROM cannot do that, and on the real board they are random`,
      'Keep a table or code with the rest of the code, in ROM. Declare a variable with DS, and store its first value at start-up',
    ];
    this.board.warnings.raise('unwritten-ram', explain, `image ${name}`);
    this.board.map.stopWatching(address);
  }

  private romWrite(status: number, address: number, answered: boolean): void {
    const result = answered
      ? 'only a card hidden under it took the byte'
      : 'the write went to the Multibus and timed out';
    this.badCycle('rom-write', status, address, () => [
      `${describeAccess(status, address)} is in the ROM range, so ${result}`,
      adviseOnRomWrite(status, address, this.opcode, this.board.isLinked),
    ]);
  }

  private emptySocket(socket: string, address: number): void {
    this.badFetch('empty-socket', address, `in the empty socket ${socket}, where FFH reads as RST 7`);
  }

  /** Returns false if this place has been reported before. */
  private unwritten(status: number, address: number): boolean {
    const what = 'RAM that was never written, and is random at power-on';
    if (status === CycleStatus.FETCH) {
      const vector = `RST 7 comes here: before EI, store C3H (JMP) at ${addressH(USER_INTERRUPT)} and the address of the handler at ${addressH(USER_INTERRUPT + 1)}`;
      return this.badFetch('unwritten-ram', address, `in ${what}`, address === USER_INTERRUPT ? vector : undefined);
    }
    const fix = status & StatusBit.STACK ? MATCH_POPS : 'Store a value there first, as DS and EQU set none';
    return this.badCycle('unwritten-ram', status, address, () => [
      `${describeAccess(status, address)} found ${what}`,
      fix,
    ]);
  }

  private undocumented({ code, mnemonic }: Opcode): void {
    const cause = (): string => `${byteH(code)} is an undocumented opcode, which an 8080A runs as ${mnemonic}`;
    this.board.warnings.raise('undocumented-opcode', () => [
      cause(),
      `Write ${mnemonic}, or check that this is neither data nor 8085 or Z80 code`,
    ]);
  }

  private endlessHalt(inte: boolean): void {
    const source = this.board.interrupts.possible ? '' : ', and give the board a source of interrupts';
    this.board.warnings.raise('endless-halt', () =>
      inte
        ? [
            'no interrupt source is jumpered and enabled to end this halt, and nothing has driven J1-49',
            `Jumper a source, as interrupts: rxrdy does (16-17 in place of 15-16) with command 27H to port ${byteH(USART_CONTROL)}, or drive J1-49`,
          ]
        : [
            'only a reset can end this halt, as interrupts are disabled',
            `To wait for an interrupt, put EI before it${source}; to end the program, use ${this.board.isMonitor(0) ? 'RST 1' : 'JMP $'}`,
          ],
    );
  }
}
