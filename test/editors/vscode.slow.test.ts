import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { describeInVsCode, startVsCode } from '../support/vscode.js';

/** It echoes each key in brackets, and copies the switches to the lamps. */
const PROJECT = {
  'machine.yaml': `program: [main.asm, serial.asm]
serial: { interface: rs232, baud: 9600 }
sockets: { A7: SBC-902, A8: SBC-902, A11: "7437", A21: "7437" }
devices:
  - { type: switches, pins: port4 }
  - { type: lamps, pins: port5 }
`,
  'ports.inc': `SDATA	EQU	0ECH
STATUS	EQU	0EDH
`,
  'main.asm': `$INCLUDE(ports.inc)
	EXTRN	SINIT,PUTC
	CSEG
START:	LXI	SP,4000H
	MVI	A,90H
	OUT	0EBH
	CALL	SINIT
	MVI	C,'>'
	CALL	PUTC
POLL:	IN	0E8H
	CMA
	OUT	0E9H
	IN	STATUS
	ANI	2
	JZ	POLL
	MVI	C,'['
	CALL	PUTC
	IN	SDATA
	MOV	C,A
	CALL	PUTC
	MVI	C,']'
	CALL	PUTC
	JMP	POLL
	END	START
`,
  'serial.asm': `$INCLUDE(ports.inc)
	PUBLIC	SINIT,PUTC
	CSEG
SINIT:	MVI	A,4EH
	OUT	STATUS
	MVI	A,37H
	OUT	STATUS
	RET
PUTC:	IN	STATUS
	ANI	1
	JZ	PUTC
	MOV	A,C
	OUT	SDATA
	RET
	END
`,
  'good.test.yaml': `machine: machine.yaml
steps:
  - expect: ">"
  - type: K
  - expect: "[K]"
`,
  'wrong.test.yaml': `machine: machine.yaml
steps:
  - expect: ">"
  - type: K
  - { expect: "[Q]", within: 100ms }
`,
};

