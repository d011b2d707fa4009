import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { DebugClient } from '@vscode/debugadapter-testsupport';
import { expect, onTestFinished, test } from 'vitest';
import { folderWith, startSbc80, until } from '../support/command.js';
import { ROOT } from '../support/needs.js';

const SOURCE = `TWICE	MACRO
	INR	B
	INR	B
	ENDM
	ORG	0
	LXI	SP,4000H
	MVI	B,0
AGAIN:	CALL	COUNT
; a comment, where a breakpoint moves down
	MOV	A,B
	CPI	6
	JNZ	AGAIN
	HLT
COUNT:	TWICE
	STA	3D00H
	RET
`;

async function session(source = SOURCE) {
  const program = join(folderWith({ 'a.asm': source }), 'a.asm');
  const adapter = startSbc80(['dap']);
  const client = new DebugClient('node', '', 'sbc80');
  client.connect(adapter.child.stdout, adapter.child.stdin);
  client.defaultTimeout = 30_000;
  const stopping = async (request, args = {}) => {
    const [{ body }] = await Promise.all([
      client.waitForEvent('stopped'),
      client.send(request, { threadId: 1, ...args }),
    ]);
    const { stackFrames } = (await client.stackTraceRequest({ threadId: 1 })).body;
    return [body.reason, ...stackFrames.map(({ line }) => line)];
  };
  const variables = async (scope) => {
    const { scopes } = (await client.scopesRequest({ frameId: 0 })).body;
    const { body } = await client.variablesRequest(scopes.find(({ name }) => name.startsWith(scope)));
    return Object.fromEntries(body.variables.map(({ name, value }) => [name, value]));
  };
  return { adapter, client, program, stopping, variables };
}

test('launch, breakpoint, variables, step back, and exit', async () => {
  const { adapter, client, program, stopping, variables } = await session();
  await client.hitBreakpoint(
    { program },
    { path: program, line: 9 },
    { path: program, line: 10 },
    { line: 10, verified: true },
  );
  expect(await variables('Registers')).toMatchObject({ B: '0x02', SP: '0x4000' });
  expect(await variables('8251')).toMatchObject({ mode: 'waiting for a mode instruction' });
  expect(await stopping('stepBack')).toEqual(['step', 16, 8]);
  expect([await stopping('stepBack'), await stopping('stepBack')]).toEqual([
    ['step', 15, 8],
    ['step', 14, 8],
  ]);
  expect((await variables('Registers')).B).toBe('0x00');
  expect([await stopping('next'), await stopping('stepOut')]).toEqual([
    ['step', 15, 8],
    ['breakpoint', 10],
  ]);

  await client.setBreakpointsRequest({ source: { path: program }, breakpoints: [{ line: 15, condition: 'B == 6' }] });
  expect(await stopping('continue')).toEqual(['breakpoint', 15, 8]);
  expect(await stopping('reverseContinue')).toEqual(['entry', 6]);
  await client.setBreakpointsRequest({ source: { path: program }, breakpoints: [] });
  const [exited] = await Promise.all([
    client.waitForEvent('exited'),
    client.waitForEvent('terminated'),
    client.continueRequest({ threadId: 1 }),
  ]);
  await client.disconnectRequest();
  expect([exited.body.exitCode, await adapter.exit]).toEqual([0, 0]);
});

test('memory, watchpoints, expressions and disassembly', async () => {
  const { client, program, stopping } = await session();
  await Promise.all([
    client.configurationSequence(),
    client.launch({ program, stopOnEntry: true }),
    client.assertStoppedLocation('entry', { line: 6 }),
  ]);
  const { dataId } = (await client.send('dataBreakpointInfo', { name: '3D00H' })).body;
  await client.send('setDataBreakpoints', { breakpoints: [{ dataId }] });
  await client.setVariableRequest({ variablesReference: 1, name: 'A', value: '0x5A' });
  expect(await stopping('continue')).toEqual(['data breakpoint', 16, 8]);
  expect((await client.send('readMemory', { memoryReference: dataId, count: 1 })).body.data).toBe('Wg==');
  expect((await client.evaluateRequest({ expression: '[3D00H] + B' })).body.result).toBe('0x5C (92)');
  const { instructions } = (
    await client.send('disassemble', { memoryReference: '0x0005', instructionOffset: -1, instructionCount: 2 })
  ).body;
  expect(instructions.map(({ instruction }) => instruction)).toEqual(['MVI  B,0', 'CALL COUNT']);
  await expect(client.evaluateRequest({ expression: 'NOTHING' })).rejects.toThrow('neither a register nor a symbol');
});

test('a program at the prompt takes keys from the debug console, and can be paused', async () => {
  const { client, program, stopping } = await session(' ORG 3D00H\n RST 1');
  let output = '';
  client.on('output', ({ body }) => {
    output += body.output;
  });
  await Promise.all([client.configurationSequence(), client.launch({ program })]);
  await until(() => output.includes('waiting for input'));
  await client.evaluateRequest({ expression: 'type XP\\r', context: 'repl' });
  await until(() => output.includes('XP 3D01-'));
  expect((await stopping('pause'))[0]).toBe('pause');
});

