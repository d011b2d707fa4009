import { once } from 'node:events';
import { createServer } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { monitorImage } from '../../../src/hardware/roms/known-roms.js';
import { Machine, milliseconds } from '../../../src/index.js';
import { filesIn } from '../../support/command.js';
import { serialAt } from '../../support/remote.js';
import { commandsOn } from '../in-process.js';

/** A twin on a loopback port, which answers each piece of input at once, through `damage`. Gives the flags that reach it. */
async function board(damage = (text) => text) {
  const machine = new Machine({ serial: serialAt(4800) });
  const settle = () => machine.run({ until: machine.now + milliseconds(5000) });
  settle();
  const printed = [];
  machine.output.listen((byte) => printed.push(byte));
  const server = createServer({ noDelay: true }, (socket) => {
    socket.on('error', () => {});
    socket.on('data', (bytes) => {
      machine.send(bytes);
      settle();
      socket.write(damage(Buffer.from(printed.splice(0)).toString('latin1')), 'latin1');
    });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    server.close();
  });
  return { machine, port: `--port tcp:127.0.0.1:${server.address().port} --baud 4800` };
}

test('load --go puts a program in RAM, and starts it at its start address', async () => {
  const { machine, port } = await board();
  const { sbc80 } = commandsOn({ 'a.asm': ' ORG 3D00H\n DB 0\nGO: JMP GO\n END GO' });
  expect(await sbc80(`remote load ./a.asm --go ${port}`)).toMatchObject({
    status: 0,
    out: '4 bytes loaded and verified at 3D00H-3D03H\nstarted at 3D01H\n',
  });
  expect(machine.registers.pc).toBe(0x3d01);
});

test('dump writes the range, with both its ends', async () => {
  const { port } = await board();
  const { sbc80, folder } = commandsOn();
  const { status, out } = await sbc80(`remote dump 2 5 -o ./a.bin ${port}`);
  expect(status).toBe(0);
  expect(out).toMatch(/^a.bin: 0002H-0005H, read twice alike; CRC-32 \w{8}\n$/);
  expect(filesIn(folder)['a.bin']).toBe(Buffer.from(monitorImage().slice(2, 6)).toString('latin1'));
});

test('a dump of an empty socket gets a note', async () => {
  const { port } = await board();
  const { err } = await commandsOn().sbc80(`remote dump 0C00H 0C3FH -o ./a.bin ${port}`);
  expect(err).toContain('note: every byte is FFH');
});

test('63 bytes alike get no note', async () => {
  const { port } = await board();
  expect((await commandsOn().sbc80(`remote dump 0C00H 0C3EH -o ./a.bin ${port}`)).err).not.toContain('note:');
});

test('a dump with a byte that keeps changing warns, and ends with 1', async () => {
  let readings = 0;
  const { port } = await board((text) => text.replace('0C00 FF', () => (readings++ % 3 ? '0C00 FF' : '0C00 FE')));
  expect(await commandsOn().sbc80(`remote dump 0C00H 0C00H -o ./a.bin ${port}`)).toMatchObject({
    status: 1,
    out: expect.stringContaining('with the commonest value of each byte, after 6 retries;'),
    err: expect.stringContaining('warning: 0C00H read differently'),
  });
});

test('a load of five pieces counts them, and its retry, and starts nothing', async () => {
  const damaged = ['3D00 00'];
  const { port } = await board((text) => (text.includes(damaged[0]) ? text.replace(damaged.pop(), '?') : text));
  const source = [0, 2, 4, 6, 8].map((offset) => ` ORG 3D00H+${offset}\n NOP\n`).join('');
  const { out } = await commandsOn({ 'a.asm': source }).sbc80(`remote load ./a.asm ${port}`);
  expect(out).toBe('5 bytes loaded and verified in 5 pieces, after 1 retry\n');
});

test('a scenario of which no step could be checked on the board has not passed', async () => {
  const { port } = await board();
  const { sbc80 } = commandsOn({ 'a.test.yaml': 'name: inside\nsteps: [check: { A: 0 }]' });
  expect(await sbc80(`test ./a.test.yaml ${port}`)).toMatchObject({
    status: 1,
    out: expect.stringMatching(/^skip {2}inside .*\n {2}not run: .*\n0 passed, 0 failed, 1 skipped;/),
  });
});
