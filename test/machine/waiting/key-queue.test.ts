import { describe, expect, test } from 'vitest';
import { isOneKey } from '../../../src/hardware/devices/console-text.js';
import { milliseconds, readScenario, runScenario } from '../../../src/index.js';
import { folderWith, sbc80 } from '../../support/command.js';
import {
  bytes,
  CRT,
  dialogue,
  firmware,
  GETC,
  PUTC,
  pass,
  scenarioWith,
  settle,
  USART_9600,
  USART_ON,
  watched,
} from '../../support/machines.js';

/** Prints dots for ever, and stores each key from 3D00H up. */
const CHATTER = `LXI SP,4000H ! LXI H,3D00H ! ${USART_ON}
GO: MVI C,'.' ! CALL PUTC ! IN 0EDH ! ANI 2 ! JZ GO ! IN 0ECH ! MOV M,A ! INX H ! JMP GO ! ${PUTC}`;
const stored = (machine) => String.fromCharCode(...machine.readMemory(0x3d00, machine.registers.l));

test('keys pressed by hand reach firmware that prints while it polls, in order and with no overrun', () => {
  const machine = firmware(CHATTER);
  pass(machine, 500);
  for (const key of bytes('\x1b[AQ')) machine.press(key);
  pass(machine, 1000);
  expect([stored(machine), machine.warned]).toEqual(['\x1b[AQ', []]);
});

test('a key pressed by hand passes queued text that cannot move', () => {
  const machine = firmware(CHATTER);
  pass(machine, 500);
  machine.type('paste');
  machine.press(0x51);
  pass(machine, 4000);
  expect([stored(machine), machine.queuedKeys]).toEqual(['Q', 5]);
});

test('a key pressed by hand follows queued text that is moving', () => {
  const machine = settle(watched());
  machine.type('S3D00 5A');
  machine.press(0x0d);
  expect(settle(machine).readMemory(0x3d00)[0]).toBe(0x5a);
});

test('a long dump swallows nothing of the next queued line', () => {
  expect(dialogue({}, 'D0,FF\rS3D00 5A\r').readMemory(0x3d00)[0]).toBe(0x5a);
});

test('an arrow key is one key, and pasted text is not', () => {
  expect(['a', '\x1b[A', '\r\0', 'ab', '\x1bD0\r'].map((text) => isOneKey(bytes(text)))).toEqual([
    true,
    true,
    true,
    false,
    false,
  ]);
});

test('a scenario can press keys, and is told when typed ones are stuck', () => {
  const read = (file) => ({ file, source: bytes(CHATTER) });
  const failure = (verb) =>
    runScenario(
      readScenario(`program: a.asm\nsteps: [expect: ., ${verb}: AB, { await: { 3D00H: [41H, 42H] }, within: 2s }]`, {
        read,
      }),
    ).failure;
  expect(failure('press')).toBeUndefined();
  expect(failure('type').came).toMatch(/2 typed keys still waiting/);
});

const PAGE = 'The quick brown fox\rjumps over the lazy dog.\r'.repeat(10);
const TICK = { ...CRT, interrupts: ['rxrdy'], devices: [{ type: 'pulse', pin: 'J1-49', every: milliseconds(10) }] };
/** A ring of 8 bytes, filled by a handler that also counts ticks. */
const ringFirmware = (main) => `LXI SP,4000H ! JMP GO ! ORG 38H
PUSH PSW ! PUSH H ! IN 0EDH ! ANI 2 ! JZ TICK ! LXI H,3C00H ! MOV A,M ! INR M ! ANI 7 ! ADI 8 ! MOV L,A ! IN 0ECH ! MOV M,A ! JMP DONE
TICK: LXI H,3C02H ! INR M
DONE: POP H ! POP PSW ! EI ! RET
GO: ${USART_9600} ! LXI H,0 ! SHLD 3C00H ! SHLD 3C02H ! EI ! ${main}
NAP: HLT ! TAKE: LXI H,3C01H ! LDA 3C00H ! CMP M ! JZ NAP ! MOV A,M ! INR M ! ANI 7 ! ADI 8 ! MOV L,A ! MOV C,M ! RET
${PUTC}`;

