import { describe, expect, test } from 'vitest';
import { assemble, Debugger, diskSystem, Machine, milliseconds, saveSnapshot } from '../../../src/index.js';
import { describeChips } from '../../../src/tools/debug/chip-state.js';
import { bootable } from '../../support/disks.js';
import { firmware, pass, USART_ON, watched } from '../../support/machines.js';

const NESTED = `
  LXI SP,4000H ! MVI B,3
AGAIN: CALL OUTER ! DCR B ! JNZ AGAIN
DONE: JMP DONE
OUTER: PUSH B ! CALL INNER
BACK: POP B ! RET
INNER: MOV A,B ! STA 3D00H ! OUT 0EBH
LEAVE: RET`;

function debugging(source = NESTED, config = {}) {
  const debug = new Debugger(firmware(source, config));
  const where = () => debug.symbols.describe(debug.machine.registers.pc).slice(6);
  return { debug, machine: debug.machine, where, at: (name) => debug.symbols.lookUp(name) };
}

const stateOf = (machine) => JSON.parse(saveSnapshot(machine)).crc32;

describe('forwards', () => {
  test('a breakpoint stops only when its condition holds', () => {
    const { debug, machine, where, at } = debugging();
    debug.breakpoints.add({ address: at('INNER'), condition: 'B == 1 && [3D00H] = 2' });
    expect([debug.go('continue'), where(), machine.registers.b]).toEqual(['break', 'INNER', 1]);
    expect(debug.go('continue')).toBe('idle');
  });

  test('a condition may use a label that has the name of a function', () => {
    const { debug, at } = debugging('NOP ! NOP\nWORD: JMP WORD');
    debug.breakpoints.add({ address: at('WORD'), condition: 'WORD == 2 && WORD(WORD + 1) == 2' });
    expect(debug.go('continue')).toBe('break');
  });

  test.each([
    ['write', 0x3d00, '03H written to 3D00H'],
    ['read', 0x3ffc, 'read from 3FFCH'],
    ['out', 0xeb, '03H written to port EBH'],
  ])('a watchpoint on %s', (on, address, text) => {
    const { debug } = debugging();
    debug.breakpoints.add({ on, address });
    debug.go('continue');
    expect(debug.pause.hit.text).toContain(text);
  });

  test('step in, over and out, with the call stack', () => {
    const { debug, where } = debugging();
    const go = (goal) => {
      debug.go(goal);
      return [where(), ...debug.callStack.map(({ from }) => debug.symbols.describe(from).slice(6))].join(' < ');
    };
    expect(['step', 'step', 'over', 'over', 'over', 'step', 'step', 'step', 'out', 'out'].map(go).slice(1)).toEqual([
      'AGAIN',
      'AGAIN+3',
      'AGAIN+4',
      'AGAIN',
      'OUTER < AGAIN',
      'OUTER+1 < AGAIN',
      'INNER < OUTER+1 < AGAIN',
      'BACK < AGAIN',
      'AGAIN+3',
    ]);
  });

  test('an interrupt is a frame, and stepping over runs its handler', () => {
    const { debug, machine, where } = debugging(
      'LXI SP,4000H ! EI ! NOP ! HERE: NOP ! NOP ! ORG 38H ! ISR: INR B ! RET',
    );
    machine.drivePins('J1-49', 0);
    for (let i = 0; i < 4; i++) debug.go('step');
    expect([where(), debug.callStack]).toEqual(['ISR', [expect.objectContaining({ interrupt: true, returnTo: 5 })]]);
    debug.stepBack();
    debug.go('over');
    expect(where()).toBe('HERE');
  });

  test('step by machine cycle', () => {
    const { debug, machine } = debugging('LXI SP,4000H ! PUSH B ! NOP', { powerOn: 'zero' });
    const cycles = Array.from({ length: 6 }, () => [debug.stepCycle(), machine.registers.pc]);
    expect(cycles.map(([{ status, address }, pc]) => [status, address, pc])).toEqual([
      [0xa2, 0, 0],
      [0x82, 1, 0],
      [0x82, 2, 3],
      [0xa2, 3, 3],
      [4, 0x3fff, 3],
      [4, 0x3ffe, 4],
    ]);
  });

  test('looking never disturbs the machine, and nor does the debugger itself', () => {
    const [plain, looked] = [0, 1].map(() => firmware(`${USART_ON} ! GO: INX B ! JMP GO`));
    for (const machine of [plain, looked]) pass(machine, 1);
    const debug = new Debugger(looked);
    for (const machine of [plain, looked]) machine.press(0x41);
    plain.run({ until: milliseconds(1500) });
    while (looked.now < milliseconds(1500)) {
      debug.go('continue', { until: Math.min(looked.now + milliseconds(70), milliseconds(1500)) });
      describeChips(looked);
      debug.calculator.value('[8000H] + WORD(3D00H)');
    }
    expect([stateOf(looked), looked.warned]).toEqual([stateOf(plain), []]);
    expect(Object.fromEntries(describeChips(looked)['8251 at ECH'])).toMatchObject({
      mode: 'CFH: asynchronous, clock / 64, 2 stop bits, 8 data bits, no parity',
      status: '07H: TxRDY RxRDY TxE',
      received: '41H',
    });
  });
});

