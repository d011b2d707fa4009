import { createRequire } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { blamePlugins, loadPlugins } from '../../../src/cli/files/plugins.js';
import { PluginWatchdog } from '../../../src/cli/running/plugin-watchdog.js';
import { InputError, Machine } from '../../../src/index.js';
import { folderWith } from '../../support/command.js';

/** The test runner has no native import(), so these plugins are CommonJS. */
async function load(text) {
  const file = join(folderWith({ 'p.cjs': text }), 'p.cjs');
  const [plugin] = await loadPlugins([file], async (url) => createRequire(url)(fileURLToPath(url)));
  return { file, plugin };
}

test.each([
  ['\nnull.x;', 'p.cjs, line 2: it could not be loaded: Cannot read'],
  ['throw 5;', 'p.cjs: it could not be loaded: it threw 5'],
  ['exports.other = 1;', 'p.cjs: a plugin exports cards or devices'],
])('%j is refused', (text, message) => expect(load(text)).rejects.toThrow(message));

test.each([
  ['null.x', 'p.cjs, line 3: the device mine failed in attach'],
  ['throw 5', 'p.cjs, line 2: the device mine failed in attach'],
])('%s in a loaded plugin is given its line', async (statement, message) => {
  const { plugin } = await load(
    `exports.default = { devices: { mine: () => ({ name: 'x',\nattach() {\n${statement} } }) } };`,
  );
  expect(() => new Machine({ devices: [plugin.devices.mine({})] })).toThrow(message);
});

test("an error that nothing caught is the plugin's only if it came from there, or is no Error", async () => {
  const { file } = await load('exports.cards = {};');
  const withStack = (frame) => Object.assign(new Error('late'), { stack: `Error\n    at ${frame}:7:1` });
  expect(blamePlugins(withStack(file))).toMatchObject({ reason: 'the plugin failed: late', place: { file, line: 7 } });
  expect(blamePlugins('bare')).toMatchObject({ reason: 'the plugin failed: it threw "bare"' });
  for (const ours of [withStack('node:fs'), new InputError('bad')]) expect(blamePlugins(ours)).toBe(ours);
});

test("the watchdog's count is odd for the whole of an outermost call", () => {
  const watchdog = new PluginWatchdog();
  const counts = ['enter', 'enter', 'leave', 'leave', 'enter'].map((step) => {
    watchdog[step]();
    return watchdog.calls[0];
  });
  expect(counts).toEqual([1, 1, 1, 2, 3]);
});
