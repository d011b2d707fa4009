import { createHash } from 'node:crypto';
import { chmodSync, readdirSync, renameSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { Diskette, writeDiskImage } from '../../../src/index.js';
import { filesIn } from '../../support/command.js';
import { commandsOn } from '../in-process.js';

const HALT = 'START: MVI A,7\n HLT\n';
const BLANK = writeDiskImage(Diskette.blank('single', 'imd'));

describe('disk', () => {
  test('put leaves no lock, and info counts the files', async () => {
    const { sbc80, folder } = commandsOn({ 'a.imd': BLANK, 'b.txt': 'b', 'c.txt': 'c' });
    expect((await sbc80('disk put ./a.imd ./b.txt ./c.txt --text')).err).toBe('');
    expect(readdirSync(folder).sort()).toEqual(['a.imd', 'b.txt', 'c.txt']);
    expect((await sbc80('disk info ./a.imd')).out).toMatch(/\nCP\/M.* 2 files, [\d,]+ bytes free\n$/);
  });

  test('create leaves no lock', async () => {
    const { sbc80, folder } = commandsOn();
    await sbc80('disk create ./a.imd');
    expect(readdirSync(folder)).toEqual(['a.imd']);
  });

  test('put refuses a read-only image', async () => {
    const { sbc80, folder } = commandsOn({ 'a.imd': BLANK, 'b.txt': 'b' });
    chmodSync(join(folder, 'a.imd'), 0o444);
    await expect(sbc80('disk put ./a.imd ./b.txt')).rejects.toThrow('the image is write-protected');
  });

  test('get replaces an earlier copy under another name', async () => {
    const { sbc80, folder } = commandsOn({ 'a.imd': BLANK, 'b.asm': ' NOP\n', copy: 'older' });
    await sbc80('disk put ./a.imd ./b.asm --text');
    await sbc80('disk get ./a.imd B.ASM --text -o ./copy');
    expect(filesIn(folder).copy).toBe(' NOP\n');
  });

  describe('with a sector missing', () => {
    const [first, ...others] = Diskette.blank('single').tracks;
    const flawed = writeDiskImage(new Diskette('imd', [{ ...first, sectors: first.sectors.slice(1) }, ...others]));

    test('info says so', async () => {
      const { out } = await commandsOn({ 'a.imd': flawed }).sbc80('disk info ./a.imd');
      expect(out).toMatch(/\nComment {3}IMD .*\nFlaws {5}1 sector missing\n/s);
    });

    test('a raw image needs --force, and ImageDisk does not', async () => {
      const { sbc80 } = commandsOn({ 'a.imd': flawed });
      await expect(sbc80('disk convert ./a.imd ./b.img')).rejects.toThrow('cannot record that it has 1 sector missing');
      expect((await sbc80('disk convert ./a.imd ./b.img --force')).status).toBe(0);
      expect((await sbc80('disk convert ./a.imd ./b.imd')).status).toBe(0);
    });
  });
});

describe('rom', () => {
  test('info counts the erased bytes at the end, and gives the SHA-1 of all', async () => {
    const rom = new Uint8Array(2048).fill(0xff).fill(1, 0, 48);
    const { out } = await commandsOn({ 'a.bin': rom }).sbc80('rom info ./a.bin');
    expect(out).toContain('2,048 bytes, the last 2,000 erased\n');
    expect(out).toContain(`${createHash('sha1').update(rom).digest('hex')}\n`);
  });

  test('info knows each half of the monitor, and has no doubts', async () => {
    const { sbc80 } = commandsOn();
    await sbc80('rom builtin monitor -o ./a.bin');
    expect((await sbc80('rom info ./a.bin')).out.split('\n').slice(5)).toEqual([
      expect.stringMatching(/Known +0000H-03FFH: .*, for A23/),
      expect.stringMatching(/Known +0400H-07FFH: .*, for A24/),
      '  Doubts  none',
      '',
    ]);
  });

  test('the diagnostic fits one chip', async () => {
    expect((await commandsOn().sbc80('rom builtin diagnostic -o ./a.bin')).out).toMatch(/for one 2708, in A23\n$/);
  });

  test('join takes four parts', async () => {
    const { sbc80 } = commandsOn({ 'a.bin': new Uint8Array(1024) });
    expect((await sbc80('rom join ./a.bin ./a.bin ./a.bin ./a.bin -o ./b.bin')).out).toMatch(/A26 {2}0C00H-0FFFH/);
  });
});

describe('disasm', () => {
  test('takes a .COM file to be at 0100H, and labels from --symbols', async () => {
    const { sbc80 } = commandsOn({ 'a.com': Uint8Array.of(0xc3, 0, 1), 'a.sym': '0100 AGAIN\r\n' });
    expect((await sbc80('disasm ./a.com --symbols ./a.sym')).out).toMatch(/AGAIN:\s+JMP\s+AGAIN/);
  });

  test('replaces a disassembly that was saved from stdout, and seals it', async () => {
    const files = { 'a.bin': Uint8Array.of(0, 0x76) };
    const { out } = await commandsOn(files).sbc80('disasm ./a.bin');
    const { sbc80, folder } = commandsOn({ ...files, 'a.asm': out });
    await sbc80('disasm ./a.bin -o ./a.asm');
    expect(filesIn(folder)['a.asm'].slice(out.length)).toMatch(/^; sbc80 disasm replaces this file only .*\n$/);
  });
});

describe('test', () => {
  const PASSES = { 'a.asm': HALT, 't/a.test.yaml': 'program: ../a.asm\nsteps: [wait: 1us]' };

  test('runs a scenario once, however it is reached', async () => {
    const { sbc80, folder } = commandsOn(PASSES);
    symlinkSync(join(folder, 't'), join(folder, 't/again'));
    expect((await sbc80('test ./t ./t/a.test.yaml')).out).toMatch(/\n1 passed, 0 failed\n$/);
  });

  test('passes with a share that is empty', async () => {
    expect(await commandsOn(PASSES).sbc80('test ./t --shard 2/2')).toMatchObject({
      status: 0,
      out: '0 passed, 0 failed\n',
    });
  });

  test("does not write a report over a scenario's own input", async () => {
    const { sbc80 } = commandsOn({ 'a.test.yaml': 'steps: [send: { file: r.xml }]', 'r.xml': '<testsuites/>' });
    await expect(sbc80('test ./a.test.yaml --junit ./r.xml')).rejects.toThrow('this is also an input');
    expect((await sbc80('test ./a.test.yaml')).status).toBe(0);
  });

  test('explains a scenario that it cannot read, and still writes the report', async () => {
    const { sbc80, folder } = commandsOn({ 'a.test.yaml': 'program: none.asm\nsteps: [wait: 1us]' });
    expect((await sbc80('test ./a.test.yaml --junit ./r.xml')).err).toMatch(/^sbc80: .*no such file/);
    expect(filesIn(folder)['r.xml']).toContain('errors="1"');
  });

  test.each([
    ['', 10],
    [' --strict', 0],
  ])('of 11 warnings, "test%s" shows %i beside its report', async (flag, shown) => {
    const source = Array.from({ length: 11 }, (_, n) => ` LDA ${0x8000 + 0x400 * n}\n`).join('');
    const files = { 'a.asm': `${source} JMP $`, 'a.test.yaml': 'program: a.asm\nsteps: [wait: 200ms]' };
    const { err } = await commandsOn(files).sbc80(`test ./a.test.yaml${flag}`);
    expect(err.match(/^warning: /gm) ?? []).toHaveLength(shown);
  });
});

describe('run', () => {
  test('--vcd-signals chooses among the signals', async () => {
    const { sbc80, folder } = commandsOn({ 'a.asm': HALT });
    await sbc80('run ./a.asm --vcd ./a.vcd --vcd-signals serial');
    const names = filesIn(folder)['a.vcd'].match(/\w+(?= \$end\n\$(var|upscope))/g);
    expect(names.slice(1, 9)).toEqual(['txd', 'rxd', 'rts', 'cts', 'dtr', 'dsr', 'txrdy', 'rxrdy']);
    expect(names).not.toContain('SYNC');
  });

  test('--tape is read by the monitor', async () => {
    const { sbc80 } = commandsOn({ 'a.hex': ':013D00005A68\r\n:00000001FF\r\n' });
    expect((await sbc80('run --tape ./a.hex', 'R\nD3D00,3D00\n')).out).toContain('3D00 5A');
  });

  test('--save may replace the snapshot of --restore', async () => {
    const { sbc80 } = commandsOn();
    await sbc80('run --stop-after 1ms --save ./a.json');
    await sbc80('run --stop-after 1ms --restore ./a.json --save ./a.json');
    const { err } = await sbc80('run --stop-after 1ms --restore ./a.json --stats');
    expect(JSON.parse(err).states).toBeCloseTo(3 * 2048, -2);
  });

  test('a snapshot and its diskette may be moved together', async () => {
    const { sbc80, folder } = commandsOn({ 'old/a.imd': BLANK });
    await sbc80('run --boot ./old/a.imd --stop-after 1us --save ./old/a.json');
    renameSync(join(folder, 'old'), join(folder, 'new'));
    expect(await sbc80('run --restore ./new/a.json --stop-after 1us')).toMatchObject({ status: 0, err: '' });
  });
});

test.each([
  ['--boot ./a.imd', /drive 0 +track 0, [a-z ]+\n +drive 1 +empty/],
  ['--boot ./a.imd --drive ./b.imd --write-protect', /drive 0 .*write-protected\n +drive 1 .*write-protected/],
])('debug %s has its diskettes in their drives, and leaves no lock', async (flags, drives) => {
  const { sbc80, folder } = commandsOn({ 'a.imd': BLANK, 'b.imd': BLANK });
  expect((await sbc80(`debug ${flags}`, 'chips\n')).out).toMatch(drives);
  expect(readdirSync(folder).sort()).toEqual(['a.imd', 'b.imd']);
});
