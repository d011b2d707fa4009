import type { Board } from '../board/board.js';
import { cageConflicts } from '../board/card-cage.js';
import { findConflicts } from '../board/conflicts.js';
import type { Warning } from '../board/warnings.js';
import type { Registers } from '../chips/i8080/cpu.js';
import { latin1 } from '../core/bytes.js';
import { Circuit } from '../core/circuit.js';
import { InputError } from '../core/errors.js';
import { formatSize, LIMITS } from '../core/limits.js';
import { listOf, quote } from '../core/notation.js';
import { Emitter } from '../core/signal.js';
import { joinPins, joinSerial } from '../devices/cable.js';
import { type DeviceView, pinValue } from '../devices/device.js';
import type { ConsoleKind } from '../devices/host-text.js';
import type { PinNames } from '../devices/pin-names.js';
import { Teletype } from '../devices/teletype.js';
import type { Terminal } from '../devices/terminal.js';
import type { Diskette } from '../formats/diskette.js';
import { binaryImage } from '../formats/image.js';
import { DiskController } from '../multibus/disk-controller.js';
import type { Drive } from '../multibus/drive.js';
import { checkChoices } from './choices.js';
import type { MachineConfig, PeerConfig } from './config.js';
import { plugTerminal } from './console.js';
import { type AttachedDevice, type Bench, Rig } from './rig.js';
import { type RunOptions, type Stop, Timeline } from './timeline.js';
import { Typist } from './typist.js';

export interface DeviceStatus {
  name: string;
  type: string;
  view?: DeviceView;
  /** Whether `setDevice` can be used on it. */
  settable: boolean;
}

/** A board with its firmware, its terminal and its devices. Time passes only in `run`. */
export class Machine {
  /** Each byte that reaches the console. */
  readonly output: Emitter<number> = new Emitter();
  /** Each byte that a printer on J1 or J2 prints. */
  readonly printer: Emitter<number> = new Emitter();
  readonly warnings: Emitter<Warning> = new Emitter();
  /** The name of each device whose view has changed. */
  readonly deviceChanged: Emitter<string> = new Emitter();

  /** @internal */
  readonly circuit: Circuit = new Circuit();
  /** @internal */
  readonly rig: Rig;
  /** @internal */
  readonly board: Board;
  /** @internal */
  readonly peer: Rig | undefined;
  /** @internal */
  readonly terminal: Terminal | undefined;
  /** @internal */
  readonly drives: readonly Drive[];
  /** @internal */
  readonly timeline: Timeline;
  /** @internal Each thing done to the machine from outside, as a function that does it again. */
  readonly inputs: Emitter<() => void> = new Emitter();
  /** @internal True while a past is being replayed, whose output has been seen already. */
  muted = false;

  private readonly typist: Typist | undefined;
  private readonly attached: AttachedDevice[] = [];
  /** Warnings raised while wiring, before anyone could listen. */
  private early: Warning[] | undefined = [];

  constructor(readonly config: MachineConfig = {}) {
    checkChoices(config);
    const { circuit } = this;
    this.rig = new Rig(circuit.scope('board'), config);
    this.board = this.rig.board;
    this.peer = config.peer && new Rig(circuit.scope('peer'), config.peer);
    const rigs = this.peer ? [this.rig, this.peer] : [this.rig];
    const bench: Bench = {
      devices: this.attached,
      print: (byte) => this.muted || this.printer.emit(byte),
      changed: (name) => this.muted || this.deviceChanged.emit(name),
    };
    rigs.forEach((rig, n) => {
      const { warnings, plan, bus } = rig.board;
      const own = (n === 0 ? config : config.peer) ?? {};
      warnings.raised.listen((warning) =>
        this.warn(n === 0 ? warning : { ...warning, cause: `on the peer, ${warning.cause}` }),
      );
      for (const { cause, mend } of [...findConflicts(plan), ...cageConflicts(bus, plan, own)])
        warnings.raise('conflict', () => [cause, mend], cause);
      for (const device of own.devices ?? []) rig.attach(device, bench);
      rig.showCards(bench);
    });
    this.drives = rigs.flatMap(({ board }) =>
      board.bus.cards.flatMap((card) => (card instanceof DiskController ? card.drives : [])),
    );
    if (this.peer) cable(this.rig, this.peer, config.peer?.cable);

    this.terminal = config.peer?.cable?.serial
      ? undefined
      : plugTerminal(circuit.scope('terminal'), this.board, config.serial);
    this.terminal?.received.listen(({ data }) => this.muted || this.output.emit(data));
    this.typist = this.terminal && new Typist(circuit.remoteScope('typist'), this.terminal, this.board);
    this.timeline = new Timeline(circuit.scheduler, rigs, this.typist);
  }

  /** The time since power-on, in crystal ticks. */
  get now(): number {
    return this.timeline.now;
  }

  get states(): number {
    return this.board.cpu.state.states;
  }

  get registers(): Registers {
    return this.board.cpu.registers;
  }

  get console(): ConsoleKind {
    return this.terminal instanceof Teletype ? 'teletype' : 'crt';
  }

  get queuedKeys(): number {
    return this.typist?.queued ?? 0;
  }

