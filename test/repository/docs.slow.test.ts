import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { formatSize, LIMITS } from '../../src/core/limits.js';
import { COMMAND, folderWith } from '../support/command.js';
import { ROOT } from '../support/needs.js';
import { tsc, writeDeclarations } from '../support/types.js';

// In a page, a block marked file=NAME is saved under that name. In a console block, each "$" line is run, and must
// print the lines below it, in order, among others. It must succeed, unless it ends in "# exit status N".

const PAGES = [
  'README.md',
  ...readdirSync(join(ROOT, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const textOf = (page) => readFileSync(join(ROOT, page), 'utf8');
const blocksOf = (page) =>
  [...textOf(page).matchAll(/^```(\w*)(?: file=(\S+))?\n([\s\S]*?)^```$/gm)].map(([, language, file, body]) => ({
    language,
    file,
    body,
  }));
const squeezed = (text) => text.replace(/[ \t]+/g, ' ').trim();

/** A project in which the package is installed. */
function project() {
  const folder = folderWith({ 'package.json': '{ "type": "module" }' });
  const installed = join(folder, 'node_modules/sbc80');
  mkdirSync(join(folder, 'node_modules/.bin'), { recursive: true });
  for (const name of ['package.json', 'dist', 'examples'])
    cpSync(join(ROOT, name), join(installed, name), { recursive: true });
  for (const name of ['yaml', 'zod', 'fastest-levenshtein', 'entities', '@types', '.bin/tsx'])
    symlinkSync(join(ROOT, 'node_modules', name), join(folder, 'node_modules', name));
  writeFileSync(join(folder, 'node_modules/.bin/sbc80'), `#!/bin/sh\nexec "${process.execPath}" "${COMMAND}" "$@"\n`, {
    mode: 0o755,
  });
  return folder;
}

function run(step, cwd) {
  const [command, ...shown] = step.trimEnd().split('\n');
  const env = { ...process.env, PATH: [join(cwd, 'node_modules/.bin'), process.env.PATH].join(delimiter) };
  const { status, stdout } = spawnSync('sh', ['-c', `exec 2>&1; ${command}`], {
    cwd,
    env,
    input: '',
    encoding: 'utf8',
    timeout: 60_000,
  });
  expect(status, `${command}\n${stdout}`).toBe(Number(/# exit status (\d+)$/.exec(command)?.[1] ?? 0));
  let rest = squeezed(stdout);
  for (const line of shown.map(squeezed)) {
    expect(rest, command).toContain(line);
    rest = rest.slice(rest.indexOf(line) + line.length);
  }
}

test.each(PAGES.filter((page) => textOf(page).includes('```console')))(
  'the commands and code of %s do as it shows',
  (page) => {
    const cwd = project();
    const blocks = blocksOf(page);
    for (const { language, file, body } of blocks) {
      if (file) writeFileSync(join(cwd, file), body);
      if (language === 'console') for (const step of body.split(/^\$ /m).slice(1)) run(step, cwd);
    }
    const programs = blocks.filter(({ language }) => language === 'ts').map(({ file }) => file);
    if (programs.length === 0) return;
    writeDeclarations(join(cwd, 'node_modules/sbc80/dist/types'));
    tsc(
      ['--strict', '--exactOptionalPropertyTypes', '--noEmit', '--module', 'nodenext', '--types', 'node', ...programs],
      cwd,
    );
  },
);

describe.each(PAGES)('%s', (page) => {
  test('no line passes 200 characters', () => {
    expect(
      textOf(page)
        .split('\n')
        .filter((line) => line.length > 200),
    ).toEqual([]);
  });

  test('its links lead somewhere', () => {
    const anchorsOf = (file) =>
      [...textOf(file).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
        title
          .toLowerCase()
          .replace(/[^\w -]/g, '')
          .replaceAll(' ', '-'),
      );
    const broken = [...textOf(page).matchAll(/\]\((?!http)([^)#]*)#?([^)]*)\)/g)].filter(([, path, anchor]) => {
      const file = path ? join(dirname(page), path) : page;
      return !existsSync(join(ROOT, file)) || (anchor && !anchorsOf(file).includes(anchor));
    });
    expect(broken.map(([link]) => link)).toEqual([]);
  });
});

test('every limit is stated', () => {
  const page = textOf('docs/files.md');
  expect(
    Object.entries(LIMITS).filter(
      ([, limit]) => ![formatSize(limit), limit.toLocaleString('en-US')].some((text) => page.includes(`| ${text} `)),
    ),
  ).toEqual([]);
});
