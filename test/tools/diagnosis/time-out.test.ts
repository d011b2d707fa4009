import { describe, expect, test } from 'vitest';
import { describeFailure } from '../../../src/tools/scenario/test-report.js';
import { bothWays, CRT_MACHINE, failureOf } from '../../support/failures.js';

const SET_UP = `
        LXI  SP,4000H
        MVI  A,4EH
        OUT  0EDH
        MVI  A,27H
        OUT  0EDH`;

/** Each part may be given another text. The lines are numbered from 2. */
const echo = ({ mode = '4EH', command = '27H', getc = 'ANI 2\n JZ GETC', port = '0EDH', putc = 'ANI 1\n JZ PUTC' }) => `
        LXI  SP,4000H
        MVI  A,${mode}
        OUT  0EDH
        MVI  A,${command}
        OUT  0EDH
LOOP:   CALL GETC
        CALL PUTC
        JMP  LOOP
GETC:   IN   0EDH
        ${getc}
        IN   0ECH
        MOV  C,A
        RET
PUTC:   IN   ${port}
        ${putc}
        MOV  A,C
        OUT  0ECH
        RET`;

const byInterrupt = ({ command = '27H', read = 'IN 0ECH', wait = 'NOP' }) => `
        JMP  START
        ORG  38H
        PUSH PSW
        ${read}
        STA  KEY
        POP  PSW
        EI
        RET
START:  LXI  SP,4000H
        XRA  A
        STA  KEY
        MVI  A,4EH
        OUT  0EDH
        MVI  A,${command}
        OUT  0EDH
        EI
WAIT:   ${wait}
        LDA  KEY
        CPI  'K'
        JNZ  WAIT
        OUT  0ECH
        JMP  $
        ORG  3C00H
KEY:    DS   1`;

const TYPING = 'type: K, { expect: K, within: 1200ms }';
const PRESSING = 'wait: 1ms, press: K, { expect: K, within: 30ms }';
const RX_INTERRUPTS = `${CRT_MACHINE}\ninterrupts: [rxrdy]`;

