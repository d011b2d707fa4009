import { readFileSync } from 'node:fs';
import { createServer, request } from 'node:http';
import { createRequire } from 'node:module';
import { extname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { describe, expect, onTestFinished, test } from 'vitest';
import {
  booted,
  describeInBrowser,
  drop,
  notice,
  openExample,
  paper,
  press,
  register,
  screen,
  serve,
  show,
  textOf,
  visit,
  write,
} from '../support/browser.js';
import { folderWith, sbc80 } from '../support/command.js';

const AXE = readFileSync(createRequire(import.meta.url).resolve('axe-core/axe.min.js'), 'utf8');
const MARKUP = '<IMG SRC=X ONERROR=ALERT(1)>';
const fragment = (bytes) => `#project=${gzipSync(bytes).toString('base64url')}`;
const linkTo = (name, files, version = 1) =>
  fragment(JSON.stringify({ format: 'sbc80-project', version, name, files }));

function exported() {
  const folder = join(folderWith(), 'site');
  expect(sbc80(['web', '--export', folder]).status).toBe(0);
  return folder;
}

describe('the server', () => {
  const ask = (address, path, method = 'GET') =>
    new Promise((done) => request(address, { path, method }, (response) => done(response.resume())).end());

  test('gives out its own files, and nothing else', async () => {
    const address = await serve();
    expect(address).toMatch(/^http:\/\/127\.0\.0\.1:/);
    const { statusCode, headers } = await ask(address, '/');
    expect(statusCode).toBe(200);
    expect(headers['content-security-policy']).toMatch(/default-src 'none'/);
    expect(headers['content-security-policy']).not.toMatch(/'unsafe-/);
    for (const path of [
      '/../index.js',
      '/%2e%2e/cli/main.js',
      '/..%2f..%2fpackage.json',
      '/app.js/..',
      '/%',
      '/constructor',
    ])
      expect((await ask(address, path)).statusCode, path).toBe(404);
    expect((await ask(address, '/', 'PUT')).statusCode).toBe(405);
  });

  test('an export does not replace a page that is not ours', () => {
    const cwd = folderWith({ 'site/index.html': 'mine' });
    expect(sbc80(['web', '--export', 'site'], { cwd })).toMatchObject({
      status: 2,
      err: expect.stringContaining('index.html'),
    });
    expect(readFileSync(join(cwd, 'site/index.html'), 'utf8')).toBe('mine');
  });
});

describeInBrowser('the exported site', () => {
  test('runs under a sub-path, asks for nothing outside it, and loads in under 400 KB gzipped', async () => {
    const folder = exported();
    const types = { '.js': 'text/javascript', '.css': 'text/css', '.svg': 'image/svg+xml' };
    let sent = 0;
    const server = createServer(({ url }, response) => {
      if (!url.startsWith('/class/lab/')) return response.writeHead(404).end();
      const contents = readFileSync(join(folder, url.slice('/class/lab/'.length) || 'index.html'));
      sent += gzipSync(contents).length;
      response.writeHead(200, { 'content-type': types[extname(url)] ?? 'text/html' }).end(contents);
    });
    await new Promise((listening) => server.listen(0, '127.0.0.1', listening));
    onTestFinished(() => {
      server.close();
    });
    const page = await booted(`http://127.0.0.1:${server.address().port}/class/lab/`);
    expect(sent).toBeLessThan(400_000);
    await press(page, 'CRT');
    await screen(page).toContain('MONITOR');
  });

  test('runs from a file, with no server', async () => {
    const page = await booted(pathToFileURL(join(exported(), 'index.html')).href);
    await openExample(page, 'Hello');
    await paper(page).toContain('HELLO');
  });
});

describeInBrowser('what comes from outside', () => {
  test('markup in output, a name, a file name or an error stays text', async () => {
    const source = `ORG 3D00H\nLXI H,T\nLP: MOV C,M\nCALL 3FAH\nINX H\nMOV A,M\nORA A\nJNZ LP\nRST 1\nT: DB '${MARKUP}',0\n`;
    const files = [
      { name: 'machine.yaml', text: `program: "${MARKUP}.asm"` },
      { name: `${MARKUP}.asm`, text: source },
    ];
    const page = await booted((await serve()) + linkTo(MARKUP, files));
    await paper(page).toContain(MARKUP);
    await textOf(page.locator('h1')).toContain(MARKUP);
    await drop(page.locator('.paper'), `${MARKUP}.hex`, ':00');
    await notice(page).toContain(MARKUP);
    for (const view of ['Code', 'Debugger', 'Projects']) {
      await show(page, view);
      expect(await page.locator('img').count()).toBe(0);
    }
  });

  test('a damaged or huge link gets a message, and costs no work', async () => {
    const address = await serve();
    const page = await booted(address);
    await write(page, '; MY WORK\n');
    const whole = linkTo('Theirs', [{ name: 'machine.yaml', text: '' }]);
    const links = [
      [whole.slice(0, -9), 'cut short'],
      ['#project=%%%', 'damaged'],
      [fragment(Buffer.alloc(300e6, ' ')), 'unpacks to more than'],
      [`#project=${'A'.repeat(1_500_000)}`, 'longer than'],
      [fragment('[1]'), 'does not hold a project'],
      [linkTo('Later', [], 2), 'later sbc80'],
      [linkTo('Path', [{ name: '../x', text: '' }]), 'cannot be the name'],
    ];
    for (const [link, reason] of links) {
      await page.goto('about:blank');
      await page.goto(address + link);
      await notice(page).toContain(reason);
      await show(page, 'Code');
      await textOf(page.locator('.cm-content')).toContain('MY WORK');
    }
    await page.goto(address + whole);
    await textOf(page.locator('h1 span')).toBe('Theirs');
    await show(page, 'Projects');
    await textOf(page.getByRole('region', { name: 'Kept in this browser' })).toContain('Factory board');
  });
});

describeInBrowser('access', () => {
  test('works by keyboard alone', async () => {
    const page = await visit();
    const tabTo = async (locator, key = 'Tab') => {
      await locator.waitFor();
      for (let n = 0; !(await locator.evaluate((element) => element === document.activeElement)); n++) {
        expect(n).toBeLessThan(90);
        await page.keyboard.press(key);
      }
    };
    const keys = async (...names) => {
      for (const name of names) await page.keyboard.press(name);
    };
    await paper(page).toContain('MONITOR');
    await tabTo(page.getByRole('button', { name: /^Socket A3/ }));
    await keys('Enter');
    await tabTo(page.getByRole('button', { name: /^7437/ }));
    await keys('Enter');
    await page.getByRole('button', { name: /^Socket A3.*7437/ }).waitFor();
    await tabTo(page.getByRole('switch', { name: /^Jumper 15-16/ }), 'ArrowRight');
    await keys('Space');
    await page.getByRole('switch', { name: /^Jumper 15-16/, checked: false }).waitFor();
    await keys('Space');
    await tabTo(page.getByRole('tab', { name: 'Board' }), 'Shift+Tab');
    await keys('ArrowRight');
    await tabTo(page.locator('.cm-content'));
    await keys('Control+a', 'Delete');
    await page.keyboard.type('ORG 3D00H\nMVI B,5\nINR B\nRST 1');
    await keys('ArrowUp', 'F9', 'Control+Enter');
    await register(page, 'PC').toBe('3D02');
    await keys('Escape');
    await tabTo(page.getByRole('button', { name: 'Step', exact: true }));
    await keys('Enter');
    await register(page, 'B').toBe('06');
  });

  test.each([
    ['light', 1440],
    ['dark', 390],
  ])(
    'axe finds nothing serious in any view, and none is wider than the window: %s, %i px',
    async (colorScheme, width) => {
      const page = await booted(undefined, { colorScheme, viewport: { width, height: 900 } });
      await page.evaluate(AXE);
      const audit = async () => {
        const { violations } = await page.evaluate('axe.run()');
        const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
        expect(serious.map(({ id, nodes }) => `${id}: ${nodes[0].html}`)).toEqual([]);
        expect(await page.evaluate('document.documentElement.scrollWidth')).toBeLessThanOrEqual(width);
      };
      await audit();
      await openExample(page, 'Switches and lamps');
      await press(page, 'CRT');
      for (const view of ['Code', 'Debugger', 'Analyser', 'Projects', 'Board']) {
        await show(page, view);
        await audit();
      }
      await press(page, /^ROM socket A23/);
      await audit();
    },
  );
});

describeInBrowser('a project that is slow to load', () => {
  test('leaves the page alive when the editor is opened first', async () => {
    const page = await visit();
    await page.addInitScript(() => {
      indexedDB.open = () => new EventTarget();
    });
    await page.reload();
    await show(page, 'Code');
    await page.waitForTimeout(500);
    await show(page, 'Projects');
    await textOf(page.getByRole('tab', { selected: true })).toBe('Projects');
  });
});
