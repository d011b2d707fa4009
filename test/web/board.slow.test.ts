import { expect, test } from 'vitest';
import { monitorImage } from '../../src/hardware/roms/known-roms.js';
import { assemble, flatten } from '../../src/index.js';
import {
  booted,
  describeInBrowser,
  downloaded,
  drop,
  dropAll,
  editor,
  isInSight,
  LAPTOP,
  lamps,
  notice,
  openExample,
  paper,
  press,
  register,
  screen,
  show,
  textOf,
  visit,
  withFiles,
  write,
} from '../support/browser.js';

const ONE_LAMP = 'ORG 0\nMVI A,8BH\nOUT 0E7H\nMVI A,1\nOUT 0E4H\nSTA 3D00H\nDONE: JMP DONE\n';
const withLamps = (source = ONE_LAMP) =>
  withFiles({ 'machine.yaml': 'program: a.asm\ndevices: { type: lamps, pins: port1 }', 'a.asm': source }, LAPTOP);
const caption = (page) => textOf(page.locator('.board-caption'));
const waveforms = (page) => expect.poll(() => page.locator('canvas').getAttribute('aria-label'));
const socket = (page, name) =>
  expect.poll(() => page.getByRole('button', { name: `ROM socket ${name}` }).getAttribute('aria-label'), {
    timeout: 20_000,
  });

async function stepTo(page, ...addresses) {
  await press(page, 'Reverse');
  await register(page, 'PC').toBe('0000');
  for (const address of addresses) {
    await press(page, 'Step');
    await register(page, 'PC').toBe(address);
  }
}

describeInBrowser('the board while it is stepped', () => {
  test('shows the address, the data, the chip and the pins, forwards and backwards', async () => {
    const page = await withLamps();
    const selected = () => page.locator('[data-selected]').getAttribute('data-selected');
    const lowPins = () => page.locator('.pin.low').evaluateAll((pins) => pins.map(({ dataset }) => dataset.pin));
    await stepTo(page, '0002', '0004', '0006', '0008');
    await caption(page).toContain('output, address E4H, data 01H');
    expect([await selected(), await lowPins()]).toEqual(['A19', ['J1-43']]);
    await press(page, 'Step');
    await caption(page).toContain('memory write, address 3D00H, data 01H');
    expect(await selected()).toBe('RAM');
    await press(page, 'Step back');
    await press(page, 'Step back');
    await caption(page).toContain('memory read, address 0005H, data 01H');
    expect([await selected(), await lowPins()]).toEqual(['A23', []]);
    await press(page, 'Cycle');
    await caption(page).toContain('fetch, address 0006H, data D3H');
  });

  test('the analyser follows with a row of instructions, beside the source, the registers and memory', async () => {
    const page = await withLamps();
    await stepTo(page, '0002', '0004');
    await show(page, 'Analyser');
    await press(page, 'Memory');
    await waveforms(page).toMatch(/Instructions: MVI A,8BH; OUT \w+$/);
    await press(page, 'Step');
    await waveforms(page).toMatch(/; MVI A,1$/);
    await press(page, 'Step back');
    await waveforms(page).toMatch(/; OUT \w+$/);
    for (const part of ['.current-line', '.registers', '.dump', 'canvas'])
      expect(await isInSight(page.locator(part)), part).toBe(true);
  });

  test('a capture that is cut short says so', async () => {
    const page = await withLamps();
    await show(page, 'Analyser');
    await page.locator('canvas').waitFor();
    expect(await page.locator('.conflict-note').count()).toBe(0);
    await page.getByLabel('Length of the capture').selectOption({ label: 'for 1 s' });
    await press(page, 'Capture');
    await textOf(page.locator('.conflict-note')).toMatch(/Cut short: it has .* ms of the 1 s.*400,000 changes/);
  });

  test('registers, flags and memory change at a click', async () => {
    const page = await withLamps();
    const enter = async (name, text) => {
      await press(page, name);
      await page.keyboard.type(`${text}\n`);
    };
    await stepTo(page, '0002', '0004', '0006');
    await enter('A: 01', '81');
    await enter(/^B: /, '100');
    await notice(page).toContain('B takes a number in hex, from 0 to FF');
    await press(page, 'Step');
    await lamps(page).toBe('lamps: 7, 0 lit');
    const carry = await page.locator('[data-register=CY] dd').innerText();
    await press(page, /^Flag CY/);
    await register(page, 'CY').toBe(String(1 - Number(carry)));
    await press(page, 'Memory');
    await enter(/^3D09H: /, '4a');
    await textOf(page.locator('.dump')).toMatch(/3D08\s+\w\w\s+4A/);
  });

  test('the toolbar and the chips do not say that a paused or halted CPU runs', async () => {
    const page = await withLamps();
    await press(page, 'Pause');
    await show(page, 'Debugger');
    await textOf(page.getByRole('region', { name: '8080' })).toMatch(/state\s+paused/);
    await write(page, 'ORG 0\nHLT');
    await press(page, 'Assemble and run');
    await textOf(page.locator('.activity')).toBe('Halted');
    await textOf(page.locator('.toolbar .run')).toBe('Restart');
  });
});

