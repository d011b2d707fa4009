import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { assemble, Debugger, diskSystem, Machine, milliseconds, saveSnapshot } from '../../../src/index.js';
import { describeChips } from '../../../src/tools/debug/chip-state.js';
import { folderWith, sbc80, startOnTerminal, startSbc80, until } from '../../support/command.js';
import { bootable } from '../../support/disks.js';
import { EXAMPLES, exampleConfig } from '../../support/examples.js';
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
  test.each([['the monitor', {}], ...EXAMPLES.map((name) => [name, exampleConfig(name)])])(
    'in %s, N steps forward and N back restore the same state',
    (_, config) => {
      fc.assert(
        fc.property(
          fc.noBias(fc.nat(milliseconds(config.program?.segments[0].address === 0 ? 60 : 2500))),
          fc.integer({ min: 1, max: 12 }),
          (start, steps) => {
            const debug = new Debugger(new Machine(config));
            debug.machine.type('D0,1\r');
            debug.go('continue', { until: start, stopWhenIdle: false });
            const states = [stateOf(debug.machine)];
            while (states.length <= steps && debug.go('step') === 'break') states.push(stateOf(debug.machine));
            if (states.length <= steps) return;
            for (const expected of states.slice(0, -1).reverse()) {
              debug.stepBack();
              expect(stateOf(debug.machine)).toBe(expected);
            }
          },
        ),
        { numRuns: 6 },
      );
    },
  );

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

describe('sbc80 debug', () => {
  const SOURCE = "\tORG 3D00H\nSTART:\tLXI SP,4000H\n\tMVI C,'A'\nAGAIN:\tCALL 3FAH\n\tINR C\n\tJMP AGAIN\n";

  test('takes commands from a pipe', () => {
    const cwd = folderWith({ 'a.asm': SOURCE });
    const input =
      "break a.asm:5 if C = 'C'\nc\nback\nstack\nset C = 58H\nprint C+1\nlist AGAIN 1\nmemory 3D00 3\nchips\nrc\nsave s.json\nhelp back\n";
    const { status, out } = sbc80(['debug', 'a.asm'], { cwd, input });
    const parts = [
      '3D00H START  LXI  SP,4000H   ; a.asm:2',
      'Stopped at breakpoint 1\n3D08H AGAIN+3  INR  C',
      'RET',
      'called from 3D05H AGAIN',
      '0059H  89',
      'AGAIN    CALL CO',
      '3D00  31 00 40',
      '109.09 baud',
      'beginning of the history',
      'go back one instruction',
    ];
    for (const part of parts) expect(out).toContain(part);
    expect([status, readFileSync(join(cwd, 's.json'), 'utf8').slice(0, 26)]).toEqual([0, '{"format":"sbc80-snapshot"']);
  });

  test('takes names from a .SYM file, and explains a mistake', () => {
    const cwd = folderWith({ 'a.asm': SOURCE });
    sbc80(['asm', 'a.asm', '--symbols', 'a.sym'], { cwd });
    const { status, out, err } = sbc80(['debug', 'a.hex', '--symbols', 'a.sym'], {
      cwd,
      input: 'b again\nb nowhere\nfly\nc\n',
    });
    expect([status, out]).toEqual([2, expect.stringContaining('3D05H AGAIN')]);
    expect(err).toMatch(/NOWHERE is neither a register nor a symbol\nthere is no command "fly"/);
  });

  test('on a terminal, has history, and Ctrl-C stops a run', async () => {
    const terminal = await startOnTerminal('$SBC80 debug a.asm', folderWith({ 'a.asm': SOURCE }));
    const send = async (keys, answer) => {
      terminal.out = '';
      terminal.pty.write(keys);
      await until(() => terminal.out.includes(answer));
    };
    await until(() => terminal.out.includes('(sbc80)'));
    await send('step\r', 'MVI');
    await send('\x1b[A\r', 'CALL');
    await send('continue\r', 'ABC');
    await send('\x03', 'Stopped.');
    terminal.pty.write('quit\r');
    expect(await terminal.exit).toBe(0);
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

test('M is the byte at HL, and a name that is no address is refused as one', () => {
  const input = 'set HL = 3D20H\nset M = 55H\nx 3D20 1\nwatch M\nwatch [HL+1]\nwatch A\nx CY\nb RET\nset HL = 1, 2\n';
  const { out, err } = sbc80(['debug'], { input });
  expect(out).toMatch(/3D20 {2}55.*write of 3D20H.*write of 3D21H/s);
  expect(err).toMatch(/A is a register.*0AH\nCY is a flag.*\nRET is an instruction.*\nHL takes one value/);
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

test.each(['cycle 1000000', 'step 1000000', 'reverse'])('SIGTERM stops "%s"', async (command) => {
  const running = startSbc80(['debug', 'a.asm'], folderWith({ 'a.asm': 'GO: INX B\n JMP GO' }));
  running.child.stdin.write(`c 5s\nb 1 if [0]+[1]+[2]+[3] == 0\n${command}\n`);
  await until(() => running.out.includes(command));
  running.child.kill('SIGTERM');
  expect(await running.exit).toBe(143);
  expect(running.out).not.toContain('beginning');
  expect(running.out.length).toBeLessThan(1_000_000);
});

test('set takes a list of characters, a comma among them', () => {
  expect(sbc80(['debug'], { input: "set 3D20 = 'A','B', ',',1\nx 3D20 4\n" }).out).toContain('3D20  41 42 2C 01');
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

  test("a port has the source's name", () => {
    const cwd = folderWith({ 'a.asm': 'USTAT EQU 0EDH\n IN USTAT\n IN 0ECH\n JMP $' });
    expect(sbc80(['a.asm', '--trace', '-'], { cwd }).err).toMatch(/IN +USTAT.*IN +USARTDATA/s);
  });

  test('keys typed during a run reach the board, and are no commands afterwards', async () => {
    const cwd = folderWith({
      'a.asm': `${USART_ON} ! MVI A,'>' ! OUT 0ECH ! GO: INX H ! IN 0EDH ! ANI 2 ! JZ GO ! IN 0ECH ! INR A ! OUT 0ECH ! JMP GO`,
    });
    const terminal = await startOnTerminal('$SBC80 debug a.asm', cwd);
    for (const [awaited, keys] of [
      [/\(sbc80\) /, 'continue\r'],
      [/>$/, 'HAL'],
      [/IBM/, '\x03'],
      [/Stopped/, 'quit\r'],
    ]) {
      await until(() => awaited.test(terminal.out));
      terminal.pty.write(keys);
    }
    expect([await terminal.exit, terminal.out.includes('no command')]).toEqual([0, false]);
  });
});
