import { describe, expect, test } from 'vitest';
import { FETCH_TRAP, Memory } from '../../../src/core/memory.js';
import { FlowGraph } from '../../../src/hardware/fast/flow-graph.js';
import { findRegion } from '../../../src/hardware/fast/region-finder.js';
import { assemble, flatten } from '../../../src/index.js';

/** The region that grows from address 0. `hot` has the addresses that jumps have been seen to reach. */
function regionOf(source, { hot = [], volatile = [], sources = {}, watched = false, reads = {} } = {}) {
  const memory = new Memory();
  memory.bytes.set(flatten(assemble(source)));
  Object.assign(memory.reads, reads);
  const heat = new Uint32Array(0x10000);
  for (const address of hot) heat[address] = 1;
  return findRegion(0, memory, {
    heat,
    sources: Object.assign(new Uint16Array(0x10000), sources),
    isVolatile: (address) => volatile.includes(address),
    watched,
  });
}

const addressesOf = (blocks) => blocks.map(({ address }) => address);

describe('a region', () => {
  const BRANCH = `
        JZ   FAR
        NOP
        HLT
FAR:    INR  A
        HLT`;

  test.each([
    [[], [0, 1, 2]],
    [[3], [0, 1, 2, 3]],
    [[5], [0, 1, 2, 5]],
  ])('follows only the ways that have run: with %j hot, it has the bytes %j', (hot, bytes) => {
    expect([...regionOf(BRANCH, { hot }).bytes]).toEqual(bytes);
  });

  test('has the operand and the waits of each fetch', () => {
    const { roots } = regionOf(' LXI B,1234H\n HLT', { reads: { 0: 1, 1: 2, 2: 4, 3: 8 } });
    expect(roots[0].instructions).toMatchObject([{ address: 0, data: 0x1234, fetchWaits: 7, patched: false }]);
  });

  test.each([
    ['a halt', ' HLT', {}],
    ['a fetch trap', ' NOP', { reads: { 0: FETCH_TRAP } }],
    ['a jump whose opcode keeps changing', ' JMP 0', { volatile: [0] }],
    ['an opcode that keeps changing, while traps may be set', ' NOP', { volatile: [0], watched: true }],
  ])('cannot begin at %s', (_, source, profile) => {
    expect(regionOf(source, profile)).toBeUndefined();
  });

  test.each([
    ['operand', 2, [0]],
    ['opcode', 0, []],
  ])('does not depend on an %s that keeps changing', (_, address, bytes) => {
    expect([...regionOf(' LXI B,0\n HLT', { volatile: [address] }).bytes]).toEqual(bytes);
  });

  test('ends after 800 instructions in a straight line', () => {
    expect(regionOf(' NOP').bytes.size).toBe(800);
  });

  test.each([
    [399, true],
    [400, false],
  ])('with %i instructions takes another block: %s', (size, grows) => {
    const source = `
        REPT ${size - 1}
        NOP
        ENDM
        JMP  1000H`;
    expect(regionOf(source, { hot: [0x1000] }).bytes.has(0x1000)).toBe(grows);
  });

  test('begins a new block where a jump has been seen to arrive', () => {
    const [first] = regionOf(' NOP\n NOP\n HLT', { hot: [0, 1] }).roots;
    expect(first.instructions).toHaveLength(1);
    expect(first.next.block.address).toBe(1);
  });

  test('expects a routine to return to its caller', () => {
    const source = `
        CALL WORK
        NOP
        HLT
WORK:   RET`;
    const routine = regionOf(source, { hot: [3, 5] }).roots[0].taken.block;
    expect(routine.calls).toEqual([3]);
    expect(routine.taken.block).toMatchObject({ address: 3, calls: [] });
  });

  test('copies calls four deep, and no deeper', () => {
    const source = `
        REPT 6
        CALL $+3
        ENDM
        HLT`;
    const depths = [];
    const [root] = regionOf(source, { hot: [3, 6, 9, 12, 15] }).roots;
    for (let block = root; block; block = block.taken.block) depths.push(block.calls.length);
    expect(depths).toEqual([0, 1, 2, 3, 4, 0]);
  });

  test('can be entered at each place that its PCHL has led to', () => {
    const source = `
        NOP
        PCHL
        RET
        RET
        RET`;
    expect(addressesOf(regionOf(source, { sources: { 2: 1, 3: 1, 4: 9 } }).roots)).toEqual([0, 2, 3]);
  });

  test('has at most 96 entries', () => {
    const source = `
        NOP
        REPT 200
        PCHL
        ENDM`;
    const sources = Object.fromEntries(Array.from({ length: 150 }, (_, n) => [n + 2, 1]));
    expect(regionOf(source, { sources }).roots).toHaveLength(96);
  });
});

describe('a flow graph', () => {
  /** Block n has the address n, and edges to the blocks in `targets[n]`. */
  function graphOf(...targets) {
    const blocks = targets.map((_, address) => ({ address, calls: [], instructions: [] }));
    for (const [n, list] of targets.entries()) {
      const [taken, next] = list.map((address) => ({ address, block: blocks[address] }));
      Object.assign(blocks[n], { taken, next });
    }
    return new FlowGraph([blocks[0]]);
  }

  test('finds where the two arms of a branch join', () => {
    const graph = graphOf([1, 2], [3], [3], []);
    expect(addressesOf(graph.joinsUnder(graph.roots[0]))).toEqual([3]);
    expect(graph.loopHeads.size).toBe(0);
  });

  test('finds the head of each nested loop', () => {
    const graph = graphOf([1], [2], [2, 3], [1]);
    expect(addressesOf([...graph.loopHeads]).sort()).toEqual([1, 2]);
    expect(graph.roots).toHaveLength(1);
  });

  test('gives a loop with two ways in an entry of its own', () => {
    const graph = graphOf([1, 2], [2], [1]);
    expect(addressesOf(graph.roots)).toEqual([0, 1]);
    expect(graph.loopHeads.size).toBe(0);
  });
});
