import { join } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { BreakpointSets } from '../../../src/cli/dap/breakpoint-sets.js';
import { CAPABILITIES } from '../../../src/cli/dap/capabilities.js';
import { Breakpoints } from '../../../src/tools/debug/breakpoints.js';
import { adapterWith, ECHOING } from './client.js';

const CALLING = `TWO    MACRO
       NOP
       NOP
       ENDM
START: LXI  SP,4000H
       TWO
       CALL WORK
       HLT
WORK:  MVI  A,5
       STA  COUNT
       RET
       ORG  3D00H
COUNT: DS   1
TOTAL: DS   2`;
const COUNTING = `AGAIN: INX B
       JMP AGAIN`;

const client = (source = CALLING, initialize = {}) => adapterWith({ 'a.asm': source, 'b.asm': source }, initialize);

async function atEntry(...args) {
  const session = await client(...args);
  await session.launch({ stopOnEntry: true });
  return { ...session, entry: await session.move('configurationDone') };
}

async function running(source, options) {
  const session = await client(source);
  await session.launch(options);
  await session.ask('configurationDone');
  return session;
}

test('every feature that the adapter names is switched on', async () => {
  const { exceptionBreakpointFilters, ...features } = (await client()).capabilities;
  expect(new Set(Object.values(features))).toEqual(new Set([true]));
  expect(exceptionBreakpointFilters).toEqual(CAPABILITIES.exceptionBreakpointFilters);
});

describe('launching', () => {
  test('ends with the event that asks for breakpoints', async () => {
    const { launch, events } = await client();
    await launch();
    expect(events.map(({ event }) => event)).toEqual(['initialized']);
  });

  test('in a folder that is not there is an error for the user to see', async () => {
    const { send, program } = await client();
    const message = `${program}: there is no such folder`;
    expect(await send('launch', { cwd: program })).toMatchObject({
      request_seq: 9,
      success: false,
      message,
      body: { error: { id: 1, format: message, showUser: true } },
    });
  });

  test('goes to the folder that is given', async () => {
    const { launch, folder } = await client();
    const chdir = vi.spyOn(process, 'chdir').mockImplementation(() => {});
    onTestFinished(() => chdir.mockRestore());
    await launch({ cwd: pathToFileURL(folder).href });
    expect(chdir).toHaveBeenCalledExactlyOnceWith(folder);
  });

  test('must come before a request about the program', async () => {
    const { body } = await (await client()).send('stackTrace');
    expect(body.error).toMatchObject({ format: 'no program has been launched', showUser: false });
  });

  test.each(['configurationDone', 'setExceptionBreakpoints'])('need not come before %s', async (command) => {
    expect((await (await client()).send(command)).success).toBe(true);
  });

  test('stops at the entry, if asked', async () => {
    expect((await atEntry()).entry).toEqual({ reason: 'entry', threadId: 1, allThreadsStopped: true });
  });

  test('stops at a breakpoint on the first instruction', async () => {
    const { launch, ask, move } = await client();
    await launch();
    await ask('setFunctionBreakpoints', { breakpoints: [{ name: 'START' }] });
    expect(await move('configurationDone')).toMatchObject({ reason: 'breakpoint', text: 'breakpoint 1' });
  });

  test('with noDebug stops at nothing, and exits with 0', async () => {
    const { launch, ask, next } = await client();
    await launch({ noDebug: true, stopOnEntry: true, stopOnHalt: true });
    await ask('setFunctionBreakpoints', { breakpoints: [{ name: 'WORK' }] });
    await ask('setExceptionBreakpoints', { filters: ['all'] });
    await ask('configurationDone');
    expect(await next('exited')).toEqual({ exitCode: 0 });
  });
});

