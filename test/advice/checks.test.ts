// Advice from the checks of the program, and sound programs that are close to the faulty ones.

import { describe } from 'vitest';
import { checkFirmware } from '../../src/index.js';
import { pass } from '../support/machines.js';
import { CRT, TICKING, testAdvice, testSound } from './follow.js';

const CHECKED = { checked: true, leaves: { b: 5 }, ms: 12 };
const START = `
        LXI  SP,4000H`;
const FINISH = `
        MVI  B,5
        JMP  $`;
const USE_TOTAL = `
        MVI  A,5
        STA  TOTAL
        LDA  TOTAL
        MOV  B,A
        JMP  $`;
const padding = (length) => `
        REPT ${length}
        MOV  C,C
        ENDM`;

describe('a bad access', () => {
  testAdvice(
    {
      'a stack at the bottom of RAM': {
        source: `
        LXI  SP,3C00H
        PUSH B${FINISH}`,
        kind: 'bus-timeout',
        advice: /grows down from the 3C00H that the LXI at 0000H .* as in LXI SP,(4000H)$/,
        fixes: [{ edit: { '3C00H': '$1' } }],
      },
      'variables after an ORG in ROM': {
        source: `${USE_TOTAL}
        ORG  300H
TOTAL:  DS   1`,
        kind: 'rom-write',
        advice: /TOTAL .* the ORG at line 7 puts it. Give that an address in RAM, (3C00H)-3FFFH$/,
        fixes: [{ edit: { '300H': '$1' } }],
      },
      'a variable after the code': {
        source: `${USE_TOTAL}
TOTAL:  DS   1`,
        kind: 'rom-write',
        advice: /TOTAL .* put (ORG \w+) before their DS lines$/,
        fixes: [{ edit: { 'TOTAL:': ' $1\nTOTAL:' } }],
      },
      'a variable with a first value after the code': {
        source: `${USE_TOTAL}
TOTAL:  DB   0`,
        kind: 'rom-write',
        advice: /put (ORG \w+) before .* Declare it with DS, and store its first value at start-up$/,
        fixes: [{ edit: { 'TOTAL:': ' $1\nTOTAL:', 'DB   0': 'DS   1' } }],
      },
      'a variable with a first value after an ORG in ROM': {
        source: `
        LDA  TOTAL
        INR  A
        STA  TOTAL
        MOV  B,A
        JMP  $
        ORG  300H
TOTAL:  DB   4`,
        kind: 'rom-write',
        advice:
          /Give that an address in RAM, (3C00H)-3FFFH. Declare it with DS, and store its first value at start-up$/,
        fixes: [{ edit: { '300H': '$1', 'DB   4': 'DS   1', LDA: 'MVI  A,4\n STA  TOTAL\n LDA' } }],
      },
      'a variable apart from the others': {
        source: `${USE_TOTAL}
TOTAL:  DS   1
        ORG  3D00H
OTHER:  DS   1`,
        kind: 'rom-write',
        advice: 'Move it to the other variables, in RAM',
        fixes: [{ edit: { 'TOTAL:  DS   1': '', 'OTHER:': 'TOTAL: DS 1\nOTHER:' } }],
      },
      'a variable in the code segment': {
        source: `
        CSEG${USE_TOTAL}
TOTAL:  DS   1`,
        kind: 'rom-write',
        advice: /TOTAL .* put (DSEG) before/,
        fixes: [{ edit: { 'TOTAL:': ' $1\nTOTAL:' } }],
      },
      'a pointer into the code': {
        source: `
HERE:   LXI  H,HERE
        MVI  M,5
        MOV  B,M
        JMP  $`,
        kind: 'rom-write',
        advice: /^That is HERE .* check how HL is loaded/,
        fixes: [{ edit: { 'H,HERE': 'H,3D00H' } }],
      },
      'an EQU in ROM': {
        source: `
TOTAL   EQU  300H${USE_TOTAL}`,
        kind: 'rom-write',
        advice: /^TOTAL is 0300H. Give it an address in RAM, (3C00H)/,
        fixes: [{ edit: { '300H': '$1' } }],
      },
      'a variable with no value': {
        source: `
        LDA  TOTAL
        MOV  B,A
        JMP  $
        ORG  3D00H
TOTAL:  DS   1`,
        kind: 'unwritten-ram',
        advice: /^Store a value in 3D00H (TOTAL) .*first/,
        fixes: [{ edit: { LDA: 'MVI A,5\n STA $1\n LDA' } }],
      },
      'a pointer past what was written': {
        source: `
        LXI  H,3D00H
        MVI  M,5
        INX  H
        MOV  B,M
        JMP  $`,
        kind: 'unwritten-ram',
        advice: /how far it is moved. If that address is meant, store a value there first$/,
        fixes: [{ edit: { 'INX  H': '' } }, { edit: { 'INX  H': 'INX  H\n MVI  M,5' } }],
      },
    },
    CHECKED,
  );
});