test('a launch that fails says why', async () => {
  const { client, program } = await session(' JMP NOWHERE');
  await expect(client.launch({ program })).rejects.toThrow('line 1, column 6: NOWHERE is not defined');
  await expect(client.launch({ program, cwd: join(program, 'none') })).rejects.toThrow('there is no such folder');
});

test("the VS Code extension's adapter starts under Electron", async () => {
  const { spawn } = await import('node:child_process');
  const child = spawn(process.execPath, [
    '--import',
    'data:text/javascript,process.versions.electron="30"',
    join(ROOT, 'editors/vscode/adapter.cjs'),
    'dap',
  ]);
  onTestFinished(() => {
    child.kill();
  });
  const client = new DebugClient('node', '', 'sbc80');
  client.connect(child.stdout, child.stdin);
  expect((await client.initializeRequest()).body.supportsStepBack).toBe(true);
});

test('a step back stays at the first line, and the console takes the commands with files', async () => {
  const { client, program, stopping } = await session(' ORG 3D00H\n NOP\n RST 1');
  await Promise.all([
    client.configurationSequence(),
    client.launch({ program, stopOnEntry: true }),
    client.waitForEvent('stopped'),
  ]);
  expect([await stopping('next'), await stopping('stepBack'), await stopping('stepBack')]).toEqual([
    ['step', 3],
    ['step', 2],
    ['entry', 2],
  ]);
  for (const expression of [`tape ${program}`, `save ${program}.json`])
    await client.evaluateRequest({ expression, context: 'repl' });
  expect(existsSync(`${program}.json`)).toBe(true);
  await expect(client.evaluateRequest({ expression: 'symbols', context: 'repl' })).rejects.toThrow('name of a file');
});

test('with noDebug, nothing stops the run', async () => {
  const { client, program } = await session();
  await client.launch({ program, noDebug: true, stopOnEntry: true, stopOnHalt: true });
  await client.setBreakpointsRequest({ source: { path: program }, breakpoints: [{ line: 10 }] });
  await Promise.all([client.waitForEvent('terminated'), client.configurationDoneRequest()]);
});

test('paths may be URIs, memory ends at FFFFH, and there is no stepping out of the main program', async () => {
  const { client, program, stopping } = await session();
  const path = pathToFileURL(program).href;
  await client.initializeRequest({ adapterID: 'sbc80', linesStartAt1: true, pathFormat: 'uri' });
  await client.launchRequest({ program });
  await client.setBreakpointsRequest({ source: { path }, breakpoints: [{ line: 10 }] });
  expect(await stopping('configurationDone')).toEqual(['breakpoint', 10]);
  expect((await client.stackTraceRequest({ threadId: 1 })).body.stackFrames[0].source.path).toBe(path);
  const read = async (offset) =>
    (await client.send('readMemory', { memoryReference: '0xFFFE', offset, count: 4 })).body;
  expect([(await read(0)).unreadableBytes, await read(2)]).toEqual([
    2,
    { address: '0x10000', data: '', unreadableBytes: 4 },
  ]);
  await expect(client.stepOutRequest({ threadId: 1 })).rejects.toThrow('not inside a call');
});

const WITH_VARIABLES = `	LXI	SP,4000H
	LXI	H,1234H
	SHLD	TOTAL
	MVI	A,3
AGAIN:	STA	COUNT
	DCR	A
	JNZ	AGAIN
	LDA	LINE
	HLT
COUNT	EQU	3D00H
	ORG	3C00H
TOTAL:	DS	2
LINE:	DS	20
`;

test('variables are a scope, show their contents on hover, and can be changed', async () => {
  const { client, program, variables } = await session(WITH_VARIABLES);
  await client.hitBreakpoint({ program }, { path: program, line: 6 });
  expect(await variables('Variables')).toEqual({
    TOTAL: '0x1234 (4660)',
    LINE: expect.stringMatching(/^(\w\w ){16}\.\.\./),
    COUNT: '0x03 (3)',
  });
  await client.setVariableRequest({ variablesReference: 3, name: 'TOTAL', value: '500' });
  const { body } = await client.evaluateRequest({ expression: 'total', context: 'hover' });
  expect(body.result).toBe('0x01F4 (500) at 0x3C00');
});

test('a log point prints and goes on, and an exception filter stops at a warning, from which there is a way back', async () => {
  const { client, program, stopping } = await session(WITH_VARIABLES);
  const logged = [];
  client.on('output', ({ body }) => body.category === 'console' && logged.push(body.output));
  await client.hitBreakpoint({ program }, { path: program, line: 2 });
  const breakpoints = [{ line: 6, logMessage: 'count {[COUNT]} of {WORD(TOTAL)}' }];
  await client.setBreakpointsRequest({ source: { path: program }, breakpoints });
  await client.setExceptionBreakpointsRequest({ filters: ['unwritten-ram'] });
  expect(await stopping('continue')).toEqual(['exception', 9]);
  expect((await client.exceptionInfoRequest({ threadId: 1 })).body.exceptionId).toBe('unwritten-ram');
  expect(logged).toEqual([3, 2, 1].map((n) => `count 0${n}H of 1234H\n`));
  expect(await stopping('stepBack')).toEqual(['step', 8]);
});
