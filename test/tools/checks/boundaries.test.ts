import { describe, expect, test } from 'vitest';
import { assemble, checkFirmware } from '../../../src/index.js';
import { startChecks } from '../../../src/tools/checks/firmware-checks.js';
import { kinds, pass, watched } from '../../support/machines.js';

/** A checked machine. Its first instruction sets the stack, and the source begins at 0003H. */
function checked(source, config = {}) {
  const program = assemble(` LXI SP,4000H${source}`);
  const machine = watched({ program, engine: 'exact', powerOn: 'zero', ...config });
  checkFirmware(machine);
  return machine;
}

function ran(source, config = {}, ms = 10) {
  const machine = checked(source, config);
  pass(machine, ms);
  return machine;
}

const times = (count, line) => `REPT ${count}\n ${line}\n ENDM`;

/** Each OUT 10H requests an interrupt, which is taken at once. A handler ends the request with OUT 11H. */
const TRIGGER = {
  name: 'trigger',
  attach(slot) {
    const line = slot.interruptLine();
    slot.ports(0x10, 2, { write: (port) => line.set(port === 0) });
  },
};

function interrupted(handler, main, ms = 10) {
  const source = `
        JMP  MAIN
        ORG  38H
        OUT  11H
        ${handler}
        EI
        RET
MAIN:   LXI  H,0FFH
        SHLD COUNT
        EI
        NOP
        ${main}
        JMP  $
        ORG  3C00H
COUNT:  DS   2
COPY:   DS   2`;
  return ran(source, { cards: [TRIGGER] }, ms);
}

describe('a race', () => {
  const adding = (step) => `
        PUSH PSW
        PUSH H
        PUSH D
        LHLD COUNT
        LXI  D,${step}
        DAD  D
        SHLD COUNT
        POP  D
        POP  H
        POP  PSW`;
  const raced = (main, handler = adding(1)) => kinds(interrupted(handler, main));
  const RACE = ['interrupt-race'];

  // The read and the OUT are two of the instructions that have run since the read began.
  test.each([
    [29, 'MOV M,B', RACE],
    [30, 'MOV M,B', []],
    [4, 'MVI M,0', RACE],
    [5, 'MVI M,0', []],
  ])('with %i instructions between the interrupt and %s gives %j', (gap, write, expected) => {
    const main = `
        LXI  H,COUNT
        MOV  B,M
        OUT  10H
        ${times(gap, 'NOP')}
        ${write}`;
    expect(raced(main)).toEqual(expected);
  });

  test.each([
    ['the handler leaves the byte as it was', adding(0), 'NOP'],
    ['the main code reads the byte again', adding(1), 'LDA COUNT'],
  ])('is none if %s', (_, handler, between) => {
    const main = `
        LDA  COUNT
        OUT  10H
        ${between}
        STA  COUNT`;
    expect(raced(main, handler)).toEqual([]);
  });

  test('is none if INR M does the work', () => {
    const main = `
        LXI  H,COUNT
        MOV  A,M
        OUT  10H
        INR  M`;
    expect(raced(main)).toEqual([]);
  });

  test.each([
    [64, RACE],
    [65, []],
  ])('after %i reads that led to no write gives %j', (polls, expected) => {
    const main = `
        MVI  B,${polls}
POLL:   LDA  COUNT
        DCR  B
        JNZ  POLL
        ${times(40, 'NOP')}
        LDA  COUNT
        OUT  10H
        STA  COUNT`;
    expect(raced(main)).toEqual(expected);
  });

  const readApart = (first, second, use) => `
        LDA  ${first}
        MOV  B,A
        OUT  10H
        LDA  ${second}
        ${use}`;

  test.each([
    ['low', 'a carry', 1, RACE],
    ['low', 'a step down of 21H', -0x21, RACE],
    ['low', 'a step down of 20H', -0x20, []],
    ['high', 'a carry', 1, RACE],
    ['high', 'no carry', -1, []],
  ])('between halves, %s half first, with %s', (first, _, step, expected) => {
    const [one, other] = first === 'low' ? ['COUNT', 'COUNT+1'] : ['COUNT+1', 'COUNT'];
    expect(raced(readApart(one, other, 'MOV A,B\n STA COPY'), adding(step))).toEqual(expected);
  });

  test('between halves counts even if the value is never stored', () => {
    expect(raced(readApart('COUNT', 'COUNT+1', times(32, 'NOP')))).toEqual(RACE);
  });

  test.each([
    [0x00, RACE],
    [0x01, []],
  ])('between two bytes that a handler stores apart, the low one as %i, gives %j', (low, expected) => {
    const handler = `
        PUSH H
        LXI  H,COUNT
        MVI  M,${low}
        INX  H
        INR  M
        POP  H`;
    expect(raced(readApart('COUNT', 'COUNT+1', 'MOV A,B\n STA COPY'), handler)).toEqual(expected);
  });
});