describe('typed text and firmware that is never idle', () => {
  const typed = (machine, text, ms) => {
    machine.type(text);
    pass(machine, ms);
    return [machine.printed, machine.warned];
  };

  test('a loop that counts while it polls gets 450 characters in about a second', () => {
    const machine = firmware(`${USART_9600} ! GO: INX H ! IN 0EDH ! ANI 2 ! JZ GO ! IN 0ECH ! OUT 0ECH ! JMP GO`, CRT);
    expect(typed(machine, PAGE, 1200)).toEqual([PAGE, []]);
  });

  test('so does one that sleeps under a 100 Hz tick', () => {
    expect(typed(firmware(ringFirmware('NEXT: CALL TAKE ! CALL PUTC ! JMP NEXT'), TICK), PAGE, 1200)).toEqual([
      PAGE,
      [],
    ]);
  });

  test('one that sleeps for 20 ticks after each key is not given more than its ring holds', () => {
    const main =
      'NEXT: CALL TAKE ! CALL PUTC ! XRA A ! STA 3C02H ! REST: HLT ! LDA 3C02H ! CPI 20 ! JC REST ! JMP NEXT';
    expect(typed(firmware(ringFirmware(main), TICK), PAGE.slice(0, 30), 7000)).toEqual([PAGE.slice(0, 30), []]);
  });

  test('a long job that polls only for Ctrl-C drops none, and Ctrl-C reaches it', () => {
    const job = `LXI SP,4000H ! ${USART_9600} ! LXI D,0
WORK: IN 0EDH ! ANI 2 ! JZ MORE ! IN 0ECH ! CPI 3 ! JZ GO
MORE: XTHL ! XTHL ! XTHL ! XTHL ! DCX D ! MOV A,D ! ORA E ! JNZ WORK
GO: CALL GETC ! CALL PUTC ! JMP GO ! ${GETC} ! ${PUTC}`.replace('LXI SP,4000H', 'LXI SP,4000H ! PUSH H');
    expect(typed(firmware(job, CRT), 'LIST\r', 6000)).toEqual(['LIST\r', []]);
    expect(typed(firmware(job, CRT), '\x03OK', 100)).toEqual(['OK', []]);
  });

  test('it can be cancelled', () => {
    const machine = firmware(
      `LXI SP,4000H ! ${USART_9600} ! GO: CALL GETC ! CALL PUTC ! JMP GO ! ${GETC} ! ${PUTC}`,
      CRT,
    );
    typed(machine, PAGE, 50);
    machine.cancelInput();
    expect(settle(machine).printed.length).toBeLessThan(50);
    expect([PAGE.startsWith(machine.printed), machine.queuedKeys]).toEqual([true, 0]);
  });
});

describe('a true line', () => {
  const DELAY = 'LXI D,4000 ! WORK: DCX D ! MOV A,D ! ORA E ! JNZ WORK';
  const slow = () => `LXI SP,4000H ! ${USART_9600} ! GO: CALL GETC ! CALL PUTC ! ${DELAY} ! JMP GO ! ${GETC} ! ${PUTC}`;
  const obeying = (flowControl) => ({ serial: { ...CRT.serial, terminal: { flowControl } } });

  test('sends a character each ten bit times', () => {
    const machine = firmware(
      `${USART_9600} ! MVI B,96 ! GO: IN 0EDH ! ANI 2 ! JZ GO ! IN 0ECH ! DCR B ! JNZ GO ! HLT`,
      CRT,
    );
    machine.send('x'.repeat(96));
    expect(machine.run()).toBe('halt');
    expect(machine.now / milliseconds(1)).toBeCloseTo(100, 0);
  });

  test('overruns firmware that is too slow, and fails its strict scenario, where type does not', () => {
    const files = { 'a.asm': slow(), 'm.yaml': 'serial: { interface: rs232, baud: 9600 }' };
    const run = (verb) =>
      scenarioWith(files, `machine: m.yaml\nprogram: a.asm\nstrict: true\nsteps: [${verb}: ABCDE, wait: 1s]`);
    expect(run('send').failure.came).toContain('overrun');
    expect(run('type').failure).toBeUndefined();
  });

  test('stops while RTS is off', () => {
    const source = `LXI SP,4000H ! ${USART_9600} ! LXI H,3D00H
GO: CALL GETC ! MOV M,C ! INX H ! MVI A,7 ! OUT 0EDH ! ${DELAY} ! MVI A,27H ! OUT 0EDH ! JMP GO ! ${GETC}`;
    const received = (flowControl) => {
      const machine = firmware(source, obeying(flowControl));
      machine.send('ABCDEF');
      return stored(settle(machine));
    };
    expect([received('rts-cts'), received('none')]).toEqual(['ABCDEF', 'AF']);
  });

  test('stops at XOFF, after the character under way, and starts at XON', () => {
    const source = `LXI SP,4000H ! ${USART_9600} ! MVI C,13H ! CALL PUTC ! ${DELAY} ! MVI C,11H ! CALL PUTC ! JMP $ ! ${PUTC}`;
    const machine = firmware(source, obeying('xon-xoff'));
    machine.send('ABCDEFGH');
    pass(machine, 40);
    expect([6, 7]).toContain(machine.queuedKeys);
    expect(settle(machine).queuedKeys).toBe(0);
  });

  test('a scenario sends and expects any byte', () => {
    const files = {
      'a.asm': `LXI SP,4000H ! ${USART_9600} ! GO: CALL GETC ! CALL PUTC ! JMP GO ! ${GETC} ! ${PUTC}`,
      'm.yaml': 'serial: { interface: rs232, baud: 9600 }',
      f: '\x80\r',
    };
    const run = (steps) => scenarioWith(files, `machine: m.yaml\nprogram: a.asm\nsteps: [${steps}]`).failure;
    expect(
      run('send: "\\xFE", send: [0, 0DH, FFH], send: { file: f }, expect: [FEH, 0], expect: [13, 255, 80H, 13]'),
    ).toBeUndefined();
    expect(run('send: [C1H], expect: [41H]')).toMatchObject({
      expected: '41H within 10 s',
      came: expect.stringContaining('C1H'),
    });
  });

  test('--pace line takes a pipe', () => {
    const cwd = folderWith({ 'a.asm': slow(), 'm.yaml': 'serial: { interface: rs232, baud: 9600 }' });
    const run = (...more) => sbc80(['a.asm', '--machine', 'm.yaml', ...more], { cwd, input: 'ABCDE' }).out;
    expect([run(), run('--pace', 'line')]).toEqual(['ABCDE', 'AE']);
  });
});
