import { spawn, spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { onTestFinished, vi } from 'vitest';
import { ROOT } from './needs.js';

export const COMMAND = join(ROOT, 'dist/cli/main.js');

/** Runs the built command to its end. Bytes are characters, both ways. */
export function sbc80(args, { input = '', cwd = ROOT, node = [] } = {}) {
  const options = { cwd, input: Buffer.from(input, 'latin1'), timeout: 100_000, maxBuffer: 1 << 28 };
  const { status, stdout, stderr } = spawnSync(process.execPath, [...node, COMMAND, ...args], options);
  return { status, out: stdout.toString('latin1'), err: stderr.toString() };
}

export const statsOf = ({ err }) => JSON.parse(err.trimEnd().split('\n').at(-1));

export const until = (condition) => vi.waitUntil(condition, { timeout: 30_000, interval: 5 });

/** Starts a program, and ends it with the test. */
export function start(program, args, cwd = ROOT) {
  const child = spawn(program, args, { cwd });
  const running = {
    child,
    out: '',
    err: '',
    exit: new Promise((done) => child.on('close', (code, signal) => done(code ?? signal))),
  };
  child.stdout.on('data', (chunk) => {
    running.out += chunk.toString('latin1');
  });
  child.stderr.on('data', (chunk) => {
    running.err += chunk;
  });
  child.stdin.on('error', () => {});
  onTestFinished(() => {
    child.kill('SIGKILL');
  });
  return running;
}

export const startSbc80 = (args, cwd = ROOT) => start(process.execPath, [COMMAND, ...args], cwd);

/** As `sbc80`, but other tests can run meanwhile. */
export async function runSbc80(args, cwd = ROOT, input = '') {
  const command = startSbc80(args, cwd);
  command.child.stdin.end(input);
  const status = await command.exit;
  return { status, out: command.out, err: command.err };
}

/** Every file below a folder, by its path, with one character for each byte. */
export function filesIn(folder) {
  const paths = readdirSync(folder, { recursive: true }).filter((path) => statSync(join(folder, path)).isFile());
  return Object.fromEntries(paths.sort().map((path) => [path, readFileSync(join(folder, path), 'latin1')]));
}

/** Starts a shell command on a pseudo-terminal, with $SBC80 set to our command. */
export async function startOnTerminal(script, cwd = ROOT) {
  const { spawn: spawnPty } = await import('@lydell/node-pty');
  const env = { ...process.env, SBC80: `${process.execPath} ${COMMAND}` };
  const pty = spawnPty('/bin/sh', ['-c', script], { cwd, env, cols: 200 });
  const running = { pty, out: '', exit: new Promise((done) => pty.onExit(({ exitCode }) => done(exitCode))) };
  pty.onData((text) => {
    running.out += text;
  });
  onTestFinished(() => pty.kill('SIGKILL'));
  return running;
}

/** A folder with these files in it, which goes with the test. */
export function folderWith(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'sbc80 test-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, contents] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), contents);
  }
  return folder;
}