describe('a CPU that goes astray', () => {
  const calling = (routine) => `${START}
        CALL WORK${FINISH}
WORK:${routine}
        RET`;
  testAdvice(
    {
      'a POP that takes the return address': {
        source: calling(`
        POP  D`),
        kind: 'bus-timeout',
        advice: 'Remove that POP, or give it a PUSH',
        fixes: [{ edit: { 'POP  D': '' } }, { edit: { 'POP  D': 'PUSH D\n POP  D' } }],
      },
      'a PUSH with no POP': {
        source: calling(`
        PUSH PSW`),
        kind: 'bad-return',
        advice: /^Put (POP PSW) before the return/,
        fixes: [{ edit: { RET: '$1\n RET' } }],
      },
      'a store over the return address': {
        source: calling(`
        MVI  A,80H
        STA  3FFFH`),
        kind: 'bus-timeout',
        advice: 'Find the store with "watch 3FFEH 2"',
        fixes: [{ edit: { '3FFFH': '3D00H' } }],
      },
      'a main program that runs into a routine': {
        source: `${START}
        CALL WORK
WORK:   MVI  B,5
        RET`,
        kind: 'bus-timeout',
        advice: 'end the main program with a JMP',
        fixes: [{ edit: { 'WORK:': ' JMP $\nWORK:' } }],
      },
      'text after a call': {
        source: `${START}
        CALL WORK
        DB   'HI'${FINISH}
WORK:   RET`,
        kind: 'data-executed',
        advice: 'Follow that call with code, or have the routine step over what follows it',
        fixes: [{ edit: { "DB   'HI'": '' } }, { edit: { RET: 'POP H\n INX H\n INX H\n PCHL' } }],
      },
      'G with no program': {
        source: ' ORG 3E00H\n RST 1',
        machine: 'serial: { interface: rs232, baud: 4800 }',
        keys: 'G3D00\r',
        ms: 300,
        kind: 'unwritten-ram',
        advice: 'or give the G command the address of one',
        fixes: [{ keys: 'G3E00\r', leaves: {}, prints: '3E01' }],
      },
      'code that runs into erased ROM': {
        source: `
        MVI  B,5`,
        kind: 'data-executed',
        advice: 'End the code before that with a JMP',
        fixes: [{ edit: { 'B,5': 'B,5\n JMP $' } }],
      },
      'PCHL to a table': {
        source: `
        LXI  H,TABLE
        PCHL
TABLE:  DW   THERE
THERE:${FINISH}`,
        kind: 'data-executed',
        advice: /with (MOV E,M), (INX H), (MOV D,M) and (XCHG)$/,
        fixes: [{ edit: { PCHL: '$1\n $2\n $3\n $4\n PCHL' } }],
      },
    },
    CHECKED,
  );

  const restarting = (line) => `
        JMP  GO
        ORG  8
        POP  H
        INX  H
        INX  H
        PCHL
GO:${START}${line}${FINISH}
RST1    EQU  0CFH`;
  testSound(
    {
      'a restart that is written as a name, with text after it': {
        source: restarting(`
        DB   RST1,'NO'`),
      },
      'a restart that is written as a number': {
        source: restarting(`
        DB   0CFH,'NO'`),
      },
      'an instruction that is written with a character': {
        source: `
        DB   3EH,'A'${FINISH}`,
      },
      'an opcode with a quote in its comment': {
        source: `
        DB   0 ; it's a NOP${FINISH}`,
      },
    },
    CHECKED,
  );
});

