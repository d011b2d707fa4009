import { existsSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { filesIn } from '../../support/command.js';
import { commandsOn } from '../in-process.js';

test('a new project passes its strict scenario, which runs every line', async () => {
  const { sbc80, folder } = commandsOn();
  expect((await sbc80('init ./new/panel')).status).toBe(0);
  const { status, out, err } = await sbc80('test ./new/panel --coverage ./lcov.info');
  expect({ status, err }).toEqual({ status: 0, err: '' });
  expect(out).toMatch(/main\.asm +100%.*\n.*serial\.asm +100%/);
  const scenario = parse(readFileSync(join(folder, 'new/panel/scenario.yaml'), 'utf8'));
  expect(scenario).toMatchObject({ strict: true, secondRun: false });
});

test('its editor settings name files that are there', async () => {
  const { sbc80, folder } = commandsOn();
  await sbc80('init ./');
  const json = (name) => JSON.parse(readFileSync(join(folder, name), 'utf8'));
  const schemas = Object.keys(json('.vscode/settings.json')['yaml.schemas']);
  expect(schemas.map((name) => Object.hasOwn(json(name).properties, 'steps'))).toEqual([false, true]);
  const [{ program }] = json('.vscode/launch.json').configurations;
  expect(existsSync(program.replace(/\$\{workspaceFolder\}/, folder))).toBe(true);
});

test("its workflow's commands succeed", async () => {
  const { sbc80, folder } = commandsOn();
  await sbc80('init ./');
  const { steps } = parse(readFileSync(join(folder, '.github/workflows/build.yml'), 'utf8')).jobs.firmware;
  const commands = steps.flatMap(({ run = '' }) => /^sbc80 (.*)/.exec(run)?.[1] ?? []);
  expect(commands).toHaveLength(3);
  for (const command of commands) {
    const inFolder = command.replace(/ (\.(?= )|build\S*|\w+\.\w+)/g, ' ./$1');
    expect((await sbc80(inFolder)).status, command).toBe(0);
  }
});

test('a folder that has one of the sources is left as it is', async () => {
  const { sbc80, folder } = commandsOn({ 'main.asm': 'mine' });
  await expect(sbc80('init ./')).rejects.toThrow('it has main.asm already, so nothing was written');
  expect(filesIn(folder)).toEqual({ 'main.asm': 'mine' });
});

test("a folder's own README is kept, and so is a link that leads nowhere", async () => {
  const { sbc80, folder } = commandsOn({ 'README.md': 'mine' });
  symlinkSync(join(folder, 'elsewhere'), join(folder, '.gitignore'));
  const { status, err } = await sbc80('init ./');
  expect(status).toBe(0);
  expect(err).toBe('README.md was there already, and is kept\n.gitignore was there already, and is kept\n');
  expect(readFileSync(join(folder, 'README.md'), 'utf8')).toBe('mine');
  expect(existsSync(join(folder, 'elsewhere'))).toBe(false);
});

test('a file in the place of one of its folders stops it before anything is written', async () => {
  const { sbc80, folder } = commandsOn({ '.github': 'mine' });
  await expect(sbc80('init ./')).rejects.toThrow('a part of the path is not a folder');
  expect(filesIn(folder)).toEqual({ '.github': 'mine' });
});

test('the folder is quoted in the command that it suggests', async () => {
  const { sbc80 } = commandsOn();
  expect((await sbc80("init ./it's")).out).toContain("cd 'it'\\''s'\n");
});
