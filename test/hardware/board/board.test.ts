import { describe, expect, test } from 'vitest';
import { milliseconds } from '../../../src/index.js';
import { bytes, code, firmware, GETC, PUTC, pass, settle, USART_ON, watched } from '../../support/machines.js';

describe('time', () => {
  test('a Teletype character takes 206,506.7 states on average', () => {
    const machine = firmware(`LXI SP,4000H ! ${USART_ON} ! MVI C,0FFH ! GO: CALL PUTC ! JMP GO ! ${PUTC}`);
    const starts = [];
    machine.internals.board.serial.j3.ttyTx.watch((mark) => mark || starts.push(machine.internals.board.circuit.now));
    pass(machine, 4000);
    expect((starts[30] - starts[0]) / 30 / 9).toBeCloseTo(206506.7, 1);
  });

  test.each([
    ['a read of memory', 'LDA 8000H', 10],
    ['a write to memory', 'STA 8000H', 10],
    ['a write to ROM', 'STA 0', 10],
    ['an input', 'IN 0', 7],
    ['an output', 'OUT 0', 7],
  ])('%s that nothing answers takes 9 ms', (_, instruction, before) => {
    expect(settle(firmware(`${instruction} ! HLT`)).states).toBe(before + 18432 + 7);
  });

  test('RAM, ROM and the ports on the board answer with no wait', () => {
    expect(settle(firmware('STA 3C00H ! LDA 3FFFH ! LDA 0FFFH ! IN 0EFH ! HLT')).states).toBe(13 * 3 + 10 + 7);
  });
});

test('a read that times out gives 00H, and an empty socket FFH', () => {
  expect(settle(firmware('LDA 3BFFH ! MOV B,A ! LDA 0C00H ! HLT')).registers).toMatchObject({ b: 0, a: 0xff });
});

test('RAM and registers come up at random, the same for the same seed, or zero on request', () => {
  const state = (config) => {
    const { registers, board } = watched(config);
    return [registers.b, registers.sp, ...board.memory.bytes.subarray(0x3c00, 0x4000)];
  };
  expect(state({})).toEqual(state({}));
  expect(state({ seed: 1 })).not.toEqual(state({}));
  expect(new Set(state({})).size).toBeGreaterThan(200);
  expect(new Set(state({ powerOn: 'zero' }))).toEqual(new Set([0]));
});

test('reset restarts the firmware and the 8251, and keeps RAM', () => {
  const machine = watched();
  machine.type('S3D00 5A\r');
  settle(machine).reset();
  machine.type('D3D00,3D00\r');
  expect(settle(machine).printed).toMatch(/\.\r\n80\/10 MONITOR\r\n\.D3D00,3D00\r\n\r\n3D00 5A/);
});

test('without jumper 27-29 the 8251 has no CTS, and sends nothing', () => {
  expect(settle(watched({ jumpers: { remove: ['27-29'] } })).printed).toBe('');
});

describe('the tape reader', () => {
  test('runs at ten frames a second while DTR is on', () => {
    const machine = firmware('MVI A,0CFH ! OUT 0EDH ! MVI A,27H ! OUT 0EDH ! JMP $');
    machine.loadTape(new Uint8Array(100));
    pass(machine, 2000);
    expect(machine.internals.terminal.tapePosition).toBe(20);
  });

  test('stands still with DTR off', () => {
    const machine = firmware(`${USART_ON} ! JMP $`);
    machine.loadTape(bytes('TAPE'));
    expect(settle(machine).internals.terminal.tapePosition).toBe(0);
  });
});

describe('waiting', () => {
  test('a skipped wait ends on the same state as one that is run', () => {
    const [skipped, stepped] = [watched(), watched()];
    pass(skipped, 2500);
    while (stepped.now < milliseconds(2500)) stepped.internals.board.cycles.step();
    expect([skipped.states, skipped.registers, skipped.printed]).toEqual([
      stepped.states,
      stepped.registers,
      stepped.printed,
    ]);
  });

  test.each([
    ['a jump to itself', 'JMP $', 'idle'],
    ['a loop that calls two routines', 'LXI SP,4000H ! GO: CALL R1 ! CALL R1 ! JMP GO ! R1: RET', 'idle'],
    ['a loop that counts in memory', 'LXI H,3D00H ! GO: INR M ! XRA A ! JMP GO', 'time'],
    ['a loop that counts in a register', 'GO: INX B ! JMP GO', 'time'],
    ['a halt', 'HLT', 'halt'],
  ])('%s ends a run with "%s"', (_, source, stop) => {
    expect(firmware(source).run({ until: milliseconds(300) })).toBe(stop);
  });

  test('a halt lets the last byte out', () => {
    expect(settle(firmware(`${USART_ON} ! MVI A,'K' ! OUT 0ECH ! HLT`)).printed).toBe('K');
  });

  test('firmware that never idles loses no key', () => {
    const poll = 'GO: INX H ! IN 0EDH ! ANI 2 ! JZ GO ! CALL GETC ! CALL PUTC ! JMP GO';
    const machine = firmware(`LXI SP,4000H ! ${USART_ON} ! ${poll} ! ${PUTC} ! ${GETC}`);
    machine.type('ONE\rTWO');
    pass(machine, 6000);
    expect(machine.printed).toBe('ONE\rTWO');
  });
});

test('a program is refused where there is no memory', () => {
  expect(() => watched({ program: code('ORG 3FFFH ! NOP ! NOP') })).toThrow('4000H');
});
