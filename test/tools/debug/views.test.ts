import { describe, expect, test } from 'vitest';
import { assemble, Debugger, Diskette, diskSystem, Machine } from '../../../src/index.js';
import { describeChips } from '../../../src/tools/debug/chip-state.js';
import { listFromAnywhere } from '../../../src/tools/debug/list-instructions.js';
import { describeContents, findVariable, variablesOf } from '../../../src/tools/debug/variables.js';
import { CRT, settle } from '../../support/machines.js';

describe('the state of the chips', () => {
  /** The rows for one chip, after some bytes have been written to one port. */
  function rowsAfter(chip, port, bytes) {
    const source = `${bytes.map((byte) => ` MVI A,${byte}\n OUT ${port}\n`).join('')} JMP $`;
    const machine = settle(new Machine({ ...CRT, program: assemble(source) }), 1);
    return Object.fromEntries(describeChips(machine)[chip]);
  }

  test.each([
    [[], { mode: 'waiting for a mode instruction', command: '00H: none', 'to send': 'empty', received: 'empty' }],
    [[0x4e], { mode: '4EH: asynchronous, clock / 16, 1 stop bit, 8 data bits, no parity', rate: '9600 baud' }],
    [[0xfb], { mode: 'FBH: asynchronous, clock / 64, 2 stop bits, 7 data bits, even parity', rate: '2400 baud' }],
    [[0x0c, 0x16, 0x17, 0x84], { mode: '0CH: synchronous, sync 16H 17H, hunting, 8 data bits, no parity' }],
    [[0x4e, 0x27], { inputs: 'CTS on, DSR on', status: '85H: TxRDY TxE DSR' }],
  ])('the 8251 after %j', (bytes, rows) => {
    expect(rowsAfter('8251 at ECH', 0xed, bytes)).toMatchObject(rows);
  });

  test.each([
    [[0x9b], 'mode word', /^9BH$/],
    [[0x9b], 'port 4', /^mode 0 input; reads FFH, pins FFH$/],
    [[0x82], 'port 4', /^mode 0 output; reads 00H/],
    [[0x82], 'port 5', /^mode 0 input;/],
    [[0x81], 'port 6', /^outputs F0H;/],
    [[0xc0], 'port 4', /^mode 2 bidirectional;/],
    [[0x84], 'port 5', /^mode 1 output;/],
    [[0x84], 'port 6', /^handshakes on bits 07H;/],
    [[0xb8], 'port 4 in', /^buffer empty, INTE clear, INTR low$/],
    [[0xa8, 0x0d], 'port 4 out', /^buffer empty, INTE set, INTR high$/],
  ])('the second 8255 after %j, %s', (bytes, row, text) => {
    expect(rowsAfter('8255 at E8H', 0xeb, bytes)[row]).toMatch(text);
  });

  test('a halted 8080', () => {
    const machine = settle(new Machine({ program: assemble(' EI\n HLT') }), 1);
    expect(describeChips(machine)['8080']).toEqual([
      ['state', 'halted'],
      ['interrupts', 'enabled, INT low'],
    ]);
  });

  test('an 8080 is running, unless its front has paused it', () => {
    const machine = new Machine({});
    expect(describeChips(machine)['8080'][0]).toEqual(['state', 'running']);
    expect(describeChips(machine, true)['8080'][0]).toEqual(['state', 'paused']);
  });

  test('a board with no drives has its four chips', () => {
    expect(Object.keys(describeChips(new Machine({})))).toEqual(['8080', '8251 at ECH', '8255 at E4H', '8255 at E8H']);
  });

  test('drives', () => {
    const diskette = Object.assign(Diskette.blank('single'), { writeProtected: true });
    expect(describeChips(new Machine(diskSystem([diskette]))).Diskettes.slice(0, 2)).toEqual([
      ['drive 0', 'track 0, ready, write-protected'],
      ['drive 1', 'empty'],
    ]);
  });
});

const debugging = (source) => new Debugger(new Machine({ program: assemble(source) }));

describe('variables', () => {
  const SOURCE = `
PORT    EQU  3E00H
        LHLD PORT
        LDA  PORT
        LHLD FLAG
        LDA  INROM
INROM:  DB   1
        ORG  3D00H
FIRST:
FLAG:   DS   1
TEXT:   DB   'AB'
        DB   'C',0
        DS   4
TOTAL:  DW   0`;

  test('are the named data in RAM, and the named addresses that are loaded directly', () => {
    const { machine, symbols } = debugging(SOURCE);
    expect(variablesOf(machine, symbols)).toEqual([
      { name: 'FLAG', address: 0x3d00, size: 1 },
      { name: 'TEXT', address: 0x3d01, size: 4 },
      { name: 'TOTAL', address: 0x3d09, size: 2 },
      { name: 'PORT', address: 0x3e00, size: 2 },
    ]);
    expect(findVariable(machine, symbols, ' total ').address).toBe(0x3d09);
  });

  test.each([
    [[0x12], '0x12 (18)'],
    [[2, 1], '0x0102 (258)'],
    [[0x41, 0x42, 0], '41 42 00'],
    [[0x41, 0x42, 0x43, 0], '41 42 43 00  "ABC"'],
    [Array(16).fill(1), `01${' 01'.repeat(15)}`],
    [Array(17).fill(1), `01${' 01'.repeat(15)} ...`],
  ])('%j is shown as %s', (bytes, text) => {
    const machine = new Machine({});
    machine.writeMemory(0x3d00, bytes);
    expect(describeContents(machine, { name: 'X', address: 0x3d00, size: bytes.length })).toBe(text);
  });
});

describe('a listing from any address', () => {
  const texts = (from, count) => {
    const { machine, symbols } = debugging(' LXI H,1234H\n DB 0C3H\nSKIP: XRA A\n RET');
    return listFromAnywhere(machine, symbols, from, count).map(({ address, text }) => `${address} ${text}`);
  };

  test('starts at the next instruction, and shows bytes that would run over a label as data', () => {
    expect(texts(1, 3)).toEqual(['3 DB   0C3H', '4 XRA  A', '5 RET']);
  });

  test('ends at FFFFH', () => {
    expect(texts(0xfffe, 5)).toHaveLength(2);
  });
});

describe('source lines', () => {
  const SOURCE = `
TWICE   MACRO
        INR  B
        INR  B
        ENDM
        NOP
        TWICE
        NOP
        HLT`;

  test('a step by line runs a whole macro', () => {
    const debug = debugging(SOURCE);
    debug.go('line');
    debug.go('line');
    expect(debug.machine.registers.pc).toBe(3);
  });

  test('a step back by line goes to the start of a macro', () => {
    const debug = debugging(SOURCE);
    for (let n = 0; n < 3; n++) debug.go('step');
    expect(debug.stepBack(true)).toBe(true);
    expect(debug.machine.registers.pc).toBe(1);
  });

  test('there is no step back from the beginning', () => {
    expect(debugging(SOURCE).stepBack()).toBe(false);
  });
});
