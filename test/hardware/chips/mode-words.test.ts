import { describe, expect, test } from 'vitest';
import { decodeMode, encodeMode, formatOf } from '../../../src/hardware/chips/i8251-registers.js';
import { Circuit, I8255 } from '../../../src/index.js';

describe("the 8251's mode instruction", () => {
  test.each([
    [0x0e, 1],
    [0x8e, 1.5],
    [0x8d, 2],
    [0xcf, 2],
    [0x8c, 0],
  ])('%i has %f stop bits', (word, stopBits) => {
    expect(decodeMode(word).stopBits).toBe(stopBits);
  });

  test.each([0x41, 0x56, 0xba, 0xcf])('%i comes back from its format', (word) => {
    const mode = decodeMode(word);
    expect(encodeMode(formatOf(mode, 1), mode.factor)).toBe(word);
  });
});

describe('an 8255', () => {
  const [A, B, C, CONTROL] = [0, 1, 2, 3];
  const INTR_A = 0x08;
  const [SET_INTR_A, RESET_INTR_A, SET_INTE_A, RESET_INTE_A] = [0x07, 0x06, 0x09, 0x08];

  function programmed(...words) {
    const circuit = new Circuit();
    const ppi = new I8255(circuit);
    for (const word of words) ppi.write(CONTROL, word);
    return { circuit, ppi };
  }

  test.each([
    [0x80, [true, true, true]],
    [0xa0, [false, true, false]],
    [0x84, [true, false, false]],
    [0xc0, [false, true, false]],
  ])('in mode %i has no handshake in the ports %j', (word, plain) => {
    const { ppi } = programmed(word);
    expect([A, B, C].map((port) => ppi.isPlain(port))).toEqual(plain);
  });

  test('takes both mode codes 10 and 11 for mode 2', () => {
    expect(programmed(0xe0).ppi.mode).toEqual(programmed(0xc0).ppi.mode);
  });

  test.each([
    ['set', [SET_INTR_A], INTR_A],
    ['set and reset', [SET_INTR_A, RESET_INTR_A], 0],
    ['reset and set', [RESET_INTR_A, SET_INTR_A], INTR_A],
    ['set, and then INTE is set', [SET_INTR_A, SET_INTE_A], INTR_A],
    ['set, and then INTE is reset', [SET_INTR_A, RESET_INTE_A], 0],
    ['set, and then another bit is reset', [SET_INTR_A, 0x0e], INTR_A],
    ['set before a mode word', [SET_INTR_A, 0xb0], 0],
  ])('with a strobed input whose INTR is %s', (_, words, intr) => {
    expect(programmed(0xb0, ...words).ppi.read(C) & INTR_A).toBe(intr);
  });

  test('clears its input latches at a mode word', () => {
    const { ppi } = programmed(0xb6);
    for (const levels of [0xebffff, 0xffffff]) ppi.inputs.set(levels);
    expect([A, B].map((port) => ppi.peek(port))).toEqual([0xff, 0xff]);
    ppi.write(CONTROL, 0xb6);
    expect([A, B].map((port) => ppi.peek(port))).toEqual([0, 0]);
  });

  test.each([
    ['a new byte in the latch of an input', A, 1, true],
    ['the same byte', A, 0, false],
    ['a mode word that moves no line', CONTROL, 0x9b, true],
  ])('counts %s as a change: %#', (_, register, data, expected) => {
    const { ppi, circuit } = programmed();
    const before = circuit.scheduler.changes;
    ppi.write(register, data);
    expect(circuit.scheduler.changes !== before).toBe(expected);
  });

  test('has its mode again after a restore', () => {
    const { ppi, circuit } = programmed(0xa0);
    const saved = circuit.save();
    ppi.reset();
    circuit.load(saved);
    expect(ppi.mode.modeA).toBe(1);
  });
});
