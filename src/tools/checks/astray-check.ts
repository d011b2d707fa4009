// data-executed and bad-return, and the explanation for any warning about a CPU that has left its program.

import { ADDRESS_SPACE } from '../../core/memory.js';
import { addressH } from '../../core/text-format.js';
import { Trap, type TrapSet } from '../../core/traps.js';
import { AFTER_MONITOR, explainArrival } from '../../hardware/board/warnings/arrival.js';
import type { WarningKind } from '../../hardware/board/warnings/warnings.js';
import { asFlags } from '../../hardware/chips/i8080/alu.js';
import { CycleStatus } from '../../hardware/chips/i8080/bus.js';
import { OPCODES } from '../../hardware/chips/i8080/opcodes.js';
import type { Cycles } from '../../machine/observer.js';
import type { AssembledLine } from '../../toolchain/asm/assembled-line.js';
import { isText } from '../../toolchain/asm/assembled-line.js';
import type { StackUser } from '../trace/call-stack.js';
import { isCall } from '../trace/call-stack.js';
import type { CheckContext } from './check-context.js';
import { findEntryWithoutCall } from './routine-entry.js';
import { adviseOnVector } from './vector-check.js';

const PUSH_PSW = 0xf5;
const ERASED = 0xff;
/** An instruction that is written as DB has at most this many bytes. */
const LONGEST_INSTRUCTION = 3;

export class AstrayCheck {
  private readonly traps: TrapSet;

  constructor(private readonly context: CheckContext) {
    this.traps = context.runner.traps.newSet();
  }

  /** Traps every place that the source says is not the start of an instruction. */
  restart(): void {
    const { context } = this;
    for (let address = 0; address < ADDRESS_SPACE && context.hasSource; address++) {
      const isKnown =
        context.lineAt(address) !== undefined || context.board.map.mayHoldRam(address) || this.isGap(address);
      this.traps.set(address, isKnown && !context.symbols.code.has(address) ? Trap.FETCH : 0);
    }
  }

  before(): void {
    const { context } = this;
    const { pc, interrupted } = context.cpu;
    if (interrupted || !this.traps.has(pc, Trap.FETCH)) return;
    const line = context.lineAt(pc);
    if (line && this.isTextOrTable(line, pc)) {
      this.report(
        'data-executed',
        `to ${context.name(pc)}, which the source laid down as ${isText(line) ? 'text' : 'a table'}`,
      );
    } else if (this.isGap(pc) && context.board.cycles.arrival.by === 'running on') {
      this.report('data-executed', `at ${context.name(pc - 1)}, into erased ROM`);
    } else if (context.board.map.isWritten(pc) || context.board.map.isRom(pc)) {
      const what = line?.kind === 'code' ? 'the middle of an instruction' : 'not code';
      if (this.cameByStrayReturn()) this.report('bad-return', `to ${context.name(pc)}, which is ${what}`);
    }
    this.traps.remove(pc, Trap.FETCH);
  }

  /** Flags are no address, so a RET that takes them is wrong wherever it leads. */
  note(cycles: Cycles): void {
    const { context } = this;
    const [fetch, low] = cycles;
    if (low?.status !== CycleStatus.STACK_READ || OPCODES[fetch.data].flow !== 'return') return;
    if (context.stack.pusherOf(low.address)?.opcode?.code !== PUSH_PSW || asFlags(low.data) !== low.data) return;
    this.report('bad-return', `to ${context.name(context.cpu.pc)}`);
  }

  /** How the CPU came to where it is, with the source's names and with what the stack shows. */
  explain(): { how: string; because: string; fix: string } {
    const { context } = this;
    const { arrival } = context.board.cycles;
    const [how, fix] = explainArrival(arrival, (address) => context.name(address));
    const isReturn = arrival.by === 'jump' && arrival.opcode.flow === 'return';
    if (isReturn && context.board.isMonitor(arrival.from)) return { how, because: '', fix: AFTER_MONITOR };
    if (arrival.by === 'interrupt') return { how, because: '', fix: adviseOnVector(context) };
    return { how, because: '', fix, ...(isReturn && this.explainSlot(context.cpu.sp - 2)) };
  }

