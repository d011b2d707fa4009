// What the rules for slips ask about a program: its statements, their neighbours, and which registers matter where.

import { DATA_FLOWS, writtenBy } from '../../hardware/chips/i8080/data-flow.js';
import type { AssembledLine } from '../../toolchain/asm/assembled-line.js';
import type { SourceInstruction } from '../symbols/routines.js';
import { instructionsIn, routineStarts, runsOn } from '../symbols/routines.js';
import type { Symbols } from '../symbols/symbols.js';
import type { SourceStatement } from './statements.js';
import { statementsOf } from './statements.js';

/** In instructions: how far a register is followed. */
const REACH = 200;

export class ProgramView {
  readonly statements: SourceStatement[];
  readonly routines: ReadonlySet<number>;
  private readonly instructions: Map<number, SourceInstruction>;
  private readonly positions: Map<SourceStatement, number>;
  private pushed: Map<number, string | undefined> | undefined;

  constructor(readonly symbols: Symbols) {
    this.statements = statementsOf(symbols.lines);
    this.routines = routineStarts(symbols.code);
    this.instructions = new Map(instructionsIn(symbols.code).map((one) => [one.address, one]));
    this.positions = new Map(this.statements.map((statement, n) => [statement, n]));
  }

  /** The statement so many after this one, or before it. */
  beside(statement: SourceStatement, offset: number): SourceStatement | undefined {
    return this.statements[(this.positions.get(statement) as number) + offset];
  }

  /** The instructions from one address up to another. */
  between(from: number, to: number): SourceStatement[] {
    return this.statements.filter(({ opcode, line }) => opcode && line.address >= from && line.address <= to);
  }

  dataAt(address: number): AssembledLine | undefined {
    return this.symbols.data.find((line) => line.address === address);
  }

  /** Whether LHLD or SHLD uses this address. */
  isWord(address: number): boolean {
    return this.statements.some(
      ({ operation, value }) => (operation === 'LHLD' || operation === 'SHLD') && value === address,
    );
  }

  /** The pair that is on top of the stack at an instruction, on some way from the start of a routine that pushed it. */
  pushedAt(address: number): string | undefined {
    this.pushed ??= this.followPushes();
    return this.pushed.get(address);
  }

  /** Whether a DW holds this address. */
  isInTable(address: number): boolean {
    return this.statements.some(
      ({ operation, line: { bytes } }) =>
        operation === 'DW' && bytes.some((low, n) => n % 2 === 0 && (low | (bytes[n + 1] << 8)) === address),
    );
  }

  /** The registers that the routine at an address may leave changed. A pair that it pops is taken to be kept. */
  changedBy(routine: number): number {
    const seen = new Set([routine]);
    let [written, popped] = [0, 0];
    for (const address of seen) {
      const instruction = this.instructions.get(address);
      if (!instruction || seen.size > REACH) continue;
      const { opcode, target } = instruction;
      if (opcode.mnemonic === 'POP') popped |= writtenBy(opcode.code);
      else written |= writtenBy(opcode.code);
      if (runsOn(opcode)) seen.add(address + opcode.length);
      if (opcode.flow === 'jump' || opcode.flow === 'call') seen.add(target);
    }
    return written & ~popped;
  }

  /** Whether the code from an address may use one of these registers before it loads it. */
  isLive(registers: number, from: number, seen: Set<number> = new Set()): boolean {
    const instruction = this.instructions.get(from);
    if (!instruction || registers === 0 || seen.has(from) || seen.size > REACH) return false;
    const { opcode, target } = instruction;
    const { moves, steers, stores } = DATA_FLOWS[opcode.code];
    if (moves.reduce((all, [, source]) => all | source, steers | stores) & registers) return true;
    seen.add(from);
    const left = registers & ~writtenBy(opcode.code);
    const next = runsOn(opcode) ? [from + opcode.length] : [];
    if (opcode.flow === 'jump' || opcode.flow === 'call') next.push(target);
    return next.some((address) => this.isLive(left, address, seen));
  }

  private followPushes(): Map<number, string | undefined> {
    const tops = new Map<number, string | undefined>();
    const called = [...this.instructions.values()].filter(({ opcode }) => opcode.flow === 'call');
    const ways = called.map(({ target }): [address: number, stack: string[]] => [target, []]);
    for (const [address, before] of ways) {
      const instruction = this.instructions.get(address);
      if (!instruction || (tops.has(address) && (tops.get(address) !== undefined || before.length === 0))) continue;
      tops.set(address, before.at(-1));
      const { opcode, target } = instruction;
      const stack = opcode.mnemonic === 'POP' ? before.slice(0, -1) : [...before];
      if (opcode.mnemonic === 'PUSH') stack.push(opcode.fixed[0]);
      if (runsOn(opcode)) ways.push([address + opcode.length, stack]);
      if (opcode.flow === 'jump') ways.push([target, stack]);
    }
    return tops;
  }
}
