import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { diagnosticImage, monitorImage } from '../../../src/hardware/roms/known-roms.js';
import { folderWith, runSbc80 as run, start, startOnTerminal, startSbc80, until } from '../../support/command.js';
import { describeWith, onPath, ROOT, shared } from '../../support/needs.js';

const HELLO = join(ROOT, 'examples/hello');
const intel = () => shared('monitor/intel-monitor-v1.1.bin');
const LONG = 300_000;

/** The twin as a far end. At 110 baud it runs at ten times real speed, or one survey would take five minutes. */
async function startTwin(where, baud, rom = monitorImage()) {
  const serial = baud === 110 ? '' : `serial: { interface: rs232, baud: ${baud} }`;
  const cwd = folderWith({ 'rom.bin': rom, 'machine.yaml': `rom: { image: rom.bin }\n${serial}` });
  const speed = baud === 110 ? '10' : 'real';
  const twin = startSbc80(['--machine', 'machine.yaml', '--serial', where, '--pace', 'line', '--speed', speed], cwd);
  const [, place] = await until(() => /J3 is on (\S+)/.exec(twin.err));
  return { twin, cwd, port: ['--port', where === 'pty' ? place : `tcp:${place}`, '--baud', String(baud)] };
}

/** Every command but compare. */
async function useBoard(port, cwd, rom) {
  const loaded = await run(['remote', 'load', join(HELLO, 'hello.asm'), '--go', '--terminal', ...port], cwd);
  expect([loaded.status, loaded.out]).toEqual([
    0,
    expect.stringMatching(/loaded and verified at 3D00H.*HELLO FROM 1976/s),
  ]);
  expect((await run(['remote', 'dump', '0', '5FH', '-o', 'dump.bin', ...port], cwd)).status).toBe(0);
  expect(new Uint8Array(readFileSync(join(cwd, 'dump.bin')))).toEqual(rom.slice(0, 0x60));
  expect((await run(['remote', 'terminal', ...port], cwd, 'd3d00,3d02\n')).out).toContain('3D00 31 00 40');
  const tested = await run(['test', HELLO, ...port], cwd);
  expect([tested.status, tested.out]).toEqual([0, expect.stringContaining('1 passed, 0 failed; 3 steps not run')]);
}

/** The four lines mostly wait, and so are tried at once. */
function onTwin(rom) {
  test('every command works over a pty and TCP, at 110 and 4800 baud', { timeout: LONG }, async () => {
    const tryLine = async (where, baud) => {
      const { cwd, port } = await startTwin(where, baud, rom());
      await useBoard(port, cwd, rom());
      const { status, out, err } = await run(['remote', 'compare', '-o', 'report.txt', ...port], cwd);
      expect([status, out], `${where} at ${baud}: ${err}`).toEqual([0, expect.stringContaining('No difference in')]);
      expect(readFileSync(join(cwd, 'report.txt'), 'utf8')).toBe(out);
    };
    await Promise.all(['pty', 'tcp:0'].flatMap((where) => [110, 4800].map((baud) => tryLine(where, baud))));
  });
}

describe('our monitor', () => onTwin(monitorImage));
describeWith('../shared', "Intel's monitor", () => onTwin(intel));

describe.each(['pty', 'tcp:0'])('over %s', (where) => {
  test.each([
    ['a pulled cable', ({ twin }) => twin.child.kill('SIGKILL'), 2, /the line was lost/],
    ['a board that stops', ({ twin }) => twin.child.kill('SIGSTOP'), 2, /has stopped answering/],
    ['Ctrl-C', (_, command) => command.child.kill('SIGINT'), 130, /interrupted/],
  ])('%s ends a dump cleanly, and leaves the old file', async (_, act, status, message) => {
    const board = await startTwin(where, 4800);
    writeFileSync(join(board.cwd, 'old.bin'), 'old');
    const command = startSbc80(['remote', 'dump', '0', '1FFH', '-o', 'old.bin', ...board.port], board.cwd);
    await until(() => command.err.includes('reading'));
    act(board, command);
    expect([await command.exit, command.out, command.err]).toEqual([status, '', expect.stringMatching(message)]);
    expect(readFileSync(join(board.cwd, 'old.bin'), 'utf8')).toBe('old');
    expect(readdirSync(board.cwd).sort()).toEqual(['machine.yaml', 'old.bin', 'rom.bin']);
  });
});

