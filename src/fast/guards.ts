import type { Opcode } from '../chips/i8080/opcodes.js';
import { type Memory, SPECIAL, TRANSLATED } from '../core/memory.js';
import { add, and, type Code, get, load, set, shr, sub, type Value, when } from './emitter.js';
import { At, Local } from './layout.js';
import type { Access, Meaning } from './meanings.js';

/** What generated code may take for granted about the memory map. */
export interface Terrain {
  memory: Memory;
  /** No access waits, and reading data is never special, as on a bare CPU. */
  flat: boolean;
  /** In any access that is not special. */
  mostWaits: number;
}

/** The most states that an instruction can take. */
export function worstCase(opcode: Opcode, { accesses }: Meaning, { mostWaits }: Terrain): number {
  return opcode.statesTaken + mostWaits * accesses.reduce((bytes, { width }) => bytes + width, opcode.length as number);
}

export function spend(states: Value): Code {
  return states === 0 ? [] : set(Local.LEFT, sub(get(Local.LEFT), states));
}

/**
 * The checks that come before an instruction has any effect. If one fails, `bail` runs and the instruction is left to
 * a slower engine. If all pass, the wait states of its accesses are spent.
 */
export function guard({ accesses, unless }: Pick<Meaning, 'accesses' | 'unless'>, terrain: Terrain, bail: Code): Code {
  const checks: Code[] = unless === undefined ? [] : [when(unless, bail)];
  const charges: Code[] = [];
  accesses.forEach((access, n) => {
    const known = knownWaits(access, terrain);
    if (known !== undefined) {
      charges.push(spend(known));
      return;
    }
    const { address, width, write } = access;
    const entry = get(Local.WAITS + n);
    const blockers = (SPECIAL | TRANSLATED) * (width === 1 ? 1 : 0x101);
    checks.push(
      set(Local.WAITS + n, load(width, write ? At.writes : At.reads, address)),
      when(terrain.flat ? entry : and(entry, blockers), bail),
    );
    if (terrain.mostWaits > 0) charges.push(spend(width === 1 ? entry : add(and(entry, 0xff), shr(entry, 8))));
  });
  return [checks, charges];
}

/** A read that is plain stays plain, so one at a fixed address needs no check. A write may always meet translated code. */
function knownWaits({ address, width, write }: Access, { flat, memory }: Terrain): number | undefined {
  if (write) return undefined;
  if (flat) return 0;
  if (typeof address !== 'number') return undefined;
  const entries = [...memory.reads.subarray(address, address + width)];
  return entries.every((entry) => entry < SPECIAL) ? entries.reduce((sum, entry) => sum + entry) : undefined;
}
