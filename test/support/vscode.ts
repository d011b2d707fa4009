// A real VS Code, which code-server serves on loopback and Chromium drives.

import { execFileSync, spawn } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { chromium } from 'playwright-core';
import { describeWith, onPath, ROOT } from './needs.js';

const SETTINGS = {
  'remote.autoForwardPorts': false,
  'workbench.startupEditor': 'none',
  'workbench.secondarySideBar.defaultVisibility': 'hidden',
  'workbench.editor.enablePreview': false,
  'chat.disableAIFeatures': true,
  'git.enabled': false,
  'files.autoSave': 'off',
  'editor.minimap.enabled': false,
  'editor.quickSuggestions': { other: false },
  // The terminal's text is then in the DOM.
  'terminal.integrated.gpuAcceleration': 'off',
};
const SERVER_FLAGS = [
  ...['--bind-addr', '127.0.0.1:0', '--auth', 'none', '--disable-telemetry', '--disable-update-check'],
  ...['--disable-workspace-trust', '--disable-proxy'],
];

/** conda-forge's launcher takes any Node from the PATH, and under an older one than its own no extension starts. */
function codeServerCommand() {
  const launcher = realpathSync(onPath('code-server'));
  const [node, entry] = ['../node', '../../share/code-server/out/node/entry.js'].map((path) => join(launcher, path));
  return existsSync(entry) ? [node, entry] : [launcher];
}

export const describeInVsCode = (title, body) =>
  describeWith(onPath('chromium') ? 'code-server' : 'chromium', title, body);

/** Packs the extension, installs it in a fresh profile, and starts VS Code. */
export async function startVsCode() {
  const home = mkdtempSync(join(tmpdir(), 'sbc80-vscode-'));
  const vsix = join(home, 'sbc80.vsix');
  execFileSync('npx', ['tsx', 'scripts/vsix.ts', vsix], { cwd: ROOT, stdio: 'pipe' });
  mkdirSync(join(home, 'data/User'), { recursive: true });
  writeFileSync(join(home, 'data/User/settings.json'), JSON.stringify(SETTINGS));
  const [program, ...first] = codeServerCommand();
  const args = [...first, '--user-data-dir', join(home, 'data'), '--extensions-dir', join(home, 'extensions')];
  const env = { PATH: process.env.PATH, HOME: home, EXTENSIONS_GALLERY: '{}' };
  execFileSync(program, [...args, '--install-extension', vsix], { env, stdio: 'pipe', timeout: 60_000 });

  const browser = await chromium.launch({ executablePath: onPath('chromium') });
  // In a process group of its own, so that its extension hosts and debug adapters end with it.
  const server = spawn(program, [...args, ...SERVER_FLAGS], { env, detached: true });
  let log = '';
  const address = await new Promise((resolve, reject) => {
    const note = (chunk) => {
      log += chunk;
      const found = /listening on (http:\/\/127\.0\.0\.1:\d+)/.exec(log);
      if (found) resolve(found[1]);
    };
    for (const stream of [server.stdout, server.stderr]) stream.on('data', note);
    server.on('exit', () => reject(new Error(`code-server ended: ${log}`)));
  });
  return {
    async openFolder(folder) {
      const page = await browser.newPage({ viewport: { width: 1440, height: 1000 } });
      page.setDefaultTimeout(30_000);
      await page.goto(`${address}/?folder=${encodeURIComponent(folder)}`);
      await page.locator('.explorer-item').first().waitFor({ timeout: 90_000 });
      return windowOf(page);
    },
    async stop() {
      await browser.close();
      process.kill(-server.pid, 'SIGKILL');
      rmSync(home, { recursive: true, force: true, maxRetries: 5 });
    },
  };
}

/** What a user does in a window. */
function windowOf(page) {
  const { keyboard } = page;
  const quickInput = page.locator('.quick-input-widget');
  async function choose(typed, row) {
    await keyboard.press('F1');
    await quickInput.locator('input').fill(typed);
    await quickInput.locator('.monaco-list-row.focused', { hasText: row }).waitFor();
    await keyboard.press('Enter');
  }
  return {
    page,
    keyboard,
    command: (name) => choose(`>${name}`, name),
    async open(file, line = 1, column = 1) {
      const name = file.split('/').at(-1);
      await choose(`${file}:${line}:${column}`, name);
      await page.locator('.tab.active', { hasText: name }).waitFor();
      await page.locator('.editor-instance .monaco-editor.focused').waitFor();
      await page.locator('[id="status.editor.selection"]', { hasText: `Ln ${line},` }).waitFor();
    },
    /** A webview is a frame in a frame. */
    webview: page.frameLocator('iframe.webview').frameLocator('#active-frame'),
    /** SBC80_SHOTS names a folder for these. */
    async shot(name) {
      if (process.env.SBC80_SHOTS) await page.screenshot({ path: join(process.env.SBC80_SHOTS, `${name}.png`) });
    },
  };
}