test('on a terminal, keys reach the board and Ctrl-] q quits', async () => {
  const { port } = await startTwin('pty', 4800);
  const terminal = await startOnTerminal(`$SBC80 remote terminal ${port.join(' ')}`);
  await until(() => terminal.out.includes('Ctrl-]'));
  terminal.pty.write('xs');
  await until(() => terminal.out.includes('3C02-'));
  terminal.pty.write('\x1dq');
  expect(await terminal.exit).toBe(0);
});

test.each([
  [
    ['dump', '0', '1', '-o', 'x.bin', '--port', 'no-such-device'],
    /no-such-device: cannot open it: there is no such device/,
  ],
  [['dump', '0', '1', '-o', 'x.txt', '--port', 'no-such-device'], /name the output .hex/],
  [['terminal', '--port', 'tcp:x'], /--port takes a device/],
  [['terminal', '--port', 'tcp:1', '--baud', 'fast'], /--baud takes a rate/],
])('remote %j is refused', async (args, message) => {
  expect(await run(['remote', ...args], folderWith())).toMatchObject({
    status: 2,
    err: expect.stringMatching(message),
  });
});

const MAME = onPath('mame') ?? '/usr/games/mame';

/** MAME's null modem calls out, so it and the command are both given a socket, and the two are joined. */
async function startMame(rom) {
  const cwd = folderWith();
  mkdirSync(join(cwd, 'isbc8010'));
  for (const [n, name] of ['sbc80p.a23', 'sbc80p.a24'].entries())
    writeFileSync(
      join(cwd, 'isbc8010', name),
      new Uint8Array(1024).fill(0xff).map((_, at) => rom[1024 * n + at] ?? 0xff),
    );
  // These two belong to a terminal that is not used.
  writeFileSync(join(cwd, 'isbc8010/s2513.d2'), new Uint8Array(512));
  writeFileSync(join(cwd, 'isbc8010/6300__d7.p7'), new Uint8Array(256));
  const at4800 = ['RX', 'TX'].map(
    (way) => `<port tag=":rs232:null_modem:RS232_${way}BAUD" type="CONFIG" mask="255" defvalue="7" value="6"/>`,
  );
  const twoStopBits = '<port tag=":rs232:null_modem:RS232_STOPBITS" type="CONFIG" mask="255" defvalue="1" value="3"/>';
  writeFileSync(
    join(cwd, 'isbc8010.cfg'),
    `<mameconfig version="10"><system name="isbc8010"><input>${at4800.join('')}${twoStopBits}</input></system></mameconfig>`,
  );
  const board = { printed: '', socket: undefined, client: undefined };
  const listen = async (accept) => {
    const server = createServer({ noDelay: true }, (socket) => accept(socket.on('error', () => {})));
    await new Promise((done) => server.listen(0, '127.0.0.1', done));
    onTestFinished(() => server.close());
    return server.address().port;
  };
  const its = await listen((socket) => {
    board.socket = socket.on('data', (bytes) => {
      board.printed += bytes.toString('latin1');
      board.client?.write(bytes);
    });
  });
  const ours = await listen((socket) => {
    board.client = socket.on('data', (bytes) => board.socket.write(bytes));
  });
  const quiet = '-video none -sound none -skip_gameinfo -noreadconfig -seconds_to_run 290'.split(' ');
  start(
    MAME,
    [
      'isbc8010',
      '-rompath',
      cwd,
      '-cfg_directory',
      cwd,
      '-rs232',
      'null_modem',
      '-bitb',
      `socket.127.0.0.1:${its}`,
      ...quiet,
    ],
    cwd,
  );
  await until(() => board.socket);
  return { board, cwd, port: ['--port', `tcp:127.0.0.1:${ours}`, '--baud', '4800'] };
}

describeWith(MAME, "on MAME's isbc8010", () => {
  test('the diagnostic passes', async () => {
    const { board } = await startMame(diagnosticImage());
    await until(() => /PASS|FAIL/.test(board.printed));
    expect(board.printed).toMatch(/^\s*TIMER OK\s+PASS/);
  });

  test('every command works, and compare finds that it has no failsafe timer', { timeout: LONG }, async () => {
    const { cwd, port } = await startMame(monitorImage());
    await useBoard(port, cwd, monitorImage());
    const { status, out } = await run(['remote', 'compare', ...port], cwd);
    expect(status).toBe(1);
    expect(out).toMatch(/DIFFERS +the failsafe timer ends such an input after: no time-out/);
    expect(out).toMatch(/DIFFERS +a port that nothing answers reads: FFH \(the twin: 00H\)/);
  });
});
