// The board's own advice about machine cycles, as a plain run gives it.

import { expect, test } from 'vitest';
import { assemble, readMachineFile, splitRom } from '../../src/index.js';
import { pass, watched } from '../support/machines.js';
import { CRT, TICKING, testAdvice } from './follow.js';

const storeAt = (address) => `
        MVI  A,5
        STA  ${address}
        LDA  ${address}
        MOV  B,A
        JMP  $`;
const CALLING = `
        LXI  SP,4000H
        CALL WORK
        JMP  $
WORK:   MVI  B,5
        RET`;
const withStack = (top) => CALLING.replace('4000H', top);
const UNDER_MONITOR = { machine: 'serial: { interface: rs232, baud: 4800 }', keys: 'G3D00\r', ms: 300 };

testAdvice(
  {
    'an address with no memory': {
      source: storeAt('5000H'),
      kind: 'bus-timeout',
      advice: /^Use the board's RAM, (3C00H)-3FFFH, or fit a card, as with (cards: .* base: 4000H })$/,
      fixes: [{ source: storeAt('3C00H') }, { machine: '$2' }],
    },
    'an address between the ROM and the RAM': {
      source: storeAt('2000H'),
      kind: 'bus-timeout',
      advice: /as with (cards: .*)$/,
      fixes: [{ machine: '$1' }],
    },
    'a pointer that leaves the RAM': {
      source: `
        LXI  H,3FFFH
        INX  H
        MVI  M,5
        MOV  B,M
        JMP  $`,
      kind: 'bus-timeout',
      advice: /came from HL, so check how HL is loaded and how far it is moved.* as with (cards: .*)$/,
      fixes: [{ edit: { '3FFFH': '3FFEH' } }, { machine: '$1' }],
    },
    'a port by its number in the manual': {
      source: `
        IN   1
        MVI  B,5
        JMP  $`,
      machine: 'port1: input',
      kind: 'bus-timeout',
      advice: /E4H-EFH \(its parallel port 1 is at (E4H)\), or fit a card, as with (cards: .*)$/,
      fixes: [{ edit: { 'IN   1': 'IN   0$1' } }, { machine: '$2' }],
    },
    'a port with no card': {
      source: `
        OUT  0F2H
        MVI  B,5
        JMP  $`,
      kind: 'bus-timeout',
      advice: /E4H-EFH, or fit a card, as with (cards: .* base: F0H })$/,
      fixes: [{ machine: '$1' }],
    },
    'a stack with no memory': {
      source: withStack('8000H'),
      kind: 'bus-timeout',
      advice: /^Begin with LXI SP,(4000H)/,
      fixes: [{ edit: { '8000H': '$1' } }],
    },
    'a stack in ROM': {
      source: withStack('100H'),
      kind: 'rom-write',
      advice: /^Begin with LXI SP,(4000H)/,
      fixes: [{ edit: { '100H': '$1' } }],
    },
    'a POP above the RAM': {
      source: `
        LXI  SP,4000H
        MVI  B,5
        POP  B
        JMP  $`,
      kind: 'bus-timeout',
      advice: 'Match each POP with a PUSH',
      fixes: [{ edit: { 'POP  B': 'PUSH B\n POP  B' } }],
    },
    'a RET that takes unwritten RAM': {
      source: `
        LXI  SP,3F00H
        JMP  WORK
        JMP  $
WORK:   MVI  B,5
        RET`,
      kind: 'unwritten-ram',
      advice: 'each RET with a CALL',
      fixes: [{ edit: { 'JMP  WORK': 'CALL WORK' } }],
    },
    'STA in place of OUT': {
      source: `
        MVI  A,0CFH
        STA  0EDH
        MVI  B,5
        JMP  $`,
      kind: 'rom-write',
      advice: /^If port EDH is meant, use (OUT).* in RAM, at (3C00H)-3FFFH$/,
      fixes: [{ edit: { STA: '$1' } }, { edit: { '0EDH': '$2' } }],
    },
    'a variable in ROM': {
      source: `${storeAt('TOTAL')}
TOTAL:  DS   1`,
      kind: 'rom-write',
      advice: /put (ORG \w+) before their DS lines/,
      fixes: [{ edit: { 'TOTAL:': ' $1\nTOTAL:' } }],
    },
    'a variable in the code segment': {
      source: `
        CSEG${storeAt('TOTAL')}
TOTAL:  DS   1`,
      kind: 'rom-write',
      advice: /put (DSEG) before their DS lines/,
      fixes: [{ edit: { 'TOTAL:': ' $1\nTOTAL:' } }],
    },
    'a pointer to a variable in ROM': {
      source: `
        LXI  D,TOTAL
        MVI  A,5
        STAX D
        MOV  B,A
        JMP  $
TOTAL:  DS   1`,
      kind: 'rom-write',
      advice: /came from DE.* put (ORG \w+) before/,
      fixes: [{ edit: { 'TOTAL:': ' $1\nTOTAL:' } }],
    },
    'a variable with no first value': {
      source: `
        LDA  3D00H
        MOV  B,A
        JMP  $`,
      kind: 'unwritten-ram',
      advice: 'Store a value there first',
      fixes: [{ edit: { LDA: 'MVI A,5\n STA 3D00H\n LDA' } }],
    },
    'first values that the image places in RAM': {
      source: `
        LDA  FIVE
        MOV  B,A
        JMP  $
        ORG  3D00H
FIVE:   DB   5`,
      kind: 'unwritten-ram',
      advice: /with the rest of the code, in ROM. Declare a variable with DS, and store its first value at start-up/,
      fixes: [{ edit: { 'ORG  3D00H': '' } }, { edit: { 'DB   5': 'DS   1', LDA: 'MVI  A,5\n STA  FIVE\n LDA' } }],
    },
    'an undocumented opcode': {
      source: `
        DB   0CBH
        DW   THERE
        HLT
THERE:  MVI  B,5
        JMP  $`,
      kind: 'undocumented-opcode',
      advice: /^Write (JMP), or/,
      fixes: [{ edit: { 'DB   0CBH': '', DW: '$1' } }],
    },
    'a halt with interrupts disabled': {
      source: `
        LXI  SP,4000H
        MVI  B,5
        HLT
        JMP  $
        ORG  38H
        RET`,
      machine: TICKING,
      kind: 'endless-halt',
      advice: /put (EI) before it; to end the program, use (JMP \$)$/,
      fixes: [{ edit: { HLT: '$1\n HLT' } }, { edit: { HLT: '$2' } }],
    },
    'a halt with interrupts disabled, and no source': {
      source: `
        LXI  SP,4000H
        HLT
        ORG  38H
        MVI  B,5
        JMP  $`,
      kind: 'endless-halt',
      advice: 'put EI before it, and give the board a source of interrupts',
      fixes: [{ edit: { HLT: 'EI\n HLT' }, machine: TICKING }],
    },
    'a halt under the monitor': {
      ...UNDER_MONITOR,
      source: `
        ORG  3D00H
        MVI  B,5
        HLT`,
      kind: 'endless-halt',
      advice: /to end the program, use (RST 1)$/,
      fixes: [{ edit: { HLT: '$1' }, leaves: {}, prints: '3D03' }],
    },
    'a halt that nothing can end': {
      source: `
        LXI  SP,4000H
        MVI  A,4EH
        OUT  0EDH
        EI
        HLT
        JMP  $
        ORG  38H
        IN   0ECH
        MOV  B,A
        RET`,
      machine: CRT,
      keys: '\x05',
      ms: 100,
      kind: 'endless-halt',
      advice:
        /as (interrupts: rxrdy) does \((16-17) in place of (15-16)\) with command (27H) to port (EDH), or drive J1-49/,
      fixes: [
        { machine: `${CRT}\n$1`, edit: { EI: 'MVI A,$4\n OUT 0$5\n EI' } },
        { machine: `${CRT}\njumpers: { add: $2, remove: $3 }`, edit: { EI: 'MVI A,$4\n OUT 0$5\n EI' } },
        { machine: TICKING, keys: '', leaves: { pc: 9 } },
      ],
    },
    'a jump to an empty socket': {
      source: `
        JMP  800H
THERE:  MVI  B,5
        JMP  $`,
      kind: 'empty-socket',
      advice: 'Correct its address, or put code there',
      fixes: [{ edit: { '800H': 'THERE' } }, { edit: { 'THERE:': ' ORG 800H\n' } }],
    },
    'code that runs off its end': {
      source: `
        JMP  3FEH
        ORG  3FEH
        MVI  B,5`,
      kind: 'empty-socket',
      advice: 'End the code before that with a JMP',
      fixes: [{ edit: { 'B,5': 'B,5\n JMP $' } }],
    },
    'a return by a pushed value': {
      source: `
        LXI  SP,4000H
        LXI  D,800H
        CALL WORK
        MVI  B,5
        JMP  $
WORK:   PUSH D
        RET`,
      kind: 'empty-socket',
      advice: 'Match each PUSH in that routine with a POP',
      fixes: [{ edit: { RET: 'POP D\n RET' } }],
    },
    'PCHL to a table of addresses': {
      source: `
        LXI  H,THERE
        SHLD 3FFEH
        LXI  H,4000H
        PCHL
THERE:  MVI  B,5
        JMP  $`,
      kind: 'bus-timeout',
      advice: /Load HL with the address of code; .* with (MOV E,M), (INX H), (MOV D,M) and (XCHG)$/,
      fixes: [{ edit: { '4000H': 'THERE' } }, { edit: { '4000H': '3FFEH', PCHL: '$1\n $2\n $3\n $4\n PCHL' } }],
    },
    'G with no program': {
      ...UNDER_MONITOR,
      source: `
        ORG  3E00H
        RST  1`,
      kind: 'unwritten-ram',
      leaves: {},
      advice: 'Load a program there first, or give the G command the address of one',
      fixes: [
        { edit: { '3E00H': '3D00H' }, prints: '3D01' },
        { keys: 'G3E00\r', prints: '3E01' },
      ],
    },
    'an interrupt under the monitor with no vector': {
      ...UNDER_MONITOR,
      source: `
        ORG  3D00H
        EI
        JMP  $
TICK:   MVI  B,5
        JMP  $`,
      machine: `${UNDER_MONITOR.machine}\n${TICKING}`,
      kind: 'unwritten-ram',
      advice: /before EI, store (C3H) \(JMP\) at (3C3DH) and the address of the handler at (3C3EH)/,
      fixes: [{ edit: { EI: 'MVI A,0$1\n STA $2\n LXI H,TICK\n SHLD $3\n EI' } }],
    },
  },
  { leaves: { b: 5 }, ms: 30 },
);

test('an interrupt with no ROM at its vector', () => {
  function runWithHandlerAt(address) {
    const source = `
        ORG  400H
        LXI  SP,4000H
        EI
        JMP  $
        ORG  ${address}
        MVI  B,5
        JMP  $`;
    const machine = watched({ ...readMachineFile(TICKING), rom: { sockets: splitRom(assemble(source), '2708') } });
    machine.setRegisters({ pc: 0x400 });
    pass(machine, 2);
    return machine;
  }
  const mend = expect.stringContaining('Put the handler at 0038H');
  expect(runWithHandlerAt('438H').warned).toMatchObject([{ kind: 'empty-socket', mend }]);
  expect(runWithHandlerAt('0038H')).toMatchObject({ warned: [], registers: { b: 5 } });
});