  /** Why a slot did not hold the right return address. */
  explainSlot(slot: number): { because: string; fix: string } | undefined {
    const { context } = this;
    const { stack } = context;
    const [below, popper] = [stack.pusherOf(slot - 2), stack.popperOf(slot - 2)];
    const pusher = stack.pusherOf(slot);
    const [frame] = stack.framesIn(stack.slotsAbove(slot + 2, 0));
    if (below && isCall(below) && popper?.opcode?.mnemonic === 'POP' && !(pusher && isCall(pusher))) {
      return {
        because: `: ${context.stackUser(popper)} had taken the return address of ${context.stackUser(below)}`,
        fix: 'Remove that POP, or give it a PUSH',
      };
    }
    if (!pusher)
      return {
        because: `: nothing had been pushed there${this.explainEntry()}`,
        fix: 'Reach a routine with CALL, and end the main program with a JMP',
      };
    if (isCall(pusher)) {
      const returnTo = (pusher.address + (pusher.opcode?.length ?? 0)) & 0xffff;
      if (returnTo === context.board.cycles.pc)
        return {
          because: `, after ${context.stackUser(pusher)}`,
          fix: 'Follow that call with code, or have the routine step over what follows it',
        };
      return {
        because: `: the return address of ${context.stackUser(pusher)} had been changed`,
        fix: `Find the store with "watch ${addressH(slot & 0xffff)} 2" in the debugger`,
      };
    }
    const wanted = frame
      ? `, and not the return address of ${context.stackUser(stack.pusherOf(frame.slot) as StackUser)}`
      : '';
    const pair = pusher.opcode?.fixed[0];
    return {
      because: `: it took what ${context.stackUser(pusher)} had left on the stack${wanted}`,
      fix: `Put ${pair ? `POP ${pair}` : 'a POP'} before the return, to match that PUSH`,
    };
  }

  /** The first byte after some code, where the source has left the ROM erased. */
  private isGap(address: number): boolean {
    const { context } = this;
    const isErased = context.board.map.isRom(address) && context.board.memory.bytes[address] === ERASED;
    return isErased && !context.lineAt(address) && context.lineAt(address - 1)?.kind === 'code';
  }

  /** How the routine that is returning can have been entered with no call, judging by its source. */
  private explainEntry(): string {
    const { context } = this;
    const { arrival, pc } = context.board.cycles;
    const entry = findEntryWithoutCall(
      context.symbols.code,
      arrival.by === 'jump' && !context.symbols.code.has(pc) ? arrival.from : pc,
    );
    if (!entry) return '';
    return `, and ${context.instruction(entry.from)} ${entry.jumps ? 'jumps' : 'runs on'} into the routine ${context.symbols.describe(entry.routine)}`;
  }

  /** A few numbers in a DB may be an instruction, as in DB 21H to skip two bytes. So may zeros, and bytes that were patched. */
  private isTextOrTable(line: AssembledLine, pc: number): boolean {
    const { kind, address, bytes, text } = line;
    if (kind !== 'data' || this.context.board.memory.bytes[pc] !== bytes[pc - address]) return false;
    if (isText(line)) return pc !== address || !beginsWithOpcode(line);
    const { by } = this.context.board.cycles.arrival;
    if (bytes.every((byte) => byte === 0)) return false;
    if (/\bDW\b/i.test(text)) return true;
    // Longer code in hex is entered at its start, and runs on from there.
    const isEnteredInside = pc !== address && by !== 'running on';
    return (isEnteredInside && bytes.length > LONGEST_INSTRUCTION) || (pc === address && !isWholeCode(bytes));
  }

  /** PUSH and RET together are a jump, and a monitor starts programs that way. */
  private cameByStrayReturn(): boolean {
    const { board, stack, cpu, symbols } = this.context;
    const { arrival } = board.cycles;
    if (arrival.by !== 'jump' || arrival.opcode.flow !== 'return' || !symbols.code.has(arrival.from)) return false;
    const pusher = stack.pusherOf(cpu.sp - 2);
    return !pusher || !(isCall(pusher) || pusher.address === arrival.from - 1);
  }

  private report(kind: WarningKind, where: string): void {
    const { context } = this;
    const { arrival } = context.board.cycles;
    const explain = (): [string, string] => {
      const { how, because, fix } = this.explain();
      return [`${how} ${where}${because}`, fix];
    };
    const blamed = arrival.by === 'jump' ? arrival.from : context.cpu.pc;
    if (context.raise(kind, blamed, explain)) context.board.warnings.expectAftermath();
  }
}

/** An opcode that is written as a number: one whole instruction, as in DB 3EH,'A', or a restart or a call with its arguments, as in DB RST1,'NO'. */
function beginsWithOpcode({ text, bytes }: AssembledLine): boolean {
  const { flow, length } = OPCODES[bytes[0]];
  const isTransfer = flow !== 'next' && bytes[0] > 0x7f;
  return (isTransfer || length === bytes.length) && /\bDB\s+[^'",]+,/i.test(text);
}

/** Whether bytes may be meant as code: one instruction or the start of one, or whole instructions that end in a jump. */
function isWholeCode(bytes: readonly number[]): boolean {
  if (bytes.length <= LONGEST_INSTRUCTION) return true;
  let last = OPCODES[bytes[0]];
  let at = 0;
  for (; at < bytes.length && last.documented; at += last.length) last = OPCODES[bytes[at]];
  return at === bytes.length && last.documented && (last.flow === 'jump' || last.flow === 'return');
}
