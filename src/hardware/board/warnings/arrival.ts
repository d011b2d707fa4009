// How the CPU came to an address, so that a warning can name the instruction that jumped to the wrong place.

import { addressH } from '../../../core/text-format.js';
import { INTERRUPT_VECTOR } from '../../address-map.js';
import type { Opcode } from '../../chips/i8080/opcodes.js';
import { OPCODES } from '../../chips/i8080/opcodes.js';

/** Used in place of the previous instruction's address, when that instruction was an interrupt's RST 7. */
export const INTERRUPTED = -2;

export type Arrival = { by: 'jump'; from: number; opcode: Opcode } | { by: 'interrupt' | 'running on' };

export function arrivalAt(pc: number, previous: number, bytes: Uint8Array): Arrival {
  if (previous === INTERRUPTED) return { by: 'interrupt' };
  const opcode = previous < 0 ? undefined : OPCODES[bytes[previous]];
  const isNext = opcode && ((previous + opcode.length) & 0xffff) === pc;
  const jumped = opcode && opcode.flow !== 'next' && !(opcode.conditional && isNext);
  return jumped ? { by: 'jump', from: previous, opcode } : { by: 'running on' };
}

/** The first half of a cause, such as `the JMP at 0010H sent the CPU`, and the fix. `name` describes an address. */
export function explainArrival(arrival: Arrival, name: (address: number) => string): [how: string, fix: string] {
  if (arrival.by !== 'jump') {
    return arrival.by === 'interrupt'
      ? [
          'an interrupt sent the CPU',
          `Put the handler at ${addressH(INTERRUPT_VECTOR)}, as every interrupt on this board is RST 7`,
        ]
      : [
          'the CPU ran on past the end of its code',
          'End the code before that with a JMP or a RET, or under the monitor with RST 1',
        ];
  }
  const { mnemonic, flow } = arrival.opcode;
  const how = `the ${mnemonic} at ${name(arrival.from)} sent the CPU`;
  if (flow === 'return')
    return [how, 'Match each PUSH in that routine with a POP, so that its return address is on top of the stack'];
  if (flow === 'computed')
    return [
      how,
      'Load HL with the address of code; from a table of addresses, fetch the entry first with MOV E,M, INX H, MOV D,M and XCHG',
    ];
  return [how, 'Correct its address, or put code there'];
}

/** A monitor starts a program with a RET of its own. */
export const AFTER_MONITOR = 'Load a program there first, or give the G command the address of one';