describe('backwards', () => {
  test('each step back restores the state from before that step', () => {
    const { debug, machine } = debugging();
    const states = [];
    for (let n = 0; n < 8; n++) {
      states.unshift(stateOf(machine));
      debug.go('step');
    }
    for (const expected of states) {
      debug.stepBack();
      expect(stateOf(machine)).toBe(expected);
    }
  });

  test('reverse continue finds each earlier hit, and then the beginning', () => {
    const { debug, machine, at } = debugging();
    debug.go('continue');
    debug.breakpoints.add({ address: at('LEAVE') });
    const found = [1, 2, 3, 4].map(() => {
      debug.reverseContinue();
      return debug.pause.reason === 'beginning'
        ? machine.states
        : [machine.readMemory(0x3d00)[0], debug.callStack.length];
    });
    expect(found).toEqual([[1, 2], [2, 2], [3, 2], 0]);
  });

  test('typed input is replayed, output is not printed twice, and new input starts a new future', () => {
    const machine = watched();
    const debug = new Debugger(machine);
    for (const keys of ['', 'S3D00 11\r', 'S3D00 22\r']) {
      machine.type(keys);
      debug.go('continue');
    }
    const [end, printed, ended] = [stateOf(machine), machine.printed, machine.now];
    const watch = debug.breakpoints.add({ on: 'write', address: 0x3d00 });
    debug.reverseContinue();
    debug.reverseContinue();
    expect(machine.readMemory(0x3d00)[0]).toBe(0x11);
    debug.breakpoints.remove(watch.id);
    debug.go('continue', { until: ended, stopWhenIdle: false });
    expect([stateOf(machine), machine.printed]).toEqual([end, printed]);
    debug.reverseContinue();
    machine.type('S3D00 33\r');
    debug.go('continue');
    expect(machine.readMemory(0x3d00)[0]).toBe(0x33);
  });

  test('a write to a diskette is undone, and done again', () => {
    const diskette = bootable(
      'MVI A,LOW IOPB ! OUT 79H ! MVI A,HIGH IOPB ! OUT 7AH ! JMP $ ! IOPB: DB 80H,6,1,9,1 ! DW 3000H',
    );
    const debug = new Debugger(new Machine(diskSystem([diskette])));
    const written = () => diskette.sector(9, 1).data[0];
    debug.go('continue');
    const before = written();
    debug.breakpoints.add({ address: 0x3000 });
    debug.reverseContinue();
    const undone = written();
    debug.go('continue');
    expect([before, undone, written()]).toEqual([0x3e, 0xe5, 0x3e]);
  });

  test('history stays under its cap, and still reaches the beginning', () => {
    const { debug, machine } = debugging('GO: INX B ! JMP GO');
    for (let i = 0; i < 700; i++) {
      debug.go('continue', { until: machine.now + 1000 });
      debug.history.checkpoint();
    }
    expect(debug.history.checkpoints.length * 128 * 1024).toBeLessThanOrEqual(64 << 20);
    debug.reverseContinue();
    expect(machine.states).toBe(0);
  });
});

test.each([
  ['1 && 2', 1],
  ['0 || 4', 1],
  ['1 || 0 && 0', 1],
  ['2 && 1 | 4', 1],
  ['!2', 0],
  ['!0 + 1', 2],
  ['!!5', 1],
  ['CY == (A == 2)', 1],
  ['CY == A < 3', 1],
  ['1 << 1 + 1', 4],
  ['0 && 1 / 0', 0],
  ['A EQ 2', 0xffff],
  ["'!' != '&'", 1],
])('with A = 2 and the carry set, %s is %i', (expression, value) => {
  const { debug } = debugging('MVI A,2 ! STC ! JMP $');
  debug.go('continue');
  expect(debug.calculator.value(expression)).toBe(value);
});

test.each([
  ['a busy loop', 'GO: INX B ! JMP GO', 2500 * (5 + 10)],
  ['a waiting loop', 'GO: NOP ! JMP GO', 2500 * (4 + 10)],
])('back 5000 in %s goes back 2,500 rounds', (_, source, states) => {
  const { debug, machine } = debugging(source);
  debug.go('continue', { until: milliseconds(300), stopWhenIdle: false });
  const before = machine.states;
  Array.from(debug.steppingBack(5000));
  expect(before - machine.states).toBe(states);
});

test('a reset empties the call stack', () => {
  const { debug, machine, at } = debugging();
  debug.breakpoints.add({ address: at('INNER') });
  debug.go('continue');
  machine.reset();
  expect(debug.callStack).toEqual([]);
});

describe('habits of real source', () => {
  const debugging = (source) => new Debugger(new Machine({ program: assemble(source) }));

  test("a breakpoint in a macro's body stops in each expansion, and in those of a macro that calls it", () => {
    const { symbols } = debugging(
      'BUMP MACRO\n INR B\n INR C\n ENDM\nTWICE MACRO\n NOP\n BUMP\n ENDM\n BUMP\n TWICE\n HLT',
    );
    const at = (line) => symbols.addressesOf(() => true, line).addresses;
    expect([at(3), at(7), at(10)]).toEqual([[1, 4], [3], [2]]);
  });

  test('out leaves a routine that was reached by PUSH and PCHL', () => {
    const debug = debugging(
      'LXI SP,4000H\nLXI D,BACK\nPUSH D\nLXI H,CMD\nPCHL\nBACK: HLT\nCMD: CALL SUB1\nJMP SUB1\nSUB1: RET',
    );
    for (let n = 0; n < 5; n++) debug.go('step');
    debug.refuseOutsideCall();
    expect([debug.go('out'), debug.machine.registers.pc]).toEqual(['break', debug.symbols.lookUp('BACK')]);
  });
});

test('a call stack that is loaded holds no call that was made since it was saved', () => {
  const { debug, at } = debugging('LXI SP,4000H ! CALL INNER\nINNER: JMP INNER');
  debug.go('step');
  const before = debug.history.stack.save();
  debug.breakpoints.add({ address: at('INNER') });
  debug.go('continue');
  expect(debug.history.stack.save()).not.toEqual(before);
  debug.history.stack.load(before);
  expect(debug.history.stack.save()).toEqual(before);
});
