// The requests about a program that has been launched. Each is a function that returns the body of its response.

import type { DebugProtocol as Dap } from '@vscode/debugprotocol';
import { InputError } from '../../core/errors.js';
import { Breakpoints } from '../../tools/debug/breakpoints.js';
import { answer, findCommand, helpText, STILL_COMMANDS } from '../../tools/debug/commands.js';
import type { Debugger } from '../../tools/debug/debugger.js';
import type { Goal } from '../../tools/debug/goals.js';
import { FILE_COMMANDS } from '../debugger/file-commands.js';
import { BoardLink } from './board-link.js';
import type { BoardRequests } from './board-protocol.js';
import { BreakpointSets, type Resolved } from './breakpoint-sets.js';
import type { Client } from './client.js';
import { disassembleAround } from './disassembly.js';
import { Execution } from './execution.js';
import type { Launch } from './launch.js';
import { readMemory, writeMemory } from './memory.js';
import { SourcePlaces } from './source-places.js';
import { dataBreakpointInfo, evaluate, scopesOf, setVariable } from './variables.js';
import { readWarningFilters } from './warning-filter.js';

const CONSOLE_COMMANDS = [...STILL_COMMANDS, ...FILE_COMMANDS];

export class Session {
  readonly debug: Debugger;
  readonly execution: Execution;
  readonly link: BoardLink;
  readonly places: SourcePlaces;
  readonly sets: BreakpointSets;
  private hasChanged = false;

  constructor(
    readonly launch: Launch,
    private readonly client: Client,
    private readonly abilities: Partial<Dap.InitializeRequestArguments>,
    /** Does something once the response to the present request has gone. */
    private readonly later: (action: () => void) => void,
  ) {
    const { debug, options } = launch;
    if (options.project !== undefined)
      client.print('console', `Running ${[options.program, options.machine].filter(Boolean).join(' on ')}\n`);
    this.debug = debug;
    // A client may send breakpoints even with noDebug. They are kept where the run does not look.
    this.sets = new BreakpointSets(options.noDebug ? new Breakpoints(debug.calculator) : debug.breakpoints);
    this.places = new SourcePlaces(debug, abilities);
    this.link = new BoardLink(launch, client);
    this.execution = new Execution(launch, client, this.link, this.sets);
    debug.machine.internals.inputs.listen(() => {
      this.hasChanged = true;
    });
  }

  /** Call after each request. One that changes a stopped machine makes the editor's views of it stale. */
  refreshViews(): void {
    const isStale = this.hasChanged && !this.execution.isRunning;
    this.hasChanged = false;
    if (!isStale) return;
    this.link.flush();
    if (this.abilities.supportsInvalidatedEvent) this.client.send('invalidated', { areas: ['all'] });
  }

  move(goal: Goal): Dap.ContinueResponse['body'] {
    if (goal === 'out') this.debug.refuseOutsideCall();
    this.later(() => this.execution.go(goal));
    return { allThreadsContinued: true };
  }

  reverse(action: () => void): void {
    if (this.execution.isRunning) throw new InputError('pause the program first');
    action();
    this.later(() => this.execution.stopAtPause());
  }

  replaceBreakpoints<Wanted extends { condition?: string }>(
    key: string,
    wanted: readonly Wanted[],
    pointOf: (one: Wanted) => Resolved['points'][number],
  ): Dap.SetBreakpointsResponse['body'] {
    return { breakpoints: this.sets.replace(key, wanted, (one) => ({ points: [pointOf(one)] })) };
  }

  addressOf(reference: string, offset = 0): number {
    return (this.debug.calculator.address(reference) + offset) & 0xffff;
  }
}

/** The debug console takes the prompt's commands by their full names, and expressions. */
async function evaluateOrObey(
  { debug, launch }: Session,
  { expression, context }: Dap.EvaluateArguments,
): Promise<Dap.EvaluateResponse['body']> {
  const [, word = '', argument] = /^\s*(\S+)\s*(.*)$/.exec(expression) ?? [];
  if (context === 'repl' && word === 'help') return { result: helpText(CONSOLE_COMMANDS), variablesReference: 0 };
  if (context !== 'repl' || !CONSOLE_COMMANDS.some(({ names }) => names[0] === word))
    return evaluate(debug, { expression, context });
  const result = await answer(findCommand(word, CONSOLE_COMMANDS), argument, debug, launch.options.pace);
  return { result, variablesReference: 0 };
}

