// What the source shows of a bad memory cycle. The board's own advice has to do without it.

import { addressH } from '../../core/text-format.js';
import { RAM_END, RAM_RANGE } from '../../hardware/address-map.js';
import { checkPointer, keepInRam } from '../../hardware/board/warnings/memory-advice.js';
import type { Warning } from '../../hardware/board/warnings/warnings.js';
import { CycleStatus } from '../../hardware/chips/i8080/bus.js';
import { OPCODES } from '../../hardware/chips/i8080/opcodes.js';
import type { AssembledLine } from '../../toolchain/asm/assembled-line.js';
import { instructionsIn } from '../symbols/routines.js';
import type { CheckContext } from './check-context.js';
import { describeLine } from './check-context.js';

const LXI_SP = 0x31;

/** Undefined if the source adds nothing. */
export function adviseOnAccess(
  context: CheckContext,
  { kind, pc }: Warning,
  { status, address }: { status: number; address: number },
): string | undefined {
  if (!context.symbols.code.has(pc)) return undefined;
  if (status === CycleStatus.STACK_WRITE) return adviseOnStack(context, address);
  if (kind === 'rom-write') return adviseOnRomWrite(context, pc, address);
  const isVariable = context.lineAt(address) !== undefined || context.symbols.constantAt(address) !== undefined;
  if (kind !== 'unwritten-ram' || status !== CycleStatus.MEMORY_READ) return undefined;
  if (isVariable) return `Store a value in ${context.variable(address)} first, as DS and EQU set none`;
  const pointerAdvice = checkPointer(OPCODES[context.board.memory.bytes[pc]]);
  return pointerAdvice && `${pointerAdvice}. If that address is meant, store a value there first`;
}

function adviseOnStack(context: CheckContext, address: number): string | undefined {
  const top = (address + 1) & 0xffff;
  const setter = instructionsIn(context.symbols.code).find(
    ({ opcode, target }) => opcode.code === LXI_SP && target === top,
  );
  return (
    setter &&
    `The stack grows down from the ${addressH(top)} that ${context.instruction(setter.address)} gives. Give it the address above the RAM, as in LXI SP,${addressH(RAM_END)}`
  );
}

function adviseOnRomWrite(context: CheckContext, pc: number, address: number): string | undefined {
  const { board, symbols } = context;
  const line = context.lineAt(address);
  const pointerAdvice = checkPointer(OPCODES[board.memory.bytes[pc]]);
  if (line?.reserved || (line?.kind === 'data' && !pointerAdvice)) {
    const origin = originOfVariables(context, line);
    const value = line.reserved ? '' : '. Declare it with DS, and store its first value at start-up';
    if (origin)
      return `The variable ${context.place(address)} is in ROM, where the ORG at ${describeLine(origin)} puts it. Give that an address in RAM, ${RAM_RANGE}${value}`;
    const hasOthers = symbols.data.some((other) => board.map.mayHoldRam(other.address));
    const where = hasOthers && !board.isLinked ? 'Move it to the other variables, in RAM' : keepInRam(board.isLinked);
    return `The variable ${context.place(address)} is in ROM. ${where}${value}`;
  }
  if (pointerAdvice && line) return `That is ${context.place(address)}. ${pointerAdvice}`;
  const constant = symbols.constantAt(address);
  return constant && `${constant} is ${addressH(address)}. Give it an address in RAM, ${RAM_RANGE}`;
}

/** The ORG that a variable follows, if no code lies between them. */
function originOfVariables({ symbols }: CheckContext, variable: AssembledLine): AssembledLine | undefined {
  const before = symbols.lines.slice(0, symbols.lines.indexOf(variable));
  const found = before.findLast(
    ({ kind, origin, file }) => kind === 'code' || origin !== undefined || file !== variable.file,
  );
  return found?.origin === undefined ? undefined : found;
}
