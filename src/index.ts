// The public library. Every name here is a promise to users, and test/public-interface.test.ts lists them.

export { type AssembleOptions, type Assembly, assemble } from './asm/assemble.js';
export { AssemblyError, type Diagnostic } from './asm/diagnostics.js';
export { formatWarning, type Warning, type WarningKind } from './board/warnings.js';
export { CycleStatus, type I8080Bus, type MachineCycle } from './chips/i8080/bus.js';
export { I8080, type Registers } from './chips/i8080/cpu.js';
export { I8251 } from './chips/i8251.js';
export { I8255 } from './chips/i8255.js';
export { Circuit } from './core/circuit.js';
export { InputError } from './core/errors.js';
export { CRYSTAL_HZ, microseconds, milliseconds, parseTime, TICKS_PER_STATE } from './core/time.js';
export type { DeviceConfig } from './devices/catalogue.js';
export type { Pins } from './devices/connector.js';
export type { Device, DeviceHost, DevicePanel, DeviceView } from './devices/device.js';
export { binaryImage, flatten, type Image } from './formats/image.js';
export { readIntelHex, writeIntelHex } from './formats/intel-hex.js';
export { type CheckReport, checkMachine } from './machine/check.js';
export type { MachineConfig, PeerConfig } from './machine/config.js';
export { CpmMachine } from './machine/cpm.js';
export { type DeviceStatus, Machine } from './machine/machine.js';
export { type MachineFileOptions, readMachineFile } from './machine/machine-file.js';
export type { FileReader } from './machine/programs.js';
export { type RestoreOptions, restoreSnapshot, saveSnapshot } from './machine/snapshot.js';
export type { RunOptions, Stop } from './machine/timeline.js';
