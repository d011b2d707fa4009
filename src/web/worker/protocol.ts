// What the page and the worker say to each other. The machine lives in the worker alone.
import type { Diagnostic } from '../../asm/diagnostics.js';
import type { FittedSockets } from '../../board/io-sockets.js';
import type { BoardModel, Jumper } from '../../board/jumpers.js';
import type { RomPart, RomSocket, SocketImages } from '../../board/rom-sockets.js';
import type { Warning } from '../../board/warnings/warnings.js';
import type { Registers } from '../../chips/i8080/cpu.js';
import type { Place } from '../../core/errors.js';
import type { Rows } from '../../debug/chip-state.js';
import type { Goal } from '../../debug/goals.js';
import type { ListedInstruction } from '../../debug/list-instructions.js';
import type { ConsoleKind } from '../../devices/console-text.js';
import type { Channel } from '../../formats/vcd.js';
import type { CheckReport } from '../../machine/check-report.js';
import type { DeviceStatus } from '../../machine/machine.js';
import type { SignalGroup } from '../../trace/signal-probe.js';
import type { SourcePlace } from '../../trace/symbols.js';

export type Files = ReadonlyMap<string, Uint8Array>;

/** A multiple of real speed, or slow steps of single cycles or instructions. */
export type Speed = number | 'cycle' | 'instruction';

/** A change to the machine file, made by a click or a drop. */
export type Edit =
  | { kind: 'jumper'; jumper: Jumper; fitted: boolean }
  | { kind: 'rom'; socket: RomSocket; file: string | undefined }
  | { kind: 'drive'; drive: number; file: string | undefined }
  | { kind: 'set'; changes: [path: (string | number)[], value: unknown][] }
  | { kind: 'append'; list: 'cards' | 'devices'; item: object; changes?: [path: string[], value: unknown][] };

export interface Problem extends Place {
  message: string;
}

/** The machine as its files describe it. */
export interface Build {
  /** Absent if the machine file could not be read. */
  board?: {
    model: BoardModel;
    jumpers: Jumper[];
    sockets: FittedSockets;
    romPart: RomPart;
    rom: SocketImages;
    report: CheckReport;
  };
  /** `own` is the card's place in the file's list; the disk system's cards have none. */
  cards: { name: string; detail: string; own: number | undefined }[];
  console: ConsoleKind | 'none';
  /** Why there is no machine, if there is not. */
  problems: Problem[];
  /** The project's files that went into it. */
  used: string[];
  hasMonitor: boolean;
  /** What was doubtful in those files. */
  notes?: string[];
}

export interface Inspection {
  code: (ListedInstruction & { breakpoint: boolean })[];
  memory: { address: number; bytes: Uint8Array };
  stack: { address: number; value: string }[];
  calls: string[];
  chips: Record<string, Rows>;
  watchpoints: { id: number; text: string }[];
}

/** The machine as it is now, and what it has printed since the last frame. */
export interface Frame {
  activity: 'running' | 'waiting' | 'halted' | 'paused';
  /** Why it paused, or the cycle that it is in. */
  note: string;
  time: number;
  states: number;
  /** Its speed over the last second, as a multiple of real. */
  pace: number;
  registers: Registers;
  place: SourcePlace | undefined;
  printed: Uint8Array;
  printer: Uint8Array;
  warnings: (Warning & { place: SourcePlace | undefined })[];
  devices: DeviceStatus[];
  drives: { file: string | undefined; track: number }[];
  tape: { position: number; length: number; ahead: Uint8Array };
  queuedKeys: number;
  capturing: 'armed' | 'triggered' | undefined;
  inspection: Inspection | undefined;
}

export interface CaptureRequest {
  groups: SignalGroup[];
  /** In ticks. */
  length: number;
  /** Waits for a channel to change; to `value`, if that is given. */
  trigger?: { channel: string; value?: string };
}

export interface Capture {
  channels: Channel[];
  /** For each channel: a tick, a value, a tick, a value, and so on. The first is at `start`. */
  changes: Float64Array[];
  start: number;
  end: number;
  trigger: number | undefined;
}

/** What the page may ask of the worker. A refusal is an InputError's message. */
export interface Requests {
  build(files: Files, snapshot?: Uint8Array): Build;
  edit(files: Files, edit: Edit): Files;
  lint(files: Files, file: string): Pick<Diagnostic, 'severity' | 'message' | 'line' | 'column'>[];
  /** The program or the firmware, as Intel HEX. */
  hex(): string;
  snapshot(): string;
  setSpeed(speed: Speed): void;
  go(goal: Goal): void;
  pause(): void;
  cycle(): void;
  back(byLine: boolean): void;
  reverse(): void;
  reset(): void;
  keys(bytes: Uint8Array, live: boolean): void;
  cancelInput(): void;
  loadTape(tape: Uint8Array): void;
  setDevice(name: string, value: string | number): void;
  changeDiskette(drive: number, file: string | undefined, image: Uint8Array | undefined): void;
  setBreakpoints(lines: Record<string, number[]>): void;
  toggleBreakpoint(address: number): void;
  /** Runs one of the debugger's commands that do not move the machine, and gives what it says. */
  command(line: string): Promise<string>;
  /** Where the memory view is, or undefined while the debugger is out of sight. */
  inspect(memoryAt: string | undefined): void;
  capture(request: CaptureRequest | undefined): void;
  /** The last frame has been drawn, so the next may come. */
  drawn(): void;
}

export type ToWorker = { id: number; name: keyof Requests; args: unknown[] };

export type FromWorker =
  | { kind: 'reply'; id: number; value?: unknown; refusal?: string }
  | { kind: 'frame'; frame: Frame }
  | { kind: 'capture'; capture: Capture }
  | { kind: 'written'; file: string; image: Uint8Array };

export const MACHINE_FILE = 'machine.yaml';