describe('the stack', () => {
  testAdvice(
    {
      'a CALL in place of a JMP': {
        source: `${START}
AGAIN:  MVI  B,5
        CALL AGAIN`,
        advice: /^Match the CALL at 0005H .* If it is not meant to return, write (JMP)/,
        fixes: [{ edit: { CALL: '$1' } }],
      },
      'a PUSH in a loop': {
        source: `${START}
AGAIN:  MVI  B,5
        PUSH B
        JMP  AGAIN`,
        advice: /^Match the PUSH B at 0005H .* with a (POP)$/,
        fixes: [{ edit: { 'PUSH B': 'PUSH B\n $1 B' } }],
      },
      'a stack near the bottom of RAM': {
        source: `
        LXI  SP,3C02H
        CALL WORK${FINISH}
WORK:   PUSH D
        POP  D
        RET`,
        ms: 40,
        advice: /^Begin with LXI SP,(4000H)/,
        fixes: [{ edit: { '3C02H': '$1' } }],
      },
      'a stack that fills the RAM from its top': {
        source: START + '\n PUSH D'.repeat(513) + FINISH,
        ms: 30,
        advice: /^Keep less on the stack/,
        fixes: [{ edit: { 'PUSH D': '' } }],
      },
      'a stack over a variable': {
        source: `
        LXI  SP,TOP
        MVI  A,5
        STA  TOTAL
        CALL WORK
        LDA  TOTAL
        MOV  B,A
        JMP  $
WORK:   PUSH D
        POP  D
        RET
        ORG  3D00H
TOTAL:  DS   1
        DS   2
TOP:`,
        advice: 'Give the stack more room than 2 bytes',
        fixes: [{ edit: { 'DS   2': 'DS   4' } }],
      },
      'interrupts that pile up': {
        source: `${START}
        MVI  A,4EH
        OUT  0EDH
        MVI  A,27H
        OUT  0EDH
        EI
        JMP  $
        ORG  38H
        EI
        PUSH PSW
        MVI  B,5
        POP  PSW
        RET`,
        machine: `${CRT}\ninterrupts: rxrdy`,
        prepare: (board) => board.send('A'),
        ms: 40,
        advice: 'have the handler end the request, and put its EI just before its RET',
        fixes: [{ edit: { '38H\n        EI': '38H', 'B,5': 'B,5\n IN 0ECH', RET: 'EI\n RET' } }],
      },
    },
    { ...CHECKED, kind: 'stack-overflow' },
  );
});