  /** When the machine next has work to do: now, at its next event, or never (Infinity). */
  get wakesAt(): number {
    return this.timeline.waiting ? this.circuit.scheduler.next : this.now;
  }

  get devices(): DeviceStatus[] {
    return this.attached.map(({ name, type, panel }) => ({
      name,
      type,
      view: panel.view?.(),
      settable: panel.set !== undefined,
    }));
  }

  /** What is in each drive. */
  get diskettes(): (Diskette | undefined)[] {
    return this.drives.map(({ diskette }) => diskette);
  }

  run(options: RunOptions = {}): Stop {
    const early = this.early ?? [];
    this.early = undefined;
    for (const warning of early) this.warn(warning);
    return this.timeline.run(options);
  }

  /** For a listener to call: ends the run with `break`, once the present instruction is done. */
  stop(): void {
    this.rig.runner.stopping = true;
  }

  /** Queues keys, which are typed as the firmware is ready for them. A string has one character for each byte. */
  type(keys: string | Uint8Array): void {
    const text = typeof keys === 'string' ? keys : latin1(keys);
    this.input(() => {
      const { idle } = this.timeline;
      this.typist?.enqueue(text);
      if (idle) this.typist?.typeNext();
    });
  }

  /** Presses one key by hand: it goes as soon as the 8251's receiver is empty, whatever is being printed. */
  press(key: number): void {
    this.input(() => this.typist?.press(key));
  }

  loadTape(tape: Uint8Array): void {
    const { terminal } = this;
    if (!(terminal instanceof Teletype)) throw new InputError('this machine has no Teletype, and so no tape reader');
    if (tape.length > LIMITS.tapeBytes)
      throw new InputError(`the tape is longer than the limit of ${formatSize(LIMITS.tapeBytes)}`);
    this.input(() => terminal.loadTape(tape));
  }

  /** `INIT` is the system's reset button. `RESIN` is the board's own, which reaches the cards through jumper 54-55. */
  reset(line: 'INIT' | 'RESIN' = 'INIT'): void {
    this.input(() => {
      for (const { board } of this.peer ? [this.rig, this.peer] : [this.rig]) board.reset(line);
    });
  }

  /** Changes the diskette in a drive, or with none leaves it empty. */
  changeDiskette(drive: number, diskette?: Diskette): void {
    const unit = this.drives[drive];
    if (!unit)
      throw new InputError(
        this.drives.length > 0
          ? `the drives are 0 to ${this.drives.length - 1}`
          : 'this machine has no diskette controller',
      );
    this.input(() => unit.change(diskette));
  }

  /** Memory as the CPU would read it, with no bus cycle and no effect. */
  readMemory(address: number, length = 1): Uint8Array {
    return Uint8Array.from({ length }, (_, i) => this.board.memory.bytes[(address + i) & 0xffff]);
  }

  /** Changes RAM or ROM, with no bus cycle. */
  writeMemory(address: number, bytes: ArrayLike<number>): void {
    const image = binaryImage(Uint8Array.from(bytes), address);
    this.input(() => {
      this.board.map.load(image);
      this.circuit.touch();
    });
  }

  setRegisters(registers: Partial<Registers>): void {
    this.input(() => {
      this.board.cpu.setRegisters(registers);
      this.circuit.touch();
    });
  }

  /** The levels on pins of J1 or J2, from bit 0 up. A 1 is high. */
  readPins(names: PinNames): number {
    return this.rig.probe(names).read();
  }

  /** Pulls low the pins whose bits are 0, and lets the others go. From then on, J1-49 among them can end a halt. */
  drivePins(names: PinNames, levels: number | string): void {
    const pins = this.rig.probe(names);
    const value = pinValue(levels, pins.width);
    this.input(() => {
      pins.connector.expectDriver(pins.mask);
      pins.drive(value);
    });
  }

  /** Sets switches, presses a button, or types on a keyboard. */
  setDevice(name: string, value: number | string): void {
    const settable = this.attached.filter(({ panel }) => panel.set);
    const device = settable.find((candidate) => candidate.name.toLowerCase() === name.toLowerCase());
    if (!device) {
      throw new InputError(
        `no device named ${quote(name)} can be set${settable.length > 0 ? `; try ${listOf(settable.map((other) => other.name))}` : ''}`,
      );
    }
    this.input(() => device.panel.set?.(value));
  }

  private input(action: () => void): void {
    action();
    this.inputs.emit(action);
  }

  private warn(warning: Warning): void {
    if (this.early) this.early.push(warning);
    else this.warnings.emit(warning);
  }
}

function cable(first: Rig, second: Rig, { serial, wires = [] }: PeerConfig['cable'] = {}): void {
  for (const { from, to, invert, reverse } of wires) {
    const [near, far] = reverse ? [second, first] : [first, second];
    joinPins(near.plug(from, invert ? 'sense' : 'drive'), far.plug(to), invert);
  }
  if (!serial) return;
  const [one, other] = [first.board.serial, second.board.serial];
  joinSerial(one.j3, other.j3);
  for (const [near, { usart }] of [
    [one, other],
    [other, one],
  ]) {
    near.checks.farEnd = (direction) => (direction === 'send' ? usart.txFormat : usart.rxFormat);
  }
}
