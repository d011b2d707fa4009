import { readFileSync } from 'node:fs';
import { chromium } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { startSbc80, until } from './command.js';
import { describeWith, onPath } from './needs.js';

let browser: import('playwright-core').Browser;

export function describeInBrowser(title, body) {
  describeWith('chromium', title, () => {
    beforeAll(async () => {
      browser = await chromium.launch({ executablePath: onPath('chromium') });
    });
    afterAll(() => browser.close());
    body();
  });
}

/** Starts `sbc80 web`, and gives its address. */
export async function serve() {
  const server = startSbc80(['web', '--port', '0']);
  return (await until(() => /http\S+/.exec(server.out)))[0];
}

/** A page in a fresh profile. The test fails if the page throws, breaks its security policy or opens an alert. */
export async function visit(address = undefined, options = {}) {
  const context = await browser.newContext({ viewport: { width: 1440, height: 900 }, ...options });
  const page = await context.newPage();
  const faults = [];
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('console', (message) => message.type() === 'error' && faults.push(message.text().slice(0, 200)));
  page.on('dialog', (dialog) => faults.push(dialog.message()) && dialog.dismiss());
  onTestFinished(async () => {
    await context.close();
    expect(faults).toEqual([]);
  });
  page.setDefaultTimeout(20_000);
  await page.goto(address ?? (await serve()));
  return page;
}

export const textOf = (locator) => expect.poll(() => locator.innerText(), { timeout: 20_000 });
export const paper = (page) => textOf(page.getByRole('log', { name: 'Teletype paper' }));
export const screen = (page) => textOf(page.locator('.xterm-rows'));
export const notice = (page) => textOf(page.locator('main > [role=alert]'));
export const register = (page, name) => textOf(page.locator(`[data-register=${name}] dd`));

export const press = (page, name) => page.getByRole('button', { name, exact: typeof name === 'string' }).click();
export const show = (page, name) => page.getByRole('tab', { name }).click();

/** The booted monitor, at full speed. */
export async function booted(address = undefined, options = {}) {
  const page = await visit(address, options);
  await page.getByLabel('Speed').selectOption({ label: 'Maximum' });
  await paper(page).toContain('MONITOR');
  return page;
}

export async function openExample(page, name) {
  await show(page, 'Projects');
  await page.locator('.gallery button', { hasText: name }).first().click();
  await page.locator('.cm-content').waitFor();
}

/** Replaces the text in the editor. */
export async function write(page, text) {
  await show(page, 'Code');
  await page.locator('.cm-content').click();
  await page.keyboard.press('Control+a');
  // Typed over, a selection makes Chromium try a style attribute of its own, which the policy refuses.
  await page.keyboard.press('Delete');
  await page.keyboard.insertText(text);
}

export async function typeLine(page, line) {
  await page.locator('.paper textarea').focus();
  await page.keyboard.type(`${line}\n`);
}

export async function drop(locator, name, contents) {
  const dataTransfer = await locator.page().evaluateHandle(
    ([file, bytes]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([Uint8Array.from(atob(bytes), (c) => c.charCodeAt(0))], file));
      return transfer;
    },
    [name, Buffer.from(contents).toString('base64')],
  );
  await locator.dispatchEvent('drop', { dataTransfer });
}

/** Presses a button, and gives the file that it downloads. */
export async function downloaded(page, name) {
  const [download] = await Promise.all([page.waitForEvent('download'), press(page, name)]);
  return readFileSync(await download.path());
}
