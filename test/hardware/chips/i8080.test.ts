import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { checkVector, readVectors } from '../../../scripts/vector-check.js';
import { OPCODES } from '../../../src/hardware/chips/i8080/opcodes.js';
import { flatten, I8080 } from '../../../src/index.js';
import { code } from '../../support/machines.js';
import { describeWith, ROOT, SHARED } from '../../support/needs.js';

function bare(source, pins = {}) {
  const ram = flatten(code(source), 0, 0x10000);
  const cpu = new I8080({
    read: (status, address) => (status & 0x80 ? ram[address] : 0xff),
    write: (_, address, data) => ram.set([data], address),
    hold: () => 0,
    interrupt: () => false,
    ...pins,
  });
  const run = (steps) => {
    for (let i = 0; i < steps; i++) cpu.step();
    return cpu.state;
  };
  return { cpu, ram, run };
}

describeWith('../shared', 'the pin-level vectors', () => {
  const file = (name) => join(SHARED, `cpu-vectors/${name}.jsonl.gz`);

  test.each([
    ['instructions', 16320],
    ['interrupts', 1941],
  ])('npm run vectors passes %s', (name, total) => {
    const { stdout, status } = spawnSync('npm', ['run', '-s', 'vectors', '--', file(name)], {
      cwd: ROOT,
      encoding: 'utf8',
    });
    expect([stdout, status]).toEqual([`${total} passed, 0 failed\n`, 0]);
  });

  test('a change to any field of a vector is noticed', () => {
    const vector = readVectors(file('instructions')).find(({ name }) => name === 'E3 0');
    const changes = [
      ...[0, 1, 2, 3, 4].map((field) => (copy) => copy.cycles[3][field]++),
      (copy) => copy.final.l++,
      (copy) => copy.final.inte++,
      (copy) => copy.final.ram[1][1]++,
      (copy) => copy.states++,
    ];
    for (const change of changes) {
      const copy = structuredClone(vector);
      change(copy);
      expect(checkVector(copy)).toContain('E3 0');
    }
  });

  test('the opcode table has the states of every vector', () => {
    for (const { name, states, cycles } of readVectors(file('instructions'))) {
      const opcode = OPCODES[Number.parseInt(name, 16)];
      const waits = cycles.reduce((sum, cycle) => sum + cycle[4], 0);
      const taken = cycles.some(([status]) => status & 0x04);
      expect(states - waits, name).toBe(taken ? opcode.statesTaken : opcode.states);
    }
  });
});

describe('faults that other emulators had', () => {
  test('AND sets AC from bit 3 of either operand', () => {
    expect(bare('MVI A,1 ! ANI 8').run(2).f).toBe(0x56);
  });

  test('DAA keeps a carry that was set', () => {
    const { a, f } = bare('MVI A,81H ! ADI 81H ! DAA').run(3);
    expect([a, f & 1]).toEqual([0x62, 1]);
  });

  test('with INT held, the RET after EI runs, so the stack does not grow', () => {
    const { run } = bare('LXI SP,100H ! EI ! JMP $ ! ORG 38H ! EI ! RET', { interrupt: () => true });
    run(1);
    expect(new Set(Array.from({ length: 100 }, () => run(1).sp))).toEqual(new Set([0x100, 0xfe]));
  });

  test('an interrupt of HLT pushes the address after it', () => {
    const { run, ram } = bare('LXI SP,100H ! EI ! HLT ! INR B', { interrupt: (state) => state > 30 });
    while (run(1).pc !== 0x38);
    expect([...ram.subarray(0xfe, 0x100)]).toEqual([5, 0]);
  });
});

test('HOLD delays the next machine cycle, and is no part of it', () => {
  const holds = [0, 6, 0];
  const { cpu, run } = bare('LXI H,0', { hold: () => holds.shift() });
  cpu.cycles = [];
  expect(run(1).states).toBe(16);
  expect(cpu.cycles.map(({ start, states }) => [start, states])).toEqual([
    [0, 4],
    [10, 3],
    [13, 3],
  ]);
});

test('reset clears PC, INTE and halt, and keeps the registers', () => {
  const { cpu, run } = bare('MVI B,7 ! EI ! HLT');
  expect(run(3)).toMatchObject({ states: 7 + 4 + 7, halted: true });
  cpu.reset();
  expect(cpu.state).toMatchObject({ pc: 0, inte: false, halted: false, b: 7 });
});
