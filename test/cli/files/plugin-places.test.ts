import { realpathSync } from 'node:fs';
import { join, relative } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { PluginPlaces } from '../../../src/cli/files/plugin-places.js';
import { inPackage } from '../../../src/cli/package-folder.js';
import { folderWith } from '../../support/command.js';

function placesOf(text) {
  const folder = realpathSync(folderWith({ 'my (new) card.mjs': text }));
  const file = join(folder, 'my (new) card.mjs');
  return { folder, file, places: new PluginPlaces(file, text) };
}
const thrownAt = (...frames) =>
  Object.assign(new Error(), { stack: ['Error: x', ...frames.map((frame) => `    at ${frame}`)].join('\n') });

test("the place is the innermost frame that is the user's", () => {
  const { folder, file, places } = placesOf('');
  const others = [
    'Array.map (<anonymous>)',
    'open (node:fs:5:1)',
    `claim (${inPackage('dist/cli/main.js')}:9:1)`,
    `${join(folder, 'node_modules/a/b.js')}:8:1`,
  ];
  const helper = join(folder, 'helper.cjs');
  expect(places.inStack(thrownAt(...others))).toBeUndefined();
  for (const frame of [
    `read (${pathToFileURL(file)}:12:3)`,
    `async ${pathToFileURL(file)}:12:3`,
    `read (${file}:12:3)`,
  ])
    expect(places.inStack(thrownAt(...others, frame, `${helper}:4:1`))).toEqual({ file, line: 12 });
  expect(places.inStack(thrownAt(`${helper}:4:1`, `${file}:12:3`))).toEqual({ file: relative('.', helper), line: 4 });
});

test('a function is found by its text, if that is there once', () => {
  const [once, twice, never] = [() => 1, () => 2, () => 3];
  const { file, places } = placesOf(`${twice}\n${twice}\n${once}\n`);
  expect(places.ofFunction(once)).toEqual({ file, line: 3 });
  expect(places.ofFunction(twice)).toEqual({ file });
  expect(places.ofFunction(never)).toEqual({ file });
});
