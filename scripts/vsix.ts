// npm run vsix -- [FILE.vsix]: packs the VS Code extension, with the command and all its libraries inside.

import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { createVSIX } from '@vscode/vsce';
import { bundle, writeLicences } from './bundling.js';

const SOURCE = 'editors/vscode';
const COPIED = ['adapter.cjs', 'language-configuration.json', 'i8080.tmLanguage.json'];
/** A workspace with a project in it has scenarios to list, before any source is opened. */
const ACTIVATION_EVENTS = [
  'onLanguage:i8080',
  'onDebugResolve:sbc80',
  'workspaceContains:**/{machine.yaml,machine.yml,*.asm,*.ASM}',
];

const manifest = JSON.parse(readFileSync(`${SOURCE}/package.json`, 'utf8'));
const packagePath = resolve(process.env.INIT_CWD ?? '.', process.argv[2] ?? `sbc80-${manifest.version}.vsix`);
const folder = mkdtempSync(join(tmpdir(), 'sbc80-vsix-'));
try {
  const common = {
    platform: 'node',
    format: 'cjs',
    minifyWhitespace: true,
    supported: { 'dynamic-import': false },
  } as const;
  await bundle({
    ...common,
    entryPoints: [`${SOURCE}/src/extension.ts`, `${SOURCE}/src/scenario-worker.ts`],
    outdir: folder,
    outExtension: { '.js': '.cjs' },
    external: ['vscode'],
  });
  await bundle({
    platform: 'browser',
    minify: true,
    entryPoints: { panel: `${SOURCE}/src/panel/main.ts`, style: `${SOURCE}/src/panel/style.css` },
    outdir: join(folder, 'panel'),
  });
  await bundle({
    ...common,
    entryPoints: ['src/cli/main.ts'],
    outfile: join(folder, 'server.cjs'),
    external: ['@lydell/node-pty'],
  });
  for (const name of COPIED) cpSync(join(SOURCE, name), join(folder, name));
  cpSync('LICENSE', join(folder, 'LICENSE'));
  writeLicences(join(folder, 'THIRD-PARTY-LICENSES.txt'));
  const packed = { ...manifest, main: './extension.cjs', activationEvents: ACTIVATION_EVENTS };
  writeFileSync(join(folder, 'package.json'), JSON.stringify(packed, undefined, 2));
  writeFileSync(join(folder, 'README.md'), `# ${manifest.displayName}\n\n${manifest.description}.\n`);
  writeFileSync(join(folder, '.vscodeignore'), '');
  await createVSIX({ cwd: folder, packagePath, dependencies: false, allowMissingRepository: true });
} finally {
  rmSync(folder, { recursive: true, force: true });
}
