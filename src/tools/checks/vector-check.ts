// no-handler: an interrupt comes to 0038H, and no handler begins there.

import { addressH } from '../../core/text-format.js';
import { ERASED } from '../../formats/images/image.js';
import { INTERRUPT_VECTOR } from '../../hardware/address-map.js';
import { OPCODES } from '../../hardware/chips/i8080/opcodes.js';
import { instructionsIn, runsOn } from '../symbols/routines.js';
import type { CheckContext } from './check-context.js';
import { describeLine } from './check-context.js';
import { tryHandler } from './handler-trial.js';

/** Where ORG 38 puts the handler, with no H. */
const DECIMAL_VECTOR = 38;

/** Call when an interrupt has been taken. The other checks explain data, an empty socket and unwritten RAM there. */
export function checkVector(context: CheckContext): void {
  const where = describeMissingHandler(context);
  if (where === undefined) return;
  const explain = (): [string, string] => [`an interrupt sent the CPU ${where}`, adviseOnVector(context)];
  if (context.raise('no-handler', INTERRUPT_VECTOR, explain)) context.board.warnings.expectAftermath();
}

export function adviseOnVector(context: CheckContext): string {
  const { symbols } = context;
  const decimal = symbols.originAt(DECIMAL_VECTOR);
  if (decimal && !symbols.originAt(INTERRUPT_VECTOR)) {
    return `The ORG at ${describeLine(decimal)} gives 38 in decimal, which is ${addressH(DECIMAL_VECTOR)}: write 38H`;
  }
  const room = context.lineAt(INTERRUPT_VECTOR)
    ? '. To make room, move what is there now, or jump over that place'
    : '';
  return `Put the handler at ${addressH(INTERRUPT_VECTOR)}, or a JMP to it after ORG 38H, as every interrupt on this board is RST 7${room}`;
}

function describeMissingHandler(context: CheckContext): string | undefined {
  const { board, symbols } = context;
  const vector = addressH(INTERRUPT_VECTOR);
  const line = context.lineAt(INTERRUPT_VECTOR);
  if (!line) {
    const isErased = board.map.isRom(INTERRUPT_VECTOR) && board.memory.bytes[INTERRUPT_VECTOR] === ERASED;
    return isErased ? `to ${vector}, where the ROM is erased` : undefined;
  }
  if (line.kind !== 'code' || !board.map.isRom(INTERRUPT_VECTOR)) return undefined;
  if (!symbols.code.has(INTERRUPT_VECTOR))
    return `to ${vector}, into the middle of an instruction: ${context.instruction(line.address)}`;
  if (line.compiled || !isAccidental(context)) return undefined;
  return `to ${context.name(INTERRUPT_VECTOR)}, in the middle of other code, where no handler begins`;
}

/** Whether the instruction at 0038H belongs to other code. A handler has an ORG, padding or a HLT before it, or ends in EI and RET. */
function isAccidental(context: CheckContext): boolean {
  const { board, symbols } = context;
  const before = context.lineAt(INTERRUPT_VECTOR - 1);
  const previous = before?.kind === 'code' ? OPCODES[before.bytes[0]] : undefined;
  if (!previous || ['NOP', 'HLT'].includes(previous.mnemonic) || symbols.originAt(INTERRUPT_VECTOR)) return false;
  const isBranchedTo = instructionsIn(symbols.code).some(
    ({ opcode, target }) => opcode.flow === 'jump' && opcode.conditional && target === INTERRUPT_VECTOR,
  );
  const hasOtherUse = board.isLinked || runsOn(previous) || isBranchedTo;
  return hasOtherUse && !tryHandler(context).some(({ enablesInterrupts }) => enablesInterrupts);
}