describe('interrupts', () => {
  const INTERRUPTED = { ...CHECKED, machine: TICKING };
  const COUNTER = `
        PUSH H
        LXI  H,TICKS
        INR  M
        POP  H
        EI
        RET
TICKS   EQU  3D00H`;
  const HANDLER = `
        ORG  38H${COUNTER}`;
  const SET_UP = `${START}
        XRA  A
        STA  TICKS
        EI`;
  /** Waits for five interrupts. */
  const waiting = (step = '') => `
WAIT:${step}
        LDA  TICKS
        CPI  5
        JC   WAIT${FINISH}`;
  const COUNTING = SET_UP + waiting() + HANDLER;
  const HALTING =
    SET_UP +
    waiting(`
        HLT`) +
    HANDLER;
  const without = (source) => source.replace('EI\n        RET', 'RET');

  testAdvice(
    {
      'no EI at all': {
        source: COUNTING.replace('EI', '; ready'),
        kind: 'interrupts-off',
        advice: 'Put EI at the end of the set-up',
        fixes: [{ edit: { '; ready': 'EI' } }],
      },
      'a handler with no EI': {
        source: without(COUNTING),
        kind: 'interrupts-off',
        advice: "Put EI before the handler's RET",
        fixes: [{ edit: { RET: 'EI\n RET' } }],
      },
      'a DI with no EI': {
        source: COUNTING.replace('WAIT:', ' DI\n STA 3D01H\nWAIT:'),
        kind: 'interrupts-off',
        cause: 'since the DI at 0008H',
        advice: 'Put EI at the end of the code that this DI protects',
        fixes: [{ edit: { '3D01H': '3D01H\n EI' } }],
      },
      'a halt after a handler with no EI': {
        source: without(HALTING),
        kind: 'endless-halt',
        advice: "Put EI before the handler's RET",
        fixes: [{ edit: { RET: 'EI\n RET' } }],
      },
      'a halt after a DI with no EI': {
        source: HALTING.replace('WAIT:', ' DI\n STA 3D01H\nWAIT:'),
        kind: 'endless-halt',
        cause: 'since the DI at 0008H',
        advice:
          /^Put EI at the end of the code that this DI protects.* to end the program here, use (DI) and then (JMP \$)$/,
        fixes: [{ edit: { '3D01H': '3D01H\n EI' } }, { edit: { HLT: '$1\n $2' }, leaves: {} }],
      },
      'DI and HLT as a stop': {
        source: `${SET_UP}
        MVI  B,5
        DI
        HLT${HANDLER}`,
        kind: 'endless-halt',
        advice: /^To wait .* to end the program, use (JMP \$)/,
        fixes: [{ edit: { HLT: '$1' } }],
      },
      'a DI that the checks did not see': {
        source: COUNTING.replace('WAIT:', ' DI\n STA 3D01H\nWAIT:'),
        checked: false,
        prepare(board) {
          pass(board, 0.1);
          checkFirmware(board);
        },
        kind: 'interrupts-off',
        advice: 'Look for a DI that no EI follows',
        fixes: [{ edit: { '3D01H': '3D01H\n EI' } }],
      },
      'a handler that waits for the next interrupt': {
        source: `${SET_UP}${waiting()}
        ORG  38H
        PUSH PSW
        LDA  TICKS
        INR  A
        STA  TICKS
        CPI  1
        JNZ  LEAVE
AGAIN:  LDA  TICKS
        CPI  1
        JZ   AGAIN
LEAVE:  POP  PSW
        EI
        RET
TICKS   EQU  3D00H`,
        ms: 60,
        kind: 'interrupts-off',
        advice: 'do not wait in it for another interrupt',
        fixes: [{ edit: { 'JZ   AGAIN': '' } }],
      },
      'a handler that changes a register': {
        source: `${SET_UP}${waiting()}
        ORG  38H
        LDA  TICKS
        INR  A
        STA  TICKS
        XRA  A
        EI
        RET
TICKS   EQU  3D00H`.replace('WAIT:', 'WAIT: MVI A,1\n NOP\n NOP\n STA 3D01H'),
        kind: 'interrupt-clobber',
        advice: /^Begin the handler with (PUSH PSW), and put (POP PSW) before its EI and RET$/,
        fixes: [{ edit: { '38H': '38H\n $1', 'EI\n        RET': '$2\n EI\n RET' } }],
      },
      'POPs in the wrong order': {
        source: `${START}
        EI
AGAIN:  MVI  B,5
        MOV  A,B
        STA  3D00H
        JMP  AGAIN
        ORG  38H
        PUSH B
        PUSH D
        POP  B
        POP  D
        EI
        RET`,
        ms: 30,
        kind: 'interrupt-clobber',
        advice: 'in the reverse order',
        fixes: [{ edit: { 'POP  D': 'POP B', 'POP  B': 'POP D' } }],
      },
      'a count that is lost': {
        source: `${SET_UP}
        MVI  B,5
AGAIN:  LDA  TICKS
        DCR  A
        STA  TICKS
        JMP  AGAIN
        ORG  38H
        PUSH PSW
        LDA  TICKS
        INR  A
        STA  TICKS
        POP  PSW
        EI
        RET
TICKS   EQU  3D00H`,
        kind: 'interrupt-race',
        advice: 'Put DI before the read and EI after the write',
        fixes: [{ edit: { 'AGAIN:': 'AGAIN: DI\n', 'JMP  AGAIN': 'EI\n JMP  AGAIN' } }],
      },
      'a word that is read in halves': {
        source: `${START}
        LXI  H,0
        SHLD TIME
        MVI  B,5
        EI
AGAIN:  LDA  TIME
        MOV  L,A
        LDA  TIME+1
        MOV  H,A
        SHLD 3D10H
        JMP  AGAIN
        ORG  38H
        PUSH H
        PUSH PSW
        PUSH D
        LHLD TIME
        LXI  D,180H
        DAD  D
        SHLD TIME
        POP  D
        POP  PSW
        POP  H
        EI
        RET
TIME    EQU  3D00H`,
        ms: 30,
        kind: 'interrupt-race',
        advice: 'Read both with one LHLD, or between DI and EI',
        fixes: [
          { edit: { 'LDA  TIME\n        MOV  L,A\n        LDA  TIME+1\n        MOV  H,A': 'LHLD TIME' } },
          { edit: { 'AGAIN:': 'AGAIN: DI\n', 'MOV  H,A': 'MOV  H,A\n EI' } },
        ],
      },
      'ORG 38 in decimal': {
        source: COUNTING.replace('38H', '38'),
        kind: 'no-handler',
        advice: /^The ORG at line 12 gives 38 in decimal, which is 0026H: write (38H)$/,
        fixes: [{ edit: { 'ORG  38': 'ORG  $1' } }],
      },
      'erased ROM at the vector': {
        source: COUNTING.replace('38H', '100H\nTICK:'),
        kind: 'no-handler',
        cause: 'erased',
        advice: /^Put the handler at (0038H), or a JMP to it after (ORG 38H)/,
        fixes: [{ edit: { '100H': '$1' } }, { edit: { 'ORG  100H': '$2\n JMP  TICK\n ORG  100H' } }],
      },
      'other code across the vector': {
        source: `${SET_UP}${padding(60)}${waiting()}
TICK:${COUNTER}`,
        kind: 'no-handler',
        cause: 'in the middle of other code',
        advice: /a JMP to it after (ORG 38H), .* jump over that place$/,
        fixes: [{ edit: { REPT: 'JMP ON\n $1\n JMP TICK\nON: REPT' } }],
      },
      'an instruction across the vector': {
        source: `${SET_UP}${padding(47)}${waiting()}
TICK:${COUNTER}`,
        kind: 'no-handler',
        cause: 'into the middle of an instruction',
        advice: /a JMP to it after (ORG 38H), .* jump over that place$/,
        fixes: [{ edit: { REPT: 'JMP ON\n $1\n JMP TICK\nON: REPT' } }],
      },
    },
    INTERRUPTED,
  );

  // The set-up takes 8 bytes, and the wait 13.
  const fitting = (handler) => SET_UP + padding(0x38 - 8 - 13) + waiting() + handler;
  testSound(
    {
      'a handler that fits 0038H with no ORG': { source: fitting(COUNTER) },
      'a JMP to the handler that fits 0038H': {
        source: fitting(`
        JMP  TICK
TICK:${COUNTER}`),
      },
      'a handler that never returns': {
        source: `${START}
        EI
        JMP  $
        ORG  38H${START}${FINISH}`,
      },
      'a handler that fits 0038H and never returns': {
        source: `${START}
        EI${padding(0x38 - 7)}
        JMP  $${START}${FINISH}`,
      },
      'a handler after NOPs': {
        source: `${START}
        EI
        JMP  $
        DS   38H-$,0${FINISH}`,
      },
      'a HLT that the handler follows': {
        source: `${START}${padding(0x38 - 5)}
        EI
        HLT${FINISH}`,
      },
      'a program that stops with DI and a jump': {
        source: `${SET_UP}
        MVI  B,5
        DI
        JMP  $${HANDLER}`,
      },
      'a wait that holds interrupts off for a moment': {
        source:
          SET_UP +
          waiting(`
        DI
        STA  3D01H
        EI`) +
          HANDLER,
      },
    },
    INTERRUPTED,
  );
});

