import { expect, test } from 'vitest';
import { folderWith, runSbc80 } from '../support/command.js';

const card = (body) => `export default { cards: { mine: () => ({ name: 'mine', attach(slot) {\n${body}\n} }) } };`;
const folder = (plugin) =>
  folderWith({ 'p.mjs': plugin, 'a.asm': '\tIN 40H\n\tJMP $\n', 'm.yaml': 'program: a.asm\ncards: [{ type: mine }]' });

test.each([
  [card('slot.ports(0x40, 1, { read: () => slot.no.such });'), 'p.mjs, line 2: the card mine failed in a port read'],
  [card('Promise.reject(new Error("late"));'), 'p.mjs, line 2: the plugin failed: late'],
  [card('1 2'), 'p.mjs, line 2: it could not be loaded'],
])('a fault in a plugin ends the command with status 2 (%#)', async (plugin, message) => {
  expect(await runSbc80(['m.yaml', '--plugin', 'p.mjs'], folder(plugin))).toMatchObject({
    status: 2,
    err: expect.stringContaining(`sbc80: ${message}`),
  });
});
