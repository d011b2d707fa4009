import { describe, expect, test } from 'vitest';
import { assemble, Debugger, Machine, milliseconds } from '../../../src/index.js';
import { answer, COMMANDS, findCommand, helpText, STILL_COMMANDS } from '../../../src/tools/debug/commands.js';

const SOURCE = `START: LXI SP,4000H
       MVI  B,3
AGAIN: CALL WORK
       DCR  B
       JNZ  AGAIN
       HLT
; The subroutine is at 000DH.
WORK:  MOV  A,B
       STA  3D00H
       OUT  0EBH
       IN   0EDH
       LDA  3D01H
       RET`;

/** A debugger, and a function that runs commands and returns the lines that the last one printed. */
function session(source = SOURCE, config = {}, interrupted = undefined) {
  const program = source && assemble(source, { file: 'src/Main.asm' });
  const debug = new Debugger(new Machine({ program, powerOn: 'zero', ...config }));
  const run = async (ticks) =>
    debug.run(ticks === undefined ? {} : { until: debug.machine.now + ticks, stopWhenIdle: false });
  async function enter(...commands) {
    let said = [];
    for (const command of commands) {
      const [word, ...rest] = command.split(' ');
      said = [];
      await findCommand(word).act(rest.join(' '), { debug, run, interrupted, say: (text) => said.push(text) });
    }
    return said.join('\n').split('\n');
  }
  return { debug, machine: debug.machine, enter };
}

describe('moving', () => {
  test.each([
    [['step'], 3],
    [['s 3'], 0x0d],
    [['next 3'], 8],
    [['stepline 3'], 0x0d],
    [['nextline 3'], 8],
    [['s 4', 'out'], 8],
    [['s 4', 'back'], 0x0d],
    [['s 4', 'back 3'], 3],
    [['b WORK', 's 100'], 0x0d],
    [['b WORK', 'c', 's 2', 'rc'], 0x0d],
    [['cycle 2'], 0],
    [['cycle 3'], 3],
    [['s', 'cycle', 'back'], 3],
    [['s', 'cycle', 'back 2'], 0],
    [['s 3', 'reset'], 0],
  ])('%j leaves the PC at %i', async (commands, pc) => {
    const { machine, enter } = session();
    await enter(...commands);
    expect(machine.registers.pc).toBe(pc);
  });

  test('a step shows the next instruction, its line and the registers', async () => {
    expect(await session().enter('s 2')).toEqual([
      '0005H AGAIN  CALL WORK   ; src/Main.asm:3',
      'A=00 BC=0300 DE=0000 HL=0000 SP=4000 F=02 -----',
    ]);
  });

  test.each([
    [['b WORK', 'c'], 'Stopped at breakpoint 1'],
    [['c'], 'The CPU has halted for good.'],
    [['c 5us'], 'Stopped.'],
    [['s', 'back 2'], 'This is the beginning of the history.'],
    [['s', 'rc'], 'This is the beginning of the history.'],
    [['s', 'back'], '0000H START  LXI  SP,4000H   ; src/Main.asm:1'],
    [['c', 'cycle'], 'The CPU makes no cycle.'],
    [['w 3D00', 'c'], 'Stopped at watchpoint 1: 03H written to 3D00H by the instruction at 000EH'],
    [['w 3CFF 2', 'c'], 'Stopped at watchpoint 1: 03H written to 3D00H by the instruction at 000EH'],
    [['w 3CFF', 'c'], 'The CPU has halted for good.'],
    [['w 3D01', 'c'], 'The CPU has halted for good.'],
    [['w read 3D00 2', 'c'], 'Stopped at watchpoint 1: 00H read from 3D01H by the instruction at 0015H'],
    [['w access 3D00 2', 'c'], 'Stopped at watchpoint 1: 03H written to 3D00H by the instruction at 000EH'],
    [['w read 10', 'c'], 'Stopped at watchpoint 1: 3DH read from 0010H by the instruction at 000EH'],
    [['w read 0E', 'c'], 'The CPU has halted for good.'],
    [['w out EB if B == 2', 'c'], 'Stopped at watchpoint 1: 02H written to port EBH by the instruction at 0011H'],
    [['w in EB', 'c'], 'The CPU has halted for good.'],
    [['w in ED', 'c'], expect.stringMatching(/^Stopped at watchpoint 1: ..H read from port EDH by .* 0013H$/)],
    [['set C = 1', 'b WORK if 0 / C', 'set C = 0', 'c'], 'Stopped at breakpoint 1'],
  ])('%j says %s', async (commands, first) => {
    expect((await session().enter(...commands))[0]).toEqual(first);
  });

  test('a halted CPU is shown as halted', async () => {
    expect((await session().enter('c'))[1]).toMatch(/ {2}\(halted\)$/);
  });

  test('a waiting machine says so', async () => {
    expect((await session(' JMP $').enter('c'))[0]).toBe('The machine is waiting for input; use "type".');
  });

  test('cycle shows the place only when the instruction has ended', async () => {
    const { enter } = session();
    expect(await enter('cycle')).toEqual(['A2 fetch             0000 31  4 states']);
    expect((await enter('cycle 2'))[2]).toMatch(/^0003H START\+3 {2}MVI/);
  });

  test('an interrupt is announced, and then is a frame of the stack', async () => {
    const { machine, enter } = session(`
        LXI  SP,4000H
        EI
        NOP
HERE:   NOP
        ORG  38H
ISR:    RET`);
    machine.drivePins('J1-49', 0);
    expect((await enter('s 3'))[0]).toMatch(/\(an interrupt comes first\)$/);
    expect(await enter('s', 'bt')).toEqual(['0038H ISR', 'interrupting 0005H HERE']);
  });

  test('the user can interrupt many steps', async () => {
    const { machine, enter } = session(SOURCE, {}, async () => true);
    expect((await enter('s 5'))[0]).toBe('Stopped.');
    expect(machine.registers.pc).toBe(3);
  });

  test('an interrupted step back leaves the machine where it was', async () => {
    const { machine, enter } = session(SOURCE, {}, async () => true);
    expect((await enter('s', 's', 'back'))[0]).toBe('Stopped.');
    expect(machine.registers.pc).toBe(5);
  });

  test('a caught warning stops the run, and stops it again on a run through the past', async () => {
    const { machine, enter } = session(' NOP\n LDA 8000H\n NOP\n JMP $');
    for (const commands of [
      ['catch bus-timeout', 's 9'],
      ['rc', 'c'],
    ]) {
      expect((await enter(...commands))[0]).toBe('Stopped at a warning of kind bus-timeout.');
      expect(machine.registers.pc).toBe(4);
    }
  });
});

