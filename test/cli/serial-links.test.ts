import { connect } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { sbc80, startOnTerminal, startSbc80, until } from '../support/command.js';
import { describeWith } from '../support/needs.js';

async function serve(where) {
  const board = startSbc80(['--serial', where, '--speed', 'max']);
  await until(() => board.err.includes('\n'));
  return { board, place: /J3 is on (\S+)/.exec(board.err)[1] };
}

function client(place) {
  const [host, port] = place.split(':');
  const session = { socket: connect(Number(port), host), heard: '' };
  session.socket.on('data', (chunk) => {
    session.heard += chunk.toString('latin1');
  });
  onTestFinished(() => {
    session.socket.destroy();
  });
  return session;
}

test('a TCP client holds a dialogue on loopback, drops, and returns', async () => {
  const { board, place } = await serve('tcp:0');
  expect(place).toMatch(/^127\.0\.0\.1:/);
  const first = client(place);
  first.socket.write('S3D00 5A\r\n');
  await until(() => /80\/10 MONITOR.*-5A\r\n\./s.test(first.heard));
  first.socket.resetAndDestroy();
  const second = client(place);
  second.socket.write(Buffer.from('\xff\xfd\x01D3D00,3D00\r\0', 'latin1'));
  await until(() => second.heard.endsWith('3D00 5A\r\n.'));
  expect(second.heard).not.toContain('#');
  board.child.kill('SIGTERM');
  expect([await board.exit, board.out]).toEqual([143, '']);
});

test('what is printed after a client has closed waits for the next, and a half-closed one still hears', async () => {
  const { place } = await serve('tcp:0');
  const first = client(place);
  await until(() => first.heard.endsWith('MONITOR\r\n.'));
  first.socket.write('S3D00 5A\r', () => first.socket.destroy());
  await new Promise((done) => setTimeout(done, 500));
  const second = client(place);
  second.socket.end('D3D00,3D00\r');
  await until(() => second.heard.endsWith('3D00 5A\r\n.'));
  expect(first.heard + second.heard).toMatch(/MONITOR\r\n\.S3D00 ..-5A\r\n\.D3D00,3D00\r\n/);
});

test('a port in use is a clear error', async () => {
  const { place } = await serve('tcp:0');
  expect(sbc80(['--serial', `tcp:${place}`])).toEqual({
    status: 2,
    out: '',
    err: `sbc80: ${place}: cannot listen: the port is in use\n`,
  });
});

describeWith('picocom', 'a pseudo-terminal', () => {
  test('picocom holds a dialogue, leaves, and returns', async () => {
    const { place } = await serve('pty');
    for (const [keys, answer] of [
      ['S3D00 5A\r', '-5A'],
      ['D3D00,3D00\r', '3D00 5A'],
    ]) {
      const picocom = await startOnTerminal(`picocom ${place}`);
      await until(() => picocom.out.includes('Terminal ready'));
      picocom.pty.write(keys);
      await until(() => picocom.out.includes(answer));
      picocom.pty.write('\x01\x18');
      expect(await picocom.exit).toBe(0);
    }
  });
});
