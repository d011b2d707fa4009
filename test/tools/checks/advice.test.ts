import { describe, expect, test } from 'vitest';
import { assemble, checkFirmware } from '../../../src/index.js';
import { findEntryWithoutCall } from '../../../src/tools/checks/routine-entry.js';
import { Symbols } from '../../../src/tools/symbols/symbols.js';
import { pass, watched } from '../../support/machines.js';

/** The warnings of a program whose first instruction, on line 1, sets the stack. */
function warningsOf(source, config = {}) {
  const machine = watched({ program: assemble(` LXI SP,4000H${source}`), ...config });
  checkFirmware(machine);
  pass(machine, 30);
  return machine.warned;
}

const TICKING = { devices: [{ type: 'pulse', pin: 'J1-49', every: 18_433 }] };

// biome-ignore format: a table
test.each([
  ['a POP takes the return address', `
        CALL WORK
        JMP  $
WORK:   POP  B
        RET`,
    'the POP B at 0009H WORK (line 4) had taken the return address of the CALL at 0003H (line 2)',
    'Remove that POP, or give it a PUSH'],
  ['a store changes the return address', `
        CALL WORK
        JMP  $
WORK:   MVI  A,80H
        STA  3FFFH
        RET`,
    'the return address of the CALL at 0003H (line 2) had been changed',
    'Find the store with "watch 3FFEH 2" in the debugger'],
  ['text follows a call', `
        CALL WORK
        DB   'HI'
WORK:   RET`,
    'laid down as text, after the CALL at 0003H (line 2)',
    'Follow that call with code, or have the routine step over what follows it'],
  ['a jump enters a routine', `
        JMP  WORK
        CALL WORK
        HLT
WORK:   RET`,
    'nothing had been pushed there, and the JMP at 0003H (line 2) jumps into the routine 000AH WORK',
    'Reach a routine with CALL, and end the main program with a JMP'],
  ['a PUSH has no POP', `
        LXI  D,1
        CALL WORK
        HLT
WORK:   PUSH D
        NOP
        RET`,
    'the middle of an instruction: it took what the PUSH D at 000AH WORK (line 5) had left on the stack, and not the return address of the CALL at 0006H (line 3)',
    'Put POP D before the return, to match that PUSH'],
  ['a routine calls itself for ever', `
DOWN:   CALL DOWN`,
    'ran out of RAM at 3BFFH, 1,025 bytes down from 4000H, with 256 calls open, from 0003H DOWN, in the CALL at',
    expect.stringMatching(/^Match the CALL at 0003H DOWN \(line 2\), .* 512 times, with a RET\. .* if it is recursion, limit it$/)],
  ['the stack grows over a variable that an EQU names', `
TOTAL   EQU  3FFDH
        STA  TOTAL
        CALL WORK
        LDA  TOTAL
        JMP  $
WORK:   PUSH B
        POP  B
        RET`,
    /variable at 3FFDH TOTAL, which the LDA at 0009H \(line 5\) then read; the PUSH B .* 3 bytes down from 4000H, with 1 call open, from 0006H$/,
    'Give the stack more room than 2 bytes, or look for a PUSH with no POP'],
  ['a store hits the live stack', `
TOTAL   EQU  3FFCH
        STA  TOTAL
        CALL WORK
WORK:   PUSH B
        STA  TOTAL
        JMP  $`,
    'which the STA at 000AH WORK+1 (line 6) then wrote, corrupting the stack',
    'Give the stack more room than 3 bytes, or look for a PUSH with no POP'],
])('the advice when %s', (_, source, cause, fix) => {
  const [warning] = warningsOf(source);
  expect(warning.cause).toMatch(cause);
  expect(warning.mend).toEqual(fix);
});

