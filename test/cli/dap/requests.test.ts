import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { Adapter } from '../../../src/cli/dap/adapter.js';
import { folderWith } from '../../support/command.js';

const SOURCE = `START: LXI  SP,4000H
       CALL WORK
       HLT
WORK:  MVI  A,5
       STA  COUNT
       LDA  COUNT
       RET
       ORG  3D00H
COUNT: DS   1
TOTAL: DS   2
TABLE: DS   3`;

/** An adapter in this process, stopped at the program's first line. */
async function session(options = {}) {
  const program = join(folderWith({ 'a.asm': SOURCE }), 'a.asm');
  const adapter = new Adapter();
  const events = [];
  let respond = (_response) => {};
  adapter.onDidSendMessage((message) => (message.type === 'event' ? events.push(message) : respond(message)));
  async function ask(command, args = {}) {
    const response = await new Promise((resolve) => {
      respond = resolve;
      adapter.handleMessage({ type: 'request', seq: 1, command, arguments: args });
    });
    if (!response.success) throw new Error(response.message);
    return response.body;
  }
  /** Gives the body of the stopped event, or "terminated". */
  async function move(command, args) {
    events.length = 0;
    await ask(command, args);
    const isEnd = ({ event }) => event === 'stopped' || event === 'terminated';
    const { event, body } = await vi.waitUntil(() => events.find(isEnd), { interval: 1, timeout: 30_000 });
    return body ?? event;
  }
  await ask('initialize', { linesStartAt1: true, columnsStartAt1: true });
  await ask('launch', { program, stopOnEntry: true, ...options });
  await move('configurationDone');
  const lines = async (args) => (await ask('stackTrace', args)).stackFrames.map(({ line }) => line);
  return { ask, move, lines, program };
}

test.each([
  [['next', 'next'], [3]],
  [
    ['next', 'stepIn'],
    [4, 2],
  ],
  [['next', 'stepIn', 'stepOut'], [3]],
  [
    ['next', 'next', 'stepBack'],
    [7, 2],
  ],
  [['next', 'next', 'reverseContinue'], [1]],
])('%j leads to the lines %j', async (commands, wanted) => {
  const { move, lines } = await session();
  for (const command of commands) await move(command);
  expect(await lines()).toEqual(wanted);
});

test.each([
  ['setFunctionBreakpoints', { name: 'WORK' }, 'breakpoint', 4],
  ['setInstructionBreakpoints', { instructionReference: '0x0007', offset: 2 }, 'breakpoint', 5],
  ['setDataBreakpoints', { dataId: '0x3D00' }, 'data breakpoint', 6],
  ['setDataBreakpoints', { dataId: '0x3D00', accessType: 'readWrite' }, 'data breakpoint', 6],
  ['setDataBreakpoints', { dataId: '0x3D00', accessType: 'read' }, 'data breakpoint', 7],
])('%s with %j stops the run', async (request, breakpoint, reason, line) => {
  const { ask, move, lines } = await session();
  const [{ id }] = (await ask(request, { breakpoints: [breakpoint] })).breakpoints;
  expect(await move('continue')).toMatchObject({ reason, hitBreakpointIds: [id], threadId: 1 });
  expect(await lines({ levels: 1 })).toEqual([line]);
  expect(await lines({ startFrame: 1 })).toEqual([2]);
});

test("a file's breakpoints replace its earlier ones, and one past the code is not verified", async () => {
  const { ask, move, program } = await session();
  await ask('setBreakpoints', { source: { path: program }, lines: [4] });
  expect(await ask('setBreakpoints', { source: { path: program }, lines: [8] })).toEqual({
    breakpoints: [{ verified: false, message: 'there is no code at or after this line' }],
  });
  expect(await move('continue')).toBe('terminated');
});

test('stopOnHalt keeps the session at a halt', async () => {
  expect(await (await session({ stopOnHalt: true })).move('continue')).toMatchObject({ reason: 'pause' });
});

