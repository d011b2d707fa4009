// The manifest repeats lists that the code has.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { DEVICES_VIEW } from '../../editors/vscode/src/devices-view.js';
import { DEBUG_TYPE } from '../../editors/vscode/src/launch-defaults.js';
import { buildProgram } from '../../src/cli/command-line.js';
import { isSourceName } from '../../src/formats/file-kind.js';
import { DIALECTS } from '../../src/toolchain/asm/dialects.js';
import { ROOT } from '../support/needs.js';

const read = (file) => readFileSync(join(ROOT, file), 'utf8');
const { version, contributes } = JSON.parse(read('editors/vscode/package.json'));
const [{ type, configurationAttributes }] = contributes.debuggers;
const { properties } = configurationAttributes.launch;

test('it has the version of the package, and the names that the extension uses', () => {
  expect(version).toBe(JSON.parse(read('package.json')).version);
  expect(type).toBe(DEBUG_TYPE);
  expect(contributes.views.sbc80[0].id).toBe(DEVICES_VIEW);
});

test("the dialects are the assembler's", () => {
  expect(properties.dialect.enum).toEqual(DIALECTS);
});

test("the paces are the command's", () => {
  const run = buildProgram().commands.find((command) => command.name() === 'run');
  expect(properties.pace.enum).toEqual(run.options.find(({ long }) => long === '--pace').argChoices);
});

test('it claims every name of a source but .s, which other assemblers use more', () => {
  const lists = read('src/formats/file-kind.ts').matchAll(/\(([\w|]+)\)\$\/i, '(?:source|include)'/g);
  const known = [...lists].flatMap(([, list]) => list.split('|').map((name) => `.${name}`));
  const claimed = [...contributes.languages[0].extensions, '.s'];
  expect(claimed.every(isSourceName)).toBe(true);
  expect(claimed.sort()).toEqual(known.sort());
});

test('the docs name every key of a launch', () => {
  const docs = read('docs/editors.md');
  expect(Object.keys(properties).filter((key) => !docs.includes(`\`${key}\``))).toEqual([]);
});

test('tabs are 8 wide, whatever a file seems to use', () => {
  expect(contributes.configurationDefaults['[i8080]']).toMatchObject({
    'editor.tabSize': 8,
    'editor.detectIndentation': false,
  });
});