describe('a running program', () => {
  test('can be paused', async () => {
    expect(await (await running(COUNTING)).move('pause')).toMatchObject({ reason: 'pause' });
  });

  test('cannot step back', async () => {
    await expect((await running(COUNTING)).ask('stepBack')).rejects.toThrow('pause the program first');
  });

  test('takes no step', async () => {
    const { ask, move } = await running(COUNTING);
    expect(await ask('next')).toEqual({ allThreadsContinued: true });
    expect(await move('pause')).toMatchObject({ reason: 'pause' });
  });

  test('is ended by terminate, and then does not stop as well', async () => {
    const { ask, events } = await running(COUNTING);
    await ask('terminate');
    await nextTurn();
    expect(events.map(({ event }) => event)).toEqual(['initialized', 'exited', 'terminated']);
  });

  test('that waits for input says so, and runs on when text is typed', async () => {
    const { ask, next } = await running(ECHOING);
    expect(await next('output')).toEqual({ category: 'console', output: expect.stringContaining('waiting for input') });
    await ask('evaluate', { expression: 'type K', context: 'repl' });
    expect(await next('output')).toEqual({ category: 'stdout', output: 'K' });
  });

  test('that waits for input can be paused', async () => {
    const { move, next } = await running(ECHOING);
    await next('output');
    expect(await move('pause')).toMatchObject({ reason: 'pause' });
  });

  test('has its warnings shown', async () => {
    const output = expect.stringMatching(/^warning: .*endless-halt.*\n$/);
    expect(await (await running(CALLING)).next('output')).toEqual({ category: 'stderr', output });
  });

  test('has its log points shown', async () => {
    const { ask, next } = await atEntry();
    await ask('setFunctionBreakpoints', { breakpoints: [{ name: 'WORK', logMessage: 'SP is {SP}' }] });
    await ask('continue');
    expect(await next('output')).toEqual({ category: 'console', output: 'SP is 3FFEH\n' });
  });

  test('stops at any warning with the filter "all"', async () => {
    const { ask, move } = await atEntry();
    await ask('setExceptionBreakpoints', { filters: ['all'] });
    expect(await move('continue')).toMatchObject({
      reason: 'exception',
      text: expect.stringContaining('endless-halt'),
    });
  });
});

describe('places', () => {
  const byInstruction = { granularity: 'instruction' };

  test.each([
    ['next', {}, '0x0005'],
    ['next', byInstruction, '0x0004'],
    ['stepIn', {}, '0x0005'],
    ['stepIn', byInstruction, '0x0004'],
  ])('%s with %j goes from the start of a macro to %s', async (command, args, address) => {
    const { move, frames } = await atEntry();
    await move('next');
    await move(command, args);
    expect(await frames()).toMatchObject([{ instructionPointerReference: address }]);
  });

  test.each([
    [{}, '0x0003'],
    [byInstruction, '0x0004'],
  ])('stepBack with %j goes from the end of a macro to %s', async (args, address) => {
    const { move, frames } = await atEntry();
    await move('next');
    await move('next');
    await move('stepBack', args);
    expect(await frames()).toMatchObject([{ instructionPointerReference: address }]);
  });

  test('the beginning of the history is the entry', async () => {
    expect(await (await atEntry()).move('stepBack')).toMatchObject({ reason: 'entry' });
  });

  test('a breakpoint moves to the next line with code, and each frame has its routine', async () => {
    const { ask, move, program } = await atEntry(CALLING.replace('WORK: ', '; A comment\nWORK: '));
    const placed = await ask('setBreakpoints', { source: { path: program }, breakpoints: [{ line: 9 }] });
    expect(placed.breakpoints).toEqual([{ id: 1, verified: true, line: 10 }]);
    await move('continue');
    const source = { name: 'a.asm', path: program };
    expect(await ask('stackTrace')).toEqual({
      totalFrames: 2,
      stackFrames: [
        { id: 0, name: 'WORK', source, line: 10, column: 1, instructionPointerReference: '0x0009' },
        { id: 1, name: 'START', source, line: 7, column: 1, instructionPointerReference: '0x0005' },
      ],
    });
  });

  test('a copy of the source takes no breakpoint', async () => {
    const { ask, folder } = await atEntry();
    const placed = await ask('setBreakpoints', { source: { path: join(folder, 'b.asm') }, lines: [5] });
    expect(placed.breakpoints).toMatchObject([{ verified: false }]);
  });

  test('a client may count from 0, and use URIs', async () => {
    const style = { linesStartAt1: false, columnsStartAt1: false, pathFormat: 'uri' };
    const { frames, ask, program } = await atEntry(CALLING, style);
    const source = { path: pathToFileURL(program).href };
    expect(await frames()).toMatchObject([{ source, line: 4, column: 0 }]);
    expect((await ask('setBreakpoints', { source, lines: [8] })).breakpoints).toMatchObject([{ line: 8 }]);
  });

  test('code with no source has no line and no column', async () => {
    const { ask, frames } = await atEntry();
    await ask('setVariable', { name: 'PC', value: '0x0800' });
    expect(await frames()).toMatchObject([{ line: 0, column: 0 }]);
  });
});

