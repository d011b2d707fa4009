import { expect, test } from 'vitest';
import { isOneKey } from '../../src/devices/console-text.js';
import { readScenario, runScenario } from '../../src/index.js';
import { bytes, dialogue, firmware, PUTC, pass, settle, USART_ON, watched } from '../support/machines.js';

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
  expect(failure('type').came).toMatch(/2 typed keys still waiting.*use press/);
});
