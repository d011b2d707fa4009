import { describe, expect, test } from 'vitest';
import { DATA_TRAP, FETCH_TRAP, Memory, SPECIAL, STACK_TRAP, TRANSLATED, WAITS } from '../../../src/core/memory.js';
import { Decoder } from '../../../src/core/port-table.js';
import { Trap } from '../../../src/core/traps.js';
import { I8080 } from '../../../src/hardware/chips/i8080/cpu.js';
import { FastPath } from '../../../src/hardware/fast/fast-path.js';
import { commonWaits } from '../../../src/hardware/fast/memory-model.js';
import { assemble, flatten } from '../../../src/index.js';

const ORIGIN = 0x100;
const DATA = 0x2000;
const INTERPRETED = { startAfter: 0, hotAfter: 1 << 30 };
const TRANSLATING = { startAfter: 0, hotAfter: 1 };

/** The fast path alone, with no board. The source comes after a jump, so that it can be translated at once. */
function bench(source, tuning, model = {}) {
  const memory = new Memory();
  const program = `
        ORG  ${ORIGIN - 3}
        JMP  GO
GO:     ${source}
        HLT`;
  memory.bytes.set(flatten(assemble(program)), ORIGIN - 3);
  const cpu = Object.assign(new I8080(undefined).state, { pc: ORIGIN - 3, sp: DATA, h: DATA >> 8, l: 0 });
  const fast = new FastPath(cpu, { memory, flat: false, mostWaits: 3, mostPortWaits: 5, ...model }, tuning);
  /** Gives the states that were run, less those of the first jump. */
  const run = (limit = 1000, int = false) => {
    fast.mayRun(Infinity);
    fast.run(limit, int);
    return cpu.states - 10;
  };
  return { memory, cpu, fast, run };
}

describe.each([
  ['interpreted', INTERPRETED],
  ['translated', TRANSLATING],
])('%s code', (_, tuning) => {
  test.each([
    ['MOV A,M', 'reads', DATA, SPECIAL],
    ['MOV A,M', 'reads', DATA, DATA_TRAP],
    ['MOV M,A', 'writes', DATA, DATA_TRAP],
    ['MOV M,A', 'writes', DATA, TRANSLATED],
    ['LHLD 2000H', 'reads', DATA + 1, DATA_TRAP],
    ['SHLD 2000H', 'writes', DATA + 1, SPECIAL],
    ['POP B', 'reads', DATA + 1, STACK_TRAP],
    ['PUSH B', 'writes', DATA - 2, STACK_TRAP],
    ['LXI B,0', 'reads', ORIGIN, FETCH_TRAP],
    ['LXI B,0', 'reads', ORIGIN + 2, SPECIAL],
  ])('leaves %s to the exact CPU if %s[%i] has the mark %i', (source, table, address, mark) => {
    const { memory, run } = bench(source, tuning, { watched: true });
    memory[table][address] = mark;
    expect(run()).toBe(0);
  });

  test.each([
    ['MOV A,M', 'reads', DATA, STACK_TRAP | FETCH_TRAP | 2, 7 + 2],
    ['MOV A,M', 'reads', DATA + 1, SPECIAL, 7],
    ['MOV M,A', 'writes', DATA, STACK_TRAP | 1, 7 + 1],
    ['POP B', 'reads', DATA + 1, DATA_TRAP | 3, 10 + 3],
    ['PUSH B', 'writes', DATA - 2, DATA_TRAP | 2, 11 + 2],
    ['MVI B,0', 'reads', ORIGIN + 1, FETCH_TRAP | 1, 7 + 1],
    ['MVI B,0', 'reads', ORIGIN + 2, SPECIAL | 3, 7],
  ])('runs %s if %s[%i] has the mark %i, in %i states', (source, table, address, mark, states) => {
    const { memory, run } = bench(source, tuning, { watched: true });
    memory[table][address] = mark;
    expect(run()).toBe(states);
  });

  test.each([
    [[1, 2], 16 + 3],
    [[1, SPECIAL], 0],
  ])('with nobody watching, a word whose bytes have the marks %j is read in %i states', (marks, states) => {
    const { memory, run } = bench('LHLD 2000H', tuning);
    memory.reads.set(marks, DATA);
    expect(run()).toBe(states);
  });

  test.each([
    // The instruction, its states, and its worst case: 3 waits for each byte that it touches, and 5 for a port.
    ['LHLD 2000H', 16, 16 + 5 * 3],
    ['IN 10H', 10, 10 + 2 * 3 + 5],
  ])('starts %s only if its worst case ends before the limit', (source, states, worst) => {
    const statesBefore = (limit) => {
      const { memory, run } = bench(source, tuning);
      memory.ports.steady[0x10] = 1;
      memory.ports.polls[0] = 9;
      return run(10 + limit);
    };
    expect(statesBefore(worst)).toBe(0);
    expect(statesBefore(worst + 1)).toBe(states);
  });

  describe('and IN', () => {
    function reading(changes = {}) {
      const system = bench('IN 10H', tuning, { watched: true });
      const { polls = 2, ...entries } = changes;
      const all = { steady: 1, fixedBits: 0x81, latches: 0x3c, latchedBits: 0x0f, inputWaits: 4, ...entries };
      for (const [table, value] of Object.entries(all)) system.memory.ports[table][0x10] = value;
      system.memory.ports.polls[0] = polls;
      return system;
    }

    test('gives the fixed and the latched bits, with the waits of the port, and counts the poll', () => {
      const { run, cpu, memory } = reading({ traps: Trap.OUTPUT });
      expect(run()).toBe(10 + 4);
      expect(cpu.a).toBe(0x8d);
      expect(memory.ports.polls[0]).toBe(1);
    });

    test.each([{ steady: 0 }, { polls: 1 }, { traps: Trap.INPUT }])('stops at a port with %j', (changes) => {
      expect(reading(changes).run()).toBe(0);
    });
  });

  describe('and OUT', () => {
    function writing(changes = {}) {
      const system = bench('OUT 10H', tuning, { watched: true });
      const { ports } = system.memory;
      const { shownAt = -5000, ...entries } = changes;
      ports.define(Decoder.BYTE, (data) => [0xff, data]);
      const all = { target: 0x10, writableBits: 0x0f, latches: 0x33, outputWaits: 2, ...entries };
      for (const [table, value] of Object.entries(all)) ports[table][0x10] = value;
      ports.shownAt[0] = shownAt;
      system.cpu.a = 0xc5;
      return system;
    }

    test('changes only the writable bits, with the waits of the port', () => {
      const { run, memory } = writing({ watchedBits: 0xf9, traps: Trap.INPUT });
      expect(run()).toBe(10 + 2);
      expect(memory.ports.latches[0x10]).toBe(0x35);
      expect(memory.ports.shownAt[0]).toBe(-5000);
    });

    test('notes when it changed a lamp, with its waits, if the last change was at most 1,024 states before', () => {
      const { run, memory } = writing({ shownBits: 2, shownAt: 10 - 1024 });
      run();
      expect(memory.ports.shownAt[0]).toBe(10 + 2);
    });

    test.each([{ writableBits: 0 }, { watchedBits: 2 }, { traps: Trap.OUTPUT }, { shownBits: 2, shownAt: 10 - 1025 }])(
      'stops at a port with %j',
      (changes) => {
        expect(writing(changes).run()).toBe(0);
      },
    );
  });

  test.each([
    ['JMP $+3', ORIGIN],
    ['NOP', -1],
  ])('that ends after %s has arrived from %i', (source, from) => {
    const { run, fast } = bench(source, tuning);
    run();
    expect(fast.arrivedFrom).toBe(from);
  });
});

