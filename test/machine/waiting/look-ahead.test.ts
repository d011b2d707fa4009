import { describe, expect, test } from 'vitest';
import { Memory } from '../../../src/core/memory.js';
import { milliseconds } from '../../../src/index.js';
import { boardLookahead } from '../../../src/machine/waiting/board-lookahead.js';
import { deliver } from '../../../src/machine/waiting/deliver.js';
import { dropsKeys, LookaheadConsole, waitsForKey } from '../../../src/machine/waiting/key-readiness.js';
import { KeyWaitDetector } from '../../../src/machine/waiting/key-wait-detector.js';
import { anchorAt, hasComeRound, isUndoneJournal } from '../../../src/machine/waiting/wait-rule.js';
import { CRT, firmware, pass } from '../../support/machines.js';

function lookAheadAt(source, config = {}) {
  const machine = firmware(source, { powerOn: 'zero', ...config });
  machine.setRegisters({ sp: 0x4000 });
  return boardLookahead(machine.internals.board);
}

/** A loop that does `idle` in each round, and `onKey` with each key in A. */
const polling = (idle, onKey = '') => `
GO:     ${idle}
        IN   0EDH
        ANI  2
        JZ   GO
        IN   0ECH
        ${onKey}
        XRA  A
        JMP  GO`;
const times = (count, line) => Array.from({ length: count }, (_, n) => line.replace('#', n)).join('\n ');

describe('whether a program waits for a key', () => {
  /** A loop that watches a flag, and an interrupt handler. */
  const interrupted = (enable, handler) => `
        ${enable}
GO:     LDA  3C00H
        ORA  A
        JZ   GO
        JMP  $
        ORG  38H
        ${handler}
        EI
        RET`;

  test.each([
    ['a loop of 64 instructions', polling(times(61, 'NOP')), true],
    ['a loop of 65 instructions', polling(times(62, 'NOP')), false],
    ['a loop of 400 that halts', polling(`EI\n HLT\n ${times(395, 'NOP')}`), true],
    ['a loop of 401 that halts', polling(`EI\n HLT\n ${times(396, 'NOP')}`), false],
    ['a loop with 40 variables', polling(`${times(20, 'LDA 3C00H+#')}\n ${times(20, 'STA 3D00H+#')}`), true],
    ['a loop with 41 variables', polling(`${times(21, 'LDA 3C00H+#')}\n ${times(20, 'STA 3D00H+#')}`), false],
    ['a loop that prints', polling('OUT 0ECH'), false],
    ['a loop that writes to a parallel port', polling('OUT 0E4H'), true],
    ['a halt with interrupts disabled', polling('HLT'), false],
    ['five polls on the way to other work', `${times(5, 'IN 0EDH')}\n JMP $`, false],
    ['a loop that never polls', 'JMP $', false],
    ["a loop that the key's interrupt ends", interrupted('EI', 'IN 0ECH\n STA 3C00H'), true],
    ['the same with interrupts disabled', interrupted('DI', 'IN 0ECH\n STA 3C00H'), false],
    ['a handler that only stores the key', interrupted('EI', 'IN 0ECH\n STA 3C01H'), false],
    ['a handler that echoes the key', interrupted('EI', 'IN 0ECH\n OUT 0ECH'), true],
    ['a handler that reads no key', interrupted('EI', 'MVI A,1\n STA 3C00H'), false],
    ['a handler that never returns', interrupted('EI', 'IN 0ECH\n JMP $'), false],
  ])('%s', (_, source, expected) => {
    expect(waitsForKey(lookAheadAt(source), 0x41)).toBe(expected);
  });
});

test.each([
  ['a poll for Ctrl-C', polling('', 'CPI 3\n JZ $'), 0x41, true],
  ['the same poll, given Ctrl-C', polling('', 'CPI 3\n JZ $'), 3, false],
  ['a poll for the last printing key', polling('', "CPI '~'\n JZ $"), 0x41, false],
  ['a poll for Enter', polling('', 'CPI 13\n JZ $'), 0x41, false],
  ['a poll that pushes the key and pops it', polling('', 'PUSH PSW\n POP PSW'), 0x41, true],
  ['a poll that keeps only the last key', polling('', 'STA 3C00H'), 0x41, true],
  ['a poll that stores each key', polling('', 'MOV M,A\n INX H'), 0x41, false],
  ['a poll that sends each key to a port', polling('', 'OUT 0E4H'), 0x41, false],
  ['a poll that echoes', polling('', 'OUT 0ECH'), 0x41, false],
  ['"press any key"', polling('', 'MVI A,1\n STA 3C00H'), 0x41, false],
  ['a program that is about to print', 'OUT 0ECH', 0x41, true],
  ['a program that prints after it has read a card', 'IN 10H\n OUT 0ECH', 0x41, false],
])('whether %s drops keys', (_, source, key, expected) => {
  expect(dropsKeys(lookAheadAt(source, { cards: [{ type: 'SBC-508', base: 0x10 }] }), [key])).toBe(expected);
});

