// What the checks of the firmware share: the board, the stack, and words for places in the source.

import { ADDRESS_SPACE } from '../../core/memory.js';
import { addressH } from '../../core/text-format.js';
import { milliseconds } from '../../core/time.js';
import type { Board } from '../../hardware/board/board.js';
import type { WarningKind } from '../../hardware/board/warnings/warnings.js';
import type { MachineCycle } from '../../hardware/chips/i8080/bus.js';
import { CycleStatus } from '../../hardware/chips/i8080/bus.js';
import type { I8080State } from '../../hardware/chips/i8080/cpu.js';
import type { Opcode } from '../../hardware/chips/i8080/opcodes.js';
import { OPCODES } from '../../hardware/chips/i8080/opcodes.js';
import type { CpuRunner } from '../../machine/cpu-runner.js';
import type { Cycles } from '../../machine/observer.js';
import type { AssembledLine } from '../../toolchain/asm/assembled-line.js';
import type { Symbols } from '../symbols/symbols.js';
import type { StackUser } from '../trace/call-stack.js';
import { CallStack } from '../trace/call-stack.js';

export class CheckContext {
  readonly board: Board;
  readonly cpu: I8080State;
  readonly stack: CallStack;
  private lines: (AssembledLine | undefined)[] = [];

  constructor(
    readonly runner: CpuRunner,
    readonly symbols: Symbols,
  ) {
    this.board = runner.board;
    this.cpu = runner.cpu;
    this.stack = CallStack.of(runner);
  }

  /** Call when the symbols may have changed. */
  readSource(): void {
    const { data, code } = this.symbols;
    this.lines = data.length + code.size > 0 ? new Array(ADDRESS_SPACE) : [];
    for (const line of [...data, ...code.values()])
      this.lines.fill(line, line.address, line.address + (line.reserved ?? line.bytes.length));
  }

  get hasSource(): boolean {
    return this.lines.length > 0;
  }

  /** The statement that defined or reserved a byte. */
  lineAt(address: number): AssembledLine | undefined {
    return this.lines[address];
  }

  /** `0123H GETC+2 (main.asm:40)`. */
  name(address: number): string {
    const line = this.lineAt(address);
    if (!line) return this.hasSource ? addressH(address) : this.symbols.describe(address);
    return `${this.symbols.describe(address)} (${describeLine(line)})`;
  }

  /** As `name`, without the address. */
  place(address: number): string {
    return this.name(address)
      .slice(addressH(address).length)
      .trim()
      .replace(/^\((.*)\)$/, '$1');
  }

  /** As `name`, but a variable may also be named by an EQU. */
  variable(address: number): string {
    const constant = this.lineAt(address) ? undefined : this.symbols.constantAt(address);
    return constant ? `${addressH(address)} ${constant}` : this.name(address);
  }

  /** `the PUSH PSW at 0123H PUTB (main.asm:40)`. */
  instruction(address: number, { mnemonic, fixed }: Opcode = OPCODES[this.board.memory.bytes[address]]): string {
    const isStack = mnemonic === 'PUSH' || mnemonic === 'POP';
    return `the ${isStack ? `${mnemonic} ${fixed[0]}` : mnemonic} at ${this.name(address)}`;
  }

  stackUser({ address, opcode }: StackUser): string {
    return opcode ? this.instruction(address, opcode) : `the interrupt that came at ${this.name(address)}`;
  }

  /** `pc` is the instruction to blame, which need not be the one that is running. */
  raise(
    kind: WarningKind,
    pc: number,
    explain: () => [cause: string, fix: string],
    place: number | string = pc,
  ): boolean {
    return this.board.warnings.raise(kind, explain, place, { pc });
  }
}

/** `main.asm:40`. */
export function describeLine({ file, line }: AssembledLine): string {
  return `${file === undefined ? 'line ' : `${file}:`}${line}`;
}

/** The cycles of an instruction that read or write data in memory, other than on the stack. */
export function dataCycles(cycles: Cycles): MachineCycle[] {
  const isData = ({ status }: MachineCycle): boolean =>
    status === CycleStatus.MEMORY_READ || status === CycleStatus.MEMORY_WRITE;
  return cycles.slice(OPCODES[cycles[0].data].length).filter(isData);
}

/** How long the warnings that follow from one wrong value are left out. */
export const SHORT_AFTERMATH: number = milliseconds(100);

/** In instructions. A handler that runs for longer is treated as the main code. */
export const LONGEST_HANDLER = 5000;
