import { expect, test } from 'vitest';
import { assemble, Machine } from '../../../src/index.js';
import { CallStack } from '../../../src/tools/trace/call-stack.js';

function stackAfter(source) {
  const machine = new Machine({ program: assemble(`${source}\n HLT`), engine: 'exact', powerOn: 'zero' });
  const stack = CallStack.of(machine.internals.runner);
  machine.run();
  return { stack, slots: stack.liveSlots(machine.registers.sp) };
}

/** Pushes a word to each of these slots, and leaves the stack pointer at `sp`. */
const pushing = (slots, sp) => `${slots.map((slot) => ` LXI SP,${slot + 2}\n PUSH B\n`).join('')} LXI SP,${sp}`;

test.each([
  [[0x3d00, 0x3e02], 0x3d00, [0x3d00, 0x3e02]],
  [[0x3d00, 0x3e03], 0x3d00, [0x3d00]],
  [[0x3e00], 0x3d00, [0x3e00]],
  [[0x3e01], 0x3d00, []],
])('of the slots %j, the stack at %i has %j, as a gap of over 256 bytes ends it', (pushed, sp, own) => {
  expect(stackAfter(pushing(pushed, sp)).stack.slotsAbove(sp)).toEqual(own);
});

test.each([
  [[0x3e00, 0x3f00], 0x3f00, [0x3f00]],
  [[0x3dff, 0x3f00], 0x3f00, [0x3f00, 0x3dff]],
  [[0x3d00, 0x3e00, 0x3f00], 0x3f00, [0x3f00]],
  [[0x3d00, 0x3f00], 0x3d00, [0x3d00, 0x3f00]],
])('of the slots %j, with SP at %i, %j are live, as those just under SP are abandoned', (pushed, sp, live) => {
  expect(stackAfter(pushing(pushed, sp)).slots).toEqual(live);
});

test('a popped slot remembers who pushed it and who popped it', () => {
  const { stack, slots } = stackAfter(` LXI SP,4000H
 PUSH B
 POP D`);
  expect(slots).toEqual([]);
  expect(stack.pusherOf(0x3ffe)).toMatchObject({ address: 3, opcode: { mnemonic: 'PUSH' } });
  expect(stack.popperOf(0x3ffe)).toMatchObject({ address: 4, opcode: { mnemonic: 'POP' } });
});

test.each([
  ['PUSH PSW', 'XTHL'],
  ['PUSH B', 'PUSH'],
  ['CALL $+3', 'CALL'],
])('after %s and XTHL, the slot belongs to %s', (instruction, mnemonic) => {
  const { stack } = stackAfter(` LXI SP,4000H
 ${instruction}
 XTHL`);
  expect(stack.pusherOf(0x3ffe).opcode.mnemonic).toBe(mnemonic);
});

test('a call is a frame, and a push is not', () => {
  const { stack, slots } = stackAfter(` LXI SP,4000H
 CALL $+3
 PUSH B`);
  expect(stack.framesIn(slots)).toEqual([{ from: 3, returnTo: 6, slot: 0x3ffe, interrupt: false }]);
});

test('only the innermost 256 frames are given', () => {
  const { stack, slots } = stackAfter(` LXI SP,4000H\n${' CALL $+3\n'.repeat(257)}`);
  expect(stack.framesIn(slots)).toHaveLength(256);
});

test.each(['exact', 'fast'])('the %s engine notes a push and a pop that follow a long loop', (engine) => {
  const program = assemble(`
        LXI  SP,4000H
        LXI  B,20000
AGAIN:  DCX  B
        MOV  A,B
        ORA  C
        JNZ  AGAIN
        PUSH B
        POP  D
        HLT`);
  const machine = new Machine({ program, engine, powerOn: 'zero' });
  const stack = CallStack.of(machine.internals.runner);
  machine.run();
  expect(stack.pusherOf(0x3ffe)).toMatchObject({ address: 12, opcode: { mnemonic: 'PUSH' } });
  expect(stack.popperOf(0x3ffe)).toMatchObject({ address: 13, opcode: { mnemonic: 'POP' } });
});