test.each([
  [['b 0D'], ['Breakpoint 1 at 000DH']],
  [['b main.asm:7 if B == 1'], ['Breakpoint 1 at 000DH if B == 1']],
  [['b :3'], ['Breakpoint 1 at 0005H']],
  [['w 3D00 16'], ['Watchpoint 1 on write of 3D00H-3D0FH']],
  [['w IN ED'], ['Watchpoint 1 on in of port EDH']],
  [['info'], ['There are none.']],
  [
    ['b 3', 'w 3D00', 'info'],
    ['1  at 0003H', '2  on write of 3D00H'],
  ],
  [['b 3', 'b 5', 'delete 1', 'info'], ['2  at 0005H']],
  [['b 3', 'b 5', 'delete', 'info'], ['There are none.']],
  [['catch'], ['A run stops at every warning.']],
  [['catch', 'catch off'], ['A run stops at no warning.']],
  [['catch bus-timeout, bad-return'], ['A run stops at bus-timeout and bad-return.']],
  [
    ['s 4', 'stack'],
    ['000EH WORK+1', 'called from 0005H AGAIN'],
  ],
  [['p WORK + 10'], ['0017H  23']],
  [['p WORD(1)'], ['4000H  16384']],
  [['set HL = 1234H', 'p H'], ['0012H  18']],
  [['set DE 1234H', 'p E'], ['0034H  52']],
  [['set B = -128', 'p BC'], ['8000H  32768']],
  [['set CY = 1', 'set Z = 1', 'set CY = 0', 'p F'], ['0042H  66']],
  [['set HL = 3D20H', 'set M = 55H', 'p [3D20H] + M'], ['00AAH  170']],
  [['set HL = 3D20H', 'w [HL+1]'], ['Watchpoint 1 on write of 3D21H']],
  [['set 3D00 = 1FH, 20H, 7EH, 7FH', 'x 3D00 4'], [`3D00  ${'1F 20 7E 7F'.padEnd(47)}  . ~.`]],
  [["set 3D00 = 'A', ','", 'x 3D00 2'], [`3D00  ${'41 2C'.padEnd(47)}  A,`]],
  [['list 0 2'], ['> 0000  31 00 40  START    LXI  SP,4000H', '  0003  06 03              MVI  B,3']],
  [['pins J1-49'], ['01H']],
  [['pins J1-49 0'], ['00H']],
])('%j prints %j', async (commands, lines) => {
  expect(await session().enter(...commands)).toEqual(lines);
});

test('memory shows 64 bytes from HL, 16 to a row', async () => {
  const rows = await session().enter('set HL = 3D00H', 'x');
  expect(rows).toEqual(['3D00', '3D10', '3D20', '3D30'].map((at) => `${at} ${' 00'.repeat(16)}  ${'.'.repeat(16)}`));
});

test('list shows 10 instructions', async () => {
  expect(await session().enter('l')).toHaveLength(10);
});

