// Reads the addresses out of a trace of instructions, as `sbc80 run --trace` writes it.

import { latin1 } from '../../core/bytes.js';
import { InputError } from '../../core/errors.js';

export function readExecuted(bytes: Uint8Array, file?: string): Set<number> {
  const executed = new Set<number>();
  for (const [line, address] of latin1(bytes).matchAll(/^ *\d{1,15} {2}([\dA-F]{4}) {2}.{0,80}/gm))
    if (!line.includes('interrupt:')) executed.add(Number.parseInt(address, 16));
  if (executed.size === 0) throw new InputError('this is not a trace of instructions', { file }).ofKind('not-a-trace');
  return executed;
}