describe('the fast path', () => {
  test('starts when it has been asked often enough', () => {
    const { fast } = bench('NOP', { ...INTERPRETED, startAfter: 2 });
    expect(Array.from({ length: 4 }, () => fast.mayRun(1000))).toEqual([false, false, true, true]);
  });

  test('is not worth calling for less than 24 states', () => {
    const { fast } = bench('NOP', INTERPRETED);
    expect(fast.mayRun(23)).toBe(false);
    expect(fast.mayRun(24)).toBe(true);
  });

  test.each([
    ['stopped within 24 states', 'LDA 0', 98, 31],
    ['lasted 24 states', 'MVI A,0\n MVI B,0', 98, 0],
    ['was given little time', 'LDA 0', 97, 0],
  ])('after a run that %s (%j, to state %i), leaves that address alone %i times', (_, source, limit, passes) => {
    const { fast, cpu, run } = bench(source, INTERPRETED);
    run(limit);
    cpu.pc = ORIGIN - 3;
    expect(Array.from({ length: 40 }, () => fast.mayRun(1000)).indexOf(true)).toBe(passes);
  });

  test.each([
    ['its tables are rebuilt', (fast) => fast.forget()],
    ['it is first watched', (fast) => fast.watch()],
    ['a trap is set there', (fast) => fast.dropCodeAt(ORIGIN + 1)],
    ['a byte of it is written', (_, memory) => memory.store(ORIGIN + 1, 0)],
  ])('drops a translation when %s', (_, change) => {
    const { fast, memory, run } = bench('MVI A,1', TRANSLATING);
    run();
    expect([...memory.writes.subarray(ORIGIN, ORIGIN + 3)]).toEqual([TRANSLATED, TRANSLATED, 0]);
    change(fast, memory);
    expect([...memory.writes.subarray(ORIGIN, ORIGIN + 3)]).toEqual([0, 0, 0]);
  });

  test('keeps its translations when a second watcher comes', () => {
    const { fast, memory, run } = bench('NOP', TRANSLATING, { watched: true });
    run();
    fast.watch();
    expect(memory.writes[ORIGIN]).toBe(TRANSLATED);
  });

  test('obeys traps once it is watched', () => {
    const { fast, memory, run } = bench('LDA 2000H', TRANSLATING);
    fast.mayRun(1000);
    fast.watch();
    memory.reads[DATA] = DATA_TRAP;
    expect(run()).toBe(0);
  });

  test('no longer builds in an operand that has been written twice', () => {
    const { memory, cpu, run } = bench('MVI A,1', TRANSLATING);
    const marks = [2, 3, 4].map((operand) => {
      memory.store(ORIGIN + 1, operand);
      Object.assign(cpu, { pc: ORIGIN - 3, states: 0 });
      run(90);
      expect(cpu.a).toBe(operand);
      return memory.writes[ORIGIN + 1];
    });
    expect(marks).toEqual([TRANSLATED, TRANSLATED, 0]);
  });
});

test.each([
  [[WAITS, 2, DATA_TRAP | 2], 2],
  [[1, 2, 2], undefined],
])('the waits common to a table that begins %j, and goes on with 2, are %s', (first, common) => {
  const table = new Uint8Array(0x10001).fill(2, 0, 0x10000);
  table.set(first);
  expect(commonWaits(table)).toBe(common);
});
