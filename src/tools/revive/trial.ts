// Runs firmware on a board that has RAM and a stand-in everywhere, and notes what it uses.

import { bytesOf } from '../../core/bytes.js';
import { ADDRESS_SPACE, SPECIAL } from '../../core/memory.js';
import { NEVER } from '../../core/scheduler.js';
import { milliseconds } from '../../core/time.js';
import { Trap } from '../../core/traps.js';
import { ERASED } from '../../formats/images/image.js';
import { PPI_1, PPI_2, parallelPortAt, USART } from '../../hardware/address-map.js';
import type { InterruptSource } from '../../hardware/board/board-config.js';
import type { Warning } from '../../hardware/board/warnings/warnings.js';
import type { MachineCycle } from '../../hardware/chips/i8080/bus.js';
import { CycleStatus } from '../../hardware/chips/i8080/bus.js';
import type { MachineConfig } from '../../machine/config/machine-config.js';
import { Machine } from '../../machine/machine.js';
import type { Cycles } from '../../machine/observer.js';
import { dataCycles } from '../checks/check-context.js';
import { isInterrupt } from '../trace/instruction-cycles.js';

export type InterruptCause = InterruptSource | 'pulse';

/** The settings that the search changes from one trial to the next. */
export interface Wiring {
  sources: readonly InterruptCause[];
  /** What the unknown ports read, and those parallel ports that the firmware must not be left waiting for. */
  inputs: ReadonlyMap<number, { reads: number; toggles: number }>;
  usartMode?: number;
  /** The mode words of the two 8255s. */
  ppiModes: readonly [number, number];
  /** The parallel ports, from 0 to 5, that the firmware reads or writes. */
  portsUsed: ReadonlySet<number>;
}

export interface PortUse {
  reads: number;
  writes: number;
  /** The instructions that read it, and the first to use it. */
  readers: Set<number>;
  first: number;
}

export interface RunRecord {
  executed: Set<number>;
  ports: Map<number, PortUse>;
  /** The wiring that was given, with the modes and the ports that this run has shown. */
  wiring: Wiring;
  isWritten(address: number): boolean;
  warnings: Warning[];
  /** What the firmware printed before any key was pressed, and after. */
  said: [string, string];
  /** The addresses that the firmware read in empty sockets, or among the watched addresses. */
  missingReads: Set<number>;
  /** Where the CPU was at the end. */
  endedAt: number;
  enablesInterrupts: boolean;
  interrupts: number;
  /** About how many instructions the exact CPU could have run in the time that this took. */
  work: number;
  /** An interrupt came again and again, which means that the handler does not clear it. */
  hasInterruptStorm: boolean;
  /** Where the CPU first left the firmware for memory that nothing had written, and what sent it there. */
  runaway?: { from: number; to: number };
}

const PHASE = milliseconds(3000);
const LONGEST_DELAY = milliseconds(60_000);
const LOOP_BYTES = 6;
const KEYS = '\r?\r';
/** Each port is watched for so many accesses, and then left to the fast path. */
const ACCESSES_WATCHED = 400;
const MOST_INTERRUPTS = 3000;
const MOST_PRINTED = 600;
const EI = 0xfb;

/** From 0 to 5; or undefined for a control register, or a port that is not an 8255's. */
export function parallelIndexOf(port: number): number | undefined {
  const number = parallelPortAt(port);
  return number === undefined ? undefined : number - 1;
}

