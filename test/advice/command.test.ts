// Advice that names a flag or a command.

import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { errorText } from '../../src/cli/terminal/advice.js';
import { commandsOn } from '../cli/in-process.js';
import { bootImage } from '../support/disks.js';

const FILES = {
  'main.asm': `
        MVI  B,5
        JMP  $`,
  'other.txt': 'neither a snapshot nor a trace',
};
const refusalOf = (running) => running.then(() => 'no refusal', errorText);

test('a file that is not a snapshot', async () => {
  const { sbc80 } = commandsOn(FILES);
  expect(await refusalOf(sbc80('run --restore ./other.txt'))).toContain('Make one with --save');
  await sbc80('run ./main.asm --save ./saved.json');
  expect(await sbc80('run --restore ./saved.json')).toMatchObject({ status: 0 });
});

test('a file that is not a trace', async () => {
  const { sbc80 } = commandsOn(FILES);
  expect(await refusalOf(sbc80('disasm ./main.asm --trace ./other.txt'))).toContain('Make one with sbc80 run --trace');
  await sbc80('run ./main.asm --trace ./trace.txt');
  expect((await sbc80('disasm ./main.asm --trace ./trace.txt')).out).toMatch(/MVI\s+B,0?5/);
});

test('a diskette that has changed since the snapshot', async () => {
  const { sbc80, folder } = commandsOn({ 'a.img': bootImage('JMP $') });
  await sbc80('run --boot ./a.img --stop-after 1ms --save ./saved.json');
  writeFileSync(join(folder, 'a.img'), bootImage('JMP 3000H+3'));
  const restore = 'run --restore ./saved.json --stop-after 1ms';
  expect(await refusalOf(sbc80(restore))).toContain('add --accept-changed-disks');
  expect(await sbc80(`${restore} --accept-changed-disks`)).toMatchObject({ status: 0 });
});

test('a profile tells how much room the stack needs', async () => {
  const source = `
        LXI  SP,3C02H
        CALL WORK
        JMP  $
WORK:   PUSH D
        POP  D
        RET`;
  const { sbc80 } = commandsOn({ 'main.asm': source.replace('3C02H', '4000H'), 'low.asm': source });
  expect((await sbc80('run ./low.asm --strict --stop-after 30ms')).err).toContain('sbc80 run --profile');
  const { out, err } = await sbc80('run ./main.asm --stop-after 30ms --profile -');
  expect(out + err).toMatch(/stack.*\b4 bytes/i);
});
