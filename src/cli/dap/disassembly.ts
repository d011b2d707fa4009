// An editor's disassembly view.

import type { DebugProtocol as Dap } from '@vscode/debugprotocol';
import type { Debugger } from '../../tools/debug/debugger.js';
import { listInstructions } from '../../tools/debug/list-instructions.js';
import { memoryReference } from './variables.js';

/** Code cannot be read backwards, so this reads forwards from far enough back, and cuts at the reference. */
export function disassembleAround(
  { machine, symbols, calculator }: Debugger,
  { memoryReference: from, offset = 0, instructionOffset = 0, instructionCount }: Dap.DisassembleArguments,
  sourceAt: (address: number) => { source?: Dap.Source; line: number },
): Dap.DisassembleResponse['body'] {
  const anchor = (calculator.address(from) + offset) & 0xffff;
  const [back, count] = [Math.min(Math.max(0, -instructionOffset), 0x1000), Math.min(instructionCount, 0x4000)];
  const earlier = listInstructions(machine, symbols, (anchor - 3 * back) & 0xffff, 3 * back).filter(
    ({ address }) => ((anchor - 1 - address) & 0xffff) < 3 * back,
  );
  const skip = Math.min(Math.max(0, instructionOffset), 0x4000);
  const all = [
    ...earlier.slice(earlier.length - back),
    ...listInstructions(machine, symbols, anchor, skip + count).slice(skip),
  ];
  const instructions = all.slice(0, count).map(({ address, bytes, text, label }) => {
    const { source, line } = sourceAt(address);
    return {
      address: memoryReference(address),
      instructionBytes: bytes,
      instruction: text,
      symbol: label,
      location: source,
      line: source && line,
    };
  });
  return { instructions };
}
