import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { flatten, writeIntelHex } from '../../src/index.js';
import { folderWith, sbc80, startOnTerminal, startSbc80, statsOf, until } from '../support/command.js';
import { code, GETC, PUTC, USART_ON } from '../support/machines.js';

const SIGN_ON = '\r\n80/10 MONITOR\r\n.';
const HELLO = "\tORG 3D00H\n\tMVI C,'H'\n\tCALL 3FAH\n\tRST 1\n";
const ECHO = code(`LXI SP,4000H ! ${USART_ON} ! GO: CALL GETC ! CALL PUTC ! JMP GO ! ${PUTC} ! ${GETC}`);

test('a pipe gets the monitor, with Enter as CR and in upper case', () => {
  expect(sbc80([], { input: 'xs\r\n' })).toEqual({ status: 0, out: `${SIGN_ON}XS 3C02-\r\n.`, err: '' });
});

test.each(['hello.asm', 'hello.hex', 'hello.bin@3D00H', 'hello.bin@0x3d00', 'hello.bin@3D00'])('runs %s', (program) => {
  const cwd = folderWith({ 'hello.asm': HELLO });
  for (const output of ['hello.hex', 'hello.bin'])
    expect(sbc80(['asm', 'hello.asm', '-o', output], { cwd }).status).toBe(0);
  expect(sbc80([program], { cwd }).out).toBe(`${SIGN_ON}H#3D06\r\n.`);
});

test('a binary runs from the lowest address to the highest, with FFH in the gaps', () => {
  const cwd = folderWith({ 'a.asm': ' ORG 13H\n DB 2\n ORG 10H\n DB 1' });
  sbc80(['asm', 'a.asm', '-o', 'a.bin'], { cwd });
  expect([...readFileSync(join(cwd, 'a.bin'))]).toEqual([1, 0xff, 0xff, 2]);
});

test.each(['echo.hex', 'echo.bin'])('--rom takes %s, and a page of bytes passes through --raw whole', (rom) => {
  const cwd = folderWith({ 'echo.hex': writeIntelHex(ECHO), 'echo.bin': flatten(ECHO) });
  const page = Array.from({ length: 4000 }, (_, i) => String.fromCharCode(i % 256)).join('');
  expect(sbc80(['--raw', '--rom', rom], { cwd, input: page })).toEqual({ status: 0, out: page, err: '' });
});

test('control characters from the board do not reach the host', () => {
  const cwd = folderWith({ 'echo.hex': writeIntelHex(ECHO) });
  expect(sbc80(['echo.hex'], { cwd, input: '\x1b]0;A\x00\x7f' }).out).toBe(']0;A');
});

test('--stats tells why the run stopped, and where', () => {
  const cwd = folderWith({ 'halt.asm': ' MVI B,5\n HLT', 'busy.asm': 'GO: INX B\n JMP GO' });
  expect(statsOf(sbc80(['halt.asm', '--stats'], { cwd }))).toMatchObject({
    stop: 'halt',
    states: 14,
    registers: { b: 5, pc: 3 },
  });
  expect(statsOf(sbc80(['busy.asm', '--stats', '--stop-after', '15ms'], { cwd }))).toMatchObject({
    stop: 'time',
    states: 30720,
  });
  expect(statsOf(sbc80(['--stats'])).stop).toBe('idle');
});

test('a program can hold a dialogue over open pipes', async () => {
  const running = startSbc80([]);
  await until(() => running.out === SIGN_ON);
  running.child.stdin.write('XS\n');
  await until(() => running.out.includes('3C02-'));
  running.child.stdin.end();
  expect(await running.exit).toBe(0);
});

test.each([
  [['missing.hex'], 'missing.hex: cannot read it: no such file'],
  [['a.bin'], 'a.bin: a binary does not say where it goes'],
  [['a.bin@8000'], 'a.bin@8000: there are bytes at 8000H, where there is no memory'],
  [['--rom', 'big.bin'], 'big.bin: the firmware reaches 1000H'],
  [['--speed', 'fast'], '"fast" is not a speed'],
  [['--stop-after', '3'], '"3" is not a time'],
  [['--punch', 'p.out', '--save', './p.out'], 'p.out: two outputs have this name'],
  [['--trace', 'x', '--vcd', 'x'], 'x: two outputs have this name'],
  [['--tape', 'a.bin', '--punch', 'a.bin'], 'a.bin: this is also an input'],
  [['--bogus'], "unknown option '--bogus'"],
  [['bad.asm'], 'bad.asm, line 1, column 6: NOWHERE is not defined'],
])('%j is bad input', (args, message) => {
  const cwd = folderWith({ 'a.bin': Uint8Array.of(0x76), 'big.bin': new Uint8Array(4097), 'bad.asm': ' JMP NOWHERE' });
  expect(sbc80(args, { cwd })).toEqual({ status: 2, out: '', err: expect.stringContaining(message) });
});

describe('on a terminal', () => {
  const SCRIPT = 'before=$(stty -g); $SBC80; status=$?; [ "$before" = "$(stty -g)" ] && echo "restored $status"';

  test('the menu sets the speed, loads a tape, resets and quits', async () => {
    const terminal = await startOnTerminal(SCRIPT, folderWith({ 'a tape': ':013D00005A68\r\n:00' }));
    await until(() => terminal.out.includes('Ctrl-] then: q quit'));
    terminal.pty.write('\x1df\x1dtmissing\r\x1dta tape\rr\rd3d00,3d00\r');
    await until(() => terminal.out.includes('3D00 5A'));
    expect(terminal.out).toContain('missing: cannot read it');
    terminal.pty.write('\x1dr');
    await until(() => terminal.out.split('80/10 MONITOR').length === 3);
    terminal.pty.write('\x1dq');
    await terminal.exit;
    expect(terminal.out).toContain('restored 0');
  });

  test('SIGTERM restores the terminal', async () => {
    const terminal = await startOnTerminal(SCRIPT.replace('$SBC80', () => `sh -c 'echo "pid $$"; exec $SBC80'`));
    await until(() => terminal.out.includes('Ctrl-]'));
    process.kill(Number(/pid (\d+)/.exec(terminal.out)[1]), 'SIGTERM');
    await terminal.exit;
    expect(terminal.out).toContain('restored 143');
  });
});

test.each([
  [['--rom', 'a.bin', '--rom', 'b.bin'], 'rom join'],
  [['--tape', 'a', '--tape', 'b'], 'only once'],
  [['asm', 'a.asm', '-o', 'a.hex', '-o', 'a.bin'], 'only once'],
  [['check', 'a.asm'], 'takes a machine file'],
])('%j is refused, with what to do', (args, reason) => {
  expect(sbc80(args)).toMatchObject({ status: 2, err: expect.stringContaining(reason) });
});
