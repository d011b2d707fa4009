import { execFileSync, fork } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { DebugClient } from '@vscode/debugadapter-testsupport';
import { unzipSync } from 'fflate';
import { expect, onTestFinished, test } from 'vitest';
import { createMessageConnection } from 'vscode-languageserver/node';
import { folderWith } from '../support/command.js';
import { ROOT } from '../support/needs.js';

test('the unpacked extension starts both servers as desktop VS Code does, with nothing else installed', async () => {
  const file = join(folderWith(), 'sbc80.vsix');
  execFileSync('npx', ['tsx', 'scripts/vsix.ts', file], { cwd: ROOT, stdio: 'pipe' });
  const home = folderWith({
    ...unzipSync(readFileSync(file)),
    'electron.cjs': "process.versions.electron = '30.0.0';",
    'a.asm': ' MVI A,5\n HLT\n',
    'm.yaml': 'program: a.asm',
  });
  const extension = (path) => join(home, 'extension', path);
  const { main, contributes } = JSON.parse(readFileSync(extension('package.json'), 'utf8'));
  expect(readFileSync(extension(main), 'utf8')).toContain('"adapter.cjs"');
  expect(JSON.parse(readFileSync(extension(contributes.grammars[0].path), 'utf8')).scopeName).toBe('source.i8080');
  const begin = (path, args) => {
    const options = {
      silent: true,
      cwd: home,
      env: { ELECTRON_RUN_AS_NODE: '1' },
      execArgv: ['--require', join(home, 'electron.cjs')],
    };
    const child = fork(extension(path), args, options);
    onTestFinished(() => {
      child.kill('SIGKILL');
    });
    return child;
  };

  const [{ program, args }] = contributes.debuggers;
  const adapter = begin(program, args);
  const client = new DebugClient('node', '', 'sbc80');
  client.connect(adapter.stdout, adapter.stdin);
  client.defaultTimeout = 30_000;
  await client.hitBreakpoint({ program: join(home, 'm.yaml') }, { path: join(home, 'a.asm'), line: 2 });

  const server = begin('adapter.cjs', ['lsp', '--stdio', `--clientProcessId=${process.pid}`]);
  const connection = createMessageConnection(server.stdout, server.stdin);
  connection.listen();
  await connection.sendRequest('initialize', { processId: process.pid, capabilities: {} });
  const textDocument = { uri: 'untitled:1', languageId: 'i8080', version: 1, text: ' XCHG' };
  await connection.sendNotification('textDocument/didOpen', { textDocument });
  const hover = await connection.sendRequest('textDocument/hover', {
    textDocument,
    position: { line: 0, character: 2 },
  });
  expect(hover.contents.value).toContain('Exchanges HL and DE');
  connection.dispose();
});