test('registers ends with the count of states', async () => {
  expect((await session().enter('s 2', 'r'))[2]).toMatch(/^state 17, at 8\.3/);
});

// A refused command changes nothing, so these tests share one debugger.
const unchanged = session();

test.each([
  ['b', 'give one address'],
  ['b 1 2', 'give one address'],
  ['b ain.asm:1', 'there is no code at or after ain.asm:1'],
  ['b main.asm:14', 'there is no code'],
  ['b 0 if NOWHERE', /NOWHERE is neither a register nor a symbol$/],
  ['p FFH', 'write a hex number as 0FFH'],
  ['b RET', /^RET is an instruction, and not an address$/],
  ['x CY', /^CY is a flag, and not an address$/],
  ['x PSW', 'PSW is a register'],
  ['w A', 'A is a register, and not an address; write a hex number as 0AH'],
  ['w', 'give an address'],
  ['w in 100', '256 does not fit in a port number'],
  ['delete 1', 'there is no breakpoint "1"'],
  ['set A', 'write "set A = 5"'],
  ['set A = 256', '256 does not fit in A'],
  ['set A = -129', 'does not fit in A'],
  ['set CY = 2', '2 does not fit in CY'],
  ['set 3D00 = 256', 'does not fit in a byte'],
  ['set HL = 1, 2', 'HL takes one value'],
  ['s 0', '"0" is not a count from 1 to 1000000'],
  ['back 10001', '"10001" is not a count from 1 to 10000'],
  ['x 0 1x', '"1x" is not a count from 1 to 65536'],
  ['out', 'the CPU is not inside a call'],
  ['fly', 'there is no command "fly"'],
  ['ca', '"ca" could be catch or cancel'],
])('"%s" is refused', async (command, message) => {
  await expect(unchanged.enter(command)).rejects.toThrow(message);
});

test.each([
  ['send "a\\r\\n\\t\\e\\\\\\xFE"', [0x61, 13, 10, 9, 0x1b, 0x5c, 0xfe]],
  ['type a\\r', [0x61, 13]],
])('%s gives its bytes to the 8251', async (command, bytes) => {
  const echoToRam = `
        MVI  A,4EH
        OUT  0EDH
        MVI  A,37H
        OUT  0EDH
        LXI  H,3D00H
POLL:   IN   0EDH
        ANI  2
        JZ   POLL
        IN   0ECH
        MOV  M,A
        INX  H
        JMP  POLL`;
  const { machine, enter } = session(echoToRam, { serial: { interface: 'rs232', baud: 9600 } });
  await enter('c', command, 'c');
  expect([...machine.readMemory(0x3d00, bytes.length + 1)]).toEqual([...bytes, 0]);
});

test('cancel drops the queued keys', async () => {
  const { machine, enter } = session();
  await enter('type ABC', 'cancel');
  expect(machine.queuedKeys).toBe(0);
});

test('chips shows each chip, and then the devices', async () => {
  const lines = await session(SOURCE, { devices: [{ type: 'switches', name: 'keys', pins: 'port1.0-1' }] }).enter(
    'chips',
  );
  expect(lines.slice(0, 3)).toEqual(['8080', '  state      running', '  interrupts disabled, INT low']);
  expect(lines.at(-1)).toMatch(/^keys \[.+\]$/);
});

test('a log point prints its text with values, and does not stop', () => {
  const { debug } = session();
  const logged = [];
  debug.breakpoints.logged.listen((text) => logged.push(text));
  debug.breakpoints.add({ address: 0x0d, condition: 'B == 2', log: '{B} {255} {256} {Q}' });
  expect(debug.go('continue', { until: milliseconds(10) })).toBe('halt');
  expect(logged).toEqual(['02H FFH 0100H <in "Q": Q is neither a register nor a symbol>']);
});

test('a command is found by the start of its name, in any case', () => {
  expect(findCommand('CONT').names[0]).toBe('continue');
});

test('a front with its own buttons gets no command that moves the machine', () => {
  const moving = COMMANDS.filter((command) => !STILL_COMMANDS.includes(command)).map(({ names }) => names[0]);
  expect(moving).toEqual(['continue', 'step', 'next', 'stepline', 'nextline', 'out', 'cycle', 'back', 'reverse']);
});

test('answer returns all that a command said', async () => {
  expect(await answer(findCommand('print'), '1', session().debug)).toBe('0001H  1');
});

test('help lines up in a column, and a long form gets a line of its own', () => {
  const text = helpText([
    { names: ['a', 'b'], usage: 'X'.repeat(21), help: 'fits' },
    { names: ['c'], usage: 'X'.repeat(25), help: 'wraps' },
  ]);
  expect(text.split('\n').slice(0, 3)).toEqual([
    `a, b ${'X'.repeat(21)} fits`,
    `c ${'X'.repeat(25)}`,
    `${' '.repeat(27)}wraps`,
  ]);
});