// The tests share one window, as it is slow to open.
describeInVsCode('a real VS Code, with the packed extension and no settings for it', () => {
  let home = '';
  let server = undefined as Awaited<ReturnType<typeof startVsCode>>;
  let code = undefined as Awaited<ReturnType<typeof server.openFolder>>;
  const find = (selector, hasText) => code.page.locator(selector, { hasText });
  const textOf = (selector) => expect.poll(() => find(selector).allInnerTexts().then(String), { timeout: 30_000 });
  const terminal = () => textOf('.terminal-wrapper.active .xterm-rows');
  const stoppedAt = (file, line) =>
    textOf('.debug-call-stack .stack-frame >> nth=0').toMatch(RegExp(`${file}\\s+${line}:`));
  const toolbar = (name) => code.page.locator('.debug-toolbar').getByRole('button', { name });

  beforeAll(async () => {
    home = mkdtempSync(join(tmpdir(), 'sbc80-project-'));
    const folder = join(home, 'of/a/firmware');
    mkdirSync(folder, { recursive: true });
    for (const [name, text] of Object.entries(PROJECT)) writeFileSync(join(folder, name), text);
    server = await startVsCode();
    code = await server.openFolder(folder);
  }, 240_000);

  afterEach(async ({ task }) => {
    if (task.result?.state === 'fail') await code.shot(`failed ${task.name}`);
    if (await toolbar(/^Stop/).isVisible()) await toolbar(/^Stop/).click();
    await find('.debug-toolbar').waitFor({ state: 'hidden' });
  });

  afterAll(async () => {
    await server?.stop();
    rmSync(home, { recursive: true, force: true });
  });

  test('has tabs of 8, shows an error as it is typed, and comes back to it at F5', async () => {
    await code.open('serial.asm', 11, 9);
    await textOf('[id="status.editor.indentation"]').toContain('Tab Size: 8');
    await code.keyboard.type('X');
    await code.command('Problems: Focus on Problems View');
    await textOf('.markers-panel').toContain('PUTCX is not defined');
    await code.shot('1 error');

    await code.open('main.asm');
    await code.keyboard.press('F5');
    await textOf('.notification-toast').toContain('serial.asm, line 11: PUTCX is not defined');
    await textOf('.tab.active').toContain('serial.asm');
    await code.shot('2 launch with an error');
    await code.command('Notifications: Clear All Notifications');
    await code.open('serial.asm', 11, 10);
    await code.keyboard.press('Backspace');
    await textOf('.markers-panel').toContain('No problems');
  });

  test('goes to a definition in another module', async () => {
    await code.open('main.asm', 9, 8);
    await code.keyboard.press('F12');
    await textOf('.tab.active').toContain('serial.asm');
    await textOf('[id="status.editor.selection"]').toContain('Ln 9,');
  });

  test('F5 runs the project: a typed key comes to a breakpoint, and the run steps back and goes on', async () => {
    await code.open('main.asm', 20);
    await code.keyboard.press('F9');
    await code.keyboard.press('F5');
    await terminal().toContain('>');
    await find('.terminal-wrapper.active .xterm').click();
    await code.keyboard.type('k');
    await stoppedAt('main.asm', 20);
    await textOf('.debug-variables').toMatch(/C =\s*0x6B/);
    expect(await find('.debug-breakpoints .monaco-list-row').count()).toBe(2);
    await code.shot('3 breakpoint');
    await toolbar(/^Step Back/).click();
    await stoppedAt('main.asm', 19);
    await textOf('.debug-variables').toMatch(/C =\s*0x5B/);
    await code.command('Remove All Breakpoints');
    await toolbar(/^Continue/).click();
    await terminal().toContain('>[k]');
  });

  test('a switch in the panel lights its lamp, and a restart begins afresh', async () => {
    await code.open('ports.inc');
    await code.keyboard.press('F5');
    await code.webview.locator('.front-panel:not(.off)').getByRole('switch', { name: 'switches 5' }).click();
    await code.webview.getByRole('img', { name: 'lamps: 5 lit' }).waitFor();
    await code.shot('4 devices');
    await toolbar(/^Restart/).click();
    await code.webview.locator('.front-panel:not(.off)').getByRole('img', { name: 'lamps: none lit' }).waitFor();
  });

  test('runs the scenarios, and shows a failure at its step', async () => {
    await code.command('Testing: Focus on Test Explorer View');
    await find('.test-explorer .monaco-list-row', 'wrong.test.yaml').waitFor();
    await code.command('Test: Run All Tests');
    await find('.test-explorer [aria-label^="good.test.yaml (Passed)"]').waitFor();
    await find('.test-explorer [aria-label^="wrong.test.yaml (Failed)"]').waitFor();
    await code.open('wrong.test.yaml', 5);
    const message = find('.test-error-content-widget', /expected: "\[Q\]" within 100 ms/);
    const step = find('.view-line', /within:\s100ms/);
    // The editor redraws its lines, and one that has just gone has no box.
    const middleOf = (locator) => locator.boundingBox().then((box) => (box ? box.y + box.height / 2 : Number.NaN));
    const distance = async () => Math.abs((await middleOf(message)) - (await middleOf(step)));
    await expect.poll(distance, { timeout: 20_000 }).toBeLessThan(8);
    await code.shot('5 tests');
  });

  test('debugs a scenario: it stops at a breakpoint, and then at the failure', async () => {
    await code.open('main.asm', 20);
    await code.keyboard.press('F9');
    await code.open('wrong.test.yaml');
    await code.command('Test: Debug Tests in Current File');
    await stoppedAt('main.asm', 20);
    await textOf('.debug-variables').toMatch(/C =\s*0x4B/);
    await toolbar(/^Continue/).click();
    await textOf('.exception-widget').toMatch(/wrong.test.yaml, line 5\s+expected: "\[Q\]"/);
    await terminal().toContain('>[K]');
    await textOf('.debug-variables').toMatch(/\bC =\s*0x5D/);
    await code.shot('6 scenario under the debugger');
  });
});
