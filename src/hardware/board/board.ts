// The SBC 80/10 as its schematic has it: the parts and the wires between them. The addresses are in
// ../address-map.ts. What happens in a machine cycle is in bus-cycles.ts, and what is said about a bad one is in warnings/.

import type { Circuit } from '../../core/circuit.js';
import type { Memory } from '../../core/memory.js';
import { Emitter } from '../../core/signal.js';
import { chipBaseOf, PPI_1, PPI_2, USART } from '../address-map.js';
import type { I8080 } from '../chips/i8080/cpu.js';
import type { Multibus } from '../multibus/multibus.js';
import { isDiagnostic } from '../roms/known-roms.js';
import type { BoardConfig } from './board-config.js';
import type { BoardPlan } from './board-plan.js';
import { planBoard } from './board-plan.js';
import { BusCycles } from './bus-cycles.js';
import { buildCage } from './card-cage.js';
import { Interrupts } from './interrupts.js';
import { MemoryMap } from './memory-map.js';
import { ParallelPort } from './parallel-port.js';
import { powerOnContents, powerOnRegisters } from './power-on.js';
import { SerialPort } from './serial-port.js';
import { refuseFatalConflicts } from './warnings/jumper-conflicts.js';
import { DIAGNOSTIC_WARNINGS, Warnings } from './warnings/warnings.js';

/** What the CPU meets where a chip select is dead: the data bus floats high. */
const UNSELECTED = { read: (_register: number): number => 0xff, write: (): void => {} };

export class Board {
  readonly plan: BoardPlan;
  readonly cpu: I8080;
  /** The 8238 and the READY logic, which carry out each of the CPU's machine cycles. */
  readonly cycles: BusCycles;
  /** The ROM and RAM decoders. */
  readonly map: MemoryMap;
  readonly memory: Memory;
  /** The 8251 and J3. */
  readonly serial: SerialPort;
  /** The 8255 of ports 1 to 3, and J1. */
  readonly group1: ParallelPort;
  /** The 8255 of ports 4 to 6, and J2. */
  readonly group2: ParallelPort;
  /** P1, and the cards behind it. */
  readonly bus: Multibus;
  /** The gates before the CPU's INT pin. */
  readonly interrupts: Interrupts;
  readonly warnings: Warnings;
  /** The CPU has been reset, by whatever means. */
  readonly restarted: Emitter<void> = new Emitter();
  /** `hung`: the CPU is waiting for a READY that will never come. `resetting`: a card has pulled INIT/. */
  readonly state: { hung: boolean; resetting: boolean };
  /** Whether the code at an address is a monitor's, which shows and saves RAM without caring what is in it. */
  isMonitor: (address: number) => boolean = () => false;
  /** If the firmware's image has a byte for this address of RAM: the name of the data that it belongs to. */
  nameInImage: (address: number) => string | undefined = () => undefined;
  /** Whether the linker has placed the firmware's variables. */
  isLinked = false;

  constructor(
    readonly circuit: Circuit,
    config: BoardConfig,
  ) {
    const plan = planBoard(config);
    refuseFatalConflicts(plan);
    const ignored = [
      ...(config.warnings?.ignore ?? []),
      ...(plan.rom.A23 && isDiagnostic(plan.rom.A23) ? DIAGNOSTIC_WARNINGS : []),
    ];
    const warnings = new Warnings(() => ({ pc: this.cycles?.pc ?? 0, time: circuit.now }), ignored);
    const noise = powerOnContents(config);
    this.plan = plan;
    this.warnings = warnings;
    this.state = circuit.state({ hung: false, resetting: false });

    this.bus = buildCage(circuit.scope('bus'), plan, config, (cause, mend) =>
      warnings.raise('card', () => [cause, mend], cause),
    );
    this.map = new MemoryMap(circuit.scope('memory'), plan, this.bus, noise, warnings.wants('unwritten-ram'));
    this.memory = this.map.memory;
    this.serial = new SerialPort(circuit.scope('serial'), plan, warnings);
    this.group1 = new ParallelPort(circuit.scope('group1'), 'J1', plan, warnings);
    this.group2 = new ParallelPort(circuit.scope('group2'), 'J2', plan, warnings);
    this.interrupts = new Interrupts(circuit, plan, this.serial, this.group1, this.bus);
    this.cycles = new BusCycles(this);
    this.cpu = this.cycles.cpu;
    Object.assign(circuit.scope('8080').state(this.cpu.state), powerOnRegisters(noise));

    this.bus.initialized.listen(() => {
      this.state.resetting = true;
      circuit.touch();
    });
    this.reset('RESIN');
  }

  /** The I/O decoder (tables 3-0 and 3-3). ADR0 and ADR1 go to the chip. */
  chipAt(port: number): SerialPort | ParallelPort | typeof UNSELECTED | undefined {
    const { deadSelects } = this.plan.faults;
    // biome-ignore format: a table
    switch (chipBaseOf(port)) {
      case PPI_1: return deadSelects.has('A19') ? UNSELECTED : this.group1;
      case PPI_2: return deadSelects.has('A20') ? UNSELECTED : this.group2;
      case USART: return deadSelects.has('8251') ? UNSELECTED : this.serial;
      default: return undefined;
    }
  }

  /** INIT/ resets the board and the cards. The board's own RESIN/ reaches the cards only through 54-55 (4.3.1). */
  reset(line: 'INIT' | 'RESIN'): void {
    if (line === 'INIT' || this.plan.jumpers.has('54-55')) this.bus.initialized.emit();
    this.resetChips();
  }

  /** The 8224's RESET output. RAM and the registers keep what they hold (3.1.5). */
  resetChips(): void {
    this.state.hung = false;
    this.state.resetting = false;
    this.cpu.reset();
    this.serial.usart.reset();
    this.group1.reset();
    this.group2.reset();
    this.map.switchOnBoard(this.plan.onboardMemory !== 'off');
    this.warnings.resume();
    this.restarted.emit();
  }
}
