import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { expect, onTestFinished, test } from 'vitest';
import { COMMAND, folderWith, runSbc80 } from '../support/command.js';

const card = (body) => `export default { cards: { mine: () => ({ name: 'mine', attach(slot) {\n${body}\n} }) } };`;
const reading = (body) => card(`slot.ports(0x40, 1, { read() { ${body} } });`);
const folder = (plugin) =>
  folderWith({
    'p.mjs': plugin,
    'a.asm': '\tIN 40H\n\tJMP $\n',
    'm.yaml': 'program: a.asm\ncards: [{ type: mine }]',
    'a.test.yaml': 'machine: m.yaml\nsteps: [wait: 1ms, check: { mine: x }]',
  });

test.each([
  ['run m.yaml', reading('for (;;);'), 'line 2: the plugin has run for 3 s'],
  ['run m.yaml', card('Promise.reject(5);'), 'p.mjs: the plugin failed: it threw 5'],
  ['debug m.yaml', reading('throw 5;'), 'line 2: the card mine failed in a port read: it threw 5'],
  ['test a.test.yaml', card('return { view: () => slot.no.such };'), 'line 2: the card mine failed in view'],
  [
    'test a.test.yaml',
    card('slot.circuit.timer("t", async () => slot.no.such).start(1);'),
    'line 2: the card mine failed',
  ],
  ['check m.yaml', card('slot.ports();'), 'line 2: the card mine failed in attach'],
  ['check m.yaml', '\nnull.x;', 'line 2: it could not be loaded'],
  ['check m.yaml', 'await new Promise(() => {});', 'it awaits something that never comes'],
])('%s reports a fault (%#)', async (command, plugin, message) => {
  expect(await runSbc80([...command.split(' '), '--plugin', 'p.mjs'], folder(plugin), 'continue\n')).toMatchObject({
    status: 2,
    out: expect.not.stringContaining('1 passed'),
    err: expect.stringContaining(message),
  });
});

test.each(['run', 'debug'])('SIGTERM ends %s while a timer fires at every tick', async (command) => {
  const plugin = card(`const timer = slot.circuit.timer('storm', () => timer.start(1));
    slot.circuit.timer('begin', () => (console.error('storm'), timer.start(1))).start(1e9);
    slot.ports(0x40, 1, { read: () => 0 });`);
  const child = spawn(process.execPath, [COMMAND, command, 'm.yaml', '--plugin', 'p.mjs'], { cwd: folder(plugin) });
  onTestFinished(() => {
    child.kill('SIGKILL');
  });
  child.stdin.write('continue\n');
  await once(child.stderr, 'data');
  const start = performance.now();
  child.kill('SIGTERM');
  expect(await once(child, 'exit')).toEqual([143, null]);
  expect(performance.now() - start).toBeLessThan(3000);
});
