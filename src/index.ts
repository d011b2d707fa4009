// The public library. Every name here is a promise to users, and test/public-interface.test.ts lists them.

export { type AssembleOptions, type Assembly, assemble } from './asm/assemble.js';
export { AssemblyError, type Diagnostic } from './asm/diagnostics.js';
export { CycleStatus, type I8080Bus, type MachineCycle } from './chips/i8080/bus.js';
export { I8080, type Registers } from './chips/i8080/cpu.js';
export { I8251 } from './chips/i8251.js';
export { Circuit } from './core/circuit.js';
export { InputError } from './core/errors.js';
export { CRYSTAL_HZ, microseconds, milliseconds, parseTime, TICKS_PER_STATE } from './core/time.js';
export { binaryImage, flatten, type Image } from './formats/image.js';
export { readIntelHex, writeIntelHex } from './formats/intel-hex.js';
export { CpmMachine } from './machine/cpm.js';
export { Machine, type MachineConfig, type RunOptions, type Stop } from './machine/machine.js';
