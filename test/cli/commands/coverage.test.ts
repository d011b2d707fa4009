import { expect, test } from 'vitest';
import { commandsOn } from '../in-process.js';

const SOURCE = `
        LXI  SP,4000H
        XRA  A
        CNZ  RARE
        CALL USED
        JMP  $
USED:   RZ
LOCAL:  DCR  A
RARE:   NOP
        RET
UNUSED: DCR  B
INNER:  JNZ  INNER
        RET`;

test('each source gets its percentage, and the routines that never ran', async () => {
  const { sbc80 } = commandsOn({ 'fw.asm': SOURCE, 'a.test.yaml': 'program: fw.asm\nsteps: [wait: 1ms]' });
  const { out } = await sbc80('test ./a.test.yaml --coverage ./lcov.info');
  expect(out).toMatch(/\nfw\.asm +50% +6 of 12 lines +never ran: RARE, UNUSED\n1 passed/);
});

test('firmware with no source is said to have no coverage', async () => {
  const { sbc80 } = commandsOn({ 'a.test.yaml': 'steps: [wait: 1ms]' });
  expect((await sbc80('test ./a.test.yaml --coverage ./lcov.info')).err).toContain('there is no coverage to show');
});

test.each([
  ['', 3],
  [' --no-hints', 0],
])('hints are looked for in the first three failures, with "%s"', async (flag, hints) => {
  const scenario = 'program: fw.asm\nsteps: [wait: 1ms, check: { A: 41H }]';
  const scenarios = Object.fromEntries(['a', 'b', 'c', 'd'].map((name) => [`${name}.test.yaml`, scenario]));
  const { out } = await commandsOn({ 'fw.asm': ' MVI A,41\n JMP $', ...scenarios }).sbc80(`test ./${flag}`);
  expect(out.split('hint:').length - 1).toBe(hints);
});

test("a peer's source is counted too", async () => {
  const files = {
    'fw.asm': SOURCE,
    'idle.asm': ' JMP $',
    'machine.yaml': 'program: idle.asm\npeer: { program: fw.asm }',
  };
  const { sbc80 } = commandsOn({ ...files, 'a.test.yaml': 'machine: machine.yaml\nsteps: [wait: 1ms]' });
  expect((await sbc80('test ./a.test.yaml --coverage ./lcov.info')).out).toMatch(/fw\.asm +50% +6 of 12 lines/);
});
