import { expect, test } from 'vitest';
import { assemble, binaryImage } from '../../../src/index.js';
import { anotherBoard, faultsOfRun, wrongProcessor } from '../../../src/tools/revive/verdict.js';

test.each([
  ['SIM after MVI A', [0x3e, 0x0f, 0x30, 0xf5], /8085.*30H at 0002H, which is RIM or SIM/],
  ['JR NC backwards', [0, 0, 0x30, 0xf5], /Z80.*30H at 0002H/],
  ['JR NZ after MVI A', [0x3e, 0x0f, 0x20, 0xe8], /Z80/],
  ['RIM before RST 4', [0, 0, 0x20, 0xe7], /8085/],
  ['RIM before EI', [0, 0, 0x20, 0xfb], /8085/],
  ['RIM before CPI', [0, 0, 0x20, 0xfe], /8085/],
  ['a prefix', [0, 0, 0xed, 0], /Z80/],
])('the processor is told by %s', (_, bytes, verdict) => {
  expect(wrongProcessor(binaryImage(bytes), { executed: new Set([0, 2]) })).toMatch(verdict);
});

function faults(run, source = ' LDA 400H\n JMP $', cuts = []) {
  const record = {
    executed: new Set([0]),
    ports: new Map(),
    warnings: [],
    isWritten: () => false,
    missingReads: new Set(),
    ...run,
  };
  return faultsOfRun({ image: assemble(source), cuts, part: '2708' }, record);
}

test.each([
  ['runs into erased bytes', { runaway: { from: 1, to: 2 } }, /from 0001H the firmware goes to 0002H, which is erased/],
  ['runs into an empty socket', { runaway: { from: 1, to: 0x400 } }, /0400H, where no dump is/],
  ['reads an empty socket', { missingReads: new Set([0x400]) }, /reads 0400H, in an empty socket/],
])('firmware that %s has a fault', (_, run, fault) => {
  expect(faults(run)).toEqual([expect.stringMatching(fault)]);
});

test.each([
  ['does nothing', {}],
  ['reads an empty address that it does not name', { missingReads: new Set([0x401]) }],
])('firmware that %s has no fault', (_, run) => {
  expect(faults(run)).toEqual([]);
});

test('a read at a cut shows that the dump is short', () => {
  expect(faults({ missingReads: new Set([2]) }, undefined, [2])).toEqual([
    'the firmware reads 0002H, past the end of a dump, which is cut short',
  ]);
});

test.each([
  ['0FFFH', ['the code jumps to 3 places from 0400H on, where no dump is: an EPROM is missing']],
  ['1000H', []],
  ['400H', []],
])('three jumps to different empty places in ROM show a missing part: %s', (target, expected) => {
  const source = `
    LXI H,600H
    JZ 500H
    CZ 400H
    JMP ${target}`;
  expect(faults({}, source)).toEqual(expected);
});

test.each([
  [0x2100, [2], true],
  [0x0800, [], true],
  [0x2100, [2, 0xec], false],
  [0x4000, [2], false],
  [0x3c00, [2], true],
  [0x8000, [], false],
  [undefined, [2], false],
])('a stack at %s with the ports %j means another board: %s', (stack, ports, isAnother) => {
  expect(anotherBoard({ stack, ports: ports.map((port) => ({ port })) }, []) !== undefined).toBe(isAnother);
});
