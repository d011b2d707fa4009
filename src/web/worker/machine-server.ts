// Answers the page's requests, and sends it frames.

import type { Assembly } from '../../asm/assembler.js';
import { joinRom } from '../../board/rom-sockets.js';
import { machineSchema } from '../../config/yaml-schema.js';
import { InputError, within } from '../../core/errors.js';
import { CRYSTAL_HZ } from '../../core/time.js';
import { answer, findCommand, helpText, STILL_COMMANDS } from '../../debug/commands.js';
import { Debugger } from '../../debug/debugger.js';
import type { Goal } from '../../debug/goals.js';
import { describeStop } from '../../debug/moving-commands.js';
import { isOneKey } from '../../devices/console-text.js';
import { Teletype } from '../../devices/teletype.js';
import { readDiskImage, writeDiskImage } from '../../formats/disk-image.js';
import type { Diskette } from '../../formats/diskette.js';
import { binaryImage } from '../../formats/image.js';
import { writeIntelHex } from '../../formats/intel-hex.js';
import { YamlFile } from '../../formats/yaml-file.js';
import { deliver } from '../../machine/deliver.js';
import { Machine } from '../../machine/machine.js';
import { restoreSnapshot, saveSnapshot } from '../../machine/snapshot.js';
import { AnalyserCapture } from './analyser-capture.js';
import { describeBoard, describeCards, inspect } from './inspection.js';
import { editMachineFile } from './machine-file-editor.js';
import { PacedRunner } from './paced-runner.js';
import { ProjectFiles, problemsOf } from './project-files.js';
import {
  type Build,
  type CaptureRequest,
  type Edit,
  type Files,
  type Frame,
  type FromWorker,
  MACHINE_FILE,
  type Requests,
  type Speed,
} from './protocol.js';

const TAPE_SHOWN = 64;
/** At full speed a page cannot show all that is printed, so only the end of each frame's output is sent. */
const MOST_PRINTED = 1 << 18;
const MOST_WARNINGS = 100;

/** The machine, as the page's requests find it. */
export class MachineServer implements Requests {
  private current: { debug: Debugger; loop: PacedRunner } | undefined;
  private speed: Speed = 1;
  private lines: Record<string, number[]> = {};
  private lineBreakpoints: number[] = [];
  private memoryAt: number | undefined;
  private listedFrom = 0;
  private printed: number[] = [];
  private printer: number[] = [];
  private warnings: Frame['warnings'] = [];
  private readonly unsaved = new Set<Diskette>();
  private pace = { at: 0, ticks: 0, value: 0 };
  private frames: 'free' | 'drawing' | 'wanted' = 'free';

  constructor(private readonly post: (message: FromWorker) => void) {}

  build(files: Files, snapshot?: Uint8Array): Build {
    const project = new ProjectFiles(files);
    const restored =
      snapshot &&
      restoreSnapshot(snapshot, {
        openDiskette: (file, protect) => project.diskette(file.replace(/^.*[/\\]/, ''), protect),
      });
    const build: Build = { cards: [], console: 'none', problems: [], used: [], hasMonitor: false };
    this.current?.loop.dispose();
    this.current = undefined;
    this.printed = [];
    this.printer = [];
    this.warnings = [];
    try {
      const config = restored?.config ?? project.config();
      build.board = within({ file: MACHINE_FILE }, () => describeBoard(config));
      const machine = restored ?? within({ file: MACHINE_FILE }, () => new Machine(config));
      const listed = restored
        ? 0
        : (new YamlFile(files.get(MACHINE_FILE) ?? '', machineSchema).value.cards?.length ?? 0);
      this.start(machine, project, restored ? project.sourcesOf(config) : []);
      Object.assign(build, {
        cards: describeCards(machine, listed),
        console: machine.internals.terminal ? machine.console : 'none',
        hasMonitor: machine.internals.board.isMonitor(0),
      });
    } catch (error) {
      build.problems = problemsOf(error);
    }
    return { ...build, used: [...project.used], notes: [...project.notes] };
  }