describe('a register that a handler changes', () => {
  const CLOBBER = ['interrupt-clobber'];

  test.each([
    [4999, CLOBBER],
    [5000, []],
  ])('and that is stored after %i instructions gives %j', (gap, expected) => {
    // The loop runs 4 instructions 1,249 times, and LXI D makes 4,997.
    const main = `
        LXI  H,COPY
        OUT  10H
        LXI  D,1249
WAIT:   DCX  D
        MOV  A,D
        ORA  E
        JNZ  WAIT
        ${times(gap - 4997, 'NOP')}
        MOV  M,C`;
    expect(kinds(interrupted('MVI C,2', main, 20))).toEqual(expected);
  });

  test.each([
    ['is loaded again first', 'MVI C,2', 'MVI C,3\n MOV M,C', []],
    ['is used as an address', 'LXI B,3C00H', 'LDAX B', CLOBBER],
    ['is copied, and the copy is stored', 'MVI C,2', 'MOV E,C\n MVI C,0\n MOV M,E', CLOBBER],
    ['waits on the stack', 'MVI C,2', 'PUSH B\n MVI C,0\n POP D\n MOV M,E', CLOBBER],
    ['waits on the stack beside another', 'MVI C,2', 'PUSH B\n POP D\n MOV M,D', []],
    ['is a flag beside the one that is tested', 'STC', 'PUSH PSW\n POP PSW\n JZ $', []],
    ['is a count that the handler keeps', 'INX H', 'MOV A,L\n STA COPY', []],
    ['is used twice', 'LXI B,202H', 'MOV M,C\n MOV M,B', CLOBBER],
  ])('and that %s', (_, handler, use, expected) => {
    const main = `
        LXI  H,COPY
        OUT  10H
        ${use}`;
    expect(kinds(interrupted(handler, main))).toEqual(expected);
  });

  test('is blamed on the instruction that wrote it, and names where the interrupt came', () => {
    // The handler is at 0038H, and the main code at 003EH.
    expect(interrupted('MVI L,2', 'OUT 10H\nUSE: SHLD COPY').warned).toMatchObject([
      { pc: 0x3a, cause: expect.stringMatching(/changed HL .* the interrupt came at 0048H USE .* the SHLD at 0048H/) },
    ]);
  });
});

describe('a loop with an interrupt pending and interrupts off', () => {
  function waiting(loop, handler = 'STA 3C00H\n EI', label = '') {
    const source = `
        JMP  MAIN
        ORG  38H
${label}        ${handler}
        RET
MAIN:   XRA  A
        STA  3C00H
        STA  3C01H
        OUT  10H
LOOP:   ${loop}`;
    return ran(source, { cards: [TRIGGER] }, 5).warned;
  }
  const watching = (address, more = 'NOP') => `${more}\n LDA ${address}\n ORA A\n JZ LOOP`;

  test.each([
    ["watches the handler's byte", watching('3C00H'), /waits for a handler to change 3C00H/],
    ['watches another byte', watching('3C01H'), /waits for an interrupt/],
    ['counts while it watches', watching('3C00H', 'INX B'), /waits for a handler to change 3C00H/],
    ['has 200 instructions', watching('3C00H', times(197, 'NOP')), /waits for a handler/],
  ])('is reported if it %s', (_, loop, cause) => {
    expect(waiting(loop)).toMatchObject([{ kind: 'interrupts-off', cause: expect.stringMatching(cause) }]);
  });

  test.each([
    ['has 201 instructions', watching('3C00H', times(198, 'NOP'))],
    ['stores that byte itself', watching('3C00H', 'STA 3C00H')],
    ['polls a port', 'IN 0EDH\n JMP LOOP'],
    ['counts', 'INX B\n JMP LOOP'],
  ])('is not reported if it %s', (_, loop) => {
    expect(waiting(loop)).toEqual([]);
  });

  test.each([
    ['', 0],
    ['TICK:', 1],
  ])('and code at 0038H with no EI and the label %j gets %i warnings', (label, count) => {
    expect(waiting(watching('3C00H'), 'STA 3C00H', label)).toHaveLength(count);
  });
});

