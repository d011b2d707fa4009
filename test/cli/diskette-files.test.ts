import { chmodSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { folderWith, sbc80, startSbc80, until } from '../support/command.js';
import { bootImage, ECHO, writer } from '../support/disks.js';

describe('image files', () => {
  test('two processes cannot write one image, but one may read it', async () => {
    const cwd = folderWith({ 'a.img': bootImage(ECHO) });
    const first = startSbc80(['--boot', 'a.img'], cwd);
    await until(() => first.out === '>');
    const refusal = {
      status: 2,
      err: expect.stringContaining(`a.img: the image is in use by process ${first.child.pid}`),
    };
    expect(sbc80(['--boot', 'a.img'], { cwd })).toMatchObject(refusal);
    expect(sbc80(['disk', 'create', 'a.img', '--force'], { cwd })).toMatchObject(refusal);
    expect(sbc80(['--boot', 'a.img', '--write-protect'], { cwd }).out).toBe('>');
    first.child.kill('SIGKILL');
    await first.exit;
    expect([sbc80(['--boot', 'a.img'], { cwd }).out, readdirSync(cwd)]).toEqual(['>', ['a.img']]);
  });

  test('a read-only file is a write-protected diskette', () => {
    const cwd = folderWith({ 'a.img': bootImage(writer(1)) });
    chmodSync(join(cwd, 'a.img'), 0o444);
    expect(sbc80(['--boot', 'a.img'], { cwd })).toMatchObject({
      out: '-',
      err: expect.stringContaining('write-protected'),
    });
  });

  test('a snapshot notices a diskette that has changed', () => {
    const cwd = folderWith({ 'a.img': bootImage(ECHO) });
    sbc80(['--boot', 'a.img', '--save', 's.json'], { cwd });
    expect(sbc80(['--restore', 's.json'], { cwd, input: 'on' }).out).toBe('on');
    writeFileSync(join(cwd, 'a.img'), bootImage(`${ECHO} ! NOP`));
    expect(sbc80(['--restore', 's.json'], { cwd })).toMatchObject({
      status: 2,
      err: expect.stringMatching(/a\.img has changed/),
    });
    expect(sbc80(['--restore', 's.json', '--accept-changed-disks'], { cwd, input: 'on' }).out).toBe('on');
  });
});
