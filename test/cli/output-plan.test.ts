import { spawnSync } from 'node:child_process';
import { appendFileSync, linkSync, openSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { identify } from '../../src/cli/files/file-identity.js';
import { OutputPlan } from '../../src/cli/files/output-plan.js';
import { readFile } from '../../src/cli/files/reading.js';
import { assemble, link, writeObjectFile } from '../../src/index.js';
import { COMMAND, filesIn, folderWith, sbc80 } from '../support/command.js';
import { bytes } from '../support/machines.js';

const HELLO = '\tORG\t3D00H\n\tRST\t1\n';
const RELOCATABLE = assemble('\tCSEG\nGO:\tJMP\tGO\n');

/** Runs a command that must be refused with every file as it was, and gives its message. */
function refusal(command, cwd) {
  const before = filesIn(cwd);
  const { status, err } = sbc80(command.split(' '), { cwd });
  expect(status, err).toBe(2);
  expect(filesIn(cwd)).toEqual(before);
  return err;
}

test.each([
  ['package.json', '{\n  "name": "mine"\n}\n', 'text'],
  ['tsconfig.json', '// with comments\n{}\n', 'text'],
  ['pom.xml', '<?xml version="1.0"?>\n<project/>\n', 'text'],
  ['Makefile', 'all:\n\tsbc80 asm a.asm\n', 'text'],
  ['photo', '\x89PNG\r\n\x1a\n\0\0', 'data'],
  ['a.json', '{\n "version": 1,\n "format": "sbc80-snapshot"\n}', 'snapshot'],
  ['a.info', 'TN:\nSF:a.asm\n', 'coverage'],
  ['a.xml', '<testsuite name="a"/>', 'junit'],
  ['a.txt', '$date today $end\n', 'waveforms'],
  ['HELLO.PRN', ' 0100 C9  RET\r\n', 'listing'],
  ['a.txt', '0100 START\r\n0103 STOP\r\n', 'symbols'],
  ['a.txt', '0100 START\r\nand then a letter\r\n', 'text'],
  ['notes.map', 'my notes\n', 'text'],
  ['prog.prn', '\tORG\t100H\n', 'text'],
  ['k.sym', 'what the symbols mean\n', 'text'],
  ['k.sym', 'GO EQU 100H\n', 'symbols'],
  ['prog.ptp', ':00000001FF\r\n', 'hex'],
  ['a.tape', 'anything', 'tape'],
  ['p.out', '\r\n80/10 M', 'tape'],
  ['dump.bin', ':00000001FF\r\n', 'hex'],
  ['a.bin', '{"\0\xc9', 'binary'],
  ['a.bin', '\xff\xfe\0\0', 'binary'],
  ['a.asm', '; :00000001FF\n', 'source'],
])('%s with %j holds %s', (file, contents, kind) => {
  expect(identify(file, bytes(contents))).toBe(kind);
});

test('a located file is not of the same kind as the object that it was made from', () => {
  expect(identify('a.obj', writeObjectFile(RELOCATABLE.module))).toBe('object');
  expect(identify('a.obj', writeObjectFile(link([RELOCATABLE]).module))).toBe('located');
});

describe('the plan', () => {
  const trace = (file) => ({ file, kind: 'trace', option: '--trace' });
  const save = (file) => ({ file, kind: 'snapshot', option: '--save' });

  test.each([
    ['a hard link', linkSync],
    ['a symbolic link', symlinkSync],
  ])('knows an input through %s', (_, makeLink) => {
    const cwd = folderWith({ 'in.trace': 'read by this command' });
    readFile(join(cwd, 'in.trace'));
    makeLink(join(cwd, 'in.trace'), join(cwd, 'out.trace'));
    expect(() => new OutputPlan([trace(join(cwd, 'out.trace'))])).toThrow('this is also an input');
  });

  test('knows two outputs for one file that is still to be made, through a link', () => {
    const cwd = folderWith();
    symlinkSync('new', join(cwd, 'link'));
    expect(() => new OutputPlan([trace(join(cwd, 'new')), save(join(cwd, 'link'))])).toThrow(
      'two outputs have this name, --trace and --save',
    );
  });

  test('lets any number of outputs go to the terminal or a device', () => {
    expect(() => new OutputPlan([trace('-'), save('-'), trace('/dev/null'), save('/dev/null')])).not.toThrow();
  });

  test('replaces an empty file, as mktemp makes', () => {
    const cwd = folderWith({ 'tmp.asm': '' });
    new OutputPlan([save(join(cwd, 'tmp.asm'))]).write('snapshot', () => 'new');
    expect(filesIn(cwd)).toEqual({ 'tmp.asm': 'new' });
  });

  test('spares a file that was first read during the run', () => {
    const cwd = folderWith();
    const plan = new OutputPlan([save(join(cwd, 'late'))]);
    writeFileSync(join(cwd, 'late'), 'a tape');
    readFile(join(cwd, 'late'));
    expect(() => plan.write('snapshot', () => 'new')).toThrow('this is also an input');
  });
});

test('run --trace main.asm names the slip', () => {
  expect(refusal('run --trace main.asm', folderWith({ 'main.asm': HELLO }))).toContain(
    'main.asm: this file holds source code, and --trace would replace it with a trace. If it is meant as an input, --trace lacks its own file name',
  );
});

test.each([
  ['test --coverage a.test.yaml b.test.yaml', 'holds a scenario'],
  ['run --vcd new.vcd --save README.md', 'holds a Markdown document'],
  ['run --punch notes.txt', 'holds other text'],
  ['disk create README.md --force', 'holds a Markdown document'],
  ['link -o main.obj a.asm', 'holds a relocatable object file'],
  ['rom join -o x.A23.bin x.A24.bin', 'named for A23, which has no part'],
  ['web --export .', 'index.html: this file holds other text'],
])('%s is refused', (command, message) => {
  const cwd = folderWith({
    'a.test.yaml': 'steps: [wait: 1ms]\n',
    'b.test.yaml': 'steps: [wait: 1ms]\n',
    'README.md': '# Mine\n',
    'notes.txt': 'MINE',
    'index.html': '<html></html>',
    'a.asm': HELLO,
    'main.obj': writeObjectFile(RELOCATABLE.module),
    'x.A23.bin': '\x01\0',
    'x.A24.bin': '\x02\0',
  });
  expect(refusal(command, cwd)).toContain(message);
});

test('the file of typed keys is an input', () => {
  const cwd = folderWith({ 'keys.tape': 'D0,F\n' });
  const stdio = [openSync(join(cwd, 'keys.tape'), 'r'), 'pipe', 'pipe'];
  expect(spawnSync(process.execPath, [COMMAND, '--punch', 'keys.tape'], { cwd, stdio }).status).toBe(2);
  expect(filesIn(cwd)).toEqual({ 'keys.tape': 'D0,F\n' });
});

test('/dev/stdout adds to a log that the shell has opened', () => {
  const cwd = folderWith({ 'a.asm': HELLO, log: 'header\n' });
  const stdio = ['ignore', openSync(join(cwd, 'log'), 'a'), 'pipe'];
  spawnSync(process.execPath, [COMMAND, 'asm', 'a.asm', '-l', '/dev/stdout'], { cwd, stdio });
  spawnSync(process.execPath, [COMMAND, '--stop-after', '1us', '--trace', '/dev/stdout'], { cwd, stdio });
  expect(filesIn(cwd).log).toMatch(/^header\nADDR CODE.*\n +0 {2}0000/s);
});

test('a disassembly is replaced until it has been edited', () => {
  const cwd = folderWith({ 'a.bin': '\x00\x76' });
  sbc80(['disasm', 'a.bin', '-o', 'a.asm'], { cwd });
  writeFileSync(join(cwd, 'notes.yaml'), 'notes: [{ at: 1H, label: STOP }]');
  expect(sbc80(['disasm', 'a.bin', '-o', 'a.asm'], { cwd }).status).toBe(0);
  expect(filesIn(cwd)['a.asm']).toContain('STOP:');
  appendFileSync(join(cwd, 'a.asm'), '; what I have found\n');
  expect(refusal('disasm a.bin -o a.asm', cwd)).toContain('holds source code');
});

describe('the tape of firmware that has no sign-on', () => {
  const printing = (char) => `
	MVI	A,0CFH
	OUT	0EDH
	MVI	A,25H
	OUT	0EDH
	MVI	A,'${char}'
	OUT	0ECH
	JMP	$
`;

  test('replaces the tape of the run before', () => {
    const cwd = folderWith({ 'a.asm': printing('k'), 'out.txt': 'k' });
    expect(sbc80(['a.asm', '--punch', 'out.txt'], { cwd }).status).toBe(0);
  });

  test.each(['my own text', 'keep this'])('spares %j', (text) => {
    const cwd = folderWith({ 'a.asm': printing('k'), 'out.txt': text });
    expect(refusal('a.asm --punch out.txt', cwd)).toContain('out.txt: this file holds other text');
  });
});

test('rom split names the image of a socket that the firmware no longer fills', () => {
  const cwd = folderWith({ 'a.bin': '\x76', 'a.A24.bin': '\x01' });
  expect(sbc80(['rom', 'split', 'a.bin'], { cwd }).err).toContain('a.A24.bin is left from before');
});

test('disk put refuses two files that would have one name', () => {
  const cwd = folderWith({ 'one/a.txt': 'one', 'two/A.TXT': 'two' });
  sbc80(['disk', 'create', 'a.img'], { cwd });
  expect(refusal('disk put a.img one/a.txt two/A.TXT', cwd)).toContain('would both be A.TXT');
});