// biome-ignore format: a table
test.each([
  ['RxE is clear under a poll', echo({ command: '{23H|27H}' }), CRT_MACHINE, TYPING,
    /^the 8251's receiver is off.*RxE, bit 2.* has never been set.*OUT at 0009H \(fw.asm:6\)\. Add 04H to that command$/],
  ['RxE is clear under a handler', byInterrupt({ command: '{23H|27H}' }), RX_INTERRUPTS, TYPING, /RxE.*Add 04H/],
  ['RxE is clear under a halt', byInterrupt({ command: '{23H|27H}', wait: 'HLT' }), `${RX_INTERRUPTS}\nwarnings: { ignore: [endless-halt] }`, TYPING, /RxE.*Add 04H/],
  ['RxE is cleared again', echo({ command: '27H{\n OUT 0EDH\n MVI A,23H|}' }), CRT_MACHINE, TYPING, /command, is clear\. .*fw.asm:8/],
  ['there is no command', echo({}).replace(/MVI +A,27H\s+OUT +0EDH/, '{|$&}'), CRT_MACHINE, TYPING,
    /The mode is 4EH, from the OUT at 0005H .*Follow it with a command such as 27H, to port EDH$/],
  ['there is no mode', echo({}).replace(/MVI +A,4EH[\s\S]*?27H\s+OUT +0EDH/, '{|$&}'), CRT_MACHINE, TYPING,
    /it has had no mode\. Write a mode to port EDH/],
  ['RxRDY is not jumpered', byInterrupt({}), `${CRT_MACHINE}\n{|interrupts: [rxrdy]}`, PRESSING,
    /^the handler reads keys, but RxRDY is not jumpered.*16-17 in place of 15-16, as interrupts: \[rxrdy\]/],
  ['the handler never reads the key', byInterrupt({ read: '{XRA A|IN 0ECH}' }), RX_INTERRUPTS, PRESSING,
    /^the main program no longer runs: .*, as RxRDY stays on\. Have the handler read the key from port ECH/],
  ['the data port is polled', echo({ port: '{0ECH|0EDH}', putc: 'ANI 4\n JZ PUTC' }), CRT_MACHINE, PRESSING,
    /^it reads port ECH, the 8251's data, which stays 4BH .*To test the status, read port EDH$/],
  ['RxRDY is awaited before sending', echo({ putc: 'ANI {2|1}\n JZ PUTC' }), CRT_MACHINE, PRESSING,
    /^it waits for RxRDY, bit 1 .* to be 1, and then sends\..*TxRDY is bit 0 \(01H\)/],
  ['the test of TxRDY is inverted', echo({ putc: 'ANI 1\n {JNZ|JZ} PUTC' }), CRT_MACHINE, PRESSING,
    /^it waits for TxRDY, bit 0 .* to be 0\..*Turn the test round/],
  ['a key is awaited on TxRDY', echo({ getc: '{ANI 1\n JNZ|ANI 2\n JZ} GETC' }), CRT_MACHINE, PRESSING,
    /to be 0, and then reads a key\. Wait while RxRDY is 0/],
  ['IN is taken to set the flags', echo({ putc: '{|ANI 1}\n JNZ SEND\n JMP PUTC\nSEND:' }).replace('CALL PUTC', 'XRA A\n CALL PUTC'), CRT_MACHINE, PRESSING,
    /^the JNZ at .* tests the Z flag, which no instruction in the loop changes\. IN sets no flags, so test A with ANI/],
  ['DCX is taken to set the flags', `
        LXI  D,100
        ORI  1
DELAY:  DCX  D
        {|MOV A,D\n ORA E}
        JNZ  DELAY
DONE:   JMP  $`, '', '{ reach: DONE, within: 5ms }', /DCX sets no flags, so test the pair with MOV A,D and ORA E$/],
  ['a control port is read', `
WAIT:   IN   {0EBH|0E9H}
        RRC
        JC   WAIT
DONE:   JMP  $`, 'sockets: { A11: SBC-902, A21: SBC-902 }', 'set: { port5: 0 }, { reach: DONE, within: 1ms }',
    /^it reads port EBH, an 8255's control port, which cannot be read\. Read one of its data ports$/],
])('the cause is found, and its fix helps, when %s', (_, source, machine, steps, cause) => {
  const { slipped, sound } = bothWays({ source, machine, steps });
  expect(slipped.cause).toMatch(cause);
  expect(sound).toBeUndefined();
});

// biome-ignore format: a table
test.each([
  ['an overrun', byInterrupt({}), `${CRT_MACHINE}\n{|interrupts: [rxrdy]}`, /RxRDY is not jumpered.*Fit jumper 16-17.*\[overrun\]$/],
  ['an endless halt', byInterrupt({ wait: 'HLT' }), `${CRT_MACHINE}\n{|interrupts: [rxrdy]}`, /Fit jumper 16-17.*\[endless-halt\]$/],
  ['an endless halt, too,', byInterrupt({ wait: 'HLT', command: '{23H|27H}' }), RX_INTERRUPTS, /receiver is off\. Set RxE.*\[endless-halt\]$/],
])('%s says why keys do not reach the handler', (_, source, machine, came) => {
  const { slipped, sound } = bothWays({ source, machine, steps: 'send: AK, { expect: K, within: 30ms }' });
  expect(slipped.came).toMatch(came);
  expect(sound).toBeUndefined();
});

const TICKED = (enable) => `
        JMP  START
        ORG  38H
        STA  3C00H
        EI
        RET
START:  LXI  SP,4000H
        XRA  A
        STA  3C00H
        INR  A
        ${enable}
        LXI  H,3C00H
WAIT:   CMP  M
        JNZ  WAIT
DONE:   JMP  $`;
const PULSE = 'devices: [{ type: pulse, pin: J1-49, every: 1ms }]';

test('a wait for an interrupt that nothing can raise is called that', () => {
  const run = (machine) => failureOf({ source: TICKED('EI'), machine, steps: '{ reach: DONE, within: 9ms }' });
  expect(run('').cause).toBe('no interrupt can come: no source is both jumpered and enabled, and nothing drives J1-49');
  expect(run(PULSE)).toBeUndefined();
});

test('with its warning turned off, a missing EI is still the cause', () => {
  const machine = `${PULSE}\nwarnings: { ignore: [interrupts-off] }`;
  const run = (enable) => failureOf({ source: TICKED(enable), machine, steps: '{ reach: DONE, within: 9ms }' });
  expect(run('EI\n NOP\n DI').cause).toMatch(/^interrupts have been disabled since the DI at .*fw.asm:13\)\. Put EI/);
  expect(run('EI\n NOP\n DI').clues).toBeUndefined();
  expect(run('EI\n NOP\n DI\n EI')).toBeUndefined();
});

test.each([
  ['txrdy', 'TxRDY'],
  ['txe', 'TxE'],
])('a storm from %s ends when the handler clears TxEN', (source, name) => {
  const { slipped, sound } = bothWays({
    source: `
        JMP  START
        ORG  38H
        PUSH PSW
        MVI  A,{27H|26H}
        OUT  0EDH
        POP  PSW
        EI
        RET
START:  ${SET_UP}
        EI
        NOP
        NOP
DONE:   JMP  $`,
    machine: `${CRT_MACHINE}\ninterrupts: [${source}]`,
    steps: '{ reach: DONE, within: 10ms }',
  });
  expect(slipped.cause).toMatch(`as ${name} stays on. With nothing to send, have the handler clear TxEN`);
  expect(sound).toBeUndefined();
});

test('a storm from a pin that stays low gets no advice', () => {
  const steps = 'set: { J1-49: 0 }, { reach: DONE, within: 10ms }';
  expect(failureOf({ source: TICKED('EI'), steps }).cause).toMatch(/as J1-49 is held low, .* not an edge$/);
});

describe('a sound program gets no cause, only its state', () => {
  const TERMINATED = 'sockets: { A7: "7437", A8: "7437", A11: SBC-902, A21: SBC-902 }';
  const waitOn = (port, mask) => `
        MVI  A,8BH
        OUT  0EBH
WAIT:   IN   ${port}
        ${mask}
        JNZ  WAIT
        JMP  $`;
  const NEVER = '{ expect: NEVER, within: 20ms }';

  // biome-ignore format: a table
  test.each([
    ['polling for a key', echo({}), CRT_MACHINE,
      'the program is in the loop at 0014H GETC (fw.asm:10), called from 000BH LOOP (fw.asm:7): it polls the 8251 for a key, and none is on its way'],
    ['polling for a key, which it answers before it reads', echo({ getc: 'ANI 2\n JZ GETC\n CALL PUTC' }), CRT_MACHINE, /it polls the 8251 for a key/],
    ['waiting for its handler', byInterrupt({}), RX_INTERRUPTS, /WAIT \(fw.asm:18\): it waits for the interrupt handler to change 3C00H KEY/],
    ['halted', byInterrupt({ wait: 'HLT' }), RX_INTERRUPTS, /^the CPU is halted by the HLT at .* WAIT \(fw.asm:18\)$/],
    ['stopped', ' XRA A\nSTOP: JZ STOP', '', /STOP \(fw.asm:2\): it reads no port and no variable$/],
    ['waiting for a button', waitOn('0E9H', 'ANI 8'), `${TERMINATED}\ndevices: [{ type: button, pin: port5.3 }]`,
      /it reads port 5 \(E9H\), which is FFH, and waits for bit 3 to be 0\. Only the device on that pin can change it$/],
    ['waiting for an open pin', waitOn('0E9H', 'ANI 8'), TERMINATED, /Nothing is connected that could drive its pin, J2-3$/],
    ['waiting for its own output', waitOn('0E8H', 'CMA\n ANI 1'), TERMINATED, /to be 1\. That bit is programmed as an output/],
    ['waiting for a value', waitOn('0E9H', 'CPI 0'), TERMINATED, /it reads port 5 \(E9H\), which is FFH$/],
    ['waiting for a card', waitOn('40H', 'ANI 80H'), 'cards: { type: stand-in, base: 40H }', /port 40H, which is FFH, and waits for bit 7 to be 0$/],
    ['waiting for an error', `${SET_UP}\nWAIT: IN 0EDH\n ANI 8\n JZ WAIT\n HLT`, CRT_MACHINE, /waits for PE, bit 3 .* to be 1\. The status is 85H/],
    ['waiting for a variable', ' XRA A\n STA 3C00H\nWAIT: LDA 3C00H\n ORA A\n JZ WAIT\n HLT', '', /it reads 3C00H, which is 00H since the STA at 0001H \(fw.asm:2\) wrote it$/],
    ['printing', `${SET_UP}\nAGAIN: CALL PUTC\n JMP AGAIN\nPUTC: IN 0EDH\n RRC\n JNC PUTC\n OUT 0ECH\n RET`, CRT_MACHINE, /AGAIN/],
  ])('%s', (_, source, machine, state) => {
    const failure = failureOf({ source, machine, steps: NEVER });
    expect(failure.cause).toBeUndefined();
    expect(failure.state).toMatch(state);
  });

  test('back in the monitor', () => {
    const failure = failureOf({ source: ' ORG 3D00H\n RST 1', steps: 'expect: NEVER' });
    expect(failure.state).toBe('the monitor is waiting for a key');
  });
});

test('a wait inside the handler is called that', () => {
  const source = TICKED('EI').replace('STA  3C00H', 'STUCK: LDA 3C00H\n ORA A\n JZ STUCK');
  const { state } = failureOf({ source, machine: PULSE, steps: '{ reach: DONE, within: 20ms }', strict: false });
  expect(state).toMatch(/^the interrupt handler has not returned\. It is in the loop at 0038H STUCK/);
});

test('a step that is only late says by how much', () => {
  // 7 + 200 × 15 states are 1.468 ms.
  const source = ' MVI B,200\nDELAY: DCR B\n JNZ DELAY\nDONE: JMP $';
  expect(failureOf({ source, steps: '{ reach: DONE, within: 1ms }' }).cause).toMatch(
    /too slow: this comes 468\.\d+ us after/,
  );
});

test('the command that turned the receiver off is named after a long run too', () => {
  const source = echo({ command: '23H' });
  const { cause } = failureOf({ source, machine: CRT_MACHINE, steps: `wait: 60s, ${TYPING}` });
  expect(cause).toMatch(/is clear\. The last command came from the OUT at 0009H/);
});

describe('the first cause comes first', () => {
  test('an overlap, in a scenario that is not strict', () => {
    const source = ' DS 37H,0\n JMP DONE\n ORG 38H\n JMP $\nDONE: JMP $';
    const { cause, state } = failureOf({ source, steps: '{ reach: DONE, within: 1ms }', strict: false });
    expect(cause).toMatch(/^fw.asm, line 4.*replaces what was assembled at 0038H/);
    expect(state).toBeUndefined();
  });

  test('a warning, after which no more advice is given', () => {
    const source = echo({ command: '23H' }).replace('LOOP:', ' IN 10H\nLOOP:');
    const lines = failureOf({ source, machine: CRT_MACHINE, steps: TYPING, strict: false }).cause.split('\n');
    expect(lines[0]).toMatch(/^the first warning was at PC 000BH: nothing answered an input from port 10H/);
    expect(lines[1]).toMatch(/receiver is off.*\(fw.asm:6\)$/);
  });

  test('in the report', () => {
    const failure = { place: { line: 3 }, expected: 'e', came: 'c', trace: [], state: 's\nt', hint: 'h', cause: 'x' };
    expect(describeFailure(failure).split('\n').slice(3)).toEqual([
      '  cause:    x',
      '  hint:     h',
      '  state:    s',
      '  state:    t',
    ]);
  });
});

describe('a wrong value names its last writer', () => {
  const machine = 'sockets: { A7: "7437", A8: "7437", A9: "7437", A10: "7437" }';
  const stateOf = (code, check) =>
    failureOf({
      source: ` MVI A,82H\n OUT 0EBH\n${code}\n JMP $\n ORG 3C00H\nSUM: DS 1`,
      machine,
      steps: `wait: 1ms, check: ${check}`,
    }).state;

  // biome-ignore format: a table
  test.each([
    [' STA SUM', '{ SUM: 1 }', '3C00H SUM (fw.asm:6) was last written by the STA at 0004H (fw.asm:3)'],
    [' OUT 0E8H', '{ port4: 0 }', 'the OUT at 0004H (fw.asm:3) last wrote 82H to port 4'],
    [' MVI A,5\n OUT 0EBH', '{ port6: 0 }', 'the OUT at 0006H (fw.asm:4) last wrote 05H to EBH, which sets port 6 bit 2'],
    [' MVI A,0EH\n OUT 0EBH', '{ port6: 0 }', 'the OUT at 0006H (fw.asm:4) last wrote 0EH to EBH, which resets port 6 bit 7'],
    ['', '{ port4: 0 }', "the OUT at 0002H (fw.asm:2) last wrote 82H to EBH, a mode word, which clears that 8255's outputs"],
    [' OUT 0E8H', '{ A: 0 }', undefined],
  ])('%s', (code, check, state) => {
    expect(stateOf(code, check)).toBe(state);
  });
});

describe('what a sound program seldom does', () => {
  const FILLING = (size, next) => `
        LXI  SP,4000H
        XRA  A
        STA  COUNT
        STA  LAST
        LXI  H,BUFFER
        MVI  B,6
FILL:   MOV  M,A
        ${next}
        INX  H
        DCR  B
        JNZ  FILL
        JMP  $
        ORG  3C00H
BUFFER: DS   ${size}
COUNT:  DS   2
LAST:   DS   1`;

  test('a store past the end of a buffer', () => {
    const { slipped, sound } = bothWays({ source: FILLING('{4|6}', 'INR A'), steps: 'wait: 1ms, check: { COUNT: 0 }' });
    expect(slipped.cause).toMatch(
      /^the MOV at .* stored past the end of BUFFER \(fw.asm:15\), which has 4 bytes, into COUNT$/,
    );
    expect(sound).toBeUndefined();
  });

  test('but not a loop that clears several variables', () => {
    expect(failureOf({ source: FILLING(4, ''), steps: 'wait: 1ms, check: { COUNT: 1 }' }).cause).toBeUndefined();
  });

  test('a read of data that the stack has grown over', () => {
    const { slipped, sound } = bothWays({
      source: `
        LXI  SP,{3C10H|4000H}
        LXI  H,3C0EH
        MVI  M,7
        PUSH H
        POP  H
        MOV  A,M
        JMP  $`,
      steps: 'wait: 1ms, check: { A: 7 }',
    });
    expect(slipped.cause).toMatch(
      /^the MOV at 000AH .* read 3C0EH, where the MVI at 0006H .* the stack had grown over it/,
    );
    expect(sound).toBeUndefined();
  });

  test('reads of the 8251 with no key', () => {
    const { slipped, sound } = bothWays({
      source: echo({ getc: 'ANI {1|2}\n JZ GETC' }),
      machine: CRT_MACHINE,
      steps: 'wait: 20ms, check: { B: 0, C: 1 }',
    });
    expect(slipped.cause).toMatch(/^the IN at .*fw.asm:13\) keeps reading the 8251's data when no key has come/);
    expect(sound.cause).toBeUndefined();
  });
});