test.each([
  ['IN 0EDH', 0x07],
  ['IN 0ECH', 0x41],
  ['IN 0E8H', 0xff],
  ['IN 11H', 0x5a],
  ['IN 20H', 0x00],
])('in a look-ahead with a key waiting, %s gives %i', (source, value) => {
  const run = lookAheadAt(source, { cards: [{ type: 'SBC-508', base: 0x10, inputs: [0, 0x5a] }] })(
    new LookaheadConsole([0x41]),
  );
  run.step();
  expect(run.state.a).toBe(value);
});

describe('the rule for a wait', () => {
  const CPU = { pc: 0, sp: 0, a: 0, f: 0, b: 0, c: 0, d: 0, e: 0, h: 0, l: 0, inte: false, interrupted: false };
  const unchanged = { isAsBefore: () => true };

  test('every bit of every register counts', () => {
    const states = Object.entries(CPU).flatMap(([name, zero]) => {
      const width = ['pc', 'sp'].includes(name) ? 16 : 8;
      const values = zero === false ? [true] : Array.from({ length: width }, (_, bit) => 1 << bit);
      return values.map((value) => ({ ...CPU, [name]: value }));
    });
    expect(new Set(states.map((state) => anchorAt(state).join())).size).toBe(states.length);
    expect(states.filter((state) => hasComeRound(state, anchorAt(CPU), unchanged))).toEqual([]);
  });

  test('a byte may change, if it ends as it began', () => {
    const journal = [0x105, 0x106];
    expect(isUndoneJournal(journal, Uint8Array.of(0, 5))).toBe(true);
    expect(isUndoneJournal(journal, Uint8Array.of(0, 6))).toBe(false);
  });

  test('a CP/M program waits when its polls change nothing, and not while it changes memory', () => {
    const memory = new Memory();
    const detector = new KeyWaitDetector(CPU, memory);
    const pollsAdding = (step) =>
      Array.from({ length: 40 }, () => {
        memory.bytes[0] += step;
        return detector.poll();
      });
    expect(pollsAdding(1)).not.toContain(true);
    detector.disturb();
    expect(pollsAdding(0).at(-1)).toBe(true);
    detector.disturb();
    expect(detector.poll()).toBe(false);
  });
});

test.each([
  ['line', true, ['send']],
  ['lossless', true, ['press', 'press']],
  ['lossless', false, ['type']],
])('two keys at the pace %s, with live %s, go by %j', (pace, live, expected) => {
  const calls = [];
  const target = Object.fromEntries(['send', 'press', 'type'].map((name) => [name, () => calls.push(name)]));
  deliver(target, Uint8Array.of(1, 2), pace, live);
  expect(calls).toEqual(expected);
});

describe('firmware whose loop is too large to be seen as a wait', () => {
  const busy = (loop, config = {}) =>
    firmware(
      `
        MVI  A,4EH
        OUT  0EDH
        MVI  A,27H
        OUT  0EDH
        ${loop}`,
      { ...CRT, ...config },
    );
  const LARGE_ECHO = polling(`INX H\n ${times(70, 'NOP')}`, 'OUT 0ECH');

  test('gets each line after a quiet second, and the keys within it sooner', () => {
    const machine = busy(LARGE_ECHO);
    machine.type('a\rb');
    const printedAt = (ms) => {
      machine.run({ until: milliseconds(ms), stopWhenIdle: false });
      return machine.printed;
    };
    expect(printedAt(1000)).toBe('');
    expect(printedAt(1040)).toBe('a');
    expect(printedAt(1100)).toBe('a\r');
    expect(printedAt(2050)).toBe('a\r');
    expect(printedAt(2150)).toBe('a\rb');
  });

  test.each([
    [{}, 1],
    [{ interrupts: ['rxrdy'] }, 0],
  ])('and that never polls, with %j, leaves %i keys waiting', (config, left) => {
    const machine = busy('GO: INX H\n JMP GO', config);
    machine.type('a');
    pass(machine, 1500);
    expect(machine.queuedKeys).toBe(left);
  });
});
