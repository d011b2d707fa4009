// An editor's disassembly view.

import type { DebugProtocol as Dap } from '@vscode/debugprotocol';
import { ADDRESS_SPACE } from '../../core/memory.js';
import type { Debugger } from '../../tools/debug/debugger.js';
import { listFromAnywhere } from '../../tools/debug/list-instructions.js';
import { memoryReference } from './variables.js';

/** The protocol wants exactly the count that was asked for. This fills the places before 0000H and after FFFFH. */
const NO_INSTRUCTION: Dap.DisassembledInstruction = { address: '-1', instruction: '', presentationHint: 'invalid' };
const LONGEST_INSTRUCTION = 3;

/** Code cannot be read backwards, so this reads forwards from far enough back, and cuts at the reference. */
export function disassembleAround(
  { machine, symbols, calculator }: Debugger,
  { memoryReference: from, offset = 0, instructionOffset = 0, instructionCount }: Dap.DisassembleArguments,
  sourceAt: (address: number) => { source?: Dap.Source; line: number },
): Dap.DisassembleResponse['body'] {
  const count = Math.min(instructionCount, ADDRESS_SPACE);
  const anchor = calculator.address(from) + offset;
  const reach = Math.max(0, -instructionOffset) * LONGEST_INSTRUCTION;
  const earlier = listFromAnywhere(machine, symbols, anchor - reach, reach).filter(({ address }) => address < anchor);
  const all = [...earlier, ...listFromAnywhere(machine, symbols, anchor, instructionOffset + count)];
  const instructions = Array.from({ length: count }, (_, n): Dap.DisassembledInstruction => {
    const listed = all[earlier.length + instructionOffset + n];
    if (!listed) return NO_INSTRUCTION;
    const { source, line } = sourceAt(listed.address);
    return {
      address: memoryReference(listed.address),
      instructionBytes: listed.bytes,
      instruction: listed.text,
      symbol: listed.label,
      location: source,
      line: source && line,
    };
  });
  return { instructions };
}
