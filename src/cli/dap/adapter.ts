// The debug adapter that editors talk to.

import { basename, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { DebugSession, Event, ExitedEvent, InitializedEvent, OutputEvent, TerminatedEvent } from '@vscode/debugadapter';
import type { DebugProtocol as Dap } from '@vscode/debugprotocol';
import { InputError } from '../../core/errors.js';
import { formatWarning, WARNING_KINDS } from '../../hardware/board/warnings/warnings.js';
import { PrintTranslator } from '../../hardware/devices/console-text.js';
import type { Pace } from '../../machine/waiting/deliver.js';
import { Breakpoints } from '../../tools/debug/breakpoints.js';
import { answer, findCommand, helpText, STILL_COMMANDS } from '../../tools/debug/commands.js';
import type { Debugger } from '../../tools/debug/debugger.js';
import { REGISTER_VIEWS } from '../../tools/debug/expressions.js';
import type { Goal } from '../../tools/debug/goals.js';
import { FILE_COMMANDS } from '../debugger/file-commands.js';
import { openDebugger, runInSlices, runToEntry } from '../debugger/open-debugger.js';
import { closeDiskettes } from '../files/diskette-files.js';
import { statOf } from '../files/file-system.js';
import type { MachineFlags } from '../running/build-machine.js';
import { BreakpointSets } from './breakpoint-sets.js';
import { CAPABILITIES } from './capabilities.js';
import { disassembleAround } from './disassembly.js';
import { readMemory, writeMemory } from './memory.js';
import { evaluate, memoryReference, scopesOf, setVariable } from './variables.js';

interface LaunchArguments extends MachineFlags {
  program?: string;
  cwd?: string;
  pace?: Pace;
  stopOnEntry?: boolean;
  /** Stops, in place of ending the session, when the CPU halts for good. */
  stopOnHalt?: boolean;
  /** Runs with no stop of any kind. */
  noDebug?: boolean;
}

const THREAD = 1;
const CONSOLE_COMMANDS = [...STILL_COMMANDS, ...FILE_COMMANDS];

function asPath(name: string | undefined): string | undefined {
  return name?.startsWith('file:') ? fileURLToPath(name) : name;
}

function sameFile(one: string | undefined, other: string | undefined): boolean {
  const [a, b] = [one, other].map((file) => (file === undefined ? undefined : statOf(file)));
  return a !== undefined && a.ino === b?.ino && a.dev === b.dev;
}

/** The debugger over the Debug Adapter Protocol. Each request is a method that returns the body of its response. */
export class Adapter extends DebugSession {
  private launched: { debug: Debugger; sets: BreakpointSets; options: LaunchArguments } | undefined;
  /** `waiting`: running, as the client sees it, but idle until the user types. */
  private activity: 'stopped' | 'running' | 'waiting' = 'stopped';
  private pausing = false;
  private usesUris = false;
  private flushOutput: () => void = () => {};
  /** What to do once the response to this request has gone. */
  private afterwards: (() => void) | undefined;
  private queue: Promise<void> = Promise.resolve();

  private readonly handlers: Record<string, (args: never) => unknown> = {
    launch: (args: LaunchArguments) => this.launch(args),
    configurationDone: () => this.later(() => this.begin()),
    threads: () => ({ threads: [{ id: THREAD, name: '8080' }] }),
    continue: () => this.move('continue'),
    next: ({ granularity }: Dap.NextArguments) => this.move(granularity === 'instruction' ? 'over' : 'over-line'),
    stepIn: ({ granularity }: Dap.StepInArguments) => this.move(granularity === 'instruction' ? 'step' : 'line'),
    stepOut: () => {
      this.debug.refuseOutsideCall();
      return this.move('out');
    },
    stepBack: ({ granularity }: Dap.StepBackArguments) =>
      this.reverse(() => this.debug.stepBack(granularity !== 'instruction')),
    reverseContinue: () => this.reverse(() => this.debug.reverseContinue()),
    pause: () => this.later(() => this.interrupt()),
    setBreakpoints: (args: Dap.SetBreakpointsArguments) => this.setSourceBreakpoints(args),
    setFunctionBreakpoints: ({ breakpoints }: Dap.SetFunctionBreakpointsArguments) => ({
      breakpoints: this.session.sets.replace('functions', breakpoints, ({ name }) => ({
        points: [{ address: this.debug.calculator.address(name) }],
      })),
    }),
    setInstructionBreakpoints: ({ breakpoints }: Dap.SetInstructionBreakpointsArguments) => ({
      breakpoints: this.session.sets.replace('instructions', breakpoints, (one) => ({
        points: [{ address: this.addressOf(one.instructionReference, one.offset) }],
      })),
    }),
    dataBreakpointInfo: (args: Dap.DataBreakpointInfoArguments) => this.dataBreakpointInfo(args),
    setDataBreakpoints: ({ breakpoints }: Dap.SetDataBreakpointsArguments) => ({
      breakpoints: this.session.sets.replace('data', breakpoints, ({ dataId, accessType = 'write' }) => ({
        points: [{ address: this.addressOf(dataId), on: accessType === 'readWrite' ? 'access' : accessType }],
      })),
    }),
    setExceptionBreakpoints: ({ filters = [] }: Dap.SetExceptionBreakpointsArguments) => {
      if (!this.launched || this.launched.options.noDebug) return;
      this.debug.stopsAt = WARNING_KINDS.filter((kind) => filters.includes(kind) || filters.includes('all'));
    },
    exceptionInfo: () => {
      const { warning } = this.debug.pause;
      if (!warning) throw new InputError('the run has not stopped at a warning');
      return { exceptionId: warning.kind, description: `${warning.cause}. ${warning.mend}.`, breakMode: 'always' };
    },
    stackTrace: (args: Dap.StackTraceArguments) => this.stackTrace(args),
    scopes: () => ({
      scopes: scopesOf(this.debug).map(([name], n) => ({ name, variablesReference: n + 1, expensive: false })),
    }),
    variables: ({ variablesReference }: Dap.VariablesArguments) => ({
      variables: scopesOf(this.debug)[variablesReference - 1]?.[1] ?? [],
    }),
    setVariable: (args: Dap.SetVariableArguments) => setVariable(this.debug, args),
    evaluate: (args: Dap.EvaluateArguments) => this.evaluate(args),
    readMemory: (args: Dap.ReadMemoryArguments) => readMemory(this.debug, args),
    writeMemory: (args: Dap.WriteMemoryArguments) => writeMemory(this.debug, args),
    disassemble: (args: Dap.DisassembleArguments) =>
      disassembleAround(this.debug, args, (address) => this.sourceAt(address)),
    terminate: () => this.later(() => this.end()),
    disconnect: () => this.later(() => this.shutdown()),
  };

  constructor() {
    super();
    this.setDebuggerLinesStartAt1(true);
    this.setDebuggerColumnsStartAt1(true);
  }

  override shutdown(): void {
    closeDiskettes();
    process.stdout.write('', () => process.exit());
  }

  protected override initializeRequest(response: Dap.InitializeResponse): void {
    this.sendResponse({ ...response, body: CAPABILITIES });
  }

  /** Requests are answered in order, so that breakpoints sent right behind a launch find their symbols. */
  protected override dispatchRequest(request: Dap.Request): void {
    if (request.command !== 'initialize') {
      this.queue = this.queue.then(() => this.answer(request));
      return;
    }
    // The base class refuses URIs, so they are dealt with here.
    this.usesUris = request.arguments?.pathFormat === 'uri';
    super.dispatchRequest({ ...request, arguments: { ...request.arguments, pathFormat: 'path' } });
  }

  private async answer({ command, seq, arguments: args = {} }: Dap.Request): Promise<void> {
    const response: Dap.Response = { type: 'response', seq: 0, request_seq: seq, command, success: true };
    try {
      if (!Object.hasOwn(this.handlers, command)) throw new InputError(`sbc80 does not take the request "${command}"`);
      response.body = await this.handlers[command](args as never);
    } catch (error) {
      const message = error instanceof InputError ? error.message : `the request could not be understood: ${error}`;
      Object.assign(response, {
        success: false,
        message,
        body: { error: { id: 1, format: message, showUser: command === 'launch' } },
      });
    }
    this.sendResponse(response);
    const { afterwards } = this;
    this.afterwards = undefined;
    afterwards?.();
  }

  private later(action: () => void): void {
    this.afterwards = action;
  }

  private get session(): NonNullable<Adapter['launched']> {
    if (!this.launched) throw new InputError('no program has been launched');
    return this.launched;
  }

  private get debug(): Debugger {
    return this.session.debug;
  }

  private async launch(given: LaunchArguments): Promise<void> {
    const options = {
      ...given,
      program: asPath(given.program),
      machine: asPath(given.machine),
      cwd: asPath(given.cwd),
    };
    if (options.cwd !== undefined && !statOf(options.cwd)?.isDirectory())
      throw new InputError('there is no such folder', { file: options.cwd });
    if (options.cwd !== undefined) process.chdir(options.cwd);
    const debug = await openDebugger(options.program, { ...options, symbols: [options.symbols ?? []].flat() });
    const { machine } = debug;
    const translator = new PrintTranslator('crt');
    const printed: number[] = [];
    // A client may send breakpoints even so. They are kept where the run does not look.
    const breakpoints = options.noDebug ? new Breakpoints(debug.calculator) : debug.breakpoints;
    const stops = options.noDebug ? { noDebug: true } : options;
    this.launched = { debug, sets: new BreakpointSets(breakpoints), options: stops };
    this.flushOutput = (): void => {
      if (printed.length > 0) this.sendEvent(new OutputEvent(translator.translate(printed.splice(0)), 'stdout'));
    };
    for (const source of [machine.output, machine.printer]) source.listen((byte) => printed.push(byte));
    debug.breakpoints.logged.listen((text) => {
      this.flushOutput();
      this.sendEvent(new OutputEvent(`${text}\n`, 'console'));
    });
    machine.warnings.listen((warning) =>
      this.sendEvent(new OutputEvent(`warning: ${formatWarning(warning)}\n`, 'stderr')),
    );
    runToEntry(debug);
    this.later(() => this.sendEvent(new InitializedEvent()));
  }

  private begin(): void {
    if (!this.launched) return;
    const { debug, options } = this.launched;
    const hit = debug.hitHere();
    if (hit) debug.pause = { reason: 'breakpoint', hit };
    if (options.stopOnEntry || hit) this.stopped();
    else {
      debug.aim('continue');
      this.run();
    }
  }

  private move(goal: Goal): Dap.ContinueResponse['body'] {
    if (this.activity !== 'running') {
      this.debug.aim(goal);
      this.later(() => this.run());
    }
    return { allThreadsContinued: true };
  }

  private reverse(action: () => void): void {
    if (this.activity === 'running') throw new InputError('pause the program first');
    action();
    this.later(() => this.stopped());
  }

  private async run(): Promise<void> {
    const { debug, options } = this.session;
    this.activity = 'running';
    this.pausing = false;
    const stop = await runInSlices(debug, undefined, () => {
      this.flushOutput();
      return this.pausing;
    });
    // The client has ended the session meanwhile.
    if (this.activity !== 'running') return;
    if (stop === 'break') this.stopped();
    else if (this.pausing || (stop === 'halt' && options.stopOnHalt)) this.stopped('pause');
    else if (stop === 'halt') this.end();
    else {
      this.activity = 'waiting';
      this.sendEvent(
        new OutputEvent('\nThe machine is waiting for input. In the debug console: type TEXT\\r\n', 'console'),
      );
    }
  }

  private interrupt(): void {
    this.pausing = true;
    if (this.activity === 'waiting') this.stopped('pause');
  }

  private stopped(why?: 'pause'): void {
    const { debug, sets } = this.session;
    const { reason, hit, warning } = debug.pause;
    this.activity = 'stopped';
    this.flushOutput();
    let kind: string = reason === 'beginning' ? 'entry' : reason;
    if (hit && hit.breakpoint.on !== 'execute') kind = 'data breakpoint';
    if (warning) kind = 'exception';
    const details = hit && !why ? { text: hit.text, hitBreakpointIds: [sets.clientId(hit.breakpoint.id)] } : {};
    this.sendEvent(
      new Event('stopped', {
        reason: why ?? kind,
        threadId: THREAD,
        allThreadsStopped: true,
        text: warning && formatWarning(warning),
        ...details,
      }),
    );
  }

  private end(): void {
    this.pausing = true;
    this.activity = 'stopped';
    this.sendEvent(new ExitedEvent(0));
    this.sendEvent(new TerminatedEvent());
  }

  private addressOf(reference: string, offset = 0): number {
    return (this.debug.calculator.address(reference) + offset) & 0xffff;
  }

  private setSourceBreakpoints({
    source,
    breakpoints,
    lines = [],
  }: Dap.SetBreakpointsArguments): Dap.SetBreakpointsResponse['body'] {
    const { debug, sets } = this.session;
    const files = new Set(
      [...new Set([...debug.symbols.code.values()].map(({ file }) => file))].filter((file) =>
        sameFile(file, asPath(source.path)),
      ),
    );
    const wanted: Dap.SourceBreakpoint[] = breakpoints ?? lines.map((line) => ({ line }));
    const placed = sets.replace(`source ${source.path}`, wanted, ({ line }) => {
      const found = debug.symbols.addressesOf((file) => files.has(file), this.convertClientLineToDebugger(line));
      if (!found) throw new InputError('there is no code at or after this line');
      return {
        line: this.convertDebuggerLineToClient(found.line),
        points: found.addresses.map((address) => ({ address })),
      };
    });
    return { breakpoints: placed };
  }

  /** A register pair stands for the byte that it points to. */
  private dataBreakpointInfo({ name }: Dap.DataBreakpointInfoArguments): Dap.DataBreakpointInfoResponse['body'] {
    const cannot = { dataId: null, description: 'only memory can be watched' };
    if ((REGISTER_VIEWS.get(name.toUpperCase())?.bits ?? 16) !== 16) return cannot;
    try {
      const dataId = memoryReference(this.addressOf(name));
      return { dataId, description: `the byte at ${dataId}`, accessTypes: ['read', 'write', 'readWrite'] };
    } catch {
      return cannot;
    }
  }

  private sourceAt(address: number): { source?: Dap.Source; line: number } {
    const { file, line = 0 } = this.debug.symbols.placeOf(address) ?? {};
    return file === undefined
      ? { line: 0 }
      : {
          source: { name: basename(file), path: this.usesUris ? pathToFileURL(file).href : resolve(file) },
          line: this.convertDebuggerLineToClient(line),
        };
  }

  private stackTrace({ startFrame = 0, levels }: Dap.StackTraceArguments): Dap.StackTraceResponse['body'] {
    const { machine, symbols, callStack } = this.debug;
    const frames = [machine.registers.pc, ...callStack.map(({ from }) => from)].map((address, id): Dap.StackFrame => {
      const place = this.sourceAt(address);
      const column = place.source ? this.convertDebuggerColumnToClient(1) : 0;
      return {
        id,
        name: symbols.enclosing(address)?.name ?? symbols.describe(address),
        ...place,
        column,
        instructionPointerReference: memoryReference(address),
      };
    });
    return {
      stackFrames: frames.slice(startFrame, levels ? startFrame + levels : undefined),
      totalFrames: frames.length,
    };
  }

  /** The debug console takes the prompt's commands by their full names, and expressions. */
  private async evaluate({ expression, context }: Dap.EvaluateArguments): Promise<Dap.EvaluateResponse['body']> {
    const { debug } = this;
    const [, word = '', argument] = /^\s*(\S+)\s*(.*)$/.exec(expression) ?? [];
    if (context === 'repl' && word === 'help') return { result: helpText(CONSOLE_COMMANDS), variablesReference: 0 };
    if (context === 'repl' && CONSOLE_COMMANDS.some(({ names }) => names[0] === word)) {
      const result = await answer(findCommand(word, CONSOLE_COMMANDS), argument, debug, this.session.options.pace);
      if (this.activity === 'waiting') this.later(() => this.run());
      return { result, variablesReference: 0 };
    }
    return evaluate(debug, { expression, context });
  }
}
