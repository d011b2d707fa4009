// What generated code knows of the machine that it runs in.

import type { Memory } from '../../core/memory.js';
import { ADDRESS_SPACE, WAITS } from '../../core/memory.js';

/** What generated code may take for granted about the memory map. */
export interface MemoryModel {
  memory: Memory;
  /** No access waits, and reading data is never special, as on a bare CPU. */
  flat: boolean;
  /** In any access that is not special. */
  mostWaits: number;
  /** For translated code, which is dropped when the map changes: the waits of every plain read and write, where they are all alike. */
  uniformWaits?: { read?: number; write?: number };
  /** In any IN or OUT that the port table allows. None, unless given. */
  mostPortWaits?: number;
  /** Traps may be set at any time, and each push and pop is noted. */
  watched?: boolean;
}

/** The waits that every access in a table has, if they are the same for all that are ever plain. */
export function commonWaits(table: Uint8Array): number | undefined {
  let common = WAITS;
  for (let address = 0; address < ADDRESS_SPACE; address++) {
    const waits = table[address] & WAITS;
    if (waits === WAITS || waits === common) continue;
    if (common !== WAITS) return undefined;
    common = waits;
  }
  return common;
}