test('an exception filter stops at its warning', async () => {
  const { ask, move } = await session();
  await ask('setExceptionBreakpoints', { filters: ['endless-halt'] });
  expect(await move('continue')).toMatchObject({ reason: 'exception' });
  expect(await ask('exceptionInfo')).toMatchObject({ exceptionId: 'endless-halt' });
});

test.each([
  ['readMemory', { memoryReference: '0', offset: 1, count: 2 }, { address: '0x0001', data: btoa('\x00\x40') }],
  ['readMemory', { memoryReference: '0', offset: -1, count: 2 }, { address: '0x0000', data: btoa('\x31') }],
  [
    'readMemory',
    { memoryReference: 'FFFF', count: 3 },
    { address: '0xFFFF', data: expect.any(String), unreadableBytes: 2 },
  ],
  ['writeMemory', { memoryReference: 'COUNT', data: btoa('ab') }, { bytesWritten: 2 }],
  ['writeMemory', { memoryReference: '0', offset: -1, data: btoa('ab'), allowPartial: true }, { bytesWritten: 0 }],
  ['setVariable', { name: 'HL', value: '18' }, { value: '0x0012' }],
  ['setVariable', { name: 'CY', value: '1' }, { value: '1' }],
  ['setVariable', { name: 'COUNT', value: '18' }, { value: '0x12 (18)' }],
  ['setVariable', { name: 'TOTAL', value: '258' }, { value: '0x0102 (258)' }],
  ['evaluate', { expression: '255' }, { result: '0xFF (255)', variablesReference: 0, memoryReference: '0x00FF' }],
  ['evaluate', { expression: '256' }, { result: '0x0100 (256)', variablesReference: 0, memoryReference: '0x0100' }],
  ['evaluate', { expression: 'print 1', context: 'repl' }, { result: '0001H  1', variablesReference: 0 }],
  ['dataBreakpointInfo', { name: 'A' }, { dataId: null, description: 'only memory can be watched' }],
  ['dataBreakpointInfo', { name: 'TOTAL' }, expect.objectContaining({ dataId: '0x3D01' })],
])('%s with %j', async (request, args, body) => {
  expect(await (await session()).ask(request, args)).toEqual(body);
});

test.each([
  ['fly', {}, 'does not take the request "fly"'],
  ['stepOut', {}, 'not inside a call'],
  ['exceptionInfo', {}, 'has not stopped at a warning'],
  ['setVariable', { name: 'TABLE', value: '1' }, 'one or two bytes'],
  ['setVariable', { name: 'COUNT', value: '256' }, 'does not fit in COUNT'],
  ['writeMemory', { memoryReference: 'FFFF', data: btoa('ab') }, 'goes outside'],
])('%s with %j is refused', async (request, args, message) => {
  await expect((await session()).ask(request, args)).rejects.toThrow(message);
});

test.each([
  [{ instructionOffset: 0 }, '0x0007 0x0009'],
  [{ instructionOffset: 1 }, '0x0009 0x000C'],
  [{ instructionOffset: -2 }, '0x0003 0x0006'],
  [{ instructionOffset: -1, offset: 2 }, '0x0007 0x0009'],
])('disassemble at WORK with %j', async (args, addresses) => {
  const { ask } = await session();
  const { instructions } = await ask('disassemble', { memoryReference: 'WORK', instructionCount: 2, ...args });
  expect(instructions.map(({ address }) => address).join(' ')).toBe(addresses);
});

describe('scopes', () => {
  test.each([
    ['Registers', 'A B C D E H L F BC DE HL PSW SP PC states(read-only)'],
    ['Flags', 'S Z AC P CY'],
    ['Variables', 'COUNT TOTAL TABLE(read-only)'],
    ['8080', 'state(read-only) interrupts(read-only)'],
  ])('%s', async (scope, names) => {
    const { ask } = await session();
    const { scopes } = await ask('scopes');
    const { variables } = await ask(
      'variables',
      scopes.find(({ name }) => name === scope),
    );
    expect(
      variables.map(({ name, presentationHint }) => name + (presentationHint ? '(read-only)' : '')).join(' '),
    ).toBe(names);
  });
});
