// Warnings about machine cycles: time-outs, writes to ROM, unwritten RAM and stray opcodes.
import { CycleStatus, StatusBit } from '../../chips/i8080/bus.js';
import type { I8080 } from '../../chips/i8080/cpu.js';
import type { Opcode } from '../../chips/i8080/opcodes.js';
import { OPCODES } from '../../chips/i8080/opcodes.js';
import type { Memory } from '../../core/memory.js';
import { addressH, byteH } from '../../core/text-format.js';
import type { Multibus, Space } from '../../multibus/multibus.js';
import type { BoardPlan } from '../board-plan.js';
import type { Interrupts } from '../interrupts.js';
import type { MemoryMap } from '../memory-map.js';
import type { Warnings } from './warnings.js';

/** A CPU that has run astray meets the same fault at each byte, so there the place is the 4 KB page. */
function placeOf(status: number, address: number): string | undefined {
  return status === CycleStatus.FETCH ? `page ${address >> 12}` : undefined;
}

const [LHLD, HLT] = [0x2a, 0x76];

function describeAccess(status: number, address: number): string {
  if (status & StatusBit.INP) return `an input from port ${byteH(address & 0xff)}`;
  if (status & StatusBit.OUT) return `an output to port ${byteH(address & 0xff)}`;
  if (status === CycleStatus.FETCH) return `a fetch from ${addressH(address)}`;
  const kind = status & StatusBit.WO ? 'read of' : 'write to';
  return `a ${status & StatusBit.STACK ? 'stack ' : ''}${kind} ${addressH(address)}`;
}

function timeOutAdvice(status: number): string {
  if (status & StatusBit.STACK) return 'Point SP into RAM, as with LXI SP,4000H';
  if (status & (StatusBit.INP | StatusBit.OUT)) return "The board's ports are E4H-EFH; fit a card for any other";
  return "The board's RAM is 3C00H-3FFFH; fit a card for any other";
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
  isMonitor(address: number): boolean;
}

/** Explains the CPU's machine cycles that go wrong. */
export class BusWarnings {
  /** Whether the last opcode was fetched from nowhere. */
  astray = false;

  constructor(private readonly board: WatchedParts) {}

  /** Call with each opcode. `plain` tells that ordinary memory gave it. */
  fetched(code: number, plain: boolean): void {
    if (plain) this.astray = false;
    if (!OPCODES[code].documented) this.undocumented(OPCODES[code]);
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
    if (this.board.isMonitor(pc) || this.isSpareByte(address, pc)) return;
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
    const fetch = status === CycleStatus.FETCH;
    if (fetch && this.astray) return;
    this.astray ||= fetch;
    const result = this.board.plan.failsafe
      ? 'so the bus timed out after 9 ms'
      : 'and with no failsafe time-out the CPU waits for ever';
    this.board.warnings.raise(
      'bus-timeout',
      () => [`nothing answered ${describeAccess(status, address)}, ${result}`, timeOutAdvice(status)],
      placeOf(status, address),
    );
  }

  /** PL/M loads a byte variable with LHLD, and throws away the byte that follows it. */
  private isSpareByte(address: number, pc: number): boolean {
    const { memory, map } = this.board;
    const [opcode, low, high] = memory.bytes.subarray(pc, pc + 3);
    const variable = (high << 8) | low;
    return opcode === LHLD && address === variable + 1 && map.isWritten(variable);
  }

  private romWrite(status: number, address: number, answered: boolean): void {
    const result = answered
      ? 'only a card hidden under it took the byte'
      : 'the write went to the Multibus and timed out';
    const mend = `Keep ${status & StatusBit.STACK ? 'the stack' : 'variables'} in RAM, at 3C00H-3FFFH`;
    this.board.warnings.raise('rom-write', () => [
      `${describeAccess(status, address)} is in the ROM range, so ${result}`,
      mend,
    ]);
  }

  private emptySocket(socket: string, address: number): void {
    const cause = `the CPU is running at ${addressH(address)} in the empty socket ${socket}, where FFH reads as RST 7`;
    this.board.warnings.raise('empty-socket', () => [
      cause,
      `Fit a ROM in ${socket}, or find the jump that leads here`,
    ]);
  }

  /** Returns false if this place has been reported before. */
  private unwritten(status: number, address: number): boolean {
    const cause = (): string =>
      `${describeAccess(status, address)} found RAM that was never written, and is random at power-on`;
    const mend =
      address === 0x3c3d
        ? 'RST 7 comes here: put a jump to the interrupt handler at 3C3DH'
        : 'Store a value there first';
    return this.board.warnings.raise('unwritten-ram', () => [cause(), mend], placeOf(status, address));
  }

  private undocumented({ code, mnemonic }: Opcode): void {
    const cause = (): string => `${byteH(code)} is an undocumented opcode, which an 8080A runs as ${mnemonic}`;
    this.board.warnings.raise('undocumented-opcode', () => [
      cause(),
      `Write ${mnemonic}, or check that this is neither data nor 8085 or Z80 code`,
    ]);
  }

  private endlessHalt(inte: boolean): void {
    this.board.warnings.raise('endless-halt', () =>
      inte
        ? [
            'no interrupt source is jumpered and enabled to end this halt, and nothing has driven J1-49',
            'Jumper a source, such as 16-17 for RxRDY, or drive J1-49, the external interrupt',
          ]
        : ['only a reset can end this halt, as interrupts are disabled', 'Put EI before it to wait for an interrupt'],
    );
  }
}