test.each([
  ['DB 3EH,1,0', []],
  ['DB 0,0,0,0', []],
  ['DW 0', []],
  ['DB 3CH,0C3H,7,0', []],
  ['DB 3CH,3CH,3CH,3CH', ['data-executed']],
  ['DB 08H,0C3H,7,0', ['data-executed']],
  ['DW 3C3CH', ['data-executed']],
])('to run into %s gives the warnings %j', (data, kinds) => {
  expect(warningsOf(`\n ${data}\n JMP $`).map(({ kind }) => kind)).toEqual(kinds);
});

describe('a handler that changes a register', () => {
  const interrupted = (handler, main) =>
    warningsOf(
      `
        EI
LOOP:   ${main.join('\n ')}
        JMP  LOOP
        ORG  38H
        ${handler.join('\n ')}
        EI
        RET`,
      TICKING,
    );
  const storing = (register) => [`MVI ${register},1`, 'NOP', 'NOP', `MOV A,${register}`, 'STA 3D00H'];

  test.each([
    [['MVI C,2'], storing('C'), 'BC with the MVI at 0038H', 'Begin the handler with PUSH B, and put POP B'],
    [['NOP', 'MVI D,2'], storing('D'), 'DE with the MVI at 0039H', 'PUSH D'],
    [['MVI A,2'], storing('A'), 'A with the MVI', 'PUSH PSW'],
    [['STC'], ['ORA A', 'NOP', 'NOP', 'JC LOOP'], 'the CY flag with the STC', 'PUSH PSW'],
    [['PUSH B', 'POP D'], storing('E'), 'DE with the POP D', 'in the reverse order'],
    [['MVI C,2'], ['MVI C,1', 'NOP', 'PUSH B', 'POP H', 'SHLD 3D00H'], /BC .* the SHLD at/, 'PUSH B'],
    [['STC'], ['ORA A', 'NOP', 'PUSH PSW', 'POP PSW', 'JC LOOP'], /CY flag .* the JC at/, 'PUSH PSW'],
    [['STC'], ['ORA A', 'NOP', 'PUSH PSW', 'POP H', 'SHLD 3D00H'], /CY flag .* the SHLD at/, 'PUSH PSW'],
  ])('%j, under %j, is reported once', (handler, main, cause, fix) => {
    expect(interrupted(handler, main)).toMatchObject([
      { kind: 'interrupt-clobber', cause: expect.stringMatching(cause), mend: expect.stringContaining(fix) },
    ]);
  });

  test.each([
    ['the main code never reads it', ['MVI C,2'], storing('B')],
    ['the main code halts to wait for it', ['MVI C,2'], ['MVI C,1', 'HLT', 'MOV A,C', 'STA 3D00H']],
  ])('gets no warning if %s', (_, handler, main) => {
    expect(interrupted(handler, main)).toEqual([]);
  });
});

test('a loop with interrupts off is told that an interrupt is pending', () => {
  const source = `
LOOP:   JMP  LOOP
        ORG  38H
        EI
        RET`;
  expect(warningsOf(source, TICKING)).toMatchObject([
    {
      kind: 'interrupts-off',
      pc: 3,
      cause:
        'the loop at 0003H LOOP (line 2) waits for an interrupt. An interrupt is pending, but interrupts are disabled, and no EI has run yet',
    },
  ]);
});

test.each([
  ['runs on', 'JMP $\n NOP', { routine: 7, from: 6, jumps: false }],
  ['may run on', 'JMP $\n RZ', { routine: 7, from: 6, jumps: false }],
  ['jumps', 'JMP WORK\n RET', { routine: 7, from: 3, jumps: true }],
  ['has two ways in', 'JMP WORK\n NOP', undefined],
  ['has no way in', 'JMP $\n RET', undefined],
])('the way into a routine, from code that %s', (_, before, entry) => {
  const { code } = Symbols.of({ program: assemble(` CALL WORK\n ${before}\nWORK: JZ WORK\n RET`) });
  expect(findEntryWithoutCall(code, 10)).toEqual(entry);
});
