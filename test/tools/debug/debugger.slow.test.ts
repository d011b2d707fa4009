import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Debugger, Machine, milliseconds, saveSnapshot } from '../../../src/index.js';
import { folderWith, sbc80, startOnTerminal, startSbc80, until } from '../../support/command.js';
import { EXAMPLES, exampleConfig } from '../../support/examples.js';
import { USART_ON } from '../../support/machines.js';

const stateOf = (machine) => JSON.parse(saveSnapshot(machine)).crc32;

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

test('M is the byte at HL, and a name that is no address is refused as one', () => {
  const input = 'set HL = 3D20H\nset M = 55H\nx 3D20 1\nwatch M\nwatch [HL+1]\nwatch A\nx CY\nb RET\nset HL = 1, 2\n';
  const { out, err } = sbc80(['debug'], { input });
  expect(out).toMatch(/3D20 {2}55.*write of 3D20H.*write of 3D21H/s);
  expect(err).toMatch(/A is a register.*0AH\nCY is a flag.*\nRET is an instruction.*\nHL takes one value/);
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
