// The checks and wait states around each memory access in generated code.

import { DATA_TRAP, SPECIAL, STACK_TRAP, TRANSLATED, WAITS } from '../../core/memory.js';
import type { Opcode } from '../chips/i8080/opcodes.js';
import type { Access, Semantics } from './instruction-semantics.js';
import type { MemoryModel } from './memory-model.js';
import { add, and, type Code, get, load, set, shr, sub, type Value, when } from './wasm-emitter.js';
import { At, Local } from './wasm-layout.js';

/** The most states that an instruction can take. */
export function worstCase(opcode: Opcode, { accesses, portWaits }: Semantics, model: MemoryModel): number {
  const bytes = accesses.reduce((sum, { width }) => sum + width, opcode.length as number);
  return opcode.statesTaken + model.mostWaits * bytes + (portWaits === undefined ? 0 : (model.mostPortWaits ?? 0));
}

export function spend(states: Value): Code {
  return states === 0 ? [] : set(Local.LEFT, sub(get(Local.LEFT), states));
}

/**
 * The checks that come before an instruction has any effect. If one fails, `bail` runs and the instruction is left to
 * a slower engine. If all pass, the wait states of its accesses are spent.
 */
export function guard({ accesses, unless, portWaits }: Semantics, model: MemoryModel, bail: Code): Code {
  const checks: Code[] = unless === undefined ? [] : [when(unless, bail)];
  const charges: Code[] = portWaits !== undefined && model.mostPortWaits ? [spend(portWaits)] : [];
  accesses.forEach((access, n) => {
    const known = knownWaits(access, model);
    if (known !== undefined) {
      charges.push(spend(known));
      return;
    }
    const { address, width, write, stack } = access;
    const entry = get(Local.WAITS + n);
    const blockers =
      (SPECIAL | (write ? TRANSLATED : 0) | (stack ? STACK_TRAP : DATA_TRAP)) * (width === 1 ? 1 : 0x101);
    checks.push(
      set(Local.WAITS + n, load(width, write ? At.writes : At.reads, address)),
      when(model.flat ? entry : and(entry, blockers), bail),
    );
    const uniform = model.mostWaits === 0 ? 0 : model.uniformWaits?.[write ? 'write' : 'read'];
    if (uniform !== undefined) {
      charges.push(spend(uniform * width));
      return;
    }
    // With nobody watching, an entry that has passed the check holds nothing but waits.
    const low = width === 1 && !model.watched ? entry : and(entry, WAITS);
    const high = model.watched ? and(shr(entry, 8), WAITS) : shr(entry, 8);
    charges.push(spend(width === 1 ? low : add(low, high)));
  });
  return [checks, charges];
}

/** A read that is plain stays plain, so one at a fixed address needs no check. A write may always meet translated code. */
function knownWaits({ address, width, write }: Access, { flat, watched, memory }: MemoryModel): number | undefined {
  if (write) return undefined;
  if (flat) return 0;
  if (typeof address !== 'number' || watched) return undefined;
  const entries = [...memory.reads.subarray(address, address + width)];
  return entries.every((entry) => entry < SPECIAL) ? entries.reduce((sum, entry) => sum + entry) : undefined;
}