  edit(files: Files, edit: Edit): Files {
    return editMachineFile(files, edit);
  }

  lint(files: Files, file: string): ReturnType<Requests['lint']> {
    return new ProjectFiles(files).lint(file);
  }

  hex(): string {
    const { config } = this.machine;
    const { board } = this.machine.internals;
    return writeIntelHex(config.program ?? binaryImage(joinRom(board.plan.rom, board.plan.romPart)));
  }

  snapshot(): string {
    return saveSnapshot(this.machine);
  }

  setSpeed(speed: Speed): void {
    this.speed = speed;
    this.current?.loop.setSpeed(speed);
  }

  go(goal: Goal): void {
    if (goal === 'out') this.running.debug.refuseOutsideCall();
    this.running.loop.go(goal);
  }

  pause(): void {
    this.running.loop.pause();
  }

  cycle(): void {
    this.pause();
    this.running.loop.stepCycle();
  }

  back(byLine: boolean): void {
    this.goBack((debug) => debug.stepBack(byLine));
  }

  reverse(): void {
    this.goBack((debug) => debug.reverseContinue());
  }

  reset(): void {
    const { loop } = this.running;
    this.machine.reset();
    if (loop.activity === 'paused') loop.pause('Reset, and still paused');
  }

  keys(bytes: Uint8Array, live: boolean): void {
    deliver(this.machine, bytes, 'lossless', live && isOneKey(bytes));
  }

  cancelInput(): void {
    this.machine.cancelInput();
  }

  loadTape(tape: Uint8Array): void {
    this.machine.loadTape(tape);
  }

  setDevice(name: string, value: string | number): void {
    this.machine.setDevice(name, value);
  }

  changeDiskette(drive: number, file: string | undefined, image: Uint8Array | undefined): void {
    const diskette = image && Object.assign(readDiskImage(image, file), { file });
    this.machine.changeDiskette(drive, diskette);
    this.keep(diskette);
  }

  setBreakpoints(lines: Record<string, number[]>): void {
    this.lines = lines;
    if (!this.current) return;
    const { breakpoints, symbols } = this.current.debug;
    for (const id of this.lineBreakpoints) breakpoints.remove(id);
    const places = Object.entries(lines).flatMap(([name, numbers]) =>
      numbers.map((line) => symbols.addressesOf((file) => file === name, line)),
    );
    this.lineBreakpoints = places
      .flatMap((place) => place?.addresses ?? [])
      .map((address) => breakpoints.add({ address }).id);
  }

  toggleBreakpoint(address: number): void {
    const { breakpoints } = this.running.debug;
    const existing = breakpoints.list.find(
      (breakpoint) => breakpoint.on === 'execute' && breakpoint.address === address,
    );
    if (existing) breakpoints.remove(existing.id);
    else breakpoints.add({ address });
  }

  async command(line: string): Promise<string> {
    const { debug } = this.running;
    const [, word = 'help', argument] = /^\s*(\S+)\s*(.*)$/.exec(line) ?? [];
    if (word === 'help') return helpText(STILL_COMMANDS);
    const said = await answer(findCommand(word, STILL_COMMANDS), argument, debug);
    return said;
  }

  inspect(memoryAt: string | undefined): void {
    this.memoryAt = memoryAt === undefined ? undefined : (this.current?.debug.calculator.address(memoryAt) ?? 0);
  }

  capture(request: CaptureRequest | undefined): void {
    const { debug, loop } = this.running;
    const old = loop.recording;
    loop.recording = request && new AnalyserCapture(debug, request);
    const partial = old?.finish();
    if (partial && !request) this.post({ kind: 'capture', capture: partial });
  }

  drawn(): void {
    const wanted = this.frames === 'wanted';
    this.frames = 'free';
    if (wanted) this.show();
  }

  /** Call after each request. */
  afterRequest(): void {
    this.current?.loop.wake();
    this.show();
  }