describeInBrowser('devices and panes', () => {
  test('a device is added, moved and removed with no YAML, and each change can be undone', async () => {
    const source = 'ORG 0\nMVI A,80H\nOUT 0EBH\nMVI A,21H\nOUT 0E9H\nJMP $';
    const page = await withFiles({ 'machine.yaml': 'program: a.asm', 'a.asm': source });
    await press(page, 'Add a device');
    await page.getByLabel('Pins: port').selectOption('5');
    await press(page, 'Add');
    await lamps(page).toBe('lamps: 5, 0 lit');
    await notice(page).toContain('7437 in A11');
    await press(page, /^port 5 \(E9H\):/);
    await page.getByLabel('Pins: first bit').selectOption('4');
    await press(page, 'Change');
    await lamps(page).toBe('lamps: 1 lit');

    await press(page, 'Add a device');
    await page.getByRole('combobox', { name: 'Device' }).selectOption('button');
    await page.getByLabel('Pin: port').selectOption('5');
    await press(page, 'Add');
    await textOf(page.locator('.refusal')).toMatch(/A11.*cannot be an input while it is an output for the lamps/);
    await press(page, 'Close');

    await press(page, /^port 5 \(E9H\) bits 4-7/);
    await press(page, 'Remove');
    await page.locator('.front-panel').waitFor({ state: 'detached' });
    await press(page, 'Undo');
    await lamps(page).toBe('lamps: 1 lit');
    await page.keyboard.press('Control+z');
    await lamps(page).toBe('lamps: 5, 0 lit');
    await press(page, 'Redo');
    await lamps(page).toBe('lamps: 1 lit');
  });

  test('Undo puts a jumper back, and leaves the code as it has been typed since', async () => {
    const page = await booted();
    await page.getByRole('switch', { name: /^Jumper 4-10/ }).click();
    await write(page, '; LATER');
    await press(page, 'Undo');
    await page.getByRole('switch', { name: /^Jumper 4-10/, checked: false }).waitFor();
    await editor(page).toContain('LATER');
  });

  test('a pane is resized by a drag or by keys, and keeps its size', async () => {
    const page = await booted(undefined, LAPTOP);
    const width = async () => (await page.locator('.pane.code').boundingBox()).width;
    const bar = page.getByRole('separator', { name: 'Width of the code' });
    await bar.hover();
    await page.mouse.down();
    await page.mouse.move(800, 300);
    await page.mouse.up();
    const dragged = await width();
    expect(Math.abs(dragged - 780)).toBeLessThan(20);
    await bar.press('ArrowLeft');
    await page.reload();
    expect(dragged - (await width())).toBeCloseTo(27, -1);
  });

  test('the console is folded away until the program prints', async () => {
    const page = await withLamps();
    await lamps(page).toBe('lamps: 0 lit');
    expect(await page.locator('.paper').count()).toBe(0);
    await write(page, "ORG 3D00H\nMVI C,'!'\nCALL 3FAH\nJMP $");
    await press(page, 'Assemble and run');
    await paper(page).toContain('!');
    expect(await page.locator('.tapes').count()).toBe(0);
  });

  test('both boards of a pair are drawn, and a click changes the right one', async () => {
    const page = await visit();
    await openExample(page, 'Two boards in mode 2');
    const second = page.getByLabel(/^The second board/);
    await second.getByRole('switch', { name: /^Jumper 52-53/ }).click();
    await second.getByRole('switch', { name: /^Jumper 52-53/, checked: true }).waitFor();
    await page
      .getByLabel(/^The board\./)
      .getByRole('switch', { name: /^Jumper 52-53/, checked: false })
      .waitFor();
  });
});

