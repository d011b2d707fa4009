// What generated code knows of the machine that it runs in.
import type { Memory } from '../core/memory.js';

/** What generated code may take for granted about the memory map. */
export interface MemoryModel {
  memory: Memory;
  /** No access waits, and reading data is never special, as on a bare CPU. */
  flat: boolean;
  /** In any access that is not special. */
  mostWaits: number;
  /** In any IN or OUT that the port table allows. None, unless given. */
  mostPortWaits?: number;
  /** Traps may be set at any time, and each push and pop is noted. */
  watched?: boolean;
}
