// Rules of the Debug Adapter Protocol that an editor relies on.

import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { readWarningFilters } from '../../../src/cli/dap/warning-filter.js';
import { WARNING_KINDS } from '../../../src/hardware/board/warnings/warnings.js';
import { adapterWith } from './client.js';

const SOURCE = `       MVI  A,7
       STA  TOTAL+1
       HLT
       ORG  3D00H
P:     DS   1
TOTAL: DS   2
STATES: DS  1`;
const [REGISTERS, FLAGS, VARIABLES] = [1, 2, 3];

async function atEntry(files = { 'a.asm': SOURCE }, options = {}) {
  const session = await adapterWith(files);
  await session.launch({ stopOnEntry: true, ...options });
  await session.move('configurationDone');
  return session;
}

describe('warnings', () => {
  test('have one filter, which takes a condition', async () => {
    const { capabilities } = await adapterWith({});
    expect(capabilities.exceptionBreakpointFilters).toMatchObject([{ filter: 'all', supportsCondition: true }]);
    expect(capabilities.supportsExceptionFilterOptions).toBe(true);
  });

  test.each([
    [{}, []],
    [{ filters: ['all'] }, WARNING_KINDS],
    [{ filters: ['overrun'] }, ['overrun']],
    [{ filterOptions: [{ filterId: 'all', condition: ' ' }] }, WARNING_KINDS],
    [{ filterOptions: [{ filterId: 'all', condition: 'card, overrun conflict' }] }, ['card', 'overrun', 'conflict']],
  ])('%j stops at its kinds', (args, kinds) => {
    expect(readWarningFilters(args).kinds).toEqual(kinds);
  });

  test('each filter is answered in order, and an unknown kind is not verified', async () => {
    const { ask } = await atEntry();
    const args = { filters: ['card'], filterOptions: [{ filterId: 'all', condition: 'rom-rite' }] };
    expect((await ask('setExceptionBreakpoints', args)).breakpoints).toEqual([
      { verified: true },
      { verified: false, message: expect.stringContaining('rom-rite') },
    ]);
  });
});

test('a variable that has the name of a flag is set in its own scope', async () => {
  const { ask } = await atEntry();
  expect(await ask('setVariable', { variablesReference: VARIABLES, name: 'P', value: '9' })).toEqual({
    value: '0x09 (9)',
  });
  expect(await ask('setVariable', { variablesReference: FLAGS, name: 'P', value: '1' })).toEqual({ value: '1' });
});

test('a variable is watched in all its bytes', async () => {
  const { ask, move } = await atEntry();
  const { dataId } = await ask('dataBreakpointInfo', { variablesReference: VARIABLES, name: 'TOTAL' });
  await ask('setDataBreakpoints', { breakpoints: [{ dataId }] });
  expect(await move('continue')).toMatchObject({ reason: 'data breakpoint', text: expect.stringContaining('3D02H') });
});

test('a row of another scope is not taken for the symbol of that name', async () => {
  const { ask } = await atEntry();
  expect((await ask('dataBreakpointInfo', { variablesReference: REGISTERS, name: 'states' })).dataId).toBeNull();
});

test.each([
  ['0x0002', -3, '-1 -1 0x0000 0x0002'],
  ['0xFFFF', 0, '0xFFFF -1 -1 -1'],
])(
  'disassembly at %s has the count that was asked for, and does not wrap',
  async (memoryReference, instructionOffset, wanted) => {
    const { ask } = await atEntry();
    const { instructions } = await ask('disassemble', { memoryReference, instructionOffset, instructionCount: 4 });
    expect(instructions.map(({ address }) => address).join(' ')).toBe(wanted);
    expect(instructions.find(({ address }) => address === '-1').presentationHint).toBe('invalid');
  },
);

test('braces in an error are not left to be read as a variable', async () => {
  const { body } = await (await adapterWith({})).send('{fly}');
  expect(body.error).toMatchObject({ format: '{text}', variables: { text: expect.stringContaining('{fly}') } });
});

test('terminate before a launch ends the session', async () => {
  const { ask, events } = await adapterWith({});
  await ask('terminate');
  expect(events).toMatchObject([{ event: 'terminated' }]);
});

test('a session ends only once, and does not run again', async () => {
  const { ask, events } = await atEntry();
  for (const request of ['terminate', 'stepIn', 'terminate', 'threads']) await ask(request);
  expect(events.map(({ event }) => event)).toEqual(['exited', 'terminated']);
  expect((await ask('evaluate', { expression: 'PC' })).result).toBe('0x00 (0)');
});

test('a file of macros takes a breakpoint, and a file of another program says why it does not', async () => {
  const files = { 'a.asm': ' INCLUDE m.inc\n NOP\n ONE\n HLT', 'm.inc': 'ONE MACRO\n INR A\n ENDM', 'b.asm': ' NOP' };
  const { ask, folder } = await atEntry(files);
  const place = async (name) =>
    (await ask('setBreakpoints', { source: { path: join(folder, name) }, lines: [2] })).breakpoints;
  expect(await place('m.inc')).toMatchObject([{ verified: true, line: 2 }]);
  expect(await place('b.asm')).toEqual([{ verified: false, message: 'the program has no code from this file' }]);
});