describeInBrowser('a restorer', () => {
  const firmware = flatten(
    assemble(`
    ORG 0
    LXI SP,4000H
    MVI A,0CFH
    OUT 0EDH
    MVI A,25H
    OUT 0EDH
    CALL ONE
    CALL TWO
    CALL THREE
    JMP $
PUT: IN 0EDH
    ANI 1
    JZ PUT
    MOV A,C
    OUT 0ECH
    RET
    ORG 400H
ONE: MVI C,'O'
    JMP PUT
    ORG 431H
TWO: MVI C,'K'
    JMP PUT
    ORG 800H
    RET
THREE: MVI C,'!'
    CALL PUT
    JMP LAST
LAST: RET`),
    0,
    0xc00,
  );
  const part = (n) => firmware.subarray(n * 1024, (n + 1) * 1024);

  test.each([
    ['name', ['x.A25.bin', 'x.A23.bin', 'x.a24.bin']],
    ['name', ['x_0800.rom', 'x_0000.rom', 'x_0400.rom']],
    ['running them', ['a.bin', 'b.bin', 'c.bin']],
  ])('drops dumps together, which are fitted by %s', async (how, [third, first, second]) => {
    const page = await booted();
    await dropAll(page.locator('.toolbar'), { [third]: part(2), [first]: part(0), [second]: part(1) });
    await notice(page).toContain(`Fitted by ${how}`);
    await paper(page).toContain('OK!');
    const sum = part(1).reduce((total, byte) => total + byte) & 0xffff;
    await socket(page, 'A24').toMatch(new RegExp(`${second}.*sum ${sum.toString(16).toUpperCase()}H`));
  });

  test('drops a ROM of text with the code, which is not fitted if nothing points at it', async () => {
    const page = await booted();
    const [low, high] = [0, 1024].map((from) => monitorImage().subarray(from, from + 1024));
    const text = Buffer.alloc(1024, 'TABLE OF MESSAGES\r\n');
    await dropAll(page.locator('.toolbar'), { 'text.rom': text, 'high.rom': high, 'low.rom': low });
    await notice(page).toContain('low.rom in A23 and high.rom in A24');
    await notice(page).toContain('text.rom is not fitted');
  });

  test('is told what a socket holds', async () => {
    const page = await booted();
    await drop(page.locator('.toolbar'), 'spare.A26.bin', monitorImage().subarray(0, 1024));
    await socket(page, 'A26').toContain("spare.A26.bin, sbc80's monitor");
    await paper(page).toContain('MONITOR');
    await press(page, /^ROM socket A26/);
    await textOf(page.getByRole('dialog')).toMatch(/CRC-32\s+[\da-f]{8}/);
  });

  test('scrolls the disassembly over all of memory, and keeps a label and a comment in the notes', async () => {
    const page = await withFiles({
      'machine.yaml': 'rom: { image: dump.bin }',
      'dump.bin': firmware,
      'notes.yaml': '# Mine\nnotes: [{ at: 0431H, label: SAYK }]',
    });
    const listing = textOf(page.locator('.listing'));
    await show(page, 'Debugger');
    await page.locator('.listing li').first().waitFor();
    await page.locator('.all-memory').evaluate((list) => list.scrollTo(0, list.scrollHeight));
    await listing.toContain('FFFF');
    await page.locator('.all-memory').evaluate((list) => list.scrollTo(0, 0));
    await listing.toMatch(/CALL 0400H.*CALL SAYK/s);
    await page.getByLabel('Disassemble from').fill('400');
    await press(page, 'Go');
    await press(page, /^0400 /);
    await page.getByLabel('Label').fill('SAYO');
    await page.getByLabel('Comment').fill('prints: O');
    await press(page, 'Keep in the notes');
    await listing.toMatch(/0400.*SAYO.*; prints: O/s);
    await press(page, 'notes.yaml');
    await editor(page).toMatch(/# Mine.*SAYK.*at: 0400H, label: SAYO, comment: "prints: O"/s);
  });

  test('prints the jumper sheet, and nothing else', async () => {
    const page = await withFiles({ 'machine.yaml': 'serial: { interface: rs232, baud: 4800 }' });
    await page.evaluate('window.print = () => { document.title = "printed" }; 0');
    await press(page, 'Print the jumper sheet');
    expect(await page.title()).toBe('printed');
    await page.emulateMedia({ media: 'print' });
    await textOf(page.locator('body')).toMatch(/^Trial: jumper sheet.*Jumpers to add.*4-10.*56-57\s+open/is);
    expect(await page.locator('.toolbar').isVisible()).toBe(false);
  });

  test("what one project's machine prints is not taken for the next one's", async () => {
    const page = await withFiles({
      'machine.yaml': 'program: chatter.asm',
      'chatter.asm': "ORG 3D00H\nMVI C,'*'\nAGAIN: CALL 3FAH\nJMP AGAIN",
    });
    await paper(page).toContain('***');
    await openExample(page, 'Stopwatch');
    await page.getByRole('heading', { name: 'digits' }).waitFor();
    expect(await page.locator('.paper').count()).toBe(0);
  });

  test("a diskette's round trip: booted, written, kept over a reload, and saved", async () => {
    // Each boot adds 1 to the first byte of sector 1 of track 1, and prints it.
    const loader = assemble(`
      ORG 3000H
      LXI SP,3400H
      MVI A,4
      CALL DISK
      LXI H,3800H
      INR M
      MVI A,6
      CALL DISK
      MOV C,M
      CALL 0F809H
      JMP $
DISK: STA IOPB+1
      MVI A,LOW IOPB
      OUT 79H
      MVI A,HIGH IOPB
      OUT 7AH
WAIT: IN 78H
      ANI 4
      JZ WAIT
      IN 79H
      IN 7BH
      RET
IOPB: DB 80H,0,1,1,1
      DW 3800H`);
    const image = new Uint8Array(256_256).fill(0xe5);
    image.set(flatten(loader));
    image[26 * 128] = 0x50;
    const page = await booted();
    await drop(page.locator('.toolbar'), 'work.img', image);
    await screen(page).toContain('Q');
    await page.reload();
    await screen(page).toContain('R');
    image[26 * 128] = 0x52;
    expect((await downloaded(page, 'Save the diskette in drive 0')).equals(image)).toBe(true);
  });
});