describe('text', () => {
  const PRINTING = { checked: true, machine: CRT, ms: 30, prints: 'HI' };
  /** The text comes before the routine that sends C. */
  const program = (loop, text) => `${START}
        MVI  A,4EH
        OUT  0EDH
        MVI  A,27H
        OUT  0EDH
        LXI  H,TEXT${loop}
DONE:   JMP  $
TEXT:   DB   ${text}
PUTC:   IN   0EDH
        ANI  1
        JZ   PUTC
        MOV  A,C
        ANI  7FH
        OUT  0ECH
        RET
LAST:`;
  const upTo = (mark) => `
NEXT:   MOV  A,M
        CPI  ${mark}
        JZ   DONE
        MOV  C,A
        CALL PUTC
        INX  H
        JMP  NEXT`;
  const counted = (length) => `
        MVI  B,${length}
NEXT:   MOV  C,M
        CALL PUTC
        INX  H
        DCR  B
        JNZ  NEXT`;
  const unmarked = (mark) => ({
    source: program(upTo(mark), "'HI'"),
    kind: 'text-overrun',
    advice: `End that text with ${mark}, which stops this routine`,
    fixes: [{ edit: { "'HI'": `'HI',${mark}` }, leaves: { c: 0x49 } }],
  });
  testAdvice({ 'with no 0': unmarked(0), 'with no $': unmarked("'$'"), 'with no FFH': unmarked('0FFH') }, PRINTING);

  testSound(
    {
      'text that ends by a count': { source: program(counted(2), "'HI'") },
      'text that ends by bit 7': {
        source: program(
          `
NEXT:   MOV  C,M
        CALL PUTC
        MOV  A,M
        INX  H
        ORA  A
        JP   NEXT`,
          "'H','I'+80H",
        ),
      },
      'text that ends by a CR': { source: program(upTo(13), "'HI',13") },
      'a loop that reads ahead of its count': {
        source: program(
          `
        MVI  B,2
        MOV  C,M
NEXT:   CALL PUTC
        INX  H
        MOV  C,M
        DCR  B
        JNZ  NEXT`,
          "'HI'",
        ),
      },
      'an upload of the ROM': { source: program(counted('LAST-TEXT'), "'HI'") },
      'a checksum of the ROM after the text is printed': {
        source: program(
          `${counted(2)}
        LXI  H,0
        MVI  B,LAST
SUM:    MOV  A,M
        ADD  E
        MOV  E,A
        INX  H
        DCR  B
        JNZ  SUM`,
          "'HI'",
        ),
      },
    },
    PRINTING,
  );
});
