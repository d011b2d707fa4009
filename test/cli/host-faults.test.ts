import { spawnSync } from 'node:child_process';
import { chmodSync, cpSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { readIntelHex } from '../../src/index.js';
import { serve } from '../support/browser.js';
import { COMMAND, folderWith, sbc80, startSbc80, until } from '../support/command.js';
import { describeWith, ROOT } from '../support/needs.js';

const ENDLESS = " ORG 3D00H\nLP: MVI C,'A'\n CALL 3FAH\n JMP LP\n";
const EARLIER = 'an earlier save';
const contents = (cwd, file) => readFileSync(join(cwd, file), 'latin1');

function shell(script, cwd) {
  const env = { ...process.env, NODE: process.execPath, SBC80: COMMAND };
  const { status, stdout, stderr } = spawnSync('sh', ['-c', script], { cwd, env, encoding: 'latin1', timeout: 60_000 });
  return { status, out: stdout, err: stderr };
}

test.each(['run a.asm --punch a.tape --save a.json', 'disasm big.bin', 'asm a.asm -o a.hex -l -'])(
  'a closed pipe ends %s quietly',
  (command) => {
    const cwd = folderWith({ 'a.asm': ENDLESS, 'big.bin': new Uint8Array(60_000) });
    const { out, err } = shell(`("$NODE" "$SBC80" ${command} < /dev/null; echo "status $?" >&2) | head -c 5`, cwd);
    expect([out.length, err]).toEqual([5, 'status 0\n']);
  },
);

describeWith('/dev/full', 'a device with no room', () => {
  test.each([
    ['run a.asm > /dev/full', 'standard output'],
    ['run a.asm --punch /dev/full', '/dev/full'],
    ['run a.asm --trace /dev/full', '/dev/full'],
    ['run --save /dev/full', '/dev/full'],
    ['disasm a.asm -o /dev/full', '/dev/full'],
  ])('a full disk stops %s, and is named', (command, file) => {
    const { status, err } = shell(`"$NODE" "$SBC80" ${command} < /dev/null`, folderWith({ 'a.asm': ENDLESS }));
    expect([status, err]).toEqual([
      2,
      expect.stringMatching(new RegExp(`^sbc80: ${file}: cannot write.*the disk is full\n$`)),
    ]);
  });
});

test.each([
  ['run --save old.json', 'old.json'],
  ['disk create old.img --force', 'old.img'],
])('%s, with room for only a part, leaves the old file whole', (command, file) => {
  const cwd = folderWith({ [file]: EARLIER });
  const { status, err } = shell(`trap '' XFSZ; ulimit -f 8; "$NODE" "$SBC80" ${command} < /dev/null`, cwd);
  expect([status, err]).toEqual([2, expect.stringContaining(`${file}: cannot write it`)]);
  expect([readdirSync(cwd), contents(cwd, file)]).toEqual([[file], EARLIER]);
});

test.each(['run --save old.json', 'run --punch new.tape', 'asm a.asm', 'disk create new.img', 'web --export site'])(
  'a read-only folder refuses %s before any work',
  (command) => {
    const cwd = folderWith({ 'old.json': EARLIER, 'a.asm': ENDLESS });
    // Root may write anywhere, so it runs a copy of the command as nobody.
    cpSync(join(ROOT, 'dist'), join(cwd, 'dist'), { recursive: true });
    chmodSync(cwd, 0o555);
    onTestFinished(() => chmodSync(cwd, 0o755));
    const user = process.getuid() === 0 ? { uid: 65534, gid: 65534 } : {};
    const { status, stdout, stderr } = spawnSync(process.execPath, ['dist/cli/main.js', ...command.split(' ')], {
      cwd,
      input: '',
      encoding: 'utf8',
      ...user,
    });
    expect([status, stdout, stderr]).toEqual([
      2,
      '',
      expect.stringMatching(/^sbc80: \S+: cannot .*permission denied\n$/),
    ]);
    expect(contents(cwd, 'old.json')).toBe(EARLIER);
  },
);

test('a port in use is named', async () => {
  const { port } = new URL(await serve());
  expect(sbc80(['web', '--port', port])).toMatchObject({
    status: 2,
    err: `sbc80: 127.0.0.1:${port}: cannot listen: the port is in use\n`,
  });
});

test.each([
  ['SIGINT', 130],
  ['SIGTERM', 143],
])('%s leaves a whole tape, and a snapshot that goes on', async (signal, status) => {
  const cwd = folderWith({ 'a.json': EARLIER });
  const run = startSbc80(['run', '--punch', 'a.tape', '--save', 'a.json'], cwd);
  run.child.stdin.write('I3D00\n1976\x1bW3D00,3D01\n');
  await until(() => /:00\w{8}\s/.test(run.out));
  run.child.kill(signal);
  expect([await run.exit, run.err]).toEqual([status, '']);
  expect([...readIntelHex(contents(cwd, 'a.tape')).segments[0].bytes]).toEqual([0x19, 0x76]);
  expect(sbc80(['run', '--restore', 'a.json'], { cwd, input: 'D3D00,3D01\n' }).out).toContain('3D00 19 76');
});

test.each([
  ['run', 'a.asm'],
  ['cpm', 'loop.com'],
  ['web', '--port', '0'],
])('SIGTERM ends a busy %s', async (...args) => {
  // MVI C,2; MVI E,'A'; CALL 5; JMP 100H
  const run = startSbc80(
    args,
    folderWith({ 'a.asm': ENDLESS, 'loop.com': Buffer.from('0e021e41cd0500c30001', 'hex') }),
  );
  await until(() => run.out.length > 30);
  run.child.kill('SIGTERM');
  expect([await run.exit, run.err]).toEqual([143, '']);
});

test('a signal ends an idle run at real speed, long before its --stop-after', async () => {
  const run = startSbc80(['run', '--speed', 'real', '--stop-after', '3600s']);
  await until(() => /MONITOR\s+\./.test(run.out));
  await new Promise((done) => setTimeout(done, 500));
  run.child.kill('SIGTERM');
  expect(await run.exit).toBe(143);
});