  private get running(): NonNullable<MachineServer['current']> {
    if (!this.current) throw new InputError('the machine is not built; mend its files first');
    return this.current;
  }

  private get machine(): Machine {
    return this.running.debug.machine;
  }

  private start(machine: Machine, project: ProjectFiles, sources: Assembly[]): void {
    const debug = new Debugger(machine);
    const loop = new PacedRunner(debug, this.speed, (capture) => {
      if (capture) this.post({ kind: 'capture', capture });
      this.show();
    });
    for (const source of sources) debug.symbols.addAssembly(source);
    project.addSymbolsTo(debug.symbols);
    if (sources.length > 0) debug.restartChecks();
    const gather = (list: number[], byte: number): void => {
      list.push(byte);
      if (list.length > 2 * MOST_PRINTED) list.splice(0, MOST_PRINTED);
    };
    machine.output.listen((byte) => gather(this.printed, byte));
    machine.printer.listen((byte) => gather(this.printer, byte));
    machine.warnings.listen((warning) => {
      if (this.warnings.length >= MOST_WARNINGS) return;
      this.warnings.push({ ...warning, place: debug.symbols.placeOf(warning.pc) });
    });
    for (const diskette of machine.diskettes) this.keep(diskette);
    this.current = { debug, loop };
    this.lineBreakpoints = [];
    this.pace = { at: performance.now(), ticks: machine.now, value: 0 };
    this.setBreakpoints(this.lines);
    const hit = machine.internals.booting ? undefined : debug.hitHere();
    if (hit) loop.pause(`Stopped at ${hit.text}`);
    else loop.go('continue');
  }

  private keep(diskette: Diskette | undefined): void {
    if (diskette)
      diskette.onWrite = (): void => {
        this.unsaved.add(diskette);
      };
  }

  private goBack(move: (debug: Debugger) => void): void {
    const { debug, loop } = this.running;
    loop.pause();
    move(debug);
    loop.note = describeStop(debug, 'break') ?? '';
  }

  /** A frame goes only when the last has been drawn, so a fast machine cannot swamp a slow page. */
  private show(): void {
    for (const diskette of this.unsaved)
      if (diskette.file !== undefined)
        this.post({ kind: 'written', file: diskette.file, image: writeDiskImage(diskette) });
    this.unsaved.clear();
    if (!this.current) return;
    if (this.frames === 'free') this.post({ kind: 'frame', frame: this.frame(this.current) });
    this.frames = this.frames === 'free' ? 'drawing' : 'wanted';
  }

  private frame({ debug, loop }: NonNullable<MachineServer['current']>): Frame {
    const { machine, symbols } = debug;
    const { registers, now } = machine;
    const { terminal } = machine.internals;
    const elapsed = performance.now() - this.pace.at;
    if (elapsed > 1000)
      this.pace = { at: performance.now(), ticks: now, value: ((now - this.pace.ticks) / CRYSTAL_HZ / elapsed) * 1000 };
    const inspection = this.memoryAt === undefined ? undefined : inspect(debug, this.memoryAt, this.listedFrom);
    this.listedFrom = inspection?.code[0].address ?? 0;
    const reader = terminal instanceof Teletype ? terminal : undefined;
    return {
      activity: loop.activity,
      note: loop.note,
      time: now,
      states: machine.states,
      pace: this.pace.value,
      registers,
      place: symbols.placeOf(registers.pc),
      printed: Uint8Array.from(this.printed.splice(0)),
      printer: Uint8Array.from(this.printer.splice(0)),
      warnings: this.warnings.splice(0),
      devices: machine.devices,
      drives: machine.internals.drives.map(({ diskette, track }) => ({ file: diskette?.file, track })),
      tape: {
        position: reader?.tapePosition ?? 0,
        length: reader?.tapeLength ?? 0,
        ahead: reader?.tapeAhead(TAPE_SHOWN) ?? new Uint8Array(),
      },
      queuedKeys: machine.queuedKeys,
      capturing: loop.recording?.phase,
      inspection,
    };
  }
}