describe('the stack', () => {
  test.each([
    [15, /^Give the stack more room/],
    [16, /^Match the PUSH B .* 16 times, with a POP$/],
  ])('that reaches a variable with %i words from one PUSH gets its advice', (words, advice) => {
    const source = `
TOTAL   EQU  3FFEH-2*${words}
        STA  TOTAL
        CALL WORK
WORK:   MVI  C,${words}
MORE:   PUSH B
        DCR  C
        JNZ  MORE
        LDA  TOTAL
        JMP  $`;
    expect(ran(source).warned).toMatchObject([{ kind: 'stack-overflow', mend: expect.stringMatching(advice) }]);
  });

  test('that overflows hides the warnings that follow from it', () => {
    const source = `
TOTAL   EQU  3FFCH
        STA  TOTAL
        CALL WORK
WORK:   PUSH B
        LDA  TOTAL
        STA  0
        JMP  $`;
    expect(kinds(ran(source, {}, 20))).toEqual(['stack-overflow']);
  });

  test('that overflows names the four innermost callers', () => {
    const source = `
        STA  3FF6H
        ${times(5, 'CALL $+3')}
        LDA  3FF6H
        JMP  $`;
    expect(ran(source).warned[0].cause).toMatch(
      /10 bytes down from 4000H, with 5 calls open, from 0012H, 000FH, 000CH and 0009H$/,
    );
  });

  test('that interrupts fill says so', () => {
    const source = `
        EI
        OUT  10H
        JMP  $
        ORG  38H
        EI
        JMP  $`;
    expect(ran(source, { cards: [TRIGGER] }, 20).warned).toMatchObject([
      { kind: 'stack-overflow', mend: expect.stringMatching(/^Interrupts are piling up/) },
    ]);
  });

  test.each([
    ['read', 'STA 3FFEH', 'LDA 3FFEH', ['stack-overflow']],
    ['read in its high byte', 'STA 3FFFH', 'LDA 3FFFH', ['stack-overflow']],
    ['written again before it is read', 'STA 3FFEH', 'STA 3FFEH\n LDA 3FFEH', []],
    ['read through a pointer', 'STA 3FFEH', 'LXI H,3FFEH\n MOV A,M', []],
    ['never written before', 'STA 3FFDH', 'LDA 3FFEH', []],
  ])('has covered a byte that is %s', (_, before, after, expected) => {
    const source = `
        ${before}
        CALL WORK
        ${after}
        JMP  $
WORK:   RET`;
    expect(kinds(ran(source))).toEqual(expected);
  });

  test.each([
    [7, ['stack-overflow']],
    [8, []],
  ])('that has shared a byte with a variable %i times gives %j', (rounds, expected) => {
    const source = `
        ${times(rounds + 1, 'STA 3FFEH\n CALL WORK')}
        LDA  3FFEH
        JMP  $
WORK:   RET`;
    expect(kinds(ran(source))).toEqual(expected);
  });

  test('may hold an instruction that the program pushes and calls', () => {
    const source = `
        STA  3FFCH
        STA  3FFDH
        CALL WORK
        JMP  $
WORK:   LXI  H,0C900H   ; NOP and RET
        PUSH H
        CALL 3FFCH
        POP  H
        RET`;
    expect(ran(source).warned).toEqual([]);
  });
});

describe('data that is run', () => {
  test.each([
    ['into the middle of three bytes', 'JMP $+4\n DB 3EH,3CH,3CH', []],
    ['into the middle of four bytes', 'JMP $+4\n DB 3EH,3CH,3CH,3CH', ['data-executed']],
    ['with a quote in its comment', "DB 3CH ; it's INR A", []],
    ['as hex that ends in the middle of an instruction', 'DB 3CH,3CH,0C3H,8\n DB 0', ['data-executed']],
  ])('%s', (_, lines, expected) => {
    expect(kinds(ran(`\n ${lines}\n JMP $`))).toEqual(expected);
  });

  test('is blamed on the jump that led there, or else on its own address', () => {
    expect(ran("\n JMP $+4\n NOP\n DB '<'\n JMP $").warned).toMatchObject([{ pc: 3 }]);
    expect(ran("\n NOP\n DB '<'\n JMP $").warned).toMatchObject([{ pc: 4 }]);
  });

  test('names the last byte of code before erased ROM', () => {
    expect(ran('\n NOP\n ORG 38H\n JMP $').warned[0].cause).toMatch(/at 0003H \(line 2\), into erased ROM$/);
  });

  test('hides the warnings that follow from it', () => {
    expect(kinds(ran("\n DB '<'\n STA 0\n JMP $", {}, 20))).toEqual(['data-executed']);
  });

  test('is not reported for PUSH and RET together, which are a jump', () => {
    const source = `
        LXI  H,SKIP+1
        PUSH H
        RET
SKIP:   MVI  A,0
        JMP  $`;
    expect(ran(source).warned).toEqual([]);
  });
});

test('the checks are started once, however often they are asked for', () => {
  const machine = checked('\n JMP $');
  const { reword } = machine.internals.board.warnings;
  checkFirmware(machine);
  expect(machine.internals.board.warnings.reword).toBe(reword);
});

test('checks that start again look for shared bytes at the next EI', () => {
  const source = `
        JMP  MAIN
        ORG  38H
        OUT  11H
        PUSH H
        LXI  H,3C00H
        MVI  M,1
        POP  H
        EI
        RET
MAIN:   XRA  A
        STA  3C00H
        EI
        JMP  $
        ORG  100H
        EI
        LDA  3C00H
        OUT  10H
        STA  3C00H
        JMP  $`;
  const machine = ran(source, { cards: [TRIGGER] }, 1);
  startChecks(machine)[0].restart();
  machine.setRegisters({ pc: 0x100 });
  pass(machine, 1);
  expect(kinds(machine)).toEqual(['interrupt-race']);
});
