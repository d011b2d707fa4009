// The 8080's bus: its status words, and what it expects of whatever it is wired to.

/** The status words that the 8080 puts on the data bus with SYNC, one for each kind of machine cycle. */
export const CycleStatus = {
  FETCH: 0xa2,
  MEMORY_READ: 0x82,
  MEMORY_WRITE: 0x00,
  STACK_READ: 0x86,
  STACK_WRITE: 0x04,
  INPUT: 0x42,
  OUTPUT: 0x10,
  INTERRUPT: 0x23,
  HALT: 0x8a,
  INTERRUPT_IN_HALT: 0x2b,
} as const;

/** The bits of a status word. */
export const StatusBit = {
  INTA: 0x01,
  WO: 0x02,
  STACK: 0x04,
  HLTA: 0x08,
  OUT: 0x10,
  M1: 0x20,
  INP: 0x40,
  MEMR: 0x80,
} as const;

/** What the 8080's pins are wired to. Each call is made at T1, with the CPU's state count standing there. */
export interface I8080Bus {
  /** A cycle that reads. A port number is on both halves of the address. To hold READY low, call the CPU's `wait`. */
  read(status: number, address: number): number;
  write(status: number, address: number, data: number): void;
  /** HOLD: the states for which another master keeps the bus before the next cycle may start. */
  hold(): number;
  /** INT, as it stands at the start of the given state. */
  interrupt(state: number): boolean;
}

export interface MachineCycle {
  /** The state count at T1. */
  start: number;
  status: number;
  address: number;
  data: number;
  /** States up to the next SYNC, waits included. */
  states: number;
  waits: number;
}
