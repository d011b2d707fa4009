import { once } from 'node:events';
import { createServer } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { monitorImage } from '../../../src/hardware/roms/known-roms.js';
import { Machine, milliseconds } from '../../../src/index.js';
import { filesIn } from '../../support/command.js';
import { serialAt } from '../../support/remote.js';
import { commandsOn } from '../in-process.js';

/** A twin on a loopback port, which answers each piece of input at once. Gives the flags that reach it. */
async function board() {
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
      socket.write(Uint8Array.from(printed.splice(0)));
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
