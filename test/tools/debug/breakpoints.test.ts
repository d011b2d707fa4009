import { describe, expect, test } from 'vitest';
import { Trap } from '../../../src/core/traps.js';
import { CycleStatus } from '../../../src/hardware/chips/i8080/bus.js';
import { assemble, Debugger, Diskette, Machine, milliseconds } from '../../../src/index.js';
import { Breakpoints } from '../../../src/tools/debug/breakpoints.js';

function watching(...points) {
  const breakpoints = new Breakpoints();
  for (const point of points) breakpoints.add(point);
  return breakpoints;
}

describe('a transfer by another bus master', () => {
  test.each([
    ['write', 0x7fff, true, undefined],
    ['write', 0x8000, true, 'watchpoint 1: 8000H written by another bus master'],
    ['write', 0x8001, true, 'watchpoint 1: 8001H written by another bus master'],
    ['write', 0x8002, true, undefined],
    ['write', 0x8000, false, undefined],
    ['read', 0x8000, false, 'watchpoint 1: 8000H read by another bus master'],
    ['read', 0x8000, true, undefined],
    ['access', 0x8000, true, 'watchpoint 1: 8000H written by another bus master'],
    ['execute', 0x8000, false, undefined],
  ])('with a watch on %s of 8000H-8001H, at %i with write %s, gives %s', (on, address, write, text) => {
    const breakpoints = watching({ on, address: 0x8000, length: 2 });
    breakpoints.noteTransfer({ address, write });
    expect(breakpoints.check([], 0)?.text).toBe(text);
  });

  test('hits only the watchpoint that covers it, and only once', () => {
    const breakpoints = watching({ on: 'write', address: 0x8000 }, { on: 'write', address: 0x8001 });
    breakpoints.noteTransfer({ address: 0x8001, write: true });
    expect(breakpoints.check([], 0).breakpoint.id).toBe(2);
    expect(breakpoints.check([], 0)).toBeUndefined();
  });

  test('from before a run is forgotten', () => {
    const debug = new Debugger(new Machine({ program: assemble(' NOP\n NOP') }));
    debug.breakpoints.add({ on: 'write', address: 0x8000 });
    debug.breakpoints.noteTransfer({ address: 0x8000, write: true });
    debug.go('step');
    expect(debug.pause).toEqual({ reason: 'step' });
  });

  describe('that is a disk controller', () => {
    const READING = `READY: IN   78H
       RRC
       JNC  READY
       LXI  H,0480H ; Read
       SHLD 4000H
       LXI  H,0001H ; one sector of track 0,
       SHLD 4002H
       SHLD 4004H   ; the first,
       MVI  A,50H   ; to 5000H.
       STA  4006H
       XRA  A
       OUT  79H
       MVI  A,40H
       OUT  7AH
       JMP  $`;

    function reading(on, address) {
      const cards = [{ type: 'SBC-016', base: 0x4000 }, { type: 'SBC-201' }];
      const machine = new Machine({ program: assemble(READING), cards, powerOn: 'zero' });
      machine.changeDiskette(0, Diskette.blank('single'));
      const debug = new Debugger(machine);
      debug.breakpoints.add({ on, address });
      debug.go('continue', { until: milliseconds(5000) });
      return debug;
    }

    test.each([
      ['read', 0x4001, 'watchpoint 1: 4001H read by another bus master'],
      ['write', 0x507f, 'watchpoint 1: 507FH written by another bus master'],
      ['write', 0x5080, undefined],
    ])('with a watch on %s of %i, stops with %s', (on, address, text) => {
      expect(reading(on, address).pause.hit?.text).toBe(text);
    });

    test('is found again by a run backwards', () => {
      const debug = reading('write', 0x5000);
      debug.go('continue', { until: milliseconds(5000) });
      debug.reverseContinue();
      expect(debug.pause.hit?.text).toBe('watchpoint 1: 5000H written by another bus master');
    });
  });
});

test.each([
  ['write', 'WRITE', 0x0f, undefined],
  ['write', 'WRITE', 0x11, '07H written to 0011H'],
  ['write', 'WRITE', 0x12, undefined],
  ['write', 'STACK_READ', 0x10, undefined],
  ['read', 'STACK_READ', 0x10, '07H read from 0010H'],
  ['access', 'FETCH', 0x10, undefined],
  ['access', 'HALT', 0x10, undefined],
  ['access', 'INPUT', 0x10, undefined],
  ['in', 'INPUT', 0x1111, '07H read from port 11H'],
  ['in', 'OUTPUT', 0x1010, undefined],
  ['out', 'OUTPUT', 0x1010, '07H written to port 10H'],
])('a watch on %s of 10H-11H takes the cycle %s at %i as %s', (on, status, address, access) => {
  const cycles = [
    { status: CycleStatus.FETCH, address: 0x100, data: 0 },
    { status: CycleStatus[status], address, data: 7 },
  ];
  const hit = watching({ on, address: 0x10, length: 2 }).check(cycles, 0);
  expect(hit?.text).toBe(access && `watchpoint 1: ${access} by the instruction at 0100H`);
});

test.each([
  [{ address: 5, length: 3 }, Trap.FETCH, [5]],
  [{ on: 'write', address: 0xfffe, length: 3 }, Trap.STACK_WRITE, [0xfffe, 0xffff]],
  [{ on: 'write', address: 5 }, Trap.FETCH, []],
  [{ on: 'read', address: 1 }, Trap.FETCH, [0, 0xffff]],
  [{ on: 'access', address: 5, length: 2 }, Trap.WRITE, [5, 6]],
])('%j sets the trap %i at %j, and no older one stays', (point, trap, addresses) => {
  let trapped = [0x1234];
  watching(point).setTraps({
    clear() {
      trapped = [];
    },
    add: (address, kinds) => kinds & trap && trapped.push(address),
  });
  expect(trapped).toEqual(addresses);
});

test.each([
  ['execute', 15],
  ['read', 0x3d00],
])('a new breakpoint on %s stops the fast path', (on, address) => {
  const program = assemble(`
        STA  3D00H
        LXI  B,20000
AGAIN:  DCX  B
        MOV  A,B
        ORA  C
        JNZ  AGAIN
        LDA  3D00H
        MVI  D,1
        HLT`);
  const debug = new Debugger(new Machine({ program, powerOn: 'zero' }));
  debug.breakpoints.add({ on, address });
  debug.go('continue');
  expect(debug.machine.registers).toMatchObject({ pc: 15, d: 0 });
});
