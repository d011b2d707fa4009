import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readTrace } from '../../../src/formats/traces/trace-file.js';
import { commandsOn } from '../in-process.js';

const SOURCE = `
        LXI B,20H
        LDAX B
        LXI D,22H
        LDAX D
        LXI H,24H
        CMP M
        MOV A,B
        LDA 26H
        LHLD 28H
        MOV L,M
        PCHL
        ORG 28H
        DW 2CH
        DB 0,0
        DB 2EH,0
        HLT`;

test.each(['instructions', 'cycles'])('a trace of %s tells what ran and what was read', async (kind) => {
  const { folder, sbc80 } = commandsOn({ 'a.asm': SOURCE });
  await sbc80(`run ./a.asm --trace ./a.txt --trace-kind ${kind} --engine exact`);
  const { executed, read } = readTrace(readFileSync(join(folder, 'a.txt')));
  expect([...read]).toEqual([0x20, 0x22, 0x24, 0x26, 0x28, 0x29, 0x2c]);
  expect([...executed]).toEqual([0, 3, 4, 7, 8, 11, 12, 13, 16, 19, 20, 0x2e]);
});

test('disasm makes a word that was read, and whose target ran, a label', async () => {
  const source = '\tLXI H,WORD\n\tMOV E,M\n\tINX H\n\tMOV D,M\n\tXCHG\n\tPCHL\nWORD:\tDW LAST\nLAST:\tHLT\n';
  const { sbc80 } = commandsOn({ 'a.asm': source });
  await sbc80('run ./a.asm --trace ./a.txt --engine exact');
  expect((await sbc80('disasm ./a.asm --trace ./a.txt')).out).toContain('DW\tL000A');
});
