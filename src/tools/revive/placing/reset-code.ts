// Whether a part begins as firmware does after a reset.

import { OPCODES } from '../../../hardware/chips/i8080/opcodes.js';
import type { Reading } from './part.js';

const MOST_INSTRUCTIONS = 40;
const USES_STACK = /^(PUSH|POP|XTHL)$/;

/** Firmware soon sets the stack or a chip, or jumps on at once. It cannot use the stack before it has set it. */
export function beginsLikeReset({ sweep: { bytes }, home }: Reading): boolean {
  if (home !== undefined && home !== 0) return false;
  let isAtStart = true;
  for (let at = 0, n = 0; n < MOST_INSTRUCTIONS && at < bytes.length; n++) {
    const { mnemonic, fixed, flow, length, documented, conditional } = OPCODES[bytes[at]];
    const target = bytes[at + 1] | (bytes[at + 2] << 8);
    if (fixed[0] === 'SP' && mnemonic === 'LXI') return true;
    if (mnemonic === 'OUT' || mnemonic === 'SPHL') return home === 0 || !returnsBeforeStack(bytes, at);
    if (!documented || flow === 'call' || flow === 'return' || USES_STACK.test(mnemonic)) return false;
    const jumps = flow === 'jump' && !conditional;
    if (jumps && target >= bytes.length) return isAtStart;
    isAtStart &&= jumps || mnemonic === 'NOP' || mnemonic === 'DI';
    at = jumps ? target : at + length;
  }
  return home === 0;
}

/** A routine that writes to a port may stand first in any part. */
function returnsBeforeStack(bytes: Uint8Array, from: number): boolean {
  for (let at = from, n = 0; n < MOST_INSTRUCTIONS && at < bytes.length; n++) {
    const { mnemonic, fixed, flow, length, conditional } = OPCODES[bytes[at]];
    if ((fixed[0] === 'SP' && mnemonic === 'LXI') || (flow === 'jump' && !conditional) || flow === 'halt') return false;
    if (flow === 'call' || flow === 'return' || USES_STACK.test(mnemonic)) return true;
    at += length;
  }
  return false;
}