test.each([
  ['threads', {}, { threads: [{ id: 1, name: '8080' }] }],
  ['variables', { variablesReference: 99 }, { variables: [] }],
  ['dataBreakpointInfo', { name: 'NOWHERE' }, { dataId: null }],
  ['dataBreakpointInfo', { name: 'PC' }, { dataId: '0x0000', accessTypes: ['read', 'write', 'readWrite'] }],
  ['evaluate', { expression: 'help', context: 'repl' }, { result: expect.stringContaining('write a snapshot') }],
  ['evaluate', { expression: 'help', context: 'repl' }, { variablesReference: 0 }],
  ['evaluate', { expression: 'COUNT', context: 'repl' }, { result: '0x3D00 (15616)' }],
  ['evaluate', { expression: 'COUNT', context: 'hover' }, { result: expect.stringMatching(/^0x.. .* at 0x3D00$/) }],
  ['writeMemory', { memoryReference: '0', data: btoa('a'), allowPartial: true }, { bytesWritten: 1 }],
  ['writeMemory', { memoryReference: '0xFFFF', offset: 1, data: '' }, { bytesWritten: 0 }],
  ['readMemory', { memoryReference: '0', offset: -2, count: 1 }, { data: '' }],
  ['readMemory', { memoryReference: '0xFFFF', offset: 2, count: 2 }, { data: '', unreadableBytes: 2 }],
  [
    'disassemble',
    { memoryReference: 'WORK', instructionCount: 1 },
    { instructions: [{ instructionBytes: '3E 05', symbol: 'WORK', location: { name: 'a.asm' }, line: 9 }] },
  ],
])('%s with %j', async (request, args, body) => {
  expect(await (await atEntry()).ask(request, args)).toMatchObject(body);
});

test('one written byte is read back', async () => {
  const { ask } = await atEntry();
  await ask('writeMemory', { memoryReference: 'COUNT', offset: 1, data: btoa('a') });
  expect((await ask('readMemory', { memoryReference: 'TOTAL', count: 1 })).data).toBe(btoa('a'));
});

test('only a register pair points to memory', async () => {
  const { ask } = await atEntry();
  const [scope] = (await ask('scopes')).scopes;
  expect(scope).toEqual({ name: 'Registers', variablesReference: 1, expensive: false });
  await ask('setVariable', { name: 'HL', value: '0x1234' });
  const { variables } = await ask('variables', scope);
  expect(variables.filter(({ name }) => name === 'H' || name === 'HL')).toEqual([
    { name: 'H', value: '0x12', evaluateName: 'H', variablesReference: 0 },
    { name: 'HL', value: '0x1234', evaluateName: 'HL', variablesReference: 0, memoryReference: '0x1234' },
  ]);
});

test('a program with no data and no devices has no scope for them', async () => {
  const { scopes } = await (await atEntry(COUNTING)).ask('scopes');
  expect(scopes.map(({ name }) => name).join()).toBe('Registers,Flags,8080,8251 at ECH,8255 at E4H,8255 at E8H');
});

test('a breakpoint with several addresses is known to the client by its first number', () => {
  const sets = new BreakpointSets(new Breakpoints());
  sets.replace('file', [{}, {}], () => ({ points: [{ address: 1 }, { address: 2 }] }));
  expect([1, 2, 3, 4, 5].map((id) => sets.clientId(id))).toEqual([1, 1, 3, 3, 5]);
});
