// An editor's view of memory. The protocol's addresses do not wrap at FFFFH, as the CPU's do.

import type { DebugProtocol as Dap } from '@vscode/debugprotocol';
import { fromBase64, toBase64 } from '../../core/bytes.js';
import { InputError } from '../../core/errors.js';
import { ADDRESS_SPACE } from '../../core/memory.js';
import { hex } from '../../core/text-format.js';
import type { Debugger } from '../../tools/debug/debugger.js';

export function readMemory(
  { machine, calculator }: Debugger,
  { memoryReference: from, offset = 0, count }: Dap.ReadMemoryArguments,
): Dap.ReadMemoryResponse['body'] {
  const first = calculator.address(from) + offset;
  const address = Math.max(first, 0);
  const wanted = Math.max(0, first + count - address);
  const length = Math.max(0, Math.min(wanted, ADDRESS_SPACE - address));
  return {
    address: `0x${hex(address, 4)}`,
    data: toBase64(machine.readMemory(address, length)),
    ...(length < wanted && { unreadableBytes: wanted - length }),
  };
}

export function writeMemory(
  { machine, calculator }: Debugger,
  { memoryReference: to, offset = 0, data, allowPartial }: Dap.WriteMemoryArguments,
): Dap.WriteMemoryResponse['body'] {
  const address = calculator.address(to) + offset;
  const bytes = fromBase64(data);
  const room = address < 0 ? 0 : Math.max(0, ADDRESS_SPACE - address);
  if (bytes.length > room && !allowPartial)
    throw new InputError('memory is 0000H to FFFFH, and this write goes outside it');
  const fitting = bytes.subarray(0, room);
  if (fitting.length > 0) machine.writeMemory(address, fitting);
  return { bytesWritten: fitting.length };
}