export function runTrial(config: MachineConfig, wiring: Wiring, watched: readonly number[] = []): RunRecord {
  const machine = new Machine(config);
  const { board, runner } = machine.internals;
  const ppiModes: [number, number] = [...wiring.ppiModes];
  const portsUsed = new Set(wiring.portsUsed);
  const trial: RunRecord = {
    executed: new Set(),
    ports: new Map(),
    wiring: { ...wiring, ppiModes, portsUsed },
    isWritten: (address) => board.map.isWritten(address),
    warnings: [],
    said: ['', ''],
    missingReads: new Set(),
    endedAt: 0,
    enablesInterrupts: false,
    interrupts: 0,
    work: 0,
    hasInterruptStorm: false,
  };
  const traps = runner.traps.newSet();
  const isFirmware = (address: number): boolean =>
    !board.map.mayHoldRam(address) && board.memory.reads[address] < SPECIAL;
  for (let address = 0; address < ADDRESS_SPACE; address++) if (isFirmware(address)) traps.set(address, Trap.FETCH);
  for (let port = 0; port < 0x100; port++) traps.add(port, Trap.INPUT | Trap.OUTPUT);
  for (const address of watched) traps.add(address, Trap.READ);
  let phase = 0;
  const notePort = (pc: number, { status, address, data }: MachineCycle): void => {
    const port = address & 0xff;
    const use = trial.ports.get(port) ?? { reads: 0, writes: 0, readers: new Set(), first: pc };
    trial.ports.set(port, use);
    const isRead = status === CycleStatus.INPUT;
    if (isRead) use.readers.add(pc);
    const counter = isRead ? 'reads' : 'writes';
    use[counter]++;
    if (use[counter] > ACCESSES_WATCHED) traps.remove(port, isRead ? Trap.INPUT : Trap.OUTPUT);
    if (port < PPI_1 || port >= USART) return;
    const group = port < PPI_2 ? 0 : 1;
    const parallel = parallelIndexOf(port);
    if (parallel !== undefined) portsUsed.add(parallel);
    else if (!isRead && data & 0x80) ppiModes[group] = data;
    else if (!isRead) portsUsed.add(3 * group + 2);
  };
  runner.observe({
    freeUntil: NEVER,
    note(cycles: Cycles): void {
      const [{ address: pc, data: code }, , third] = cycles;
      if (isInterrupt(cycles)) {
        trial.interrupts++;
        trial.hasInterruptStorm = trial.interrupts > MOST_INTERRUPTS;
      } else if (isFirmware(pc)) {
        trial.executed.add(pc);
        traps.remove(pc, Trap.FETCH);
        trial.enablesInterrupts ||= code === EI;
        for (const { address } of dataCycles(cycles)) {
          if (traps.has(address, Trap.READ) || (board.map.isRom(address) && !isFirmware(address)))
            trial.missingReads.add(address);
        }
        if (third?.status === CycleStatus.INPUT || third?.status === CycleStatus.OUTPUT) notePort(pc, third);
      }
      if (trial.hasInterruptStorm || trial.runaway) machine.stop();
    },
    before(): void {
      const { pc, interrupted } = board.cpu.state;
      const isErased = isFirmware(pc) && board.memory.bytes[pc] === ERASED && board.memory.bytes[pc + 1] === ERASED;
      const holdsCode = isFirmware(pc) ? !isErased : board.map.mayHoldRam(pc) && board.map.isWritten(pc);
      if (interrupted || holdsCode) return;
      const { arrival } = board.cycles;
      trial.runaway ??= { from: arrival.by === 'jump' ? arrival.from : pc - 1, to: pc };
    },
  });
  machine.warnings.listen((warning) => trial.warnings.push(warning));
  machine.output.listen((byte) => print(byte));
  machine.printer.listen((byte) => print(byte));
  const print = (byte: number): void => {
    if (trial.said[phase].length < MOST_PRINTED) trial.said[phase] += String.fromCharCode(byte & 0x7f);
  };
  for (; phase < 2 && !trial.hasInterruptStorm && !trial.runaway; phase++) {
    if (phase === 1 && machine.internals.terminal) for (const key of bytesOf(KEYS)) machine.press(key);
    const end = machine.now + LONGEST_DELAY;
    const isStartingUp = (): boolean =>
      phase === 0 && !board.serial.usart.mode && trial.interrupts === 0 && !trial.runaway;
    const isAtWork = (): boolean =>
      [...trial.ports.values()].some(({ reads, writes }) => reads + writes > ACCESSES_WATCHED);
    // Firmware may spend a long while on a delay or a test before it turns to its ports.
    do machine.run({ until: machine.now + PHASE, stopWhenIdle: false, hasTraps: true, skipWaits: true });
    while (isStartingUp() && !isAtWork() && !machine.internals.idle && machine.now < end);
  }
  trial.work = runner.work;
  trial.endedAt = board.cpu.state.pc;
  if (board.serial.usart.mode) trial.wiring.usartMode = board.serial.usart.state.mode;
  return trial;
}

/** The port that the firmware was polling when the run ended. */
export function awaitedPort({ ports, endedAt }: RunRecord): number | undefined {
  for (let pc = endedAt; pc >= endedAt - LOOP_BYTES; pc--)
    for (const [port, { readers }] of ports) if (readers.has(pc)) return port;
  return undefined;
}