function byInstruction({ granularity }: Dap.NextArguments): boolean {
  return granularity === 'instruction';
}

export const SESSION_REQUESTS: Record<string, (session: Session, args: never) => unknown> = {
  continue: (session) => session.move('continue'),
  next: (session, args: Dap.NextArguments) => session.move(byInstruction(args) ? 'over' : 'over-line'),
  stepIn: (session, args: Dap.StepInArguments) => session.move(byInstruction(args) ? 'step' : 'line'),
  stepOut: (session) => session.move('out'),
  stepBack: (session, args: Dap.StepBackArguments) =>
    session.reverse(() => session.debug.stepBack(!byInstruction(args))),
  reverseContinue: (session) => session.reverse(() => session.debug.reverseContinue()),

  setBreakpoints({ sets, places }, { source, breakpoints, lines = [] }: Dap.SetBreakpointsArguments) {
    const wanted: Dap.SourceBreakpoint[] = breakpoints ?? lines.map((line) => ({ line }));
    return { breakpoints: sets.replace(`source ${source.path}`, wanted, places.codeIn(source)) };
  },
  setFunctionBreakpoints: (session, { breakpoints }: Dap.SetFunctionBreakpointsArguments) =>
    session.replaceBreakpoints('functions', breakpoints, ({ name }) => ({ address: session.addressOf(name) })),
  setInstructionBreakpoints: (session, { breakpoints }: Dap.SetInstructionBreakpointsArguments) =>
    session.replaceBreakpoints('instructions', breakpoints, ({ instructionReference, offset }) => ({
      address: session.addressOf(instructionReference, offset),
    })),
  dataBreakpointInfo: ({ debug }, args: Dap.DataBreakpointInfoArguments) => dataBreakpointInfo(debug, args),
  setDataBreakpoints: (session, { breakpoints }: Dap.SetDataBreakpointsArguments) =>
    session.replaceBreakpoints('data', breakpoints, ({ dataId, accessType = 'write' }) => {
      const [address, length = 1] = dataId.split(':');
      const on = accessType === 'readWrite' ? 'access' : accessType;
      return { address: session.addressOf(address), length: Number(length), on };
    }),
  setExceptionBreakpoints({ debug, launch }, args: Dap.SetExceptionBreakpointsArguments) {
    const { kinds, breakpoints } = readWarningFilters(args);
    if (!launch.options.noDebug) debug.stopsAt = kinds;
    return { breakpoints };
  },

  exceptionInfo: ({ execution }) => execution.exceptionInfo(),
  stackTrace: ({ places }, args: Dap.StackTraceArguments) => places.stackTrace(args),
  scopes: ({ debug }) => ({
    scopes: scopesOf(debug).map(([name], n) => ({ name, variablesReference: n + 1, expensive: false })),
  }),
  variables: ({ debug }, { variablesReference }: Dap.VariablesArguments) => ({
    variables: scopesOf(debug)[variablesReference - 1]?.[1] ?? [],
  }),
  setVariable: ({ debug }, args: Dap.SetVariableArguments) => setVariable(debug, args),
  evaluate: evaluateOrObey,
  readMemory: ({ debug }, args: Dap.ReadMemoryArguments) => readMemory(debug, args),
  writeMemory: ({ debug }, args: Dap.WriteMemoryArguments) => writeMemory(debug, args),
  disassemble: ({ debug, places }, args: Dap.DisassembleArguments) =>
    disassembleAround(debug, args, (address) => places.at(address)),

  'sbc80/keys': ({ link }, { text }: BoardRequests['sbc80/keys']) => link.type(text),
  'sbc80/setDevice': ({ debug }, { name, value }: BoardRequests['sbc80/setDevice']) =>
    debug.machine.setDevice(name, value),
};
