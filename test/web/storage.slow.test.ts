import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { unzipSync } from 'fflate';
import { expect, test } from 'vitest';
import {
  checkResults,
  describeInBrowser,
  downloaded,
  drop,
  editor,
  openExample,
  press,
  serve,
  show,
  textOf,
  visit,
  withFiles,
  write,
} from '../support/browser.js';
import { ROOT } from '../support/needs.js';

const EDIT = '; my only copy';
const title = (page) => textOf(page.locator('h1 span'));
const question = (page) => textOf(page.getByRole('dialog'));

/** Chromium's own quota, so that the database fails as it does on a full disk. Gives a function that lifts it. */
async function fillStorage(page, address) {
  const session = await page.context().newCDPSession(page);
  const { origin } = new URL(address);
  await session.send('Storage.overrideQuotaForOrigin', { origin, quotaSize: 1 });
  return () => session.send('Storage.overrideQuotaForOrigin', { origin });
}

async function editedLab(prepare) {
  const address = await serve();
  const page = await visit('about:blank');
  await prepare(page, address);
  await page.goto(`${address}#lab=1`);
  await title(page).toContain('Lab 1');
  await write(page, EDIT);
  await textOf(page.locator('.unsaved')).toContain('will be lost');
  return page;
}

async function askForLab(page, name) {
  await show(page, 'Projects');
  await page.locator('.gallery button', { hasText: name }).click();
}

const refuseStorage = (page) =>
  page.addInitScript(() => {
    for (const name of ['indexedDB', 'sessionStorage', 'localStorage'])
      Object.defineProperty(window, name, {
        get() {
          throw new DOMException('denied', 'SecurityError');
        },
      });
  });

describeInBrowser('a browser that cannot store a project', () => {
  test.each([
    ['full', fillStorage],
    ['refused', refuseStorage],
  ])('with its storage %s, an edit survives opening another project', async (_, prepare) => {
    const page = await editedLab(prepare);
    await askForLab(page, 'Lab 2');
    await question(page).toContain('last only until this page closes');
    await press(page, 'Stay here');
    await editor(page).toContain(EDIT);

    await askForLab(page, 'Lab 2');
    await press(page, 'Go on without');
    await title(page).toContain('Lab 2');
    await openExample(page, 'Lab 1');
    await editor(page).toContain(EDIT);
  });

  test('offers the files, and then stops warning', async () => {
    const page = await editedLab(fillStorage);
    await askForLab(page, 'Lab 2');
    const files = unzipSync(await downloaded(page, 'Download and go on'));
    expect(Buffer.from(files['lab.asm']).toString()).toBe(EDIT);
    await title(page).toContain('Lab 2');
    expect(await page.locator('.unsaved').count()).toBe(0);
  });

  test('asks before going back to the starter', async () => {
    const page = await editedLab(fillStorage);
    await press(page, /starter/i);
    await press(page, 'Stay here');
    await editor(page).toContain(EDIT);
  });

  test('asks before the page closes', async () => {
    const page = await editedLab(fillStorage);
    const isHeldBack = await page.evaluate(() => !dispatchEvent(new Event('beforeunload', { cancelable: true })));
    expect(isHeldBack).toBe(true);
  });
});

describeInBrowser("a lab's record of version 1", () => {
  test("is found from the lab's link, though the lab's files have changed since", async () => {
    const record = JSON.parse(readFileSync(join(ROOT, 'test/samples/v1/lab-record.json'), 'utf8'));
    const address = await serve();
    const page = await visit(address);
    await title(page).toBe('Factory board');
    await page.evaluate(async (stored) => {
      const database = await new Promise((opened) => {
        indexedDB.open('sbc80').onsuccess = ({ target }) => opened(target.result);
      });
      await new Promise((done) => {
        database.transaction('projects', 'readwrite').objectStore('projects').put(stored).onsuccess = done;
      });
    }, record);
    await page.goto(`${address}#lab=1`);
    await title(page).toBe(record.name);
    await press(page, 'Check');
    await checkResults(page).toBe('1 passed, 0 failed');
    await press(page, 'Next lab');
    await title(page).toContain('Lab 2');
  });
});

describeInBrowser('the results of Check', () => {
  const IMPATIENT = readFileSync(join(ROOT, 'test/samples/impatient.asm'));

  test('have the note of a second run, and grow old when a file is deleted', async () => {
    const page = await withFiles({
      'machine.yaml': 'program: a.asm\nserial: { interface: rs232, baud: 9600 }',
      'a.asm': IMPATIENT,
      'scenario.yaml': 'machine: machine.yaml\nsteps: [type: Q, expect: Q]',
    });
    await press(page, 'Check');
    await checkResults(page).toMatch(/1 passed.*passed only in a second run/s);
    await show(page, 'Projects');
    await press(page, 'Delete a.asm');
    await checkResults(page).toContain('before your last change');
  });
});

describeInBrowser('a HEX file that is dropped over one of the same name', () => {
  test('can be undone', async () => {
    const [first, second] = [':013D0000764C\n:00000001FF\n', ':013D000000C2\n:00000001FF\n'];
    const page = await withFiles({ 'machine.yaml': 'program: a.hex', 'a.hex': first });
    await show(page, 'Projects');
    const stored = async () => (await downloaded(page, 'Download a.hex')).toString();
    await drop(page.locator('.page'), 'a.hex', second);
    await expect.poll(stored).toBe(second);
    await press(page, /^Undo/);
    await expect.poll(stored).toBe(first);
  });
});
